"""Reports in a browser: they draw with no network and no error, and text stays text."""

import json
import shutil
import subprocess
from collections.abc import Callable, Iterator
from pathlib import Path

import pytest
from driving import ROOT, WASMP
from playwright.sync_api import Browser, Page, expect

Open = Callable[[Path], Page]
MARKUP = '</script><!--<a href="#x">a</a><b>&lt;%{x}'


@pytest.fixture
def report(browser: Browser) -> Iterator[Open]:
    """Opens a file. Any other request, and anything in the browser's console, fails the test."""
    context = browser.new_context(offline=True, viewport={"width": 1300, "height": 900})
    context.set_default_timeout(60_000)
    problems: list[object] = []

    def open_file(file: Path) -> Page:
        page, address = context.new_page(), file.as_uri()
        page.on("request", lambda it: problems.extend([it.url] if it.url != address else []))
        page.on("console", lambda it: problems.append(it.text))
        page.on("pageerror", lambda it: problems.append(it))
        page.goto(address)
        return page

    yield open_file
    context.close()
    assert problems == []


def wasmp(folder: Path, *arguments: str, status: int = 0) -> None:
    done = subprocess.run([WASMP, *arguments], cwd=folder, capture_output=True, text=True)
    assert done.returncode == status, done.stderr


def test_a_runs_plots_zoom_together_and_follow_the_colour_scheme(demo: Path, report: Open) -> None:
    wasmp(demo, "run", "--until=150min")
    page = report(demo / "smallsat.html")
    expect(page.locator("header")).to_contain_text("3 of 3 expectations")
    position, sunlit = page.locator(".plot").nth(0), page.locator(".plot").nth(1)
    expect(position.locator(".scatterlayer .trace")).to_have_count(3)
    expect(sunlit.locator(".ytick")).to_have_text(["false", "true"])

    first_tick = sunlit.locator(".xtick").first
    expect(first_tick).to_have_text("0 min")
    ends = {"source_position": {"x": 150, "y": 50}, "target_position": {"x": 250, "y": 50}}
    area = position.locator(".nsewdrag")
    area.drag_to(area, force=True, **ends)
    expect(first_tick).not_to_have_text("0 min")

    page.emulate_media(color_scheme="dark")
    expect(sunlit.locator("svg").first).to_have_css("background-color", "rgb(26, 32, 42)")

    page.get_by_label("Filter the log").fill("PASS 2")
    expect(page.locator(".log td:last-child")).to_have_text(
        ["pass 2 ends after 12 min, highest at 59°"]
    )


def test_a_campaign_shows_pass_rates_and_distributions(tmp_path: Path, report: Open) -> None:
    shutil.copy(ROOT / "example-models/packages/tutorial.wasm", tmp_path)
    shutil.copy(ROOT / "tests/e2e/counters.smpasb", tmp_path)
    (tmp_path / "scenario.toml").write_text("""
        inputs = ["tutorial.wasm", "counters.smpasb"]
        until = "1s"
        expect = [{ that = "/Top/A.count <= 8" }]
        campaign = { vary = { "/Top/A.increment" = "grid(1..10, 10)" }, print = "/Top/A.count" }
    """)
    wasmp(tmp_path, "campaign", "--report=all.html", status=1)
    page = report(tmp_path / "all.html")
    # Wilson's interval for 8 of 10.
    expect(page.locator("header")).to_contain_text("80.0% passed49.0% to 94.3%")
    expect(page.locator(".plot").first.locator(".barlayer .trace")).to_have_count(3)
    page.get_by_label("Across").select_option("/Top/A.count")
    expect(page.locator(".tall .xtitle")).to_have_text("/Top/A.count")
    expect(page.locator(".tall .point")).to_have_count(10)


def test_markup_stays_text_in_tables_and_in_plots(demo: Path, report: Open) -> None:
    # The satellite has read its element set by then, so this is only a string in a model.
    line, text = "/Environment/Orbit.line1", json.dumps(MARKUP)
    (demo / "markup.toml").write_text(f"""
        inputs = ["scenario.toml"]
        until = "5s"
        action = [{{ at = "2s", set = {{ "{line}" = {text} }} }}]
        expect = [{{ name = {text}, that = "{line} == x" }}]
        record = {{ paths = "{line}" }}
        campaign = {{ runs = 1, print = ["/Satellite/Battery.charge", "{line}"] }}
    """)
    wasmp(demo, "run", "markup.toml", "--report=run.html", status=1)
    wasmp(demo, "campaign", "markup.toml", "--report=campaign.html", status=1)
    for name, ticks in [("run.html", ".ytick"), ("campaign.html", ".xtick")]:
        page = report(demo / name)
        expect(page.locator("td").filter(has_text=MARKUP).first).to_be_visible()
        expect(page.locator(ticks).filter(has_text=MARKUP).first).to_be_attached()
        expect(page.locator("a[href], svg a")).to_have_count(0)


def test_a_failure_before_the_run_has_a_page(demo: Path, report: Open) -> None:
    wasmp(demo, "run", "--set=/Environment/Orbit.line1=1", status=1)
    page = report(demo / "smallsat.html")
    expect(page.locator("header")).to_contain_text("Failed")
    expect(page.locator("pre")).to_contain_text("/Environment/Orbit")


def test_the_demo_is_served_from_its_exported_files(tmp_path: Path) -> None:
    command = [WASMP, "demo", "--serve", "--supervised", "--out", tmp_path]
    served = subprocess.run(command, input="", capture_output=True, text=True, check=True)
    assert served.stdout.startswith("http://127.0.0.1:")
    assert (tmp_path / "scenario.toml").exists() and (tmp_path / "smallsat.html").exists()
