"""A measure across one parameter, as lines with bands, or across two, as a heat map.

A point's `customdata` names the run that a click on it opens.
"""

import textwrap
from collections.abc import Sequence
from typing import Any, NamedTuple

from simcore.experiments.convergence import NEVER, Convergence
from simcore.experiments.moments import Moments
from simcore.experiments.relevance import AFTER, ROUNDS, UNTIL, any_lacks_floor, require_meaning
from simcore.experiments.results import Results
from simcore.experiments.statistics import NO_ESTIMATE, Estimate
from simcore.experiments.sweep import NAMING, column_label, value_name
from simcore.figures.colours import LANE_DASHES, SPARE_COLOURS, SYMBOLS, translucent
from simcore.figures.settings import colour_of, named_value, worst_run
from simcore.figures.style import HOVER, Figure, chart, hover, known, literal, titled

NEVER_CONVERGED = "never_converged"  # drawn as a measure is, in percent of a setting's runs
# One hue, from faint to full, so that its order survives colour blindness and either theme.
_SCALE = [[0, translucent("#0f7fc0", 0.1)], [1, translucent("#0f7fc0", 1)]]
_LEGEND = {"itemwidth": 30, "font": {"size": 11}, "tracegroupgap": 0}
UNORDERED = ("master.mechanism", *NAMING)  # whose values have no order for a line to follow
_ROW_SPREAD = 0.7  # of a master's row, over which its dots are spread
_NAME_WIDTH = 18  # characters, so that a phone keeps room for the dots


class Point(NamedTuple):
    """One setting's mean."""

    mean: Estimate
    text: str
    query: str


class Line(NamedTuple):
    """A point for each value across a sweep, or for each of its own `xs`."""

    name: str
    colour: str
    points: list[Point]
    xs: Sequence[float] = ()


def sweep_points(results: Results, measure: str, moments: Moments | None = None) -> list[Point]:
    """A point for each setting."""
    require_meaning(results.settings, measure)
    convergence = Convergence(results)
    counts_never = measure in UNTIL + AFTER or not any_lacks_floor(results.settings)
    return [
        _point(results, index, measure, convergence, moments, counts_never)
        for index in range(len(results.settings))
    ]


def _point(
    results: Results,
    index: int,
    measure: str,
    convergence: Convergence,
    moments: Moments | None,
    counts_never: bool,
) -> Point:
    runs, never = results.runs_of(index), results.never_converged_text(index)
    counted = measure.replace(NEVER_CONVERGED, ROUNDS)
    remark = convergence.remark(index, counted)
    if convergence.is_void(index, counted):
        return Point(NO_ESTIMATE, f"Left out, because it {remark}", "")
    query = worst_run(results, index, counted, moments)[1] if runs else ""
    if measure == NEVER_CONVERGED:
        share = 100 * results.never_converged(index) / runs if runs else float("nan")
        return Point(Estimate(share, share, share, 0, runs), never, query)
    mean = results.estimate(index, measure)
    why = f" (it {remark})" if remark and remark != NEVER else ""
    return Point(mean, f"{mean}{why}" + f"; never converged: {never}" * counts_never, query)


def sweep_figure(results: Results, points: list[Point], as_heat_map: bool) -> Figure:
    """The first varied key goes across, and a second gives the lines or the rows."""
    across, *others = results.settings[0].values
    xs = _values(results, across)
    labels = [value_name(across, value) for value in xs]
    if not others:
        lines = [Line("Mean", SPARE_COLOURS[0], points)]
    else:
        ys = _values(results, others[0])
        name = value_name if as_heat_map else named_value
        lines = [
            Line(
                name(others[0], y),
                "" if as_heat_map else colour_of(others[0], y, k),
                points[k :: len(ys)],
            )
            for k, y in enumerate(ys)
        ]
    if as_heat_map:
        figure = _heat_map(labels, lines, column_label(across), column_label(others[0]))
        if across in UNORDERED:
            _make_room_for_masters(figure, "x", labels)
        if others[0] in UNORDERED:
            _make_room_for_masters(figure, "y", [line.name for line in lines])
        return figure
    if across in UNORDERED:
        return _dots_with_bars(labels, lines)
    numeric = all(type(value) in (int, float) for value in xs)  # a bool is an int too
    return lines_with_bands(xs if numeric else labels, lines, column_label(across))


def _values(results: Results, key: str) -> list[Any]:
    return list(dict.fromkeys(setting.values[key] for setting in results.settings))


def lines_with_bands(
    xs: Sequence[Any], lines: Sequence[Line], x_title: str, labels: Sequence[str] = ()
) -> Figure:
    """Means across one parameter, each line within its 95% intervals. `labels` name the xs."""
    named = any(isinstance(x, str) for x in xs)
    bands, traces = [], []
    for place, line in enumerate(lines):
        own: Sequence[Any] = line.xs or xs
        order = range(len(own)) if named else sorted(range(len(own)), key=own.__getitem__)
        x = [literal(own[k]) if named else own[k] for k in order]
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
                "marker": {"symbol": SYMBOLS[place % len(SYMBOLS)], "size": 6},
                "legendgroup": str(place),
                "customdata": [point.query for point in points],
                "hovertext": [
                    hover(f"{line.name} at {(labels or own)[k]}\n{line.points[k].text}")
                    for k in order
                ],
                "hovertemplate": HOVER,
            }
        )
    xaxis = titled(x_title, type="category" if named else "linear", fixedrange=True)
    negative = any(point.mean.mean < 0 for line in lines for point in line.points)  # a cost can be
    yaxis = {"rangemode": "normal" if negative else "nonnegative", "fixedrange": True}
    return chart(
        bands + traces,
        280,
        showlegend=len(lines) > 1,
        dragmode=False,
        xaxis=xaxis,
        yaxis=yaxis,
        legend=_LEGEND,
    )


def _dots_with_bars(names: Sequence[str], lines: Sequence[Line]) -> Figure:
    """A row for each master. They have no order, so no line joins them."""
    step = _ROW_SPREAD / len(lines)
    traces = [
        {
            "name": literal(line.name),
            "x": known(point.mean.mean for point in line.points),
            "y": [row + step * (place - (len(lines) - 1) / 2) for row in range(len(names))],
            "mode": "markers",
            "cliponaxis": False,
            "marker": {"symbol": SYMBOLS[place], "size": 8, "color": line.colour},
            "error_x": {
                "array": known(point.mean.high - point.mean.mean for point in line.points),
                "color": line.colour,
                "width": 0,
            },
            "customdata": [point.query for point in line.points],
            "hovertext": [
                hover(f"{name}\n{line.name}\n{point.text}")
                for name, point in zip(names, line.points, strict=True)
            ],
            "hovertemplate": HOVER,
        }
        for place, line in enumerate(lines)
    ]
    rows = {
        "tickvals": list(range(len(names))),
        "ticktext": _wrapped(names),
        "ticklabelstandoff": 8,  # a dot at zero must not touch its name
        "range": [len(names) - 0.5, -0.5],
        "automargin": True,
        "zeroline": False,
    }
    return chart(
        traces,
        80 + len(names) * max(36, 10 * len(lines)),
        showlegend=len(lines) > 1,
        dragmode=False,
        xaxis={"rangemode": "tozero", "fixedrange": True, "showgrid": True},
        yaxis=rows | {"fixedrange": True},
        legend=_LEGEND,
    )


def _make_room_for_masters(figure: Figure, axis: str, names: Sequence[str]) -> None:
    """Their names are long, and speak for themselves."""
    layout, is_across = figure["layout"], axis == "x"
    ticks = {"tickvals": list(range(len(names))), "tickangle": -90 * is_across}
    labels = list(map(literal, names)) if is_across else _wrapped(names)
    layout[f"{axis}axis"] |= ticks | {"ticktext": labels, "title": {"text": ""}}
    layout["height"] = 450 if is_across else max(layout["height"], 60 + 34 * len(names))


def _wrapped(names: Sequence[str]) -> list[str]:
    return [hover(textwrap.fill(name, _NAME_WIDTH)) for name in names]


def _heat_map(xs: Sequence[str], rows: Sequence[Line], x_title: str, y_title: str) -> Figure:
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
