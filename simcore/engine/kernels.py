"""The compiled functions that Python calls. Every kind of run goes through `play`.

`papers` and `desk` are None unless the scenario has the paper's master, or a rival. Numba then
leaves that kind of round out, so a first start compiles only what it needs.
"""

from simcore.engine.compiler import entry_point, inlined, merged
from simcore.engine.events import apply_events, clear_pool
from simcore.engine.luck import draw, luck_of
from simcore.engine.reputation import rank, responsiveness, truthfulness
from simcore.engine.rivals.desk import Desk, standing
from simcore.engine.rivals.round import play_rivals_round
from simcore.engine.round import play_round
from simcore.engine.settled import can_settle, is_settled, skip_to_audit
from simcore.engine.state import Array, Plan, Record, State
from simcore.engine.workers import cheating_probability


@entry_point
def play(
    plan: Plan,
    state: State,
    papers: bool | None,
    desk: Desk | None,
    runs: Array,
    stops: Array,
    paths: Array,
    rounds: Array,
    chosen: Array,
    marks: Array | None,
) -> None:
    """Play each of `runs` up to each round in `stops`, noting p_A there in `paths`.

    A run at round 0 is set up first, in the one `state` that they all use in turn. The rounds
    played are recorded in `rounds`, `chosen` and `marks`, unless those are empty.
    """
    for index in range(len(runs)):
        run = runs[index]
        if run.next_master == 0:
            clear_pool(state)
            apply_events(plan, state, desk, run, run.round)
        first = run.round
        for column, stop in enumerate(stops):
            while run.round < stop and not run.refused:
                last = min(stop, apply_events(plan, state, desk, run, run.round + 1) - 1)
                master = plan.masters[run.next_master - 1]
                if papers is not None and not master.rival:
                    _play_papers(plan, state, master, run, first, last, rounds, chosen)
                if desk is not None and marks is not None and master.rival:
                    _play_rivals(plan, state, desk, master, run, first, last, rounds, chosen, marks)
            paths[index, column] = run.p_audit


@merged
def _play_papers(
    plan: Plan,
    state: State,
    master: Record,
    run: Record,
    first: int,
    last: int,
    rounds: Array,
    chosen: Array,
) -> None:
    while run.round < last and not run.refused:
        play_round(plan, state, master, run)
        if len(rounds):
            row = run.round - first - 1
            _record(state, run, rounds[row], chosen[row])
        elif can_settle(state) and not run.refused and is_settled(state, master, run):
            skip_to_audit(state, master, run, last)


@merged
def _play_rivals(
    plan: Plan,
    state: State,
    desk: Desk,
    master: Record,
    run: Record,
    first: int,
    last: int,
    rounds: Array,
    chosen: Array,
    marks: Array,
) -> None:
    while run.round < last and not run.refused:
        play_rivals_round(plan, state, desk, master, run)
        if len(rounds):
            row = run.round - first - 1
            _record(state, run, rounds[row], chosen[row])
            for place in range(run.team_size):
                mark, number = marks[row, place], state.team[place]
                if master.keeps:
                    mark.standing = standing(desk, master, number)
                mark.banned = state.pool[number].banned


@inlined
def _record(state: State, run: Record, row: Record, chosen: Array) -> None:
    row.p_audit, row.cost, row.task = run.p_audit, run.cost, run.task
    row.honest_weight, row.lie_weight = run.honest_weight, run.lie_weight
    row.accepted, row.outcome, row.audited = run.accepted, run.outcome, run.audited
    for place in range(run.team_size):
        entry, worker = chosen[place], state.pool[state.team[place]]
        entry.id, entry.answer = state.team[place], state.answers[place]
        entry.payoff = state.payoffs[place]
        entry.responsiveness = responsiveness(worker)
        entry.truthfulness = truthfulness(worker, 0)
        entry.p_cheat = cheating_probability(worker)


@entry_point
def begin_round(plan: Plan, state: State, desk: Desk | None, runs: Array) -> None:
    """Apply the next round's events now, rather than when it is played."""
    apply_events(plan, state, desk, runs[0], runs[0].round + 1)


@entry_point
def describe_pool(pool: Array, values: Array) -> None:
    """Fill four rows: responsiveness, truthfulness, cheating probability and rank."""
    for number in range(len(pool)):
        worker = pool[number]
        values[0, number] = responsiveness(worker)
        values[1, number] = truthfulness(worker, 0)
        values[2, number] = cheating_probability(worker)
        values[3, number] = rank(worker)


@entry_point
def drawn_number(seed: int, round_number: int, purpose: int, worker: int) -> float:
    """The very number that a run draws at that address."""
    return draw(luck_of(seed, round_number), purpose, worker)
