"""`trustpool paper`."""

import tempfile
from pathlib import Path
from typing import Annotated

import typer

from app.cli.options import NoCompileOption
from app.cli.output import new_table, out
from app.cli.progress import JobsOption, SchedulerOption, watch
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
) -> None:
    """Run the paper's 90 settings: both figures, their data, and a verdict on each claim."""
    from rich.text import Text

    from app.cli.html_report import paper_html
    from simcore.experiments.results import Results
    from simcore.experiments.running import choose_runner, fill
    from simcore.paper.checks import CAVEAT, VERDICTS
    from simcore.paper.claims import judge
    from simcore.paper.settings import PAPER_RUNS, paper_batch
    from simcore.paper.tables import claims_csv, settings_csv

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
    table = new_table(
        "",
        "The paper's claim",
        "Verdict",
        title=f"From {results.batch.runs:,} runs of each setting",
    )
    table.columns[2].no_wrap = True
    for found in findings:
        verdict = Text(found.verdict, _COLOURS[VERDICTS.index(found.verdict)])
        table.add_row(str(found.number), found.claim, verdict)
    out.print(table)
    out.print(f"\n{CAVEAT}")
    out.print(
        f"The figures and each claim's numbers are in {folder}: {', '.join(files)}.", soft_wrap=True
    )


def _prepare(folder: Path) -> None:
    """Find out now, not after the runs, that there is nowhere to write."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise InputError(
            f"cannot write to {folder} ({error.strerror}); give a folder.", "--out"
        ) from None
