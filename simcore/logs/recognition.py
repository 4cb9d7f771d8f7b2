"""Opens a log in whatever layout it is in, and finds its entries."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from simcore.errors import InputError, quote
from simcore.logs.entries import Entries, Field
from simcore.logs.json_values import NOTHING_TICKED
from simcore.logs.layouts import find_layout, find_unfold
from simcore.logs.layouts.export import Export, Layout, Question
from simcore.logs.layouts.questions import choose
from simcore.logs.layouts.truths import input_field
from simcore.logs.names import LOG_ROLES, bare_key
from simcore.logs.roles import NO_COLUMN, names_by_role, place_of
from simcore.logs.source import LIMITS, Limits, Source
from simcore.logs.table import Table, listing, open_table


@dataclass(frozen=True)
class Opened:
    """A file before it is read: its `table`, its `layout` and its `questions`."""

    source: Source
    export: Export
    reader: Layout | None

    @property
    def table(self) -> Table:
        """The header and the first rows. A JSON file has a column for each key."""
        return self.export.table

    @property
    def layout(self) -> str | None:
        """The layout's title, or None for a plain table, whose columns may be picked."""
        return self.reader.title if self.reader else None

    @property
    def questions(self) -> tuple[str, ...]:
        """What `Source.question` may be."""
        return tuple(question.title for question in self._questions if question.name)

    @cached_property
    def question(self) -> Question:
        """The one of a layout's that will be read. An `UnclearQuestionError` asks for it."""
        name, asked = self.table.name, self.source.question
        if self.questions:
            return choose(name, self._questions, asked)
        if not self._questions:
            raise InputError(f"{name} was recognised as {self.layout}, but it holds no answers.")
        return self._questions[0]

    def entries(self) -> Entries:
        """A layout's answers to the question."""
        entries = self.question.read()
        if not len(entries.rows):
            raise InputError(f"{self.table.name} holds truths, but no answers of any worker.")
        for role, name in self.export.chosen.items():
            if (role, name) != ("truth", NO_COLUMN):
                places = _input_named(entries, name) or [place_of(self.table, LOG_ROLES, name)]
                entries = entries.having(**{role: input_field(self.export, entries, places)})
        origin, answers = entries.fields["answer"]
        # Where nobody ticks several boxes they are radio buttons, and ticking none is no answer.
        if NOTHING_TICKED in answers.values and not any("|" in cell for cell in answers.values):
            entries = entries.having(
                answer=Field(origin, answers.blanked(answers.rows_with(NOTHING_TICKED)))
            )
        if others := [quote(title) for title in self.questions if title != self.question.title]:
            read = quote(self.question.title)
            return entries.noting(f"the question {read} was read, and not {listing(others)}.")
        return entries

    @cached_property
    def _questions(self) -> list[Question]:
        return self.reader.questions(self.export) if self.reader and self.table.head else []


def open_log(source: Source, roles: Sequence[str] = LOG_ROLES, limits: Limits = LIMITS) -> Opened:
    """Recognise a log, or open a truth file, which is always a plain table.

    Columns that are given in a list, or that name the answer, make any file a plain table.
    """
    table = open_table(source, roles, limits, find_unfold)
    chosen = names_by_role(source.columns, roles)
    export = Export(table, chosen or {})
    is_plain = chosen is None or "answer" in chosen or "worker" not in roles or not table.head
    return Opened(source, export, None if is_plain else find_layout(export))


def _input_named(entries: Entries, name: str) -> Sequence[int]:
    """Numbered columns go by their name without the number."""
    numbered = (item for item in entries.inputs.items() if len(item[1]) > 1)
    return next((places for own, places in numbered if bare_key(own) == bare_key(name)), ())
