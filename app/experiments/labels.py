"""Names and colours for what an experiment varies."""

import numpy as np

from app.experiments.cards import run_query
from app.theme import rule_colour
from simcore.experiments.measures import values_of
from simcore.experiments.results import Results
from simcore.experiments.sweep import value_label
from simcore.scenario import Group, Master, Scenario
from simcore.scenario.parameter import Choice, Parameter

# Okabe and Ito's colours, and two more, for settings that are not reputation types.
COLOURS = ("#0f7fc0", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#8570dc", "#868e96")


def parameter_of(key: str) -> Parameter:
    """The schema's entry for a valid dotted key. Master and groups share `learning_rate`."""
    name = key.rpartition(".")[2]
    tables = [Group, Master] if key.startswith("workers.") else [Master, Group, Scenario]
    found = (table.parameters().get(name) for table in tables)  # type: ignore[attr-defined]
    return next(filter(None, found), Parameter(label=key, help=""))


def key_label(key: str) -> str:
    """A varied key in plain words."""
    first, *rest = key.split(".")
    label = parameter_of(key).label
    return (
        f"{label} (group {int(rest[0]) + 1})"
        if first == "workers"
        else key
        if first == "events"
        else label
    )


def named_value(key: str, value: object) -> str:
    """A varied value, with its key's name unless it speaks for itself."""
    text = value_label(key, value)
    return text if isinstance(parameter_of(key), Choice) else f"{key_label(key)} {text}"


def colour_of(key: str, value: object, place: int) -> str:
    """A reputation type's own colour, or the next of the spare ones."""
    return rule_colour(str(value)) if key == "master.reputation" else COLOURS[place]


def worst_run(results: Results, setting: int, measure: str) -> tuple[float, str]:
    """The highest value of a measure, NaN for a run that never converged, and that run's query."""
    rows = results.rows_of(setting)
    values = values_of(rows, measure)
    worst = int(np.argmax(values))  # NaN counts as the highest
    return values[worst], run_query(results.settings[setting].values, rows["seed"][worst])
