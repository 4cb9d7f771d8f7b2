"""A progress bar on standard error, for the commands that play many runs."""

from collections import deque
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Annotated, TypeVar

import typer

from app.cli.interrupts import tidying
from app.cli.output import announce_compiling, err

if TYPE_CHECKING:
    from simcore.advice.advice import Advice
    from simcore.experiments.results import Results
    from simcore.scenario import Scenario

_State = TypeVar("_State", "Results", "Advice")

JobsOption = Annotated[
    str | None, typer.Option("--jobs", metavar="J", help="Threads to use; by default, one a core.")
]
SchedulerOption = Annotated[
    str | None,
    typer.Option("--scheduler", metavar="ADDRESS", help="Runs on this Dask scheduler's cluster."),
]


def watch(steps: Iterator[_State], scenarios: Iterable["Scenario"] = ()) -> _State:
    """Play every step under a progress bar, and return the last. `scenarios` are what it plays."""
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeRemainingColumn

    announce_compiling(scenarios)
    if not err.is_terminal:  # In older Rich, even a disabled bar prints a blank line.
        return deque(steps, maxlen=1)[0]
    columns = BarColumn(), TaskProgressColumn(), "{task.description}", TimeRemainingColumn()
    bar = Progress(*columns, console=err, transient=True)
    with tidying(bar.stop), bar:  # The bar hides the cursor until it stops.
        task = bar.add_task("", total=1)
        for state in steps:
            bar.update(task, completed=state.progress, description=state.status)
    return state
