"""What the cards of an experiment fold, cut, draw and say."""

import numpy as np
import pytest

from app.studies.distribution_cards import distribution_cards
from app.studies.sweep_cards import sweep_cards
from simcore import Scenario, run_batch
from simcore.measures import CHARTED

S3 = Scenario.preset("s3")
VIEWS = {"": distribution_cards, "-sweep": lambda results: sweep_cards(results, False)}


def cards_of(settings, runs, vary, view=""):
    results = run_batch(S3.with_settings(settings), runs, vary)
    return {card.key.removesuffix(view): card for card in VIEWS[view](results)}


def text(*nodes):
    return " ".join(one if isinstance(one, str) else text(*one[2]) for one in nodes)


def find(selector, *nodes):
    elements = [one for one in nodes if not isinstance(one, str)]
    inside = [found for one in elements for found in find(selector, *one[2])]
    return [one for one in elements if one[0] == selector] + inside


@pytest.mark.parametrize("view", VIEWS)
def test_measures_that_are_zero_everywhere_are_folded_and_named(view):
    honest = {"workers.1.type": "altruistic", "workers.1.availability": 1}
    cards = cards_of(honest, 5, {"master.select": [1, 3]}, view)
    folded = [key for key, card in cards.items() if card.folded]
    assert folded == ["wrong_before", "wrong_after", "unanswered_after"]
    said = text(*cards["empty"].notes)
    assert [name for name, one in CHARTED.items() if one.title in said] == folded
    assert len(find("th.folded", *cards["overview"].notes)) == 3


def test_a_zero_for_want_of_convergence_is_no_clean_record():
    cards = cards_of({"rounds": 5}, 9, {"master.select": [3, 5]})
    assert cards["rounds_to_converge"].folded
    said = text(*cards["empty"].notes)
    assert said.startswith("No run converged")
    assert "tasks ended wrong" in said
    assert "zero in every run" not in said


def test_bars_share_one_true_scale_and_rare_ones_have_a_dot():
    card = cards_of({}, 300, {"master.reputation": ["linear", "boinc"]})["wrong_before"]
    bars = [trace for trace in card.figure["data"] if trace.get("type") == "bar"]
    counts = np.array([int(row[2][2][2][0]) for row in find("tr", card.table)[1:]])
    heights = np.concatenate([trace["y"] for trace in bars])
    assert counts.min() == 1
    assert heights / counts == pytest.approx(heights[0] / counts[0])
    runs = np.concatenate([trace["customdata"] for trace in bars])
    dotted = [run for trace in card.figure["data"][len(bars) + 1 :] for run in trace["customdata"]]
    assert dotted == runs[counts < counts.max() / 20].tolist()


@pytest.mark.parametrize("view", VIEWS)
def test_worst_runs_are_linked_with_their_round(view):
    card = cards_of({}, 9, {"master.select": [3, 5]}, view)["wrong_before"]
    links = find("a", card.table, *card.notes)
    assert "&round=" in links[-1][1]["data-run"]


def test_whatever_is_cut_says_so_and_offers_the_rest():
    cards = cards_of({"rounds": 20}, 601, {"master.select": [1, 2, 3, 4, 5]})
    assert "only the 100 runs" in text(cards["runs"].table)
    assert "first 600 and worst 100" in text(*cards["runs"].lead)
    for part in (cards["runs"].table, cards["runs"].lead[-1]):
        assert text(*find("button.button", part)) == "Download all 3,005 runs"
    [pairs] = find("ul.findings", *cards["cost"].notes)
    assert [item[0].endswith(".rest") for item in pairs[2]] == [False] * 4 + [True] * 6
    assert text(*cards["cost"].notes).endswith("only with the first. Show all 10")

    whole = cards_of({"rounds": 20}, 100, {"master.select": [1, 2, 3, 4]})
    shown = [whole["runs"].table, *whole["runs"].lead, *whole["cost"].notes]
    assert find("p.muted.offer", *shown, *whole["overview"].notes) == []


def test_the_advisors_table_offers_the_settings_off_the_frontier(client):
    reply = client.post("/api/study", json={"address": "/experiments?view=advice&rounds=5"}).json
    table = next(card["table"] for card in reply["cards"] if card["key"] == "search")
    assert f"Download all {reply['status'].split()[0]} settings" in text(table)


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize(("start", "why"), [(1, "audits every task"), (0.3, "starts at its floor")])
def test_a_master_that_starts_at_its_floor_is_never_called_fast(view, start, why):
    vary = {"master.p_audit_min": [0.01, start]}
    cards = cards_of({"master.p_audit": start}, 20, vary, view)
    for measure in ("rounds_to_converge", "audits_to_converge", "wrong_before"):
        said = text(*cards[measure].notes)
        assert f"the master {why}" in said
        assert "fewer" not in said
        assert why in str(cards[measure].figure)
        drawn = [one for one in cards[measure].figure["data"] if "customdata" in one]
        runs = [query for one in drawn for query in one["customdata"] if query]
        assert runs
        assert all("p_audit_min=0.01&" in query for query in runs)
    last = find("tr", *cards["overview"].notes)[-1]
    assert [text(cell).strip() for cell in last[2][3:7]] == ["–", why, why, why]
    assert "converge" not in text(*cards["verdict"].lead)


def test_convergence_is_folded_away_if_every_master_starts_at_its_floor():
    cards = cards_of({"master.p_audit": 1, "master.p_audit_min": 1}, 3, {"master.select": [3, 5]})
    assert [key for key in CHARTED if not cards[key].folded] == ["cost"]
    assert text(*cards["empty"].notes).startswith("The master starts at its floor")


def test_a_master_that_never_converges_is_not_called_clean_afterwards():
    cards = cards_of({"master.p_audit": 0.1}, 30, {"master.tolerance": [0, 0.5]})
    said = text(*cards["wrong_after"].notes)
    assert "because tolerance 0 never converged" in said
    assert "counted as zero here" in said
    assert "fewer" not in said


def test_an_intervention_that_can_force_convergence_is_mentioned():
    event = {"round": 5, "set": {"p_audit_min": 1}}
    cards = cards_of({"events": [event]}, 3, None)
    assert "An intervention sets" in text(*cards["rounds_to_converge"].notes)


@pytest.mark.parametrize("view", VIEWS)
def test_masters_are_compared_on_errors_replies_and_cost(view):
    cards = cards_of({"rounds": 20}, 9, {"master.mechanism": ["paper", "lead", "iexec"]}, view)
    charts = [key for key, card in cards.items() if card.figure and key != "runs"]
    assert sorted(charts) == ["audits", "cost", "replies", "unanswered", "wrong"]
    assert "converge" not in str(list(cards.values()))
    assert "the master never audits, so it is left out" in text(*cards["audits"].notes)
    assert text(find("tr", *cards["overview"].notes)[-1]).endswith("never audits")


def test_audits_are_not_shown_if_no_master_audits_and_an_idle_key_is_warned_of():
    with pytest.warns(UserWarning, match="ignores"):
        cards = cards_of({"master.mechanism": "lead"}, 3, {"master.tolerance": [0.3, 0.5]})
    assert "audits" not in cards
    assert "Audits" not in text(*cards["overview"].notes)
    assert "Tolerance: the master 'lead' ignores this key" in text(*cards["verdict"].notes)


def test_the_advisors_links_play_a_rivals_own_settings(client):
    address = "/experiments?view=advice&preset=s3&rounds=9&master.mechanism=lead&master.select=7"
    while (reply := client.post("/api/study", json={"address": address}).json)["progress"] < 1:
        pass
    cards = {card["key"]: card for card in reply["cards"]}
    assert "It varies “Lead needed”." in text(*cards["verdict"]["notes"])
    assert "view=arena" in find("a", *cards["verdict"]["notes"])[0][1]["data-address"]
    assert "floor" not in str(cards)
    assert "master.lead=" in find("a", cards["search"]["table"])[0][1]["data-run"]
