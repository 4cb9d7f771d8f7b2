"""The advisor's plot: what each setting costs, against how often it fails."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from simcore.advice.advice import Advice, Trial, searched_settings
from simcore.engine.state import Array
from simcore.experiments.statistics import figure, percent
from simcore.figures.colours import NEUTRAL, OUTCOME_COLOURS, master_colour, translucent
from simcore.figures.style import HOVER, Figure, chart, hover, literal, titled
from simcore.scenario.labels import master_title
from simcore.wording.vocabulary import Vocabulary

_TRIAL_SYMBOLS = ("star", "square", "triangle-up", "diamond")


def cost_against_error(advice: Advice, queries: Sequence[str]) -> Figure:
    """Error is on a log axis, whose lowest step stands for none at all."""
    question, say = advice.question, advice.question.say
    decades = math.ceil(math.log10(question.scenario.rounds)) + 2
    none = 10.0**-decades
    played = np.flatnonzero(advice.runs).tolist()

    def dots(places: Iterable[int]) -> dict[str, Any]:
        chosen = list(places)
        return {
            "x": np.maximum(advice.error[chosen], none).tolist(),
            "y": advice.cost[chosen].round(2).tolist(),
            "customdata": [queries[index] for index in chosen],
            "hovertext": [_described(advice, index) for index in chosen],
            "hovertemplate": HOVER,
        }

    masters = [candidate.scenario.master for candidate in question.candidates]
    titles = list(map(master_title, masters))
    traces = [
        dots(k for k in played if titles[k] == title)
        | {"name": literal(title), "mode": "markers"}
        | {"marker": {"color": translucent(master_colour(master), 0.45), "size": 6}}
        for title, master in dict(zip(titles, masters, strict=True)).items()
    ]
    line = {"color": NEUTRAL, "width": 2, "shape": "vh"}
    ring = {"symbol": "circle-open", "size": 9}
    traces.append(
        dots(advice.frontier())
        | {"name": "Frontier", "mode": "lines+markers", "line": line, "marker": ring}
    )
    traces += [
        _trial(one, symbol, none, say)
        for one, symbol in zip(advice.trials, _TRIAL_SYMBOLS, strict=False)
    ]
    target = max(question.max_wrong, none)
    ticks = [10.0**-power for power in range(decades, -1, -1)]
    labels = ["none", *map(percent, ticks[1:])]
    extent = [-decades - 0.2, 0.1]
    return chart(
        traces,
        420,
        showlegend=True,
        shapes=[
            {"type": "line", "x0": target, "x1": target, "yref": "paper", "y0": 0, "y1": 1}
            | {"line": {"color": OUTCOME_COLOURS["wrong"], "dash": "dash", "width": 1.5}}
            | {"name": f"Target {percent(question.max_wrong)}", "showlegend": True}
        ],
        xaxis=titled(
            say("Wrong or unanswered results"),
            type="log",
            tickvals=ticks,
            ticktext=labels,
            range=extent,
        ),
        yaxis=titled("Cost", tickformat=",~r", **_cost_scale(advice.cost[played])),
    )


def _cost_scale(costs: Array) -> dict[str, str]:
    """Logarithmic if it can be and the costs are far apart, ticked at 1, 2 and 5."""
    spread = costs.size and 0 < 5 * costs.min() < costs.max()
    return {"type": "log", "dtick": "D2"} if spread else {"type": "linear"}


def _described(advice: Advice, index: int) -> str:
    settings = searched_settings(advice.question.candidates[index].scenario)
    cost, error, runs = figure(advice.cost[index]), percent(advice.error[index]), advice.runs[index]
    lines = (f"{label}: {value}" for label, value in settings.items())
    means = f"Cost {cost}, {advice.question.say('error')} {error}, in {runs} runs"
    return hover("\n".join([means, *lines]))


def _trial(trial: Trial, symbol: str, none: float, say: Vocabulary) -> dict[str, Any]:
    is_choice = symbol == _TRIAL_SYMBOLS[0]
    marker = {
        "symbol": symbol,
        "size": 20 if is_choice else 12,
        "color": "#ffd43b" if is_choice else "#fff",
    }
    return {
        "name": trial.name,
        "x": [max(trial.error.mean, none)],
        "y": [trial.cost.mean],
        "mode": "markers",
        "marker": marker | {"line": {"color": "#22262e", "width": 1.5}},
        "hovertext": [hover(f"{trial.name}\nCost {trial.cost}\n{say('Error')} {trial.error_text}")],
        "hovertemplate": HOVER,
    }
