"""What a study shows, as plain data. `assets/studies/cards.js` builds the elements."""

from collections.abc import Collection, Sequence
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
    folded: bool = False  # hidden until the reader unfolds it


def node(selector: str, *children: Node, **attributes: str) -> Node:
    """An element, as in `node("p.muted", "text")`."""
    return [selector, attributes, list(children)]


def verdict_card(answer: str, *notes: Node) -> Card:
    """A study's answer. It is shown above all other cards, wherever it is in their list."""
    lead = node("p.answer", answer, **{"data-testid": "verdict"})
    return Card("verdict", "The answer", lead=[lead], notes=notes)


def table(
    name: str,
    headings: Sequence[str],
    rows: Sequence[Sequence[Node]],
    most: int | None = None,
    folded: Collection[int] = (),
    ends_in_links: bool = False,
) -> Node:
    """A table that scrolls sideways by itself. Each row's first cell is its heading.

    Rows past the first `most` wait behind a button, and `folded` columns go with folded cards.
    If it `ends_in_links`, its last column only opens runs, and so needs a site.
    """

    def cell(tag: str, column: int, content: Node, **attributes: str) -> Node:
        selector = f"{tag}.folded" if column in folded else tag
        made = node(selector, content, **attributes)
        return needs_site(made) if ends_in_links and column == len(headings) - 1 else made

    shown = len(rows) if most is None else most
    head = node("tr", *(cell("th", k, text, scope="col") for k, text in enumerate(headings)))
    body = (
        node(
            "tr.rest" if place >= shown else "tr",
            node("th", first, scope="row"),
            *(cell("td", k, content) for k, content in enumerate(rest, 1)),
        )
        for place, (first, *rest) in enumerate(rows)
    )
    whole = node("table.plain", node("thead", head), node("tbody", *body))
    box = node("div.table-scroll", whole, tabindex="0", role="group", **{"aria-label": name})
    parts = [box, node("p.muted.sideways", "Scroll the table sideways for its other columns.")]
    if len(rows) <= shown:
        return node("div", *parts)
    return cut(name, f"These are the first {shown:,} of {len(rows):,} rows.", len(rows), *parts)


def cut(name: str, note: str, count: int, *content: Node) -> Node:
    """Content whose `.rest` parts are hidden, with a note that says so and a button for them."""
    button = node("button.button", f"Show all {count:,}", **{"data-rest": ""})
    offer = node("p.muted.offer", node("span", note), button)
    return node("div.cut", *content, offer, **{"data-cut": name})


def csv_offer(note: str, action: str) -> Node:
    """Says what a table or a chart leaves out, beside a button that downloads it all."""
    button = node("button.button", action, **{"data-csv": ""})
    return node("p.muted.offer", node("span", note), button)


def needs_site(part: Node) -> Node:
    """Words or an element that a report leaves out, unless it has a site to open runs on."""
    if isinstance(part, str):
        return node("span", part, **{"data-needs-site": ""})
    selector, attributes, children = part
    return [selector, {**attributes, "data-needs-site": ""}, children]


def run_link(text: str, query: str) -> Node:
    """A link that opens a run live. In a report with no site it is plain text."""
    return node("a", text, **{"data-run": query})
