"""The simulator's state, and the transitions that a running model can ask for."""

from collections.abc import Callable

from ._objects import member_of
from ._wit import simulator

__all__ = ["abort", "add_init_entry_point", "hold", "state", "store"]


def state() -> str:
    """The current state, such as "Standby" or "Executing"."""
    return simulator.state().name.title()


def add_init_entry_point(entry_point: Callable[[], object]) -> None:
    """Has an entry point run once, when the simulator next initialises."""
    simulator.add_init_entry_point(member_of(entry_point))


def hold(*, immediate: bool = False) -> None:
    """Leaves Executing after all events of this time, or if `immediate` after the running one."""
    simulator.hold(immediate)


def store(name: str) -> None:
    """Stores a breakpoint in the scenario's `model-breakpoints`, at the end of this time step."""
    simulator.store(name)


def abort() -> None:
    """Ends the simulation."""
    simulator.abort()
