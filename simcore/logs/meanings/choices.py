"""Truths that list several labels, any one of which is a right answer."""

from collections import defaultdict

import numpy as np

from simcore.errors import InputError
from simcore.logs.label_options import EXACT
from simcore.logs.labels import plain_label
from simcore.logs.meanings.cells import LINES, LIST, SIGNS
from simcore.logs.meanings.split_labels import CHOICES, Cells, Pair, commonest_answers, rows_of
from simcore.logs.spelling import is_number


def settle_choices(cells: Cells, sure: bool) -> None:
    """A truth that lists several labels allows any of them, if workers only ever give one."""
    pairs = cells.pairs()
    by_sign = defaultdict(list)
    for pair in pairs:
        if len((cell := cells.choices(pair.truth)[0]).boxes) > 1:
            by_sign[cell.sign].append(pair)
    if sure:
        _allow_any(cells, {*SIGNS, *CHOICES, LIST, " "})
    elif signs := {
        s for s, its in by_sign.items() if s != " " and _are_choices(cells, s, its, pairs)
    }:
        _allow_any(cells, signs)


def _are_choices(cells: Cells, sign: str, its: list[Pair], everything: list[Pair]) -> bool:
    marking = cells.marking
    singles = [p for p in its if cells.of(p.answer).boxes in cells.choices(p.truth)[1]]
    singles = [p for p in singles if not _is_whole(cells, p)]
    if not singles:
        return False
    ticks = rows_of([pair for pair in its if _is_whole(cells, pair)])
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
    if 10 * ticks < rows_of(singles) and (is_list or 2 * rows_of(singles) > rows_of(its) > 2):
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


def _is_whole(cells: Cells, pair: Pair) -> bool:
    """Whether the answer has all that the truth has."""
    truth, answer = (plain_label(cells.marking.labels[code]) for code in pair[:2])
    return truth == answer or cells.of(pair.truth).boxes == cells.of(pair.answer).boxes


def _allow_any(cells: Cells, signs: set[str]) -> None:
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
        return boxes in cells.choices(truth)[1] or _is_whole(cells, Pair(truth, answer, 1))

    right = np.array([allows(*divmod(pair, size)) for pair in pairs.tolist()], bool)[of_row]
    favourites = commonest_answers(tasks[right], answers[right], len(marking.truths))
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
