"""A plain table with a column that names each row's question."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from simcore.errors import InputError, quote
from simcore.logs.column import Column
from simcore.logs.entries import one_id
from simcore.logs.layouts.truths import may_be_truth
from simcore.logs.names import name_key, role_of, words_in
from simcore.logs.records import Records
from simcore.logs.source import LONGEST_PART, MAX_COLUMNS
from simcore.logs.spelling import clean_text
from simcore.logs.table import Table

_QUESTIONS = {
    *("question", "q", "qid", "field", "attribute", "aspect", "dimension", "criterion"),
    *("criteria", "property", "variable", "facet", "subtask"),
}
_OCCASIONS = {
    *("time", "timestamp", "date", "day", "week", "month", "attempt", "try", "round", "pass"),
    *("session", "batch", "trial", "repeat", "run", "version", "phase", "wave", "status"),
    *("first", "second", "pre", "post", "before", "after", "retest", "retry", "original"),
}
_MOSTLY = 0.9


@dataclass(frozen=True)
class QuestionColumn:
    """Its place in the table, and each row's question."""

    place: int
    cells: Column

    @property
    def names(self) -> list[str]:
        """The questions."""
        return list(filter(None, self.cells.values))

    def only(self, records: Records, name: str) -> Records:
        """The rows of one question."""
        kept = self.cells.rows_with(name)
        if not kept.any():
            column = records.table.describe(self.place)
            raise InputError(f"{records.name} has no row with {quote(name)} in {column}.")
        note = (
            f"{records.name}: only the rows with {quote(name)} in "
            f"{records.table.describe(self.place)} were read. "
            f"Rows left out: {np.count_nonzero(~kept):,}."
        )
        return replace(records.taken(np.flatnonzero(kept)), notes=[*records.notes, note])


def question_column(table: Table, place: int) -> QuestionColumn:
    """A column, taken for the names of questions."""
    return _named(table, place, table.read([place])[place])


def possible_questions(table: Table, taken: Collection[int]) -> list[int]:
    """The columns that may name questions, going by the first rows. The likeliest come first."""
    header = table.header or []

    def is_possible(place: int) -> bool:
        name, cells = header[place], {row[place] for row in table.head}
        if not _OCCASIONS.isdisjoint(words_in(name)):
            return False
        is_other = may_be_truth(name) or role_of(name) in ("worker", "answer")
        return _is_question(name) or (not is_other and all(map(_is_name, cells)))

    found = (place for place in range(len(header)) if place not in taken and is_possible(place))
    return sorted(found, key=lambda place: not _is_question(header[place]))


def find_questions(
    table: Table, places: list[int], workers: Column, tasks: Column
) -> QuestionColumn | None:
    """The one of these columns that tells apart a worker's answers to a task, if many repeat."""
    given = workers.where(str.strip) & tasks.where(str.strip)
    rows = int(np.count_nonzero(given))
    if rows - workers.pairs_with(tasks) < rows / 20:  # which spares most logs a second reading
        return None
    pairs = one_id([workers.taken(given), tasks.taken(given)]) if rows else workers
    repeats = rows - len(pairs.values)
    for place, raw in table.read(places).items() if repeats > 0 else ():
        found = _named(table, place, raw)
        is_likely = _is_question((table.header or [])[place]) or (
            repeats >= rows / 4 >= len(found.names) and all(map(_is_name, found.names))
        )
        if is_likely and 1 < len(found.names) <= MAX_COLUMNS:
            parted = pairs.pairs_with(found.cells.taken(given)) - len(pairs.values)
            if parted >= _MOSTLY * repeats:
                return found
    return None


def _named(table: Table, place: int, raw: Column) -> QuestionColumn:
    heading = (table.header or [])[place]  # It comes again where files were joined.
    cells = raw.cleaned(lambda cell: "" if cell == heading else clean_text(cell)[:LONGEST_PART])
    return QuestionColumn(place, cells)


def _is_question(name: str) -> bool:
    return not _QUESTIONS.isdisjoint(words_in(name)) or name_key(name) == "fromname"


def _is_name(cell: str) -> bool:
    """Whether a cell is like `urgency` or `q2`, and not like a time or an attempt."""
    is_wordy = re.fullmatch(r"\s*(q\d+|\D*)\s*", cell[:LONGEST_PART], re.IGNORECASE)
    return bool(is_wordy) and _OCCASIONS.isdisjoint(words_in(cell))
