"""The records and arrays that the engine reads and writes."""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from simcore.scenario.answer_log import Answers
from simcore.scenario.schema import SELECTIONS, WORKER_TYPES, changeable

Record: TypeAlias = Any  # one element of a structured array; compiled code reads its attributes
Array: TypeAlias = NDArray[Any]

TYPE_CODES = {name: code for code, name in enumerate(WORKER_TYPES)}
BY_REPUTATION, AT_RANDOM, FIXED = range(len(SELECTIONS))
OUTCOMES = ("correct", "wrong", "unanswered")
CORRECT, WRONG, UNANSWERED = range(len(OUTCOMES))
SILENT, TRUTH, LIE = -1, 0, 1  # answers; a log, or a worker that does not collude, has more
UNCHANGED = -1


def record(align: bool = True, **names_by_type: str) -> np.dtype[np.void]:
    """A record type, from the names of its fields of each NumPy type."""
    fields = [(name, kind) for kind, names in names_by_type.items() for name in names.split()]
    return np.dtype(fields, align=align)


# A group's keys are its workers' traits. A span is drawn for each worker, from low to high.
_TRAITS = {key: about for key, about in changeable(of_workers=True).items() if key != "type"}
SPAN_TRAITS = tuple(key for key, about in _TRAITS.items() if getattr(about, "spans", False))
WHOLE_TRAITS = ("type", *(key for key in _TRAITS if key not in SPAN_TRAITS))

WORKER = record(
    # Truthfulness is (numerator + its error) / denominator, shrunk `depth` times: see precision.py.
    f8=f"numerator numerator_error denominator {' '.join(SPAN_TRAITS)} "
    "recent_correct recent_caught",
    i4="depth selected replied audited correct streak unbroken_streak replies_awake spell",
    u2="wake_streak attack_length rest_length votes_won",
    i1="type",
    b1="awake colludes banned",
)

# The master's settings from `round` on. p_audit is NaN where it goes on as it was.
# `rule` and `rival` are the addresses of compiled code, and the paper's master has no `rival`.
MASTER = record(
    f8="p_audit p_audit_min learning_rate tolerance epsilon epsilon_error forgetting "
    "reward penalty audit_cost",
    i8="round row rule selection select streak_threshold rival max_asked kept_count",
    b1="takes_over audits keeps",
)

# New traits for workers first to last − 1 as `round` begins. NaN and UNCHANGED keep a trait.
_SPAN = record(f8="low high", i8="purpose")
CHANGE = np.dtype(
    [(trait, _SPAN) for trait in SPAN_TRAITS]
    + [(name, "i8") for name in ("round", "first", "last", *WHOLE_TRAITS)],
    align=True,
)

# Where a run stands: its latest round, then its totals.
PROGRESS = record(
    f8="p_audit cost honest_weight lie_weight refused_value",
    i8="seed round next_master next_change team_size task accepted outcome fault "
    "roster_size kept_size kept_for "
    "replies audits wrong unanswered converged_at audits_before wrong_before unanswered_before",
    b1="audited refused",
)

# What is kept of each round, and of each chosen worker in it. Packed, as runs can be long.
ROUND = record(
    align=False,
    f8="p_audit cost honest_weight lie_weight",
    i4="task accepted",
    i1="outcome",
    b1="audited",
)
CHOSEN = record(align=False, f8="payoff responsiveness truthfulness p_cheat", i4="id answer")


class Plan(NamedTuple):
    """A scenario as arrays. Never written to, so threads can share one."""

    masters: Array
    changes: Array
    log: Answers
    shuffles: bool  # whether the log's tasks come in a random order
    skips_missing: bool  # whether the log says to whom a task is open
    coverage: NDArray[np.int64]  # the running total over the other workers; see roster.py
    roster_code: int = 0  # the address of `open_roster`, if there are rosters


class Ranking(NamedTuple):
    """A binary tree over the workers, stored by levels with the root at 1."""

    best: NDArray[np.float64]  # the highest rank below each node
    ties: NDArray[np.int32]  # how many workers share it


class State(NamedTuple):
    """Everything that changes during a run, and the round's scratch space."""

    pool: Array
    ranking: Ranking
    team: NDArray[np.uint32]  # the chosen in id order, or those that a rival asked in turn
    answers: NDArray[np.int64]  # by place in the team
    payoffs: NDArray[np.float64]
    weights: NDArray[np.float64]  # by answer; the last are for each place's own wrong one
    places: NDArray[np.uint32]
    taken: NDArray[np.bool_]
    task_order: NDArray[np.int32]
    roster: NDArray[np.uint32]  # empty if every task is open to all
    kept_team: NDArray[np.uint32]  # a fixed team, of which a roster may have only some
