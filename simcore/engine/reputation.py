"""What the master knows of a worker: its counters, responsiveness and truthfulness."""

from simcore.engine.precision import ratio, shrunk, sort_key
from simcore.engine.primitives import call, inlined
from simcore.engine.state import Record, State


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


@inlined
def update_truthfulness(state: State, number: int) -> None:
    """Apply the master's rule to the worker's record."""
    call(state.code[state.master.rule], state, number)
