"""A table as LaTeX. One that would not fit on a page is shrunk, and past that cut into parts."""

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import replace

from app.cli.output import warn
from app.cli.tables.latex_text import lacking, latex_text
from app.cli.tables.table import Table, on_one_line

# In characters and lines of small type, on the page of a plain article.
_PAGE_WIDTH, _WIDEST_SHRUNK, _PAGE_LINES, _GAP = 80, 130, 42, 2
_WIDEST_CELL, _NARROWEST_HEADING = 50, 10
_EM_A_CHARACTER = 0.47
_MOST_FLOATS = 16  # LaTeX stops when too many are waiting for a place
_LONGEST_CAPTION = 2_500  # it measures a caption on one line, which overflows at about 3,000
_OPENING = r"""\begin{table}[htbp]
% This looks best with \usepackage{booktabs,graphicx}. The next two lines stand in for them.
\providecommand{\toprule}{\hline}\providecommand{\midrule}{\hline}
\providecommand{\bottomrule}{\hline}\providecommand{\resizebox}[3]{#3}
\centering\small\setlength{\tabcolsep}{4pt}"""


def latex_table(table: Table) -> str:
    """It compiles with pdflatex, even in a document that loads no package."""
    headings, *rows = (list(map(on_one_line, row)) for row in (table.headings, *table.rows))
    caption = textwrap.shorten(on_one_line(table.caption), _LONGEST_CAPTION, placeholder="…")
    if signs := lacking("".join([caption, *headings, *map("".join, rows)])):
        warn(f"pdflatex cannot print {' '.join(signs[:10])}, so each is written as its number.")
    most_lines = max(_PAGE_LINES // 3, _PAGE_LINES - len(caption) // _PAGE_WIDTH)
    parts = _side_by_side(replace(table, headings=headings, rows=rows))
    pages = (page for part in parts for page in _pages(part, most_lines))
    title, floats = latex_text(on_one_line(table.title)), []
    for place, page in enumerate(pages):
        if place and place % _MOST_FLOATS == 0:
            floats.append(r"\clearpage")
        words = f"{title}, continued." if place else latex_text(caption)
        lines = [_OPENING, rf"\caption[{title}]{{{words}}}", r"\medskip", _tabular(page)]
        floats.append("\n".join([*lines, r"\end{table}"]))
    return "\n\n".join(floats)


def _widths(table: Table) -> list[int]:
    """Longer text is wrapped, and so are the headings."""
    widths = []
    for heading, *cells in zip(table.headings, *table.rows, strict=True):
        least = min(len(heading), _NARROWEST_HEADING)
        widths.append(min(_WIDEST_CELL, max(1, least, *map(len, [*cells, *heading.split()]))))
    return widths


def _side_by_side(table: Table) -> list[Table]:
    """As few parts as will do, with about as many columns each. All begin with the names."""
    widths, names = [width + _GAP for width in _widths(table)], table.names
    others = range(names, len(widths))
    room = max(_WIDEST_SHRUNK - sum(widths[:names]), _WIDEST_CELL)
    count = max(1, min(len(others), -(-sum(widths[names:]) // room)))
    parts = []
    for place in range(count):
        own = others[place * len(others) // count : (place + 1) * len(others) // count]
        lines = (table.headings, *table.rows)
        headings, *rows = ([line[k] for k in (*range(names), *own)] for line in lines)
        parts.append(replace(table, headings=headings, rows=rows))
    return parts


def _pages(table: Table, most_lines: int) -> Iterator[Table]:
    widths, first, lines = _widths(table), 0, 0
    for place, row in enumerate(table.rows):
        height = max(len(_lines(cell, width)) for cell, width in zip(row, widths, strict=True))
        if lines and lines + height > most_lines:
            yield replace(table, rows=table.rows[first:place])
            first, lines = place, 0
        lines += height
    yield replace(table, rows=table.rows[first:])


def _tabular(table: Table) -> str:
    widths = _widths(table)
    sides = ["r" if table.has_figures(column) else "l" for column in range(len(widths))]
    lines = [
        rf"\begin{{tabular}}{{{''.join(sides)}}}",
        r"\toprule",
        _row(list(map(_heading, table.headings, widths, sides))),
        r"\midrule",
        *(_row(list(map(_cell, row, widths))) for row in table.rows),
        r"\bottomrule",
        r"\end{tabular}",
    ]
    if sum(widths) + _GAP * len(widths) > _PAGE_WIDTH:
        lines = [r"\resizebox{\linewidth}{!}{%", *lines[:-1], r"\end{tabular}}"]
    return "\n".join(lines)


def _row(cells: Sequence[str]) -> str:
    return " & ".join(cells) + r" \\"


def _heading(text: str, width: int, side: str) -> str:
    lines = list(map(latex_text, _lines(text, width)))
    stacked = r" \\ ".join(lines)
    if len(lines) == 1:
        return stacked
    return rf"\begin{{tabular}}[b]{{@{{}}{side}@{{}}}}{stacked}\end{{tabular}}"


def _cell(text: str, width: int) -> str:
    if len(text) <= width:
        return latex_text(text)
    words = " ".join(line for word in text.split() for line in _lines(word, width))
    size = f"{width * _EM_A_CHARACTER:.1f}em"
    return rf"\parbox[t]{{{size}}}{{\raggedright {latex_text(words)}\strut}}"


def _lines(text: str, width: int) -> list[str]:
    return textwrap.wrap(text, width, break_on_hyphens=False) or [""]
