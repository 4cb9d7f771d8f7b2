"""`/experiments`: distributions, sweeps and the advisor."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Dash, Input, Output, State, ctx, dcc, html, set_props
from dash.development.base_component import Component

from app.experiments import form
from app.experiments.address import VIEWS, Experiment, read_experiment
from app.experiments.frame import play_on_change, study_frame
from app.experiments.routes import add_study_route
from app.experiments.studies import TooLargeError, affordable_runs, study_at
from app.links import unseal
from simcore.errors import InputError, quote
from simcore.scenario import Scenario

_STORE = "experiment-address"
_FIELDS, _KEYS = {"field": ALL}, {"varied": ALL}
_ABOUT = {
    "distributions": "Every setting plays the same seeds, so they are compared on equal luck.",
    "sweep": "How each measure changes across one parameter.",
    "heatmap": "How each measure changes across two parameters.",
    "advice": "An extension, beyond the paper: it searches for the cheapest master's settings "
    "that keep wrong or unanswered results under your target (0.01 is 1%).",
}


def layout(address: str) -> Component:
    """The form, beside the results of the experiment in the address."""
    experiment = read_experiment(address)
    if "runs" not in dict(unseal(address)):
        experiment = replace(experiment, runs=affordable_runs(experiment))
    _check(experiment)
    views = dmc.SegmentedControl(
        id="experiment-view",
        data=[{"value": name, "label": title} for name, title in VIEWS.items()],
        value=experiment.view,
        withItemsBorders=False,
        **{"aria-label": "Kind of experiment"},
    )
    controls = [
        html.P(_ABOUT[experiment.view], id="experiment-about", className="muted wide"),
        form.scenario_picker(experiment.scenario),
        html.Div(form.fields(experiment), id="experiment-fields"),
        html.P(id="experiment-error", className="form-error wide", role="alert"),
        html.Button("Run", id="experiment-run", className="button primary wide"),
        dcc.Store(id="experiment-opened", data=experiment.address),
    ]
    return html.Div(
        [
            html.Header([html.H1("Experiments"), views], className="study-head"),
            html.Section(controls, className="card experiment-form"),
            *study_frame(experiment.address, _STORE),
        ],
        className="experiments",
    )


def register(dash_app: Dash) -> None:
    """The form's callbacks, and the route that both study pages use."""
    add_study_route(dash_app.server)
    play_on_change(dash_app, _STORE)
    view, picked = Input("experiment-view", "value"), Input("experiment-scenario", "value")
    current = State(_STORE, "data")
    dash_app.callback(
        view, picked, current, State("experiment-opened", "data"), prevent_initial_call=True
    )(_switch)
    dash_app.callback(Input(_KEYS, "value"), current, prevent_initial_call=True)(_suggest)
    dash_app.callback(
        Output(_FIELDS, "error"),
        Output("experiment-error", "children"),
        Input("experiment-run", "n_clicks"),
        Input(_FIELDS, "n_submit"),
        State(_FIELDS, "id"),
        State(_FIELDS, "value"),
        State(_KEYS, "value"),
        current,
        prevent_initial_call=True,
    )(_run)


def _switch(view: object, picked: object, address: object, opened: object) -> None:
    """Another view or scenario starts at once, keeping what still makes sense."""
    before = read_experiment(address)
    if ctx.triggered_id == "experiment-view":
        experiment = form.opening_experiment(before.scenario, _text(view))
    else:
        linked = picked == form.LINKED
        scenario = read_experiment(opened).scenario if linked else Scenario.preset(_text(picked))
        experiment = form.opening_experiment(scenario, before.view)
        if before.question and experiment.question:
            question = replace(experiment.question, max_wrong=before.question.max_wrong)
            experiment = replace(experiment, question=question)
        else:
            with suppress(InputError):
                kept = replace(before, scenario=scenario)
                kept = replace(kept, runs=affordable_runs(kept))
                _check(kept)
                experiment = kept
    set_props("experiment-fields", {"children": form.fields(experiment)})
    set_props("experiment-about", {"children": _ABOUT[experiment.view]})
    set_props("experiment-error", {"children": ""})
    set_props(_STORE, {"data": experiment.address})


def _suggest(keys: object, address: object) -> None:
    """Choosing another key fills in values for it."""
    if len(ctx.triggered) != 1 or not isinstance(ctx.triggered_id, dict):
        return
    experiment, place = read_experiment(address), ctx.triggered_id.get("varied")
    for index, key in enumerate(_texts(keys)):
        if index == place:
            values = (
                form.spelled(experiment.vary[key])
                if key in experiment.vary
                else form.suggested_values(experiment.scenario, key)
            )
            set_props({"field": f"values-{index}"}, {"value": values, "error": None})


def _run(
    clicks: object, submits: object, ids: Any, values: object, keys: object, address: object
) -> tuple[list[str | None], str]:
    names = _texts(
        [one.get("field") for one in ids if isinstance(one, dict)] if isinstance(ids, list) else ids
    )
    if not any(one["value"] for one in ctx.triggered):  # new fields appeared; nobody asked
        return [None] * len(names), ""
    before, varied = read_experiment(address), _texts(keys)
    try:
        typed = dict(zip(names, _texts(values), strict=False))
        experiment = form.read_fields(before.scenario, before.view, varied, typed)
        _check(experiment)
    except InputError as error:
        at_field, elsewhere = form.field_errors(error, varied, names)
        return [at_field.get(name) for name in names], elsewhere
    set_props(_STORE, {"data": experiment.address})
    return [None] * len(names), ""


def _check(experiment: Experiment) -> None:
    """Refuse what is invalid. What is only too large gets its command among the results."""
    with suppress(TooLargeError):
        study_at(experiment.address)


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise InputError(f"{quote(value)} is not allowed; give text.")
    return value


def _texts(values: object) -> list[str]:
    if not isinstance(values, list):
        raise InputError(f"{quote(values)} is not allowed; give a list.")
    return [_text("" if value is None else value) for value in values]
