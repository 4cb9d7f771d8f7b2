"""What `trustpool import` prints once the log is read."""

from typing import TYPE_CHECKING

from app.cli.output import announce_compiling, new_table, out

if TYPE_CHECKING:
    from simcore.scenario import Scenario


def print_report(pools: dict[str, "Scenario"], runs: int | None) -> None:
    """Compare the masters on the pools that a log gave."""
    from simcore.logs.comparison import HEADINGS, compare_with_majority

    announce_compiling(pools.values())
    comparison = compare_with_majority(pools, runs)
    table = new_table(*HEADINGS, title="Against plain majority voting (an extension of the paper)")
    table.padding = (0, 0, 0, 1)
    for outcome in comparison.outcomes:
        table.add_row(*outcome.cells())
    out.print()
    out.print(table)
    out.print("\n".join(["", *comparison.verdicts, comparison.method]))
