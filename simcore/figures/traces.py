"""The strokes that live charts are made of."""

from typing import Any, NamedTuple

from simcore.engine.state import Array
from simcore.figures.colours import NEUTRAL, OUTCOME_COLOURS, translucent
from simcore.figures.style import Figure, styled

Trace = dict[str, Any]


class Band(NamedTuple):
    """A shaded area to draw behind a line, and what it stands for."""

    traces: list[Trace]
    caption: str


def area(rounds: Array, low: Array, high: Array, colour: str) -> list[Trace]:
    """The shaded area between two lines."""
    edge = {"x": rounds.tolist(), "mode": "lines", "line": {"width": 0}, "hoverinfo": "skip"}
    fill = {"fill": "tonexty", "fillcolor": translucent(colour, 0.28)}
    return [edge | {"y": low.round(4).tolist()}, edge | fill | {"y": high.round(4).tolist()}]


def line(points: dict[str, Any], name: str, colour: str, **look: Any) -> Trace:
    """A value that holds from one round to the next."""
    return points | {
        "name": name,
        "mode": "lines",
        "line": {"color": colour, "width": 2, "shape": "hv"} | look,
        "hovertemplate": "%{fullData.name}, round %{x}: %{y:.3f}<extra></extra>",
    }


def upright(
    rounds: list[int], low: float, high: float, name: str, result: str = "", **look: Any
) -> Trace:
    """Strokes as one broken line, which is far cheaper to draw than as many markers."""
    x: list[int | None] = [None] * (3 * len(rounds))
    x[0::3] = x[1::3] = rounds
    points = {"x": x, "y": [round(low, 3), round(high, 3), None] * len(rounds)}
    colour, width = (OUTCOME_COLOURS[result], 1.6) if result else (NEUTRAL, 1)
    trace = line(points, name, colour, width=width, shape="linear", **look)
    return trace | {"hovertemplate": "Round %{x}: %{fullData.name}<extra></extra>"}


def milestone(number: int, text: str, top: float = 1) -> Trace:
    """A marked round. The player writes its label once reached: a cover would cut it in two."""
    label = {"meta": {"label": f"{text}: round {number:,}"}}
    return upright([number], 0, top, text, dash="dot") | label


def figure(
    traces: list[Trace],
    rounds: tuple[int, int],
    ticks: dict[float, str],
    y_range: tuple[float, float],
    left_margin: int = 54,
    at_first: str = "",
) -> Figure:
    """Margins and ranges are fixed: nothing jumps, and nothing hints at the rounds to come.

    The player writes `at_first` on the chart until there is a round to show.
    """
    still = {"automargin": False}
    first, last = rounds
    x_axis = {"range": [first, last], "minallowed": first, "maxallowed": last, "tickformat": ",d"}
    y_axis = {"range": [*y_range], "tickvals": [*ticks], "ticktext": [*ticks.values()]}
    layout = {
        "margin": {"l": left_margin, "r": 20, "t": 4, "b": 24},
        "meta": {"atFirst": at_first},
        "showlegend": False,
        "hovermode": "closest",
        "xaxis": x_axis | still | {"showgrid": False, "nticks": 6, "ticklabelstandoff": 3},
        "yaxis": y_axis | still | {"fixedrange": True, "ticklabelstandoff": 4},
    }
    return styled({"data": traces, "layout": layout})
