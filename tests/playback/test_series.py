import numpy as np
import pytest
from hypothesis import given, settings

from app.links import View, read_view
from app.playback.labels import lane_labels
from app.playback.overview import overview
from app.playback.series import RESULTS, trace_run
from app.playback.thinning import bucket_edges, thin_line, thin_marks
from simcore import Scenario, Simulation
from tests.engine.scenarios import scenarios


@settings(max_examples=40)
@given(scenarios())
def test_the_lines_are_the_engines_values_in_every_round(scenario):
    series, simulation = trace_run(scenario), Simulation(scenario)
    for number in range(1, scenario.rounds + 1):
        played, pool = simulation.step(), simulation.pool()
        assert series.p_audit[number] == played.p_audit
        assert RESULTS[series.result[number]] == ("audited" if played.audited else played.outcome)
        assert series.p_cheat[:, number].tolist() == pool.p_cheat[series.workers].tolist()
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


def test_lanes_part_in_the_first_round_that_differs():
    view = read_view("/compare?preset=s3&seed=3")
    played = [
        [(r.outcome, r.p_audit, [w.id for w in r.workers]) for r in Simulation(lane).run()]
        for lane in view.lanes
    ]
    first = next(
        n for n, rounds in enumerate(zip(*played, strict=True), 1) if rounds.count(rounds[0]) < 3
    )
    assert overview(view)["parted"]["round"] == first
    assert overview(View(view.lanes[:1] * 2))["parted"]["round"] is None


@pytest.mark.parametrize(
    ("settings", "labels"),
    [
        ({"master.reputation": "boinc"}, ["Linear", "BOINC"]),
        ({"master.p_audit": 1}, ["Audit probability 0.5", "Audit probability 1"]),
        ({"workers.1.count": 90}, ["8 malicious", "90 malicious"]),
        ({"master.selection": "fixed"}, ["By reputation", "A fixed team"]),
        (
            {"events": [{"round": 9, "set": {"reward": 2}}]},
            ["No intervention", "From round 9, reward 2"],
        ),
        ({}, ["1: Linear", "2: Linear"]),
    ],
)
def test_a_lanes_label_is_how_it_differs(settings, labels):
    base = Scenario.preset("s3")
    assert lane_labels([base, base.with_settings(settings)]) == labels


def test_the_band_is_the_spread_of_the_other_seeds():
    base = Scenario.preset("s4").with_settings({"rounds": 60})
    shown = overview(View((base,)), with_band=True)
    low, high = shown["lanes"][0]["charts"][0]["figure"]["data"][:2]
    others = [
        Simulation(base.with_settings({"seed": seed})).run(30).p_audit[-1] for seed in range(2, 202)
    ]
    assert [low["y"][30], high["y"][30]] == pytest.approx(np.percentile(others, [10, 90]), abs=1e-4)
    assert shown["lanes"][0]["charts"][0]["caption"] == "Band: middle 80% of 200 seeds"
