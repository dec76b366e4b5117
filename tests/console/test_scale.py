"""The page does work in proportion to what is in view, not to the simulation."""

from pathlib import Path

from driving import Console, Serve, value
from playwright.sync_api import expect
from scenarios import assemble, counter, guest, link, model

MODELS = 10_000


def assert_small(console: Console) -> None:
    assert console.page.locator("*").count() < 2_000


def test_ten_thousand_models(tmp_path: Path, serve: Serve) -> None:
    links = [link(f"C{n}.output", f"C{n + 1}.input") for n in range(MODELS - 1)]
    console = serve(assemble(tmp_path, [*(counter(f"C{n}") for n in range(MODELS)), *links]))
    page = console.page
    expect(page.locator("#tree-count")).to_have_text("10,001 models")
    page.keyboard.press("m")
    page.keyboard.press("End")
    expect(page.get_by_role("treeitem", name="C9999")).to_be_visible()

    page.get_by_label("Search models and members").fill("count c777")
    expect(page.get_by_role("treeitem", name="/Top/C7779.count")).to_be_attached()
    count = console.member("/Top/C7777.count")
    console.press("Step")
    expect(value(count)).to_have_text("1")
    expect(page.get_by_role("treeitem", name="C7777")).to_be_in_viewport()

    expect(console.panel("Links").locator(".node text")).to_have_text(["C7776", "C7777", "C7778"])
    page.get_by_label("Select the parent").click()
    expect(page.locator("#link-count")).to_contain_text("9,999 links")
    expect(console.panel("Queue")).to_contain_text("The next 1,000 of 10,000 events")
    assert_small(console)

    failures = console.panel("Failures")
    failures.get_by_label("Filter failures").fill("C4242")
    failures.get_by_role("button", name="Inject").click()
    expect(failures).to_contain_text("10,000 failures, 1 injected")
    assert console.server.value("/Top/C4242.stuck") is True
    failures.get_by_label("Filter failures").fill("")
    assert_small(console)


def test_a_flood_of_messages_and_a_long_array(tmp_path: Path, serve: Serve) -> None:
    parts = [model(name, f"Rogues::{name}") for name in ("Rogue", "Bulky")]
    console = serve(assemble(tmp_path, parts, [guest("rogue", tmp_path)]))
    console.server.call("set", path="/Top/Rogue.number", value=30_000)
    console.server.call("call", path="/Top/Rogue.attempt", arguments={"act": "flood-log"})
    expect(console.panel("Log").get_by_text("line 29999")).to_be_in_viewport()
    expect(console.panel("Log")).to_contain_text("20,000 messages")
    console.page.keyboard.type("3")
    console.page.keyboard.press("Home")
    expect(console.page.get_by_text("line 10000")).to_be_in_viewport()
    console.server.call("call", path="/Top/Rogue.attempt", arguments={"act": "escape-log"})
    expect(console.page.get_by_text("line 10000")).not_to_be_attached()
    expect(console.page.get_by_text("line 10001")).to_be_in_viewport()

    words = "/Top/Bulky.page.words"
    console.server.call("set", path=f"{words}[1003]", value=7)
    console.member("/Top/Bulky.page").locator(".twist").click()
    console.row(words).locator(".twist").click()
    console.row(words).filter(has_text="[1000 … 1023]").locator(".twist").click()
    expect(value(console.row(f"{words}[1003]"))).to_have_text("7")
    assert_small(console)
