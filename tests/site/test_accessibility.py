import re
import sys

import pytest
from playwright.sync_api import expect

from harness.playback import play_for, press, unfold_controls
from tests.player.steps import visit
from tests.site.phones import expect_to_fit_phones
from tests.site.themes import in_each_theme

PAGES = {
    "/?preset=s6&round=40&show=stage,why": ".reasons p",
    "/compare?preset=r5m4-p99&round=12&show=stage": ".chart.results .plotted",
    "/?preset=s3&round=9&show=master,presenter": ".player",
    "/compare?preset=s3&round=9&embed=1": ".player",
    "/learn": ".lessons",
    "/learn/challenge": "#score-entry",
    "/?v=1&preset=": ".problem",
}
PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True, "is_mobile": True}


@pytest.mark.parametrize("address", PAGES)
def test_a_page_has_no_serious_fault_and_fits_a_phone(open_page, site, axe, address):
    page = open_page(reduced_motion="reduce")
    page.goto(site + address)
    page.wait_for_selector(PAGES[address])
    for theme in in_each_theme(page):
        assert axe(page) == [], theme
    expect_to_fit_phones(page)


def test_the_dialogs_and_panels_have_no_serious_fault_and_fit_a_phone(open_page, site, axe):
    page = visit(open_page(reduced_motion="reduce"), f"{site}/?preset=s6&round=40")
    unfold_controls(page)
    for role, name, shows in (
        ("button", "Settings", "#settings-form"),
        ("tab", "What if?", "#intervene"),
        ("button", "Share", ".qr-code"),
        ("button", "Help", ".terms"),
        ("button", "File", "[role=menu]"),
        ("button", re.compile("^Worker 0 rational"), ".facts"),
        ("button", "Results: table and pictures", "dialog[open] table"),
    ):
        page.get_by_role(role, name=name, exact=True).click()
        page.wait_for_selector(shows)
        for theme in in_each_theme(page):
            assert axe(page) == [], theme
        page.keyboard.press("Escape")
        expect(page.locator("dialog[open], [role=menu]:visible")).to_have_count(0)
    press(page, "Share")
    expect_to_fit_phones(page)


def test_the_browser_has_only_the_wide_font(page, site):
    if sys.platform != "linux":
        pytest.skip("only on Linux do the fonts differ from one machine to the next")
    page.goto(f"{site}/learn")
    page.wait_for_selector(".lessons")
    tools = page.context.new_cdp_session(page)
    root = tools.send("DOM.getDocument")["root"]["nodeId"]
    tools.send("CSS.enable")
    link = tools.send("DOM.querySelector", {"nodeId": root, "selector": "#navigation a"})
    fonts = tools.send("CSS.getPlatformFontsForNode", link)["fonts"]
    tools.detach()
    assert [font["familyName"] for font in fonts] == ["DejaVu Sans"]


def test_it_plays_by_touch(open_page, site):
    page = visit(open_page(**PHONE), f"{site}/?round=1")
    page.get_by_role("button", name="Play", exact=True).tap()
    play_for(page, 5)
    page.get_by_role("button", name="Worker 3 rational").tap()
    expect(page.locator("dialog[open]")).to_contain_text("Worker 3, rational")


def test_the_theme_can_be_switched_and_is_remembered(page, site):
    visit(page, site)
    press(page, "Switch between light and dark")
    page.reload()
    expect(page.locator("html")).to_have_attribute("data-mantine-color-scheme", "dark")
