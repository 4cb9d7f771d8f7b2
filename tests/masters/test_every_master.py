"""What any master must do. Name your own in TRUSTPOOL_RULES, and it is tested too."""

import re
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from app.links import read_scenario, read_view, scenario_params
from simcore import Scenario, Simulation, load_rules, run_batch
from simcore.explain import explain_round, explain_worker
from simcore.history import NOBODY
from simcore.masters import available_masters, find_master
from simcore.masters.registry import MASTERS
from simcore.scenario import Master
from simcore.scenario.cautions import cautions
from simcore.scenario.labels import lane_labels
from simcore.theory import guarantee
from tests.engine.scenarios import group, pool

MIXED = (
    group("altruistic", 4, availability=0.8),
    group("faulty", 3, p_cheat=0.3, colludes=False),
    group("rational", 2, availability=0.6, spell=5),
    group("malicious", 2),
    group("whitewasher"),
    group("sleeper", wake_streak=2),
)
# A value other than the default, for each key that some master ignores.
CHANGED = {
    "reputation": "boinc",
    "selection": "random",
    "select": 3,
    "p_audit": 0.9,
    "p_audit_min": 0.4,
    "learning_rate": 0.7,
    "tolerance": 0.1,
    "streak_threshold": 2,
    "penalty": 3,
    "audit_cost": 7,
    "max_asked": 2,
    "lead": 1,
    "trust": 3,
    "gold_rate": 0.6,
}


@cache
def own_masters():
    """Loaded once, so that each is compiled once."""
    return {name: MASTERS[name] for name in load_rules(Path(__file__).with_name("own_masters.py"))}


@pytest.fixture(autouse=True)
def with_own_masters(masters_are_put_back):
    MASTERS.update(own_masters())


@pytest.fixture(params=[*available_masters(), "own-favourites"])
def name(request):
    return request.param


def test_it_asks_nobody_twice_and_no_more_than_it_may(name):
    scenario = pool(*MIXED, mechanism=name, max_asked=6)
    for played in Simulation(scenario).run():
        asked = [worker.id for worker in played.workers]
        assert len(asked) == len(set(asked)) <= scenario.most_selected <= 6


def test_it_pays_as_the_paper_does(name):
    history = Simulation(pool(*MIXED, mechanism=name, reward=2, penalty=3, audit_cost=7)).run()
    agreed = history.replied & (history.answer == history.accepted[:, None])
    fined = history.cheated & history.audited[:, None]
    assert np.array_equal(history.payoff, 2 * agreed - 3 * fined)
    assert history.summary.cost == history.payoff.sum() + 7 * history.audited.sum()
    assert history.summary.replies == history.replied.sum() > 0
    assert (history.outcome[history.audited] == "correct").all()
    assert (history.audited | agreed.any(axis=1) | (history.outcome == "unanswered")).all()
    assert find_master(name).audits or not history.audited.any()


def test_a_worker_has_the_luck_that_it_would_have_under_the_paper(name):
    workers = group("faulty", 8, p_cheat=0.4, availability=0.7), group("altruistic", spell=4)
    everyone = Simulation(pool(*workers, select=9)).run().answer
    history = Simulation(pool(*workers, mechanism=name)).run()
    rounds, places = np.nonzero(history.workers != NOBODY)
    asked = history.workers[rounds, places]
    assert np.array_equal(history.answer[rounds, places], everyone[rounds, asked])


def test_an_honest_pool_gives_only_correct_results(name):
    summary = Simulation(pool(group("altruistic", 30), mechanism=name)).advance()
    assert (summary.wrong, summary.unanswered) == (0, 0)


def test_an_absent_pool_is_paid_nothing(name):
    summary = Simulation(pool(group("altruistic", 9, availability=0), mechanism=name)).advance()
    assert summary.unanswered + summary.audits == 500
    assert (summary.replies, summary.cost) == (0, 20 * summary.audits)


def test_a_lone_worker_can_be_played_and_explained(name):
    scenario = pool(group("faulty", p_cheat=0.5, availability=0.7), mechanism=name, select=1)
    assert Simulation(scenario).advance().replies > 0
    assert all(explain_round(scenario, number) for number in (*range(8), 500))


def test_the_run_is_the_same_however_it_is_played(name):
    scenario = pool(*MIXED, mechanism=name, rounds=120)
    whole, stepped = Simulation(scenario).run(), Simulation(scenario)
    stepped.advance(70)
    assert [stepped.step() for _ in range(50)] == list(whole)[70:]
    rows = list(run_batch(scenario, runs=3))
    assert len(rows) == 3
    for row in rows:
        alone = Simulation(scenario.with_settings({"seed": row["seed"]})).run()
        assert alone.summary.items() <= row.items()


def test_what_it_keeps_is_recorded_and_a_ban_is_for_good(name):
    simulation = Simulation(pool(*MIXED, mechanism=name, rounds=1000))
    standing, banned = simulation.pool().standing.copy(), set()
    history = simulation.run()
    for row, place in np.argwhere(history.workers != NOBODY):
        worker = history.workers[row, place]
        assert worker not in banned
        standing[worker] = history.standing[row, place]
        banned |= {worker} if history.banned[row, place] else set()
    assert np.array_equal(standing, simulation.pool().standing, equal_nan=True)
    assert banned == set(np.flatnonzero(simulation.pool().banned))
    assert list(simulation.pool().kept) == [kept.name for kept in find_master(name).keeps]


def test_it_can_take_over_in_mid_run_and_then_knows_nobody(name):
    first = "iexec" if name != "iexec" else "gold"
    change = {"round": 100, "set": {"mechanism": name}}
    simulation = Simulation(pool(*MIXED, mechanism=first, events=[change]))
    simulation.advance(99)
    simulation.begin_round()
    fresh, taken_over = Simulation(pool(*MIXED, mechanism=name)).pool(), simulation.pool()
    assert np.array_equal(taken_over.standing, fresh.standing, equal_nan=True)
    assert np.array_equal(taken_over.reputation, fresh.reputation)
    assert simulation.advance().replies > 0
    assert "no record of anyone" in str(explain_round(simulation.scenario, 100))
    assert min(one.round for one in explain_worker(simulation.scenario, 130, 0).history) >= 100


def test_it_replays_a_log(name):
    tasks = [
        " ".join(["0", *(f"{w}:{(w == k % 9) * (1 + k % 2)}" for w in range(9))]) for k in range(20)
    ]
    log = {"labels": ["cat", "dog", "eel"], "tasks": tasks}
    scenario = pool(group("recorded", 9), mechanism=name, log=log, rounds=20)
    history = Simulation(scenario).run()
    assert sorted(history.task) == list(range(20))
    assert np.array_equal(history.cheated, history.workers == history.task[:, None] % 9)


def test_the_keys_that_it_ignores_change_nothing_and_get_a_warning(name):
    ignored = {key: value for key, value in CHANGED.items() if key not in find_master(name).reads}
    plain, changed = (pool(*MIXED, mechanism=name, **keys) for keys in ({}, ignored))
    assert list(Simulation(changed).run()) == list(Simulation(plain).run())
    assert {problem.key for problem in cautions(changed)} == {f"master.{key}" for key in ignored}
    assert not cautions(plain)


def test_it_is_offered_saved_and_linked(name):
    kind = find_master(name)
    own = {key.name: key.low if key.low != key.default else key.high for key in kind.keys}
    scenario = pool(*MIXED, mechanism=name, **own)
    assert Master.parameters()["mechanism"].options()[name] == kind.title
    assert own.items() <= scenario.to_dict()["master"].items()
    assert Scenario.parse(scenario.to_toml()) == Scenario.parse(scenario.to_json()) == scenario
    assert read_scenario(scenario_params(scenario)) == scenario


def test_it_is_compared_with_the_paper_under_its_own_title(name):
    lanes = read_view(f"/compare?preset=s3&master.mechanism={name}").lanes
    rival = [find_master(name).title, "Linear"]
    assert lane_labels(lanes) == (["Linear", "Exponential", "BOINC"] if name == "paper" else rival)


def test_every_round_is_explained_and_the_masters_view_hides_the_truth(name):
    scenario = pool(*MIXED, mechanism=name, streak_threshold=2, max_asked=6, rounds=200)
    for played in list(Simulation(scenario).run())[::5]:
        open_view = str(explain_round(scenario, played.round))
        masters_view = str(explain_round(scenario, played.round, masters_view=True))
        assert ("goes unanswered" in open_view) == (played.outcome == "unanswered")
        assert ("accepts a wrong result" in open_view) == (played.outcome == "wrong")
        assert not re.search(r"\b(nan|inf|None)\b", open_view)
        assert not re.search("cheated|is wrong|is correct\\b(?<!result is correct)", masters_view)
        if find_master(name).is_rival:
            assert not re.search("p_A|truthfulness|responsiveness|reputation", open_view)
    assert explain_worker(scenario, 200, 0).reputation


def test_the_theory_speaks_only_for_the_paper(name):
    for settings in ({}, {"p_audit": 1, "p_audit_min": 1}):
        verdict = guarantee(pool(group("altruistic", 9), mechanism=name, **settings))
        assert verdict.verdict == ("guaranteed" if name == "paper" else "unknown")
    hopeless = guarantee(pool(group("malicious", 9), mechanism=name))
    assert hopeless.result == ("Observation 2" if name == "paper" else "")
    assert Simulation(pool(group("altruistic", 9), mechanism=name)).advance().converged == (
        name == "paper"
    )
