"""Many runs' summaries as the rows of one array."""

from typing import get_type_hints

import numpy as np

from simcore.engine.state import Array
from simcore.measures import SUMMARY_MEASURES
from simcore.measures import Summary as Summary

SUMMARY_FIELDS = tuple(SUMMARY_MEASURES)
_KINDS = {bool: "?", float: "f8"}
SUMMARY_ROW = np.dtype(
    [("seed", "i8")]
    + [
        (name, "i8" if name == "replies" else _KINDS.get(kind, "i4"))  # the rest count rounds
        for name, kind in get_type_hints(Summary).items()
    ]
)


def summary_rows(runs: Array) -> Array:
    """The seed and measures of each run. `rounds_to_converge` is 0 where it never did."""
    rows = np.empty(len(runs), SUMMARY_ROW)
    rows["seed"] = runs["seed"]
    for name, measure in SUMMARY_MEASURES.items():
        rows[name] = measure.of_runs(runs) if measure.of_runs else runs[name]
    return rows
