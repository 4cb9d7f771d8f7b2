"""A class's game as an ordinary run: its words, its chart and its stored form."""

import json
from pathlib import Path

import pytest

from app.classroom.debrief_view import replay_address
from app.links import read_view
from app.player.overview import overview
from simcore import Scenario, Simulation
from simcore.explain import explain_round, explain_worker
from simcore.explain.students import by_nickname, nicknames
from simcore.masters import BUILT_IN
from tests.classroom.players import game

STORED = Path(__file__).parents[1] / "fixtures" / "class-replay.json"


def why(scenario, round, **options):
    reasons = explain_round(scenario, round, **options)
    return " ".join(sentence for reason in reasons for sentence in reason.sentences)


def test_a_stored_replay_shows_the_run_it_always_did():
    stored = json.loads(STORED.read_text("utf-8"))
    history = Simulation(read_view(stored["address"]).lanes[0]).run()
    assert history.cost.tolist() == stored["cost"]
    assert history.workers.tolist() == stored["workers"]


@pytest.mark.parametrize("mechanism", BUILT_IN)
def test_the_explanation_names_the_students_and_their_moves(mechanism):
    scenario = game("c", "ww", mechanism=mechanism, share=1).scenario
    told = why(scenario, 1)
    assert "Seat 1 had no part in this round." in told and "Seat 0 chose to cheat." in told
    assert "orker 0" not in told
    assert "cheat" not in why(scenario, 1, masters_view=True)


def test_a_students_history_is_in_the_games_words():
    scenario = game("www", "wwwc", "www-", "www ", share=1, p_audit=0).scenario
    report = explain_worker(scenario, round=4, worker=3)
    assert [one.action for one in report.history] == ["Cheated, and lost the vote", "Made no move"]
    assert report.traits == [("In the class", "Until round 3")]


def test_the_cheating_chart_has_the_share_who_chose_to():
    address = replay_address(game("wwcc", "wwwc", "c---", share=0.01))
    (lane,) = overview(read_view(address))["lanes"]
    (line,) = next(one for one in lane["charts"] if one["name"] == "cheating")["figure"]["data"]
    assert dict(zip(line["x"], line["y"], strict=True)) == {0: None, 1: 0.5, 2: 0.25, 3: 1}
    assert lane["nicknames"] == ["Seat 0", "Seat 1", "Seat 2", "Seat 3"]


def test_names_from_a_link_are_short_distinct_and_plain():
    scenario = game("wwww").scenario.model_dump()
    scenario["log"]["worker_ids"] = ["Twin", "Twin", "A\u202e\nB", "\\1" + "x" * 40]
    names = nicknames(Scenario.from_dict(scenario))
    assert names == ["Twin 0", "Twin 1", "A B", "\\1" + "x" * 21 + "…"]
    assert by_nickname("Workers 0, 2 and 5 more beat worker 3.", names) == (
        f"Twin 0, A B and 5 more beat {names[3]}."
    )
