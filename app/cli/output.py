"""Results go to standard output; progress, warnings and errors to standard error."""

import io
import logging
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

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


class _Saying(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        (warn if record.levelno >= logging.WARNING else err.print)(record.getMessage())


@contextmanager
def in_our_words() -> Iterator[None]:
    """Print Python's warnings, and what the engine says of compiling, as a command's own."""
    engine, handler = logging.getLogger("simcore.engine"), _Saying()
    engine.addHandler(handler)
    engine.setLevel(logging.INFO)
    engine.propagate = False
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: warn(str(message))
            yield
    finally:
        engine.removeHandler(handler)
        engine.propagate = True
