"""One panel of the paper's figures: three measures, as error bars, for nine settings."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from simcore.figures.colours import OUTCOME_COLOURS, translucent
from simcore.figures.style import HOVER, Figure, chart, hover, known
from simcore.figures.sweeps import Point
from simcore.reputation.builtin import PAPER_RULES


class Mark(NamedTuple):
    """How a measure is drawn, and how far it steps aside so that bars do not overlap."""

    colour: str
    symbol: str
    glyph: str
    offset: float


MARKS = {
    "rounds_to_converge": Mark("#1098ad", "circle", "●", -0.16),
    "audits_to_converge": Mark(OUTCOME_COLOURS["audited"], "square", "■", 0),
    "wrong_before": Mark(OUTCOME_COLOURS["wrong"], "triangle-up", "▲", 0.16),
    "wrong_after": Mark(OUTCOME_COLOURS["wrong"], "x", "✖", 0.16),
}
_GROUP = len(PAPER_RULES) + 0.8


def error_bars(groups: Sequence[str], measures: Mapping[str, list[Point]], top: float) -> Figure:
    """Each measure has a point for each group and rule, the rule changing fastest."""
    xs = [group * _GROUP + rule for group in range(len(groups)) for rule in range(len(PAPER_RULES))]
    traces = []
    for name, points in measures.items():
        mark = MARKS[name]
        bars = {
            "array": known(point.mean.sd for point in points),
            # No count is negative, however skewed.
            "arrayminus": known(min(point.mean.sd, point.mean.mean) for point in points),
            "color": translucent(mark.colour, 0.7),
            "thickness": 1.5,
            "width": 2,
        }
        traces.append(
            {
                "x": [x + mark.offset for x in xs],
                "y": known(point.mean.mean for point in points),
                "mode": "markers",
                "marker": {"color": mark.colour, "symbol": mark.symbol, "size": 8},
                "error_y": bars,
                "customdata": [point.query for point in points],
                "hovertext": [hover(point.text) for point in points],
                "hovertemplate": HOVER,
            }
        )
    ticks = [
        rule[0].upper() + (f"<br>{group}" if rule == PAPER_RULES[1] else "")
        for group in groups
        for rule in PAPER_RULES
    ]
    xaxis = {"tickvals": xs, "ticktext": ticks, "tickangle": 0, "range": [-0.7, xs[-1] + 0.7]}
    fixed = {"fixedrange": True, "automargin": False}
    return chart(
        traces,
        215,
        dragmode=False,
        margin={"l": 32, "r": 4, "t": 8, "b": 38},
        xaxis=xaxis | fixed | {"showgrid": False},
        yaxis=fixed | {"range": [-top / 25, top]},
    )
