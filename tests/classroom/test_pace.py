"""The timer, outages and restores as the screens show them. The server's clock is the test's."""

import sqlite3
from contextlib import closing

import pytest
from playwright.sync_api import expect

from app.classroom.rooms import room_of
from app.classroom.state import GRACE_SECONDS
from harness.playback import press
from tests.classroom.players import Lecturer
from tests.classroom.screens import PHONE, PROJECTOR, expect_hook, join, move

pytestmark = pytest.mark.slow


@pytest.fixture
def hall(open_page, site, post, wait, monkeypatch, tmp_path):
    """A class that has begun, its lecturer's page and its one phone."""
    monkeypatch.setenv("DATABASE_URL", f"sqlite:///{tmp_path}/live.db")
    lecturer = Lecturer(post, share=1, p_audit=1)
    phone = join(open_page(**PHONE), site, lecturer.code)
    screen = lecturer.play().show_on(open_page(**PROJECTOR, reduced_motion="reduce"), site)
    expect_hook(screen, "round", 0)
    return lecturer, screen, phone


def hint_after_a_hasty(screen, deed):
    """Act as soon as round 1 is shown. The page itself does, since the test might come too late."""
    hint = screen.wait_for_function(f"""() => {{
        const next = document.querySelector(".class-go");
        const round = document.querySelector("[data-testid=round]").innerText;
        if (round === "0" || next.ariaDisabled === "true") return null;
        {deed};
        // In a list, or an empty hint would have the deed done again.
        return [document.querySelector(".class-hint[role=status]").innerText];
    }}""")
    return hint.json_value()[0]


def test_the_timer_plays_only_the_rounds_that_the_lecturer_means_it_to(hall, wait):
    lecturer, screen, phone = hall
    screen.get_by_label("Timer").select_option("60")
    expect(screen.get_by_role("timer")).to_be_visible()
    wait(60.5)
    assert "The timer had just played round 1" in hint_after_a_hasty(screen, "next.click()")

    expect_hook(phone, "round", 1)
    move(phone, "Work")
    expect_hook(screen, "answered", 1)
    wait(59)
    with screen.expect_response("**/control"):
        press(screen, "Finish")
    wait(2)
    view = lecturer.view()
    assert (view["round"], view["waitsFor"]) == (1, "finish")
    press(screen, "Keep playing")
    expect(screen.get_by_role("timer")).to_be_visible()

    screen.get_by_role("navigation").get_by_role("link", name="Learn").click()
    expect(phone.get_by_text("The timer is stopped until the lecturer is back.")).to_be_visible()
    expect(phone.get_by_role("timer")).to_be_hidden()
    wait(61)
    assert lecturer.view()["round"] == 1


def test_a_press_made_in_an_outage_waits_for_the_phones_and_says_so(hall, wait):
    lecturer, screen, phone = hall
    expect(phone.get_by_role("button", name="Work")).to_be_enabled()
    for page in (screen, phone):
        page.expected_errors.append("net::ERR_")
        page.route("**/api/classroom/*", lambda route: route.abort())
    press(phone, "Work")
    press(screen, "Next round")
    expect(screen.get_by_text("Trying again; nothing is lost")).to_be_visible()
    screen.unroute_all()
    expect(screen.get_by_text("Waiting a few seconds for the phones")).to_be_visible()
    phone.unroute_all()
    expect(phone.get_by_role("button", name="Work", pressed=True)).to_be_visible()
    wait(GRACE_SECONDS)
    expect_hook(screen, "round", 1)
    expect(screen.get_by_text("Waiting a few seconds for the phones")).to_be_hidden()
    assert room_of(lecturer.code).read().played == ("w",)


def test_finish_made_in_an_outage_can_be_taken_back_once_the_moves_are_in(hall, wait):
    lecturer, screen, phone = hall
    screen.expected_errors.append("net::ERR_")
    screen.route("**/api/classroom/*", lambda route: route.abort())
    move(phone, "Work")
    press(screen, "Finish")
    expect(screen.get_by_text("once the server has heard from the phones")).to_be_visible()
    screen.unroute_all()
    expect(screen.get_by_text("Finishing without the moves")).to_be_visible()
    press(screen, "Next round")
    expect(screen.get_by_role("button", name="Keep playing")).to_be_hidden()
    wait(GRACE_SECONDS)
    expect_hook(screen, "round", 1)
    assert (lecturer.view()["phase"], room_of(lecturer.code).read().played) == ("playing", ("w",))


def test_a_slip_of_the_hand_neither_finishes_nor_plays_an_empty_round(hall):
    lecturer, screen, phone = hall
    move(phone, "Work")
    expect_hook(screen, "answered", 1)
    screen.get_by_role("button", name="Finish").evaluate("one => (one.click(), one.click())")
    screen.wait_for_timeout(300)
    assert lecturer.view()["phase"] == "playing"
    screen.keyboard.press("ArrowRight")
    key = "next.dispatchEvent(new KeyboardEvent('keydown', { key: 'ArrowRight', bubbles: true }))"
    assert "You had just played round 1" in hint_after_a_hasty(screen, key)
    assert lecturer.view()["round"] == 1


def test_a_frozen_server_is_reported_long_before_a_request_is_given_up(hall):
    _, screen, phone = hall
    held = []
    for page in (screen, phone):
        page.route("**/api/classroom/*", lambda route: held.append(route))
    for page in (screen, phone):
        expect(page.get_by_text("The server cannot be reached.")).to_be_visible()
    assert len(held) == 2  # neither has timed out and asked again
    for route in held:
        route.continue_()


def copy(source, target):
    with closing(sqlite3.connect(source)) as old, closing(sqlite3.connect(target)) as new:
        old.backup(new)


def test_open_screens_follow_a_restored_backup(hall, wait, tmp_path):
    lecturer, screen, phone = hall
    live, other = tmp_path / "live.db", tmp_path / "other.db"
    copy(live, tmp_path / "start.db")
    move(phone, "Cheat")
    lecturer.play("")
    expect_hook(phone, "score", -5)
    copy(live, other)

    copy(tmp_path / "start.db", live)
    wait(1)
    for page in (screen, phone):
        expect_hook(page, "round", 0)
    move(phone, "Work")
    lecturer.play("")
    phone.get_by_text("All your rounds").click()
    expect(phone.locator("tbody tr")).to_have_text(["1WorkPassed an audit+5"])
    expect(screen.locator(".decision")).to_contain_text("finds every answer right")

    copy(other, live)  # as many entries, but other ones
    wait(1)
    expect(phone.locator("tbody tr")).to_have_text(["1CheatCaught−5"])
    expect(screen.locator(".decision")).to_contain_text("cheating")
