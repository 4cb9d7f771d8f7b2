"""`/experiments`: a tab for each question that many runs can answer.

`assets/studies/experiments.js` owns the page's state. It sends the form here to have it read.
"""

import json
import re
from contextlib import suppress

import dash_mantine_components as dmc
from dash import Dash, html
from dash.development.base_component import Component
from flask import Response, jsonify
from plotly.io.json import to_json_plotly

from app.hosting.sent import Sent
from app.links.experiments import TABS, Experiment, names_a_pool, read_experiment
from app.links.link import Link
from app.studies import form
from app.studies.draft import Draft
from app.studies.results_area import results_area
from app.studies.routes import add_study_route
from app.studies.study import TooLargeError, naming_most_runs, opened_experiment, study_at
from app.widgets.callbacks import when_shown
from simcore.errors import InputError

_STORE = "experiment-opening"
_HALF_TYPED = re.compile(r"\s*[1-9]\d{0,2},\d{0,2}\s*")  # such as 1,0 on the way to 1,000


def layout(link: Link) -> Component:
    """The form, beside the results of the experiment in the address."""
    with naming_most_runs():
        experiment = opened_experiment(link)
    _check(experiment)
    draft = Draft.of(experiment, names_a_pool(link.params)).as_shown()
    views = dmc.SegmentedControl(
        id="experiment-view",
        data=[
            {"value": view, "label": html.Span([question, " ", html.Small(name)])}
            for view, (question, name) in TABS.items()
        ],
        value=draft.view,
        withItemsBorders=False,
        **{"aria-label": "Kind of experiment"},
    )
    run = html.Button("Run", id="experiment-run", className="button primary wide")
    return html.Div(
        [
            html.Header([html.H1("Experiments"), views], className="study-head"),
            html.Section([*form.controls(draft), run], className="card experiment-form"),
            *results_area(_STORE, link, experiment.address, form=draft.given),
        ],
        className="experiments",
    )


def register(dash_app: Dash) -> None:
    """The route that reads the form, and the one that both study pages use."""
    add_study_route(dash_app.server)
    dash_app.server.add_url_rule("/api/experiment", "experiment", _read_form, methods=["POST"])
    when_shown(dash_app, "studies/experiments.js:start", _STORE)


def _read_form() -> Response:
    """Takes the address that the page `opened` with, and its `form`, which is a draft's `given`.

    Gives the form again, its `controls`, and the `address` of its experiment unless it is refused.
    A form that `is_run` comes back spelled as that address spells it.
    """
    sent = Sent.body()
    texts = sent.table("form")
    given = {name: texts.text(name) for name in sent.of(dict, "form")}
    draft = Draft(read_experiment(sent.text("opened")), given).as_shown()
    address, refusal = None, None
    try:
        address = _checked(draft).address
    except InputError as error:
        refusal = error
    if address and sent.flag("is_run"):
        draft = draft.as_run()
    return jsonify(
        form=draft.given,
        address=address,
        controls=json.loads(to_json_plotly(form.controls(draft, refusal))),
        is_half_typed=bool(_HALF_TYPED.fullmatch(draft.texts.get(form.LIVE, ""))),
    )


def _checked(draft: Draft) -> Experiment:
    with naming_most_runs(lambda: draft.with_one_run().experiment().address):
        experiment = draft.experiment()
    _check(experiment)
    return experiment


def _check(experiment: Experiment) -> None:
    """Refuse what is invalid. What is only too large gets its command among the results."""
    with suppress(TooLargeError):
        study_at(experiment.address)
