"""What a study shows, as plain data. `assets/studies/cards.js` builds the elements."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from simcore.figures.style import Figure

# Text, or ["tag.class", attributes, children]. Text is never read as markup.
Node = str | list[Any]


@dataclass
class Card:
    """One box of a six-column grid. A chart's `table` is its alternative, shown on request."""

    key: str
    title: str
    span: int = 6
    lead: Sequence[Node] = field(default_factory=list)
    figure: Figure | None = None
    table: Node | None = None
    notes: Sequence[Node] = field(default_factory=list)
    plain: bool = False  # a heading over the cards that follow, with no box


def node(selector: str, *children: Node, **attributes: str) -> Node:
    """An element, as in `node("p.muted", "text")`."""
    return [selector, attributes, list(children)]


def table(name: str, headings: Iterable[str], rows: Iterable[Sequence[Node]]) -> Node:
    """A table that scrolls by itself. Each row's first cell is its heading."""
    head = node("tr", *(node("th", text, scope="col") for text in headings))
    body = (
        node("tr", node("th", first, scope="row"), *(node("td", cell) for cell in rest))
        for first, *rest in rows
    )
    whole = node("table.plain", node("thead", head), node("tbody", *body))
    return node("div.table-scroll", whole, tabindex="0", role="group", **{"aria-label": name})


def run_link(text: str, query: str) -> Node:
    """A link that opens a run live."""
    return node("a", text, **{"data-run": query})
