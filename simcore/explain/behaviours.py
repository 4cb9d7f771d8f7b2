"""What a worker's behaviour says of itself, and the numbers that it keeps."""

from collections.abc import Iterator
from dataclasses import make_dataclass
from functools import cache
from itertools import starmap
from typing import Any

import numpy as np

from simcore.declarations import Kept, label_of
from simcore.engine.behaviours.layout import settings_type
from simcore.engine.behaviours.numbers import Numbers
from simcore.engine.own_code.rewriting import with_counted_loops
from simcore.engine.state import Array
from simcore.pool import Pool
from simcore.scenario import WORKER_TYPES
from simcore.wording import told_apart
from simcore.workers import WorkerType
from simcore.workers.registry import CHANCE

FAILED = "its explain function failed with"
_LONGEST_PHRASE = 200


class Narrator:
    """Speaks for some workers of one type, given their `numbers`."""

    def __init__(self, kind: WorkerType, numbers: Numbers) -> None:
        self._kind, self._numbers = kind, numbers

    @classmethod
    def of(cls, pool: Pool, worker: int) -> "Narrator":
        """For one of a pool's workers."""
        kind = list(WORKER_TYPES.values())[int(pool.type_code[worker])]
        return cls(kind, Numbers(pool.own, pool.of_group, pool.settings).of(np.array([worker])))

    def phrase(self, round_number: int) -> str:
        """What its `explain` says of a lone worker, if it has one."""
        return self.phrases(np.array([round_number]))[0]

    def phrases(self, rounds: Array) -> list[str]:
        """The same for each worker, in a round of its own. A failure is told in their place."""
        kind, (own, shared, settings) = self._kind, self._numbers
        if kind.explain is None:
            return [""] * len(rounds)
        tables = (
            {"round": rounds},
            {kept.name: own[kept.name] for kept in kind.keeps},
            {kept.name: shared[kept.name] for kept in kind.group_keeps},
            {name: settings[name].astype(settings_type(kind)[name]) for name in kind.reads},
        )
        try:
            records = (_records(table, len(rounds)) for table in tables)
            texts = list(map(with_counted_loops(kind.explain), *records))
            if not all(isinstance(text, str) for text in texts):
                raise TypeError("it must return a phrase")
        except Exception as error:
            texts = [f"{FAILED} {type(error).__name__}: {error}"] * len(rounds)
        return [text[:_LONGEST_PHRASE] for text in texts]

    def kept(self) -> Iterator[tuple[str, Array]]:
        """Their own numbers and then their group's, each with its label."""
        for kept in _shown(self._kind):
            yield label_of(kept), self._numbers.own[kept.name]
        for kept in self._kind.group_keeps:
            if not kept.hidden:
                yield f"{label_of(kept)} (group)", self._numbers.of_group[kept.name]


def has_notes(kind: WorkerType) -> bool:
    """Whether there is anything to say of such a worker beyond its type."""
    return bool(kind.explain or _shown(kind) or kind.group_keeps)


def change_in(label: str, old: float, new: float) -> str:
    """As in `failures went from 1 to 2`."""
    return "{} went from {} to {}".format(label.lower(), *told_apart(old, new))


def _records(table: dict[str, Array], count: int) -> Iterator[Any]:
    """Its rows, with the columns as attributes."""
    columns = [values.tolist() for values in table.values()]
    shape = _shape(tuple(table))
    return starmap(shape, zip(*columns, strict=True) if columns else [()] * count)


@cache
def _shape(names: tuple[str, ...]) -> type:
    return make_dataclass("Numbers", names, slots=True)


def _shown(kind: WorkerType) -> list[Kept]:
    """Its chance of lying has a chart of its own."""
    return [kept for kept in kind.keeps if kept.name != CHANCE and not kept.hidden]
