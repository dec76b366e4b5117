"""How the values of each SMP type are checked, and flattened to the simple values that travel."""

from __future__ import annotations

import dataclasses
import operator
import struct
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from enum import Enum, IntEnum
from functools import cached_property
from types import SimpleNamespace
from typing import Any
from uuid import UUID

from ._time import DateTime, Duration
from ._wit import from_uuid, to_uuid, type_registry, types

KNOWN: dict[UUID, Type] = {}
"""The types that have been declared or looked up, so that a value keeps its Python class."""


class Type(ABC):
    """An SMP value type."""

    uuid: UUID
    name: str
    description = ""
    is_registered = False

    @abstractmethod
    def zero(self) -> Any:
        """What a field starts with, unless it has a default."""

    @abstractmethod
    def check(self, value: Any) -> Any:
        """The value exactly as a breakpoint would give it back. Raises if it is not of this type."""

    @abstractmethod
    def flatten(self, value: Any) -> list[types.Simple]:
        """The leaves of a checked value."""

    @abstractmethod
    def build(self, leaves: Iterator[Any]) -> Any:
        """A value from the next leaves."""

    def kind(self) -> type_registry.TypeKind:
        """Its definition, for which the types that it is made of are registered."""
        return type_registry.TypeKind_Primitive()

    def register(self) -> types.Uuid:
        """Makes it known to the simulator."""
        uuid = from_uuid(self.uuid)
        if not self.is_registered:
            definition = type_registry.TypeDef(uuid, self.name, self.description, self.kind(), [])
            type_registry.ensure_type(definition)
            self.is_registered = True
        return uuid


class Primitive(Type):
    def __init__(self, name: str, convert: Callable[[Any], Any], zero: Any = 0) -> None:
        self.name, self._convert, self._zero = name, convert, convert(zero)
        self.uuid = UUID(bytes=bytes(8) + name.rjust(8).encode())
        KNOWN[self.uuid], self.is_registered = self, True

    @cached_property
    def _case(self) -> Any:
        return getattr(types, "Simple_" + self.name.replace("UInt", "Uint"))

    def zero(self) -> Any:
        return self._zero

    def check(self, value: Any) -> Any:
        return self._convert(value)

    def flatten(self, value: Any) -> list[types.Simple]:
        return [self._case(value)]

    def build(self, leaves: Iterator[Any]) -> Any:
        return self._convert(next(leaves).value)


class _Void(Primitive):
    def flatten(self, value: Any) -> list[types.Simple]:
        return []

    def build(self, leaves: Iterator[Any]) -> None:
        return None


def _integer(name: str, bits: int, make: Callable[[Any], int] = operator.index) -> Primitive:
    low = 0 if name.startswith(("U", "Char")) else -(1 << bits - 1)

    def convert(value: Any) -> int:
        number = make(value)
        if not low <= number < low + (1 << bits):
            raise OverflowError(f"{int(number)} does not fit in {name}")
        return number

    return Primitive(name, convert)


def _only(kind: type, value: Any) -> Any:
    if not isinstance(value, kind):
        raise TypeError(f"expected {kind.__name__}, not {type(value).__name__}")
    return value


def _float(value: Any) -> float:
    return float(value if hasattr(value, "__float__") else _only(float, value))


def _single(value: Any) -> Any:
    return struct.unpack("f", struct.pack("f", _float(value)))[0]


VOID = _Void("Void", lambda value: _only(type(None), value), None)
BOOL = Primitive("Bool", lambda value: _only(bool, value), False)
CHAR8 = _integer("Char8", 8)
INT8, INT16, INT32, INT64 = (_integer(f"Int{bits}", bits) for bits in (8, 16, 32, 64))
UINT8, UINT16, UINT32, UINT64 = (_integer(f"UInt{bits}", bits) for bits in (8, 16, 32, 64))
FLOAT32, FLOAT64 = Primitive("Float32", _single), Primitive("Float64", _float)
DURATION, DATE_TIME = _integer("Duration", 64, Duration), _integer("DateTime", 64, DateTime)
# Encoding refuses a lone surrogate here, where it would otherwise trap on its way out.
STRING8 = Primitive("String8", lambda text: _only(str, text).encode().decode(), "")
BYTES = Primitive("Bytes", lambda data: bytes(memoryview(data)), b"")


@dataclasses.dataclass(eq=False)
class Bounded(Type):
    """A number with a range, which the simulator checks when it is written from outside."""

    uuid: UUID
    name: str
    base: Type
    minimum: Any
    maximum: Any
    unit: str

    def zero(self) -> Any:
        return self.base.zero()

    def check(self, value: Any) -> Any:
        return self.base.check(value)

    def flatten(self, value: Any) -> list[types.Simple]:
        return self.base.flatten(value)

    def build(self, leaves: Iterator[Any]) -> Any:
        return self.base.build(leaves)

    def kind(self) -> type_registry.TypeKind:
        base = self.base.register()
        low, high = (None if it is None else self.check(it) for it in (self.minimum, self.maximum))
        if self.base in (FLOAT32, FLOAT64):
            real = type_registry.FloatType(base, low, high, True, True, self.unit)
            return type_registry.TypeKind_Float(real)
        return type_registry.TypeKind_Integer(type_registry.IntegerType(base, low, high, self.unit))


class Enumeration(Type):
    def __init__(self, uuid: UUID, cls: type[Enum], description: str = "") -> None:
        self.uuid, self.name, self.cls, self.description = uuid, cls.__name__, cls, description
        for literal in cls:
            INT32.check(literal.value)

    def zero(self) -> Enum:
        return next(iter(self.cls))

    def check(self, value: Any) -> Enum:
        return self.cls[value] if isinstance(value, str) else self.cls(value)

    def flatten(self, value: Any) -> list[types.Simple]:
        return INT32.flatten(value.value)

    def build(self, leaves: Iterator[Any]) -> Enum:
        return self.cls(next(leaves).value)

    def kind(self) -> type_registry.TypeKind:
        literals = [type_registry.Literal(it.name, "", it.value) for it in self.cls]
        return type_registry.TypeKind_Enumeration(literals)


class Array(Type):
    def __init__(self, item: Type, count: int) -> None:
        self.item, self.count, self.name = item, count, f"{item.name}[{count}]"
        # The Rust SDK derives the same UUID, so that both mean one type.
        digest = prime = 0x0100_0000_0000_0000_0000_013B
        for byte in item.uuid.bytes + count.to_bytes(4):
            digest = (digest ^ byte) * prime % (1 << 128)
        self.uuid = UUID(int=digest)

    def zero(self) -> tuple[Any, ...]:
        return (self.item.zero(),) * self.count

    def check(self, value: Any) -> tuple[Any, ...]:
        items = tuple(map(self.item.check, value))
        if len(items) != self.count:
            raise ValueError(f"expected {self.count} items, not {len(items)}")
        return items

    def flatten(self, value: Any) -> list[types.Simple]:
        return [leaf for item in value for leaf in self.item.flatten(item)]

    def build(self, leaves: Iterator[Any]) -> tuple[Any, ...]:
        return tuple([self.item.build(leaves) for _ in range(self.count)])

    def kind(self) -> type_registry.TypeKind:
        array = type_registry.ArrayType(self.item.register(), self.count)
        return type_registry.TypeKind_Array(array)


@dataclasses.dataclass(eq=False)
class Structure(Type):
    uuid: UUID
    name: str
    make: Callable[..., Any]
    parts: dict[str, Type]
    units: dict[str, str] = dataclasses.field(default_factory=dict)
    defaults: dict[str, Any] = dataclasses.field(default_factory=dict)
    description: str = ""

    def zero(self) -> Any:
        zeros = {name: part.zero() for name, part in self.parts.items()}
        return self.check(self.make(**zeros | self.defaults))

    def check(self, value: Any) -> Any:
        parts = {name: part.check(getattr(value, name)) for name, part in self.parts.items()}
        return self.make(**parts)

    def flatten(self, value: Any) -> list[types.Simple]:
        parts = self.parts.items()
        return [leaf for name, part in parts for leaf in part.flatten(getattr(value, name))]

    def build(self, leaves: Iterator[Any]) -> Any:
        return self.make(**{name: part.build(leaves) for name, part in self.parts.items()})

    def kind(self) -> type_registry.TypeKind:
        def define(name: str) -> type_registry.Part:
            uuid, unit = self.parts[name].register(), self.units[name]
            spec = type_registry.FieldSpec(uuid, unit, True, False, False, True)
            return type_registry.Part(name, "", types.View.ALL, spec)

        return type_registry.TypeKind_Structure([define(name) for name in self.parts])


def look_up(uuid: types.Uuid) -> Type:
    """The type with this UUID, which another package may have defined."""
    key = to_uuid(uuid)
    if key not in KNOWN:
        KNOWN[key] = _adopt(key, type_registry.get_type(uuid))
    return KNOWN[key]


def _adopt(uuid: UUID, definition: type_registry.TypeDef) -> Type:
    parts: dict[str, Type] = {}
    match definition.kind:
        case type_registry.TypeKind_Integer(number) | type_registry.TypeKind_Float(number):
            return look_up(number.primitive)
        case type_registry.TypeKind_String():
            return STRING8
        case type_registry.TypeKind_Array(array):
            return Array(look_up(array.item), array.count)
        case type_registry.TypeKind_Enumeration(literals):
            make: Any = IntEnum
            return Enumeration(uuid, make(definition.name, {it.name: it.value for it in literals}))
        case type_registry.TypeKind_Structure(own):
            pass
        case type_registry.TypeKind_Class(type_registry.ClassType(base, own)):
            if base and isinstance(inherited := look_up(base), Structure):
                parts |= inherited.parts
        case _:
            raise TypeError(f"the SDK does not know the primitive type {definition.name}")
    parts |= {part.name: look_up(part.spec.type) for part in own}
    return Structure(uuid, definition.name, SimpleNamespace, parts)
