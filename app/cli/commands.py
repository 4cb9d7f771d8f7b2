"""The list of commands, and how each kind of failure ends one."""

import os
import sys
from importlib import metadata
from typing import Annotated

import typer

from app.cli import (
    advise,
    arena,
    attack,
    batch,
    import_log,
    incentives,
    link,
    mark,
    paper,
    presets,
    publish,
    run,
    serve,
)
from app.cli.output import BAD_INPUT, FAILED, fail, in_our_words, survive_any_encoding
from simcore.errors import InputError

_COMMANDS = {
    "serve": serve,
    "presets": presets,
    "run": run,
    "batch": batch,
    "paper": paper,
    "link": link,
    "import": import_log,
    "advise": advise,
    "arena": arena,
    "incentives": incentives,
    "attack": attack,
    "publish": publish,
    "mark": mark,
}

cli = typer.Typer(
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,  # plain help, which spares importing a Markdown parser
    context_settings={"help_option_names": ["-h", "--help"]},
)
for _name, _module in _COMMANDS.items():
    # Left to itself, the list of commands cuts each description short.
    _first_sentence = (_module.command.__doc__ or "").partition(".")[0]
    cli.command(_name, short_help=f"{_first_sentence}.")(_module.command)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"trustpool {metadata.version('trustpool')}")
        raise typer.Exit


@cli.callback()
def _trustpool(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Simulate a master that picks untrusted workers by reputation and audits now and then.

    With no command, opens the dashboard.
    """


def run_command(words: list[str]) -> None:
    """Run the command that the words name, and exit with its status."""
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "serve")
    survive_any_encoding()
    try:
        try:
            with in_our_words():
                cli(words, prog_name="trustpool", obj=words)  # for a report to quote
        finally:
            sys.stdout.flush()
    except InputError as error:
        fail(str(error), BAD_INPUT)
    except BrokenPipeError:
        _discard_output()
        sys.exit(FAILED)
    except OSError as error:
        _discard_output()
        fail(
            ": ".join(str(part) for part in (error.filename, error.strerror) if part) or str(error)
        )
    except MemoryError:
        fail("there is not enough memory for this; try a smaller pool or fewer runs.")


def _discard_output() -> None:
    """Python flushes again as it exits, and would complain again."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
