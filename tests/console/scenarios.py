"""Simulations other than the satellite."""

import os
import shutil
from collections.abc import Iterable
from pathlib import Path

import pytest
from driving import ROOT


def guest(name: str, folder: Path) -> str:
    """Copies a test package, which `tests/build-guests` has built."""
    file = ROOT / f"target/guests/{name}.wasm"
    if not file.exists() and os.environ.get("WASMP_REQUIRE_GUESTS") != "1":
        pytest.skip(f"{name} needs a wasm compiler; use tests/run")
    return Path(shutil.copy(file, folder)).name


def model(name: str, implementation: str, inside: str = "") -> str:
    attributes = f'Container="children" Name="{name}" Implementation="{implementation}"'
    return f"<Model {attributes}>{inside}</Model>"


def counter(name: str) -> str:
    """It steps each second."""
    period = '<FieldValue xsi:type="Types:DurationValue" Field="period" Value="PT1S"/>'
    return model(name, "Tutorial::Counter", period)


def link(output: str, input: str) -> str:
    ends = f"<OwnerPath>{output}</OwnerPath><ClientPath>{input}</ClientPath>"
    return f'<Link xsi:type="LinkBase:FieldLink">{ends}</Link>'


def assemble(
    folder: Path, parts: Iterable[str], inputs: Iterable[str] = (), more: str = ""
) -> Path:
    """Writes a scenario with `parts` in the group `/Top`. `more` is the end of its text."""
    shutil.copy(ROOT / "example-models/packages/tutorial.wasm", folder)
    (folder / "top.smpasb").write_text(
        f"""<Assembly:Assembly Id="Top" Name="Top"
              xmlns:Assembly="http://www.ecss.nl/smp/2025/Smdl/Assembly"
              xmlns:LinkBase="http://www.ecss.nl/smp/2025/Smdl/LinkBase"
              xmlns:Types="http://www.ecss.nl/smp/2019/Core/Types"
              xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
            <Model Name="Top" Implementation="Tutorial::Group">{"".join(parts)}</Model>
        </Assembly:Assembly>""",
        "utf-8",
    )
    files = ["tutorial.wasm", *inputs, "top.smpasb"]
    (folder / "scenario.toml").write_text(f"inputs = {files}\n{more}", "utf-8")
    return folder
