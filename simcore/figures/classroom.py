"""A class's cheating, beside that of the paper's learners."""

import math

import numpy as np

from simcore.classroom.learners import Comparison
from simcore.figures.style import Figure, known, titled
from simcore.figures.traces import area, figure, line
from simcore.scenario import WORKER_TYPES

_MOST_TICKS = 12
_SHARES = {share: f"{share:.0%}" for share in (0, 0.25, 0.5, 0.75, 1)}
# A student's own brown is too near the learners' yellow to lie on their band.
_CLASS_COLOUR = "#4c6ef5"


def cheating_figure(comparison: Comparison) -> Figure:
    """Each round has a dot, so a round between two gaps still shows."""
    rounds, colour = np.arange(1, len(comparison.theirs) + 1), WORKER_TYPES["rational"].colour
    has_band = ~np.isnan(comparison.low)
    learners, theirs = (
        {"x": rounds.tolist(), "y": known(shares.round(4).tolist())}
        for shares in (comparison.learners, comparison.theirs)
    )
    lines = [
        line(learners, "The paper's learners", colour, width=3, shape="linear", dash="dash"),
        line(theirs, f"The {comparison.who}", _CLASS_COLOUR, width=4, shape="linear"),
    ]
    traces = area(rounds[has_band], comparison.low[has_band], comparison.high[has_band], colour)
    traces = [edge | {"showlegend": False} for edge in traces]
    traces += [one | {"mode": "lines+markers"} for one in lines]
    drawn = figure(traces, (0, len(rounds) + 1), _SHARES, (-0.04, 1.04))
    layout, step = drawn["layout"], math.ceil(len(rounds) / _MOST_TICKS)
    layout["xaxis"] |= titled("Round", range=[0.5, len(rounds) + 0.5], dtick=step, fixedrange=True)
    layout["yaxis"] |= titled("Share who cheat")
    layout |= {"showlegend": True, "margin": {"l": 64, "r": 8, "t": 28, "b": 44}}
    return drawn
