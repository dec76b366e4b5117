"""The functions and decorators that declare members."""

from collections.abc import Callable
from typing import Any, TypeVar, Unpack, overload

from . import _members as members
from ._members import Label
from ._objects import Container, Reference
from ._time import Duration

F = TypeVar("F", bound=Callable[..., Any])


def field(
    default: Any = None, *, unit: str = "", transient: bool = False, **label: Unpack[Label]
) -> Any:
    """A published value, which is part of a breakpoint unless it is `transient`."""
    return members.Field(label, default, unit, transient)


def input(
    default: Any = None, *, unit: str = "", transient: bool = False, **label: Unpack[Label]
) -> Any:
    """A field that links can write."""
    return members.Field(label, default, unit, transient, is_input=True)


def output(
    default: Any = None,
    *,
    unit: str = "",
    transient: bool = False,
    scheduled: bool = False,
    also_input: bool = False,
    **label: Unpack[Label],
) -> Any:
    """A field that sends each write along its links, or if it is `scheduled` only when pushed."""
    return members.Field(label, default, unit, transient, also_input, True, scheduled)


def failure(default: bool = False, **label: Unpack[Label]) -> Any:
    """A `bool` for a fault that an operator or a scenario can inject."""
    return members.Failure(label, default)


def event_source(**label: Unpack[Label]) -> Any:
    """An `EventSource[T]`."""
    return members.Source(label)


def reference(*, lower: int = 0, upper: int | None = None, **label: Unpack[Label]) -> Any:
    """A `Reference[T]` to between `lower` and `upper` models."""
    return members.Collection(label, Reference, lower, upper)


def container(*, lower: int = 0, upper: int | None = None, **label: Unpack[Label]) -> Any:
    """A `Container[T]` of between `lower` and `upper` children."""
    return members.Collection(label, Container, lower, upper)


@overload
def entry_point(method: F, /) -> F: ...
@overload
def entry_point(
    *, every: Duration | str | None = None, **label: Unpack[Label]
) -> Callable[[F], F]: ...
def entry_point(
    method: Any = None, /, *, every: Duration | str | None = None, **label: Unpack[Label]
) -> Any:
    """An entry point. With `every` it is scheduled at Connect, first after that time."""
    return members.EntryPoint(label, every).mark(method)


@overload
def event_sink(method: F, /) -> F: ...
@overload
def event_sink(**label: Unpack[Label]) -> Callable[[F], F]: ...
def event_sink(method: Any = None, /, **label: Unpack[Label]) -> Any:
    """An event sink, with one simple parameter or none."""
    return members.Sink(label).mark(method)


@overload
def operation(method: F, /) -> F: ...
@overload
def operation(**label: Unpack[Label]) -> Callable[[F], F]: ...
def operation(method: Any = None, /, **label: Unpack[Label]) -> Any:
    """An operation, whose parameters and result have the types of their annotations."""
    return members.Operation(label).mark(method)


@overload
def getter(method: F, /) -> F: ...
@overload
def getter(**label: Unpack[Label]) -> Callable[[F], F]: ...
def getter(method: Any = None, /, **label: Unpack[Label]) -> Any:
    """Below `@property`, publishes it. It can be written if it has a setter."""
    return members.Getter(label).mark(method)
