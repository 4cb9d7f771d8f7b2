"""Whether the order of the labels in a cell matters, as in a ranking but not in ticked boxes."""

from collections import Counter
from itertools import combinations

import numpy as np

from simcore.errors import InputError, quote
from simcore.logs.label_options import EXACT
from simcore.logs.labels import plain_label
from simcore.logs.meanings.cells import LIST
from simcore.logs.meanings.split_labels import Cells, Pair, commonest_answers, rows_of
from simcore.logs.spelling import is_number

_MOST_ORDERED = 12  # labels of a cell
_RARE = 0.02


def settle_order(cells: Cells, consensus: bool, sure: bool) -> None:
    """The same labels in another order are the same answer, if they are ticked boxes."""
    marking = cells.marking
    truths = marking.truths
    if consensus:
        given = marking.answers > 0
        usual = commonest_answers(marking.tasks[given], marking.answers[given], len(truths))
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
    rare = rows_of(moved) < _RARE * rows_of(pairs) and (look.numbers or not look.recurring)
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

    def __init__(self, cells: Cells, pairs: list[Pair], tasks: list[int]) -> None:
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
        self.lengths_vary = self.truths_vary or other_lengths > 0.05 * rows_of(pairs)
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
