from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect
from werkzeug.wrappers import Response

from app.links import scenario_from_link
from harness.playback import press
from simcore import Simulation
from simcore.lessons import load_lessons, score_challenge
from tests.player.clock import fast_clock
from tests.player.steps import expect_runs, grouped, set_speed, visit
from tests.site.other_site import serving
from tests.site.phones import expect_to_fit_phones

LESSONS = load_lessons()[0]
# Unanswered tasks are shown beside the wrong ones whenever there are any.
TOTALS_ARE = """(names) => {
    const shown = document.querySelectorAll(".score > :not([hidden], .unanswered) dd");
    const found = new Set([...shown].map((one) => one.dataset.testid));
    return String([...found].sort()) === String(names);
}"""


def test_the_course_brings_in_one_chart_at_a_time():
    seen = set()
    for step in (step for lesson in LESSONS for step in lesson.steps):
        assert 1 <= len(step.charts) <= 2, step.title
        assert len(set(step.charts) - seen) <= 1, step.title
        seen |= set(step.charts)


def expect_the_step_to_end(page, step):
    if not any(lane.master.kind.is_rival for lane in step.lanes):
        expect_runs(page, step.play_to, *step.lanes)
        return
    summaries = [Simulation(lane).advance(step.play_to) for lane in step.lanes]
    for name in ("wrong", "unanswered", "cost"):  # a rival may have no audits to show
        expect(page.get_by_test_id(name)).to_have_text([grouped(one[name]) for one in summaries])


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda lesson: lesson.slug)
def test_each_step_is_predicted_run_and_explained(page, site, lesson):
    page.goto(f"{site}/learn")
    page.get_by_role("link", name=lesson.title).click()
    for step in lesson.steps:
        expect(
            page.get_by_role("heading", name=step.title, exact=True, level=2).first
        ).to_be_visible()
        expect(page.locator(".outcome")).to_be_empty()
        expect(page.locator(".counter")).to_have_text(
            f"Round {step.round} of {step.lanes[0].rounds}"
        )
        expect(page.locator(".lane")).to_have_count(len(step.lanes))
        expect(page.locator(f".chart:not(.{', .'.join(step.charts)})")).to_have_count(0)
        for name in step.charts:
            expect(page.get_by_test_id(f"chart-{name}").first).to_be_visible()
        totals = {name.replace("_", "-") for name in step.totals}
        page.wait_for_function(TOTALS_ARE, arg=sorted(totals - {"unanswered"}))
        if step.question:
            page.get_by_role("radio").nth(step.answer).check()
        set_speed(page, 1000)
        with fast_clock(page):
            press(page, "Run it")
            expect(page.locator(".outcome h3")).to_have_text(
                "You predicted it" if step.question else "Why"
            )
        expect_the_step_to_end(page, step)
        if step is not lesson.steps[-1]:
            press(page, "Next")
    if lesson.ends_in:
        text, address = lesson.ends_in
        expect(page.get_by_role("link", name=text)).to_have_attribute("href", address)


@pytest.mark.smoke
def test_the_challenge_is_lost_by_default_and_can_be_won(page, site):
    challenge = LESSONS[-1].challenge
    visit(page, f"{site}/learn/{LESSONS[-1].slug}")
    press(page, "Score my master")
    expect(page.locator("#score h3")).to_have_text("Not yet")
    page.get_by_label("Workers chosen").fill("0")
    press(page, "Score my master")
    most = challenge.scenario.pool_size
    expect(page.get_by_text("Workers chosen: '0' is not allowed")).to_contain_text(f"1 to {most}.")
    for key, value in challenge.solution.items():
        page.locator(f"""input[id='{{"entry":"{key}"}}']""").fill(str(value))
    press(page, "Score my master")
    expect(page.locator("#score h3")).to_have_text("You beat both targets")
    cost = score_challenge(challenge, challenge.solution).cost
    expect(page.locator("#score")).to_contain_text(f"Cost a task: {cost:.3f}")
    expect(page.locator("#score")).to_be_in_viewport(ratio=0.99)
    page.set_viewport_size({"width": 360, "height": 740})
    page.reload()
    expect(page.locator("#score")).to_contain_text(f"Cost a task: {cost:.3f}")
    expect(page.locator("#score")).to_be_in_viewport(ratio=0.99)


def test_the_challenges_words_follow_the_form_and_the_charts(page, site):
    solution = {f"master.{key}": one for key, one in LESSONS[-1].challenge.solution.items()}
    visit(page, f"{site}/learn/{LESSONS[-1].slug}?{urlencode(solution)}")
    score, select = page.locator("#score"), page.get_by_label("Workers chosen")
    expect(score).to_contain_text("You beat both targets")
    expect(score).to_contain_text("The charts now hold")
    scored, onward = select.input_value(), page.get_by_role("link", name="in the simulator")
    assert scenario_from_link(onward.get_attribute("href")).master.select == int(scored)
    select.fill("1")
    expect(score.locator("h3")).to_have_text("These settings are not scored yet")
    select.fill(scored)
    expect(score.locator("h3")).to_have_text("You beat both targets")
    press(page, "Run it")
    expect(score).to_contain_text("The charts do not hold your run")
    assert scenario_from_link(onward.get_attribute("href")).master.select != int(scored)
    press(page, "Show my run")
    expect(score).to_contain_text("The charts now hold")


def test_a_broken_lesson_is_named_beside_the_others(page, site, tmp_path, monkeypatch):
    (tmp_path / "mine.toml").write_text("titel = 'Mine'")
    monkeypatch.setenv("TRUSTPOOL_LESSONS", str(tmp_path))
    page.goto(f"{site}/learn")
    expect(page.locator(".caution")).to_contain_text("mine.toml: titel: unknown key")
    expect(page.locator(".lessons a")).to_have_count(len(LESSONS))


def test_on_a_phone_a_step_leads_with_its_chart_and_ends_on_its_answer(open_page, site):
    page = open_page(viewport={"width": 360, "height": 740})
    page.goto(f"{site}/learn/selfish?step=2")
    set_speed(page, 1000)
    cheating, audit = (page.locator(f".chart.{name}").first for name in ("cheating", "audit"))
    assert cheating.bounding_box()["y"] < audit.bounding_box()["y"]
    press(page, "Run it")
    expect(page.locator(".outcome h3")).to_be_in_viewport()


def test_three_lanes_with_large_pools_fit_a_phone(page, site):
    visit(page, f"{site}/learn/paradox?step=3")
    expect_to_fit_phones(page)


def test_a_milestones_label_fits_a_narrow_chart(open_page, site):
    page = open_page(reduced_motion="reduce")  # labels are drawn anew while the axis glides
    page.goto(f"{site}/learn/reputations?step=2")
    page.get_by_label("Timeline").press("End")
    press(page, "All charts")
    labels = page.locator(".lane .milestone")
    expect(labels).to_have_count(3)
    for label in labels.all():
        label.evaluate("label => label.closest('.chart')?.scrollIntoView({ block: 'center' })")
        expect(label).to_be_in_viewport(ratio=0.99)


def test_only_an_embedded_lesson_may_be_framed_and_as_a_run_is(client):
    def protections(address):
        headers = client.get(address).headers
        return headers["Content-Security-Policy"], headers.get("X-Frame-Options")

    assert protections("/learn/pool?embed=1") == protections("/?preset=s3&embed=1")
    assert protections("/learn/pool?embed=1")[1] is None
    assert protections("/learn/pool")[1] == protections("/mark?embed=1")[1] == "DENY"


def test_a_challenge_is_played_and_scored_in_another_sites_sandboxed_frame(page, site):
    lesson = f"{site}/learn/challenge?embed=1"
    markup = f"""<link rel="icon" href="data:,">
        <iframe sandbox="allow-scripts" src="{lesson}" width="900" height="700"></iframe>"""
    with serving(Response(markup, mimetype="text/html")) as other_site:
        page.goto(other_site)
        frame = page.frame_locator("iframe")
        frame.get_by_role("button", name="Step", exact=True).click()
        expect(frame.get_by_test_id("round")).to_have_text("1")
        frame.get_by_role("button", name="Score my master").click()
        expect(frame.locator("#score")).to_contain_text("missed")
