"""The Dask client behind `wasmp campaign --dask ADDRESS`, which is the way to use it.

The command sends one job as a line of JSON on standard input. Each shard becomes a task, in which a
worker runs its own `wasmp` on the job's bundle, and its CSV goes back as a JSON string on a line.
"""

import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypedDict

__all__: list[str] = []

# A task is also tried again, on another worker, if its own one dies.
_RETRIES = 2


class _Job(TypedDict):
    address: str
    version: str
    bundle: str  # In hexadecimal.
    options: list[str]
    shards: list[str]


def _run_shard(shard: str, bundle: bytes, options: list[str], version: str) -> str:
    """On a worker: the CSV of one shard, from one thread, as the task has one."""
    # This travels to the scheduler too, which need not have the package.
    from wasmp import executable

    command = executable()
    found = subprocess.run([command, "--version"], capture_output=True, text=True, check=True)
    if found.stdout.split() != ["wasmp", version]:
        raise RuntimeError(f"a worker has {found.stdout.strip()}, not wasmp {version}")
    with tempfile.TemporaryDirectory(prefix="wasmp-") as folder:
        Path(folder, "job.zip").write_bytes(bundle)
        own = ["--quiet", "--jobs=1", f"--shard={shard}", "--out=.rows"]
        done = subprocess.run(
            [command, "campaign", "job.zip", *options, *own], cwd=folder, capture_output=True
        )
        # The status is 1 if a run did not pass. The command notices any row that is missing.
        rows = Path(folder, ".rows")
        if done.returncode not in (0, 1) or not rows.exists():
            said = done.stderr.decode(errors="replace").strip()
            raise RuntimeError(f"shard {shard} ended with status {done.returncode}: {said}")
        return rows.read_bytes().decode()


def _results(distributed: Any, job: _Job) -> Iterator[str]:
    with distributed.Client(job["address"]) as client:
        if not client.nthreads():
            print("waiting for a Dask worker", file=sys.stderr)
        # As a task, unlike scattered data, the bundle outlives the workers that hold it.
        bundle = client.submit(bytes, bytes.fromhex(job["bundle"]))
        shared = {"bundle": bundle, "options": job["options"], "version": job["version"]}
        futures = client.map(_run_shard, job["shards"], pure=False, retries=_RETRIES, **shared)
        for future in distributed.as_completed(futures):
            yield future.result()
            future.release()


def _end_with_command() -> None:
    """The command keeps standard input open while it lives, however it then ends."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


def _main() -> None:
    # A terminal sends Ctrl-C to the command too, which then ends this process.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        import distributed

        print("ready", flush=True)
        job = json.loads(sys.stdin.buffer.readline())
        threading.Thread(target=_end_with_command, daemon=True).start()
        for rows in _results(distributed, job):
            print(json.dumps(rows), flush=True)
    except Exception as error:
        said = str(error) or type(error).__name__
        sys.exit("error: " + "".join(c if c.isprintable() else repr(c)[1:-1] for c in said))


if __name__ == "__main__":
    _main()
