"""Results go to standard output; progress, warnings and errors to standard error."""

import io
import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, NoReturn

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

if TYPE_CHECKING:
    from simcore.scenario import Scenario

FAILED, BAD_INPUT = 1, 2

# Markup is off, so that a user's text is always printed as it is.
out = Console(markup=False, emoji=False, highlight=False)
err = Console(markup=False, emoji=False, highlight=False, stderr=True, soft_wrap=True)


def survive_any_encoding() -> None:
    """Print `?` for a symbol such as τ where the terminal has none, rather than fail."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")


def print_as_data() -> None:
    """What follows is for programs, so its bytes are the same on every system: UTF-8, and LF."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace", newline="\n")


def new_table(*columns: str, title: str | None = None) -> Table:
    """An empty table in the commands' common style."""
    return Table(
        *columns,
        title=title,
        title_justify="left",
        title_style="bold",
        box=box.SIMPLE_HEAD,
        pad_edge=False,
        show_edge=False,
    )


def warn(message: str) -> None:
    """Say something that does not stop the command."""
    err.print(Text.assemble(("Warning: ", "bold yellow"), message))


def fail(message: str, status: int = FAILED) -> NoReturn:
    """Say what is wrong, and exit."""
    err.print(Text.assemble(("Error: ", "bold red"), message))
    sys.exit(status)


def announce_compiling(scenarios: Iterable["Scenario"] = ()) -> None:
    """Explain the wait before a first run of those, or else of the paper's master."""
    from simcore.engine.machine import code_needed, is_compiled
    from simcore.masters import PAPER

    if not is_compiled(code_needed(scenarios) or [PAPER]):
        err.print("Compiling the engine. This happens once; later starts skip it.")
