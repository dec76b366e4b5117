"""Stepping, holding, breakpoints and expectations."""

from pathlib import Path

import pytest
from driving import Console, Serve, value
from playwright.sync_api import expect
from scenarios import assemble, counter

EXPECTATION = """
[[expect]]
name = "A stays small"
that = "/Top/A.count < 5"
always = true
"""


@pytest.fixture
def console(tmp_path: Path, serve: Serve) -> Console:
    return serve(assemble(tmp_path, map(counter, "AB"), more=EXPECTATION))


def test_it_steps_by_an_event_a_time_step_and_a_duration(console: Console) -> None:
    page, queue = console.page, console.panel("Queue").get_by_role("row")
    page.get_by_label("Step by").select_option("event")
    console.press("Step")
    expect(page.locator("#events")).to_have_text("1 event")
    expect(queue).to_contain_text(["00:00:01.000/Top/B.step", "00:00:02.000/Top/A.stepevery 1 s"])

    page.get_by_label("Step by").select_option("time step")
    for events in (2, 4):
        console.press("Step")
        expect(page.locator("#events")).to_have_text(f"{events} events")

    page.get_by_label("Step by").select_option("Other…")
    console.answer("Step", Duration="soon")
    expect(console.dialog.get_by_role("alert")).to_contain_text("a time such as")
    console.answer("Step", Duration="2500ms")
    expect(console.time).to_have_text("00:00:04.500")
    console.press("Step")
    expect(console.time).to_have_text("00:00:07.000")


def test_it_holds_on_a_condition_and_before_an_entry_point(console: Console) -> None:
    page, alerts = console.page, console.page.get_by_label("Alerts")
    page.get_by_label("Speed").select_option("Free")
    console.member("/Top/A.count").get_by_label("Hold on a condition").click()
    page.keyboard.type(">= 3\n")
    expect(console.dialog).to_be_hidden()
    console.press("Run")
    expect(alerts).to_have_text("Held on a condition./Top/A.count >= 3")
    expect(console.time).to_have_text("00:00:03.000")

    console.member("/Top/B.step").get_by_label("Hold before").click()
    console.press("Run")
    expect(alerts).to_have_text("Held before an entry point./Top/B.step")
    assert [console.server.value(f"/Top/{it}.count") for it in "AB"] == [4, 3]

    holds = console.panel("Holds")
    holds.get_by_label("Remove").first.click()
    expect(holds.get_by_role("row")).to_have_text(["before/Top/B.step"])
    console.press("On a condition…")
    console.answer("Add", Condition="/Top/A.cont > 1")
    expect(console.dialog.get_by_role("alert")).to_contain_text("cont")


def test_expectations_show_how_they_stand(console: Console) -> None:
    row = console.panel("Expectations").get_by_role("row")
    console.run_until("4s", "00:00:04.000")
    expect(row).to_contain_text("MetA stays small")
    console.run_until("6s", "00:00:06.000")
    expect(row).to_contain_text("Not metA stays smallfailed at 5s")


def test_breakpoints_have_names_and_files(console: Console) -> None:
    panel, count = console.panel("Breakpoints"), value(console.member("/Top/A.count"))
    console.run_until("2s", "00:00:02.000")
    console.press("Store to a file…")
    console.answer("Store", File="../outside")
    expect(console.dialog.get_by_role("alert")).to_contain_text("../outside")
    console.answer("Store", File="early")
    console.run_until("9s", "00:00:09.000")
    console.press("Store with a name…")
    console.answer("Store", Name="late")

    console.press("Restore from a file…")
    console.answer("Restore", File="early")
    expect(count).to_have_text("2")
    panel.get_by_role("button", name="Rewind").click()
    console.answer("Rewind")
    expect(count).to_have_text("9")
    panel.get_by_label("Forget").click()
    expect(console.page.get_by_label("Rewind to late")).to_be_hidden()


def test_overruns_are_counted_and_logged(console: Console) -> None:
    console.page.get_by_label("Speed").select_option("Other…")
    # No computer takes a step each nanosecond.
    console.answer("Set", Factor="1e9")
    console.press("Run")
    expect(console.panel("Log")).to_contain_text("ms late")
    console.press("Hold")
    expect(console.state).to_have_text("Standby")
    overruns = console.server.call("status")["overruns"]
    expect(console.page.locator("#overruns.warn")).to_contain_text(f"{overruns:,} overrun")


def test_a_long_curve_is_thinned_and_keeps_its_peak(console: Console) -> None:
    console.plot("/Top/A.increment")
    console.run_until("1234s", "00:20:34.000")
    console.server.call("set", path="/Top/A.increment", value=77)
    console.server.call("step", by="1s")
    console.server.call("set", path="/Top/A.increment", value=1)
    console.run_until("3h", "03:00:00.000")
    curve = console.curves(ending="3 h")["A.increment"]
    assert len(curve) <= 8000 < 3 * 3600
    assert {time for time, it in curve.items() if it != 1} == {1235 / 3600}

    console.page.get_by_label("Time shown").select_option("Last 1 min")
    assert len(console.curves(ending="10800 s")["A.increment"]) == 61


def test_the_keyboard_is_enough(console: Console) -> None:
    page, keys = console.page, console.page.keyboard
    keys.type("/b.incr\n")
    expect(page.locator("#inspector .about")).to_contain_text("/Top/B.increment")
    keys.type("i\n")
    expect(console.dialog).to_be_visible()
    keys.type("5\n")
    expect(value(console.row("/Top/B.increment"))).to_have_text("5")
    keys.press("ArrowUp")
    keys.type("pws")
    expect(page.locator(".legend")).to_have_text("B.count5")
    keys.type("b")
    expect(page.get_by_label("Rewind to 1 at 00:00:01.000")).to_be_visible()

    keys.type("+ ")
    expect(page.locator("#activity")).to_contain_text("Running at 2")
    keys.type(" r")
    expect(console.dialog).to_contain_text("Rewind to breakpoint 1")
    keys.press("Enter")
    expect(console.dialog).to_be_hidden()
    expect(console.time).to_have_text("00:00:01.000")
    keys.type("4f")
    expect(page.locator("#dock .forced")).to_have_text("5")
    keys.type("?")
    expect(console.dialog).to_contain_text("Run or hold")
