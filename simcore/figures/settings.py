"""The names and colours of a batch's settings, and how a figure names one of their runs."""

from collections.abc import Mapping
from urllib.parse import urlencode

import numpy as np

from simcore.experiments.moments import Moments
from simcore.experiments.results import Results
from simcore.experiments.sweep import NAMING, value_name
from simcore.figures.colours import SPARE_COLOURS, master_colour, rule_colour
from simcore.measures import find_measure, values_of
from simcore.scenario import Master
from simcore.scenario.keys import spell
from simcore.scenario.labels import key_label, parameter_of
from simcore.scenario.parameter import Choice

_ALWAYS_SHOWN = ("audits", "wrong", "unanswered")  # the player folds its other totals away


def named_value(key: str, value: object) -> str:
    """A varied value, with its key's name unless it speaks for itself."""
    text = value_name(key, value)
    if key in NAMING or isinstance(parameter_of(key), Choice):
        return text
    return f"{key_label(key)}{':' * isinstance(value, bool)} {text}"


def colour_of(key: str, value: object, place: int) -> str:
    """A master's or a reputation type's own colour, or the next of the spare ones."""
    if key == "master.mechanism":
        return master_colour(Master.from_dict({"mechanism": value}))
    return rule_colour(str(value)) if key == "master.reputation" else _spare(place)


def setting_colour(results: Results, index: int) -> str:
    """The colour of its one varied value, or a spare one if it has several."""
    values, scenario = results.settings[index]
    if list(values) == ["master.mechanism"]:
        return master_colour(scenario.master)
    return colour_of(*next(iter(values.items())), index) if len(values) == 1 else _spare(index)


def run_query(values: Mapping[str, object], seed: int, at_round: int = 0) -> str:
    """What sets one run apart from its study's scenario; the browser makes a link of the two."""
    own = {"seed": seed} | ({"round": at_round} if at_round else {})
    return urlencode({key: spell(value) for key, value in values.items()} | own)


def query_for(
    results: Results, setting: int, run: np.void, measure: str, moments: Moments | None
) -> str:
    """A run's query. With `moments`, it shows the measure, where that reached its value."""
    at_round = moments.round_of(setting, run, measure) if moments else 0
    query = run_query(results.settings[setting].values, int(run["seed"]), at_round)
    return f"{query}&show=totals" if moments and measure not in _ALWAYS_SHOWN else query


def worst_run(
    results: Results, setting: int, measure: str, moments: Moments | None = None
) -> tuple[float, str]:
    """The worst value of a measure, NaN for a run that never converged, and that run's query."""
    rows = results.rows_of(setting)
    values = values_of(rows, measure)
    pick = np.argmax if find_measure(measure).better == "lower" else np.argmin
    worst = int(pick(values))  # both take NaN first
    return values[worst], query_for(results, setting, rows[worst], measure, moments)


def _spare(place: int) -> str:
    return SPARE_COLOURS[place % len(SPARE_COLOURS)]
