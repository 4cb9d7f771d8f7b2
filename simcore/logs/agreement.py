"""How well two columns of labels agree, as evidence of what they are."""

from typing import NamedTuple

import numpy as np

from simcore.logs.column import Column, column_of
from simcore.logs.spelling import BLANKS, clean_label

GAPS = {"", *map(clean_label, BLANKS)}

_SAMPLE = 5_000


class Agreement(NamedTuple):
    """Over the `rows` that fill both. `kappa` is Cohen's: 0 by chance, and 1 at best."""

    rows: int
    share: float
    kappa: float


def kappa_of(share: float, chance: float) -> float:
    """0 if only as many agree as would by chance, and 1 if all do."""
    return (share - chance) / (1 - chance) if chance < 1 else 0.0


def agreement(first: Column, second: Column) -> Agreement:
    """Going by a sample of the rows, if there are many."""
    both = np.flatnonzero(first.where(str.strip) & second.where(str.strip))
    both = both[:: 1 + len(both) // _SAMPLE]
    ours, theirs = (column.taken(both).cleaned(clean_label) for column in (first, second))
    labels, merged = column_of([*ours.values, *theirs.values])
    a, b = merged[ours.codes], merged[len(ours.values) + theirs.codes]
    is_label = np.array([label not in GAPS for label in labels], bool)
    a, b = (codes[is_label[a] & is_label[b]] for codes in (a, b))
    if not len(a):
        return Agreement(0, 0, 0)
    share = float(np.mean(a == b))
    chance = float(np.bincount(a, minlength=len(labels))[b].mean()) / len(a)
    return Agreement(len(a), share, kappa_of(share, chance))
