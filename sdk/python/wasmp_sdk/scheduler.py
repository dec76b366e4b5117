"""Posts, moves and removes events. Events at one time run in the order in which they were posted.

An event's id is an `int` that stays valid across a breakpoint.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TypedDict, Unpack

from ._objects import member_of
from ._time import DateTime, Duration
from ._wit import scheduler

__all__ = [
    "add", "add_immediate", "current_event", "is_scheduled", "next_event_time", "remove",
    "set_cycle_time", "set_repeat", "set_time",
]  # fmt: skip


class _When(TypedDict, total=False):
    """When an event is next due. At most one of these is given."""

    after: Duration | str
    mission: Duration | str
    epoch: DateTime | str
    zulu: DateTime | str


def _when(when: _When) -> scheduler.When:
    match list(when):
        case ["after"]:
            return scheduler.When_After(Duration(when["after"]))
        case ["mission"]:
            return scheduler.When_Mission(Duration(when["mission"]))
        case ["epoch"]:
            return scheduler.When_Epoch(DateTime(when["epoch"]))
        case ["zulu"]:
            return scheduler.When_Zulu(DateTime(when["zulu"]))
    raise TypeError("give one of after, mission, epoch and zulu")


def add(
    entry_point: Callable[[], object],
    *,
    every: Duration | str | None = None,
    repeat: int = -1,
    **when: Unpack[_When],
) -> int:
    """Posts an event, by default after `every`.

    With `every` it runs `repeat` more times, or for ever if that is negative.
    """
    cycle = Duration(every or 0)
    first = _when(when or {"after": cycle})
    return scheduler.add_event(member_of(entry_point), first, cycle, 0 if every is None else repeat)


def add_immediate(entry_point: Callable[[], object]) -> int:
    """Posts an event that runs before every timed one."""
    return scheduler.add_immediate_event(member_of(entry_point))


def set_time(event: int, **when: Unpack[_When]) -> None:
    """Moves the next execution. A past time removes the event."""
    scheduler.set_event_time(event, _when(when))


def set_cycle_time(event: int, every: Duration | str) -> None:
    """Sets the time between executions."""
    scheduler.set_event_cycle_time(event, Duration(every))


def set_repeat(event: int, repeat: int) -> None:
    """Sets how many executions follow the next one, or the running one."""
    scheduler.set_event_repeat(event, repeat)


def remove(event: int) -> None:
    """Removes an event. One that is running finishes."""
    scheduler.remove_event(event)


def is_scheduled(event: int) -> bool:
    """Whether an event is due at some time, or running."""
    return scheduler.is_event_scheduled(event)


def current_event() -> int | None:
    """The event that is running."""
    return scheduler.current_event()


def next_event_time() -> Duration | None:
    """The simulation time of the next event."""
    time = scheduler.next_event_time()
    return None if time is None else Duration(time)
