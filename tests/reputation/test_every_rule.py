"""What any reputation rule must do, which is what `check_rule` checks."""

from functools import cache
from pathlib import Path

import pytest

from simcore import Simulation, load_rules
from simcore.reputation import available_rules
from simcore.reputation.registry import RULES
from simcore.testing.rules import CHECKS, MIXED
from tests.engine.scenarios import pool

OWN = ["own-number", "own-verdict", "own-linear", "own-exponential"]


@cache
def own_rules():
    """Loaded once, so that each is compiled once."""
    return {name: RULES[name] for name in load_rules(Path(__file__).with_name("own_rules.py"))}


@pytest.fixture(autouse=True)
def with_own_rules():
    RULES.update(own_rules())


@pytest.fixture(params=[*available_rules(), *OWN])
def name(request):
    return request.param


@pytest.mark.parametrize("check", CHECKS)
def test_it_passes_the_shared_check(name, check):
    check(name)


@pytest.mark.parametrize("original", ["linear", "exponential"])
def test_a_users_copy_of_a_rule_gives_the_same_run(original):
    ours, theirs = (pool(*MIXED, reputation=rule) for rule in (original, f"own-{original}"))
    assert list(Simulation(theirs).run()) == list(Simulation(ours).run())
