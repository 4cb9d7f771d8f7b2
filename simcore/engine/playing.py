"""Every kind of run goes through `play`, which hands the rounds between two events to a master."""

from simcore.engine.behaviours.minds import clear_groups
from simcore.engine.events import apply_events, clear_pool
from simcore.engine.primitives import call, copy_record
from simcore.engine.state import PAPERS_ROUNDS, RIVALS_ROUNDS, State


def play(state: State, _: int) -> int:
    """Do the state's job. A run at round 0 is set up first, in the state that all use in turn."""
    job, run = state.job, state.run
    for index in range(len(job.runs)):
        copy_record(run, job.runs[index])
        if run.next_master == 0:
            clear_pool(state)
            clear_groups(state.minds)
            apply_events(state, run.round)
        for column in range(len(job.stops)):
            while run.round < job.stops[column] and not run.refused:
                last = min(job.stops[column], apply_events(state, run.round + 1) - 1)
                call(
                    state.code[RIVALS_ROUNDS if state.master.rival else PAPERS_ROUNDS], state, last
                )
            job.paths[index * len(job.stops) + column] = run.p_audit
        if job.begins_next:
            apply_events(state, run.round + 1)
        copy_record(job.runs[index], run)
        if run.refused:
            break
    return 0
