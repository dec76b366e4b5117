"""The simulator's interfaces, which componentize-py generates from the WIT.

They exist only inside a package. Elsewhere the SDK still imports, so that models can be tested.
"""

import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any
from uuid import UUID

from ._errors import received

__all__ = [
    "data_flow", "event_manager", "events", "invocation", "link_registry", "logger", "objects",
    "publication", "resolver", "scheduler", "simulator", "time_keeper", "type_registry", "types",
]  # fmt: skip

IS_PACKAGE = sys.platform == "wasi"

if TYPE_CHECKING or IS_PACKAGE:
    from componentize_py_types import Err
    from wit_world.imports import (
        data_flow,
        event_manager,
        events,
        invocation,
        link_registry,
        logger,
        objects,
        publication,
        resolver,
        scheduler,
        simulator,
        time_keeper,
        type_registry,
        types,
    )


def _raising(function: Callable[..., Any]) -> Callable[..., Any]:
    def call(*arguments: Any) -> Any:
        try:
            return function(*arguments)
        except Err as error:
            thrown = error.value
        raise received(thrown.name, thrown.message, thrown.description, thrown.sender)

    return call


class _Absent:
    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        raise RuntimeError("this needs a simulator: in a unit test, patch it with unittest.mock")


for _name in __all__:
    _interface = globals().setdefault(_name, _Absent())
    for _key, _value in vars(_interface).items():
        if type(_value) is type(_raising):
            setattr(_interface, _key, _raising(_value))


def from_uuid(uuid: UUID) -> "types.Uuid":
    return types.Uuid(*divmod(uuid.int, 1 << 64))


def to_uuid(uuid: "types.Uuid") -> UUID:
    return UUID(int=uuid.high << 64 | uuid.low)
