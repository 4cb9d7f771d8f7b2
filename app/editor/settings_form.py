"""The form for the settings that apply from the first round."""

from collections.abc import Callable
from itertools import accumulate
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from app.editor.edits import Lane, shown_values
from app.editor.fields import field
from app.links import View
from app.theme import WORKER_COLOURS, WORKER_GLYPHS
from simcore.scenario import Group, Master, Scenario
from simcore.scenario.parameter import Parameter

MOST_GROUPS = 12
_Field = Callable[[str, Parameter], Component]


def settings_form(view: View, lane: Lane) -> list[Component]:
    """Fields for one lane, or for all; there, a setting that differs between lanes is locked."""
    scenario = view.lanes[lane or 0]
    edited = view.lanes if lane is None else (scenario,)
    groups = min(MOST_GROUPS, *(len(one.workers) for one in edited))
    values, *others = (shown_values(one, groups) for one in edited)

    def make(key: str, parameter: Parameter) -> Component:
        differs = any(other[key] != values[key] for other in others)
        locked: dict[str, Any] = (
            {"disabled": True, "placeholder": "Differs by lane"} if differs else {}
        )
        text = "" if differs else values[key]
        return field(
            {"setting": key}, parameter, text, className=field_class(key, scenario), **locked
        )

    unlisted = len(scenario.workers) - groups
    rest = f"{unlisted:,} more groups are not listed here; edit the scenario's file to change them."
    of_run = {key: Scenario.parameters()[key] for key in ("seed", "rounds")}
    return [
        dcc.Store(id="form-lane", data=lane),
        html.H2("Master"),
        *_fields(make, "master.", Master.parameters(), "More about the master"),
        html.Section(
            [
                html.H2("Pool"),
                *(_group(make, scenario, index) for index in range(groups)),
                html.P(rest, className="muted", hidden=not unlisted or groups < MOST_GROUPS),
                action_button("Add a group", "add-group"),
            ],
            className="pool-settings",
        ),
        html.H2("Run"),
        html.Div([make(key, parameter) for key, parameter in of_run.items()], className="fields"),
    ]


def field_class(key: str, scenario: Scenario) -> str:
    """Hides a group's field while its type does not use it."""
    table, *rest = key.split(".")
    if table != "workers" or int(rest[0]) >= len(scenario.workers):
        return rest[-1] if rest else key
    used_by = Group.parameters()[rest[1]].used_by
    return "unused" if used_by and scenario.workers[int(rest[0])].type not in used_by else rest[1]


def group_title(scenario: Scenario, index: int) -> list[Component | str]:
    """The group's glyph, and its workers' numbers."""
    if index >= len(scenario.workers):
        return []
    group = scenario.workers[index]
    end = list(accumulate(one.count for one in scenario.workers[: index + 1]))[-1]
    numbers = {0: "No workers", 1: f"Worker {end - 1}"}
    glyph = html.Span(WORKER_GLYPHS[group.type], style={"color": WORKER_COLOURS[group.type]})
    return [glyph, " " + numbers.get(group.count, f"Workers {end - group.count} to {end - 1}")]


def action_button(text: str, action: str, index: int = 0, **props: object) -> Component:
    """A button that `callbacks.py` answers by the action's name."""
    props.setdefault("className", "button")
    return html.Button(text, id={"action": action, "index": index}, **props)  # type: ignore[arg-type]


def _group(make: _Field, scenario: Scenario, index: int) -> Component:
    named = {"aria-label": f"Remove group {index + 1}"}
    remove = action_button("Remove", "remove-group", index, className="quiet", **named)
    title = html.H3(group_title(scenario, index), id={"group-title": index})
    fields = _fields(make, f"workers.{index}.", Group.parameters(), "More about these workers")
    return html.Div([html.Div([title, remove], className="spread"), *fields], className="group")


def _fields(
    make: _Field, prefix: str, parameters: dict[str, Parameter], more: str
) -> list[Component]:
    def grid(basic: bool) -> Component:
        fields = [make(prefix + key, p) for key, p in parameters.items() if p.basic == basic]
        return html.Div(fields, className="fields basic" if basic else "fields")

    ranges = html.P("Type [0.2, 0.8] to draw a value for each worker.", className="muted")
    extra = [ranges] if prefix.startswith("workers") else []
    return [grid(True), html.Details([html.Summary(more), grid(False), *extra])]
