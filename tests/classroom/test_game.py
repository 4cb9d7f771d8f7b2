"""A class's moves, played by the engine as a scenario."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simcore import Scenario, Simulation
from simcore.classroom.game import Game
from simcore.classroom.packing import pack_memory, pack_result, unpack_memory, unpack_result
from simcore.classroom.played import PlayedGame
from simcore.classroom.playing import is_repeated, play_on
from simcore.classroom.record import Record
from simcore.classroom.settings import ClassSettings, bot_types
from simcore.errors import InputError
from simcore.masters import BUILT_IN
from simcore.reputation import available_rules
from simcore.scenario.cautions import cautions
from tests.classroom.players import game, growing_classes


@pytest.mark.parametrize("mechanism", BUILT_IN)
@settings(max_examples=12)
@given(
    moves=growing_classes(),
    seed=st.integers(0, 2**53 - 1),
    share=st.sampled_from([0.01, 0.3, 0.5, 1]),
    reputation=st.sampled_from(list(available_rules())),
    bots=st.dictionaries(st.sampled_from(list(bot_types())), st.integers(0, 2)),
)
def test_later_rounds_and_latecomers_never_change_a_round(mechanism, moves, **chosen):
    whole = PlayedGame(game(*moves, mechanism=mechanism, **chosen))
    for rounds in range(1, len(moves)):
        then = PlayedGame(game(*moves[:rounds], mechanism=mechanism, **chosen))
        size = len(then.scores)
        assert not whole.chosen[:rounds, size:].any()
        for name in ("chosen", "answer", "pay"):
            assert np.array_equal(getattr(then, name), getattr(whole, name)[:rounds, :size])
        for name in ("audited", "p_audit", "cost"):
            assert np.array_equal(
                getattr(then.history, name), getattr(whole.history, name)[:rounds]
            )


@pytest.mark.parametrize("mechanism", BUILT_IN)
@settings(max_examples=8)
@given(
    moves=growing_classes(),
    seed=st.integers(0, 2**53 - 1),
    reputation=st.sampled_from(list(available_rules())),
    bots=st.dictionaries(st.sampled_from(list(bot_types())), st.integers(0, 2)),
)
def test_going_on_from_each_stored_round_makes_the_run_of_the_replay(mechanism, moves, **chosen):
    rounds, memory = [], None
    for number in range(1, len(moves) + 1):
        so_far = game(*moves[:number], mechanism=mechanism, **chosen)
        ((result, memory),) = play_on(so_far, memory)
        rounds.append(unpack_result(pack_result(result)))
        memory = unpack_memory(pack_memory(memory))
    record, simulation = Record(tuple(rounds), memory), Simulation(so_far.scenario)
    played, replay = PlayedGame(so_far, record), simulation.run()
    width = played.history.workers.shape[1]
    for name in ("workers", "answer", "payoff", "standing"):
        ours, its = getattr(played.history, name), getattr(replay, name)
        assert np.array_equal(ours, its[:, :width], equal_nan=True)
    assert np.array_equal(played.history.p_audit, replay.p_audit)
    assert played.history.summary == replay.summary
    assert played.last.after.records.tolist() == simulation.pool().records.tolist()
    assert is_repeated(so_far, record)


def test_each_round_has_its_own_moves():
    moves = ("wwc", "c-w", "-cc", "www") * 3
    answers = PlayedGame(game(*moves, share=1)).answer
    assert answers.tolist() == [["-wc".index(letter) - 1 for letter in row] for row in moves]


@pytest.mark.parametrize(
    ("moves", "p_audit", "gains"),
    [
        ("wwc-", 1, [6, 6, -3, 0]),
        ("wwc-", 0, [6, 6, 0, 0]),
        ("wcc-", 0, [-4, 10, 10, 0]),
    ],
)
def test_a_score_is_the_pay_less_the_cost_of_working(moves, p_audit, gains):
    assert PlayedGame(game(moves, share=1, p_audit=p_audit)).scores.tolist() == gains


def test_those_not_chosen_neither_gain_nor_pay():
    played = PlayedGame(game("wwwwww", share=0.5))
    assert played.chosen.sum() == 3
    assert played.scores.tolist() == (6.0 * played.chosen[0]).tolist()


def test_silence_costs_responsiveness_and_absence_does_not():
    pool = PlayedGame(game("w- ", share=1)).last.after
    assert pool.responsiveness.tolist() == [1, 0.5, 1]


def test_the_team_follows_the_size_of_the_class():
    played = PlayedGame(game("w", "wwww", "wwwww", "ww   ", "     ", share=0.5))
    assert played.chosen.sum(axis=1).tolist() == [1, 2, 3, 1, 0]


@pytest.mark.parametrize("mechanism", BUILT_IN)
def test_one_student_is_enough_and_the_scenario_is_an_ordinary_one(mechanism):
    played = PlayedGame(game("w", mechanism=mechanism, share=0.01))
    assert played.chosen.tolist() == [[True]]
    scenario = played.game.scenario
    assert Scenario.parse(scenario.to_toml()) == scenario
    assert cautions(scenario) == []


@pytest.mark.parametrize("mechanism", BUILT_IN)
def test_a_small_class_with_one_cheat_gets_a_result(mechanism):
    assert PlayedGame(game("wwcwww", mechanism=mechanism)).history.summary.unanswered == 0


def test_the_learners_are_the_papers_in_any_unit_of_money():
    def cheating(**prices):
        chosen = ClassSettings.from_dict(prices | {"bots": {"rational": 9}})
        return Simulation(Game(chosen, 5, (), ("",) * 30).scenario).run().p_cheat

    papers = cheating(reward=1, task_cost=0.125, penalty=0.5)
    assert len(np.unique(papers.round(9))) > 10
    assert np.allclose(papers, cheating(reward=8, task_cost=1, penalty=4))


@pytest.mark.parametrize(
    ("chosen", "says"),
    [
        ({"share": 0}, "share: 0 is not allowed; give a number from 0.01 to 1"),
        ({"reward": "free"}, "reward: 'free' is not allowed"),
        ({"mechanism": "majorty"}, "Did you mean 'majority'"),
        ({"seed": 1}, "seed: unknown key"),
        ({"bots": {"student": 1}}, "bots.student: unknown key"),
        ({"bots": {"sleeper": 1.5}}, "bots.sleeper: 1.5 is not allowed"),
        ({"bots": {"sleeper": 60, "faulty": 41}}, "bots: there are 101; the limit is 100"),
        ({"bots": 3}, "bots: 3 is not allowed; give a count for each type"),
    ],
)
def test_a_bad_setting_is_named(chosen, says):
    with pytest.raises(InputError, match=says):
        ClassSettings.from_dict(chosen)


def test_iexec_needs_a_lead_of_four_newcomers():
    leads = {}
    for seed in range(40):
        last = PlayedGame(game("wwwwwccc", mechanism="iexec", seed=seed)).last
        sent = list(last.answer.values())
        leads.setdefault(last.accepted, set()).add(sent.count(0) - sent.count(1))
    assert leads == {0: {4}, -1: {2}}  # With no result, five agreed.
