"""What a command says of a table of results, whatever the format."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

_FIGURE = re.compile(r"[-+−–…]?(\d.{0,30})?", re.DOTALL)


@dataclass(frozen=True)
class Table:
    """Plain text throughout. Its first `names` columns say what each row is about."""

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    method: str = ""
    names: int = 1

    @property
    def caption(self) -> str:
        """The title, and then the method."""
        stop = "." if self.title and self.title[-1] not in ".?!" else ""
        return " ".join(f"{self.title}{stop} {self.method}".split())

    def after(self, method: str) -> "Table":
        """A copy whose method begins with that."""
        return replace(self, method=f"{method} {self.method}".strip())

    def has_figures(self, column: int) -> bool:
        """Whether at least half of a column is numbers, which line up on the right."""
        figures = sum(bool(_FIGURE.fullmatch(row[column])) for row in self.rows)
        return column >= self.names and 2 * figures >= len(self.rows)


def on_one_line(text: str) -> str:
    """With a single space for each break, and for whatever cannot be printed."""
    return " ".join("".join(sign if sign.isprintable() else " " for sign in text).split())
