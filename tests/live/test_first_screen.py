"""What a newcomer sees, on a laptop and on a phone."""

import re

import pytest
from playwright.sync_api import expect

from app.links.scenarios import DEFAULT_PRESET
from harness.playback import play_for, press, shown_round
from simcore import Scenario, Simulation
from tests.player.clock import fast_clock
from tests.player.steps import visit

PHONE = {"width": 360, "height": 740}
CHARTS = ("audit", "reputation", "cheating", "results")


def expect_in_view(page, *selectors):
    for selector in selectors:
        expect(page.locator(selector).first).to_be_visible()
        for part in page.locator(selector).all():
            expect(part).to_be_in_viewport(ratio=0.99)


def chart(name):
    return f"[data-testid=chart-{name}]"


@pytest.mark.smoke
def test_a_bare_address_tells_the_story_slowly_and_then_speeds_up(page, site):
    visit(page, site)
    expect(page.get_by_role("button", name="Pause")).to_be_visible()
    expect(page.get_by_label("Speed")).to_have_value("0.5")
    expect_in_view(page, "[data-testid=premise]", ".stage", ".news", *map(chart, CHARTS))
    with fast_clock(page):
        play_for(page, 45)
    expect(page.get_by_label("Speed")).to_have_value("20")
    chance, sentence = page.evaluate("""() => ["[data-testid=p-audit]", ".detail"]
        .map((selector) => document.querySelector(selector).textContent)""")
    said = re.search(r"to ([\d.]+)%", sentence)[1]
    assert float(said) == pytest.approx(100 * float(chance), abs=0.55)
    page.get_by_label("Timeline").press("End")
    expect(page.locator(".lead-line")).to_contain_text("hardly ever audits, and every result")
    press(page, "Why?")
    expect_in_view(page, ".why", ".stage", *map(chart, CHARTS))


def test_the_story_is_over_before_it_speeds_up():
    history = Simulation(Scenario.preset(DEFAULT_PRESET)).run()
    wrong = [played.round for played in history if played.outcome == "wrong"]
    assert wrong, "with no wrong result, nobody sees why the master audits"
    assert max(wrong) < 41  # the last pace in assets/live/story.js
    assert history.p_audit[-1] == history.scenario.master.p_audit_min


def test_a_phone_has_the_premise_the_controls_and_the_audit_chart_in_view(open_page, site):
    page = visit(open_page(viewport=PHONE), site)
    expect_in_view(page, "[data-testid=premise]", ".controls", ".stage", chart("audit"))


@pytest.mark.parametrize(("address", "motion"), [("/?seed=1", "no-preference"), ("/", "reduce")])
def test_a_link_with_parameters_and_reduced_motion_open_paused(open_page, site, address, motion):
    page = visit(open_page(reduced_motion=motion), site + address)
    page.wait_for_timeout(500)
    expect(page.get_by_role("button", name="Play", exact=True)).to_be_visible()
    assert shown_round(page) == 0
    expect(page.locator(".at-first:visible")).to_have_text([re.compile(r"\w+ .*\.")] * 3)
    expect(page.locator(f"{chart('audit')} .starts circle").first).to_be_visible()
    expect(page.locator(".bar")).to_have_count(9)


def test_the_premise_stays_away_until_it_is_asked_for(page, site):
    visit(page, f"{site}/?preset=s3")
    press(page, "Put the introduction away")
    page.reload()
    expect(page.get_by_role("button", name="What is this?")).to_be_visible()
    expect(page.get_by_test_id("premise")).to_be_hidden()
    press(page, "What is this?")
    expect(page.get_by_test_id("premise")).to_be_visible()


def test_a_comparison_is_seen_at_once(page, site):
    visit(page, f"{site}/compare?preset=s3&round=120")
    parts = ".news", chart("audit"), chart("reputation"), chart("results"), ".lane-head"
    expect_in_view(page, *parts)
    for name, count in (("audit", 1), ("reputation", 3), ("results", 1), ("cheating", 0)):
        expect(page.locator(chart(name))).to_have_count(count)
    page.set_viewport_size(PHONE)
    page.evaluate("scrollTo(0, document.body.scrollHeight)")
    expect_in_view(page, ".controls", *parts)


def test_lanes_that_share_a_rule_have_their_own_colours(page, site):
    visit(page, f"{site}/compare?preset=s3&lanes=4&round=9")
    strokes = page.locator(f"{chart('audit')} .sketch .lines path").evaluate_all(
        "paths => paths.map((path) => getComputedStyle(path).stroke)"
    )
    keys = page.locator(".lane .key").evaluate_all(
        "keys => keys.map((key) => getComputedStyle(key).color)"
    )
    assert len(set(keys)) == 4
    assert strokes == keys
