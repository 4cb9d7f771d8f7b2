"""Each setting's runs as a histogram of one measure, or as a point each.

A bar's or a point's `customdata` names the run that a click on it opens.
"""

import math
import textwrap
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from simcore.engine.state import Array
from simcore.experiments.convergence import Convergence
from simcore.experiments.moments import Moments
from simcore.experiments.relevance import require_meaning
from simcore.experiments.results import Results
from simcore.experiments.statistics import NO_ESTIMATE, Estimate, exact
from simcore.figures.colours import NEUTRAL, SYMBOLS, translucent
from simcore.figures.settings import query_for, setting_colour
from simcore.figures.style import HOVER, Figure, chart, hover, known, literal, titled
from simcore.measures import values_of

_BINS = 36
_RIDGE_HEIGHT = 0.6
_RARE = 0.05  # of the tallest bar; a lower one is too thin to see or click, so it gets a dot
_CAPTION_WIDTH = 44  # the characters that fit a phone


class Ridge(NamedTuple):
    """One setting's histogram: an entry in each list for each bin that has runs."""

    name: str
    colour: str
    centres: list[float]
    counts: list[int]
    spans: list[str]
    queries: list[str]
    mean: Estimate
    remark: str  # why the mean cannot be taken at face value, if it cannot


class Swarm(NamedTuple):
    """One setting's runs, an entry in each list for each."""

    name: str
    colour: str
    x: list[float]
    y: list[float]
    seeds: list[int]
    queries: list[str]


def histograms(
    results: Results, measure: str, moments: Moments | None = None
) -> tuple[list[Ridge], float]:
    """One for each setting that has runs, and the width of the bins that they share."""
    require_meaning(results.settings, measure)
    convergence = Convergence(results)
    rows = {
        index: results.rows_of(index)[: 0 if convergence.is_void(index, measure) else None]
        for index in played_settings(results)
    }
    everything = np.concatenate([values_of(one, measure) for one in rows.values()])
    start, width = _bins(everything[~np.isnan(everything)])
    made = []
    for index, runs in rows.items():
        setting, values = results.settings[index], values_of(runs, measure)
        order = np.argsort(values, kind="stable")[: np.count_nonzero(~np.isnan(values))]
        places = ((values[order] - start) // width).astype(int)
        bins, firsts, counts = np.unique(places, return_index=True, return_counts=True)
        highest = order[firsts + counts - 1]
        made.append(
            Ridge(
                name=setting.label,
                colour=setting_colour(results, index),
                centres=(start + (bins + 0.5) * width).tolist(),
                counts=counts.tolist(),
                spans=list(map(_span, values[order[firsts]], values[highest])),
                queries=[query_for(results, index, run, measure, moments) for run in runs[highest]],
                mean=results.estimate(index, measure) if len(runs) else NO_ESTIMATE,
                remark=convergence.remark(index, measure),
            )
        )
    return made, width


def played_settings(results: Results) -> list[int]:
    """The places of the settings that have at least one finished run."""
    return [index for index in range(len(results.settings)) if results.runs_of(index)]


def ridges(rows: Sequence[Ridge], width: float, clickable: bool = True) -> Figure:
    """A histogram for each setting, one under another, each with its mean and 95% interval.

    All bars share one scale, so that equal heights are equal numbers of runs.
    """
    tallest = max((count for row in rows for count in row.counts), default=1)
    traces, dots, names = [], [], []
    captions = [textwrap.wrap(_caption(row), _CAPTION_WIDTH) for row in rows]
    for place, row in enumerate(rows):
        texts = [
            hover(f"{row.name}: {span}\n{count:,} of its runs")
            for span, count in zip(row.spans, row.counts, strict=True)
        ]
        rare = [k for k, count in enumerate(row.counts) if count < _RARE * tallest]
        if clickable and rare:
            dots.append(_dots(row, rare, texts, -0.06 - place))
        traces.append(
            {
                "type": "bar",
                "x": row.centres,
                "y": [_RIDGE_HEIGHT * count / tallest for count in row.counts],
                "base": -place,
                "width": 0.88 * width,
                # Plotly rounds a bar with no outline up to whole pixels, which swells rare ones.
                "marker": {"color": row.colour, "line": {"width": 0.02, "color": row.colour}},
                "customdata": row.queries,
                "hovertext": texts,
                "hovertemplate": HOVER,
            }
        )
        label = {"text": hover("\n".join(captions[place])), "showarrow": False, "align": "left"}
        names.append(label | {"xref": "paper", "x": 0, "y": 0.72 - place, "xanchor": "left"})
    traces.append(
        {
            "x": known(row.mean.mean for row in rows),
            "y": [-place - 0.05 for place in range(len(rows))],
            "mode": "markers",
            "marker": {"symbol": "triangle-up", "size": 9, "color": NEUTRAL},
            "error_x": {
                "array": known(r.mean.high - r.mean.mean for r in rows),
                "color": NEUTRAL,
                "width": 0,
            },
            "hoverinfo": "skip",
        }
    )
    centres = [centre for row in rows for centre in row.centres] or [0]
    extent = [min(centres) - width, max(max(centres), min(centres) + 8 * width) + width]
    return chart(
        traces + dots,
        28 + (30 + 46 * max(map(len, captions), default=1)) * max(2, len(rows)),
        barmode="overlay",
        dragmode=False,
        annotations=names,
        margin={"l": 6, "r": 10, "t": 2, "b": 24},
        xaxis={
            "range": extent,
            "fixedrange": True,
            "showgrid": False,
            "showline": True,
            "tickformat": ",~r",
            "nticks": 7,
        },
        yaxis={"visible": False, "range": [0.85 - len(rows), 0.88], "fixedrange": True},
    )


def _caption(row: Ridge) -> str:
    """A remark takes the mean's place, since both would not fit."""
    return f"{row.name}: {row.remark or f'mean {row.mean}'}"


def _dots(row: Ridge, bins: list[int], texts: list[str], y: float) -> dict[str, Any]:
    return {
        "x": [row.centres[k] for k in bins],
        "y": [y] * len(bins),
        "mode": "markers",
        "marker": {"size": 3, "color": row.colour},
        "customdata": [row.queries[k] for k in bins],
        "hovertext": [texts[k] for k in bins],
        "hovertemplate": HOVER,
    }


def swarms(groups: Sequence[Swarm], x_title: str, y_title: str) -> Figure:
    """A point for each run."""
    reading = f"seed %{{hovertext}}<br>{x_title} %{{x:,}}<br>{y_title} %{{y:,}}<extra></extra>"
    traces = [
        {
            "name": literal(group.name),
            "x": group.x,
            "y": group.y,
            "mode": "markers",
            "cliponaxis": False,
            "marker": {"color": translucent(group.colour, 0.6), "size": 7, "symbol": symbol},
            "customdata": group.queries,
            "hovertext": list(map(str, group.seeds)),
            "hovertemplate": f"{literal(group.name)}, {reading}",
        }
        for group, symbol in zip(groups, SYMBOLS, strict=False)
    ]
    axes = {"xaxis": titled(x_title), "yaxis": titled(y_title, rangemode="tozero")}
    return chart(traces, 340, showlegend=True, **axes)


def _bins(values: Array) -> tuple[float, float]:
    """Where the bins start, and their width. Whole numbers never fall on an edge."""
    if not len(values):
        return 0.0, 1.0
    low, extent = float(values.min()), float(np.ptp(values))
    if extent and (values % 1).any():
        return low - extent / _BINS / 2, extent / _BINS
    return low - 0.5, max(1, math.ceil(extent / _BINS))


def _span(low: float, high: float) -> str:
    return exact(low) if low == high else f"{exact(low)} to {exact(high)}"
