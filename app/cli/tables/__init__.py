"""Tables of results, each described once, and printed for a terminal, for LaTeX or as Markdown."""

from collections.abc import Iterable

from app.cli.output import out, print_as_data, print_table
from app.cli.tables.latex import latex_table
from app.cli.tables.markdown import markdown_table
from app.cli.tables.table import Table

__all__ = ["Table", "print_tables", "show"]


def print_tables(tables: Iterable[Table], output_format: str) -> None:
    """Each with its method, in the `--format` that is `table`, `latex` or `markdown`."""
    if output_format == "table":
        for table in tables:
            show(table)
            if table.method:
                out.print(f"\n{table.method}", style="dim")
    else:
        print_as_data()
        print("\n\n".join(map(latex_table if output_format == "latex" else markdown_table, tables)))


def show(table: Table) -> None:
    """Print it for a terminal, without its method."""
    print_table(table.title, table.headings, table.rows, table.names)
