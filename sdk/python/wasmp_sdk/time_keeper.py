"""Reads and sets the clocks."""

from ._time import DateTime, Duration
from ._wit import time_keeper

__all__ = [
    "epoch_time", "mission_start", "mission_time", "set_epoch_time", "set_mission_start",
    "set_mission_time", "simulation_time", "zulu_time",
]  # fmt: skip


def simulation_time() -> Duration:
    """The time since the simulation began."""
    return Duration(time_keeper.simulation_time())


def epoch_time() -> DateTime:
    """The simulated date."""
    return DateTime(time_keeper.epoch_time())


def mission_time() -> Duration:
    """Epoch time less the mission's start."""
    return Duration(time_keeper.mission_time())


def mission_start() -> DateTime:
    """The epoch time at which mission time is zero."""
    return DateTime(time_keeper.mission_start())


def zulu_time() -> DateTime:
    """The real date. A model that depends on it does not repeat exactly."""
    return DateTime(time_keeper.zulu_time())


def set_epoch_time(time: DateTime | str) -> None:
    """Sets the simulated date."""
    time_keeper.set_epoch_time(DateTime(time))


def set_mission_time(time: Duration | str) -> None:
    """Moves the mission's start, so that mission time is this."""
    time_keeper.set_mission_time(Duration(time))


def set_mission_start(time: DateTime | str) -> None:
    """Moves the mission's start."""
    time_keeper.set_mission_start(DateTime(time))
