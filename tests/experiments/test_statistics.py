import math

import numpy as np
import pytest
from scipy import stats

from simcore import InputError, Scenario, run_batch
from simcore.experiments.statistics import estimate, figure, percent

RULES = {"master.reputation": ["linear", "exponential", "boinc"]}


def test_the_interval_is_students():
    values = np.array([3.0, 9, 4, 12, math.nan, 7])
    found = estimate(values)
    expected = stats.ttest_1samp(values, 0, nan_policy="omit").confidence_interval()
    assert (found.mean, found.runs) == (7, 5)
    assert (found.low, found.high) == pytest.approx(expected)
    assert str(found) == "7.0 ± 4.6"


def test_one_run_has_no_interval_and_none_has_no_mean():
    assert estimate(np.array([4.0])).to_dict() == {
        "mean": 4,
        "low": None,
        "high": None,
        "sd": None,
        "runs": 1,
    }
    assert str(estimate(np.array([]))) == "–"


def test_numbers_are_written_for_people():
    assert [figure(x) for x in (0, 0.001234, -12.34, 1234567.8)] == [
        "0",
        "0.00123",
        "−12.3",
        "1,234,568",
    ]
    assert [percent(x) for x in (0, 0.01, 0.5, 1, 0.00348)] == ["0%", "1%", "50%", "100%", "0.348%"]


def test_differences_are_paired_by_seed():
    results = run_batch(Scenario.preset("s3"), 200, RULES)
    found = results.difference(0, 2, "audits_to_converge")
    linear, boinc = (results.rows_of(k)["audits_to_converge"] for k in (0, 2))
    assert found.estimate[1:3] == pytest.approx(
        stats.ttest_rel(linear, boinc).confidence_interval()
    )
    gap = figure(boinc.mean() - linear.mean())
    assert found.sentence.startswith(f"Linear has {gap} fewer audits until convergence than BOINC")
    assert results.difference(2, 0, "audits_to_converge").sentence == found.sentence
    assert len(results.differences("cost")) == 3
    with pytest.raises(InputError, match="Did you mean 'cost'"):
        results.estimate(0, "costs")


def test_types_that_act_alike_show_no_clear_difference():
    results = run_batch(Scenario.preset("s1"), 50, RULES)
    assert "no clear difference" in results.difference(0, 1, "rounds_to_converge").sentence
    assert (
        "Too few runs" in run_batch(Scenario.preset("s1"), 1, RULES).differences("cost")[0].sentence
    )


def test_runs_that_never_converge_are_counted_not_dropped():
    results = run_batch(Scenario.preset("s3").with_settings({"rounds": 120}), 100, RULES)
    rounds = [row["rounds_to_converge"] for row in results][:100]
    never = rounds.count(None)
    assert 0 < never < 100
    assert results.overview()[1][0][1] == f"{never} of 100 ({never}%)"
    assert results.estimate(0, "rounds_to_converge").mean == pytest.approx(
        np.mean(list(filter(None, rounds)))
    )
    assert results.estimate(0, "audits_to_converge").runs == 100
    assert "never converged" in results.difference(0, 2, "rounds_to_converge").sentence
