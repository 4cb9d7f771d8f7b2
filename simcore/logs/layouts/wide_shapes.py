"""Tables that only look as if each column were a worker: several questions, or counts of votes."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from simcore.logs.agreement import GAPS, agreement
from simcore.logs.layouts.export import Export
from simcore.logs.names import role_of, words_in
from simcore.logs.spelling import clean_label, is_number

Groups = dict[str, dict[int, str]]  # by question, and then each column's worker

_MOST_PAIRS, _ROWS = 30, 1_000
_SEPARATOR = re.compile(r"[\s_.:/-]+")


def mean_kappa(export: Export, groups: Iterable[Iterable[int]]) -> float:
    """How well neighbouring columns agree within these groups."""
    pairs = [pair for group in groups for pair in pairwise(group)]
    found = [agreement(export[a], export[b]) for a, b in pairs[:: 1 + len(pairs) // _MOST_PAIRS]]
    return sum(each.kappa * each.rows for each in found) / max(1, sum(each.rows for each in found))


def by_question(export: Export, places: Sequence[int]) -> Groups:
    """Columns such as `ann_topic` and `bo_tone`, if their names and answers are of that kind."""
    for first, second in _grids(export, places):
        for questions, workers in (second, first), (first, second):
            if _are_workers(questions):
                continue
            if _are_workers(workers) or _share_no_label(export, questions):
                return questions
            within, across = (mean_kappa(export, side.values()) for side in (questions, workers))
            if within - across > max(0.15, within / 2):
                return questions
    return {}


def are_counts(export: Export, places: Sequence[int]) -> bool:
    """Whether the rows add up alike. Workers who agree make the sums differ all the more."""
    columns = [export[place].taken(np.arange(len(export[place].codes))[:_ROWS]) for place in places]
    cells = np.array([np.array(list(map(_number, values)))[codes] for values, codes in columns])
    cells = cells[:, ~np.isnan(cells).any(axis=0)]
    rows = cells.shape[1]
    if rows < 5 or cells.min() != 0 or (len(places) == 2 and np.isin(cells, (0, 1)).all()):
        return False
    return bool(cells.sum(axis=0).var() < (0.3 if rows >= 20 else 1e-3) * cells.var(axis=1).sum())


def _number(cell: str) -> float:
    return number if is_number(cell) and abs(number := float(clean_label(cell))) < 1e9 else np.nan


def _grids(export: Export, places: Sequence[int]) -> Iterator[tuple[Groups, Groups]]:
    """The columns by the start of their names and by the end, wherever both come again."""
    words = {place: _SEPARATOR.split(export.header[place]) for place in places}
    for cut in (1, -1, 2, -2):
        halves = {p: ("_".join(own[:cut]), "_".join(own[cut:])) for p, own in words.items()}
        starts, ends = (Counter(half[side] for half in halves.values()) for side in (0, 1))
        first: Groups = {}
        second: Groups = {}
        for place, (start, end) in halves.items():
            if start and end and starts[start] > 1 and ends[end] > 1:
                first.setdefault(start, {})[place] = end
                second.setdefault(end, {})[place] = start
        is_most = sum(map(len, first.values())) >= 0.75 * len(places)
        if is_most and len(first) > 1 and len(second) > 1:
            yield first, second


def _are_workers(names: Iterable[str]) -> bool:
    return all("worker" in map(role_of, words_in(name)) for name in names)


def _share_no_label(export: Export, groups: Groups) -> bool:
    labels = [
        {clean_label(cell) for place in group for cell in export[place].values} - GAPS
        for group in groups.values()
    ]
    return sum(map(len, labels)) == len(set().union(*labels))
