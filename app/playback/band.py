"""Where p_A usually is: the spread over other seeds, to show whether a run is typical."""

import numpy as np

from app.figures.live import Trace, band_traces
from app.figures.thinning import Window, bucket_edges
from app.hosting.limits import MAX_WORK, heavy, work_of
from app.links import View
from simcore.engine.machine import Machine, new_runs
from simcore.scenario.schema import MAX_SEED

_MOST_SEEDS, _FEWEST_SEEDS = 200, 10
_PERCENTILES = (10, 90)


def bands(view: View, window: Window | None) -> tuple[list[list[Trace]], str]:
    """Each lane's band, and a caption that says what it is."""
    seeds = min(_MOST_SEEDS, MAX_WORK // sum(work_of(lane, 1) for lane in view.lanes))
    if seeds < _FEWEST_SEEDS:
        return [[] for _ in view.lanes], "too long a run for a band"
    stops = np.unique(bucket_edges(view.rounds, window).clip(max=view.rounds))
    traces = []
    with heavy():
        for lane in view.lanes:
            runs = new_runs((lane.seed + np.arange(1, seeds + 1)) & MAX_SEED)
            low, high = np.percentile(Machine(lane).play(runs, stops), _PERCENTILES, axis=0)
            traces.append(band_traces(lane, stops, low, high))
    return traces, f"middle {_PERCENTILES[1] - _PERCENTILES[0]}% of {seeds} seeds"
