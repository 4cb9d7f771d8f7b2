"""The behaviours' numbers by name, as Python reads them from the rows and puts them back."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from simcore.engine.behaviours.layout import Part
from simcore.engine.state import Array, State


class Numbers(NamedTuple):
    """Each has an array for each name, with NaN for a worker whose behaviour lacks that name."""

    own: dict[str, Array]
    of_group: dict[str, Array]
    settings: dict[str, Array]

    def of(self, workers: Array) -> "Numbers":
        """For those of its workers."""
        return Numbers(*({name: one[name][workers] for name in one} for one in self))


def numbers_in(state: State, parts: Sequence[Part], workers: slice | list[int]) -> Numbers:
    """As they are now."""
    if not parts:
        return Numbers({}, {}, {})
    rows, group_rows = _tables(state)
    groups = state.minds.group_of[workers]
    return numbers_of(parts, state.pool["type"][workers], rows[workers], group_rows[groups])


def numbers_of(parts: Sequence[Part], types: Array, rows: Array, group_rows: Array) -> Numbers:
    """From a row of each kind for each worker of those types."""
    numbers = Numbers({}, {}, {})
    for part in parts:
        own = {name: rows[:, place] for name, place in part.columns.items()}
        shared = {name: group_rows[:, place] for name, place in part.group_columns.items()}
        for found, columns in zip(numbers, (own, shared, part.settings_in(rows)), strict=True):
            for name, values in columns.items():
                found[name] = np.where(types == part.code, values, found.get(name, np.nan))
    return numbers


def restore_numbers(state: State, parts: Sequence[Part], numbers: Numbers, count: int) -> None:
    """A behaviour that has changed since may keep other numbers, and those stay as they are."""
    for part in parts:
        rows, group_rows = _tables(state)
        workers = np.flatnonzero(state.pool["type"][:count] == part.code)
        for table, places, columns, known in (
            (rows, workers, part.columns, numbers.own),
            (group_rows, state.minds.group_of[workers], part.group_columns, numbers.of_group),
        ):
            for name in columns.keys() & known.keys():
                values = known[name][workers]
                table[places[~np.isnan(values)], columns[name]] = values[~np.isnan(values)]


def _tables(state: State) -> tuple[Array, Array]:
    minds = state.minds
    rows = minds.rows.reshape(-1, len(minds.columns))
    return rows, minds.group_rows.reshape(-1, len(minds.group_starts))
