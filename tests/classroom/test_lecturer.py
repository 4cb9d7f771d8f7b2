"""The lecturer's screen, in a browser."""

import pytest
from playwright.sync_api import expect

from harness.playback import press
from tests.classroom.players import Lecturer, Phone
from tests.classroom.screens import PROJECTOR, expect_hook, next_round, open_class
from tests.site.phones import expect_to_fit_phones
from tests.site.themes import in_each_theme

HIDDEN_TILES = """() => {
    const floor = document.querySelector(".hall-floor").getBoundingClientRect().bottom;
    const tiles = [...document.querySelectorAll(".tile")];
    return tiles.filter((tile) => tile.getBoundingClientRect().bottom > floor + 1).length;
}"""


@pytest.fixture
def screen(open_page):
    return open_page(**PROJECTOR, reduced_motion="reduce")


def expect_to_fit_a_projector(page):
    assert page.evaluate("document.documentElement.scrollHeight <= innerHeight")


def test_alone_with_bots_each_screen_is_sound(screen, site, axe):
    def check():
        for theme in in_each_theme(screen):
            assert axe(screen) == [], theme
        expect_to_fit_phones(screen)
        screen.set_viewport_size(PROJECTOR["viewport"])

    screen.goto(f"{site}/class")
    expect(screen.get_by_role("navigation").get_by_role("link")).to_have_count(6)
    check()
    open_class(screen, site, "Try it alone, with bots")
    expect(screen.get_by_alt_text("QR code of the link to join")).to_be_visible()
    screen.get_by_text("Change the rules").click()
    expect_to_fit_a_projector(screen)
    check()
    press(screen, "Start")
    next_round(screen, 1)
    expect(screen.locator(".tile[data-chosen]")).to_have_count(5)
    expect_to_fit_a_projector(screen)
    press(screen, "Reputation: table and pictures")
    expect(screen.get_by_role("dialog").get_by_role("row")).to_have_count(10)
    screen.keyboard.press("Escape")
    check()
    screen.get_by_role("button", name="Finish").dblclick(delay=200)
    expect(screen.locator("[data-testid=chart-cheating] .main-svg").first).to_be_visible()
    expect(screen.get_by_role("row", name="Confidence")).not_to_contain_text("Playing")
    check()

    screen.goto(f"{site}/class")
    screen.get_by_role("listitem").filter(has_text="Debrief: ").get_by_role("link").click()
    expect(screen.get_by_test_id("verdict")).to_be_visible()


def test_a_bad_setting_stops_the_start_and_a_rival_has_its_own_fields(screen, site, post):
    screen.expected_errors.append("status of 409")
    code = open_class(screen, site)
    press(screen, "Start")
    expect(screen.get_by_text("Nobody has joined yet.")).to_be_visible()
    Phone(post, code).ask("join")
    screen.get_by_text("Change the rules").click()
    screen.get_by_label("Reward").fill("lots")
    press(screen, "Start")
    expect(screen.get_by_text("a setting needs correcting")).to_be_visible()
    expect(screen.get_by_label("Reward")).to_be_focused()
    screen.get_by_label("Reward").fill("7")
    screen.get_by_label("Master", exact=True).select_option("iexec")
    expect(screen.get_by_label("Reputation type")).to_be_hidden()
    press(screen, "Start")
    next_round(screen, 1)
    expect(screen.locator(".decision")).to_have_text("gets no reply, so it has no result.")
    expect(screen.get_by_test_id("chart-replies")).to_be_visible()
    expect(screen.get_by_test_id("p-audit")).to_have_count(0)


def test_locking_removing_the_clicker_and_the_timer(screen, site, post):
    lecturer = Lecturer(post, phones=3).play()
    lecturer.show_on(screen, site)
    press(screen, "Lock")
    expect(screen.get_by_role("button", name="Unlock")).to_be_visible()
    assert Phone(post, lecturer.code).attempt("join")[0] == 423

    name = lecturer.phones[1].view()["nickname"]
    for button in ("Players", f"Remove {name}", f"Yes, remove {name}"):
        press(screen, button)
    expect_hook(screen, "players", 2)
    expect(screen.locator(".tile")).to_have_count(2)
    assert lecturer.phones[1].ask("join")["isRemoved"]
    screen.keyboard.press("Escape")

    lecturer.phones[0].move("work", 1)
    expect_hook(screen, "answered", 1)
    press(screen, "Finish")
    press(screen, "Keep playing")

    screen.keyboard.press("PageDown")
    expect_hook(screen, "round", 1)
    screen.get_by_label("Timer").select_option("5")
    expect(screen.get_by_role("timer")).to_be_visible()
    expect_hook(screen, "round", 2)


def test_another_browser_is_offered_only_a_seat(screen, site, post):
    screen.expected_errors.append("status of 403")
    screen.goto(f"{site}/class?code={Lecturer(post).code}")
    expect(screen.get_by_role("alert")).to_contain_text("Only the browser that started this class")
    screen.get_by_role("link", name="Join it as a player").click()
    expect(screen.get_by_test_id("nickname")).not_to_be_empty()


@pytest.mark.parametrize(("size", "has_names"), [(60, True), (300, False)])
def test_a_full_hall_fits_the_stage(screen, site, post, size, has_names):
    Lecturer(post, phones=size).play("wc" * 10).show_on(screen, site)
    expect(screen.locator(".tile")).to_have_count(size)
    expect(screen.locator(".dots")).to_have_count(int(not has_names))
    assert screen.evaluate(HIDDEN_TILES) == 0
    expect_to_fit_a_projector(screen)
