"""Dash's own requests, when the server is away or refuses them."""

import pytest
from playwright.sync_api import expect

from app.live.editor import replies
from harness.playback import press
from simcore import InputError, Scenario
from tests.player.steps import expect_runs, visit_with_settings

CALLBACKS = "**/_dash-update-component*"
S3 = Scenario.preset("s3")
OUTAGES = {
    "no answer": lambda route: route.abort(),
    "a proxy's answer": lambda route: route.fulfill(status=502, body="Bad Gateway"),
}


@pytest.mark.parametrize("outage", OUTAGES.values(), ids=OUTAGES)
def test_edits_wait_out_an_outage_and_are_made_once(page, site, outage):
    page.expected_errors += ["ERR_", "502", "Callback"]
    visit_with_settings(page, f"{site}/?preset=s3&round=30")
    page.route(CALLBACKS, outage)
    press(page, "Add a group")
    notice = page.get_by_text("The server cannot be reached")
    expect(notice).to_be_visible()
    page.get_by_label("Workers chosen").fill("3")
    for _ in range(2):  # the edit, and a repeat of it
        page.wait_for_event("request")
    page.unroute(CALLBACKS)
    groups = [*S3.workers, {"type": "altruistic"}]
    expect_runs(page, 30, S3.with_settings({"master.select": 3, "workers": groups}))
    expect(notice).to_be_hidden()
    assert "[native code]" in page.evaluate("String(fetch)")


@pytest.mark.smoke
def test_a_page_that_is_asked_for_in_an_outage_comes_after_it(page, site):
    page.expected_errors += ["ERR_", "Callback"]
    page.route(CALLBACKS, OUTAGES["no answer"], times=1)
    page.goto(f"{site}/experiments?preset=s3&rounds=20&runs=3")
    expect(page.get_by_role("textbox", name="Runs").first).to_have_value("3")


def test_a_refusal_is_shown_as_text(page, site, monkeypatch):
    def refuse(_):
        raise InputError("<b>τ</b> is 100% wrong.")

    page.expected_errors += ["400", "Callback", "body stream already read"]  # the last is Dash's
    visit_with_settings(page, f"{site}/?preset=s3")
    monkeypatch.setattr(replies, "open_view", refuse)
    press(page, "Add a group")
    expect(page.locator(".notice")).to_have_text("<b>τ</b> is 100% wrong.")
