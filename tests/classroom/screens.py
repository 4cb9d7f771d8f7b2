"""Steps that the browser tests of a class share."""

from playwright.sync_api import expect

from harness.playback import press

PHONE = {"viewport": {"width": 360, "height": 640}}
PROJECTOR = {"viewport": {"width": 1280, "height": 720}}


def expect_hook(page, name, value):
    expect(page.get_by_test_id(name)).to_have_text(str(value))


def open_class(page, site, button="Start a class"):
    """Gives the code."""
    page.goto(f"{site}/class")
    press(page, button)
    expect(page.get_by_test_id("class-code")).not_to_be_empty()
    return page.get_by_test_id("class-code").inner_text()


def join(page, site, code):
    page.goto(f"{site}/join/{code}")
    expect(page.get_by_test_id("nickname")).not_to_be_empty()
    return page


def move(phone, name):
    """Press it, and wait until the server has it."""
    press(phone, name)
    expect(phone.get_by_role("button", name=name, pressed=True)).to_be_visible()


def next_round(screen, number, *phones):
    press(screen, "Next round")
    for page in (screen, *phones):
        expect_hook(page, "round", number)
