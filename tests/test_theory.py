"""Each verdict respects the theorems' premises, and agrees with long runs."""

import numpy as np
import pytest

from simcore import Scenario, Simulation
from simcore.theory import guarantee
from tests.engine.scenarios import group, pool

RELIABLE = group("altruistic")
LIARS = group("malicious", 8, availability=0.5)
TURNS = {"round": 50, "workers": [0], "set": {"type": "malicious"}}


def part_timers(count, availability=0.3):
    return group("altruistic", count, availability=availability)


GUARANTEED = {
    "linear": (pool(RELIABLE, LIARS), "Theorem 1"),
    "exponential": (pool(RELIABLE, LIARS, part_timers(9), reputation="exponential"), "Theorem 1"),
    "τ = 1": (pool(RELIABLE, LIARS, tolerance=1), "Theorem 1"),
    "liars that never reply": (pool(RELIABLE, group("malicious", 8, availability=0)), "Theorem 1"),
    "an empty rational group": (pool(RELIABLE, LIARS, group("rational", 0)), "Theorem 1"),
    "d = [1, 1]": (pool(group("altruistic", availability=[1, 1]), LIARS), "Theorem 1"),
    "n = N, fixed": (pool(RELIABLE, LIARS, select=9, selection="fixed"), "Theorem 1"),
    "n = N, random": (pool(RELIABLE, LIARS, select=9, selection="random"), "Theorem 1"),
    "boinc": (pool(RELIABLE, LIARS, part_timers(4), reputation="boinc"), "Theorem 2"),
    "boinc, streak 1": (pool(RELIABLE, LIARS, reputation="boinc", streak_threshold=1), "Theorem 2"),
    "boinc, d = 0": (pool(RELIABLE, part_timers(9, 0), reputation="boinc"), "Theorem 2"),
    "floor 1": (pool(LIARS, p_audit=1, p_audit_min=1), ""),
    "floor 1 in the end": (pool(LIARS, events=[{"round": 9, "set": {"p_audit_min": 1}}]), ""),
}
NOT_GUARANTEED = {
    "only liars always reply": (pool(part_timers(5), group("malicious")), "Observation 2"),
    "d up to 1": (pool(part_timers(2, [0.5, 1]), select=1), "Observation 2"),
    "rational part-timers": (pool(group("rational", 5, availability=0.5)), "Observation 2"),
    "no reliable one": (pool(group("altruistic", 0), LIARS), "Observation 2"),
    "the reliable one turns": (pool(RELIABLE, LIARS, events=[TURNS]), "Observation 2"),
    "fixed": (pool(RELIABLE, group("malicious", 5), selection="fixed"), "Observation 1"),
    "boinc": (
        pool(RELIABLE, part_timers(2, 0.7), reputation="boinc", select=2, streak_threshold=2),
        "Theorem 2",
    ),
    "τ = 0": (pool(RELIABLE, LIARS, tolerance=0), ""),
    "α_m = 0": (pool(RELIABLE, LIARS, learning_rate=0), ""),
}
UNKNOWN = {
    "rational": pool(RELIABLE, LIARS, group("rational")),
    "faulty": pool(RELIABLE, group("faulty", 4)),
    "sleeper": pool(RELIABLE, group("sleeper", 4)),
    "whitewasher": pool(RELIABLE, group("whitewasher", 4)),
    "not Beta": pool(RELIABLE, LIARS, reputation="beta"),
    "not Strict BOINC": pool(RELIABLE, LIARS, reputation="boinc-strict"),
    "random": pool(RELIABLE, LIARS, selection="random"),
    "fixed": pool(RELIABLE, part_timers(4), group("malicious", 4), selection="fixed"),
    "floor of 0": pool(RELIABLE, LIARS, p_audit_min=0),
    "τ of 0": pool(RELIABLE, LIARS, tolerance=0, p_audit=0.01),
    "events": pool(group("altruistic", 2), LIARS, events=[TURNS]),
    "has events": pool(
        RELIABLE, LIARS, events=[TURNS | {"round": 60, "set": {"type": "altruistic"}}, TURNS]
    ),
}


def settles(scenario, seed):
    """Whether a late stretch of a long run is all correct, with p_A at its floor."""
    simulation = Simulation(scenario.model_copy(update={"seed": seed}))
    simulation.advance(20_000)
    late = simulation.run(3000)
    floor = scenario.master_at(scenario.rounds).p_audit_min
    return bool(np.all(late.outcome == "correct") and np.all(late.p_audit == floor))


@pytest.mark.parametrize(("scenario", "result"), GUARANTEED.values(), ids=GUARANTEED)
def test_what_is_guaranteed_happens_on_every_seed(scenario, result):
    found = guarantee(scenario)
    assert (found.verdict, found.result) == ("guaranteed", result)
    assert result in found.reason
    assert all(settles(scenario, seed) for seed in range(15))


@pytest.mark.parametrize(("scenario", "result"), NOT_GUARANTEED.values(), ids=NOT_GUARANTEED)
def test_what_is_not_guaranteed_fails_on_some_seed(scenario, result):
    found = guarantee(scenario)
    assert (found.verdict, found.result) == ("not_guaranteed", result)
    assert result in found.reason
    assert not all(settles(scenario, seed) for seed in range(60))


@pytest.mark.parametrize("premise", UNKNOWN)
def test_outside_the_premises_the_reason_names_the_one_that_fails(premise):
    found = guarantee(UNKNOWN[premise])
    assert (found.verdict, found.result) == ("unknown", "")
    assert premise in found.reason


def test_the_paradox_is_that_liars_do_better():
    honest = Scenario.preset("paradox")
    liars = honest.with_settings({"workers.1.type": "malicious"})
    assert [guarantee(one).verdict for one in (honest, liars)] == ["not_guaranteed", "guaranteed"]
