"""The tree and the inspector, with members of every kind and type."""

from pathlib import Path

import pytest
from driving import Console, Serve, value
from playwright.sync_api import expect
from scenarios import assemble, guest, model

VALUES, PEER = "/Top/Values", "/Top/Peer"


@pytest.fixture
def console(tmp_path: Path, serve: Serve) -> Console:
    models = [model(name, f"Near::{name}") for name in ("Values", "Peer")]
    return serve(assemble(tmp_path, models, [guest("level1-near", tmp_path)]))


def test_each_role_sees_its_view_kinds(console: Console) -> None:
    page = console.page
    fields = {"User": "label", "Expert": "charge", "Debug": "orbit", "Nobody": "busVoltage"}
    for rank, role in enumerate(["User", "Expert", "Debug"]):
        page.get_by_label("Which members are shown").select_option(f"{role} view")
        page.get_by_label("Search models and members").fill("values.")
        expect(console.row(f"{VALUES}.label")).to_be_visible()
        for needed, name in enumerate(fields.values()):
            found = page.get_by_role("treeitem", name=f"{VALUES}.{name}", exact=True)
            expect(found).to_have_count(int(needed <= rank))
            expect(console.row(f"{VALUES}.{name}")).to_have_count(int(needed <= rank))


def test_extreme_values_are_shown_and_written_back_exactly(console: Console) -> None:
    path, server = f"{VALUES}.primitives", console.server
    before = server.value(path)
    console.member(path).locator(".twist").click()
    expect(value(console.row(f"{path}.uint64"))).to_have_text(str(2**64 - 1))
    expect(value(console.row(f"{path}.int64"))).to_have_text(str(-(2**63)))

    value(console.row(path)).click()
    console.answer("Set", **{"primitives.int8": "200"})
    expect(console.dialog.get_by_role("alert")).to_contain_text("200")
    console.answer("Set", **{"primitives.int8": "100"})
    expect(value(console.row(f"{path}.int8"))).to_have_text("100")
    assert server.value(path) == {**before, "int8": 100}


def test_an_item_is_forced_and_unforced_by_itself(console: Console) -> None:
    path, server = f"{VALUES}.grid", console.server
    console.member(path).locator(".twist").click()
    console.row(f"{path}[1]").locator(".twist").click()
    item = console.row(f"{path}[1][0]")
    expect(item).to_have_text("[0]3mm")
    item.get_by_label("Force").click()
    expect(item.locator(".forced")).to_be_visible()
    server.call("set", path=path, value=[[5, 6], [7, 8]])
    expect(value(console.row(path))).to_have_text("[[5, 6], [3, 8]]")
    value(item).click()
    console.answer("Unforce")
    expect(value(item)).to_have_text("7")


def test_an_operation_takes_arguments_and_shows_what_it_gives(console: Console) -> None:
    console.member(f"{PEER}.mix").get_by_role("button", name="Call…").click()
    arguments = {"factors[0]": "2", "factors[1]": "-1", "from.speed": "3", "calls": "4"}
    console.answer("Call", **arguments)
    expect(console.dialog.get_by_label("Results").locator("div")).to_have_text(
        ["calls = 5", "to = {speed: -3.0, mode: Off}", "result = [6.0, -3.0]"]
    )
    console.answer("Close")

    console.member(f"{PEER}.raise").get_by_role("button", name="Call…").click()
    console.answer("Call", name="Overheated")
    expect(console.dialog.get_by_role("alert")).to_contain_text("as asked")
    console.answer("Close")

    console.member(f"{PEER}.greet").get_by_role("button", name="Execute").click()
    expect(console.panel("Log")).to_contain_text("hello")


def test_a_property_is_read_only_on_request(console: Console) -> None:
    gain = console.member(f"{PEER}.gain")
    gain.get_by_role("button", name="Set…").click()
    console.answer("Set", gain="30")
    expect(value(gain)).to_have_text("30")
    console.server.call("set", path=f"{PEER}.share", value=60)
    expect(value(console.row(f"{PEER}.share"))).to_have_text("60")
    expect(value(gain)).to_have_text("30")
    gain.get_by_role("button", name="Read").click()
    expect(value(gain)).to_have_text("60")
    expect(console.row(f"{PEER}.seen").get_by_role("button")).to_have_text(["Read"])


def test_a_plot_is_refused_in_words(console: Console) -> None:
    console.press("Add…")
    for path, reason in [(f"{VALUES}.label", "no numbers"), (VALUES, "16 curves"), ("/No", "No")]:
        console.answer("Plot", Path=path)
        expect(console.dialog.get_by_role("alert")).to_contain_text(reason)
    console.answer("Plot", Path=f"{VALUES}.grid[0][*]")
    expect(console.page.locator(".legend li")).to_have_text(
        ["Values.grid[0][0]1 mm", "Values.grid[0][1]2 mm"]
    )
