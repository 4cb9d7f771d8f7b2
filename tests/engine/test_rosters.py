"""Tasks that are open to only some workers: by `log.missing = "skipped"`, or by coverage."""

import random
import re
from math import comb

import numpy as np
import pytest

from simcore import InputError, Scenario, Simulation
from simcore.explain import explain_round, explain_worker
from simcore.masters import BUILT_IN
from simcore.scenario.cautions import cautions
from simcore.theory import guarantee
from tests.engine.scenarios import group, many_runs, pool


def replay(*tasks, size, missing="skipped", extra=(), **master):
    log = {"missing": missing, "labels": ["a", "b"], "tasks": tasks}
    return pool(group("recorded", size), *extra, log=log, **master)


def sparse_tasks(size, count):
    """Each task has 1 to 12 answers. Half of the tasks are hard, and 0 is the truth."""
    luck = random.Random(7)
    return [
        {w: int(luck.random() < rate) for w in luck.sample(range(size), luck.randint(1, 12))}
        for rate in [0.15, 0.45] * (count // 2)
    ]


def lines(tasks):
    return [" ".join(["0", *(f"{w}:{a}" for w, a in task.items())]) for task in tasks]


def chance_of_a_wrong_majority(answers, select):
    size, wrong, taken = len(answers), sum(answers), min(select, len(answers))
    ways = [comb(wrong, k) * comb(size - wrong, taken - k) for k in range(taken + 1)]
    lost = sum(n * (1 if 2 * k > taken else 0.5 * (2 * k == taken)) for k, n in enumerate(ways))
    return lost / comb(size, taken)


@pytest.mark.parametrize("select", [1, 4, 5])
@pytest.mark.parametrize(
    "master", [{"mechanism": "majority"}, {"selection": "random", "p_audit": 0, "p_audit_min": 0}]
)
def test_a_majority_errs_at_its_hypergeometric_rate(master, select):
    tasks, runs = sparse_tasks(80, 60), 3_000
    chances = np.array([chance_of_a_wrong_majority(task.values(), select) for task in tasks])
    played = many_runs(replay(*lines(tasks), size=80, rounds=60, select=select, **master), runs)
    error = np.sqrt((chances * (1 - chances)).sum() / runs)
    assert played["wrong"].mean() == pytest.approx(chances.sum(), abs=4 * error)
    assert not played["unanswered"].any()
    assert set(played["replies"]) == {sum(min(select, len(task)) for task in tasks)}


@pytest.mark.parametrize("mechanism", BUILT_IN)
def test_every_master_asks_only_those_who_had_the_task(mechanism):
    tasks = sparse_tasks(80, 60)
    simulation = Simulation(replay(*lines(tasks), size=80, mechanism=mechanism))
    history = simulation.run()
    for task, played in zip(history.task, history, strict=True):
        assert {worker.id for worker in played.workers} <= set(tasks[task])
    assert history.summary.replies >= 500
    assert (simulation.pool().responsiveness == 1).all()
    assert simulation.roster().tolist() == sorted(tasks[history.task[-1]])


@pytest.mark.parametrize("mechanism", BUILT_IN)
def test_where_everyone_had_every_task_the_two_meanings_give_one_run(mechanism):
    luck = random.Random(3)
    tasks = lines([{w: int(luck.random() < 0.1) for w in range(11)} for _ in range(30)])
    skipped, silent = (
        Simulation(replay(*tasks, size=11, missing=missing, mechanism=mechanism, rounds=60)).run()
        for missing in ("skipped", "silent")
    )
    assert list(skipped) == list(silent)


def test_a_blank_answer_is_still_silence():
    simulation = Simulation(replay("0 0:0 1:-", size=3, select=3, rounds=4))
    assert [(w.id, w.replied) for w in simulation.step().workers] == [(0, True), (1, False)]
    simulation.run()
    assert simulation.pool().responsiveness.tolist() == [1, 1 / 5, 1]


def test_a_log_without_the_key_keeps_its_meaning():
    scenario = pool(group("recorded", 2), log={"labels": ["a"], "tasks": ["0 0:0"]}, select=2)
    assert [w.replied for w in Simulation(scenario).step().workers] == [True, False]
    changed = scenario.with_settings({"log.missing": " Skipped"})
    assert [w.id for w in Simulation(changed).step().workers] == [0]
    assert Scenario.parse(changed.to_toml()) == Scenario.parse(changed.to_json()) == changed


def test_workers_added_to_a_replay_can_have_any_task():
    turn = {"round": 1, "workers": [1], "set": {"type": "malicious"}}
    added = [group("malicious")]
    history = Simulation(
        replay("0 0:0", "0 1:0", size=2, extra=added, select=3, events=[turn])
    ).run()
    assert history.workers.tolist() == [[task, 2, -1] for task in history.task]


def test_each_worker_has_its_coverage_and_each_task_their_sum():
    shares = [0.9, 0.05, 1, 0.3, 0, 0.65, 0.4, 0.01, 0.99, 0.2]
    groups = (group("altruistic", coverage=share) for share in shares)
    simulation = Simulation(pool(*groups, select=10, rounds=40_000))
    sizes = simulation.run().replied.sum(axis=1)
    assert set(sizes) == {4, 5}
    assert simulation.pool().records["selected"] / 40_000 == pytest.approx(shares, abs=0.008)
    assert simulation.pool().records["selected"][[2, 4]].tolist() == [40_000, 0]


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"log.missing": "skipped"}, "log.missing: needs an answer log"),
        ({"events": [{"round": 1, "workers": [0], "set": {"coverage": 1}}]}, "for the whole run"),
        ({"workers.0.coverage": 2}, "workers.0.coverage: 2 is not allowed"),
    ],
)
def test_a_misplaced_key_says_where_it_belongs(settings, words):
    with pytest.raises(InputError, match=words):
        pool(group("altruistic", 5)).with_settings(settings)


def test_a_coverage_that_the_log_overrules_gets_a_warning():
    scenario = replay("0 0:0", size=5, rounds=1).with_settings({"workers.0.coverage": 0.5})
    assert [caution.key for caution in cautions(scenario)] == ["workers.0.coverage"]
    assert not cautions(scenario.with_settings({"log.missing": "silent"}))


def test_the_theorems_do_not_cover_rosters():
    assert guarantee(pool(group("altruistic", 9))).verdict == "guaranteed"
    assert guarantee(pool(group("altruistic", 9, coverage=0.5))).verdict == "unknown"


@pytest.mark.parametrize(
    ("task", "master", "words"),
    [
        ("0 1:0 3:1", {}, "open to only 2 of the 9 workers.* takes all that there are"),
        ("0 1:0 3:1 4:0", {"select": 2}, "top 2 of 3 by.* 3 workers began the round tied"),
        ("0", {}, "open to none of the workers"),
        ("0 1:-", {"mechanism": "lead"}, "only 1 of the 9.* Worker 1 stayed silent .no answer"),
    ],
)
def test_an_explanation_says_who_had_the_task(task, master, words):
    reasons = explain_round(replay(task, size=9, **master), 1)
    assert re.search(words, " ".join(one for reason in reasons for one in reason.sentences))


def test_a_fixed_team_is_still_explained_after_its_only_member_changed_its_name():
    caught = group("whitewasher", 4, coverage=0.5)
    scenario = pool(caught, select=1, selection="fixed", p_audit=1, p_audit_min=1)
    said = [explain_round(scenario, number)[0].sentences[-1] for number in range(2, 12)]
    assert all("keeps a fixed team, whatever it learns" in sentence for sentence in said)
    assert any("nobody had this task" in sentence for sentence in said)


def test_the_inspector_gives_a_workers_share_of_the_tasks():
    scenario = replay("0 0:0", "0 0:- 1:0", "0 1:0", "0 1:0", size=5)
    assert ("Share of tasks", "0.5") in explain_worker(scenario, 0, 0).traits
