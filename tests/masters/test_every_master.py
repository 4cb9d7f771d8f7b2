"""What any master must do: the checks of `check_master`, and those that need the app."""

from functools import cache
from pathlib import Path

import pytest

from app.links import read_scenario, read_view, scenario_params
from simcore import Simulation, load_rules
from simcore.masters import available_masters, find_master
from simcore.masters.registry import MASTERS
from simcore.scenario.labels import lane_labels
from simcore.testing.masters import CHECKS, MIXED
from simcore.theory import guarantee
from tests.engine.scenarios import group, pool


@cache
def own_masters():
    """Loaded once, so that each is compiled once."""
    return {name: MASTERS[name] for name in load_rules(Path(__file__).with_name("own_masters.py"))}


@pytest.fixture(autouse=True)
def with_own_masters():
    MASTERS.update(own_masters())


@pytest.fixture(params=[*available_masters(), "own-favourites", "own-wary"])
def name(request):
    return request.param


@pytest.mark.parametrize("check", CHECKS)
def test_it_passes_the_shared_check(name, check):
    check(name)


def test_it_is_linked(name):
    kind = find_master(name)
    own = {key.name: key.low if key.low != key.default else key.high for key in kind.keys}
    scenario = pool(*MIXED, mechanism=name, **own)
    assert read_scenario(scenario_params(scenario)) == scenario


def test_it_is_compared_with_the_paper_under_its_own_title(name):
    lanes = read_view(f"/compare?preset=s3&master.mechanism={name}").lanes
    rival = [find_master(name).title, "Linear"]
    assert lane_labels(lanes) == (
        ["Linear", "Exponential", "BOINC rule"] if name == "paper" else rival
    )


def test_the_theory_speaks_only_for_the_paper(name):
    for settings in ({}, {"p_audit": 1, "p_audit_min": 1}):
        verdict = guarantee(pool(group("altruistic", 9), mechanism=name, **settings))
        assert verdict.verdict == ("guaranteed" if name == "paper" else "unknown")
    hopeless = guarantee(pool(group("malicious", 9), mechanism=name))
    assert hopeless.result == ("Observation 2" if name == "paper" else "")
    assert Simulation(pool(group("altruistic", 9), mechanism=name)).advance().converged == (
        name == "paper"
    )
