"""Run and operate spacecraft simulations.

>>> with wasmp.Simulation("scenario.toml") as simulation:
...     battery = simulation.record("/Satellite/Battery", every="1min")
...     simulation.run_until("6h")
...     simulation.models.Satellite.Battery.charge
...     battery.frame().plot()
"""

from . import exceptions
from ._process import executable
from ._recording import Recording, read_recording
from ._simulation import Breakpoint, Expectation, Message, Simulation, Stop
from ._tree import Model
from .exceptions import Error, InputError, SmpException

__all__ = [
    "Breakpoint",
    "Error",
    "Expectation",
    "InputError",
    "Message",
    "Model",
    "Recording",
    "Simulation",
    "SmpException",
    "Stop",
    "exceptions",
    "executable",
    "read_recording",
]
