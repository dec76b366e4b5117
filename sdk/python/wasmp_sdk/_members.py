"""What a class says about the members of its model."""

from __future__ import annotations

import dataclasses
import inspect
from collections.abc import Callable
from typing import Any, Literal, TypedDict, get_args, get_origin

from . import _objects, _values
from ._time import Duration
from ._types import description_of, type_of, unit_of
from ._wit import data_flow, from_uuid, publication, type_registry, types


class Label(TypedDict, total=False):
    """What every member takes."""

    name: str
    """Its name in SMP, if that is not its name in Python."""
    description: str
    """By default, a method's docstring."""
    view: Literal["none", "debug", "expert", "all"]


class Declared:
    """A member of a class."""

    attribute: str

    def __init__(self, label: Label) -> None:
        for key in label.keys() - Label.__annotations__.keys():
            raise TypeError(f"there is no option {key!r}")
        if label.get("view", "all") not in ("none", "debug", "expert", "all"):
            raise ValueError('view is "none", "debug", "expert" or "all"')
        self.label = label

    @property
    def name(self) -> str:
        return self.label.get("name", self.attribute)

    def resolve(self, hint: Any) -> None:
        """Takes the attribute's annotation, or those of a method, once all classes exist."""

    def start(self, handle: types.Member | None) -> Any:
        """The value that the attribute of a new instance has, if it is not a method."""

    def kind(self) -> publication.MemberKind:
        raise NotImplementedError

    def define(self) -> publication.MemberDef:
        view = types.View[self.label.get("view", "all").upper()]
        description = self.label.get("description", "")
        return publication.MemberDef(self.name, description, view, self.kind(), [])


@dataclasses.dataclass(eq=False)
class Field(Declared):
    """It has no `__get__`, so that reading a field is as quick as reading any attribute."""

    label: Label
    default: Any
    unit: str = ""
    transient: bool = False
    is_input: bool = False
    is_output: bool = False
    scheduled: bool = False

    def __post_init__(self) -> None:
        super().__init__(self.label)

    def resolve(self, hint: Any) -> None:
        self.type, self.unit = type_of(hint), self.unit or unit_of(hint)
        self.default = self.type.zero() if self.default is None else self.type.check(self.default)

    def start(self, handle: types.Member | None) -> Any:
        return self.default

    def kind(self) -> publication.MemberKind:
        flags = not self.transient, self.is_input, self.is_output, not self.scheduled
        spec = type_registry.FieldSpec(self.type.register(), self.unit, *flags)
        return publication.MemberKind_Field(spec)

    def __set__(self, model: Any, value: Any) -> None:
        try:
            model.__dict__[self.attribute] = value = self.type.check(value)
        except (TypeError, ValueError, OverflowError) as error:
            kind = ValueError if isinstance(error, ValueError) else type(error)
            raise kind(f"cannot set {self.attribute}: {error}") from None
        if model._component is not None:
            member = types.Member(model._component, model._smp_indices[self.attribute])
            data_flow.changed(member, 0, self.type.flatten(value))


class Failure(Field):
    def resolve(self, hint: Any) -> None:
        super().resolve(bool)

    def kind(self) -> publication.MemberKind:
        return publication.MemberKind_Failure()


def _argument(hint: Any, generic: Any) -> Any:
    if get_origin(hint) is not generic:
        raise TypeError(f"annotate it as {generic.__name__}[…]")
    return get_args(hint)[0]


class Source(Declared):
    def resolve(self, hint: Any) -> None:
        self.type = type_of(_argument(hint, _objects.EventSource))

    def start(self, handle: types.Member | None) -> Any:
        return _objects.EventSource(self.type, handle)

    def kind(self) -> publication.MemberKind:
        return publication.MemberKind_EventSource(self.type.register())


class Collection(Declared):
    def __init__(self, label: Label, generic: Any, lower: int, upper: int | None) -> None:
        super().__init__(label)
        self.generic, self.lower, self.upper = generic, lower, upper

    def resolve(self, hint: Any) -> None:
        self.held = held = _argument(hint, self.generic)
        self.uuid = getattr(held, "_smp_uuid", None)
        if not self.uuid and held not in (Any, _objects.Component):
            raise TypeError("it must hold a @model, an @interface, or any Component")
        self.names = {key: it.name for key, it in declared_in(held).items()} if self.uuid else {}

    def start(self, handle: types.Member | None) -> Any:
        return self.generic(handle, self.names)

    def kind(self) -> publication.MemberKind:
        bounds = publication.Bounds(self.uuid and from_uuid(self.uuid), self.lower, self.upper)
        if self.generic is _objects.Container:
            return publication.MemberKind_Container(bounds)
        return publication.MemberKind_Reference(bounds)


class Method(Declared):
    """A published method, which a subclass may override without marking it again."""

    function: Callable[..., Any]

    def mark(self, function: Any) -> Any:
        """Acts as a decorator, with or without arguments."""
        if function is None:
            return self.mark
        if not inspect.isfunction(function) or inspect.iscoroutinefunction(function):
            raise TypeError("put this decorator directly on a plain method, and name its options")
        self.function = function
        self.label.setdefault("description", description_of(function))
        function.__dict__["_smp_member"] = self
        return function

    def resolve(self, hint: Any) -> None:
        _, *names = inspect.signature(self.function).parameters
        for name in set(names) - hint.keys():
            raise TypeError(f"annotate its parameter {name}")
        self.parameters = {name: type_of(hint[name]) for name in names}
        self.result = type_of(hint.get("return", type(None)))


class EntryPoint(Method):
    def __init__(self, label: Label, every: Duration | str | None) -> None:
        super().__init__(label)
        self.every = None if every is None else Duration(every)
        if isinstance(every, int) and not isinstance(every, Duration):
            raise TypeError('give the time a unit, as in every="1s"')
        if self.every is not None and self.every <= 0:
            raise ValueError("every must be longer than zero")

    def resolve(self, hint: Any) -> None:
        super().resolve(hint)
        if self.parameters:
            raise TypeError("an entry point has no parameters; make it an @operation")

    def kind(self) -> publication.MemberKind:
        return publication.MemberKind_EntryPoint()


class Sink(Method):
    def resolve(self, hint: Any) -> None:
        super().resolve(hint)
        if len(self.parameters) > 1:
            raise TypeError("an event sink has one parameter or none")

    def kind(self) -> publication.MemberKind:
        argument = next(iter(self.parameters.values()), _values.VOID)
        return publication.MemberKind_EventSink(argument.register())


class Operation(Method):
    def kind(self) -> publication.MemberKind:
        way = publication.Direction
        listed = [(name, kind, way.IN) for name, kind in self.parameters.items()]
        if self.result is not _values.VOID:
            listed.append(("", self.result, way.RETURN))
        return publication.MemberKind_Operation(
            [publication.Parameter(name, "", kind.register(), way) for name, kind, way in listed]
        )


class Getter(Method):
    is_writable: bool | None = None

    def resolve(self, hint: Any) -> None:
        super().resolve(hint)
        if self.is_writable is None or self.result is _values.VOID:
            raise TypeError("put @property above @getter, and annotate the result")

    def kind(self) -> publication.MemberKind:
        access = publication.Access["READ_WRITE" if self.is_writable else "READ_ONLY"]
        spec = publication.PropertySpec(self.result.register(), access)
        return publication.MemberKind_Property(spec)


def declared_in(cls: type) -> dict[str, Declared]:
    """The members of a class by attribute, those of its bases first."""
    found: dict[str, Declared] = {}
    for base in reversed(cls.__mro__):
        for attribute, value in vars(base).items():
            function = value.fget if isinstance(value, property) else value
            member = getattr(function, "_smp_member", value)
            if isinstance(member, Declared):
                found[attribute], member.attribute = member, attribute
                if isinstance(member, Getter) and isinstance(value, property):
                    member.is_writable = value.fset is not None
            elif attribute in found and not isinstance(found[attribute], Method):
                raise TypeError(f"{base.__name__}.{attribute} hides a member; declare it again")
    return found
