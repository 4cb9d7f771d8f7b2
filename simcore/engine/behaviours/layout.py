"""Where each behaviour's settings and numbers are, in the row of a worker and that of a group.

A row has a part for each of the scenario's behaviours. So a worker whose type changes, and later
changes back, still has its numbers.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from simcore.declarations import Kept
from simcore.engine.behaviours.allies import GROUP_NUMBERS
from simcore.engine.state import Array
from simcore.scenario import WORKER_TYPES, Group, Scenario
from simcore.workers import WorkerType


class Part(NamedTuple):
    """One behaviour's part. In a worker's row its settings come first, and then its numbers."""

    kind: WorkerType
    code: int  # its place in WORKER_TYPES
    start: int
    group_start: int

    @property
    def stop(self) -> int:
        """Where it ends in a worker's row. It is never empty, since a record cannot be."""
        return self.start + len(self.kind.reads) + max(1, len(self.kind.keeps))

    @property
    def group_stop(self) -> int:
        """Where it ends in a group's row."""
        return self.group_start + GROUP_NUMBERS + max(1, len(self.kind.group_keeps))

    @property
    def columns(self) -> dict[str, int]:
        """The place of each number that a worker keeps."""
        first = self.start + len(self.kind.reads)
        return {kept.name: place for place, kept in enumerate(self.kind.keeps, first)}

    @property
    def group_columns(self) -> dict[str, int]:
        """The place of each number that a group keeps."""
        first = self.group_start + GROUP_NUMBERS
        return {kept.name: place for place, kept in enumerate(self.kind.group_keeps, first)}

    def settings_in(self, rows: Array) -> dict[str, Array]:
        """Each key's column of some workers' rows."""
        shape = settings_type(self.kind)
        places = enumerate(self.kind.reads, self.start)
        return {name: rows[..., place].view(shape[name]) for place, name in places}


def parts_of(scenario: Scenario) -> list[Part]:
    """One for each behaviour that the scenario names."""
    parts: list[Part] = []
    for kind in scenario.worker_types:
        if kind.act:
            starts = (parts[-1].stop, parts[-1].group_stop) if parts else (0, 0)
            parts.append(Part(kind, list(WORKER_TYPES).index(kind.name), *starts))
    return parts


def settings_type(kind: WorkerType) -> np.dtype[np.void]:
    """The record that a behaviour gets as `settings`."""
    own = {key.name: key.default for key in kind.keys}
    return keys_type({name: Group.default(name) for name in kind.shares} | own)


def keys_type(defaults: dict[str, float]) -> np.dtype[np.void]:
    """A record of those keys, each of which is whole if its default is."""
    fields = [(name, "i8" if isinstance(one, int) else "f8") for name, one in defaults.items()]
    return np.dtype(fields or [("_nothing", "f8")])


def kept_type(keeps: Iterable[Kept]) -> np.dtype[np.void]:
    """A record of those numbers."""
    return keys_type({kept.name: 0.0 for kept in keeps})
