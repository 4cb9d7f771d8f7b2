"""Charts of many runs. A point's `customdata` names the run that a click on it opens."""

import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from app.figures.style import Figure, literal, styled
from app.theme import LANE_DASHES, NEUTRAL, translucent
from simcore.experiments.statistics import Estimate

HOVER = "%{hovertext}<extra></extra>"
_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "x", "cross", "triangle-down", "star")
_RIDGE_HEIGHT, _LEAST_BAR = 0.6, 0.06  # a lone run must still be large enough to click
# One hue, from faint to full, so that its order survives colour blindness and either theme.
_SCALE = [[0, translucent("#0f7fc0", 0.1)], [1, translucent("#0f7fc0", 1)]]


class Ridge(NamedTuple):
    """One setting's histogram: an entry in each list for each bin that has runs."""

    name: str
    colour: str
    centres: list[float]
    counts: list[int]
    spans: list[str]
    queries: list[str]
    mean: Estimate


class Swarm(NamedTuple):
    """One setting's runs, an entry in each list for each."""

    name: str
    colour: str
    x: list[float]
    y: list[float]
    seeds: list[int]
    queries: list[str]


class Point(NamedTuple):
    """One setting's mean."""

    mean: Estimate
    text: str
    query: str


class Line(NamedTuple):
    """A point for each value across a sweep."""

    name: str
    colour: str
    points: list[Point]


def known(numbers: Iterable[float]) -> list[float | None]:
    """JSON has no NaN; Plotly leaves a gap for null."""
    return [None if math.isnan(number) else number for number in numbers]


def hover(text: str) -> str:
    """Plain lines of text as a hover label."""
    return literal(text).replace("\n", "<br>")


def chart(traces: Sequence[dict[str, Any]], height: int, **layout: Any) -> Figure:
    """A figure that keeps its zoom while results fill in."""
    common = {"height": height, "hovermode": "closest", "showlegend": False, "uirevision": 1}
    return styled({"data": list(traces), "layout": common | layout})


def ridges(rows: Sequence[Ridge], width: float) -> Figure:
    """A histogram for each setting, one under another, each with its mean and 95% interval."""
    traces, names = [], []
    for place, row in enumerate(rows):
        tallest = max(row.counts, default=1)
        texts = (
            f"{row.name}: {span}\n{count:,} of its runs; click for the highest"
            for span, count in zip(row.spans, row.counts, strict=True)
        )
        traces.append(
            {
                "type": "bar",
                "x": row.centres,
                "y": [max(_LEAST_BAR, _RIDGE_HEIGHT * count / tallest) for count in row.counts],
                "base": -place,
                "width": 0.88 * width,
                "marker": {"color": row.colour, "line": {"width": 0}},
                "customdata": row.queries,
                "hovertext": list(map(hover, texts)),
                "hovertemplate": HOVER,
            }
        )
        label = {"text": literal(f"{row.name}: mean {row.mean}"), "showarrow": False}
        names.append(label | {"xref": "paper", "x": 0, "y": 0.78 - place, "xanchor": "left"})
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
        traces,
        28 + 62 * max(2, len(rows)),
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
        yaxis={"visible": False, "range": [0.85 - len(rows), 0.95], "fixedrange": True},
    )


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
        for group, symbol in zip(groups, _SYMBOLS, strict=False)
    ]
    axes = {"xaxis": titled(x_title), "yaxis": titled(y_title, rangemode="tozero")}
    return chart(traces, 340, showlegend=True, **axes)


def lines_with_bands(xs: Sequence[Any], lines: Sequence[Line], x_title: str) -> Figure:
    """Means across one parameter, each line within its 95% intervals."""
    named = isinstance(xs[0], str)
    order = range(len(xs)) if named else sorted(range(len(xs)), key=xs.__getitem__)
    bands, traces = [], []
    for place, line in enumerate(lines):
        x = [literal(xs[k]) if named else xs[k] for k in order]
        points = [line.points[k] for k in order]
        sure = [
            (at, point.mean) for at, point in zip(x, points, strict=True) if point.mean.runs > 1
        ]
        edge = [(at, one.high) for at, one in sure] + [(at, one.low) for at, one in sure[::-1]]
        bands.append(
            {
                "x": [at for at, _ in edge],
                "y": [value for _, value in edge],
                "mode": "none",
                "fill": "toself",
                "fillcolor": translucent(line.colour, 0.2),
                "hoverinfo": "skip",
                "showlegend": False,
                "legendgroup": str(place),
            }
        )
        traces.append(
            {
                "name": literal(line.name),
                "x": x,
                "y": known(point.mean.mean for point in points),
                "mode": "lines+markers",
                "cliponaxis": False,
                "line": {
                    "color": line.colour,
                    "width": 2,
                    "dash": LANE_DASHES[place % len(LANE_DASHES)],
                },
                "marker": {"symbol": _SYMBOLS[place], "size": 6},
                "legendgroup": str(place),
                "customdata": [point.query for point in points],
                "hovertext": [
                    hover(f"{line.name} at {xs[k]}\n{line.points[k].text}") for k in order
                ],
                "hovertemplate": HOVER,
            }
        )
    xaxis = titled(x_title, type="category" if named else "linear", fixedrange=True)
    negative = any(point.mean.mean < 0 for line in lines for point in line.points)  # a cost can be
    yaxis = {"rangemode": "normal" if negative else "nonnegative", "fixedrange": True}
    legend = {"itemwidth": 30, "font": {"size": 11}, "tracegroupgap": 0}
    return chart(
        bands + traces,
        280,
        showlegend=len(lines) > 1,
        dragmode=False,
        xaxis=xaxis,
        yaxis=yaxis,
        legend=legend,
    )


def heat_map(xs: Sequence[str], rows: Sequence[Line], x_title: str, y_title: str) -> Figure:
    """Means across two parameters."""
    z = [known(point.mean.mean for point in row.points) for row in rows]
    all_zero = not any(value for row in z for value in row)
    trace = {
        "type": "heatmap",
        "x": list(map(literal, xs)),
        "y": [literal(row.name) for row in rows],
        "z": z,
        "xgap": 1,
        "ygap": 1,
        "colorscale": _SCALE,
        "colorbar": {"thickness": 10, "outlinewidth": 0, "xpad": 4, "ypad": 0},
        "customdata": [[point.query for point in row.points] for row in rows],
        "hovertext": [
            [
                hover(f"{x_title} {x}\n{y_title} {row.name}\n{point.text}")
                for x, point in zip(xs, row.points, strict=True)
            ]
            for row in rows
        ],
        "hovertemplate": HOVER,
    } | ({"zmin": 0, "zmax": 1} if all_zero else {})
    plain = {"type": "category", "showgrid": False, "fixedrange": True, "ticks": ""}
    return chart(
        [trace], 250, dragmode=False, xaxis=titled(x_title, **plain), yaxis=titled(y_title, **plain)
    )


def titled(title: str, **axis: Any) -> dict[str, Any]:
    """An axis with a title."""
    return {"title": {"text": literal(title)}, **axis}
