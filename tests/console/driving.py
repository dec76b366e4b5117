"""Operating `wasmp serve` and its console as a user does."""

import json
import os
import subprocess
import urllib.request
from collections.abc import Callable
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from playwright.sync_api import ConsoleMessage, Locator, Page, Request, Route, expect

ROOT = Path(__file__).parents[2]
WASMP = Path(os.environ.get("WASMP", ROOT / "target/debug/wasmp")).absolute()


class Server:
    """`wasmp serve` in a folder."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.process = subprocess.Popen(
            [WASMP, "serve", "scenario.toml", "--supervised"],
            cwd=folder,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
        assert self.process.stdout
        self.url = self.process.stdout.readline().strip()
        assert self.url, "the server did not start"
        self.address, self.token = self.url.split("?token=")

    def call(self, method: str, **parameters: Any) -> Any:
        """Asks the simulation itself, to check what the page has done."""
        request = urllib.request.Request(
            f"{self.address}api/{method}",
            json.dumps(parameters).encode(),
            {"Authorization": f"Bearer {self.token}"},
        )
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as answer:
            return json.load(answer)

    def value(self, path: str) -> Any:
        return self.call("read", paths=[path])["values"][path]

    def end(self) -> None:
        if self.process.returncode is None:
            self.process.communicate(timeout=60)


class Console:
    """The page of a server."""

    def __init__(self, page: Page, server: Server, pictures: Path | None = None) -> None:
        self.page, self.server, self.pictures = page, server, pictures
        self._errors: list[str] = []
        self._forgiven: tuple[str, ...] = ()
        self.dialog = page.get_by_role("dialog")
        self.state = page.get_by_label("State", exact=True)
        self.time = page.locator("#clock-simulation")
        page.on("pageerror", lambda error: self._errors.append(error.stack or error.message))
        page.on("console", self._note_message)
        page.on("request", self._note_request)

    def _note_message(self, message: ConsoleMessage) -> None:
        if message.type in ("error", "warning"):
            self._errors.append(message.text)

    def _note_request(self, request: Request) -> None:
        if not request.url.removeprefix("blob:").startswith(self.server.address):
            self._errors.append(f"a request to {request.url}")

    def forgive(self, *words: str) -> None:
        """Chromium itself reports a request that fails, which some tests bring about."""
        self._forgiven = words

    def errors(self) -> list[str]:
        return [it for it in self._errors if not any(word in it for word in self._forgiven)]

    def picture(self, name: str) -> None:
        if self.pictures:
            self.page.screenshot(path=self.pictures / f"{name}.png", full_page=True)

    def take_pages_from(self, folder: Path) -> None:
        def answer(route: Route) -> None:
            file = folder / urlsplit(route.request.url).path.lstrip("/")
            if file.is_file():
                route.fulfill(path=file)
            else:
                route.fallback()

        self.page.route(f"{self.server.address}**", answer)

    def open(self) -> None:
        self.page.goto(self.server.url)
        expect(self.state).to_have_text("Standby")

    def press(self, name: str) -> None:
        self.page.get_by_role("button", name=name, exact=True).click()

    def answer(self, button: str, **boxes: str) -> None:
        """Fills in the open dialog, and presses one of its buttons."""
        for label, text in boxes.items():
            self.dialog.get_by_label(label, exact=True).fill(text)
        self.dialog.get_by_role("button", name=button, exact=True).click()

    def panel(self, name: str) -> Locator:
        self.page.get_by_role("tab", name=name).click()
        return self.page.get_by_role("tabpanel", name=name)

    def member(self, path: str) -> Locator:
        """Finds a member with the tree's search, and gives its row in the inspector."""
        search = self.page.get_by_label("Search models and members")
        search.fill(path)
        self.page.get_by_role("treeitem", name=path, exact=True).click()
        search.fill("")
        return self.row(path)

    def row(self, path: str) -> Locator:
        return self.page.locator(f'#inspector [data-path="{path}"]')

    def plot(self, path: str) -> None:
        self.member(path).get_by_label("Plot").click()
        expect(self.page.locator(f'.legend [title^="{path}"]').first).to_be_visible()

    def run_until(self, time: str, shown: str) -> None:
        self.page.get_by_label("Speed").select_option("Free")
        self.press("Until…")
        self.answer("Run until", Time=time)
        expect(self.time).to_have_text(shown)
        expect(self.state).to_have_text("Standby")

    def curves(self, ending: str) -> dict[str, dict[float, float]]:
        """What plotly has drawn, once each curve ends at a time that its axis calls `ending`."""
        drawn = self.page.wait_for_function(
            """ending => {
                const { data, layout } = document.querySelector(".js-plotly-plot") ?? {};
                const isWhole = (it) => it.x.at(-1) + layout.xaxis.ticksuffix === ending;
                return data?.every(isWhole) && JSON.stringify(data);
            }""",
            arg=ending,
        )
        data = json.loads(drawn.json_value())
        assert all(it["x"] == sorted(it["x"]) for it in data), "a curve goes back in time"
        return {it["name"]: dict(zip(it["x"], it["y"], strict=True)) for it in data}


Serve = Callable[[Path], Console]


def value(row: Locator) -> Locator:
    return row.locator(".value > *")
