"""The round at which a worst run opens, against the engine."""

from urllib.parse import parse_qsl

import pytest

from simcore import Scenario, Simulation, run_batch
from simcore.experiments import moments
from simcore.experiments.moments import Moments
from simcore.figures.settings import worst_run
from simcore.measures import COMPARED

# Every measure happens here, and the shorter runs often do not converge.
SHAKY = Scenario.preset("s5").with_settings({"master.select": 2, "workers.0.availability": 0.6})


@pytest.fixture(scope="module")
def results():
    return run_batch(SHAKY.with_settings({"master.p_audit_min": 0.1}), 40, {"rounds": [60, 600]})


def opened(results, setting, measure):
    """The worst value, the link's round, and the summaries just before and at that round."""
    value, query = worst_run(results, setting, measure, Moments(results))
    params = dict(parse_qsl(query))
    at = int(params.pop("round"))
    is_unfolded = params.pop("show", "") == "totals"
    assert is_unfolded or measure in ("audits", "wrong", "unanswered")
    simulation = Simulation(results.settings[setting].scenario.with_settings(params))
    return value, at, simulation.advance(at - 1), simulation.advance(1)


@pytest.mark.parametrize("setting", [0, 1])
@pytest.mark.parametrize(
    "measure", sorted(COMPARED.keys() - {"rounds_to_converge", "cost", "replies"})
)
def test_a_count_opens_at_the_round_that_completed_it(results, setting, measure):
    value, _, before, then = opened(results, setting, measure)
    assert (before[measure], then[measure]) == (value - 1, value)


def test_rounds_open_at_convergence_and_what_has_no_one_round_at_the_end(results):
    assert (bool(results.never_converged(0)), results.never_converged(1)) == (True, 0)
    value, at, before, then = opened(results, 1, "rounds_to_converge")
    assert (at, before.converged, then.converged) == (value, False, True)
    assert opened(results, 0, "rounds_to_converge")[1] == 60
    for measure in ("cost", "replies"):
        value, at, _, then = opened(results, 1, measure)
        assert (at, then[measure]) == (600, value)


def test_past_the_allowance_nothing_is_replayed_and_the_total_still_shows(results, monkeypatch):
    monkeypatch.setattr(moments, "SLICE_EFFORT", 0)
    monkeypatch.setattr(moments, "Simulation", pytest.fail)
    for measure in ("wrong_before", "wrong_after"):
        value, _, _, then = opened(results, 1, measure)
        assert then[measure] == value
