"""What a newcomer sees, on a laptop and on a phone."""

import re

import pytest
from playwright.sync_api import expect

from app.links.scenarios import DEFAULT_PRESET
from harness.playback import play_for, press, shown_round
from simcore import Scenario, Simulation
from tests.player.clock import fast_clock
from tests.player.steps import visit
from tests.site.phones import expect_to_fit_phones

PHONE = {"width": 360, "height": 740}
CHARTS = ("audit", "reputation", "cheating", "results")
# The workers' figures and bars, which are the picture itself, are counted apart.
CONTROLS = """() => [...document.querySelectorAll(
        "a[href], button, input, select, textarea, summary, [role=tab], [role=slider]")]
    .filter((node) => node.checkVisibility({ visibilityProperty: true }))
    .map((node) => (node.matches(".token, .bar") ? "worker" : node.ariaLabel ?? node.textContent))
"""
SMALL_TEXTS = """() => [...document.querySelectorAll(".player :not(sub, option)")]
    .filter((node) => node.checkVisibility() && parseFloat(getComputedStyle(node).fontSize) < 12)
    .filter((node) => [...node.childNodes].some(({ data }) => data?.trim()))
    .map((node) => node.outerHTML)"""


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
    assert f"from 0.500 to {chance}." in sentence
    for name in ("audit", "cheating"):
        assert "%" not in page.locator(chart(name)).text_content()
    page.get_by_label("Timeline").press("End")
    expect(page.locator(".lead-line")).to_contain_text("hardly ever audits, and every result")
    press(page, "Why?")
    expect_in_view(page, ".why", ".stage", *map(chart, CHARTS))


def test_the_first_screen_is_calm_and_the_rest_is_one_press_away(page, site):
    def calm_controls():
        found = page.evaluate(CONTROLS)
        assert found.count("worker") == 2 * 9
        controls = [name for name in found if name != "worker"]
        assert len(controls) <= 12, controls
        assert {"Learn", "Preset", "Settings", "Step"} <= set(controls)
        box, height = page.locator(".lanes").bounding_box(), page.viewport_size["height"]
        assert box["y"] <= height / 3
        assert height * 2 / 3 <= box["height"] <= height - box["y"]
        return set(controls)

    def unfolded_by(button):
        before = set(page.evaluate(CONTROLS))
        page.get_by_role("button", name=button, exact=True).press("Enter")
        return set(page.evaluate(CONTROLS)) - before

    visit(page, site)
    expect(page.get_by_role("button", name="Pause")).to_be_visible()
    assert "Pause" in calm_controls()
    press(page, "Pause")
    assert "Play" in calm_controls()
    page.get_by_label("Timeline").press("End")
    expect(page.get_by_role("button", name="Continue the run")).to_be_visible()
    at_first = calm_controls()

    pages = {"Simulate", "Compare", "Experiments", "Paper", "Class"}
    assert unfolded_by("Menu") == pages | {"Switch between light and dark", "File", "Share"}
    expect(page.get_by_role("link", name="Simulate")).to_be_focused()
    titles = "Audit probability p_A", "Reputation", "Cheating probability p_C", "Results"
    assert unfolded_by("More controls") == {
        *("Back", "Reset", "New seed", "Speed", "Convergence", "Next audit", "Next wrong result"),
        *("Stage", "All totals", "Master's view", "Other seeds", "Presenter", "Help"),
        *(f"{title}: table and pictures" for title in titles),
    }
    page.keyboard.press("Tab")
    expect(page.get_by_role("button", name="Back")).to_be_focused()
    press(page, "Menu")
    press(page, "More controls")
    assert calm_controls() == at_first

    press(page, "More controls")
    page.reload()
    page.get_by_role("button", name="Presenter").click()
    more = page.get_by_role("button", name="More controls")
    expect(more).to_have_attribute("aria-expanded", "false")
    expect(more).to_be_focused()


def test_a_phone_has_a_key_to_the_stage_and_no_small_text(page, site):
    rivals = "lanes=2&lane2.master.mechanism=majority&lane2.master.select=9"
    for address in (
        "/compare?round=60",
        f"/compare?preset=s3&{rivals}&round=9&show=stage",
        "/?preset=s3&workers.1.count=9000&master.select=9&round=9&show=stage,totals",
    ):
        expect_to_fit_phones(visit(page, site + address))
        assert page.evaluate(SMALL_TEXTS) == []
    expect(page.locator(".token:visible")).to_have_count(9)
    expect(page.locator(".kinds")).to_be_visible()
    expect(page.locator(".kinds")).to_contain_text("malicious: always cheats")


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
    expect(page.locator(".row-names span")).to_have_text(["Linear", "Exponential", "BOINC rule"])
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
