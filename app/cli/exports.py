"""The files for a paper that a command writes beside what it prints: a report, and a figure."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TypeVarTuple

import typer

from app.cli.destinations import check_place
from simcore.errors import InputError

if TYPE_CHECKING:
    from app.cli.html_report import HtmlReport
    from simcore.scenario import Scenario

_Arguments = TypeVarTuple("_Arguments")

HtmlOption = Annotated[
    Path | None,
    typer.Option(
        "--html", metavar="FILE", help="Also writes the results as one page that needs no server."
    ),
]
FigureOption = Annotated[
    list[Path] | None,
    typer.Option(
        "--figure",
        metavar="FILE",
        help="Also draws the means with their intervals, as .svg or .pdf. Repeatable.",
    ),
]
MeasureOption = Annotated[
    str | None,
    typer.Option("--measure", metavar="NAME", help="What --figure shows, such as cost or failed."),
]


def html_report(
    file: Path | None, context: typer.Context, scenarios: Sequence["Scenario"]
) -> "HtmlReport | None":
    """What writes the report, if one is asked for. Its place is checked now, before any run."""
    if file is None:
        return None
    from app.cli.html_report import HtmlReport

    if file.suffix.lower() not in (".html", ".htm"):  # so that a slip overwrites no scenario
        raise InputError(f"{file} must end in .html.", "--html")
    check_place(file, "--html")
    sources = context.params.get("sources") or [context.params.get("source") or ""]
    return HtmlReport(file, context.obj or [], sources, scenarios)


@contextmanager
def then(printer: Callable[[*_Arguments], None], *arguments: *_Arguments) -> Iterator[None]:
    """Print after the files are written, so that neither is lost if the other fails."""
    try:
        yield
    finally:
        printer(*arguments)


def figure_files(files: list[Path] | None, measure: str | None) -> list[Path]:
    """Those of `--figure`, checked now, before any run."""
    if not files:
        if measure is not None:
            raise InputError("chooses what a figure shows; give --figure FILE too.", "--measure")
        return []
    from simcore.figures.printed import format_of

    for file in files:
        format_of(file, "--figure")
        check_place(file, "--figure")
    return files
