"""Finds objects by their paths. A path with no leading `/` starts from the running model."""

from __future__ import annotations

from ._errors import NotFound
from ._objects import Component, Field, Member, running
from ._wit import resolver, types

__all__ = ["component", "field", "member"]


def _resolve(path: str) -> types.Object:
    if path.startswith("/"):
        return resolver.resolve_absolute(path)
    return resolver.resolve_relative(types.Object_Component(running[-1]), path)


def component(path: str) -> Component:
    """The model or service at a path. `..` is the parent."""
    if isinstance(found := _resolve(path), types.Object_Component):
        return Component(found.value)
    raise NotFound(f"{path} is not a component")


def field(path: str) -> Field:
    """The field at a path, or an item or a part of one: to force, link or push it."""
    if isinstance(found := _resolve(path), types.Object_Field):
        return Field(found.value)
    raise NotFound(f"{path} is not a field")


def member(path: str) -> Member:
    """The operation, entry point or event sink at a path."""
    if isinstance(found := _resolve(path), types.Object_Member):
        return Member(found.value)
    raise NotFound(f"{path} is not an operation, an entry point or an event sink")
