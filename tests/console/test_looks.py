"""Themes, narrow windows, and what outlasts a reload."""

import re

from driving import Console
from playwright.sync_api import expect


def brightness(console: Console) -> float:
    """Of the page behind the plots, and it must be that of the plots too."""
    color = console.page.evaluate(
        "getComputedStyle(document.querySelector('main')).backgroundColor"
    )
    expect(console.page.locator(".main-svg").first).to_have_css("background-color", color)
    return sum(map(int, re.findall(r"\d+", color))) / (3 * 255)


def test_the_theme_follows_the_system_until_one_is_chosen(satellite: Console) -> None:
    console, page = satellite, satellite.page
    console.plot("/Environment/Orbit.position")
    console.run_until("3h", "03:00:00.000")
    assert brightness(console) > 0.8
    page.emulate_media(color_scheme="dark")
    expect(page.locator("html")).to_have_css("color-scheme", "dark")
    assert brightness(console) < 0.2
    console.picture("dark")

    page.get_by_label("Light or dark").click()
    page.reload()
    expect(page.locator(".legend li")).to_have_count(3)
    expect(page.get_by_role("heading", name="Orbit")).to_be_visible()
    assert brightness(console) > 0.8


def test_a_narrow_window_needs_no_scrolling_sideways(satellite: Console) -> None:
    console, page = satellite, satellite.page
    console.plot("/Satellite/Battery.charge")
    console.run_until("3h", "03:00:00.000")
    for width in (1024, 768, 380):
        page.set_viewport_size({"width": width, "height": 800})
        page.wait_for_function(
            """() => document.querySelector(".main-svg")?.clientWidth
                === document.querySelector(".figure").clientWidth"""
        )
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        expect(page.get_by_role("button", name="Run", exact=True)).to_be_in_viewport(ratio=1)
        console.picture(f"width-{width}")
