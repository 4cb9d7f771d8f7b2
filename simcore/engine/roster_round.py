"""The start of a round that has a roster."""

from simcore.engine.primitives import merged
from simcore.engine.ranking import ABSENT, set_rank
from simcore.engine.reputation import rank
from simcore.engine.roster import draw_roster, is_open_to
from simcore.engine.selection import fill_with_best, sample
from simcore.engine.state import AT_RANDOM, FIXED, Record, State


def open_roster(state: State, _: int) -> int:
    """Draw the roster, and let the paper's master choose from it. Returns the size of its team."""
    master, run = state.master, state.run
    draw_roster(state.plan, state.roster, run, run.luck)
    return 0 if master.rival else _choose(state, master, run, run.luck)


@merged
def _choose(state: State, master: Record, run: Record, luck: int) -> int:
    """Fill the team's first places, and say how many. The tree is empty between such rounds."""
    if master.selection == FIXED and run.kept_for == master.select:
        size = 0
        for worker in state.kept_team[: run.kept_size]:
            state.team[size] = worker
            size += is_open_to(state, worker)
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
