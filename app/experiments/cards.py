"""What a study shows, as plain data. The browser builds it, and the paper's report prints it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from typing import Any
from urllib.parse import urlencode

from app.figures.style import Figure
from simcore.scenario.keys import spell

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


def run_query(values: Mapping[str, object], seed: int) -> str:
    """What sets one run apart from its study's scenario; the browser makes a link of the two."""
    return urlencode([*((key, spell(value)) for key, value in values.items()), ("seed", seed)])


def run_link(text: str, query: str) -> Node:
    """A link that opens a run live."""
    return node("a", text, **{"data-run": query})


def to_html(item: Node) -> str:
    """A node as HTML."""
    if isinstance(item, str):
        return escape(item)
    selector, attributes, children = item
    tag, *classes = selector.split(".")
    named = attributes | ({"class": " ".join(classes)} if classes else {})
    opening = "".join(f' {name}="{escape(value)}"' for name, value in named.items())
    return f"<{tag}{opening}>{''.join(map(to_html, children))}</{tag}>"
