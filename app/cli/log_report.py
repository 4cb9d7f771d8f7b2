"""What `trustpool import` prints once the log is read."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from app.cli.output import announce_compiling, new_table, out

if TYPE_CHECKING:
    from simcore.logs import Log
    from simcore.scenario import Scenario

_WORST_WORKERS = 5


def print_report(log: Any, pools: Any, runs: int | None = None) -> None:
    """Say what to use on the log, unless `runs` is 0, and who its worst workers are."""
    from simcore.logs.workers import Workers

    if isinstance(log, dict):
        from simcore.logs.comparison import compare_with_majority

        out.print("\n".join(compare_with_majority(log, pools).verdicts))
        return
    if runs != 0:
        _print_masters(log, pools, runs)
    workers = Workers(log)
    _print_table("The workers", *workers.table(_WORST_WORKERS))
    out.print(f"\n{workers.note(_WORST_WORKERS)}", style="dim")


def write_workers(log: "Log", path: Path) -> None:
    """Write every worker's record as CSV."""
    from simcore.logs.workers import Workers

    Workers(log).to_csv(path)


def _print_masters(log: "Log", pools: Mapping[str, "Scenario"], runs: int | None) -> None:
    from simcore.logs.contenders import scenarios_played
    from simcore.logs.report import make_report

    announce_compiling(scenarios_played([pools["Replay"]]))
    report = make_report(log, pools, runs)
    out.print(f"\n{report.verdict}", style="bold")
    if report.remarks:
        out.print(f"\n{' '.join(report.remarks)}")
    _print_table("Replay of the real answers (an extension of the paper)", *report.table())
    out.print(f"\n{report.method}", style="dim")
    if report.fitted:
        _print_table("Fitted pool", *report.fitted_table())
        out.print(f"\n{report.flattery}", style="dim")


def _print_table(title: str, headings: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """Only the first column and the headings give way to a narrow terminal."""
    table = new_table(*headings, title=title)
    table.padding = 0
    is_tight = out.width < sum(max(map(len, one)) + 2 for one in zip(headings, *rows, strict=True))
    for place, column in enumerate(table.columns):
        column.overflow = "fold"
        if place:
            cells = max(len(row[place]) for row in rows) + (place > 1)
            heading = headings[place].split() if is_tight else [f" {headings[place]}"]
            column.width, column.justify = max(cells, *map(len, heading)), "right"
    for row in rows:
        table.add_row(*row)
    out.print("", table)
