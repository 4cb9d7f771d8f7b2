"""What `trustpool import` prints once the log is read."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from app.cli.output import new_table, out

if TYPE_CHECKING:
    from simcore.logs import Log
    from simcore.scenario import Scenario

_WORST_WORKERS = 5
_WIDE, _NAME_WIDTH = 100, 12  # in a terminal's columns


def print_reading(log: "Log") -> None:
    """What was read and assumed, and the first answers as they were understood."""
    from simcore.logs.terms import WARNING, answers_table

    out.print(log.counts(), style="bold", soft_wrap=True)
    for line in log.account():
        style = "yellow" if line.startswith(WARNING) else None
        out.print(_with_flags(line), style=style, soft_wrap=True)
    headings, rows = answers_table(log.first_answers, log.consensus)
    table = new_table(*headings, title="The first answers")
    for row in rows:
        table.add_row(*row)
    out.print("", table, "")


def print_report(
    log: "Log", pools: Mapping[str, "Scenario"], runs: int | None, wrong_cost: float | None = None
) -> None:
    """Say what to use on the log, unless `runs` is 0, and who its worst workers are."""
    from simcore.logs.workers import Workers

    if runs != 0:
        _print_masters(log, pools, runs, wrong_cost)
    workers = Workers(log)
    _print_table("The workers", *workers.table(_WORST_WORKERS))
    out.print(f"\n{workers.note(_WORST_WORKERS)}", style="dim")


def write_workers(log: "Log", path: Path) -> None:
    """Write every worker's record as CSV."""
    from simcore.logs.workers import Workers

    Workers(log).to_csv(path)


def _with_flags(text: str) -> str:
    from simcore.logs.label_options import naming_options

    return naming_options(text, "--{}".format)


def _print_masters(
    log: "Log", pools: Mapping[str, "Scenario"], runs: int | None, wrong_cost: float | None
) -> None:
    from app.links.shell import command_line
    from simcore.arena.contest import DEFAULT_WRONG_COST
    from simcore.logs.report import make_report

    price = DEFAULT_WRONG_COST if wrong_cost is None else wrong_cost
    report, narrow = make_report(log, pools, runs, wrong_cost=price), out.width < _WIDE
    out.print(f"\n{_with_flags(report.verdict)}", style="bold")
    if report.remarks:
        out.print(f"\n{' '.join(report.remarks)}")
    if (master := report.master) and (settings := master.settings):
        words = (word for pair in settings.items() for word in ("--set", "=".join(pair)))
        out.print(f"\nTo play “{master.title}”, add: {command_line(words)}", soft_wrap=True)
    _print_table("Replay of the real answers (an extension of the paper)", *report.table(narrow))
    out.print(f"\n{report.method}", style="dim")
    if report.fitted:
        _print_table("Fitted pool", *report.fitted_table(narrow))
        out.print(f"\n{report.flattery}", style="dim")


def _print_table(title: str, headings: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """No figure is ever broken. Headings wrap first, then names, and then the table is split."""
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
