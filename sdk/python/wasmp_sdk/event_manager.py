"""Global events, by name: the standard's, such as `SMP_EnterExecuting`, or a model's own."""

from collections.abc import Callable

from ._objects import member_of
from ._wit import event_manager

__all__ = ["emit", "subscribe", "unsubscribe"]


def subscribe(event: str, entry_point: Callable[[], object]) -> None:
    """Has an entry point run at each emit."""
    event_manager.subscribe(event_manager.query_event_id(event), member_of(entry_point))


def unsubscribe(event: str, entry_point: Callable[[], object]) -> None:
    """Ends a subscription."""
    event_manager.unsubscribe(event_manager.query_event_id(event), member_of(entry_point))


def emit(event: str, *, synchronous: bool = True) -> None:
    """Runs the subscribers in order: now, or else as immediate events."""
    event_manager.emit(event_manager.query_event_id(event), synchronous)
