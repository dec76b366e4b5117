"""Keeps a component that a model holds from being deleted. References need none of this."""

from ._objects import component_of
from ._wit import link_registry

__all__ = ["add_link", "link_count", "remove_link"]


def add_link(source: object, target: object) -> None:
    """Notes that `source` holds `target`. Its `remove_links` is called before that is deleted."""
    link_registry.add_link(component_of(source), component_of(target))


def remove_link(source: object, target: object) -> bool:
    """Takes back one `add_link`, and says whether there was one."""
    return link_registry.remove_link(component_of(source), component_of(target))


def link_count(source: object, target: object) -> int:
    """How many links of any kind lead from `source` to `target`."""
    return link_registry.link_count(component_of(source), component_of(target))
