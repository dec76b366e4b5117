"""Folders to run in. The command is the one that WASMP names, or else the last debug build."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest
import wasmp

REPOSITORY = Path(__file__).parents[3]
os.environ.setdefault("WASMP", str(REPOSITORY / "target/debug/wasmp"))
os.environ.setdefault("WASMP_CACHE", str(REPOSITORY / "target/tmp/compiled"))


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The current folder, with an awkward name, the tutorial and its assembly."""
    folder = tmp_path / "100% ä+ö"
    folder.mkdir()
    shutil.copy(REPOSITORY / "example-models/packages/tutorial.wasm", folder)
    shutil.copy(REPOSITORY / "tests/e2e/counters.smpasb", folder)
    monkeypatch.chdir(folder)
    return folder


@pytest.fixture
def counters(folder, simulate):
    """`/Top/A` steps each second, and tells `/Top/B`."""
    return simulate(folder / "tutorial.wasm", folder / "counters.smpasb")


@pytest.fixture
def guest(folder):
    """Gives the inputs for one model of a test package, as `/It`."""

    def inputs(package, implementation):
        file = REPOSITORY / f"target/guests/{package}.wasm"
        if not file.exists() and not os.environ.get("WASMP_REQUIRE_GUESTS"):
            pytest.skip("it needs a wasm compiler; use tests/run")
        namespace = "http://www.ecss.nl/smp/2025/Smdl/Assembly"
        (folder / "it.smpasb").write_text(
            f'<A:Assembly xmlns:A="{namespace}" Id="A" Name="A">'
            f'<Model Name="It" Implementation="{implementation}"/></A:Assembly>'
        )
        return file, folder / "it.smpasb"

    return inputs


@pytest.fixture
def command():
    """Runs the command, which must succeed."""
    return lambda *arguments: subprocess.run([wasmp.executable(), *map(str, arguments)], check=True)
