"""Recordings as pandas frames, indexed by simulation time, with units in `attrs["units"]`."""

import os
import re
import warnings
from collections.abc import Iterable
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ._client import Client, Json
from ._values import decode


class Recording:
    """Rows that a running simulation keeps in memory. `Simulation.record` makes one."""

    def __init__(self, client: Client, started: Json) -> None:
        self._client = client
        self._id = started["id"]
        self._columns = started["columns"]

    def frame(self) -> pd.DataFrame:
        """The rows so far. Those that a restore has undone are gone."""
        pages = [self._client.ask("rows", id=self._id)]
        end = pages[0]["end"]
        while (times := pages[-1]["time_ns"]) and (since := pages[-1]["first"] + len(times)) < end:
            pages.append(self._client.ask("rows", id=self._id, since=since))
        if lost := pages[0]["first"]:
            warnings.warn(
                f"the first {lost} rows did not fit in memory; record to a file", stacklevel=2
            )
        frame = pd.DataFrame(
            {
                column["path"]: _series(
                    [cell for page in pages for cell in page["values"][index]], column
                )
                for index, column in enumerate(self._columns)
            }
        )
        units = {column["path"]: column["unit"] for column in self._columns if column["unit"]}
        return _timed(frame, (time for page in pages for time in page["time_ns"]), units)

    def close(self) -> None:
        """Stops recording, and frees the rows."""
        self._client.ask("discard", id=self._id)


def _series(cells: list[Json], column: Json) -> "pd.Series[Any]":
    primitive: str = column["primitive"]
    dtype: Any = {"Duration": "timedelta64[ns]", "DateTime": "datetime64[ns, UTC]"}.get(primitive)
    if column["literals"]:
        cells = [None if cell is None else str(cell) for cell in cells]
    elif "Int" in primitive:
        # pandas spells its integers that may be missing as SMP does.
        dtype = primitive if None in cells else primitive.lower()
    elif "Float" in primitive:
        dtype = primitive.lower()
    series: pd.Series[Any] = pd.Series([decode(cell, column) for cell in cells], dtype=dtype)
    return series


def _timed(frame: pd.DataFrame, nanoseconds: Iterable[int], units: dict[str, str]) -> pd.DataFrame:
    frame.index = pd.TimedeltaIndex(np.fromiter(nanoseconds, np.int64).view("m8[ns]"), name="time")
    frame.attrs = {"units": units}
    return frame


def read_recording(file: str | os.PathLike[str]) -> pd.DataFrame:
    """Reads what `wasmp run` has recorded. Parquet keeps each column's type, and CSV its digits."""
    if Path(file).suffix.lower() == ".parquet":
        frame = pd.read_parquet(file, dtype_backend="numpy_nullable")
        units: dict[str, str] = dict(frame.attrs["units"])
        nanoseconds = frame.pop("time_ns")
        del units["time_ns"]
        for name in frame:
            dtype = getattr(frame[name].dtype, "numpy_dtype", None)
            if units.get(str(name)) == "ns" and dtype == np.int64:
                del units[str(name)]
                frame[name] = pd.to_timedelta(frame[name], unit="ns")
            elif dtype is not None and (dtype.kind == "f" or not frame[name].hasnans):
                frame[name] = frame[name].to_numpy(
                    dtype, na_value=np.nan if dtype.kind == "f" else 0
                )
        return _timed(frame, nanoseconds, units)

    with warnings.catch_warnings():
        # Newer versions of pandas are exact anyway, and say so.
        warnings.filterwarnings("ignore", ".*float_precision")
        frame = pd.read_csv(file, dtype={"time": str}, float_precision="round_trip")
    seconds = frame.pop("time")
    headings = [re.fullmatch(r"(\S+)(?: \[(.*)\])?", heading) for heading in frame.columns]
    frame.columns = pd.Index([heading[1] for heading in headings if heading])
    units = {heading[1]: heading[2] for heading in headings if heading and heading[2]}
    return _timed(frame, (int(Decimal(text).scaleb(9)) for text in seconds), units)
