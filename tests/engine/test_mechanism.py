"""Exact values, our choices where the paper is silent, floating-point traps and fairness."""

from collections import Counter
from itertools import combinations
from math import sqrt

import numpy as np
import pytest
from scipy.stats import chisquare

from simcore import Scenario, Simulation
from simcore.engine import luck
from tests.engine.scenarios import group, many_runs, pool

NEVER_AUDIT = {"p_audit": 0, "p_audit_min": 0}
ALWAYS_AUDIT = {"p_audit": 1, "p_audit_min": 1}


def is_uniform(counts):
    return chisquare(list(counts)).pvalue > 1e-3


@pytest.mark.parametrize("reputation", ["linear", "exponential"])
@pytest.mark.parametrize(("p_audit", "audits", "rounds"), [(0.5, 10, 58.58), (1, 20, 71.95)])
def test_nine_altruists_converge_as_the_harmonic_series_says(reputation, p_audit, audits, rounds):
    scenario = pool(group("altruistic", 9), reputation=reputation, p_audit=p_audit, rounds=400)
    runs = many_runs(scenario, 5000)
    assert set(runs["audits_to_converge"]) == {audits}
    taken = runs["rounds_to_converge"]
    assert taken.mean() == pytest.approx(rounds, abs=4 * taken.std() / sqrt(len(runs)))


def test_silence_without_an_audit_is_unanswered_and_free():
    summary = Simulation(pool(group("altruistic", 5, availability=0), **NEVER_AUDIT)).advance()
    assert (summary.unanswered, summary.wrong, summary.cost) == (500, 0, 0)


def test_silence_with_an_audit_is_correct_and_raises_the_audit_probability():
    history = Simulation(pool(group("altruistic", 5, availability=0))).run()
    first = history[int(history.audited.argmax())]
    assert (first.outcome, first.p_audit) == ("correct", 0.6)
    assert (history.summary.converged, history.summary.rounds_to_converge) == (False, None)
    assert history.summary.audits_to_converge == history.summary.audits


def test_an_answer_that_nobody_sent_loses_even_to_no_weight():
    for kind, wrong in (("malicious", 500), ("altruistic", 0)):
        scenario = pool(group(kind, 5), reputation="boinc", **NEVER_AUDIT)
        assert Simulation(scenario).advance().wrong == wrong


def test_equal_weights_toss_a_fair_coin_whatever_the_head_count():
    workers = group("altruistic", 4), group("malicious", 1)
    scenario = pool(*workers, reputation="boinc", rounds=20_000, **NEVER_AUDIT)
    wrong = Simulation(scenario).advance().wrong
    assert is_uniform([wrong, 20_000 - wrong])


def test_three_equal_answers_win_equally_often():
    log = {"labels": ["a", "b", "c"], "tasks": ["0 0:0 1:1 2:2"]}
    scenario = pool(group("recorded", 3), log=log, select=3, rounds=9000, **NEVER_AUDIT)
    assert is_uniform(np.bincount(Simulation(scenario).run().accepted, minlength=3))


def test_cost_is_rewards_less_penalties_plus_audits():
    workers = group("altruistic", 3), group("malicious", 2)
    scenario = pool(*workers, reward=2, penalty=0.5, audit_cost=7, rounds=10, **ALWAYS_AUDIT)
    assert Simulation(scenario).advance().cost == 10 * (3 * 2 - 2 * 0.5 + 7)


def test_equal_fractions_tie_where_their_floats_differ():
    """(3/5)(2/3) and (2/5)(1/1) are equal, though 0.6 × (2/3) is not 0.4."""
    assert (3 / 5) * (2 / 3) != 2 / 5
    workers = group("faulty", 4000, p_cheat=0.4, availability=0.6)
    for rounds in (4, 12):
        simulation = Simulation(pool(workers, select=4000, rounds=rounds, **ALWAYS_AUDIT))
        simulation.advance()
        everyone = simulation.pool()
        counters = everyone.records
        top = (counters["replied"] + 1) * (counters["correct"] + 1)
        bottom = (counters["selected"] + 1) * (counters["audited"] + 1)
        assert np.array_equal(everyone.rank, top / bottom)


def test_workers_caught_thousands_of_times_are_still_ranked_and_weighed():
    """Worker 0 lies 1,200 times and the others 1,202: it outweighs three, but not five."""
    for others, outcome in ((3, "correct"), (5, "wrong")):
        events = [
            {"round": 1201, "workers": [0], "set": {"type": "altruistic"}},
            {"round": 1203, "set": NEVER_AUDIT},
            {"round": 1220, "set": {"select": 1}},
        ]
        master = {"reputation": "exponential", "select": others + 1, **ALWAYS_AUDIT}
        scenario = pool(group("malicious", others + 1), events=events, rounds=1260, **master)
        history = Simulation(scenario).run()
        assert set(history.outcome[1202:1219]) == {outcome}
        assert set(history.workers[1219:, 0]) == {0}


def test_an_audit_weighs_tiny_truthfulness_as_a_share_not_as_zero():
    events = [{"round": 1200, "set": {"p_audit": 0.5, "p_audit_min": 0, "tolerance": 1}}]
    master = {"reputation": "exponential", "p_audit": 0.99, "p_audit_min": 0.99}
    history = Simulation(pool(group("malicious", 5), events=events, rounds=1300, **master)).run()
    # F/T = 1 = τ holds p_A still; T = 0 would raise it.
    assert history.audited[1200:].any()
    assert set(history.p_audit[1200:]) == {0.5}


@pytest.mark.parametrize("selection", ["reputation", "random"])
def test_every_team_of_tied_workers_is_as_likely_afresh_each_round(selection):
    scenario = pool(group("altruistic", 7), select=3, selection=selection, rounds=20_000)
    teams = Simulation(scenario).run().workers
    counts = Counter(map(tuple, teams.tolist()))
    assert is_uniform(counts[team] for team in combinations(range(7), 3))
    repeats = (teams[1:] == teams[:-1]).all(axis=1).sum()
    assert repeats == pytest.approx(20_000 / 35, rel=0.15)


def test_ties_for_the_last_places_are_fair():
    events = [{"round": 2, "set": {"select": 4, **NEVER_AUDIT}}]
    workers = group("malicious", 3), group("altruistic", 2), group("malicious", 8)
    scenario = pool(*workers, events=events, select=13, rounds=10_001, **ALWAYS_AUDIT)
    chosen = np.bincount(Simulation(scenario).run().workers[1:, :4].ravel())
    assert list(chosen[3:5]) == [10_000, 10_000]
    assert is_uniform(np.delete(chosen, [3, 4]))


def test_a_fixed_team_is_drawn_fairly_and_kept():
    scenario = pool(group("malicious", 6), selection="fixed", select=1, rounds=20)
    teams = [
        Simulation(scenario.model_copy(update={"seed": seed})).run().workers for seed in range(600)
    ]
    assert all(len(set(team.ravel())) == 1 for team in teams)
    assert is_uniform(np.bincount([team[0, 0] for team in teams], minlength=6))


@pytest.mark.parametrize("axis", range(4))
def test_neighbouring_addresses_draw_unrelated_numbers(axis):
    def drawn(seed, step):
        address = [seed, 1, luck.REPLY, 0]
        address[axis] += step
        return luck.draw(luck.luck_of(*address[:2]), *address[2:])

    pairs = np.array([[drawn(seed, 0), drawn(seed, 1)] for seed in range(0, 20_000, 2)])
    assert is_uniform(np.histogram2d(*pairs.T, bins=8, range=[[0, 1]] * 2)[0].ravel())


def test_runs_side_by_side_meet_the_same_absences():
    scenario = Scenario.preset("s5").with_settings({"master.select": 9})
    linear, boinc = (
        Simulation(scenario.with_settings({"master.reputation": name})).run()
        for name in ("linear", "boinc")
    )
    assert np.array_equal(linear.replied, boinc.replied)
    assert not np.array_equal(linear.audited, boinc.audited)


def test_a_pool_of_a_million_runs():
    scenario = pool(group("malicious", 500_000), group("altruistic", 500_000), rounds=300)
    teams = Simulation(scenario).run().workers
    assert (np.diff(teams, axis=1) > 0).all()
    assert teams.min() < 10_000 and teams.max() > 990_000
