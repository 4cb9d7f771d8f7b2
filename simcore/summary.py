"""The measures of a run."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from simcore.engine.state import Array


@dataclass(frozen=True)
class Summary(Mapping[str, Any]):
    """A run's measures, as attributes or keys. The round of convergence counts as before it."""

    converged: bool
    rounds_to_converge: int | None
    audits_to_converge: int
    wrong_before: int
    wrong_after: int
    unanswered_after: int
    audits: int
    wrong: int
    unanswered: int
    cost: float

    @classmethod
    def from_row(cls, row: np.void) -> "Summary":
        """One row of `summary_rows`."""
        values = {name: row[name].item() for name in SUMMARY_FIELDS}
        values["rounds_to_converge"] = values["rounds_to_converge"] or None
        return cls(**values)

    def __getitem__(self, name: str) -> Any:
        return vars(self)[name]

    def __iter__(self) -> Iterator[str]:
        return iter(SUMMARY_FIELDS)

    def __len__(self) -> int:
        return len(SUMMARY_FIELDS)


SUMMARY_FIELDS = tuple(field.name for field in fields(Summary))
_KINDS = {"seed": "i8", "converged": "?", "cost": "f8"}
SUMMARY_ROW = np.dtype([(name, _KINDS.get(name, "i4")) for name in ("seed", *SUMMARY_FIELDS)])


def summary_rows(runs: Array) -> Array:
    """The seed and measures of each run. `rounds_to_converge` is 0 where it never did."""
    rows = np.empty(len(runs), SUMMARY_ROW)
    for name in ("seed", "wrong_before", "audits", "wrong", "unanswered", "cost"):
        rows[name] = runs[name]
    rows["converged"] = runs["converged_at"] > 0
    rows["rounds_to_converge"] = runs["converged_at"]
    rows["audits_to_converge"] = runs["audits_before"]
    rows["wrong_after"] = runs["wrong"] - runs["wrong_before"]
    rows["unanswered_after"] = runs["unanswered"] - runs["unanswered_before"]
    return rows
