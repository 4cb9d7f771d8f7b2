import re

import pytest
from playwright.sync_api import expect

from tests.browser.live_page import visit
from tests.support.playback import play_for, press

PAGES = {
    "/?preset=s6&round=40&show=stage,why": ".reasons p",
    "/compare?preset=r5m4-p99&round=12&show=stage": ".chart.results .main-svg",
    "/?preset=s3&round=9&show=master,presenter": ".chart.audit .main-svg",
    "/learn": ".lessons",
    "/learn/challenge": ".chart.results .main-svg",
    "/?v=1&preset=": ".problem",
}
PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True, "is_mobile": True}


@pytest.mark.parametrize("theme", ["light", "dark"])
@pytest.mark.parametrize("address", PAGES)
def test_a_page_has_no_serious_fault_and_fits_a_phone(open_page, site, axe, address, theme):
    page = open_page(color_scheme=theme)
    page.goto(site + address)
    page.wait_for_selector(PAGES[address])
    assert axe(page) == []
    page.set_viewport_size(PHONE["viewport"])
    page.wait_for_function("() => document.documentElement.scrollWidth <= 360", timeout=5000)


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_the_dialogs_and_panels_have_no_serious_fault(open_page, site, axe, theme):
    page = open_page(color_scheme=theme, reduced_motion="reduce")
    visit(page, f"{site}/?preset=s6&round=40")
    for role, name, shows in (
        ("tab", "What if?", "#intervene"),
        ("button", "Share", ".qr-code"),
        ("button", "File", "[role=menu]"),
        ("button", re.compile("^Worker 0 rational"), ".facts"),
        ("button", "Results: table and pictures", "dialog table"),
    ):
        page.get_by_role(role, name=name, exact=True).click()
        page.wait_for_selector(shows)
        assert axe(page) == []
        page.keyboard.press("Escape")


def test_it_plays_by_touch(open_page, site):
    page = visit(open_page(**PHONE), site)
    page.get_by_role("button", name="Play", exact=True).tap()
    play_for(page, 5)
    page.get_by_role("button", name="Worker 3 rational").tap()
    expect(page.locator("dialog")).to_contain_text("Worker 3, rational")


def test_the_theme_can_be_switched_and_is_remembered(page, site):
    visit(page, site)
    press(page, "Switch between light and dark")
    page.reload()
    expect(page.locator("html")).to_have_attribute("data-mantine-color-scheme", "dark")
