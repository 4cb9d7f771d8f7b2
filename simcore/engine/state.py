"""The records and arrays that the engine reads and writes."""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from simcore.scenario.answer_log import Answers
from simcore.scenario.schema import SELECTIONS, WORKER_TYPES, Group

Record: TypeAlias = Any  # one element of a structured array; compiled code reads its attributes
Array: TypeAlias = NDArray[Any]

TYPE_CODES = {name: code for code, name in enumerate(WORKER_TYPES)}
BY_REPUTATION, AT_RANDOM, FIXED = range(len(SELECTIONS))
OUTCOMES = ("correct", "wrong", "unanswered")
CORRECT, WRONG, UNANSWERED = range(len(OUTCOMES))
SILENT, TRUTH, LIE = -1, 0, 1  # answers; a replayed log may have further wrong ones
UNCHANGED = -1


def _record(align: bool = True, **names_by_type: str) -> np.dtype[np.void]:
    fields = [(name, kind) for kind, names in names_by_type.items() for name in names.split()]
    return np.dtype(fields, align=align)


# A group's keys are its workers' traits. A span is drawn for each worker, from low to high.
_TRAITS = {key: about for key, about in Group.parameters().items() if key not in ("type", "count")}
SPAN_TRAITS = tuple(key for key, about in _TRAITS.items() if getattr(about, "spans", False))
_COUNTS = tuple(key for key in _TRAITS if key not in SPAN_TRAITS)
WHOLE_TRAITS = ("type", *_COUNTS)

WORKER = _record(
    # Truthfulness is (numerator + its error) / denominator, shrunk `depth` times: see precision.py.
    f8=f"numerator numerator_error denominator {' '.join(SPAN_TRAITS)} "
    "recent_correct recent_caught",
    i4="depth selected replied audited correct streak unbroken_streak replies_awake",
    u2=" ".join(_COUNTS),
    i1="type",
    b1="awake",
)

# The master's settings from `round` on. p_audit is NaN where it goes on as it was.
MASTER = _record(
    f8="p_audit p_audit_min learning_rate tolerance epsilon epsilon_error forgetting "
    "reward penalty audit_cost",
    i8="round rule selection select streak_threshold",
)

# New traits for workers first to last − 1 as `round` begins. NaN and UNCHANGED keep a trait.
_SPAN = _record(f8="low high", i8="purpose")
CHANGE = np.dtype(
    [(trait, _SPAN) for trait in SPAN_TRAITS]
    + [(name, "i8") for name in ("round", "first", "last", *WHOLE_TRAITS)],
    align=True,
)

# Where a run stands: its latest round, then its totals.
PROGRESS = _record(
    f8="p_audit cost honest_weight lie_weight refused_value",
    i8="seed round next_master next_change team_size task accepted outcome "
    "audits wrong unanswered converged_at audits_before wrong_before unanswered_before",
    b1="audited refused",
)

# What is kept of each round, and of each chosen worker in it. Packed, as runs can be long.
ROUND = _record(
    align=False,
    f8="p_audit cost honest_weight lie_weight",
    i4="task",
    i2="accepted",
    i1="outcome",
    b1="audited",
)
CHOSEN = _record(align=False, f8="payoff responsiveness truthfulness p_cheat", i4="id", i2="answer")


class Plan(NamedTuple):
    """A scenario as arrays. Never written to, so threads can share one."""

    masters: Array
    changes: Array
    log: Answers


class Ranking(NamedTuple):
    """A binary tree over the workers, stored by levels with the root at 1."""

    best: NDArray[np.float64]  # the highest rank below each node
    ties: NDArray[np.int32]  # how many workers share it


class State(NamedTuple):
    """Everything that changes during a run, and the round's scratch space."""

    pool: Array
    ranking: Ranking
    team: NDArray[np.uint32]  # the chosen, in id order
    answers: NDArray[np.int64]  # by place in the team
    payoffs: NDArray[np.float64]
    weights: NDArray[np.float64]  # by answer
    places: NDArray[np.uint32]
    taken: NDArray[np.bool_]
    task_order: NDArray[np.int32]
