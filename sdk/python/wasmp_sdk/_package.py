"""The package: its factories, and what it tells a tool of the classes that it only mentions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any, ClassVar, get_type_hints
from uuid import UUID

from ._errors import Error
from ._members import Collection, Declared, Getter, Operation, declared_in
from ._model import Model, members_of
from ._types import description_of
from ._wit import from_uuid, publication, type_registry

# "Describing a package" in docs/wit.md defines these.
_REQUEST, _INTERFACE, _BASE, _FOREIGN = (
    UUID(f"b7a1f0de-5c3e-4d19-8a64-2f9e0000000{last}") for last in range(4)
)


class Package:
    """What `package` has declared."""

    name = ""
    models: ClassVar[dict[UUID, type[Model]]] = {}


def package(name: str, *models: type[Model]) -> None:
    """Names the package, and lists its models. Each is then called `name::Class`."""
    Package.name, Package.models = name, {}
    for cls in models:
        if "_smp_uuid" not in vars(cls):
            raise TypeError(f'mark {cls.__name__} with @model("…")')
        if (other := Package.models.setdefault(cls._smp_uuid, cls)) is not cls:
            raise TypeError(f"{other.__name__} and {cls.__name__} have the same UUID")
        members_of(cls)


def register() -> None:
    """Registers the factory of each model, and more if a tool has asked for a description."""
    for cls in Package.models.values():
        _register(cls, members_of(cls))
    try:
        type_registry.get_type(from_uuid(_REQUEST))
    except Error:
        return
    _describe(list(Package.models.values()))


def _describe(models: list[type[Model]]) -> None:
    bases = [base for cls in models for base in _bases(cls)]
    held = [it.held for cls in models for it in members_of(cls) if isinstance(it, Collection)]
    known = set(Package.models)
    for cls in bases + [it for one in held for it in _marked(getattr(one, "__mro__", ()))]:
        if cls._smp_uuid in known:
            continue
        known.add(cls._smp_uuid)
        if not issubclass(cls, Model):
            _register(cls, _functions(cls), _INTERFACE)
        elif cls in bases:
            Package.models[cls._smp_uuid] = cls
            _register(cls, members_of(cls), _BASE)
        else:
            _register(cls, [], _FOREIGN)


def _functions(interface: type) -> Iterator[Declared]:
    for member in declared_in(interface).values():
        # One that only describes another package's may give what Python cannot declare.
        with suppress(TypeError, NameError):
            if isinstance(member, Operation | Getter):
                member.resolve(get_type_hints(member.function, include_extras=True))
                yield member


def _marked(classes: Iterable[type]) -> list[Any]:
    return [cls for cls in classes if "_smp_uuid" in vars(cls)]


def _bases(cls: type) -> list[Any]:
    return _marked(cls.__mro__[1:])


def _register(cls: Any, members: Iterable[Declared], *marks: UUID) -> None:
    uuids = [*(base._smp_uuid for base in _bases(cls)), *marks]
    definition = publication.FactoryDef(
        uuid=from_uuid(cls._smp_uuid),
        name=cls._smp_name if "::" in cls._smp_name else f"{Package.name}::{cls._smp_name}",
        description=description_of(cls),
        interfaces=[from_uuid(uuid) for uuid in uuids],
        members=[member.define() for member in members],
        persistent=True,
        linking=issubclass(cls, Model) and cls.remove_links is not Model.remove_links,
        attributes=[],
    )
    publication.register_factory(definition)
