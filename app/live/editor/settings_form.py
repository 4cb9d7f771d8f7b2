"""The form for the settings that apply from the first round."""

from collections.abc import Callable, Mapping
from itertools import accumulate
from typing import Any, NamedTuple

from dash import html
from dash.development.base_component import Component

from app.links import View
from app.live.editor.edits import Lane, shown_values
from app.widgets.fields import field
from simcore.scenario import WORKER_TYPES, Group, Master, Scenario
from simcore.scenario.parameter import Parameter

MOST_GROUPS = 12
_Field = Callable[[str, Parameter], Component]


class Refused(NamedTuple):
    """What a field holds that could not be applied, and why."""

    text: str
    error: str


def settings_form(view: View, lane: Lane, refused: Mapping[str, Refused]) -> list[Component]:
    """Fields for one lane, or for all; there, a setting that differs between lanes is locked."""
    scenario = view.lanes[lane or 0]
    edited = view.lanes if lane is None else (scenario,)
    groups = min(MOST_GROUPS, *(len(one.workers) for one in edited))
    values, *others = (shown_values(one, groups) for one in edited)

    def make(key: str, parameter: Parameter) -> Component:
        props: dict[str, Any] = {"className": field_class(key, scenario)}
        text, props["error"] = refused.get(key, (values[key], False))
        if any(other[key] != values[key] for other in others):
            text, props = "", props | {"disabled": True, "placeholder": "Differs by lane"}
        return field({"setting": key}, parameter, text, **props)

    unlisted = len(scenario.workers) - groups
    rest = f"{unlisted:,} more groups are not listed here; edit the scenario's file to change them."
    of_run = {key: Scenario.parameters()[key] for key in ("seed", "rounds")}
    return [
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
    match key.split("."):
        case ["workers", index, name] if index in map(str, range(len(scenario.workers))):
            users = getattr(Group.parameters().get(name), "used_by", ())
            return "unused" if users and scenario.workers[int(index)].type not in users else name
    return key.rpartition(".")[2]


def group_title(scenario: Scenario, index: int) -> list[Component | str]:
    """The group's glyph, and its workers' numbers."""
    if index >= len(scenario.workers):
        return []
    group = scenario.workers[index]
    end = list(accumulate(one.count for one in scenario.workers[: index + 1]))[-1]
    numbers = {0: "No workers", 1: f"Worker {end - 1}"}
    kind = WORKER_TYPES[group.type]
    glyph = html.Span(kind.glyph, style={"color": kind.colour})
    return [glyph, " " + numbers.get(group.count, f"Workers {end - group.count} to {end - 1}")]


def action_button(text: str, action: str, index: int = 0, **props: Any) -> Component:
    """A button whose press `assets/live/editor.js` sends, for `draft.py` to carry out by name."""
    usual: dict[str, Any] = {"className": "button", "data-action": action, "data-index": index}
    return html.Button(text, **usual | props)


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
