"""`/paper`: the paper's two figures and 16 claims, from our own runs."""

import dash_mantine_components as dmc
from dash import Dash, Input, Output, html
from dash.development.base_component import Component

from app.experiments.address import read_paper_runs
from app.experiments.frame import play_on_change, study_frame
from app.links import seal
from simcore.paper.checks import CAVEAT
from simcore.paper.settings import CELLS, CITATION, PAPER_RUNS

_STORE = "paper-address"
_RUNS = (20, PAPER_RUNS, 400, 1000)


def layout(address: str) -> Component:
    """The introduction, over the figures and claims."""
    runs = read_paper_runs(address)
    choices = [
        {
            "value": _address(count),
            "label": f"{count:,}" + (", as in the paper" * (count == PAPER_RUNS)),
        }
        for count in sorted({*_RUNS, runs})
    ]
    picker = dmc.Select(
        id="paper-runs",
        label="Runs of each setting",
        data=choices,
        value=_address(runs),
        allowDeselect=False,
    )
    words = [
        html.H1("The paper, run again"),
        html.P(
            [
                f"All {len(CELLS)} settings of {CITATION} Click any point to watch it live."
                " Its claims are tested below the figures."
            ],
            className="muted",
        ),
        html.P(html.Strong(CAVEAT)),
    ]
    header = html.Header([html.Div(words), picker], className="study-head")
    return html.Div([header, *study_frame(_address(runs), _STORE)], className="paper")


def register(dash_app: Dash) -> None:
    """Play again when the number of runs changes."""
    play_on_change(dash_app, _STORE)
    dash_app.clientside_callback(
        "(address) => address",
        Output(_STORE, "data"),
        Input("paper-runs", "value"),
        prevent_initial_call=True,
    )


def _address(runs: int) -> str:
    return "/paper" if runs == PAPER_RUNS else seal("/paper", [("runs", str(runs))])
