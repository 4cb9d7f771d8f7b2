"""Where p_A usually is: the spread over other seeds, to show whether a run is typical."""

import numpy as np

from app.hosting.limits import MAX_WORK, work_of
from app.links import View
from simcore.engine.machine import Machine, new_runs
from simcore.engine.state import Array
from simcore.figures.stints import Stint, stints
from simcore.figures.traces import Band, area
from simcore.scenario import Scenario
from simcore.scenario.schema import MAX_SEED

_MOST_SEEDS, _FEWEST_SEEDS = 200, 10
_LOW, _HIGH = 10, 90  # percentiles


def bands(view: View, edges: Array, colours: list[str]) -> list[Band]:
    """Each lane's band, over the rounds that the paper's master plays."""
    if not (seeds := band_seeds(view)):
        return [Band([], "none, as the run is too long") for _ in view.lanes]
    stops = np.unique(edges.clip(max=view.rounds))
    return [_band(*lane, seeds, stops) for lane in zip(view.lanes, colours, strict=True)]


def band_seeds(view: View) -> int:
    """How many seeds its bands are drawn from, or 0 if too few could be afforded."""
    work = sum(work_of(lane, 1) for lane in view.lanes if _papers_stints(lane))
    seeds = min(_MOST_SEEDS, MAX_WORK // max(work, 1))
    return seeds if seeds >= _FEWEST_SEEDS else 0


def _band(scenario: Scenario, colour: str, seeds: int, stops: Array) -> Band:
    if not (papers := _papers_stints(scenario)):
        return Band([], "none")
    runs = new_runs((scenario.seed + np.arange(1, seeds + 1)) & MAX_SEED)
    low, high = np.percentile(Machine(scenario).play(runs, stops), (_LOW, _HIGH), axis=0)
    parts = ((stint.first <= stops) & (stops <= stint.last) for stint in papers)
    traces = [one for part in parts for one in area(stops[part], low[part], high[part], colour)]
    return Band(traces, f"middle {_HIGH - _LOW}% of {seeds} seeds")


def _papers_stints(scenario: Scenario) -> list[Stint]:
    return [stint for stint in stints(scenario) if stint.kind.has_floor]
