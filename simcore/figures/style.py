"""The look that all figures share."""

import math
from collections.abc import Iterable, Sequence
from html import escape
from typing import Any

Figure = dict[str, Any]

HOVER = "%{hovertext}<extra></extra>"
GRAPH_CONFIG = {
    "displaylogo": False,
    "displayModeBar": False,
    "showSendToCloud": False,
    "responsive": True,
    "showTips": False,
}

# These suit a white page and pictures; assets/widgets/charts.css recolours them in the dark.
_AXIS = {
    "gridcolor": "#e4e7ec",
    "linecolor": "#c5cad3",
    "zeroline": False,
    "automargin": True,
    "title": {"standoff": 6},
}
TEMPLATE = {
    "layout": {
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "font": {"family": "system-ui, sans-serif", "size": 12, "color": "#4a5260"},
        "margin": {"l": 44, "r": 12, "t": 12, "b": 36},
        "hoverlabel": {"bgcolor": "#22262e", "bordercolor": "#22262e", "font": {"color": "#fff"}},
        "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"},
        "xaxis": _AXIS,
        "yaxis": _AXIS,
    }
}


def styled(figure: Figure) -> Figure:
    """The figure in Trustpool's look."""
    return {**figure, "layout": {**figure["layout"], "template": TEMPLATE}}


def literal(text: str) -> str:
    """Text that Plotly shows as it is: it would read tags, entities and `%{…}`."""
    return escape(text, quote=False).replace("%{", "%&#123;")


def known(numbers: Iterable[float]) -> list[float | None]:
    """JSON has no NaN; Plotly leaves a gap for null."""
    return [None if math.isnan(number) else number for number in numbers]


def hover(text: str) -> str:
    """Plain lines of text as a hover label."""
    return literal(text).replace("\n", "<br>")


def chart(traces: Sequence[dict[str, Any]], height: int, **layout: Any) -> Figure:
    """A figure that keeps its zoom while results fill in."""
    common = {"height": height, "hovermode": "closest", "showlegend": False, "uirevision": 1}
    return styled({"data": list(traces), "layout": common | layout})


def titled(title: str, **axis: Any) -> dict[str, Any]:
    """An axis with a title."""
    return {"title": {"text": literal(title)}, **axis}
