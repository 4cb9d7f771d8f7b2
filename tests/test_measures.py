import math

import pytest

from simcore import Scenario, Simulation, run_batch
from simcore.lessons.period import PlayedPeriod
from simcore.lessons.schema import Fact
from simcore.measures import COMPARED, SUMMARY_MEASURES

S6 = Scenario.preset("s6")


@pytest.mark.parametrize("name", SUMMARY_MEASURES)
def test_a_lesson_a_run_and_a_batch_mean_the_same_by_a_name(name):
    value = Simulation(S6).advance()[name]
    fact = Fact.from_dict({"measure": name.replace("_", "-"), "value": 0})
    assert SUMMARY_MEASURES[fact.measure].over(PlayedPeriod(S6, 1, 500, None, None)) == value
    if name in COMPARED:
        assert run_batch(S6, 1).estimate(0, name).mean == value


def test_a_period_has_its_own_share_of_a_total_and_no_convergence_before_it_comes():
    history, period = Simulation(S6).run(40), PlayedPeriod(S6, 11, 40, None, None)
    assert SUMMARY_MEASURES["audits"].over(period) == history.audited[10:].sum()
    assert math.isnan(SUMMARY_MEASURES["rounds_to_converge"].over(period))
