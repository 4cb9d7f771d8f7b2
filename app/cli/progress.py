"""A progress bar on standard error, for the commands that play many runs."""

from collections import deque
from collections.abc import Iterator
from typing import Annotated, Protocol, TypeVar

import typer

from app.cli.interrupts import tidying
from app.cli.output import err


class _UnderWay(Protocol):
    @property
    def progress(self) -> float: ...

    @property
    def status(self) -> str: ...


_State = TypeVar("_State", bound=_UnderWay)

JobsOption = Annotated[
    str | None, typer.Option("--jobs", metavar="J", help="Threads to use; by default, one a core.")
]
SchedulerOption = Annotated[
    str | None,
    typer.Option("--scheduler", metavar="ADDRESS", help="Runs on this Dask scheduler's cluster."),
]


def watch(steps: Iterator[_State]) -> _State:
    """Play every step under a progress bar, and return the last."""
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeRemainingColumn

    from simcore.engine.linking import is_compiler_off

    # A bar would draw over a debugger. In older Rich, even a disabled one prints a blank line.
    if is_compiler_off() or not err.is_terminal:
        return deque(steps, maxlen=1)[0]
    columns = BarColumn(), TaskProgressColumn(), "{task.description}", TimeRemainingColumn()
    bar = Progress(*columns, console=err, transient=True)
    with tidying(bar.stop), bar:  # The bar hides the cursor until it stops.
        task = bar.add_task("", total=1)
        for state in steps:
            bar.update(task, completed=state.progress, description=state.status)
    return state
