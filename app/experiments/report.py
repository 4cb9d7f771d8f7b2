"""The paper's figures and claims as one HTML file that needs no server and no network."""

import json
from importlib.resources import files

from app.assets_folder import ASSETS
from app.experiments.cards import Card, Node, node, to_html
from app.experiments.paper import paper_cards
from app.figures.style import GRAPH_CONFIG
from simcore.experiments.results import Results
from simcore.paper.checks import CAVEAT
from simcore.paper.settings import CITATION

_TITLE = "The paper, run again"
_STYLES = ("base.css", "charts.css", "experiments.css")


def paper_report(results: Results) -> str:
    """The whole document."""
    cards = paper_cards(results)
    runs = f"{results.batch.runs:,} runs of each of its {len(results.settings)} settings."
    header = node("header.study-head", node("h1", _TITLE), node("p", f"{CITATION} {runs} {CAVEAT}"))
    body = node("main.report", header, node("div.cards", *map(_section, cards)))
    figures = {f"plot-{card.key}": card.figure for card in cards if card.figure}
    data = json.dumps([figures, GRAPH_CONFIG], allow_nan=False).replace("<", "\\u003c")
    styles = "\n".join((ASSETS / "css" / name).read_text(encoding="utf-8") for name in _STYLES)
    plotly = files("plotly").joinpath("package_data/plotly.min.js").read_text(encoding="utf-8")
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{_TITLE}</title>
<style>{styles}</style>
</head>
<body>
{to_html(body)}
<script>{plotly}</script>
<script>
const [figures, config] = {data};
for (const [id, figure] of Object.entries(figures)) Plotly.newPlot(id, {{ ...figure, config }});
</script>
</body>
</html>
"""


def _section(card: Card) -> Node:
    parts = [node("div.card-head", node("h2", card.title)), *card.lead]
    if card.figure and card.table:
        height = f"height: {card.figure['layout']['height']}px"
        parts.append(node("div.plot", id=f"plot-{card.key}", style=height))
        parts.append(node("details", node("summary", "Table"), card.table))
    kind = "heading" if card.plain else "card"
    return node(f"section.{kind}.span-{card.span}", *parts, *card.notes)
