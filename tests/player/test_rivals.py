"""Rival masters in the player."""

import re

import pytest
from playwright.sync_api import expect

from app.links import View, write_view
from harness.playback import press, unfold_controls
from simcore import Simulation, master
from simcore.lessons.schema import TOTALS
from simcore.masters import Kept, Key
from simcore.masters.registry import MASTERS
from tests.player.rivals import LARGE_POOL, NOBODY_AGREES, SELFISH, handovers, under
from tests.player.steps import choose, grouped, unfold_settings, visit
from tests.site.phones import expect_to_fit_phones


def show(page, site, *lanes, **view):
    return visit(page, site + write_view(View(lanes, **view)))


def played(scenario, rounds):
    simulation = Simulation(scenario)
    return simulation.run(rounds), simulation.pool()


def expect_charts(page, *names):
    classes = [re.compile(rf"\b{name}$") for name in names]
    expect(page.locator("[data-chart]")).to_have_class(classes)


def test_the_page_follows_whichever_master_is_in_charge(page, site, axe):
    scenario = under("paper", events=handovers(gold=100, majority=400))
    show(page, site, scenario, round=99, show=("stage", "totals"))
    bars = page.get_by_test_id("chart-reputation")
    expect(bars.locator("h2")).to_have_text("Reputation")
    expect(page.get_by_test_id("p-audit")).to_be_visible()
    expect(page.get_by_test_id("theory")).to_have_count(0)

    page.get_by_label("Timeline").fill("399")
    history, pool = played(scenario, 399)
    assert pool.banned.any()
    expect(bars.locator("h2")).to_have_text("Accuracy")
    expect(bars.locator(".factors")).to_have_text(list(map(grouped, pool.standing)))
    banned = [str(worker) for worker in pool.banned.nonzero()[0]]
    expect(bars.locator(".bar", has_text="banned").locator(".id")).to_have_text(banned)
    expect(page.locator(".token[data-banned] .id")).to_have_text(banned)
    expect(page.locator(".score :is(.p_audit, .floor)")).to_have_count(0)
    expect(page.get_by_test_id("replies")).to_have_text(f"{history.summary.replies / 399:.2f}")
    expect(page.locator(".news")).to_contain_text("“Gold questions” took over in round 100.")
    assert axe(page) == []
    bars.locator(".bar").last.click()
    expect(page.locator("dialog[open]")).to_contain_text(
        "Accuracy, from 0 to 1, over rounds 100 to"
    )
    expect(page.locator("dialog[open]")).not_to_contain_text(re.compile("eputation|ruthfulness"))
    page.keyboard.press("Escape")

    press(page, "Step")
    expect(page.locator(".bar")).to_have_count(0)
    expect(bars).to_contain_text("“Majority vote” keeps no score")
    expect(page.locator(".token[data-banned]")).to_have_count(0)


def test_the_stage_shows_who_was_asked_in_turn_and_answers_that_do_not_agree(page, site):
    scenario = under("boinc-adaptive", workers=NOBODY_AGREES, master__max_asked=30)
    show(page, site, scenario, round=2, show=("stage", "totals"))
    expect_charts(page, "replies", "reputation", "cheating", "results")
    expect(page.locator(".score dt")).to_have_text(
        ["Replies a task", "Wrong results", "Unanswered", "Cost", "Right in a row"]
    )
    unfold_controls(page)
    for name in ("Convergence", "Next audit", "Other seeds"):
        expect(page.get_by_role("button", name=name)).to_have_count(0)
    press(page, "Step")
    asked = played(scenario, 3)[0].workers[-1]
    expect(page.locator(".token .id")).to_have_text(list(map(str, asked[:27])))
    letters = [*"ABCDEFGHIJKLMNOPQRSTUVWXYZ", "27"]
    expect(page.locator(".token .says")).to_have_text([f"✗ {letter}" for letter in letters])
    expect(page.locator(".bench")).to_have_text("and 3 more were asked")
    expect(page.locator(".lead-line")).to_contain_text("30 replied, but the master accepted no")
    expect_to_fit_phones(page)


def test_the_masters_view_is_the_same_whichever_answer_is_true(page, site):
    liar = {"type": "malicious", "colludes": False}
    pools = [{"type": "altruistic"}, liar, liar], [liar] * 3
    lanes = [under("majority", workers=pool, master__select=3) for pool in pools]
    show(page, site, *lanes, round=4, show=("stage", "master"))
    first, second = page.locator(".stage").all()
    expect(first.locator(".says")).to_have_text(["A", "B", "C"])
    assert first.inner_html() == second.inner_html()
    expect_charts(page, "replies", "results")
    show(page, site, lanes[0], round=4, show=("stage",))  # Two lies of weight 1 are not one of 2.
    expect(page.locator(".stage")).to_contain_text("Heaviest wrong: 1")


def test_a_rival_plays_beside_the_paper_and_in_a_downloaded_file(page, site, client, tmp_path):
    lanes = [under(name, workers=LARGE_POOL) for name in ("paper", "gold", "lead")]
    address = write_view(View(tuple(lanes), round=450))
    file = tmp_path / "run.html"
    file.write_bytes(client.post("/api/download/html", json={"address": address}).data)
    runs = [played(lane, 450) for lane in lanes]
    for url in (site + address, file.as_uri()):
        visit(page, url)
        expect_charts(page, "audit", "replies", "results", "reputation", "reputation")
        expect(page.get_by_test_id("p-audit")).to_have_text([f"{runs[0][0].p_audit[-1]:.3f}"])
        for name, count in (("audits", 2), ("wrong", 3), ("cost", 3)):
            totals = [grouped(history.summary[name]) for history, _ in runs[:count]]
            expect(page.get_by_test_id(name)).to_have_text(totals)
        bans = page.locator(".bans", has_text="banned")
        expect(bans).to_have_text([f"({runs[1][1].banned.sum()} banned)"])
    totals = page.locator(".lane").first.locator(".score > div")
    assert set(totals.evaluate_all("all => all.map((one) => one.className)")) == set(TOTALS)
    press(page, "Help")
    expect(page.locator("dialog[open]")).to_contain_text(lanes[2].master.kind.source)


@pytest.fixture
def karma():
    @master(
        "page-karma",
        title="<b>Karma</b>",
        keys=[Key("slips", 0)],
        keeps=[Kept("karma", "<i>Karma</i>")],
    )
    def play(task, workers, settings):
        task.ask(0)
        workers[0].karma -= 1
        return task.ask(0 if settings.slips else 1)

    yield
    del MASTERS["page-karma"]


def test_a_users_master_is_shown_as_text_and_so_is_its_fault(page, site, karma):
    page.expected_errors.append("400")
    page.goto(f"{site}/?master.mechanism=page-karma&master.slips=1&round=4")
    fault = page.locator(".run-status")
    expect(fault).to_contain_text("the master 'page-karma' asked worker 0 twice")
    unfold_settings(page)
    page.get_by_label("Slips").fill("0")
    expect(page.locator(".news")).to_contain_text("“<b>Karma</b>”")
    expect(fault).to_be_hidden()
    page.get_by_label("Timeline").fill("4")
    bars = page.get_by_test_id("chart-reputation")
    expect(bars.locator("h2")).to_have_text("<i>Karma</i>")
    expect(bars.locator(".caption")).to_have_text("The bars run from −5 to 1.")
    expect(bars.locator(".factors").first).to_have_text("−4")
    page.get_by_label("Slips").fill("1")
    expect(fault).to_contain_text("The run on show is the one from before.")
    choose(page, "Master", SELFISH.master.kind.title)
    expect_charts(page, "audit", "reputation", "cheating", "results")
    expect(fault).to_be_hidden()


def test_the_page_says_why_it_waits(page, site):
    held = []
    page.route("**/api/overview", lambda route: held.append(route))
    page.goto(f"{site}/?master.mechanism=lead")
    expect(page.locator(".run-status")).to_contain_text("to be compiled")
    held[0].continue_()
    expect(page.get_by_test_id("chart-replies")).to_be_visible()
    expect(page.locator(".run-status")).to_be_hidden()
    page.unroute("**/api/overview")
