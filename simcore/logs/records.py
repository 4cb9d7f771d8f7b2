"""A table's cells as clean ids and labels, a column for each role."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from simcore.errors import InputError, quote
from simcore.logs.guessing import MAX_GUESSED_COLUMNS, guess_log_places, guess_truth_places
from simcore.logs.labels import read_labels
from simcore.logs.names import name_key
from simcore.logs.roles import Places, named_places, unclear
from simcore.logs.spelling import clean_id, is_rounded_id, is_sheet_error
from simcore.logs.table import Column, Table

Rows = NDArray[np.bool_]

_ID_ROLES = ("worker", "task")
_PLAIN_IDS = re.compile(r"[\w:/-]*+", re.ASCII)  # nothing to clean
_TOTALS = ("total", "totals", "grandtotal", "sum")


@dataclass(frozen=True)
class Records:
    """In each column, a blank cell is the empty text."""

    table: Table
    places: Places
    columns: dict[str, Column]
    blank: Rows
    furniture: Rows  # a total at the foot, or the header again where files were joined
    notes: list[str]

    @property
    def name(self) -> str:
        """The file, for a message."""
        return self.table.name

    @property
    def unit(self) -> str:
        """What `row_number` counts in the file, such as rows or lines."""
        return "row"

    def row_number(self, index: int) -> int:
        """The number by which the user finds an entry in the file."""
        return self.table.row_number(index)

    def where(self, index: int) -> str:
        """An entry, for a message."""
        return f"{self.unit} {self.row_number(index)}"

    def describe(self, role: str) -> str:
        """Where a role's values come from, for a message."""
        return self.table.describe(self.places[role])

    def given(self, role: str) -> Rows:
        """The rows of data that have this cell."""
        return ~self.columns[role].rows_with("") & ~self.furniture

    def cell(self, role: str, index: int) -> str:
        """One cleaned cell."""
        values, codes = self.columns[role]
        return values[int(codes[index])]


def read_records(
    table: Table,
    roles: Sequence[str],
    given: Sequence[str],
    blanks: Sequence[str],
    truths: Mapping[str, str],
) -> Records:
    """Read the roles' columns. `truths`, from a truth file, help where there is no header."""
    if not table.head:
        raise InputError(f"{table.name} has a header but no rows.")
    notes = list(table.sheet.notes)
    if table.titles:
        notes.append(f"{table.name}: rows of text above the table, skipped: {table.titles}.")
    places = named_places(table, roles, given)
    if places is None:
        raw = table.read(range(table.width)) if table.width <= MAX_GUESSED_COLUMNS else {}
        if raw:
            places = guess_log_places(raw, truths) if "worker" in roles else guess_truth_places(raw)
        if places is None:
            cause = "has no header, and its columns cannot be told apart safely"
            if table.width == 3 and "worker" in roles and not truths:
                cause += " without a truth file"
            raise unclear(table, roles, cause)
        assumed = ", ".join(f"{role} in column {places[role] + 1}" for role in places)
        notes.append(f"{table.name} has no header. Assumed from its content: {assumed}.")
    else:
        raw = table.read(places.values())

    columns = {}
    for role, place in places.items():
        if role in _ID_ROLES:
            columns[role] = _ids(table, place, raw[place], blanks)
        else:
            columns[role] = read_labels(table.name, table.sheet, raw[place], role, blanks, notes)
        if columns[role].values == [""] and role in _ID_ROLES:
            raise InputError(f"{table.name}, {table.describe(place)}, has no {role} in any row.")
    _merge_twins(table.name, columns, notes)
    blank = np.all([column.rows_with("") for column in columns.values()], axis=0)
    furniture = _headers(table, places, raw) | _totals(raw, blank)
    return Records(table, places, columns, blank, furniture, notes)


def _ids(table: Table, place: int, raw: Column, blanks: Sequence[str]) -> Column:
    markers = {*blanks, *map(str.lower, blanks)}  # but Nan may be a name
    if _PLAIN_IDS.fullmatch("".join(raw.values)) and markers.isdisjoint(raw.values):
        return raw
    for code, value in enumerate(raw.values):
        if "+" in value and is_rounded_id(value):
            row = table.row_number(int(np.argmax(raw.codes == code)))
            raise InputError(
                f"{table.name}, row {row}, {table.describe(place)}: {quote(value)} is a long id "
                "that a spreadsheet has rounded, so different ids may now be alike. "
                "Export the column as text."
            )
    return raw.cleaned(
        lambda cell: "" if (text := clean_id(cell)) in markers or is_sheet_error(text) else text
    )


def _merge_twins(name: str, columns: dict[str, Column], notes: list[str]) -> None:
    """Ann and ANN are one worker, unless some such twins answer the same task."""
    for role in (role for role in _ID_ROLES if role in columns):
        column = columns[role]
        first = {value.lower().rstrip("."): value for value in reversed(column.values)}
        if len(first) == len(column.values):
            continue
        merged = column.cleaned(partial(_first_spelling, first))
        twin = min(set(column.values) - set(merged.values))
        tasks = columns["task"]
        same = role == "worker" and merged.pairs_with(tasks) == column.pairs_with(tasks)
        if same:
            columns[role] = merged
        notes.append(
            f"{name}: {role} ids as alike as {quote(_first_spelling(first, twin))} and "
            f"{quote(twin)} were {'taken for one worker' if same else 'kept apart'}."
        )


def _first_spelling(first: Mapping[str, str], value: str) -> str:
    return first[value.lower().rstrip(".")]


def _totals(raw: Mapping[int, Column], blank: Rows) -> Rows:
    rows, last = np.zeros_like(blank), len(blank) - 1 - int(blank[::-1].argmin())
    values, codes = raw[min(raw)]
    once = np.count_nonzero(codes == codes[last]) == 1
    rows[last] = once and name_key(values[int(codes[last])]) in _TOTALS
    return rows


def _headers(table: Table, places: Places, raw: Mapping[int, Column]) -> Rows:
    rows = np.full(len(raw[places["task"]].codes), table.header is not None)
    for place in sorted(places.values(), key=lambda place: len(raw[place].values)):
        if table.header and rows.any():
            key, (values, codes) = name_key(table.header[place]), raw[place]
            alike = [code for code in np.unique(codes[rows]) if name_key(values[code]) == key]
            rows &= np.isin(codes, alike)
    return rows
