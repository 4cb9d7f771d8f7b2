"""The workers that the paper leaves out, and replayed logs."""

import numpy as np
import pytest

from simcore import Simulation
from tests.engine.scenarios import group, pool

ALWAYS_AUDIT = {"p_audit": 1, "p_audit_min": 1}


def lies(worker, rounds):
    history = Simulation(pool(worker, select=1, rounds=rounds, **ALWAYS_AUDIT)).run()
    return "".join(".L"[cheated] for cheated in history.cheated[:, 0].tolist())


def test_a_faulty_worker_errs_at_its_rate_and_never_learns():
    history = Simulation(pool(group("faulty", 5, p_cheat=0.2), rounds=4000, penalty=5)).run()
    assert history.cheated.mean() == pytest.approx(0.2, abs=0.01)
    assert set(history.p_cheat.ravel()) == {0.2}


@pytest.mark.parametrize(
    ("traits", "expected"),
    [
        ({"wake_streak": 3}, "...LLLLLLLLL"),
        ({"wake_streak": 0}, "LLLLLLLLLLLL"),
        ({"wake_streak": 2, "attack_length": 2, "rest_length": 3}, "..LL...LL..."),
    ],
)
def test_a_sleeper_cheats_once_it_is_trusted(traits, expected):
    assert lies(group("sleeper", **traits), 12) == expected


def test_a_sleeper_that_is_never_audited_never_wakes():
    scenario = pool(group("sleeper", 5, wake_streak=1), p_audit=0, p_audit_min=0)
    assert not Simulation(scenario).run().cheated.any()


def test_a_whitewasher_pays_for_its_lie_and_returns_a_stranger():
    workers = group("whitewasher"), group("malicious")
    simulation = Simulation(pool(*workers, select=2, penalty=3, **ALWAYS_AUDIT))
    returned, stayed = simulation.run(9)[-1].workers
    assert (returned.payoff, returned.truthfulness, stayed.truthfulness) == (-3, 1, 0.1)
    assert list(simulation.pool().records["selected"]) == [0, 9]


def test_a_log_shows_every_task_once_before_any_repeats():
    log = {"labels": ["a"], "tasks": ["0 0:0"] * 50}
    orders = [
        Simulation(pool(group("recorded"), log=log, select=1, seed=seed)).run(150).task
        for seed in (1, 2)
    ]
    assert (np.sort(orders[0].reshape(3, 50)) == np.arange(50)).all()
    assert not np.array_equal(*orders)


@pytest.mark.parametrize(
    ("task", "outcome"),
    [
        ("0 0:0 1:0 2:1 3:2 4:3", "correct"),  # three wrong answers that disagree
        ("0 0:0 1:0 2:3 3:3 4:3", "wrong"),
        ("2 4:2", "correct"),
        ("2", "unanswered"),
    ],
)
def test_the_vote_is_among_the_actual_answers(task, outcome):
    log = {"labels": list("abcd"), "tasks": [task]}
    history = Simulation(pool(group("recorded", 5), log=log, p_audit=0, p_audit_min=0)).run(20)
    assert set(history.outcome) == {outcome}
    assert history.replied.sum() == 20 * task.count(":")
    assert history[0].workers[0].p_cheat is None
