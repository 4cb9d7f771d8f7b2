"""Every worker at one moment."""

from collections.abc import Mapping

import numpy as np

from simcore.engine.kernels import describe_pool
from simcore.engine.state import Array
from simcore.reputation import TrackRecord
from simcore.scenario import WORKER_TYPES


class Pool:
    """Every worker at one moment, as NumPy arrays with an entry for each.

    They are `type`, `responsiveness`, `truthfulness`, `reputation` and `p_cheat`.

    A rival master uses none of the middle three. `kept` has its own numbers by name, `standing` is
    the first of those (NaN if it keeps none), and `banned` says whom it has banned.
    """

    def __init__(self, workers: Array, kept: Mapping[str, Array] | None = None) -> None:
        self.kept = {name: values.copy() for name, values in (kept or {}).items()}
        values = np.empty((4, len(workers)))
        describe_pool(workers, values)
        self.responsiveness: Array = values[0]
        self.truthfulness: Array = values[1]
        self.p_cheat: Array = values[2]
        self.rank: Array = values[3]  # orders exactly as reputation does, even below 1e-308
        self.records: Array = workers.copy()  # counters and traits, by name
        self.type_code: Array = self.records["type"]  # places in WORKER_TYPES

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
