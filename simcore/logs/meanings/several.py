"""Cells with several labels: ticked boxes, an order that matters, or a choice of right answers."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable
from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from simcore.errors import InputError, quote
from simcore.logs.label_options import EXACT
from simcore.logs.labels import plain_label
from simcore.logs.meanings.cells import LINES, LIST, SIGNS, Cell, split_cell
from simcore.logs.meanings.marking import Marking
from simcore.logs.spelling import is_number
from simcore.logs.table import Codes

_MARKS = (*SIGNS, "[", "(", "{")
_CHOICES = (" or ", "/")  # between right answers, but never between ticked boxes
_MOST_JUDGED = 10_000  # pairs of a truth and an answer
_MOST_ORDERED = 12  # labels of a cell
_RARE = 0.02


class _Pair(NamedTuple):
    truth: int
    answer: int
    rows: int


def settle_several(marking: Marking, several: str | None, consensus: bool) -> None:
    """Read such cells as `several` says or, if it is `None`, as the answers show."""
    text = "\0".join(marking.labels)
    has_marks = any(mark in text for mark in _MARKS)
    if several != EXACT and (has_marks or " " in text or "/" in text):
        cells = _Cells(marking, spaces=several == "ticked" and not has_marks)
        if several == "ticked":
            cells.merge(lambda cell: cell.boxes)
        else:
            _settle_choices(cells, sure=several == "either")
            _settle_order(cells, consensus, sure=several == "either")
    if "\n" in text or "," in text:
        plain = enumerate(map(plain_label, marking.labels))
        marking.rename({code: new for code, new in plain if new != marking.labels[code]})


class _Cells:
    """A log's labels, each split when it is first needed."""

    def __init__(self, marking: Marking, spaces: bool) -> None:
        self.marking, self.spaces = marking, spaces
        self.of, self.choices = cache(self._split), cache(self._choices)

    def is_label(self, text: str) -> bool:
        """Whether the text is an answer or a truth all by itself."""
        return text in self.marking.codes

    def pairs(self, truths: Codes | None = None) -> list[_Pair]:
        """An even sample of the log's pairs of a truth and an answer."""
        crossed = self.marking.crossed(truths)
        step = len(crossed.counts) // _MOST_JUDGED + 1
        return list(map(_Pair, *(column[::step].tolist() for column in crossed)))

    def merge(self, key: Callable[[Cell], Hashable]) -> None:
        """Make one label of the cells that have the same key."""
        first: dict[Hashable, str] = {}
        names = {}
        for code in self.marking.in_use():
            label, cell = self.marking.labels[code], self._split(code)
            name = label if label == plain_label(label) else "|".join(cell.parts)
            names[code] = first.setdefault(key(cell), name if cell.parts[1:] else cell.parts[0])
        self.marking.rename(names)

    def _split(self, code: int) -> Cell:
        label = self.marking.labels[code]
        cell = split_cell(label)
        if not cell.sign and " " in label:
            words = tuple(label.split())
            if self.spaces or all(map(self.is_label, words)):
                return Cell(" ", words)
        return cell

    def _choices(self, code: int) -> tuple[Cell, set[frozenset[str]]]:
        """A truth as a choice of right answers. Each line of it may be a set of ticked boxes."""
        cell = self.of(code)
        cell = cell if cell.sign else split_cell(self.marking.labels[code], _CHOICES)
        choices = {frozenset([part]) for part in cell.parts}
        return cell, choices | {split_cell(part).boxes for part in cell.parts}


def _settle_choices(cells: _Cells, sure: bool) -> None:
    """A truth that lists several labels allows any of them, if workers only ever give one."""
    pairs = cells.pairs()
    by_sign = defaultdict(list)
    for pair in pairs:
        if len((cell := cells.choices(pair.truth)[0]).boxes) > 1:
            by_sign[cell.sign].append(pair)
    if sure:
        _allow_any(cells, {*SIGNS, *_CHOICES, LIST, " "})
    elif signs := {
        s for s, its in by_sign.items() if s != " " and _are_choices(cells, s, its, pairs)
    }:
        _allow_any(cells, signs)


def _are_choices(cells: _Cells, sign: str, its: list[_Pair], everything: list[_Pair]) -> bool:
    marking = cells.marking
    singles = [p for p in its if cells.of(p.answer).boxes in cells.choices(p.truth)[1]]
    singles = [p for p in singles if not _is_whole(cells, p)]
    if not singles:
        return False
    ticks = _rows([pair for pair in its if _is_whole(cells, pair)])
    if not ticks:
        boxes = {part for pair in its for part in cells.choices(pair.truth)[0].parts}
        answers = ((cells.of(pair.answer), pair.rows) for pair in everything)
        ticks = sum(
            rows
            for cell, rows in answers
            if cell.parts[1:]
            and cell.sign != " "
            and (sign != LINES or cell.sign == LINES)
            and all(part in boxes or cells.is_label(part) for part in cell.parts)
        )
    example = max(singles, key=lambda pair: pair.rows)
    case = f"{marking.quote(example.answer)} where the truth is {marking.quote(example.truth)}"
    parts = cells.choices(example.truth)[0].parts
    # A comma or a stroke may be part of one label: Paris, France; 2,5; 1/2.
    is_list = sign in (LINES, "|", LIST, " or ") or (
        all(map(cells.is_label, parts)) and (sign == ";" or not any(map(is_number, parts)))
    )
    if is_list and not ticks:
        return True
    if 10 * ticks < _rows(singles) and (is_list or 2 * _rows(singles) > _rows(its) > 2):
        raise InputError(
            f"{marking.name}: some truths hold several labels, and workers give one of them, such "
            f"as {case}. Give either if any one of a truth's labels is right, ticked if an answer "
            f"needs them all, in any order, or {EXACT} if a cell is one label as it is written.",
            "several",
        )
    if is_list or not ticks:
        marking.note(
            f"an answer with only one of its truth's labels does not match it, such as {case}. "
            "Set the several option to either if it should."
        )
    return False


def _is_whole(cells: _Cells, pair: _Pair) -> bool:
    """Whether the answer has all that the truth has."""
    truth, answer = (plain_label(cells.marking.labels[code]) for code in pair[:2])
    return truth == answer or cells.of(pair.truth).boxes == cells.of(pair.answer).boxes


def _allow_any(cells: _Cells, signs: set[str]) -> None:
    """The truth becomes its most given label, and so do the answers that give another of them."""
    marking = cells.marking
    listed = [
        code
        for code in np.flatnonzero(marking.true()).tolist()
        if (cell := cells.choices(code)[0]).parts[1:] and cell.sign in signs
    ]
    rows = np.flatnonzero(np.isin(marking.truths, listed)[marking.tasks] & (marking.answers > 0))
    tasks, answers, size = marking.tasks[rows], marking.answers[rows], len(marking.labels)
    pairs, of_row = np.unique(
        marking.truths[tasks].astype(np.int64) * size + answers, return_inverse=True
    )

    def allows(truth: int, answer: int) -> bool:
        boxes = cells.of(answer).boxes
        return boxes in cells.choices(truth)[1] or _is_whole(cells, _Pair(truth, answer, 1))

    right = np.array([allows(*divmod(pair, size)) for pair in pairs.tolist()], bool)[of_row]
    favourites = _commonest(tasks[right], answers[right], len(marking.truths))
    count = np.count_nonzero(np.isin(marking.truths, listed))
    if count:
        marking.note(
            f"tasks whose truth allows several labels, such as {marking.quote(listed[0])}: "
            f"{count:,}. Any one of those labels counts as the truth."
        )
    split = {code: cell for code in listed if (cell := cells.choices(code)[0]).sign != " "}
    marking.rename({code: cell.parts[0] for code, cell in split.items()}, answers=False)
    marking.truths = np.where(favourites > 0, favourites, marking.truths)
    marking.answers[rows[right]] = favourites[tasks[right]]


def _commonest(tasks: Codes, answers: Codes, task_count: int) -> Codes:
    """Each task's most given answer, or the blank."""
    size = int(answers.max(initial=0)) + 1
    votes, counts = np.unique(tasks.astype(np.int64) * size + answers, return_counts=True)
    votes = votes[np.argsort(-counts, kind="stable")]
    voted, first = np.unique(votes // size, return_index=True)
    commonest = np.zeros(task_count, np.int32)
    commonest[voted] = votes[first] % size
    return commonest


def _settle_order(cells: _Cells, consensus: bool, sure: bool) -> None:
    """The same labels in another order are the same answer, if they are ticked boxes."""
    marking = cells.marking
    truths = marking.truths
    if consensus:
        given = marking.answers > 0
        usual = _commonest(marking.tasks[given], marking.answers[given], len(truths))
        truths = np.where(truths > 0, truths, usual)
    pairs = cells.pairs(truths)
    pairs = [p for p in pairs if cells.of(p.truth).sign or cells.is_label(marking.labels[p.answer])]
    alike = [
        pair
        for pair in pairs
        if pair.truth != pair.answer
        and sorted(cells.of(pair.truth).parts) == sorted(cells.of(pair.answer).parts)
        and plain_label(marking.labels[pair.truth]) != plain_label(marking.labels[pair.answer])
    ]
    if not alike:
        return
    moved = [pair for pair in alike if cells.of(pair.truth).parts != cells.of(pair.answer).parts]
    example = max(moved or alike, key=lambda pair: pair.rows)
    case = f"{marking.quote(example.answer)} and {marking.quote(example.truth)}"
    look = _Look(cells, pairs, np.bincount(truths).tolist())
    if moved and (sure or look.are_ticked()):
        cells.merge(lambda cell: cell.boxes)
        marking.note(
            f"cells such as {case} were read as the same ticked boxes. "
            f"Set the several option to {EXACT} if their order matters."
        )
        return
    rare = _rows(moved) < _RARE * _rows(pairs) and (look.numbers or not look.recurring)
    if moved and not (rare or look.are_ordered()):
        raise InputError(
            f"{marking.name}: cells such as {case} hold the same labels in another order. Give "
            f"ticked if they are the same answer, or {EXACT} if order matters, as in a ranking.",
            "several",
        )
    if moved:
        marking.note(
            f"the order within a cell was taken to matter, so {case} differ. "
            "Set the several option to ticked if they are the same answer."
        )
    respelt = [pair for pair in alike if cells.of(pair.truth).parts == cells.of(pair.answer).parts]
    is_list = any(cells.of(code).sign in (LIST, "|") for pair in respelt for code in pair[:2])
    if respelt and (look.recurring or is_list):  # In free text, punctuation may be the mistake.
        cells.merge(lambda cell: cell.parts)
        one, other = (quote(marking.labels[code]) for code in respelt[0][:2])
        marking.note(f"lists such as {other} and {one} were read as the same.")


class _Look:
    """What a log's lists look like, as evidence of whether their order matters."""

    def __init__(self, cells: _Cells, pairs: list[_Pair], tasks: list[int]) -> None:
        truths = {pair.truth: cells.of(pair.truth).parts for pair in pairs}
        lists = [parts for parts in truths.values() if parts[1:]]
        uses: Counter[str] = Counter()
        for code, parts in truths.items():
            uses.update(dict.fromkeys(parts, tasks[code]))
        self.recurring = 2 * sum(n for n in uses.values() if n > 1) >= uses.total()
        self.numbers = bool(lists) and all(is_number(part) for parts in lists for part in parts)
        self.repeats = any(len(set(parts)) < len(parts) for parts in lists)
        self.truth_sets = len(set(map(frozenset, lists)))
        orders = {two for parts in lists for two in combinations(parts[:_MOST_ORDERED], 2)}
        self.both_ways = any(two[::-1] in orders for two in orders)

        lengths: Counter[int] = Counter(map(len, truths.values()))
        self.truths_vary = len(lengths) > 1
        kept = moved = self.other_sets = other_lengths = 0
        for pair in pairs:
            truth, answer = cells.of(pair.truth), cells.of(pair.answer)
            if not truth.parts[1:]:
                continue
            if truth.boxes == answer.boxes:
                kept += pair.rows * (truth.parts == answer.parts)
                moved += pair.rows * (truth.parts != answer.parts)
            else:
                self.other_sets += pair.rows
                other_lengths += pair.rows * (len(truth.parts) != len(answer.parts))
        self.lengths_vary = self.truths_vary or other_lengths > 0.05 * _rows(pairs)
        self.followed = self.both_ways and kept >= 2 * moved

    def are_ticked(self) -> bool:
        """The same few labels come in any number, or the truths list them in one fixed order."""
        if not self.recurring or self.repeats or self.followed:
            return False
        choices = self.truth_sets > 1 and self.other_sets > 0
        return self.lengths_vary or (choices and not self.both_ways and not self.numbers)

    def are_ordered(self) -> bool:
        """Truths differ in their order alone, or workers keep to each truth's own order."""
        is_ranking = self.both_ways and self.truth_sets == 1
        return not self.lengths_vary and (is_ranking or (self.followed and self.numbers))


def _rows(pairs: list[_Pair]) -> int:
    return sum(pair.rows for pair in pairs)
