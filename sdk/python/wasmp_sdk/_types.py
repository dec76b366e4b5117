"""What annotations say about SMP types."""

import dataclasses
import inspect
from collections.abc import Callable
from enum import Enum
from typing import (
    Annotated,
    Any,
    TypeVar,
    dataclass_transform,
    get_args,
    get_origin,
    get_type_hints,
)
from uuid import UUID

from . import _values as values
from ._time import DateTime, Duration

T = TypeVar("T")
E = TypeVar("E", bound=Enum)

Char8 = Annotated[int, values.CHAR8]
Int8 = Annotated[int, values.INT8]
Int16 = Annotated[int, values.INT16]
Int32 = Annotated[int, values.INT32]
Int64 = Annotated[int, values.INT64]
UInt8 = Annotated[int, values.UINT8]
UInt16 = Annotated[int, values.UINT16]
UInt32 = Annotated[int, values.UINT32]
UInt64 = Annotated[int, values.UINT64]
Float32 = Annotated[float, values.FLOAT32]
Float64 = Annotated[float, values.FLOAT64]

_BY_CLASS: dict[Any, values.Type] = {
    type(None): values.VOID,
    bool: values.BOOL,
    int: values.INT64,
    float: values.FLOAT64,
    str: values.STRING8,
    bytes: values.BYTES,
    Duration: values.DURATION,
    DateTime: values.DATE_TIME,
}


@dataclasses.dataclass(frozen=True)
class Length:
    """The number of items of an array: `Annotated[tuple[float, ...], Length(8)]`."""

    count: int


@dataclasses.dataclass(frozen=True)
class Unit:
    """The unit of a part of a structure: `Annotated[float, Unit("K")]`."""

    symbol: str


@dataclasses.dataclass(frozen=True)
class Range:
    """A named number type: `Annotated[UInt8, Range("Duty", "…", maximum=100, unit="%")]`."""

    name: str
    uuid: str
    _: dataclasses.KW_ONLY
    minimum: float | None = None
    maximum: float | None = None
    unit: str = ""


def enumeration(uuid: str) -> Callable[[type[E]], type[E]]:
    """Makes an `Enum` with whole-number values an SMP enumeration."""

    def declare(cls: type[E]) -> type[E]:
        kind = values.Enumeration(UUID(uuid), cls, description_of(cls))
        _BY_CLASS[cls] = values.KNOWN[kind.uuid] = kind
        return cls

    return declare


@dataclass_transform(frozen_default=True)
def structure(uuid: str) -> Callable[[type[T]], type[T]]:
    """Makes a class a frozen dataclass and an SMP structure."""

    def declare(cls: type[T]) -> type[T]:
        description, hints = description_of(cls), get_type_hints(cls, include_extras=True)
        made: Any = dataclasses.dataclass(frozen=True)(cls)
        kind = values.Structure(UUID(uuid), cls.__name__, cls, {}, description=description)
        for part in dataclasses.fields(made):
            kind.parts[part.name] = type_of(hints[part.name])
            kind.units[part.name] = unit_of(hints[part.name])
            if part.default is not dataclasses.MISSING:
                kind.defaults[part.name] = part.default
        _BY_CLASS[cls] = values.KNOWN[kind.uuid] = kind
        return cls

    return declare


def description_of(item: Any) -> str:
    return inspect.cleandoc(item.__doc__ or "")


def unit_of(hint: Any) -> str:
    notes = getattr(hint, "__metadata__", ())
    return next((note.symbol for note in notes if isinstance(note, Unit)), "")


def type_of(hint: Any) -> values.Type:
    """The SMP type that an annotation stands for."""
    hint = getattr(hint, "__value__", hint)  # The alias of a `type` statement.
    base, *notes = get_args(hint) if get_origin(hint) is Annotated else (hint,)
    if get_origin(base) is tuple:
        item, *others = get_args(base)
        lengths = [note.count for note in notes if isinstance(note, Length)]
        if others == [...] and lengths:
            return values.Array(type_of(item), lengths[0])
        if all(other == item for other in others):
            return values.Array(type_of(item), 1 + len(others))
    found = _BY_CLASS.get(base)
    if found is None:
        raise TypeError(
            f"{getattr(hint, '__name__', hint)} is not an SMP type; use a number, bool, str, bytes,"
            " Duration, DateTime, a @structure, an @enumeration, or an array such as"
            " tuple[float, float] or Annotated[tuple[float, ...], Length(8)]"
        )
    for note in notes:
        if isinstance(note, values.Type):
            found = note
        elif isinstance(note, Range):
            limits = note.minimum, note.maximum
            found = values.Bounded(UUID(note.uuid), note.name, found, *limits, note.unit)
    return found
