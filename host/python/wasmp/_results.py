"""What a simulation gives back. Later releases may add attributes, with defaults."""

from dataclasses import dataclass, field

import pandas as pd


@dataclass(frozen=True, kw_only=True)
class Stop:
    """Why a run came back."""

    reason: str
    """`reached`, `idle`, `held`, `operator`, `condition` or `entry-point`. There may be more later."""
    time: pd.Timedelta
    on: str | None
    """The condition or the entry point."""


@dataclass(frozen=True, kw_only=True)
class Breakpoint:
    """A breakpoint in one simulation's memory."""

    name: str
    time: pd.Timedelta
    _url: str = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class Message:
    """A line of the log."""

    time: pd.Timedelta
    path: str
    kind: str
    message: str


@dataclass(frozen=True, kw_only=True)
class Expectation:
    """One of the scenario's expectations. It is true unless it failed or was not reached."""

    name: str
    origin: str
    """Where it is written, as `FILE:LINE:COLUMN`."""
    outcome: str
    """`passed`, `failed`, `not-reached` or `skipped`."""
    detail: str

    def __bool__(self) -> bool:
        return self.outcome in ("passed", "skipped")
