"""Hostile text, faults, and a simulation that cannot be reached."""

import json
from pathlib import Path
from xml.sax.saxutils import escape, quoteattr

from driving import Console, Serve, value
from playwright.sync_api import expect
from scenarios import assemble, counter, guest, model

# Markup for a browser, and for plotly.
HOSTILE = "<img src=x onerror=alert(1)><a href='//x'>&lt;%{y}</a>"


def catalogue(text: str) -> str:
    float64 = "http://www.ecss.nl/smp/2019/Smdl#Smp.Float64"
    description = f"<Description>{escape(text)}</Description>"
    return f"""<Catalogue:Catalogue Id="Hostile" Name="Hostile"
        xmlns:Catalogue="http://www.ecss.nl/smp/2019/Smdl/Catalogue"
        xmlns:Types="http://www.ecss.nl/smp/2019/Core/Types"
        xmlns:xlink="http://www.w3.org/1999/xlink"
        xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
      <Namespace Id="N" Name="Hostile">
        <Type xsi:type="Types:Float" Id="Odd" Name="Odd" Unit={quoteattr(text)}
            Uuid="5d0c7e1a-3b52-4c88-9f10-6a2e4b7d9c01">
          <PrimitiveType xlink:href="{float64}" xlink:title="Float64"/>
        </Type>
        <Type xsi:type="Catalogue:Model" Id="Probe" Name="Probe"
            Uuid="5d0c7e1a-3b52-4c88-9f10-6a2e4b7d9c02">
          {description}
          <Field Id="level" Name="level">
            {description}<Type xlink:href="#Odd" xlink:title="Odd"/>
          </Field>
        </Type>
      </Namespace>
    </Catalogue:Catalogue>"""


def rogues(folder: Path) -> Path:
    parts = [counter("Clock"), model("Rogue", "Rogues::Rogue")]
    return assemble(folder, parts, [guest("rogue", folder)])


def assert_no_markup(console: Console) -> None:
    expect(console.page.locator("#console a, dialog a, img[src=x]")).to_have_count(0)


def test_descriptions_units_and_names_stay_text(tmp_path: Path, serve: Serve) -> None:
    (tmp_path / "hostile.smpcat").write_text(catalogue(HOSTILE))
    more = (
        f"stand-ins = true\n[[expect]]\nthat = '/Top/Probe.level < 1'\nname = {json.dumps(HOSTILE)}"
    )
    console = serve(
        assemble(tmp_path, [model("Probe", "Hostile::Probe")], ["hostile.smpcat"], more)
    )
    page = console.page
    console.plot("/Top/Probe.level")
    console.server.call("store", name=HOSTILE)
    expect(console.panel("Expectations")).to_contain_text(HOSTILE)
    value(console.row("/Top/Probe.level")).click()

    for place in [".heading", ".about", "#inspector .canvas", ".legend", ".marks", "dialog"]:
        expect(page.locator(place)).to_contain_text(HOSTILE)
    expect(page.locator(".ytitle")).to_have_text(HOSTILE)
    assert_no_markup(console)


def test_values_logs_and_exceptions_stay_text(tmp_path: Path, serve: Serve) -> None:
    console = serve(rogues(tmp_path))
    page, server = console.page, console.server
    server.call("call", path="/Top/Rogue.attempt", arguments={"act": "escape-log"})
    server.call("set", path="/Top/Rogue.number", value=2_000_000)
    server.call("call", path="/Top/Rogue.attempt", arguments={"act": "huge-log"})
    server.call("set", path="/Top/Rogue.act", value=HOSTILE)
    expect(value(console.member("/Top/Rogue.act"))).to_have_text(HOSTILE)
    messages = console.panel("Log").locator(".message")
    expect(messages).to_contain_text([r"\u{1b}[2J", "xxxxx"])
    expect(messages.first).to_contain_text(r"forged\u{202e}")

    page.get_by_label("Speed").select_option("Free")
    console.press("Run")
    expect(page.get_by_label("Alerts")).to_contain_text(f"there is no act `{HOSTILE}`")
    expect(console.panel("Journal")).to_contain_text(HOSTILE)
    assert_no_markup(console)


def test_a_faulted_package_is_shown_with_its_backtrace(tmp_path: Path, serve: Serve) -> None:
    console = serve(rogues(tmp_path))
    page, alerts = console.page, console.page.get_by_label("Alerts")
    console.plot("/Top/Rogue.steps")
    console.press("Store")
    expect(page.get_by_label("Rewind to 1")).to_be_visible()
    console.server.call("set", path="/Top/Rogue.act", value="panic")
    page.get_by_label("Speed").select_option("Free")
    console.press("Run")
    expect(alerts).to_contain_text("The package Rogues faulted at 00:00:03.000.")
    expect(alerts).to_contain_text("the wheel came off")
    expect(alerts.get_by_role("listitem").filter(has_text="give_up")).to_be_visible()
    expect(page.get_by_role("treeitem").filter(has=page.locator(".bad"))).to_have_text(["Rogue"])
    console.press("Run")
    expect(page.locator("#toasts .bad")).to_contain_text("Rogues")
    console.picture("fault")

    page.get_by_label("Rewind to 1").click()
    console.answer("Rewind")
    expect(alerts).to_be_empty()
    console.run_until("5s", "00:00:05.000")
    assert console.curves(ending="5 s")["Rogue.steps"][5] == 5


def test_a_model_that_does_not_return_is_noticed(tmp_path: Path, serve: Serve) -> None:
    more = f"[[package]]\nfile = '{guest('rogue', tmp_path)}'\nlimits = {{ time = '6s' }}"
    console = serve(assemble(tmp_path, [model("Rogue", "Rogues::Rogue")], more=more))
    alerts = console.page.get_by_label("Alerts")
    console.member("/Top/Rogue.attempt").get_by_role("button", name="Call…").click()
    console.answer("Call", act="spin")
    expect(alerts).to_contain_text("The simulation is not answering.")
    expect(alerts).to_contain_text("The package Rogues faulted")
    expect(alerts).not_to_contain_text("not answering")


def test_without_the_token_the_page_asks_for_it(tmp_path: Path, serve: Serve) -> None:
    console = serve(assemble(tmp_path, [counter("A")]))
    page, server = console.page, console.server
    assert page.url == server.address
    page.evaluate("sessionStorage.clear()")
    page.reload()
    expect(page.get_by_role("heading")).to_have_text("This address has no token")
    console.picture("no-token")

    page.goto(f"{server.address}?token=stale")
    expect(page.get_by_role("heading")).to_contain_text("The token is not")
    page.get_by_label("Address or token").fill(server.url)
    console.press("Connect")
    expect(console.state).to_have_text("Standby")
    console.forgive("401", "HTTP Authentication failed")


def test_when_the_server_is_gone_the_page_says_so(tmp_path: Path, serve: Serve) -> None:
    console = serve(assemble(tmp_path, [counter("A")]))
    page = console.page
    console.plot("/Top/A.count")
    console.run_until("3s", "00:00:03.000")
    console.curves(ending="3 s")
    console.server.end()
    expect(console.state).to_have_text("Offline")
    expect(page.get_by_label("Alerts")).to_contain_text("The simulation is gone.")
    expect(page.get_by_role("button", name="Run", exact=True)).to_be_disabled()
    expect(value(console.row("/Top/A.count"))).to_have_text("3")
    console.forgive("ERR_CONNECTION_REFUSED")
