"""What the master knows of a worker: its counters, responsiveness and truthfulness."""

import numpy as np

from simcore.engine.compiler import called, inlined
from simcore.engine.precision import ratio, shrunk, sort_key, times_power
from simcore.engine.rules import call_rule
from simcore.engine.state import Record
from simcore.reputation import RuleSettings, TrackRecord


@inlined
def responsiveness(worker: Record) -> float:
    """ρ_rs."""
    return float((worker.replied + 1) / (worker.selected + 1))


@inlined
def truthfulness(worker: Record, depth: int) -> float:
    """ρ_tr, magnified by `depth` so that tiny values can be weighed against each other."""
    return shrunk(worker.numerator / worker.denominator, worker.depth - depth)


@inlined
def rank(worker: Record) -> float:
    """Orders workers exactly as ρ_rs × ρ_tr does."""
    denominator = worker.denominator * (worker.selected + 1.0)
    return sort_key(
        ratio(worker.numerator, worker.numerator_error, worker.replied + 1.0, denominator),
        worker.depth,
    )


@inlined
def count_audit(worker: Record, honest: bool, master: Record) -> None:
    """Enter one audited reply in the worker's record."""
    worker.audited += 1
    worker.correct += honest
    worker.streak = (worker.streak + 1) * honest
    worker.unbroken_streak = (worker.unbroken_streak + 1) * honest
    worker.recent_correct = worker.recent_correct * master.forgetting + honest
    worker.recent_caught = worker.recent_caught * master.forgetting + (not honest)


@inlined
def clear_record(worker: Record) -> None:
    """Make the worker a stranger to the master."""
    worker.selected = worker.replied = worker.audited = worker.correct = 0
    worker.streak = worker.unbroken_streak = worker.votes_won = 0
    worker.banned = False
    worker.recent_correct = worker.recent_caught = 0.0


@called
def update_truthfulness(worker: Record, master: Record, run: Record) -> None:
    """Apply the master's rule to the worker's record. A value outside [0, 1] stops the run."""
    record = TrackRecord(
        np.int64(worker.audited),  # type: ignore[arg-type]
        np.int64(worker.correct),  # type: ignore[arg-type]
        np.int64(worker.streak),  # type: ignore[arg-type]
        np.int64(worker.unbroken_streak),  # type: ignore[arg-type]
        np.int64(worker.selected - worker.replied),  # type: ignore[arg-type]
        worker.recent_correct,
        worker.recent_caught,
    )
    settings = RuleSettings(master.epsilon, master.streak_threshold, master.forgetting)
    numerator, denominator, power = call_rule(master.rule, record, settings)
    if not (0 <= numerator / denominator <= 1 and abs(denominator) < 1e290):
        run.refused, run.refused_value = True, numerator / denominator
        numerator, denominator = 0.0, 1.0
    worker.numerator, worker.numerator_error, worker.denominator, worker.depth = (
        numerator,
        0.0,
        denominator,
        0,
    )
    if power:
        worker.numerator, worker.numerator_error, worker.depth = times_power(
            numerator, master.epsilon, master.epsilon_error, int(power)
        )
