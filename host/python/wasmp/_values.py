"""Between Python's values and the API's, with nothing rounded."""

import json
import math
from collections.abc import Iterable, Mapping
from datetime import datetime, timedelta
from decimal import Decimal
from enum import Enum
from typing import Any

import numpy as np
import pandas as pd

from ._client import Json

Time = str | float | timedelta | np.timedelta64
"""Text such as `"90min"`, a number of seconds, or a time span."""


def time_text(time: Time) -> str:
    if isinstance(time, str):
        return time
    if isinstance(time, timedelta | np.timedelta64):
        return f"{pd.Timedelta(time).value}ns"
    # The shortest digits of a float are what was typed, and SMP counts whole nanoseconds.
    return f"{round(Decimal(str(time)).scaleb(9))}ns"


def encode(value: Any, type_: Json = None) -> Json:
    """What does not fit the type is left for the simulator to refuse."""
    type_ = type_ or {}
    is_number = isinstance(value, int | float | np.number) and not isinstance(value, bool)
    if isinstance(value, timedelta | np.timedelta64) or (
        is_number and type_.get("primitive") == "Duration"
    ):
        return time_text(value)
    match value:
        case datetime() | np.datetime64():
            stamp = pd.Timestamp(value)
            return (stamp if stamp.tzinfo else stamp.tz_localize("UTC")).isoformat()
        case Enum():
            return value.name
        case np.generic():
            return encode(value.item(), type_)
        case float() if not math.isfinite(value):
            return str(value)
        case bytes() | bytearray():
            return value.hex()
        case Mapping():
            parts = _parts(type_)
            return {name: encode(part, parts.get(name)) for name, part in value.items()}
        case Iterable() if not isinstance(value, str):
            return [encode(item, type_.get("item")) for item in value]
    return value


def argument_text(value: Any) -> str:
    """A value as the command line takes it."""
    encoded = encode(value)
    return encoded if isinstance(encoded, str) else json.dumps(encoded)


def decode(value: Json, type_: Json) -> Any:
    if isinstance(value, list):
        return [decode(item, type_["item"]) for item in value]
    if isinstance(value, dict):
        parts = _parts(type_)
        return {name: decode(part, parts[name]) for name, part in value.items()}
    match None if value is None else type_["primitive"]:
        case "Float32" | "Float64":
            return float(value)
        case "Duration":
            return pd.Timedelta(value, "ns")
        case "DateTime":
            return pd.Timestamp(value)
        case "Bytes":
            return bytes.fromhex(value)
    return value


def _parts(type_: Json) -> dict[str, Json]:
    return {part["name"]: part["type"] for part in type_.get("parts", [])}
