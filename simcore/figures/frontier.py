"""Masters as points: how often each fails, against what it spends, with the frontier marked."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from simcore.experiments.statistics import Estimate, percent
from simcore.figures.colours import NEUTRAL, translucent
from simcore.figures.labelling import Point, label_offsets
from simcore.figures.style import HOVER, Figure, chart, hover, literal, titled

HEIGHT = 440
MARGIN = {"l": 62, "r": 8, "t": 8, "b": 44}
_WIDTHS = (230, 330, 480, 700)  # of the plot, from a phone's to a laptop's
_LONGEST_LINE = 19
_ROOM = 0.35  # above and below the points, in powers of ten

_Axis = Mapping[str, Any]


class Dot(NamedTuple):
    """One master. `details` are the lines that a hover shows, and a click opens the `query`."""

    master: str
    title: str
    colour: str
    cost: Estimate
    failed: Estimate
    on_frontier: bool
    details: Sequence[str]
    query: str = ""


def frontier_chart(
    dots: Sequence[Dot], titles: tuple[str, str], yourself: tuple[float, float] | None = None
) -> Figure:
    """Failures are on a log axis, whose lowest step stands for none at all if any has none.

    The first dot is the best. Names stand beside the points, since a legend would fill a phone.
    `yourself` has the total of doing every task yourself, and the price of a failure.
    """
    up = _failure_axis([one.failed.mean for one in dots])
    across = _cost_axis([one.cost.mean for one in dots])
    spots = {one.master: (one.cost.mean, one.failed.mean or up["tickvals"][0]) for one in dots}
    by_name = sorted(dots)  # so that no name moves when the ranking changes
    stairs = _stairs(sorted(spots[one.master] for one in dots if one.on_frontier), across, up)
    own = _yourself(*yourself, across, up) if yourself else []
    marks = [_dot(one, spots[one.master], one is dots[0]) for one in reversed(dots)]  # best on top
    return chart(
        [_frontier(stairs), *marks],
        HEIGHT,
        margin=MARGIN,
        dragmode=False,  # or a thumb that scrolls the page would zoom the chart
        xaxis=titled(titles[0], **across),
        yaxis=titled(titles[1], **up),
        shapes=[_dotted(own)] if own else [],
        annotations=_names(
            by_name, [spots[one.master] for one in by_name], [*stairs, *own], (across, up)
        ),
    )


def on_plot(spot: Point, across: _Axis, up: _Axis) -> Point:
    """Where a cost and a rate of failure are, in shares of the plot from its top left corner."""
    (left, right), (bottom, top) = across["range"], up["range"]
    return (spot[0] - left) / (right - left), (top - math.log10(spot[1])) / (top - bottom)


def _failure_axis(rates: Sequence[float]) -> dict[str, Any]:
    powers = [math.log10(rate) for rate in rates if rate] or [-2]
    bottom, top = min(powers) - _ROOM, max(powers) + _ROOM
    steps = (1,) if top - bottom > 2.2 else (1, 3) if top - bottom > 1.4 else (1, 2, 5)
    round_rates = (step * 10.0**power for power in range(math.floor(bottom), 1) for step in steps)
    ticks = {
        tick: percent(tick) for tick in round_rates if bottom < math.log10(tick) < min(top, 0.1)
    }
    if not all(rates):
        step, below = (top - bottom) / 8, 1 + rates.count(0) / 3  # their names need room
        ticks, bottom = {10 ** (bottom - step): "none"} | ticks, bottom - (1 + below) * step
    labels = list(ticks.values())
    return {"type": "log", "tickvals": list(ticks), "ticktext": labels, "range": [bottom, top]}


def _cost_axis(costs: Sequence[float]) -> dict[str, Any]:
    low, high = min(0, *costs), max(0, *costs)
    span = high - low or 1
    unit = 10.0 ** math.floor(math.log10(span / 5))
    step = next(unit * times for times in (1, 2, 5, 10) if 6 * unit * times >= span)
    extent = [low - 0.04 * span, low + 1.12 * span]
    ticks = [step * k for k in range(math.ceil(extent[0] / step), int(extent[1] // step) + 1)]
    labels = [f"{tick:,.12g}".replace("-", "−") for tick in ticks]
    return {"type": "linear", "tickvals": ticks, "ticktext": labels, "range": extent}


def _stairs(spots: Sequence[Point], across: _Axis, up: _Axis) -> list[Point]:
    """The frontier's corners, from edge to edge, so that it shows even if it has one master."""
    corners = [(spots[0][0], 10 ** up["range"][1])]
    for (x, y), (next_x, _) in pairwise([*spots, (across["range"][1], 0)]):
        corners += [(x, y), (next_x, y)]
    return corners


def _frontier(corners: Sequence[Point]) -> dict[str, Any]:
    return {
        "name": "Frontier",
        "x": [x for x, _ in corners],
        "y": [y for _, y in corners],
        "mode": "lines",
        "line": {"color": NEUTRAL, "width": 1.5, "dash": "dash"},
        "hoverinfo": "skip",
    }


def _yourself(own_cost: float, price: float, across: _Axis, up: _Axis) -> list[Point]:
    """The line on which a master's total equals doing every task yourself, as far as it is seen."""
    (left, right), (bottom, top) = across["range"], up["range"]
    lowest, highest = (own_cost - price * 10**power for power in (top, bottom))
    if max(left, lowest) >= min(right, highest):
        return []
    ends = [min(10**top, (own_cost - left) / price), max(10**bottom, (own_cost - right) / price)]
    return [(own_cost - price * rate, rate) for rate in np.geomspace(ends[0], ends[1], 12).tolist()]


def _dotted(points: Sequence[Point]) -> dict[str, Any]:
    path = "L".join(f"{x:.4f},{y:.9f}" for x, y in points)
    line = {"color": NEUTRAL, "width": 2, "dash": "dot"}
    return {"type": "path", "path": f"M{path}", "line": line, "layer": "below"}


def _dot(dot: Dot, spot: Point, is_best: bool) -> dict[str, Any]:
    cost, failed, colour = dot.cost, dot.failed, dot.colour
    shape = "star" if is_best else "circle"
    marker = {
        "symbol": shape if dot.on_frontier else f"{shape}-open",
        "size": 17 if is_best else 10,
        "color": colour,
        "line": {"color": colour, "width": 2},
    }
    faint = translucent(colour, 0.45)
    bars = {
        f"error_{axis}": {"array": [one.high - one.mean], "color": faint, "width": 0}
        | {"thickness": 1}
        for axis, one, least in (("x", cost, 0.05), ("y", failed, 0.15))
        if one.high - one.mean > least * abs(one.mean)  # a shorter one would hide in its marker
    }
    opens = {"customdata": [dot.query]} if dot.query else {}
    return (
        bars
        | opens
        | {
            "name": literal(dot.title),
            "x": [spot[0]],
            "y": [spot[1]],
            "mode": "markers",
            "marker": marker,
            "hovertext": [hover("\n".join(dot.details))],
            "hovertemplate": HOVER,
        }
    )


def _names(
    dots: Sequence[Dot],
    spots: Sequence[Point],
    stairs: Sequence[Point],
    axes: tuple[_Axis, _Axis],
) -> list[dict[str, Any]]:
    labels = [
        textwrap.wrap(one.title, _LONGEST_LINE, max_lines=2, placeholder="…") or [one.master]
        for one in dots
    ]
    points, corners = ([on_plot(spot, *axes) for spot in some] for some in (spots, stairs))
    offsets = label_offsets(points, labels, corners, _WIDTHS, HEIGHT - MARGIN["t"] - MARGIN["b"])
    leader = {"arrowhead": 0, "arrowwidth": 1, "arrowcolor": NEUTRAL, "standoff": 7}
    return [
        {"x": x, "y": math.log10(y), "ax": right, "ay": down, "text": hover("\n".join(lines))}
        | {"font": {"size": 11}, "borderpad": 0, **leader}
        for (x, y), (right, down), lines in zip(spots, offsets, labels, strict=True)
    ]
