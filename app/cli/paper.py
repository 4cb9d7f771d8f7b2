"""`trustpool paper`."""

import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from app.cli.options import NoCompileOption, TableFormat, TableFormatOption
from app.cli.output import err, new_table, out
from app.cli.progress import JobsOption, SchedulerOption, watch
from app.cli.tables import Table, print_tables
from simcore.errors import InputError

_COLOURS = ("green", "yellow", "red", "dim")


def command(
    runs: Annotated[
        str | None,
        typer.Option(
            "--runs", metavar="K", help="Runs of each setting; by default the paper's 100."
        ),
    ] = None,
    folder: Annotated[
        Path, typer.Option("--out", metavar="DIR", help="Where to write the HTML and CSV files.")
    ] = Path("paper-results"),
    jobs: JobsOption = None,
    scheduler: SchedulerOption = None,
    no_compile: NoCompileOption = False,
    output_format: TableFormatOption = TableFormat.TABLE,
) -> None:
    """Run the paper's 90 settings: both figures, their data, and a verdict on each claim."""
    from app.cli.html_report import paper_html
    from simcore.experiments.results import Results
    from simcore.experiments.running import choose_runner, fill
    from simcore.paper.claims import judge
    from simcore.paper.settings import PAPER_RUNS, paper_batch
    from simcore.paper.tables import claims_csv, settings_csv
    from simcore.reports.methods import paper_method

    results = Results(paper_batch(PAPER_RUNS if runs is None else runs))
    runner = choose_runner(jobs, scheduler)
    _prepare(folder)
    findings = judge(watch(fill(results, runner)))
    files = {
        "paper.html": paper_html(results),
        "settings.csv": settings_csv(results),
        "claims.csv": claims_csv(findings),
        "runs.csv": results.to_csv(),
    }
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8", newline="\n")
    claims = Table(
        f"From {results.batch.runs:,} runs of each setting",
        ["", "The paper's claim", "Verdict"],
        [[str(found.number), found.claim, found.verdict] for found in findings],
        paper_method(results),
    )
    written = f"The figures and each claim's numbers are in {folder}: {', '.join(files)}."
    if output_format == TableFormat.TABLE:
        _print_claims(claims)
        out.print(written, soft_wrap=True)
    else:
        rows = [
            [str(found.number), check.statement, check.outcome, check.numbers]
            for found in findings
            for check in found.checks
        ]
        headings = ["Claim", "Check", "Outcome", "What we measured"]
        checks = Table("The checks behind each verdict", headings, rows, claims.method)
        print_tables([replace(claims, title="Our verdict on each claim"), checks], output_format)
        err.print(written)


def _print_claims(claims: Table) -> None:
    from rich.text import Text

    from simcore.paper.checks import CAVEAT, VERDICTS

    table = new_table(*claims.headings, title=claims.title)
    table.columns[2].no_wrap = True
    for number, claim, verdict in claims.rows:
        table.add_row(number, claim, Text(verdict, _COLOURS[VERDICTS.index(verdict)]))
    out.print(table)
    out.print(f"\n{CAVEAT}")


def _prepare(folder: Path) -> None:
    """Find out now, not after the runs, that there is nowhere to write."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise InputError(
            f"cannot write to {folder} ({error.strerror}); give a folder.", "--out"
        ) from None
