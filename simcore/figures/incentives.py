"""The added worker's fate and profit against its rate of cheating, with a line for each master."""

import math
from collections.abc import Sequence

from simcore.errors import InputError, quote, suggest
from simcore.experiments.statistics import percent, share_text
from simcore.figures.colours import master_colour
from simcore.figures.settings import run_query
from simcore.figures.style import Figure, titled
from simcore.figures.sweeps import Line, Point, lines_with_bands
from simcore.incentives import Incentives, Prospects
from simcore.incentives.question import RATES

TITLES = {"banned": "Chance of a ban", "tasks": "Share of the tasks", "profit": "Profit in a run"}
_TICKS = (0, 0.02, 0.1, 0.25, 0.5, 1)


def against_the_rate(incentives: Incentives, masters: Sequence[Prospects], measure: str) -> Figure:
    """The rates are spaced by their square roots, so that slips get as much room as cheating."""
    if measure not in TITLES:
        hint = suggest(str(measure), TITLES)
        raise InputError(f"{quote(measure)} is not allowed. {hint}", "measure")
    lines = [_line(incentives, one, measure) for one in masters]
    places, labels = [math.sqrt(rate) for rate in RATES], list(map(percent, RATES))
    figure = lines_with_bands(places, lines, "How often the worker cheats", labels)
    layout = figure["layout"]
    layout["xaxis"] |= {
        "tickvals": [math.sqrt(rate) for rate in _TICKS],
        "ticktext": list(map(percent, _TICKS)),
        "tickangle": 0,
    }
    layout["yaxis"] |= titled(TITLES[measure], rangemode="tozero")
    if measure != "profit":
        layout["yaxis"] |= {"tickformat": ".1~%"}
    if measure == "banned":
        layout["yaxis"] |= {"range": [-0.03, 1.03]}
    layout["showlegend"] = len(incentives.masters) > 1
    layout["height"] = 300 + 20 * (len(lines) // 2)  # the legend's rows
    return figure


def queries_of(incentives: Incentives, prospects: Prospects) -> list[str]:
    """For each rate, what sets its typical run apart from the question's pool."""
    question = incentives.question
    entrant = next(one for one in question.masters if one.name == prospects.master)
    pairs = zip(question.settings(entrant), prospects.rates, strict=True)
    return [run_query(setting.values, rate.seed) for setting, rate in pairs]


def _line(incentives: Incentives, prospects: Prospects, measure: str) -> Line:
    entrant = next(one for one in incentives.question.masters if one.name == prospects.master)
    words = str if measure == "profit" else share_text
    points = [
        Point(mean, words(mean), query)
        for rate, query in zip(prospects.rates, queries_of(incentives, prospects), strict=True)
        for mean in [getattr(rate, measure)]
    ]
    colour = master_colour(entrant.playing(incentives.question.pool).master)
    return Line(prospects.title, colour, points)
