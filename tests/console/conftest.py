"""A browser, and servers for it to look at."""

import os
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

import pytest
from driving import WASMP, Console, Serve, Server
from playwright.sync_api import Browser, expect, sync_playwright

# A test waits for what it expects, and never for a time. This is only how soon it gives up.
PATIENCE_MS = 60_000


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption(
        "--pages", type=Path, help="serve the console from this folder, not from the command"
    )
    parser.addoption("--screenshots", type=Path, help="keep pictures of the page in this folder")


@pytest.fixture(scope="session")
def browser() -> Iterator[Browser]:
    chromium = os.environ.get("CHROMIUM") or shutil.which("chromium")
    if not chromium:
        stop = pytest.fail if os.environ.get("WASMP_REQUIRE_GUESTS") else pytest.skip
        stop("it needs chromium, or a build of it that CHROMIUM names")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu"])


@pytest.fixture
def demo(tmp_path: Path) -> Path:
    """A folder with the example satellite and the tutorial's package."""
    subprocess.run([WASMP, "demo", "--export", tmp_path], check=True, capture_output=True)
    return tmp_path


@pytest.fixture
def serve(browser: Browser, request: pytest.FixtureRequest) -> Iterator[Serve]:
    """Serves a folder's scenario and opens its console. Any error in the page fails the test."""
    consoles: list[Console] = []

    def start(folder: Path) -> Console:
        context = browser.new_context(viewport={"width": 1440, "height": 900})
        context.set_default_timeout(PATIENCE_MS)
        console = Console(
            context.new_page(), Server(folder), request.config.getoption("--screenshots")
        )
        consoles.append(console)
        if pages := request.config.getoption("--pages"):
            console.take_pages_from(pages)
        console.open()
        return console

    yield start
    for console in consoles:
        console.picture(request.node.name)
        errors = console.errors()
        console.page.context.close()
        console.server.end()
        assert errors == []


@pytest.fixture
def satellite(demo: Path, serve: Serve) -> Console:
    return serve(demo)
