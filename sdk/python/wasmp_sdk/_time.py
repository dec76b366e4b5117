"""Times, as whole nanoseconds."""

import re
from datetime import UTC, datetime, timedelta
from fractions import Fraction
from typing import Self

_SECOND = 10**9
_UNITS = {
    "d": 86_400 * _SECOND,
    "h": 3_600 * _SECOND,
    "min": 60 * _SECOND,
    "s": _SECOND,
    "ms": 10**6,
    "us": 10**3,
    "ns": 1,
}
_EPOCH = datetime(2000, 1, 1, 12, tzinfo=UTC)


class Duration(int):
    """Nanoseconds, from a whole number of them or from text such as "250ms" or "1.5h"."""

    def __new__(cls, value: int | str = 0) -> Self:
        if isinstance(value, int):
            return super().__new__(cls, value)
        written = isinstance(value, str) and re.fullmatch(r"(-?\d+(?:\.\d+)?) ?([a-z]+)", value)
        if not written or written[2] not in _UNITS:
            raise ValueError(f'{value!r} is not a duration; write one such as "1.5s" or "90min"')
        nanoseconds = Fraction(written[1]) * _UNITS[written[2]]
        if nanoseconds.denominator != 1:
            raise ValueError(f"{value!r} is not a whole number of nanoseconds")
        return super().__new__(cls, nanoseconds)

    @classmethod
    def from_seconds(cls, seconds: float) -> Self:
        """The nearest duration."""
        return cls(round(seconds * _SECOND))

    @property
    def seconds(self) -> float:
        """Its length in seconds."""
        return self / _SECOND

    def __add__(self, other: int) -> "Duration":
        return Duration(int(self) + other) if isinstance(other, int) else NotImplemented

    def __sub__(self, other: int) -> "Duration":
        return Duration(int(self) - other) if isinstance(other, int) else NotImplemented

    def __repr__(self) -> str:
        unit = next(unit for unit, size in _UNITS.items() if self % size == 0) if self else "s"
        return f"{self // _UNITS[unit]}{unit}"


class DateTime(int):
    """Nanoseconds from 2000-01-01T12:00:00Z, from a whole number of them or from ISO 8601 text."""

    def __new__(cls, value: int | str = 0) -> Self:
        if isinstance(value, str):
            date = datetime.fromisoformat(value)
            since = date.replace(tzinfo=date.tzinfo or UTC) - _EPOCH
            value = since // timedelta(microseconds=1) * 1000
        if not isinstance(value, int):
            raise ValueError(f'{value!r} is not a date; write one such as "2030-01-01T00:00:00Z"')
        return super().__new__(cls, value)

    def to_datetime(self) -> datetime:
        """The same date in UTC, to the microsecond."""
        return _EPOCH + timedelta(microseconds=self // 1000)

    def __repr__(self) -> str:
        return self.to_datetime().isoformat()
