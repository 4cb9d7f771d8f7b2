"""The engine agrees, round by round, with a plain and slow version of each rival."""

import pytest
from hypothesis import given, settings

from tests.engine.scenarios import among, group, pool, scenarios
from tests.masters.plain import assert_same_run

RIVALS = ("majority", "lead", "boinc-adaptive", "iexec", "gold")
KEYS = {
    "max_asked": among(25, 1, 3, 6),
    "lead": among(3, 1, 2, 50),
    "trust": among(100, 1, 2, 5, 10_000),
    "gold_rate": among(0.8, 0.1, 0, 1),
}


@pytest.mark.parametrize("name", RIVALS)
@pytest.mark.parametrize("logged", [False, True])
def test_any_scenario(name, logged):
    @settings(max_examples=10 if logged else 40)
    @given(scenarios(1 + 3 * logged, logged, KEYS | {"mechanism": among(name)}))
    def agrees(scenario):
        assert_same_run(scenario)

    agrees()


@settings(max_examples=80)
@given(scenarios(more_settings=KEYS | {"mechanism": among("paper", *RIVALS)}))
def test_events_that_change_the_master(scenario):
    assert_same_run(scenario)


@pytest.mark.parametrize("name", RIVALS)
def test_runs_long_enough_for_streaks_scores_and_bans(name):
    workers = (
        group("altruistic", 4, availability=0.95),
        group("faulty", 3, p_cheat=0.25, colludes=False),
        group("sleeper", 2, wake_streak=15, attack_length=4),
        group("rational", 2, availability=0.7, spell=9),
        group("whitewasher"),
        group("malicious"),
    )
    assert_same_run(pool(*workers, mechanism=name, gold_rate=0.3, rounds=400))
