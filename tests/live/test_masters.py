"""Choosing a master in the editor, and what is saved and downloaded of a rival."""

import re

import pytest
from playwright.sync_api import expect

from app.links import View, write_view
from app.live.editor import edits
from app.live.editor.what_if import key_options
from app.live.saving.outcome import outcome_of
from harness.playback import press
from simcore import InputError, Scenario, Simulation
from simcore.masters import BUILT_IN, find_master
from simcore.scenario.cautions import cautions
from tests.live.test_downloads import rows
from tests.live.test_replies import lanes_in, reply_to
from tests.player.rivals import SELFISH, handovers, under
from tests.player.steps import choose, grouped, visit_with_settings

TUNED = under("paper", master__reputation="boinc", master__p_audit=1, master__reward=2)


def view_of(*lanes):
    return View(lanes)


def test_a_master_takes_its_settings_along_and_leaves_no_error_behind():
    typed = {"master.mechanism": "lead", "master.tolerance": "nonsense", "master.lead": "2"}
    reply = reply_to(view_of(TUNED), typed=typed | {"seed": "3"})
    assert lanes_in(reply) == (under("lead", master__reward=2, master__lead=2, seed=3),)
    assert dict(reply["changes"])["cautions"] == {"children": []}
    assert "not allowed" not in str(reply["changes"])


def test_the_papers_master_can_take_over_a_pool_smaller_than_its_team():
    small = under("lead", workers=[{"type": "altruistic", "count": 3}])
    (lane,) = lanes_in(reply_to(view_of(small), typed={"master.mechanism": "paper"}))
    assert (lane.master.mechanism, lane.master.select) == ("paper", 3)
    assert edits.add_lane(view_of(small), None).lanes[1] == lane
    assert edits.add_event(view_of(small), None, "master.mechanism", "paper", "", 9).lanes[0].events


def test_a_change_to_all_lanes_reaches_only_those_that_read_it():
    view, errors = edits.apply_settings(view_of(under("lead"), TUNED), None, {"master.lead": "2"})
    assert (view.lanes, errors) == ((under("lead", master__lead=2), TUNED), {})
    view = edits.add_event(view, None, "master.tolerance", "0.2", "", 9)
    assert [len(lane.events) for lane in view.lanes] == [0, 1]
    with pytest.raises(InputError, match="change the master first"):
        edits.add_event(view, None, "master.trust", "5", "", 9)


@pytest.mark.parametrize("name", BUILT_IN)
def test_a_lane_can_be_added_for_each_master_and_is_offered_only_its_keys(name):
    reply = reply_to(view_of(TUNED), {"name": "add-master", "index": name})
    added = lanes_in(reply)[1]
    assert (added.master.mechanism, added.master.reward, cautions(added)) == (name, 2, [])
    offered = {item["value"] for item in key_options(view_of(TUNED, added), 1)[1]["items"]}
    assert offered == {f"master.{key}" for key in find_master(name).reads}


def test_an_unknown_master_is_refused_by_name():
    reply = reply_to(view_of(TUNED), {"name": "add-master", "index": "glod"})
    assert "'gold'" in dict(reply["changes"])["editor-error"]["children"]


def test_undoing_a_handover_takes_the_masters_settings_too():
    view = view_of(under("paper", events=handovers(lead=9), master__lead=5))
    assert edits.remove_event(view, None, 0).lanes == (SELFISH,)
    assert edits.with_and_without(view, None).lanes[0] == SELFISH


def test_an_ignored_key_from_a_link_can_be_dropped():
    view = view_of(under("lead", master__p_audit=1))
    assert "Drop the ignored settings" in str(reply_to(view)["changes"])
    assert lanes_in(reply_to(view, "drop-ignored")) == (under("lead"),)


def test_another_preset_keeps_the_rivals():
    rival = under("lead", master__lead=2)
    paradox = Scenario.preset("paradox")
    (alone,) = edits.choose_preset(view_of(rival), "paradox").lanes
    assert (alone.workers, alone.master.lead, cautions(alone)) == (paradox.workers, 2, [])
    papers = paradox.with_settings({"master.reputation": "boinc"})
    pair = view_of(under("paper", master__reputation="boinc"), rival)
    assert edits.choose_preset(pair, "paradox").lanes == (papers, alone)


def test_a_saved_runs_outcome_names_the_rival_and_no_floor():
    summary = Simulation(under("majority")).advance()
    assert outcome_of(view_of(under("majority"))) == (
        f"500 rounds (Majority vote): {summary.wrong} wrong results, 5.00 replies a task."
    )
    _, papers, golds = re.split(
        "Linear: |Gold questions: ", outcome_of(view_of(SELFISH, under("gold")))
    )
    assert ("floor" in papers, "floor" in golds, "audits" in golds) == (True, False, True)


def test_the_tables_hold_what_each_master_has_and_leave_the_rest_blank(client, capsys):
    lanes = SELFISH, under("iexec", master__trust=10, events=handovers(gold=400))
    sent = {"address": write_view(View(lanes, round=50))}
    simulation = Simulation(lanes[1])
    history = simulation.run(50)
    workers = rows(client.post("/api/download/workers", json=sent))
    assert [float(row["kept_score"]) for row in workers[9:]] == simulation.pool().standing.tolist()
    assert {row["reputation"] + row["streak"] + row["audited"] for row in workers[9:]} == {""}
    assert {row["kept_score"] + row["banned"] for row in workers[:9]} == {""}
    rounds = rows(client.post("/api/download/rounds", json=sent))[500:]
    assert [int(row["replies"]) for row in rounds[:50]] == history.replied.sum(axis=1).tolist()
    masters = [(row["master"], row["p_audit"]) for row in rounds]
    assert masters == [("iexec", "")] * 399 + [("gold", "0.1")] * 101
    exec(client.post("/api/download/python", json=sent).text, {})
    assert capsys.readouterr().out.splitlines() == [str(Simulation(s).advance()) for s in lanes]


def expect_costs(page, *lanes):
    costs = [grouped(Simulation(lane).advance(60).cost) for lane in lanes]
    expect(page.get_by_test_id("cost")).to_have_text(costs)


def test_the_editor_shows_the_chosen_masters_settings_and_remembers_the_others(page, site):
    visit_with_settings(page, site + write_view(View((TUNED,), round=60)))
    choose(page, "Master", "Vote to a lead")
    expect(page.locator(".about-master")).to_contain_text(find_master("lead").source)
    expect(page.get_by_role("combobox", name="Reputation type")).to_have_count(0)
    page.get_by_label("Lead needed").fill("2")
    page.get_by_text("More about these workers").last.click()
    page.get_by_role("combobox", name="Wrong answers agree").last.click()
    page.get_by_role("option", name="No", exact=True).click()
    rival = under("lead", master__reward=2, master__lead=2, workers__1__colludes=False)
    expect_costs(page, rival)
    expect(page.locator("#cautions")).to_be_empty()

    choose(page, "Master", "The paper's master")
    papers = TUNED.with_settings({"workers.1.colludes": False})
    expect_costs(page, papers)
    expect(page.get_by_role("combobox", name="Reputation type")).to_have_value("BOINC rule")
    page.get_by_text("Add a lane with another master").click()
    press(page, "Majority vote")
    expect_costs(page, papers, under("majority", master__reward=2, workers__1__colludes=False))


def test_what_if_hands_over_to_another_master_and_then_offers_its_keys(page, site):
    visit_with_settings(page, f"{site}/?round=20")
    page.get_by_role("tab", name="What if?").click()
    choose(page, "Change", "Master")
    choose(page, "To", "Vote to a lead")
    press(page, "Intervene")
    choose(page, "Change", "Lead needed")
    page.get_by_role("textbox", name="To", exact=True).fill("1")
    press(page, "Intervene")
    expect(page.locator("#events li")).to_have_count(2)
    page.get_by_label("Timeline").fill("60")
    events = [*handovers(lead=21), {"round": 21, "set": {"lead": 1}}]
    expect_costs(page, under("paper", events=events))
    page.get_by_role("button", name="Undo").first.click()
    expect(page.get_by_role("combobox", name="Change", exact=True)).to_have_value("Type")
