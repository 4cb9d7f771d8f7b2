"""Wrong answers that do not agree, and workers who are away for a while."""

import numpy as np
import pytest

from simcore import InputError, Simulation
from simcore.explain import explain_round, explain_worker
from simcore.theory import guarantee
from tests.engine.scenarios import group, pool

NO_AUDITS = {"p_audit": 0, "p_audit_min": 0}


def test_two_honest_workers_outvote_three_liars_only_if_those_do_not_collude():
    def wrong(colludes):
        workers = group("altruistic", 2), group("malicious", 3, colludes=colludes)
        return Simulation(pool(*workers, **NO_AUDITS)).advance().wrong

    assert (wrong(True), wrong(False)) == (500, 0)


def test_only_the_one_whose_own_lie_is_accepted_gets_paid():
    history = Simulation(pool(group("malicious", 5, colludes=False), **NO_AUDITS)).run()
    assert (history.payoff.sum(axis=1) == 1).all()
    assert history.payoff.sum(axis=0).min() > 70  # each about 100


def test_own_lies_stay_apart_in_a_very_large_team():
    scenario = pool(group("malicious", 70_000, colludes=False), select=70_000, rounds=1)
    answers = Simulation(scenario).run().answer[0]
    assert answers.min() > 0
    assert len(set(answers.tolist())) == 70_000


def test_a_spell_keeps_the_availability_and_has_an_offset_of_its_own():
    scenario = pool(group("altruistic", 40, availability=0.3, spell=10), select=40, rounds=5000)
    replied = Simulation(scenario).run().replied
    assert replied.mean() == pytest.approx(0.3, abs=0.015)
    offsets = [set(np.flatnonzero(np.diff(column)) % 10) for column in replied.T]
    assert all(len(offset) == 1 for offset in offsets)
    assert len(set.union(*offsets)) > 7


@pytest.mark.parametrize("typed", [False, "false", " FALSE", "no", 0, np.False_])
def test_false_as_people_write_it(typed):
    assert pool(group("malicious", 5, colludes=typed)).workers[0].colludes is False


@pytest.mark.parametrize("typed", ["sometimes", 0.5, 2, None, [True]])
def test_anything_else_is_refused(typed):
    with pytest.raises(InputError, match=r"workers\.0\.colludes: .* give true or false"):
        pool(group("malicious", 5, colludes=typed))


def test_the_theorems_cover_neither():
    honest = group("altruistic", 5)
    assert guarantee(pool(honest, group("malicious", availability=0.5))).verdict == "guaranteed"
    for traits in ({"colludes": False}, {"spell": 3}):
        other = group("malicious", availability=0.5, **traits)
        assert guarantee(pool(honest, other)).verdict == "unknown"


def test_both_are_explained():
    scenario = pool(group("malicious", 5, availability=0.01, spell=20, colludes=False))
    assert "(availability 0.01, in spells of 20 rounds)" in str(explain_round(scenario, 1))
    traits = dict(explain_worker(scenario, 1, 0).traits)
    assert (traits["Wrong answers agree"], traits["Length of a spell"]) == ("No", "20")
