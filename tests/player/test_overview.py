import numpy as np
import pytest

from app.links import View, read_view
from app.player.overview import overview
from simcore import Scenario, Simulation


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


def test_the_band_is_the_spread_of_the_other_seeds():
    base = Scenario.preset("s4").with_settings({"rounds": 60})
    shown = overview(View((base,)), with_band=True)
    low, high = shown["lanes"][0]["charts"][0]["figure"]["data"][:2]
    others = [
        Simulation(base.with_settings({"seed": seed})).run(30).p_audit[-1] for seed in range(2, 202)
    ]
    assert [low["y"][30], high["y"][30]] == pytest.approx(np.percentile(others, [10, 90]), abs=1e-4)
    assert shown["lanes"][0]["charts"][0]["caption"] == "Band: middle 80% of 200 seeds"
