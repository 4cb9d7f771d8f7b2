"""The start of a round that has a roster.

It is compiled on its own when a scenario first needs it, and called by its address. Inside the
engine it would make every first start seconds longer.
"""

import numba
import numpy as np

from simcore.engine.compiler import address_of, callback, merged
from simcore.engine.luck import luck_of
from simcore.engine.ranking import ABSENT, set_rank
from simcore.engine.reputation import rank
from simcore.engine.roster import draw_roster, is_open_to
from simcore.engine.selection import fill_with_best, sample
from simcore.engine.state import AT_RANDOM, FIXED, Plan, Record, State

Turn = tuple[Plan, State, Record, Record]  # the last two are the master and the run


def roster_address(turn: Turn) -> int:
    """Where `open_roster` is in this process. Any turn will do, to show its type."""
    return address_of(open_roster, lambda: callback(open_roster, numba.float64(numba.typeof(turn))))


def open_roster(turn: Turn) -> float:
    """Draw the roster, and let the paper's master choose from it. Returns the size of its team."""
    plan, state, master, run = turn
    luck = luck_of(run.seed, run.round)
    draw_roster(plan, state.roster, run, luck)
    return 0.0 if master.rival else float(_choose(state, master, run, luck))


@merged
def _choose(state: State, master: Record, run: Record, luck: np.uint64) -> int:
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
        sample(team, len(roster), state.taken, luck)
        for place in range(len(team)):
            team[place] = roster[team[place]]
    else:
        for worker in roster:
            set_rank(state.ranking, worker, rank(state.pool[worker]))
        fill_with_best(state, team, luck)
        for worker in roster:
            set_rank(state.ranking, worker, ABSENT)
    for place in range(len(team)):
        state.kept_team[place] = team[place]
    run.kept_size, run.kept_for = len(team), master.select if len(team) else 0
    return len(team)
