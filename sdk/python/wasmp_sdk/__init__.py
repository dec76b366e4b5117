"""Write ECSS SMP models for wasmp in Python.

>>> import wasmp_sdk as smp
>>> @smp.model("3c9e5d14-7a02-4b6f-9c58-e1f4a7b20d01")
... class Heater(smp.Model):
...     temperature: float = smp.output(293.0, unit="K")
...     power: float = smp.input(unit="W")
...
...     @smp.entry_point(every="1s")
...     def warm(self) -> None:
...         self.temperature += self.power / 900
>>> heater = Heater()
>>> heater.power = 450
>>> heater.warm()
>>> heater.temperature
293.5
"""

from . import event_manager, link_registry, logger, resolver, scheduler, simulator, time_keeper
from ._declarations import (
    container,
    entry_point,
    event_sink,
    event_source,
    failure,
    field,
    getter,
    input,
    operation,
    output,
    reference,
)
from ._errors import (
    CannotRestore,
    CannotStore,
    Error,
    Fault,
    InvalidParameterValue,
    InvalidPropertyValue,
    LimitExceeded,
    NotFound,
    NotPermitted,
)
from ._model import Model, interface, model
from ._objects import Component, Container, EventSource, Field, Member, Reference, path
from ._package import package
from ._time import DateTime, Duration
from ._types import (
    Char8,
    Float32,
    Float64,
    Int8,
    Int16,
    Int32,
    Int64,
    Length,
    Range,
    UInt8,
    UInt16,
    UInt32,
    UInt64,
    Unit,
    enumeration,
    structure,
)

__all__ = [
    "CannotRestore", "CannotStore", "Char8", "Component", "Container", "DateTime", "Duration",
    "Error", "EventSource", "Fault", "Field", "Float32", "Float64", "Int8", "Int16", "Int32",
    "Int64", "InvalidParameterValue", "InvalidPropertyValue", "Length", "LimitExceeded", "Member",
    "Model", "NotFound", "NotPermitted", "Range", "Reference", "UInt8", "UInt16", "UInt32",
    "UInt64", "Unit", "container", "entry_point", "enumeration", "event_manager", "event_sink",
    "event_source", "failure", "field", "getter", "input", "interface", "link_registry", "logger",
    "model", "operation", "output", "package", "path", "reference", "resolver", "scheduler",
    "simulator", "structure", "time_keeper",
]  # fmt: skip

# A breakpoint's pickle names a class by its module, so that must be the public one.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__
