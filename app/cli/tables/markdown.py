"""A table as Markdown."""

import re

from app.cli.tables.table import Table, on_one_line

_MARKUP = re.compile(r"[\\`*_\[\]<>|&~$^@{}]|:(?=//)|(?<=www)\.")


def markdown_table(table: Table) -> str:
    """As GitHub and Pandoc read it. Pandoc takes the line under it for the caption."""
    lines = [list(map(_markdown_text, row)) for row in (table.headings, *table.rows)]
    widths = [max(3, *map(len, column)) for column in zip(*lines, strict=True)]
    rule = []
    for column, width in enumerate(widths):
        is_right = table.has_figures(column)
        rule.append(":".rjust(width, "-") if is_right else "-" * width)
        for line in lines:
            line[column] = line[column].rjust(width) if is_right else line[column].ljust(width)
    lines.insert(1, rule)
    grid = "\n".join(f"| {' | '.join(line)} |" for line in lines)
    return f"{grid}\n\nTable: {_markdown_text(table.caption)}" if table.caption else grid


def _markdown_text(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", on_one_line(text))
