"""The records and arrays that the engine reads and writes."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from simcore.engine.bundles import Array as Array
from simcore.engine.bundles import Floats, Ids, Places, Wholes
from simcore.engine.bundles import Record as Record
from simcore.engine.bundles import record as record
from simcore.scenario.schema import SELECTIONS

BY_REPUTATION, AT_RANDOM, FIXED = range(len(SELECTIONS))
ALTRUISTIC, MALICIOUS, RATIONAL, FAULTY = range(4)  # the first places in WORKER_TYPES
OUTCOMES = ("correct", "wrong", "unanswered")
CORRECT, WRONG, UNANSWERED = range(len(OUTCOMES))
SILENT, TRUTH, LIE = -1, 0, 1  # answers; a log, or a worker that does not collude, has more
UNCHANGED = -1
# The places in `State.code` of the engine's own units. A scenario's rules and so on follow them.
(
    PLAY, PAPERS_ROUNDS, RECORD, BOOK, RIVALS_ROUNDS, ASK, ANYONE, BEST, HEAVIEST, OPEN_ROSTER,
    LOOK_UP, BRIEF, LINE_UP, TURN_OVER, FIRST_PLUGIN,
) = range(15)  # fmt: skip

# A group's usual keys are its workers' traits. A span is drawn for each worker, from low to high.
SPAN_TRAITS = ("availability", "p_cheat", "aspiration", "learning_rate", "task_cost")
WHOLE_TRAITS = ("type", "wake_streak", "attack_length", "rest_length", "colludes", "spell")

WORKER = record(
    # Truthfulness is (numerator + its error) / denominator, shrunk `depth` times: see precision.py.
    f8=f"numerator numerator_error denominator {' '.join(SPAN_TRAITS)} "
    "recent_correct recent_caught",
    i4="depth selected replied audited correct streak unbroken_streak replies_awake spell",
    u2="wake_streak attack_length rest_length votes_won",
    i1="type",
    b1="awake colludes banned",
)
# A sleeper's own numbers, left at 0 by the engine. `Pool.records` and stored classes have them.
SLEEPERS_FIELDS = ("awake", "replies_awake")

# The master's settings from `round` on. p_audit is NaN where it goes on as it was.
# `rule` and `rival` are places in `State.code`, and the paper's master has no `rival`.
MASTER = record(
    f8="p_audit p_audit_min learning_rate tolerance epsilon epsilon_error forgetting "
    "reward penalty audit_cost audit_error stake",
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

# Where a run stands: its latest round, then its totals. `culprit` is a place in `State.code`.
PROGRESS = record(
    f8="p_audit cost honest_weight lie_weight refused_value",
    u8="luck",
    i8="seed round next_master next_change team_size task accepted outcome fault culprit "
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
MARK = record(align=False, f8="standing", b1="banned")  # beside `CHOSEN`, under a rival
# A stranger who took a worker's place as a round began. One that `returns` had been banned.
ARRIVAL = record(f8="truthfulness p_cheat", i4="round id", b1="returns")

# What one group has done and earned. The two sums go over its bans.
ACCOUNT = record(
    f8="profit",
    i8="asked replies lies lies_accepted audits failed_audits bans sum_of_audits sum_of_tasks",
)
# How a group's workers come and go. `log_stay` is the log of the chance of staying for a round.
STAY = record(f8="log_stay", i8="returns_after")
# The latest round whose strangers have arrived, and how many they were.
LATEST = record(i8="round arrived")

# A rival's round under way. `live` and `is_ranked` last from round to round.
TALLY = record(
    f8="heaviest runner_up accepted weight",
    i8="asked replies answers leader coins live shuffled cursor unranked",
    b1="is_ranked",
)
# How many searches the ranking has had since it last changed.
CALM = record(i8="searches", b1="is_listed")
# How a type of worker is played. The first three are places in `State.code`, or 0 for none.
# The next three are places in a worker's or a group's row of numbers; see behaviours/minds.py.
KIND = record(i8="act learn begin missed start group_start chance", b1="is_social")
# A place in a worker's row: whether it holds a whole number, and which trait it copies, if any.
COLUMN = record(i8="trait", b1="is_whole")
# The call to a behaviour that is under way.
TURN = record(f8="pay", u8="luck", i8="round worker coins answer", b1="rejoins")


@dataclass(slots=True)
class Log:
    """An answer log's arrays. Task t's answers are at starts[t]:starts[t + 1]."""

    starts: Wholes
    workers: Places
    answers: Annotated[Array, np.int16]


@dataclass(slots=True)
class Plan:
    """A scenario as arrays, which are never written to."""

    masters: Annotated[Array, MASTER]
    changes: Annotated[Array, CHANGE]
    log: Log
    shuffles: bool  # whether the log's tasks come in a random order
    skips_missing: bool  # whether the log says to whom a task is open
    coverage: Wholes  # the running total over the other workers; see roster.py
    group_ends: Wholes  # the running total of the groups' workers


@dataclass(slots=True)
class Ranking:
    """A binary tree over the workers, stored by levels with the root at 1."""

    best: Floats  # the highest rank below each node
    ties: Places  # how many workers share it
    calm: Annotated[Record, CALM]
    tied: Ids  # the best-ranked workers in id order, if the calm `is_listed`


@dataclass(slots=True)
class Desk:
    """A rival's numbers and scratch space. An answer's *label* is its number for the master."""

    settings: Wholes  # the words of each of the plan's masters' settings, one after another
    starts: Floats  # what each of those keeps of a stranger, and then what it first remembers
    lent: Wholes  # a copy of the settings, so that a master cannot change them for good
    kept: Floats  # the master's numbers, worker after worker
    memory: Floats  # those that belong to no worker
    tally: Annotated[Record, TALLY]
    order: Places  # those not banned come first
    places: Places  # of each worker in `order`
    swaps: Places  # this round's shuffle, to undo it
    labels: Wholes  # by the engine's answer
    answers: Wholes  # this and the next two go by label
    senders: Wholes
    weights: Floats


@dataclass(slots=True)
class Minds:
    """The settings and numbers of the workers that have a behaviour."""

    kinds: Annotated[Array, KIND]  # by type
    is_social: bool  # whether any of them counts its allies
    columns: Annotated[Array, COLUMN]
    given: Floats  # a row for each of the plan's changes, with NaN where it gives nothing
    group_starts: Floats  # a group's row as a run begins
    group_of: Places  # by worker
    rows: Floats  # worker after worker
    whole_rows: Wholes  # the same memory, for the columns that hold whole numbers
    group_rows: Floats
    turn: Annotated[Record, TURN]


@dataclass(slots=True)
class Turnover:
    """Workers who leave, and banned ones who come back. It is empty if the pool has neither."""

    stays: Annotated[Array, STAY]  # by group
    leaving: Wholes  # the groups that have a lifetime
    returning: Ranking  # the banned, ranked by how soon they are due
    latest: Annotated[Record, LATEST]
    arrivals: Annotated[Array, ARRIVAL]  # those of the latest round


@dataclass(slots=True)
class Tape:
    """Where rounds are recorded. Each array has a row for each round, or is empty."""

    rounds: Annotated[Array, ROUND]
    chosen: Annotated[Array, CHOSEN]
    marks: Annotated[Array, MARK]
    memory: Floats
    minds: Floats  # each chosen worker's row, and then its group's
    arrivals: Annotated[Array, ARRIVAL]  # one after another, with room to spare
    arrived: Wholes  # its one number counts them


@dataclass(slots=True)
class Job:
    """Play each of `runs` up to each round in `stops`, noting p_A there in `paths`."""

    runs: Annotated[Array, PROGRESS]
    stops: Wholes
    paths: Floats
    tape: Tape
    first_round: int  # the round before the tape's first
    begins_next: bool  # whether then to apply the next round's events too
    ledgers: Annotated[Array, ACCOUNT]  # each run's, one after another


@dataclass(slots=True)
class State:
    """All that a unit is handed: the plan, what changes during a run, and the scratch space."""

    job: Job
    code: Wholes  # the units; see units.py
    plan: Plan
    run: Annotated[Record, PROGRESS]  # the one under way
    master: Annotated[Record, MASTER]  # the settings in force
    pool: Annotated[Array, WORKER]
    ranking: Ranking
    team: Ids  # the chosen in id order, or those that a rival asked in turn
    answers: Wholes  # by place in the team
    payoffs: Floats
    weights: Floats  # by answer; the last are each place's own wrong one, and then an audit's
    places: Ids
    taken: Annotated[Array, np.bool_]
    task_order: Places
    roster: Ids  # empty if every task is open to all
    kept_team: Ids  # a fixed team, of which a roster may have only some
    desk: Desk
    minds: Minds
    turnover: Turnover
    ledger: Annotated[Array, ACCOUNT]  # by group; empty unless someone has asked for it
