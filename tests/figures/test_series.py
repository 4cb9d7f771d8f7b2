import numpy as np
import pytest
from hypothesis import given, settings

from simcore import Simulation
from simcore.figures.series import RESULTS, trace_run
from simcore.figures.thinning import bucket_edges, thin_line, thin_marks
from tests.engine.scenarios import scenarios


@settings(max_examples=40)
@given(scenarios())
def test_the_lines_are_the_engines_values_in_every_round(scenario):
    series, simulation = trace_run(scenario), Simulation(scenario)
    for number in range(1, scenario.rounds + 1):
        played, pool = simulation.step(), simulation.pool()
        assert series.p_audit[number] == played.p_audit
        has_erred = played.audited and played.outcome == "wrong"
        result = "audited" if played.audited and not has_erred else played.outcome
        assert (RESULTS[series.result[number]], number in series.audit_errors) == (
            result,
            has_erred,
        )
        np.testing.assert_array_equal(series.p_cheat[:, number], pool.p_cheat[series.workers])
        rational = pool.p_cheat[pool.type == "rational"]
        mean = rational.mean() if rational.size else np.nan
        assert series.mean_p_cheat[number] == pytest.approx(mean, nan_ok=True, abs=1e-9)


def test_thinning_keeps_every_spike_and_only_true_points():
    values = np.full(100_001, 0.25)
    values[[7, 54_321]], values[99_999] = 1, 0
    line = thin_line(values, bucket_edges(100_000, None))
    assert {0, 7, 54_321, 99_999, 100_000} <= set(line["x"])
    assert line["y"] == values[line["x"]].tolist()
    assert len(line["x"]) < 30


def test_a_line_that_never_rests_keeps_its_highs_and_lows():
    values = np.random.default_rng(1).integers(100, 900, 100_001) / 1000
    values[[7, 54_321]], values[99_999] = 1, 0
    line = thin_line(values, bucket_edges(100_000, None))
    assert {0, 7, 54_321, 99_999, 100_000} <= set(line["x"])
    assert line["y"] == values[line["x"]].tolist()
    assert len(line["x"]) < 1600


def test_a_zoomed_window_has_every_round():
    happened = np.arange(100_001) % 2 == 0
    marks = thin_marks(happened, bucket_edges(100_000, (5_000, 5_300)))
    assert set(range(5_000, 5_301, 2)) <= set(marks)
    assert len(marks) < 700


@pytest.mark.parametrize("rounds", [600, 1_234, 10_000])
def test_a_row_of_marks_has_no_stripes(rounds):
    marks = np.array(thin_marks(np.ones(rounds + 1, bool), bucket_edges(rounds, None)))
    assert len(set(np.diff(marks))) == 1
    assert 500 <= len(marks) <= 1_001
