"""How to run a batch: on threads or on a cluster, filling in its results as slices finish."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial

from simcore.engine.linking import core_count, is_compiler_off
from simcore.errors import InputError
from simcore.experiments.batch import Batch, Runner, read_number
from simcore.experiments.cautions import master_cautions
from simcore.experiments.cluster import on_cluster
from simcore.experiments.listed import Settings, listed_settings, read_listed
from simcore.experiments.results import Results
from simcore.experiments.sweep import Vary
from simcore.experiments.threads import on_threads
from simcore.scenario import Scenario
from simcore.scenario.model import require_scenario
from simcore.scenario.parameter import Number

_JOBS = Number(label="Jobs", help="Threads to play on.", whole=True, low=1, high=1024)


def run_batch(
    scenario: Scenario,
    runs: int,
    vary: Vary | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    on_progress: Callable[[Results], object] | None = None,
    by_group: bool = False,
    settings: Settings | None = None,
) -> Results:
    """Play `runs` seeds under each combination of the values in `vary`, and return the `Results`.

    `vary` gives a list of values for each key, as in `{"master.select": [3, 5]}`. The runs use
    `jobs` threads (by default one for each core), or the Dask cluster whose `scheduler` is at that
    address. `on_progress` is called with the results so far. Ctrl-C returns the finished runs with
    a warning, and `complete` is then false. `by_group` keeps each group's results as it plays,
    which spares `Results.by_group` from playing the runs again.

    `settings` is a plain list to compare, as in `[{"name": "Few", "master.select": 3}, {}]`, or a
    dict of them by name. Each is played under every combination of `vary`, and its name is in the
    column `setting`.
    """
    listed = [] if settings is None else read_listed(settings)
    compared = listed_settings(require_scenario(scenario), listed, vary)
    results = Results(Batch.read(compared, runs, by_group))
    chosen = {*compared[0].values, *(key for one in listed for key in one.changes)}
    for caution in master_cautions(compared) if chosen else ():
        if caution.key in chosen:
            warnings.warn(str(caution), stacklevel=2)
    try:
        for _ in fill(results, choose_runner(jobs, scheduler)):
            if on_progress:
                on_progress(results)
    except KeyboardInterrupt:
        warnings.warn(
            f"Interrupted after {len(results):,} of {results.batch.size:,} runs.", stacklevel=2
        )
    return results


def choose_runner(jobs: int | str | None = None, scheduler: str | None = None) -> Runner:
    """Threads, unless a scheduler is named."""
    if scheduler is None:
        return partial(on_threads, threads=read_jobs(jobs))
    if jobs is not None:
        raise InputError("counts threads on this machine; leave it out with a scheduler.", "jobs")
    if is_compiler_off():
        raise InputError("plays elsewhere, so leave it out to play in plain Python.", "scheduler")
    return partial(on_cluster, address=scheduler)


def read_jobs(jobs: int | str | None) -> int:
    """How many cores to use; by default, all."""
    return core_count() if jobs is None else int(read_number(_JOBS, jobs, "jobs"))


def fill(results: Results, runner: Runner) -> Iterator[Results]:
    """Play the results' batch, yielding them after each slice."""
    results.runner = runner
    with closing(runner(results.batch)) as slices:
        for part, rows in slices:
            results.add(part, rows)
            yield results
