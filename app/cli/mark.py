"""`trustpool mark`."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from app.cli import options
from app.cli.options import Format
from app.cli.output import warn
from app.cli.progress import watch
from app.cli.tables import Table, print_tables
from simcore.errors import InputError

if TYPE_CHECKING:
    from simcore.marking.finding import Findings

_INPUT = "standard input"


def command(
    files: Annotated[
        list[str],
        typer.Argument(
            metavar="FILE...",
            help="Text, spreadsheets, documents, mail, zips or folders; - reads standard input.",
        ),
    ],
    output_format: options.FormatOption = Format.TABLE,
    rules: options.RuleOption = None,
    no_compile: options.NoCompileOption = False,
) -> None:
    """Mark the lines that students hand in at the end of a lesson.

    If a student has several lines for a lesson, the last one found counts.
    """
    from simcore.marking import Marks
    from simcore.marking.tables import tables_of

    options.use_rules(rules)
    marks = Marks(_find(files))
    watch(marks.score())
    for note in marks.notes:
        warn(note)
    if not marks.work:
        raise InputError("there is no line to mark. A student's line begins with 'Trustpool v1 /'.")
    output_format.prepare()
    if output_format == Format.JSON:
        print(json.dumps(marks.to_dict(), indent=2))
    elif output_format == Format.CSV:
        sys.stdout.write(marks.to_csv())
    else:
        print_tables((Table(*table) for table in tables_of(marks)), output_format)


def _find(files: list[str]) -> "Findings":
    from simcore.marking.files import MAX_FILE_BYTES
    from simcore.marking.finding import Findings
    from simcore.text import check_size

    findings = Findings()
    for file in dict.fromkeys(files):
        if file == "-":
            content = sys.stdin.buffer.read(MAX_FILE_BYTES + 1) if sys.stdin else b""
            check_size(len(content), MAX_FILE_BYTES, _INPUT)
            findings.add_file(_INPUT, content)
        elif file:
            findings.add_path(Path(file).expanduser())
        else:
            raise InputError("a FILE is empty; give its name, or - for standard input.")
    return findings
