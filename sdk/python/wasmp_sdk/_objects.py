"""Handles to the components of any package, and to their members."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any, Generic, TypeVar, overload

from ._errors import NotFound
from ._values import Type, look_up
from ._wit import data_flow, events, from_uuid, invocation, objects, publication, to_uuid, types

T = TypeVar("T")

running: list[int] = []
"""The components of this package that the simulator has called, the innermost last."""


class Component:
    """A model of any package, whose members are its attributes.

    Fields and properties are read and assigned. Operations and entry points are called.
    """

    __slots__ = ("_component", "_names")
    _component: int
    _names: dict[str, str]

    def __init__(self, handle: int, names: dict[str, str] | None = None) -> None:
        object.__setattr__(self, "_component", handle)
        object.__setattr__(self, "_names", names or {})

    def _member(self, name: str) -> Member:
        if name.startswith("__"):
            raise AttributeError(name)
        return Member(objects.get_member(self._component, self._names.get(name, name)))

    def __getattr__(self, name: str) -> Any:
        member = self._member(name)
        match member._kind:
            case publication.MemberKind_Field() | publication.MemberKind_Failure():
                return Field(types.Field(member._handle, 0)).value
            case publication.MemberKind_Property(spec):
                return look_up(spec.type).build(iter(invocation.get_property(member._handle)))
            case publication.MemberKind_EventSource(argument):
                return EventSource(look_up(argument), member._handle)
            case publication.MemberKind_Container():
                return Container(member._handle, {})
            case publication.MemberKind_Reference():
                return Reference(member._handle, {})
        return member

    def __setattr__(self, name: str, value: Any) -> None:
        member = self._member(name)
        if isinstance(member._kind, publication.MemberKind_Property):
            invocation.set_property(member._handle, _leaves(member._kind.value.type, value))
        else:
            Field(types.Field(member._handle, 0)).value = value

    def __eq__(self, other: object) -> bool:
        return self._component == getattr(other, "_component", None)

    def __hash__(self) -> int:
        return self._component

    def __repr__(self) -> str:
        return f"<{path(self)}>"


@cache
def _kind_of(component: int, index: int) -> publication.MemberKind:
    return objects.members(component)[index].kind


def _leaves(uuid: types.Uuid, value: Any) -> list[types.Simple]:
    kind = look_up(uuid)
    return kind.flatten(kind.check(value))


class Member:
    """An operation, an entry point or an event sink of any model."""

    def __init__(self, handle: types.Member) -> None:
        self._handle, self._kind = handle, _kind_of(handle.component, handle.index)

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        """Runs an entry point, or an operation. Several results come back as a tuple."""
        if not isinstance(self._kind, publication.MemberKind_Operation):
            return invocation.execute(self._handle)
        way, parameters = publication.Direction, self._kind.value
        inputs = [it for it in parameters if it.direction in (way.IN, way.IN_OUT)]
        rest = [it.name for it in inputs[len(arguments) :]]
        if len(arguments) > len(inputs) or set(rest) != set(named):
            raise TypeError(f"{path(self)} takes ({', '.join(it.name for it in inputs)})")
        given = zip(inputs, [*arguments, *map(named.get, rest)], strict=True)
        leaves = [leaf for it, value in given for leaf in _leaves(it.type, value)]
        answer = iter(invocation.invoke(self._handle, leaves))
        results = [look_up(it.type).build(answer) for it in parameters if it.direction != way.IN]
        return tuple(results) if len(results) > 1 else next(iter(results), None)


class Field:
    """A field or a failure of any model, or an item or a part of a field."""

    def __init__(self, handle: types.Field) -> None:
        self._handle, self._type = handle, data_flow.describe_field(handle).type

    @property
    def value(self) -> Any:
        """Its value, which can be assigned."""
        return look_up(self._type).build(iter(data_flow.read(self._handle)))

    @value.setter
    def value(self, value: Any) -> None:
        data_flow.write(self._handle, _leaves(self._type, value))

    def force(self, value: Any = None) -> None:
        """Makes it show this value, or the one that it has, whatever is written to it."""
        data_flow.force(self._handle, None if value is None else _leaves(self._type, value))

    def unforce(self) -> None:
        """Lets it show what was last written to it."""
        data_flow.unforce(self._handle)

    def connect(self, input: Field) -> None:
        """Links this output to an input."""
        data_flow.connect(self._handle, input._handle)

    def disconnect(self, input: Field) -> None:
        """Removes a link."""
        data_flow.disconnect(self._handle, input._handle)

    def push(self) -> None:
        """Sends this output's value along its links."""
        data_flow.push(self._handle)


class EventSource(Generic[T]):
    """Emits events with an argument of a simple type, or with none if `T` is `None`."""

    def __init__(self, argument: Type, handle: types.Member | None) -> None:
        self._argument, self._handle = argument, handle
        self._test_sinks: list[Callable[..., object]] = []

    @overload
    def emit(self: EventSource[None]) -> None: ...
    @overload
    def emit(self, argument: T) -> None: ...
    def emit(self, argument: Any = None) -> None:
        """Notifies each sink in order. An exception of one is raised here."""
        argument = self._argument.check(argument)
        if self._handle:
            leaves = self._argument.flatten(argument)
            events.emit(self._handle, leaves[0] if leaves else types.Simple_None_())
        for sink in self._test_sinks:
            sink(*[argument][: argument is not None])

    def subscribe(self, sink: Callable[..., object]) -> None:
        """Links an event sink, or in a unit test any function."""
        if self._handle:
            events.subscribe(self._handle, member_of(sink))
        else:
            self._test_sinks.append(sink)

    def unsubscribe(self, sink: Callable[..., object]) -> None:
        """Removes a link."""
        if self._handle:
            events.unsubscribe(self._handle, member_of(sink))
        else:
            self._test_sinks.remove(sink)


class _Collection(Sequence[T]):
    def __init__(self, handle: types.Member | None, names: dict[str, str]) -> None:
        self._handle, self._names = handle, names
        self._test_items: list[Any] = []

    def _items(self) -> list[Any]:
        if not self._handle:
            return self._test_items
        return [Component(item, self._names) for item in objects.collection(self._handle)]

    @overload
    def __getitem__(self, index: int) -> T: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[T]: ...
    def __getitem__(self, index: int | slice) -> Any:
        return self._items()[index]

    def __iter__(self) -> Iterator[T]:
        return iter(self._items())

    def __len__(self) -> int:
        return len(self._items())


class Reference(_Collection[T]):
    """The models that interface links have given this one, in order."""

    def add(self, target: T) -> None:
        """Links a model, or in a unit test any object."""
        if self._handle:
            objects.add_reference(self._handle, component_of(target))
        else:
            self._test_items.append(target)

    def remove(self, target: T) -> None:
        """Removes a link."""
        if self._handle:
            objects.remove_reference(self._handle, component_of(target))
        else:
            self._test_items.remove(target)


class Container(_Collection[T]):
    """The children of a model, in order."""

    def create(self, model: type | str, name: str, *, description: str = "") -> T:
        """Makes a child from a model's class, or from its qualified name or UUID in any package."""
        if not self._handle:
            if isinstance(model, str):
                raise RuntimeError(f"only a simulator knows {model}")
            self._test_items.append(model())
        else:
            objects.create(self._handle, _factory(model), name, description)
        return self[-1]

    def delete(self, child: T) -> None:
        """Deletes a child, with its children, links and events."""
        if self._handle:
            objects.delete(self._handle, component_of(child))
        else:
            self._test_items.remove(child)


def _factory(model: Any) -> types.Uuid:
    if not isinstance(model, str):
        return from_uuid(model._smp_uuid)
    for uuid, name in publication.factories():
        if model in (name, str(to_uuid(uuid))):
            return uuid
    raise NotFound(f"no package has the model {model}")


def component_of(model: Any) -> int:
    handle = getattr(model, "_component", None)
    if not isinstance(handle, int):
        raise TypeError(f"{model!r} is not a model of this simulation")
    return handle


def member_of(member: Any) -> types.Member:
    """The handle of a published method such as `self.step`, or of another model's member."""
    if isinstance(member, Member | EventSource | _Collection) and member._handle:
        return member._handle
    owner = getattr(member, "__self__", None)
    index = getattr(owner, "_smp_indices", {}).get(getattr(member, "__name__", None))
    if index is None:
        name = getattr(member, "__qualname__", member)
        raise TypeError(f"{name} is not a method marked @entry_point or @event_sink")
    return types.Member(component_of(owner), index)


def object_of(item: Any) -> types.Object:
    if isinstance(item, Field):
        return types.Object_Field(item._handle)
    if hasattr(item, "_component"):
        return types.Object_Component(component_of(item))
    return types.Object_Member(member_of(item))


def path(item: object) -> str:
    """The absolute path of a model, or of the handle of a member."""
    return objects.describe(object_of(item)).path
