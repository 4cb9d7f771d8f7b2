"""What any type of worker must do, which is what `check_behaviour` checks."""

import pytest

from simcore import Simulation, behaviour
from simcore.testing.behaviours import CHECKS
from simcore.workers import available_types, find_type
from tests.engine.scenarios import group, pool


@pytest.mark.parametrize("check", CHECKS)
@pytest.mark.parametrize("name", [*available_types(), "gang"])
def test_it_passes_the_shared_check(name, check):
    check(name)


@pytest.mark.parametrize("mechanism", ["paper", "iexec"])
def test_the_engines_shortcut_for_faulty_workers_gives_the_run_of_their_file(mechanism):
    behaviour("called", shares=["p_cheat"], alone=True)(find_type("faulty").act)
    ours, called = (
        Simulation(pool(group(kind, 9, p_cheat=[0, 0.6]), mechanism=mechanism)).run()
        for kind in ("faulty", "called")
    )
    assert ours.cheated.any()
    assert list(ours) == list(called)
