"""The look that all figures share."""

from html import escape
from typing import Any

Figure = dict[str, Any]

GRAPH_CONFIG = {
    "displaylogo": False,
    "displayModeBar": False,
    "showSendToCloud": False,
    "responsive": True,
    "showTips": False,
}

# These suit a white page and exported pictures; css/charts.css recolours them for the dark theme.
_AXIS = {
    "gridcolor": "#e4e7ec",
    "linecolor": "#c5cad3",
    "zeroline": False,
    "automargin": True,
    "title": {"standoff": 6},
}
_TEMPLATE = {
    "layout": {
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "font": {"family": "Inter, system-ui, sans-serif", "size": 12, "color": "#4a5260"},
        "margin": {"l": 44, "r": 12, "t": 12, "b": 36},
        "hoverlabel": {"bgcolor": "#22262e", "bordercolor": "#22262e", "font": {"color": "#fff"}},
        "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"},
        "xaxis": _AXIS,
        "yaxis": _AXIS,
    }
}


def styled(figure: Any) -> Figure:
    """A figure, as a dict or a Plotly object, in Trustpool's look."""
    plain = figure if isinstance(figure, dict) else figure.to_plotly_json()
    return {**plain, "layout": {**plain.get("layout", {}), "template": _TEMPLATE}}


def literal(text: str) -> str:
    """Text that Plotly shows as it is: it would read tags, entities and `%{…}`."""
    return escape(text, quote=False).replace("%{", "%&#123;")
