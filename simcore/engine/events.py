"""Sets a run up, and applies events as their rounds begin. The set-up is round 0's events."""

import math

import numpy as np

from simcore.engine.compiler import called, inlined
from simcore.engine.instructions import either
from simcore.engine.luck import draw, luck_of
from simcore.engine.ranking import rank_all
from simcore.engine.reputation import clear_record, update_truthfulness
from simcore.engine.rivals.desk import Desk, clear_desk
from simcore.engine.roster import has_rosters
from simcore.engine.state import UNCHANGED, Plan, Record, State
from simcore.engine.workers import wake_if_trusted

NEVER = 1 << 62


@inlined
def clear_pool(state: State) -> None:
    """Forget the run before."""
    for worker in state.pool:
        clear_record(worker)
        worker.awake, worker.replies_awake = False, 0
    for task in range(len(state.task_order)):
        state.task_order[task] = task


@called
def apply_events(
    plan: Plan, state: State, desk: Desk | None, run: Record, round_number: int
) -> int:
    """Apply all that is due by that round, and return the round of the next event."""
    masters, changes = plan.masters, plan.changes
    next_round = NEVER
    while run.next_change < len(changes):
        change = changes[run.next_change]
        if change.round > round_number:
            next_round = change.round
            break
        luck = luck_of(run.seed, change.round)
        for number in range(change.first, change.last):
            _change_worker(state.pool[number], number, change, luck)
        run.next_change += 1
    while run.next_master < len(masters):
        if masters[run.next_master].round > round_number:
            return int(min(next_round, masters[run.next_master].round))
        if desk is not None:
            _hand_over(state, desk, masters[run.next_master], run)
        _change_master(state, masters[run.next_master], run)
        run.next_master += 1
    return next_round


@inlined
def _hand_over(state: State, desk: Desk, master: Record, run: Record) -> None:
    desk.tally[0].is_ranked = False  # The tree is about to be filled by the paper's reputation.
    if master.takes_over:
        for worker in state.pool:
            clear_record(worker)
        run.team_size = run.kept_for = 0
        clear_desk(desk, master)


@inlined
def _change_master(state: State, master: Record, run: Record) -> None:
    p_audit = run.p_audit if math.isnan(master.p_audit) else master.p_audit
    run.p_audit = max(p_audit, master.p_audit_min)
    for worker in state.pool:
        update_truthfulness(worker, master, run)
    # With rosters, a round puts its own workers in the tree.
    rank_all(state.ranking, state.pool[: 0 if has_rosters(state) else len(state.pool)])


@inlined
def _change_worker(worker: Record, number: int, to: Record, luck: np.uint64) -> None:
    # Spelt out, since Numba takes most of a second to compile a loop over the fields' names.
    worker.availability = _drawn(to.availability, worker.availability, luck, number)
    worker.p_cheat = _drawn(to.p_cheat, worker.p_cheat, luck, number)
    worker.aspiration = _drawn(to.aspiration, worker.aspiration, luck, number)
    worker.learning_rate = _drawn(to.learning_rate, worker.learning_rate, luck, number)
    worker.task_cost = _drawn(to.task_cost, worker.task_cost, luck, number)
    worker.type = either(to.type == UNCHANGED, worker.type, to.type)
    worker.wake_streak = either(to.wake_streak == UNCHANGED, worker.wake_streak, to.wake_streak)
    attack = to.attack_length
    worker.attack_length = either(attack == UNCHANGED, worker.attack_length, attack)
    worker.rest_length = either(to.rest_length == UNCHANGED, worker.rest_length, to.rest_length)
    worker.colludes = either(to.colludes == UNCHANGED, worker.colludes, to.colludes)
    worker.spell = either(to.spell == UNCHANGED, worker.spell, to.spell)
    wake_if_trusted(worker)


@inlined
def _drawn(span: Record, old: float, luck: np.uint64, number: int) -> float:
    if span.low < span.high:
        return float(span.low + (span.high - span.low) * draw(luck, span.purpose, number))
    return old if math.isnan(span.low) else float(span.low)
