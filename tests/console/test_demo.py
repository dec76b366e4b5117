"""An operator's day with the example satellite."""

import json
import subprocess
import tomllib

import pytest
from driving import WASMP, Console, value
from playwright.sync_api import expect

ARRAY = "/Satellite/Array"
CHARGE = "/Satellite/Battery.charge"


def test_run_plot_fail_force_store_and_rewind(satellite: Console) -> None:
    console, page, server = satellite, satellite.page, satellite.server
    console.plot(f"{ARRAY}.power")
    console.plot(CHARGE)
    console.run_until("20min", "00:20:00.000")
    power = server.value(f"{ARRAY}.power")
    assert console.curves(ending="20 min")["Array.power"][20] == power > 100
    expect(console.member(f"{ARRAY}.power")).to_contain_text(f"{power:.7g}W")
    console.press("Store")

    failure = console.member(f"{ARRAY}.open_circuit")
    failure.get_by_role("button", name="Inject").click()
    expect(value(failure)).to_have_text("Failed")
    console.run_until("21min", "00:21:00.000")
    # One string of four is lost.
    assert console.curves(ending="21 min")["Array.power"][21] == pytest.approx(
        0.75 * power, rel=1e-3
    )

    value(console.member(CHARGE)).click()
    console.answer("Force", charge="42")
    console.run_until("30min", "00:30:00.000")
    assert console.curves(ending="30 min")["Battery.charge"][30] == 42
    expect(console.row(CHARGE).get_by_label("Force")).to_have_attribute("aria-pressed", "true")
    expect(console.panel("Pinned")).to_contain_text(f"{CHARGE}out42%")
    expect(console.panel("Log")).to_contain_text("the battery is down to 42%: payload shed")

    page.get_by_label("Rewind to 1 at 00:20:00.000").click()
    console.answer("Rewind")
    expect(console.time).to_have_text("00:20:00.000")
    expect(console.row(CHARGE).get_by_label("Force")).to_have_attribute("aria-pressed", "false")
    expect(console.panel("Log")).to_contain_text("a breakpoint was restored")
    expect(console.panel("Failures")).to_contain_text("2 failures, 0 injected")
    console.curves(ending="20 min")
    console.run_until("25min", "00:25:00.000")
    assert console.curves(ending="25 min")["Array.power"][21] == pytest.approx(power, rel=1e-3)


def test_the_saved_journal_replays_to_the_same_values(satellite: Console) -> None:
    console, server = satellite, satellite.server
    console.run_until("15min", "00:15:00.000")
    failure = console.panel("Failures").get_by_role("row").filter(has_text="open_circuit")
    failure.get_by_role("button", name="Inject").click()
    value(console.member(f"{ARRAY}.efficiency")).click()
    console.answer("Set", efficiency="0.125")
    console.run_until("40min", "00:40:00.000")
    expect(console.panel("Journal")).to_contain_text(f'fail = "{ARRAY}.open_circuit"')
    with console.page.expect_download() as download:
        console.press("Save a copy")
    copy = server.folder / "copy.toml"
    download.value.save_as(copy)
    charge = server.value(CHARGE)
    server.end()

    assert tomllib.loads(copy.read_text())["until"] == "40min"
    command = [WASMP, "run", copy, "--json", "--print", CHARGE]
    replay = subprocess.run(command, check=True, capture_output=True, cwd=server.folder)
    assert json.loads(replay.stdout)["values"][CHARGE] == charge
    console.forgive("ERR_CONNECTION_REFUSED")


def test_the_clocks_follow_a_paced_run(satellite: Console) -> None:
    console, page = satellite, satellite.page
    expect(page.locator("#clock-epoch")).to_have_text("2006-06-26 18:52:04")
    page.get_by_label("Speed").select_option("Other…")
    console.answer("Set", Factor="-1")
    expect(console.dialog.get_by_role("alert")).to_have_text("a speed is a number above zero")
    console.answer("Set", Factor="250")
    console.press("Run")
    expect(console.state).to_have_text("Executing")
    expect(page.locator("#activity")).to_have_text("Running at 250 × real time")  # noqa: RUF001
    expect(console.time).not_to_have_text("00:00:00.000")
    console.press("Hold")
    expect(page.locator("#activity")).to_have_text("Held by an operator")

    console.run_until("5h", "05:00:00.000")
    expect(page.locator("#clock-mission")).to_have_text("05:00:00.000")
    expect(page.locator("#clock-epoch")).to_have_text("2006-06-26 23:52:04")
    year = console.server.call("status")["zulu_time"][:4]
    expect(page.locator("#clock-zulu")).to_contain_text(year)


def test_the_diagram_shows_the_links_of_the_selection(satellite: Console) -> None:
    console, page = satellite, satellite.page
    panel = console.panel("Links")
    page.get_by_role("treeitem", name="Battery").click()
    expect(panel.locator(".node text")).to_have_text(["Distribution", "Battery", "Computer"])
    expect(panel.locator(".edge.field")).to_have_count(2)

    panel.get_by_role("button", name="/Satellite/Computer", exact=True).click()
    expect(page.get_by_role("heading", name="Computer")).to_be_visible()
    expect(panel.locator(".edge.event")).to_have_count(2)
    # Two of them are the wheel's: its commands, and the way back for its telemetry.
    expect(panel.locator(".edge.interface")).to_have_count(5)


def test_the_log_is_filtered_by_text_kind_and_model(satellite: Console) -> None:
    console = satellite
    console.member(f"{ARRAY}.lose_string").get_by_role("button", name="Call…").click()
    console.answer("Call")
    expect(console.dialog.get_by_label("Results")).to_have_text("Done.")
    console.answer("Close")
    console.run_until("30min", "00:30:00.000")
    panel = console.panel("Log")
    messages = panel.locator(".message")
    warning = "a string fails open, which leaves 3 of 4"
    event = "pass 1 ends after 8 min, highest at 12°"
    expect(messages).to_have_text([warning, event])

    panel.get_by_label("Filter messages").fill("STATION pass")
    expect(messages).to_have_text([event])
    panel.get_by_label("Filter messages").fill("")
    panel.get_by_label("Kind").select_option("Warnings and errors")
    expect(messages).to_have_text([warning])
    panel.get_by_label("Kind").select_option("Event")
    expect(messages).to_have_text([event])
    panel.get_by_label("Selected model").check()
    expect(panel).to_contain_text("0 of 2 messages")


def test_it_holds_before_the_task_that_has_an_entry_point(satellite: Console) -> None:
    satellite.member(f"{ARRAY}.step").get_by_label("Hold before").click()
    satellite.press("Run")
    expect(satellite.page.get_by_text("Held before an entry point.")).to_be_visible()
    assert satellite.server.call("queue")["events"][0]["path"] == "/SmpSchedule.Cycle"
    expect(satellite.page.locator("#toasts")).not_to_contain_text("No event")
