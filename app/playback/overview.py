"""All that the player needs once for a view: its figures, results, labels and colours."""

from dataclasses import asdict
from typing import Any

import numpy as np

from app.figures import live
from app.figures.style import GRAPH_CONFIG
from app.figures.thinning import Window, bucket_edges
from app.links import View
from app.playback.band import bands
from app.playback.chunks import chunk_rounds
from app.playback.encoding import typed
from app.playback.labels import describe_event, lane_labels
from app.playback.playable import run_address
from app.playback.series import RESULTS, Series, trace_run
from app.theme import (
    LANE_DASHES,
    OUTCOME_COLOURS,
    OUTCOME_TITLES,
    WORKER_COLOURS,
    WORKER_GLYPHS,
    rule_colour,
)
from simcore.engine.state import Array
from simcore.scenario import WORKER_TYPES, Scenario
from simcore.theory import VERDICT_TITLES, guarantee

_WAYS_TO_PART = {
    "team": "they chose different workers",
    "result": "their results differed",
    "p_audit": "their audit probabilities differed",
    "cost": "their costs differed",
}


def overview(view: View, window: Window | None = None, with_band: bool = False) -> dict[str, Any]:
    """The view's overview, with finer lines within a zoomed window."""
    edges = bucket_edges(view.rounds, window)
    all_series = [trace_run(lane) for lane in view.lanes]
    lanes = list(zip(view.lanes, all_series, lane_labels(view.lanes), strict=True))
    band, band_caption = bands(view, window) if with_band else ([[] for _ in lanes], "")
    parted_at, parted_how = _parting(all_series)
    return {
        "address": run_address(view),
        "name": view.lanes[0].name,
        "rounds": view.rounds,
        "chunkRounds": chunk_rounds(view),
        "config": GRAPH_CONFIG,
        "types": [
            {"name": name, "colour": WORKER_COLOURS[name], "glyph": WORKER_GLYPHS[name]}
            for name in WORKER_TYPES
        ],
        "results": [
            {"name": name, "title": OUTCOME_TITLES[name], "colour": OUTCOME_COLOURS[name]}
            for name in RESULTS
        ],
        "lanes": [
            _lane(scenario, series, edges, band[index])
            | {"label": label, "dash": LANE_DASHES[index]}
            for index, (scenario, series, label) in enumerate(lanes)
        ],
        "bandCaption": band_caption,
        "overlay": live.overlay_figure(lanes, edges, parted_at) if len(lanes) > 1 else None,
        "parted": {"round": parted_at, "how": parted_how},
    }


def _lane(
    scenario: Scenario, series: Series, edges: Array, band: list[live.Trace]
) -> dict[str, Any]:
    theory = guarantee(scenario)
    return {
        "colour": rule_colour(scenario.master.reputation),
        "seed": scenario.seed,
        "poolSize": scenario.pool_size,
        "startingPAudit": series.p_audit[0],
        "convergedAt": series.summary.rounds_to_converge,
        "results": typed(series.result, "u1"),
        "events": [{"round": e.round, "text": describe_event(e)} for e in scenario.timeline()],
        "guarantee": asdict(theory) | {"title": VERDICT_TITLES[theory.verdict]},
        "cheatingCaption": _cheating_caption(scenario, series),
        "figures": {
            "audit": live.audit_figure(scenario, series, edges, band),
            "cheating": live.cheating_figure(scenario, series, edges),
            "results": live.results_figure(scenario, series, edges),
        },
    }


def _cheating_caption(scenario: Scenario, series: Series) -> str:
    if not len(series.workers):
        return "None: these answers are real"
    if np.isnan(series.mean_p_cheat).all():
        return "Nobody here is rational, so none learns"
    rational = sum(group.count for group in scenario.workers if group.type == "rational")
    which = f"The {len(series.workers)} most chosen" if rational > len(series.workers) else "Each"
    return f"{which}, and the rational mean (dotted)"


def _parting(lanes: list[Series]) -> tuple[int | None, str]:
    """The first round in which the lanes are not all alike, and how."""
    partings = []
    for measure, how in _WAYS_TO_PART.items():
        values = np.array([getattr(series, measure)[1:] for series in lanes])
        unlike = np.flatnonzero(~np.isclose(values, values[0], rtol=0, atol=1e-12).all(axis=0))
        partings += [(int(unlike[0]) + 1, how)] if unlike.size else []
    return min(partings, key=lambda parting: parting[0], default=(None, ""))
