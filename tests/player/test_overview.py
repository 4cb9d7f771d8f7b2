import numpy as np
import pytest

from app.links import View, read_view
from app.player.overview import overview
from simcore import Scenario, Simulation
from simcore.figures.series import trace_run
from simcore.logs import EXAMPLE, read_log, replay_scenario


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


@pytest.mark.parametrize(("kind", "has_line"), [("malicious", True), ("recorded", False)])
def test_a_recorded_worker_has_a_line_from_when_it_changes_type(kind, has_line):
    event = {"round": 5, "workers": [0], "set": {"type": kind}}
    replay = replay_scenario(read_log(EXAMPLE)).with_settings({"events": [event]})
    (line,) = trace_run(replay).p_cheat
    assert np.flatnonzero(~np.isnan(line)).tolist() == [*range(5, replay.rounds + 1)] * has_line
    assert overview(View((replay,)))["lanes"][0]["charts"][2]["name"] == "cheating"
