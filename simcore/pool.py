"""Every worker at one moment."""

from collections.abc import Mapping

import numpy as np

from simcore.engine.behaviours.numbers import Numbers
from simcore.engine.description import describe
from simcore.engine.state import SLEEPERS_FIELDS, Array
from simcore.reputation import TrackRecord
from simcore.scenario import WORKER_TYPES
from simcore.workers.registry import CHANCE


class Pool:
    """Every worker at one moment, as NumPy arrays with an entry for each.

    They are `type`, `responsiveness`, `truthfulness`, `reputation` and `p_cheat`.

    A rival master uses none of the middle three. `kept` has its own numbers by name, `standing` is
    the first of those (NaN if it keeps none), and `banned` says whom it has banned.

    `own`, `of_group` and `settings` have what behaviours get as `me`, `group` and `settings`, by
    name. A worker whose type has no such number has NaN.
    """

    def __init__(
        self,
        workers: Array,
        kept: Mapping[str, Array] | None = None,
        numbers: Numbers | None = None,
    ) -> None:
        self.kept = {name: values.copy() for name, values in (kept or {}).items()}
        self.records: Array = records_of(workers, numbers)  # counters and traits, by name
        self.type_code: Array = self.records["type"]  # places in WORKER_TYPES
        self.own, self.of_group, self.settings = numbers or Numbers({}, {}, {})
        described = describe(self.records)
        self.responsiveness: Array = described.responsiveness
        self.truthfulness: Array = described.truthfulness
        self.p_cheat: Array = described.p_cheat
        self.rank: Array = described.rank  # orders exactly as reputation does, even below 1e-308
        for chances in (one[CHANCE] for one in (self.settings, self.own) if CHANCE in one):
            np.copyto(self.p_cheat, chances, where=~np.isnan(chances))

    @property
    def type(self) -> Array:
        """Each worker's type by name."""
        return np.take(list(WORKER_TYPES), self.type_code)

    @property
    def standing(self) -> Array:
        """The first number that a rival master keeps of each worker."""
        return next(iter(self.kept.values()), np.broadcast_to(np.nan, len(self)))

    @property
    def banned(self) -> Array:
        """Whether a rival master has banned each worker."""
        return self.records["banned"]

    @property
    def reputation(self) -> Array:
        """Responsiveness × truthfulness."""
        return np.asarray(np.maximum(self.rank, 0.0))

    def track_record(self, worker: int) -> TrackRecord:
        """What a reputation rule is given for this worker."""
        row = self.records[worker]
        missed = row["selected"] - row["replied"]
        values = (missed if name == "missed" else row[name] for name in TrackRecord._fields)
        return TrackRecord(*(value.item() for value in values))

    def __repr__(self) -> str:
        return f"<Pool of {len(self):,} workers>"

    def __len__(self) -> int:
        return len(self.records)


def records_of(workers: Array, numbers: Numbers | None) -> Array:
    """A copy of the engine's records, with those fields filled in that a behaviour keeps."""
    records, own = workers.copy(), numbers.own if numbers else {}
    for name in own.keys() & SLEEPERS_FIELDS:
        records[name] = np.nan_to_num(own[name])
    return records
