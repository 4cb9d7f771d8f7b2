"""A student's phone, in a browser."""

from playwright.sync_api import expect

from app.classroom import expiry
from harness.playback import press
from tests.classroom.players import Lecturer
from tests.classroom.screens import PHONE, expect_hook, join, move
from tests.site.phones import expect_to_fit_phones


def test_each_kind_of_code_gets_its_message(open_page, site, post, monkeypatch, axe):
    page, lecturer = open_page(**PHONE), Lecturer(post)
    page.expected_errors += [f"status of {status}" for status in (404, 409, 410, 423)]

    def expect_refusal(code, says):
        page.get_by_label("Class code").fill(code)
        press(page, "Join")
        expect(page.get_by_role("alert")).to_contain_text(says)

    page.goto(f"{site}/join/%3Cb%3Ex%zz")
    expect(page.get_by_role("alert")).to_contain_text("No class has the code")
    expect_refusal(" ", "Type the code")
    expect_refusal("<b>x", "No class has the code '<B>X'")
    lecturer.press("lock")
    expect_refusal(lecturer.code, "is locked")
    lecturer.press("finish")
    expect_refusal(lecturer.code, "has finished")
    monkeypatch.setattr(expiry, "has_expired", lambda _: True)
    expect_refusal(lecturer.code, "has expired")
    assert axe(page) == []
    expect_to_fit_phones(page)


def test_two_tabs_that_open_together_are_one_seat(open_page, site, post):
    page, lecturer = open_page(**PHONE), Lecturer(post, bots={"altruistic": 1}).play()
    page.goto(f"{site}/healthz")
    spellings = [lecturer.code, lecturer.code.lower()]
    page.evaluate(
        "(codes) => codes.forEach((one) => open(`/join/${one}`, '', 'noopener'))", spellings
    )
    while len(page.context.pages) < 3:
        page.wait_for_timeout(50)
    first, second = page.context.pages[1:]
    move(first, "Cheat")
    expect(second.get_by_role("button", name="Cheat", pressed=True)).to_be_visible()
    assert len(lecturer.view()["players"]) == 1


def test_a_move_made_offline_is_refused_if_its_round_has_gone(open_page, site, post):
    lecturer = Lecturer(post, share=1, p_audit=1)
    page = join(open_page(**PHONE), site, lecturer.code)
    page.expected_errors += ["net::ERR_", "status of 409"]
    expect(page.get_by_role("button", name="Work")).to_be_disabled()
    lecturer.play()
    move(page, "Work")
    page.route("**/api/classroom/*", lambda route: route.abort())
    press(page, "Cheat")
    expect(page.get_by_text("Trying again; your seat is kept.")).to_be_visible()
    lecturer.play("", "")
    page.unroute_all()
    expect(page.get_by_role("alert")).to_contain_text("Too late: round 1 was played")
    expect_hook(page, "round", 2)
    expect_hook(page, "score", 5)
    assert lecturer.view()["answered"] == 0
    page.get_by_text("All your rounds").click()
    expect(page.locator("tbody tr")).to_have_text(["2NoneSilent0", "1WorkPassed an audit+5"])
    move(page, "Work")
    expect(page.get_by_role("alert")).to_be_empty()


def test_a_change_of_mind_while_offline_sends_only_the_last(open_page, site, post):
    lecturer = Lecturer(post, bots={"altruistic": 1}).play()
    page, sent = join(open_page(**PHONE), site, lecturer.code), []
    page.expected_errors.append("net::ERR_")
    page.route("**/api/classroom/move", lambda route: route.abort())
    press(page, "Work")
    press(page, "Cheat")
    page.listen("response", lambda reply: sent.append(reply.request.post_data_json.get("move")))
    page.unroute_all()
    expect(page.get_by_role("button", name="Cheat", pressed=True)).to_be_visible()
    assert [*filter(None, sent)] == ["cheat"]


def test_a_seat_is_read_out_fits_a_thumb_and_ends_when_removed(open_page, site, post, axe):
    lecturer = Lecturer(post, share=1, p_audit=1)
    page, fetched = open_page(**PHONE, reduced_motion="reduce"), []
    page.listen("request", lambda request: fetched.append(request.url))
    join(page, site, lecturer.code)
    lecturer.play()
    move(page, "Cheat")
    lecturer.press("play", round=1)
    lecturer.press("timer", seconds=600)
    expect(page.get_by_role("status").filter(has_text="caught cheating")).to_contain_text("0.5")
    expect(page.get_by_role("timer")).to_contain_text("seconds")
    assert axe(page) == []
    page.emulate_media(color_scheme="dark")
    page.reload()
    expect(page.get_by_role("timer")).to_be_visible()
    assert axe(page) == []
    expect_to_fit_phones(page)
    page.set_viewport_size({"width": 320, "height": 480})
    for name in ("Work", "Cheat"):
        box = page.get_by_role("button", name=name, exact=True).bounding_box()
        assert box["height"] >= 48 and 240 < box["y"] <= 480 - box["height"]
    assert not [url for url in fetched if "dash" in url or "plotly" in url]

    lecturer.press("remove", seat=0)
    expect(page.get_by_text("The lecturer has removed you")).to_be_visible()
    expect(page.get_by_role("button")).to_have_count(0)


def test_a_phone_that_cannot_run_the_script_is_told(open_page, site):
    page = open_page(**PHONE)
    page.expected_errors += ["Unexpected", "trustpool is not defined"]
    page.route(
        "**/join-*.js", lambda route: route.fulfill(body="?", content_type="text/javascript")
    )
    page.goto(f"{site}/join")
    expect(page.get_by_role("alert")).to_contain_text("try a newer browser")
