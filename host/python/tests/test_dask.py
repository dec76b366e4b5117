"""Campaigns give the same bytes on threads, in shards and on a real Dask cluster.

WASMP_CAMPAIGN_RUNS and WASMP_CAMPAIGN_UNTIL set the size of the satellite's campaign.
"""

import csv
import hashlib
import itertools
import json
import math
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest
import wasmp

distributed = pytest.importorskip("distributed")

RUNS = int(os.environ.get("WASMP_CAMPAIGN_RUNS", "16"))
UNTIL = os.environ.get("WASMP_CAMPAIGN_UNTIL", "10min")
ENVIRONMENT = os.environ | {
    "WASMP_PYTHON": sys.executable,
    "PYTHONPATH": str(Path(wasmp.__file__).parents[1]),
}


def start(*options):
    command = [wasmp.executable(), "campaign", *options]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen(command, env=ENVIRONMENT, text=True, **pipes)


def finish(process):
    results, said = process.communicate()
    assert "ended in an error" in said, said
    return results


def campaign(*options):
    return finish(start(*options))


def wait_for(condition):
    deadline = time.monotonic() + 300
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """The address of a scheduler, and a way to start workers. None sees the job's folder."""
    processes = []

    def dask(*arguments):
        home = tmp_path_factory.mktemp("node")
        command = [sys.executable, "-m", "dask", *arguments, "--host=127.0.0.1", "--no-dashboard"]
        command += ["--dashboard-address=127.0.0.1:0"]
        environment = ENVIRONMENT | {"TMPDIR": str(home)}
        processes.append(
            subprocess.Popen(command, cwd=home, env=environment, start_new_session=True)
        )
        return processes[-1], home

    def address():
        with suppress(OSError, ValueError):
            return json.loads((home / "scheduler.json").read_text())["address"]

    try:
        _, home = dask("scheduler", "--port=0", "--scheduler-file=scheduler.json")
        scheduler = wait_for(address)
        workers = [dask("worker", scheduler, "--nthreads=1", "--no-nanny") for _ in range(2)]
        with distributed.Client(scheduler) as client:
            client.wait_for_workers(2, timeout=300)
        yield scheduler, workers
    finally:
        for process in processes:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()


def test_jobs_shards_and_a_cluster_that_loses_a_worker_agree(cluster, folder, command):
    command("demo", "--export", ".")
    options = [f"--runs={RUNS}", f"--until={UNTIL}", "--seed=5"]
    alone = campaign(*options, "--jobs=1")
    assert len({row.split(",", 4)[4] for row in alone.splitlines()}) == 1 + RUNS

    assert campaign(*options, "--jobs=2") == alone

    for index in range(3):
        campaign(*options, f"--shard={index}/3", f"--out={index}.csv")
    assert campaign("--merge", "0.csv", "1.csv", "2.csv") == alone

    scheduler, [(victim, home), _] = cluster
    process, results = start(*options, f"--dask={scheduler}", "--out=dask.csv"), Path("dask.csv")

    def rows():
        return results.read_text().count("\n") - 1 if results.exists() else 0

    # It dies with a shard under way, whose results it has not written.
    wait_for(lambda: rows() >= RUNS // 4 and list(home.glob("wasmp-*/job.zip")))
    os.killpg(victim.pid, signal.SIGKILL)
    assert rows() < RUNS
    finish(process)
    assert results.read_text() == alone


def test_a_breakpoint_and_the_command_line_travel_and_the_job_resumes(cluster, folder, command):
    inputs = ["tutorial.wasm", "counters.smpasb"]
    command("run", *inputs, "--until=4s", "--set=/Top/A.increment=100", "--store=four")
    options = [*inputs, "--restore=four", "--until=10s", "--set=/Top/B.count=-5000", "--runs=4"]
    options += ["--seed=18446744073709551615", "--vary=/Top/A.increment=uniform(1, 99)"]
    options += ["--print=/Top/*.count"]
    campaign(*options, "--shard=0/2", "--out=runs.csv")
    campaign(*options, f"--dask={cluster[0]}", "--out=runs.csv")
    assert Path("runs.csv").read_text() == campaign(*options)


def test_draws_follow_the_documented_method(folder):
    """This is docs/campaigns.md in Python. Results that people have published depend on it."""

    def words(run, name):
        for count in itertools.count():
            digest = hashlib.sha256(f"9 {run} {name} {count}".encode()).digest()
            yield int.from_bytes(digest[:8], "big")

    def fraction(stream):
        return (next(stream) >> 11) / 2**53

    def normal(stream):
        while True:
            u = 1 - fraction(stream)
            z = 0.8577638849607068 * (2 * fraction(stream) - 1) / u
            if z * z <= -4 * math.log(u):
                return z

    methods = {
        "/Top/A.input": ("uniform(-2,5)", lambda it: -2 + 7 * fraction(it)),
        "/Top/B.input": ("normal(3,0.5)", lambda it: 3 + 0.5 * normal(it)),
        "/Top/A.count": ("uniform(10,19)", lambda it: 10 + (next(it) * 10 >> 64)),
        "/Top/B.count": ("choice(2,3,5)", lambda it: [2, 3, 5][next(it) * 3 >> 64]),
    }
    options = [f"--vary={path}={dispersion}" for path, (dispersion, _) in methods.items()]
    options += ["tutorial.wasm", "counters.smpasb", "--until=0", "--seed=9", "--runs=20"]
    rows = list(csv.DictReader(campaign(*options).splitlines()))
    assert len(rows) == 20
    for run, row in enumerate(rows):
        assert int(row["seed"]) == next(words(run, "seed")) >> 16
        for path, (_, method) in methods.items():
            assert float(row[path]) == method(words(run, path))
