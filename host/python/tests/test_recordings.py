"""pandas and pyarrow read recordings back exactly. The test packages' sources give the values."""

import struct
import subprocess
import sys

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq
import pytest
import wasmp

EXTREMES = {
    "char8": (pa.string(), "~"),
    "type": (pa.bool_(), True),
    "int8": (pa.int8(), -(2**7)),
    "uint8": (pa.uint8(), 2**8 - 1),
    "int16": (pa.int16(), -(2**15)),
    "uint16": (pa.uint16(), 2**16 - 1),
    "int32": (pa.int32(), -(2**31)),
    "uint32": (pa.uint32(), 2**32 - 1),
    "int64": (pa.int64(), -(2**63)),
    "uint64": (pa.uint64(), 2**64 - 1),
    "float32": (pa.float32(), float(np.finfo(np.float32).max)),
    "float64": (pa.float64(), sys.float_info.min),
    "duration": (pa.int64(), 2**63 - 1),
    "dateTime": (pa.timestamp("ns", "UTC"), pd.Timestamp(946_728_000 * 10**9 - 2**63, tz="UTC")),
    "string8": (pa.string(), "Größe"),
    "bytes": (pa.binary(), b"\0\xff"),
}


def test_parquet_keeps_every_type_and_unit(guest, command):
    inputs = guest("level1-near", "Near::Values")
    command("run", *inputs, "--until=1s", "--every=1s", "--record=/It", "--out=it.parquet")
    table = pq.read_table("it.parquet")
    for name, (type_, value) in EXTREMES.items():
        column = table[f"/It.primitives.{name}"]
        assert (column.type, column.to_pylist()) == (type_, [value, value]), name
    assert table["time_ns"].to_pylist() == [0, 10**9]
    assert table["/It.craft.wheels[1].mode"].to_pylist() == ["Off", "Off"]
    units = pd.read_parquet("it.parquet").attrs["units"]
    assert (units["/It.grid[1][0]"], units["/It.craft.wheels[0].speed"]) == ("mm", "rad/s")


def test_a_frame_from_memory_equals_one_from_parquet(guest, command, simulate):
    inputs = guest("level1-near", "Near::Values")
    command("run", *inputs, "--until=2s", "--every=1s", "--record=/It", "--out=it.parquet")
    simulation = simulate(*inputs)
    recording = simulation.record(simulation.models.It, every=1)
    simulation.run_until(2)
    live, filed = recording.frame(), wasmp.read_recording("it.parquet")
    pd.testing.assert_frame_equal(live, filed, check_dtype=False, check_exact=True)
    assert live.attrs == filed.attrs
    assert live["/It.primitives.uint64"].dtype == filed["/It.primitives.uint64"].dtype == np.uint64


@pytest.mark.parametrize("file", ["edges.csv", "edges.parquet"])
def test_floats_keep_their_bits(guest, command, file):
    command("run", *guest("rogue", "Rogues::Edges"), "--until=0", "--record=/It", f"--out={file}")
    row = wasmp.read_recording(file)
    zero, nan, infinity, tiny = (row[f"/It.floats[{index}]"].iloc[0] for index in range(4))
    assert struct.pack("3d", zero, infinity, tiny) == struct.pack("3d", -0.0, -np.inf, 5e-324)
    assert np.isnan(nan)
    assert (int(row["/It.least"].iloc[0]), int(row["/It.greatest"].iloc[0])) == (
        -(2**63),
        2**64 - 1,
    )


def test_the_demo_reads_the_same_from_csv_and_parquet(folder, command):
    command("demo", "--export", "demo")
    for file in ("day.csv", "day.parquet"):
        command("run", "-q", "demo/scenario.toml", f"--out={file}")
    text, binary = wasmp.read_recording("day.csv"), wasmp.read_recording("day.parquet")
    assert list(binary.index) == list(pd.timedelta_range(0, "1 day", freq="1min"))
    floats = list(binary.select_dtypes("float64"))
    assert len(floats) > 5
    pd.testing.assert_frame_equal(text[floats], binary[floats], check_exact=True)
    assert text.attrs == binary.attrs
    charge = pyarrow.csv.read_csv("day.csv")["/Satellite/Battery.charge [%]"]
    assert charge.equals(pq.read_table("day.parquet")["/Satellite/Battery.charge"])


@pytest.mark.parametrize("file", ["long.csv", "long.parquet"])
def test_times_are_exact_past_53_bits(folder, command, file):
    period = 2**53 + 1
    inputs = "tutorial.wasm", "counters.smpasb", f"--set=/Top/A.period={period}ns"
    command("run", *inputs, f"--until={2 * period}ns", "--record=/Top/A.count", f"--out={file}")
    assert [time.value for time in wasmp.read_recording(file).index] == [0, period, 2 * period]


def test_a_long_recording_has_several_row_groups_and_every_row(folder, command):
    inputs = "tutorial.wasm", "counters.smpasb", "--until=1min", "--every=1ms"
    command("run", *inputs, "--record=/Top/*", "--out=long.parquet")
    assert pq.ParquetFile("long.parquet").num_row_groups > 1
    assert np.array_equal(pq.read_table("long.parquet")["/Top/A.count"], np.arange(60_001) // 1000)


def test_sigterm_completes_the_file(folder):
    command = [wasmp.executable(), "serve", "--supervised"]
    (folder / "scenario.toml").write_text(
        "inputs = ['tutorial.wasm', 'counters.smpasb']\n"
        "record = { paths = '/Top/A.count', out = 'a.parquet' }"
    )
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as server:
        wasmp.Simulation.attach(server.stdout.readline().strip()).step()
        server.terminate()
        assert server.wait() == 0
    assert list(wasmp.read_recording("a.parquet")["/Top/A.count"]) == [0, 1]


def test_a_frame_has_every_page_and_one_timeline(counters):
    recording = counters.record("/Top/A.count", every="1ms")
    counters.run_until(20)
    mark = counters.store()
    counters["/Top/A.increment"] = 100
    counters.run_until(25)
    counters.restore(mark)
    counters.run_until(22)
    assert np.array_equal(recording.frame()["/Top/A.count"], np.arange(22_001) // 1000)
