"""The records and arrays that the engine reads and writes."""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from simcore.scenario.answer_log import Answers
from simcore.scenario.schema import SELECTIONS, WORKER_TYPES

Record: TypeAlias = Any  # one element of a structured array; compiled code reads its attributes
Array: TypeAlias = NDArray[Any]

ALTRUISTIC, MALICIOUS, RATIONAL, FAULTY, SLEEPER, WHITEWASHER, RECORDED = range(len(WORKER_TYPES))
BY_REPUTATION, AT_RANDOM, FIXED = range(len(SELECTIONS))
OUTCOMES = ("correct", "wrong", "unanswered")
CORRECT, WRONG, UNANSWERED = range(len(OUTCOMES))
SILENT, TRUTH, LIE = -1, 0, 1  # answers; a replayed log may have further wrong ones
UNCHANGED = -1


def _record(align: bool = True, **names_by_type: str) -> np.dtype[np.void]:
    fields = [(name, kind) for kind, names in names_by_type.items() for name in names.split()]
    return np.dtype(fields, align=align)


WORKER = _record(
    # Truthfulness is (top + top_error) / bottom, shrunk `depth` times: see precision.py.
    f8="top top_error bottom availability p_cheat aspiration learning_rate task_cost "
    "recent_correct recent_caught",
    i4="depth selected replied audited correct streak unbroken_streak replies_awake",
    u2="wake_streak attack_length rest_length",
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
SPAN_TRAITS = ("availability", "p_cheat", "aspiration", "learning_rate", "task_cost")
WHOLE_TRAITS = ("type", "wake_streak", "attack_length", "rest_length")
CHANGE = _record(
    f8=" ".join(f"{trait}_low {trait}_high" for trait in SPAN_TRAITS),
    i8="round first last " + " ".join(WHOLE_TRAITS),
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
