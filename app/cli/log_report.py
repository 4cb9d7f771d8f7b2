"""What `trustpool import` prints once the log is read."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from rich.console import Console

from app.cli.output import new_table, out
from app.cli.tables import Table, print_tables

if TYPE_CHECKING:
    from simcore.logs import Log
    from simcore.logs.report import Report
    from simcore.scenario import Scenario

_WORST_WORKERS = 5
_WIDE, _NAME_WIDTH = 100, 12  # in a terminal's columns


def print_reading(log: "Log", console: Console) -> None:
    """What was read and assumed, and the first answers as they were understood."""
    from simcore.logs.terms import WARNING, answers_table

    console.print(log.counts(), style="bold", soft_wrap=True)
    for line in log.account():
        style = "yellow" if line.startswith(WARNING) else None
        console.print(_with_flags(line), style=style, soft_wrap=True)
    headings, rows = answers_table(log.first_answers, log.consensus)
    table = new_table(*headings, title="The first answers")
    for row in rows:
        table.add_row(*row)
    console.print("", table, "")


def print_report(
    log: "Log",
    pools: Mapping[str, "Scenario"],
    runs: int | None,
    wrong_cost: float | None = None,
    output_format: str = "table",
) -> None:
    """Say what to use on the log, unless `runs` is 0, and who its worst workers are."""
    from simcore.logs.workers import Workers

    is_terminal, tables = output_format == "table", []
    if runs != 0:
        from simcore.arena.contest import DEFAULT_WRONG_COST
        from simcore.logs.report import make_report

        price = DEFAULT_WRONG_COST if wrong_cost is None else wrong_cost
        report = make_report(log, pools, runs, wrong_cost=price)
        tables = _masters_tables(report, narrow=is_terminal and out.width < _WIDE)
        if is_terminal:
            _print_verdict(report)
        else:
            from simcore.reports.methods import log_method

            tables[1:] = [table.after(report.method) for table in tables[1:]]
            tables = [table.after(log_method(pools["Replay"])) for table in tables]
    workers = Workers(log)
    worst = Table("The workers", *workers.table(_WORST_WORKERS), workers.note(_WORST_WORKERS))
    if is_terminal:
        for table in (*tables, worst):
            _print_table(table)
    else:
        print_tables(
            [table.after(f"The log has {log.counts()}.") for table in (*tables, worst)],
            output_format,
        )


def write_workers(log: "Log", path: Path) -> None:
    """Write every worker's record as CSV."""
    from simcore.logs.workers import Workers

    Workers(log).to_csv(path)


def _with_flags(text: str) -> str:
    from simcore.logs.label_options import naming_options

    return naming_options(text, "--{}".format)


def _masters_tables(report: "Report", narrow: bool) -> list[Table]:
    title = "Replay of the real answers (an extension of the paper)"
    tables = [Table(title, *report.table(narrow), report.method)]
    if report.fitted:
        tables.append(Table("Fitted pool", *report.fitted_table(narrow), report.flattery))
    return tables


def _print_verdict(report: "Report") -> None:
    from app.links.shell import command_line

    out.print(f"\n{_with_flags(report.verdict)}", style="bold")
    if report.remarks:
        out.print(f"\n{' '.join(report.remarks)}")
    if (master := report.master) and (settings := master.settings):
        words = (word for pair in settings.items() for word in ("--set", "=".join(pair)))
        out.print(f"\nTo play “{master.title}”, add: {command_line(words)}", soft_wrap=True)


def _print_table(described: Table) -> None:
    """No figure is ever broken. Headings wrap first, then names, and then the table is split."""
    title, headings, rows = described.title, described.headings, described.rows
    columns = list(zip(headings, *rows, strict=True))
    is_tight = out.width < sum(max(map(len, column)) + 2 for column in columns)
    parts: list[dict[int, int]] = []  # the width of each column of figures, by its place
    room = 0
    for place, (heading, *cells) in enumerate(columns[1:], 1):
        words = heading.split() if is_tight else [f" {heading}"]
        width = max(max(map(len, cells)) + (place > 1), *map(len, words))
        if not parts or (is_tight and width >= room):
            parts.append({})
            room = out.width - _NAME_WIDTH
        parts[-1][place] = width
        room -= width + 1
    for widths in parts:
        table = new_table(title=title if widths is parts[0] else None)
        table.padding = 0
        table.add_column(headings[0], overflow="fold")
        for place, width in widths.items():
            table.add_column(headings[place], justify="right", width=width)
        for row in rows:
            table.add_row(row[0], *(row[place] for place in widths))
        out.print("", table)
    out.print(f"\n{described.method}", style="dim")
