"""The player's sentences and totals, against the engine's own rounds."""

import re

import pytest
from playwright.sync_api import expect

from app.links import View, link_to, write_view
from harness.playback import press
from simcore import Scenario, Simulation
from simcore.lessons import load_lessons
from simcore.lessons.schema import TOTALS
from tests.player.clock import playing_at
from tests.player.steps import expect_runs, grouped, seek, visit, visit_with_settings

S3, S6 = Scenario.preset("s3"), Scenario.preset("s6")
WORDS = ["none", "one", "two", "three", "four", "five"]


def first_audit_that_catches_some(scenario):
    for played in Simulation(scenario).run():
        replies = [worker for worker in played.workers if worker.replied]
        caught = sum(worker.cheated for worker in replies)
        if played.audited and 1 < caught < len(replies):
            return played.round, f"{WORDS[caught]} of {WORDS[len(replies)]}"
    raise AssertionError("no such round")


def test_one_line_says_what_just_happened(page, site):
    number, share = first_audit_that_catches_some(S6)
    visit(page, site + link_to(S6, number))
    line = page.locator(".lead-line")
    history = Simulation(S6).run()
    silent = sum(not worker.replied for worker in history[number - 1].workers)
    rest = ["", " One was silent.", " Two were silent."][silent]
    expect(line).to_have_text(f"Audited: {share} were caught lying.{rest}")
    seek(page, next(r.round for r in history if sum(one.replied for one in r.workers) == 3))
    expect(line).to_contain_text(". Two were silent.")
    wrong = [played.round for played in history if played.outcome == "wrong"]
    seek(page, wrong[0])
    expect(line).to_have_text(re.compile("^No audit: .* the master accepted a wrong result"))
    seek(page, S6.rounds)
    expect(page.locator(".detail")).to_contain_text(
        f"Of {S6.rounds} results, {len(wrong)} were wrong, "
        f"but none of the last {S6.rounds - wrong[-1]}."
    )


def test_a_faulty_workers_mistake_is_not_called_a_lie(page, site):
    scenario = Scenario.from_dict({"workers": [{"type": "faulty", "count": 5, "p_cheat": 0.4}]})
    number, share = first_audit_that_catches_some(scenario)
    visit(page, site + write_view(View((scenario,), round=number, show=("stage", "why"))))
    expect(page.locator(".lead-line")).to_contain_text(f"{share} were caught with a wrong answer")
    expect(page.locator(".reasons p").first).to_be_visible()
    lying = re.compile(r"\b(lie[ds]?|lying|liars?)\b")
    expect(page.locator(".player")).not_to_contain_text(lying, use_inner_text=True)
    expect(page.locator(".token .pay")).to_have_text([re.compile("^(paid 1|no pay)$")] * 5)


def test_no_total_claims_more_than_happened(page, site):
    always = S3.with_settings({"master.p_audit": 1, "master.p_audit_min": 1})
    never = S3.with_settings({"master.p_audit": 0, "master.p_audit_min": 0, "rounds": 500})
    visit(page, site + write_view(View((always, never, S3), round=500, show=("totals",))))
    converged = Simulation(S3).run().summary.rounds_to_converge
    expect(page.get_by_test_id("floor")).to_have_text(
        ["began there", "began there", f"round {converged}"]
    )
    streaks = []
    for lane in (always, never, S3):
        failed = [r.round for r in Simulation(lane).run() if r.outcome in ("wrong", "unanswered")]
        streaks.append(str(500 - max(failed, default=0)))
    expect(page.get_by_test_id("streak")).to_have_text(streaks)
    press(page, "All charts")
    expect(page.locator(".lane .milestone")).to_have_text([f"Floor reached: round {converged}"])
    shown = page.locator(".lane").first.locator(".score > div")
    names = [name for name in TOTALS if name != "replies"]  # which shows only beside a rival
    assert shown.evaluate_all("all => all.map((one) => one.className)") == names


def test_a_comparison_says_who_is_ahead_and_at_what_cost(page, site):
    lanes = [S6.with_settings({"master.reputation": name}) for name in ("linear", "boinc")]
    visit(page, site + write_view(View(tuple(lanes), round=200)))
    totals = [Simulation(lane).advance(200) for lane in lanes]
    named = zip(("Linear", "BOINC rule"), totals, strict=True)
    (leader, best), (other, rest) = sorted(named, key=lambda pair: pair[1]["wrong"])
    assert best["wrong"] < rest["wrong"]
    expect(page.locator(".lead-line")).to_have_text(
        re.compile(
            f"^{leader} is ahead, with {best['wrong']} wrong results against {rest['wrong']} "
            f"for {other}. It has cost {grouped(best['cost'])}[,;]"
        )
    )


def test_long_names_are_shortened_and_not_numbered(page, site):
    changes = {"select": 3, "tolerance": 0.3, "penalty": 2, "p_audit_min": 0.02}
    other = S6.with_settings({f"master.{key}": value for key, value in changes.items()})
    visit(page, site + write_view(View((S6, other), round=200)))
    expect(page.locator(".lead-line")).to_contain_text(re.compile("“Workers chosen [35]…”"))


def test_why_explains_the_latest_audit_when_rounds_pass_too_fast(page, site):
    visit(page, f"{site}/?preset=s6&show=why")
    with playing_at(page, 30, rate=1):  # Why? waits a moment by the real clock
        expect(page.locator(".reasons .preface")).to_contain_text(
            "This was the latest audit up to round"
        )
        number = int(page.locator(".why h2").inner_text().split()[-1])
        assert Simulation(S6).run(number)[-1].audited
        expect(page.locator(".reasons h3").first).to_have_text(re.compile("audit found|answer won"))


def test_success_is_claimed_only_where_it_lasts_and_the_theory_allows_it(page, site):
    betrayal = {"round": 450, "workers": [0], "set": {"type": "malicious"}}
    betrayed = Scenario.from_dict(S3.to_dict() | {"events": [betrayal]})
    trapped = next(one for one in load_lessons()[0] if one.slug == "paradox").steps[0].lanes[0]
    last = max(r.round for r in Simulation(S3).run() if r.outcome in ("wrong", "unanswered"))
    line = page.locator(".lead-line")
    visit(page, site + link_to(S3, S3.rounds))
    expect(line).to_have_text(
        f"The master now hardly ever audits, and every result after round {last} was right."
    )
    visit(page, site + link_to(trapped, trapped.rounds))
    expect(line).to_contain_text("No audit")
    visit(page, site + write_view(View((betrayed,), round=300)))
    with playing_at(page, 380, rate=1):  # the first sentence is held for three real seconds
        expect(line).to_contain_text("Rounds 3")


def test_a_lesson_tells_only_of_what_its_step_is_about(page, site):
    visit(page, f"{site}/learn/majority?step=1")
    press(page, "Step")
    expect(page.locator(".detail")).to_have_text(re.compile("^(Every|Of 1) result"))
    press(page, "Next")
    expect(page.locator(".lane")).to_have_count(3)
    expect(page.locator(".news")).to_be_hidden()


def test_the_time_axis_grows_with_the_run(open_page, site):
    page = visit(open_page(reduced_motion="reduce"), f"{site}/?preset=s6")
    for number, end in ((20, 30), (31, 100), (101, 300), (400, 500), (3, 30)):
        seek(page, number)
        area, cover = (
            page.locator(f".chart.audit {part}").bounding_box() for part in (".plot-area", ".cover")
        )
        assert (cover["x"] - area["x"]) / area["width"] == pytest.approx(number / end, abs=0.01)
    expect_runs(page, 3, S6)


def test_the_sentences_fit_their_box(page, site):
    overflow = "(box) => box.scrollHeight - box.clientHeight"
    for address in ("/?preset=s3&round=45", "/?preset=s6&round=2", "/compare?preset=s5&round=300"):
        visit(page, site + address)
        for width in (1366, 1024, 700, 360):
            page.set_viewport_size({"width": width, "height": 740})
            assert page.locator(".news").evaluate(overflow) <= 1, (address, width)


def test_the_stages_sentence_keeps_clear_of_the_weights_beside_an_open_panel(page, site):
    page.set_viewport_size({"width": 1100, "height": 768})
    visit_with_settings(page, f"{site}/compare?preset=s3&round=3&show=stage,why")
    sentence, weights = (page.locator(f".stage .{one}").first for one in ("decision", "weights"))
    expect(sentence).to_be_visible()
    box = sentence.bounding_box()
    assert box["y"] + box["height"] <= weights.bounding_box()["y"]
