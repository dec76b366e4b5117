"""Models and interfaces."""

from collections.abc import Callable
from typing import Any, ClassVar, Self, TypeVar, get_type_hints
from uuid import UUID

from ._members import Declared, Method, declared_in
from ._objects import Component
from ._wit import types

C = TypeVar("C", bound=type)
M = TypeVar("M", bound=type["Model"])


# No member may have a name that this has, so a new public one would break existing models.
class Model:
    """The base of every model. Override the steps of its life that it needs.

    Outside a simulator an instance is a plain object, which a unit test can use.
    """

    __slots__ = ("__dict__", "_component")
    _component: int | None
    _smp_uuid: ClassVar[UUID]
    _smp_members: ClassVar[list[Declared]]
    _smp_indices: ClassVar[dict[str, int]]

    def __new__(cls) -> Self:
        self = super().__new__(cls)
        attach(self, None)
        return self

    def publish(self) -> None:
        """The model may create children."""

    def configure(self) -> None:
        """Its fields have their configured values. It may still create children."""

    def connect(self) -> None:
        """Every model is configured. It may post events, subscribe, and use the others."""

    def disconnect(self) -> None:
        """The simulation ends, or the model is about to be deleted."""

    def remove_links(self, target: Component) -> None:
        """The model must let go of a component for which it has called `add_link`."""

    def store_state(self) -> Any:
        """What a breakpoint keeps besides fields, as a pickle: by default all other attributes."""
        return {key: value for key, value in vars(self).items() if key not in self._smp_indices}

    def restore_state(self, state: Any) -> None:
        """Takes back what `store_state` gave, after all fields are restored."""
        for key in Model.store_state(self):
            del vars(self)[key]
        vars(self).update(state)


def attach(model: Model, component: int | None) -> None:
    """Gives a model its members, and its handle if it is in a simulator."""
    model._component = component
    for index, member in enumerate(members_of(type(model))):
        if not isinstance(member, Method):
            handle = None if component is None else types.Member(component, index)
            vars(model)[member.attribute] = member.start(handle)


def members_of(cls: type[Model]) -> list[Declared]:
    """The members of a model, in the order of their indices."""
    if "_smp_members" in vars(cls):
        return cls._smp_members
    members, hints = declared_in(cls), get_type_hints(cls, include_extras=True)
    for attribute, member in members.items():
        try:
            if hasattr(Model, attribute):
                raise TypeError("Model uses this name; choose another, and keep it with name=")
            if isinstance(member, Method):
                member.resolve(get_type_hints(member.function, include_extras=True))
            elif attribute in hints:
                member.resolve(hints[attribute])
            else:
                raise TypeError("annotate it with its type")
        except (TypeError, ValueError, OverflowError) as error:
            raise TypeError(f"{cls.__name__}.{attribute}: {error}") from None
    cls._smp_indices = {attribute: index for index, attribute in enumerate(members)}
    cls._smp_members = list(members.values())
    return cls._smp_members


def interface(uuid: str, *, name: str | None = None) -> Callable[[C], C]:
    """Marks a class of operations and properties, for models to derive from or to reference.

    With the UUID of another package's model, it describes that model. A `name` with `::` is
    complete, and any other is in the package's namespace, as the class's own is.
    """

    def declare(cls: Any) -> Any:
        cls._smp_uuid, cls._smp_name = UUID(uuid), name or cls.__name__
        return cls

    if not isinstance(uuid, str):
        raise TypeError('give the interface a UUID, as in @interface("…")')
    return declare


def model(uuid: str, *, name: str | None = None) -> Callable[[M], M]:
    """Marks a class that derives from `Model`. Give it a random UUID, and never change that."""

    def declare(cls: M) -> M:
        if not issubclass(cls, Model):
            raise TypeError(f"{cls.__name__} must derive from wasmp_sdk.Model")
        return interface(uuid, name=name)(cls)

    if not isinstance(uuid, str):
        raise TypeError('give the model a UUID, as in @model("…")')
    return declare
