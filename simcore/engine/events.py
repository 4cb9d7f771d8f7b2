"""Sets a run up, and applies events as their rounds begin. The set-up is round 0's events."""

import math

import numpy as np
from numba import literal_unroll

from simcore.engine.compiler import called, inlined
from simcore.engine.luck import draw, luck_of
from simcore.engine.ranking import rank_all
from simcore.engine.reputation import clear_record, update_truthfulness
from simcore.engine.rivals.desk import Desk, clear_desk
from simcore.engine.state import SPAN_TRAITS, UNCHANGED, WHOLE_TRAITS, Plan, Record, State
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
        run.team_size = 0
        clear_desk(desk, master)


@inlined
def _change_master(state: State, master: Record, run: Record) -> None:
    p_audit = run.p_audit if math.isnan(master.p_audit) else master.p_audit
    run.p_audit = max(p_audit, master.p_audit_min)
    for worker in state.pool:
        update_truthfulness(worker, master, run)
    rank_all(state.ranking, state.pool)


@inlined
def _change_worker(worker: Record, number: int, to: Record, luck: np.uint64) -> None:
    for trait in literal_unroll(SPAN_TRAITS):
        span = to[trait]
        if span.low < span.high:
            worker[trait] = span.low + (span.high - span.low) * draw(luck, span.purpose, number)
        elif not math.isnan(span.low):
            worker[trait] = span.low
    for whole in literal_unroll(WHOLE_TRAITS):
        if to[whole] != UNCHANGED:
            worker[whole] = to[whole]
    wake_if_trusted(worker)
