import re

import pytest
from playwright.sync_api import expect

from app.links import link_to, read_view
from harness.playback import play_for, press, shown_round
from simcore import Scenario, Simulation
from simcore.explain import explain_round
from tests.player.clock import playing_at
from tests.player.steps import (
    LONG_RUN,
    assert_shows_the_run,
    expect_runs,
    play_past_the_buffer,
    unfold_settings,
    visit,
    visit_with_settings,
    wait_for_plotly,
)

S6 = Scenario.preset("s6")


def test_stepping_seeking_and_resetting_show_the_engines_rounds(page, site):
    visit(page, f"{site}/?preset=s6&rounds=3000&round=40")
    expect_runs(page, 40, S6)
    for _ in range(3):
        press(page, "Step")
    expect_runs(page, 43, S6)
    press(page, "Back")
    expect_runs(page, 42, S6)
    page.get_by_label("Timeline").fill("2001")
    expect_runs(page, 2001, S6)
    press(page, "Back")
    expect_runs(page, 2000, S6)
    press(page, "Reset")
    expect_runs(page, 0, S6)


def test_jumps_go_to_the_next_audit_the_next_wrong_result_and_convergence(page, site):
    history = Simulation(S6).run()
    visit(page, f"{site}/?preset=s6&round=3")
    wrong = next(r.round for r in history if r.outcome == "wrong" and r.round > 3)
    audit = next(r.round for r in history if r.audited and r.round > wrong)
    converged = history.summary.rounds_to_converge
    for button, number in (
        ("Next wrong result", wrong),
        ("Next audit", audit),
        ("Convergence", converged),
    ):
        press(page, button)
        expect_runs(page, number, S6)
    expect(page.get_by_text(f"Floor reached: round {converged}")).to_be_visible()


def test_the_bars_are_the_engines_workers_even_across_an_event(page, site):
    events = [{"round": 31, "set": {"reputation": "exponential", "select": 3}}]
    scenario = S6.with_settings({"events": events})
    visit(page, site + link_to(scenario, 31))
    for number in (31, 0, 7, 30, 90):
        page.get_by_label("Timeline").fill(str(number))
        expect_runs(page, number, scenario)
        expect_bars(page, scenario, number)


def expect_bars(page, scenario, number):
    simulation = Simulation(scenario)
    played = list(simulation.run(number))[-1:]
    pool, statuses = simulation.pool(), [""] * 9
    for worker in played[0].workers if played else ():
        cheated = "caught" if played[0].audited else "lied"
        statuses[worker.id] = (
            "silent" if not worker.replied else cheated if worker.cheated else "chosen"
        )
    expect(page.locator(".bar .status")).to_have_text(statuses)
    widths = page.locator(".bar .fill").evaluate_all("bars => bars.map(b => b.style.transform)")
    assert [float(w[7:-1]) for w in widths] == pytest.approx(pool.reputation, abs=1e-3)


def test_a_large_pool_shows_its_team_and_counts_everyone_else(page, site):
    scenario = Scenario.preset("volunteer-grid").with_settings({"rounds": 100_000})
    visit(page, site + link_to(scenario, 99_999))
    expect_runs(page, 99_999, scenario)
    simulation = Simulation(scenario)
    simulation.advance(99_998)
    bars = {int(text) for text in page.locator(".bar .id").all_inner_texts()}
    assert {worker.id for worker in simulation.step().workers} <= bars
    rest = [int(text.replace(",", "")) for text in page.locator(".histogram b").all_inner_texts()]
    assert len(bars) + sum(rest) == 100_000


def test_a_run_stops_at_its_end_and_can_be_continued(page, site):
    visit(page, f"{site}/?preset=s6&rounds=60&speed=200")
    press(page, "Play")
    expect_runs(page, 60, S6)
    press(page, "Continue the run")
    expect_runs(page, 120, S6)
    unfold_settings(page)
    expect(page.get_by_label("Rounds", exact=True)).to_have_value("120")


def test_a_new_seed_keeps_the_settings_and_survives_a_reload_and_another_tab(page, site):
    visit_with_settings(page, f"{site}/?preset=s6&master.select=3&round=9")
    other = visit(page.context.new_page(), f"{site}/?preset=s6&round=5")
    press(page, "New seed")
    expect(page.get_by_label("Seed", exact=True)).not_to_have_value("1")
    seed = page.get_by_label("Seed", exact=True).input_value()
    page.get_by_label("Timeline").fill("77")
    expect(page).to_have_url(re.compile("round=77"))
    page.reload()
    expect_runs(page, 77, S6.with_settings({"seed": seed, "master.select": 3}))
    expect_runs(other, 5, S6)


def test_playback_waits_out_an_outage_and_says_so(page, site):
    page.expected_errors.append("ERR_")
    visit(page, site + LONG_RUN)
    press(page, "Play")
    page.route("**/api/**", lambda route: route.abort())
    expect(page.get_by_text("The server cannot be reached")).to_be_visible()
    page.unroute("**/api/**")
    play_past_the_buffer(page)
    expect(page.get_by_text("The server cannot be reached")).to_be_hidden()
    assert_shows_the_run(page, LONG_RUN)


@pytest.mark.smoke
def test_lanes_play_in_step(page, site):
    address = "/compare?preset=s3&speed=100"
    visit(page, site + address)
    expect(page.locator(".lane-heading")).to_have_text(["Linear", "Exponential", "BOINC rule"])
    with playing_at(page, 60):
        press(page, "Pause")
    expect_runs(page, shown_round(page), *read_view(address).lanes)
    expect(page.locator(".news .detail")).to_contain_text("They parted ways in round")


def test_hover_shows_the_past_but_not_the_future(page, site):
    visit(page, f"{site}/?preset=s1&round=250")
    wait_for_plotly(page)
    area = page.locator(".chart.cheating .plot-area").bounding_box()
    floor = area["y"] + area["height"] * 1.05 / 1.1
    page.mouse.move(area["x"] + 2, floor)
    expect(page.locator(".hovertext")).to_contain_text("round 0: 0.000")
    page.mouse.move(area["x"] + area["width"] - 2, floor)
    expect(page.locator(".hovertext")).to_have_count(0)


def test_a_zoom_is_shared_by_the_charts_and_kept_while_playing(page, site):
    visit(page, f"{site}/?preset=s6&round=100")
    wait_for_plotly(page)
    area = page.locator(".chart.audit .plot-area").bounding_box()
    page.mouse.move(area["x"] + area["width"] * 0.1, area["y"] + 60)
    page.mouse.down()
    page.mouse.move(area["x"] + area["width"] * 0.3, area["y"] + 60, steps=5)
    page.mouse.up()
    shown = "document.querySelector('.chart.results .plot').layout.xaxis.range"
    with playing_at(page, 120):
        press(page, "Pause")
    wait_for_plotly(page)
    assert page.evaluate(shown) == pytest.approx([10, 30], abs=2)
    press(page, "Zoom out")
    page.wait_for_function(f"() => {shown}[1] === 300")


@pytest.mark.smoke
def test_a_chart_has_a_table_and_pictures_that_end_at_this_round(page, site):
    visit(page, f"{site}/?preset=s6&round=40")
    p_audit = Simulation(S6).run(40).p_audit[-1]
    press(page, "Audit probability p_A: table and pictures")
    expect(page.locator("dialog[open] tbody tr").first.locator("td")).to_have_text(
        ["40", "0.010", f"{p_audit:.3f}"]
    )
    pictures = {}
    for kind in ("PNG", "SVG"):
        with page.expect_download() as saving:
            press(page, f"Download {kind}")
        pictures[kind] = saving.value.path().read_bytes()
    assert pictures["PNG"].startswith(b"\x89PNG")
    assert b"at round 40" in pictures["SVG"]
    assert b"Floor reached" not in pictures["SVG"]


def test_why_gives_the_engines_explanation(page, site):
    visit(page, f"{site}/?preset=s6&round=6")
    press(page, "Why?")
    press(page, "Step")
    sentences = [s.replace("_", "") for reason in explain_round(S6, 7) for s in reason.sentences]
    expect(page.locator(".reasons p")).to_have_text(sentences)


def test_the_stage_acts_a_step_out_unless_motion_is_reduced(page, site):
    phases = """() => { window.phases = new Set(); const stage = document.querySelector('.stage');
        new MutationObserver(() => phases.add(stage.dataset.phase))
            .observe(stage, {attributes: true, subtree: true}); }"""
    for motion, seen in (("no-preference", "0123"), ("reduce", "3")):
        page.emulate_media(reduced_motion=motion)
        visit(page, f"{site}/?preset=s6&round=4&show=stage")
        page.evaluate(phases)
        press(page, "Step")
        page.wait_for_function("() => phases.has('3')")
        assert page.evaluate("[...phases].join('')") == seen
    team = [str(worker.id) for worker in Simulation(S6).run(5)[-1].workers]
    expect(page.locator(".token[data-chosen] .id")).to_have_text(team)


def test_the_masters_view_shows_no_secret(page, site):
    wrong = next(r.round for r in Simulation(S6).run() if r.outcome == "wrong")
    visit(page, f"{site}/?preset=s6&round={wrong}&show=stage,why")
    secrets = re.compile(r"malicious|rational|\blie[ds]?\b", re.IGNORECASE)
    assert secrets.search(page.locator(".live").inner_text())
    press(page, "Master's view")
    expect(page.get_by_test_id("wrong")).to_have_text("?")
    expect(page.locator(".player")).not_to_contain_text(secrets, use_inner_text=True)
    page.get_by_role("button", name="Worker 1 unknown").click()
    expect(page.locator("dialog[open]")).to_contain_text("responsiveness is")
    expect(page.locator("dialog[open]")).not_to_contain_text(secrets)


def test_the_keyboard_runs_the_player(page, site):
    visit(page, f"{site}/?preset=s6")
    for key in ("Shift+ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft"):
        page.keyboard.press(key)
    expect_runs(page, 11, S6)
    press(page, "Reset")
    page.keyboard.press("Space")  # plays, though Reset has the focus
    play_for(page, 3)
    page.keyboard.press("p")
    expect(page.get_by_role("navigation")).to_be_hidden()
    page.keyboard.press("?")
    expect(page.get_by_role("dialog", name="Help")).to_be_visible()


@pytest.mark.parametrize(
    ("address", "heading"),
    [
        ("/?v=1&preset=s3&seed=12", "This link was cut short"),
        ("/?v=7&preset=s3&end=1", "This link needs a newer Trustpool"),
        ("/?master.select=99", "This link cannot be opened"),
        ("/r/abcdefghijklmnop", "There is no such saved run"),
        ("/learn/nothing", "There is no such lesson"),
        ("/nothing", "There is no such page"),
    ],
)
def test_a_bad_address_says_what_is_wrong_and_shows_no_run(page, site, address, heading):
    page.expected_errors.append("404")
    page.goto(site + address)
    expect(page.get_by_role("heading", name=heading)).to_be_visible()
    expect(page.get_by_test_id("round")).to_have_count(0)


def test_playing_asks_only_for_chunks(page, site):
    visit(page, f"{site}/?preset=s6&rounds=5000&speed=1000")
    wait_for_plotly(page)
    page.wait_for_selector("#dash-part", state="attached")
    page.wait_for_load_state("networkidle")
    asked = []
    page.listen("request", lambda request: asked.append(request.url.removeprefix(site)))
    with playing_at(page, 3000):
        assert set(asked) <= {"/api/chunk"}
