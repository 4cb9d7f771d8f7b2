"""Chooses a round's workers."""

from simcore.engine.luck import TIE, draw
from simcore.engine.primitives import call, called, either, inlined, merged
from simcore.engine.ranking import ABSENT, ROOT, find_tied, is_absent, set_rank
from simcore.engine.reputation import rank
from simcore.engine.roster import has_rosters
from simcore.engine.state import AT_RANDOM, FIXED, OPEN_ROSTER, Array, Record, State

_FEW = 32


@inlined
def choose_team(state: State, master: Record, run: Record, luck: int) -> None:
    """Fill the team with n workers in id order, or with fewer if the task is open to fewer."""
    team = state.team[: master.select]
    if has_rosters(state):
        team = team[: call(state.code[OPEN_ROSTER], state, 0)]
    elif master.selection == AT_RANDOM:
        sample(team, len(state.pool), state.taken, luck)
    elif master.selection != FIXED or run.team_size != master.select:
        _choose_by_reputation(state, team, state.team[: run.team_size], luck)
    run.team_size = len(team)
    _sort(team)


@merged
def _choose_by_reputation(state: State, team: Array, last_team: Array, luck: int) -> None:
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
    fill_with_best(state, team[filled:], luck)


@merged
def fill_with_best(state: State, team: Array, luck: int) -> None:
    """Fill `team` with the best-ranked workers in the tree, by lot among equals."""
    ranking, filled = state.ranking, 0
    while filled < len(team):
        tied = ranking.ties[ROOT]
        wanted = min(tied, len(team) - filled)
        places, newcomers = state.places[:wanted], team[filled : filled + wanted]
        sample(places, tied, state.taken, luck)
        find_tied(ranking, places, newcomers)
        if wanted == tied:
            for worker in newcomers:
                set_rank(ranking, worker, ABSENT)
        filled += wanted


@inlined
def sample(drawn: Array, size: int, taken: Array, luck: int) -> None:
    """Fill `drawn` with distinct numbers below `size`, every set as likely (Floyd's method)."""
    for k in range(len(drawn)):
        last = size - len(drawn) + k
        number = int(draw(luck, TIE, k) * (last + 1))
        drawn[k] = either(taken[number], last, number)
        taken[drawn[k]] = True
    for number in drawn:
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
