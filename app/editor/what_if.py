"""The form for interventions: changes that apply from a round on."""

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from app.editor.edits import Lane, intervened
from app.editor.fields import select
from app.editor.settings_form import action_button
from app.links import View
from app.playback.labels import describe_event
from simcore.scenario.parameter import Parameter
from simcore.scenario.schema import changeable

CHANGEABLE: dict[str, Parameter] = {
    f"{whose}.{key}": parameter
    for whose in ("workers", "master")
    for key, parameter in changeable(of_workers=whose == "workers").items()
}
_MOST_LISTED = 30
_REPLACES_LANES = "Two versions of one lane then replace these lanes. Choose which at the top."


def what_if_form(first_round: int) -> list[Component]:
    """It opens on the question most often asked: what if a worker turned malicious?"""
    keys = [
        {
            "group": title,
            "items": [
                {"value": key, "label": parameter.label + " (extension)" * parameter.extension}
                for key, parameter in CHANGEABLE.items()
                if key.startswith(whose)
            ],
        }
        for whose, title in (("workers", "Of some workers"), ("master", "Of the master"))
    ]
    text = {"size": "xs", "autoComplete": "off", "errorProps": {"role": "alert"}}
    fields = [
        select(id="event-key", label="Change", data=keys, value="workers.type"),
        select(id="event-choice", label="To", data=[], errorProps={"role": "alert"}),
        dmc.TextInput(id="event-number", label="To", className="unused", **text),
        dmc.TextInput(
            id="event-workers", label="Of workers", value="0", placeholder="0, 3 or 0-4", **text
        ),
        dmc.TextInput(id="event-round", label="From round", value=str(first_round), **text),
    ]
    return [
        html.P(
            "These changes apply from now. Earlier rounds stay as they were.", className="muted"
        ),
        html.Div(fields, className="fields"),
        html.Button("Intervene", id="intervene", className="button primary"),
        html.Div(id="events"),
    ]


def event_list(view: View, lane: Lane) -> list[Component]:
    """The latest interventions, each with its Undo."""
    scenario = intervened(view, lane)
    if not scenario.events:
        return []
    items = [
        html.Li(
            [
                html.Span([html.B(f"Round {event.round:,}"), f" {describe_event(event)}"]),
                action_button("Undo", "remove-event", index, className="quiet"),
            ],
            className="spread",
        )
        for index, event in list(enumerate(scenario.events))[-_MOST_LISTED:]
    ]
    earlier = len(scenario.events) - len(items)
    return [
        html.H2("Interventions"),
        html.P(f"{earlier:,} more come before these.", className="muted", hidden=not earlier),
        html.Ul(items),
        action_button("Compare with and without", "with-and-without"),
        html.P(_REPLACES_LANES, className="muted", hidden=len(view.lanes) == 1),
    ]
