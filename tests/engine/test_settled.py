"""Jumping to the next audit gives the very run that playing every round does."""

import numpy as np
import pytest
from hypothesis import given, settings

from simcore import Scenario, Simulation
from simcore.presets import preset_files
from tests.engine.scenarios import group, pool, scenarios


def assert_jumping_changes_nothing(scenario, rounds):
    jumping, playing = Simulation(scenario), Simulation(scenario)
    for length in (rounds // 3, 1, rounds):
        assert jumping.advance(length) == playing.run(length).summary
        assert np.array_equal(jumping.pool().records, playing.pool().records)
    assert list(jumping.run(30)) == list(playing.run(30))


@pytest.mark.parametrize("reputation", ["linear", "exponential", "boinc", "beta"])
def test_presets(reputation):
    for name in preset_files().keys() - {"volunteer-grid"}:
        changes = {
            "master.reputation": reputation,
            "master.reward": 0.7,
        }  # 0.7 does not add exactly
        assert_jumping_changes_nothing(Scenario.preset(name).with_settings(changes), 1500)


@settings(max_examples=200)
@given(scenarios())
def test_any_scenario(scenario):
    assert_jumping_changes_nothing(scenario, 300)


@pytest.mark.parametrize("selection", ["reputation", "fixed", "random"])
@pytest.mark.parametrize(
    "change",
    [
        {"workers": [0], "set": {"type": "malicious"}},
        {"workers": [1], "set": {"availability": 0.5}},
        {"set": {"reward": 0.15}},
        {"set": {"select": 3}},
        {"set": {"p_audit_min": 0.3}},
    ],
)
def test_an_event_ends_a_jump(selection, change):
    workers = group("rational", 4, p_cheat=0), group("sleeper", wake_streak=25), group("malicious")
    events = [{"round": 400, **change}]
    assert_jumping_changes_nothing(pool(*workers, selection=selection, events=events), 2000)
