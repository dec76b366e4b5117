"""The examples in the manual."""

import re
from pathlib import Path

import wasmp

DOCS = Path(__file__).parents[3] / "docs"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text(), re.DOTALL)


def test_the_python_page(folder):
    names = {}
    for block in blocks("python.md", "python"):
        exec(block, names)
    names["test_a_stuck_counter_stays"](wasmp.Simulation)


def test_the_first_scenario(folder, command):
    (folder / "scenario.toml").write_text(blocks("scenarios.md", "toml")[0])
    command("test")
    assert list(wasmp.read_recording("counts.csv")["/Top/A.count"]) == [0, 2, 4, 6, 8] + [10] * 6
