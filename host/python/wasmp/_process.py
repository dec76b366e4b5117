"""Finding the command, and a server that lives as long as its owner."""

import os
import shutil
import subprocess
import tempfile
import warnings
import weakref
from collections.abc import Sequence
from importlib import metadata
from pathlib import Path

from .exceptions import Error, InputError, RunFailed


def executable() -> Path:
    """The `wasmp` command: the one that `WASMP` names, else this package's, else one on PATH."""
    if named := os.environ.get("WASMP"):
        return Path(shutil.which(named) or named).absolute()
    for distribution in metadata.distributions(name="wasmp"):
        for file in distribution.files or []:
            if file.name in ("wasmp", "wasmp.exe"):
                return Path(str(file.locate())).resolve()
    if found := shutil.which("wasmp"):
        return Path(found)
    raise Error("the wasmp command is not installed; set WASMP to its path")


class Server:
    """`wasmp serve`, with a folder of its own. It ends when its standard input closes."""

    def __init__(self, options: Sequence[str], inputs: Sequence[str]) -> None:
        command = [str(executable()), "serve", "--quiet", "--supervised", "--no-journal"]
        self.folder = Path(tempfile.mkdtemp(prefix="wasmp-"))
        with (self.folder / "errors").open("wb") as errors:
            process = subprocess.Popen(
                [*command, f"--folder={self.folder}", *options, "--", *inputs],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=errors,
                start_new_session=True,
            )
        self._end = weakref.finalize(self, _end, process, self.folder)
        assert process.stdout is not None
        with process.stdout:
            self.url = process.stdout.readline().decode().strip()
        if not self.url:
            self.close()
        if said := _said(self.folder):
            warnings.warn(said, stacklevel=3)

    def close(self) -> None:
        """Waits for the recordings to be complete, and raises what went wrong with them."""
        status, said = self._end() or (0, "")
        if status != 0 or not self.url:
            raise (InputError if status == 2 else RunFailed)(said or f"exit status {status}")


def _said(folder: Path) -> str:
    return (folder / "errors").read_text("utf-8", "replace").strip().removeprefix("error: ")


def _end(process: "subprocess.Popen[bytes]", folder: Path) -> tuple[int, str]:
    assert process.stdin is not None
    try:
        process.stdin.close()
        return process.wait(), _said(folder)
    finally:
        process.kill()
        shutil.rmtree(folder, ignore_errors=True)
