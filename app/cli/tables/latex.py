"""A table as LaTeX that needs no package, and is cut into parts that each fit on a page."""

import textwrap
from collections.abc import Iterator, Sequence

from app.cli.output import warn
from app.cli.tables.latex_text import lacking, latex_text
from app.cli.tables.table import Table, on_one_line

# In characters and lines of small type, on the page of a plain article.
_PAGE_WIDTH, _PAGE_LINES, _GAP = 76, 44, 3
_WIDEST_NAMES, _WIDEST_TEXT, _NARROWEST_HEADING = 32, 54, 8
_EM_A_CHARACTER = 0.47
_MOST_FLOATS = 16  # LaTeX stops when too many are waiting for a place
_LONGEST_CAPTION = 2_500  # it measures a caption on one line, which overflows at about 3,000
_RULES = "".join(rf"\providecommand{{\{name}rule}}{{\hline}}" for name in ("top", "mid", "bottom"))

Row = Sequence[str]


def latex_table(table: Table) -> str:
    """Its rules are those of the package booktabs, if the document has loaded that."""
    headings, *rows = (list(map(on_one_line, row)) for row in (table.headings, *table.rows))
    caption = on_one_line(table.caption)
    if signs := lacking("".join([caption, *headings, *map("".join, rows)])):
        warn(f"pdflatex cannot print {' '.join(signs[:10])}, so each is written as its number.")
    widths = _widths(headings, rows, table.names)
    parts = _side_by_side(widths, table.names)
    title, floats = latex_text(on_one_line(table.title)), []
    room = _PAGE_LINES - len(caption) // _PAGE_WIDTH
    for place, some in enumerate(_pages(rows, widths, room // len(parts) - 4)):
        words = latex_text(textwrap.shorten(caption, _LONGEST_CAPTION, placeholder="…"))
        words = f"{title}, continued." if place else words
        grids = (_tabular(table, headings, some, widths, part) for part in parts)
        lines = [r"\clearpage"] if place and place % _MOST_FLOATS == 0 else []
        lines += [r"\begin{table}[htbp]", _RULES, r"\centering\small"]
        lines += [rf"\caption[{title}]{{{words}}}", r"\medskip", "\n\\par\\medskip\n".join(grids)]
        floats.append("\n".join([*lines, r"\end{table}"]))
    return "\n\n".join(floats)


def _widths(headings: Row, rows: Sequence[Row], names: int) -> list[int]:
    """Longer text is wrapped, and so are the headings."""
    widths: list[int] = []
    for column, heading in enumerate(headings):
        longest = max((len(row[column]) for row in rows), default=0)
        wanted = max(longest, min(len(heading), _NARROWEST_HEADING), *map(len, heading.split()))
        room = min(_WIDEST_TEXT, _PAGE_WIDTH - sum(widths[:names]) - _GAP * (names + 1))
        widths.append(max(1, min(wanted, _WIDEST_NAMES // names if column < names else room)))
    return widths


def _side_by_side(widths: Sequence[int], names: int) -> list[list[int]]:
    """The columns of each part. All parts begin with the names."""
    parts = [[*range(names)]]
    for column in range(names, len(widths)):
        needed = sum(widths[k] + _GAP for k in [*parts[-1], column])
        if needed > _PAGE_WIDTH and len(parts[-1]) > names:
            parts.append([*range(names)])
        parts[-1].append(column)
    return parts


def _pages(rows: Sequence[Row], widths: Sequence[int], most_lines: int) -> Iterator[list[Row]]:
    page: list[Row] = []
    lines = 0
    for row in rows:
        height = max(len(_lines(cell, width)) for cell, width in zip(row, widths, strict=True))
        if page and lines + height > most_lines:
            yield page
            page, lines = [], 0
        page.append(row)
        lines += height
    yield page


def _tabular(
    table: Table, headings: Row, rows: Sequence[Row], widths: Sequence[int], part: Sequence[int]
) -> str:
    sides = {column: "r" if table.has_figures(column) else "l" for column in part}
    head = " & ".join(_heading(headings[k], widths[k], sides[k]) for k in part)
    body = (" & ".join(_cell(row[k], widths[k]) for k in part) + r" \\" for row in rows)
    opening = rf"\begin{{tabular}}{{{''.join(sides.values())}}}"
    lines = [opening, r"\toprule", head + r" \\", r"\midrule", *body, r"\bottomrule"]
    return "\n".join([*lines, r"\end{tabular}"])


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
