"""Counts a worker's allies: those of its group and type who have been sent the same task."""

from simcore.engine.primitives import inlined
from simcore.engine.reputation import rank
from simcore.engine.state import Array, State

# A behaviour's part of a group's row begins with these. Its own numbers follow.
COUNTED_IN, SENT, CHOSEN, GROUP_NUMBERS = range(4)


@inlined
def group_start(state: State, number: int) -> int:
    """Where the part of that worker's behaviour begins in `minds.group_rows`."""
    minds = state.minds
    row = minds.group_of[number] * len(minds.group_starts)
    return int(row + minds.kinds[state.pool[number].type].group_start)


@inlined
def count_ally(state: State, number: int) -> None:
    """Note that the worker has been sent the task."""
    state.minds.group_rows[_this_round(state, number) + SENT] += 1


def line_up(state: State, _: int) -> int:
    """Count the allies in the paper's team, and put its places in `state.places`, best first."""
    size, ranks = state.run.team_size, state.payoffs  # which are not needed until the round's end
    for place in range(size):
        worker = state.pool[state.team[place]]
        state.places[place], ranks[place] = place, rank(worker)
        if state.minds.kinds[worker.type].is_social:
            state.minds.group_rows[_this_round(state, state.team[place]) + CHOSEN] += 1
    gap = size
    while gap > 1:  # Shell's sort, since NumPy's allocates
        gap = gap // 3 + 1 if gap > 2 else 1
        for end in range(gap, size):
            moved, at = state.places[end], end
            while at >= gap and _comes_first(ranks, moved, state.places[at - gap]):
                state.places[at] = state.places[at - gap]
                at -= gap
            state.places[at] = moved
    return 0


@inlined
def _comes_first(ranks: Array, place: int, other: int) -> bool:
    return bool(ranks[place] > ranks[other] or (ranks[place] == ranks[other] and place < other))


@inlined
def _this_round(state: State, number: int) -> int:
    """As `group_start`, with the counts of an earlier round cleared."""
    rows, start = state.minds.group_rows, group_start(state, number)
    if rows[start + COUNTED_IN] != state.run.round:
        rows[start + COUNTED_IN], rows[start + SENT], rows[start + CHOSEN] = state.run.round, 0, 0
    return start
