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
from ._results import Breakpoint, Expectation, Message, Stop
from ._simulation import File, Simulation
from ._tree import Model
from ._values import Time
from .exceptions import Error, InputError, SmpException

__all__ = [
    "Breakpoint",
    "Error",
    "Expectation",
    "File",
    "InputError",
    "Message",
    "Model",
    "Recording",
    "Simulation",
    "SmpException",
    "Stop",
    "Time",
    "exceptions",
    "executable",
    "read_recording",
]
