"""Chooses a round's workers."""

import numpy as np

from simcore.engine.compiler import called, inlined, merged
from simcore.engine.instructions import either
from simcore.engine.luck import TIE, draw
from simcore.engine.ranking import ABSENT, ROOT, find_tied, is_absent, set_rank
from simcore.engine.reputation import rank
from simcore.engine.roster import draw_roster, has_rosters, is_open_to
from simcore.engine.state import AT_RANDOM, FIXED, Array, Plan, Record, State

_FEW = 32


@inlined
def choose_team(plan: Plan, state: State, master: Record, run: Record, luck: np.uint64) -> None:
    """Fill the team with n workers in id order, or with fewer if the task is open to fewer."""
    team = state.team[: master.select]
    if has_rosters(state):
        draw_roster(plan, state.roster, run, luck)
        team = team[: _choose_from_roster(state, master, run, luck)]
    elif master.selection == AT_RANDOM:
        _sample(team, len(state.pool), state.taken, luck)
    elif master.selection != FIXED or run.team_size != master.select:
        _choose_by_reputation(state, team, state.team[: run.team_size], luck)
    run.team_size = len(team)
    _sort(team)


@called
def _choose_from_roster(state: State, master: Record, run: Record, luck: np.uint64) -> int:
    """Fill the team's first places, and say how many. The tree is empty between such rounds."""
    if master.selection == FIXED and run.kept_for == master.select:
        size = 0
        for worker in state.kept_team[: run.kept_size]:
            state.team[size] = worker
            size += is_open_to(state, run, worker)
        return size

    roster = state.roster[: run.roster_size]
    team = state.team[: min(master.select, len(roster))]
    if master.selection == AT_RANDOM or len(team) == len(roster):
        _sample(team, len(roster), state.taken, luck)
        for place in range(len(team)):
            team[place] = roster[team[place]]
    else:
        for worker in roster:
            set_rank(state.ranking, worker, rank(state.pool[worker]))
        _fill_with_best(state, team, luck)
        for worker in roster:
            set_rank(state.ranking, worker, ABSENT)
    for place in range(len(team)):
        state.kept_team[place] = team[place]
    run.kept_size, run.kept_for = len(team), master.select if len(team) else 0
    return len(team)


@merged
def _choose_by_reputation(state: State, team: Array, last_team: Array, luck: np.uint64) -> None:
    # Workers who outrank the whole tree stay out of it, so a settled team costs no tree work.
    pool, ranking = state.pool, state.ranking
    for worker in last_team:
        if not is_absent(ranking, worker):
            set_rank(ranking, worker, rank(pool[worker]))
    filled = 0
    for worker in last_team:
        if is_absent(ranking, worker):
            value = rank(pool[worker])
            if value > ranking.best[ROOT]:
                team[filled] = worker
                filled += 1
            else:
                set_rank(ranking, worker, value)
    _fill_with_best(state, team[filled:], luck)


@inlined
def _fill_with_best(state: State, team: Array, luck: np.uint64) -> None:
    ranking, filled = state.ranking, 0
    while filled < len(team):
        tied = ranking.ties[ROOT]
        wanted = min(tied, len(team) - filled)
        places, newcomers = state.places[:wanted], team[filled : filled + wanted]
        _sample(places, tied, state.taken, luck)
        find_tied(ranking, places, newcomers)
        if wanted == tied:
            for worker in newcomers:
                set_rank(ranking, worker, ABSENT)
        filled += wanted


@inlined
def _sample(sample: Array, size: int, taken: Array, luck: np.uint64) -> None:
    """Fill `sample` with distinct numbers below `size`, every set as likely (Floyd's method)."""
    for k in range(len(sample)):
        last = size - len(sample) + k
        number = int(draw(luck, TIE, k) * (last + 1))
        sample[k] = either(taken[number], last, number)
        taken[sample[k]] = True
    for number in sample:
        taken[number] = False


@inlined
def _sort(ids: Array) -> None:
    # NumPy's sort allocates, which would cost more than the rest of a round.
    disorder = False
    for k in range(1, len(ids)):
        disorder |= ids[k - 1] > ids[k]
    if not disorder:
        return
    if len(ids) > _FEW:
        _heap_sort(ids)
        return
    for end in range(1, len(ids)):
        carried = ids[end]
        for k in range(end):
            held = ids[k]
            ids[k] = either(held < carried, held, carried)
            carried = either(held < carried, carried, held)
        ids[end] = carried


@called
def _heap_sort(ids: Array) -> None:
    for node in range(len(ids) // 2 - 1, -1, -1):
        _sift_down(ids, node, len(ids))
    for end in range(len(ids) - 1, 0, -1):
        ids[0], ids[end] = ids[end], ids[0]
        _sift_down(ids, 0, end)


@inlined
def _sift_down(ids: Array, root: int, end: int) -> None:
    node = root
    while 2 * node + 1 < end:
        child = 2 * node + 1
        if child + 1 < end and ids[child + 1] > ids[child]:
            child += 1
        if ids[node] >= ids[child]:
            return
        ids[node], ids[child] = ids[child], ids[node]
        node = child
