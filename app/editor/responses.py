"""What the editor answers to each thing a user does. Every argument comes from the browser."""

import base64
from collections.abc import Callable
from typing import Any

from dash import ctx, html, no_update, set_props
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from app.api import text, whole
from app.editor import edits
from app.editor.edits import Lane
from app.editor.fields import options_of
from app.editor.panel import ALL_LANES, blurb
from app.editor.settings_form import MOST_GROUPS, field_class, group_title, settings_form
from app.editor.what_if import CHANGEABLE, event_list
from app.hosting.limits import MAX_PAGE_GROUPS
from app.links import View
from app.links.scenarios import preset_of
from app.playback.labels import lane_labels
from app.playback.playable import checked, open_view, run_address
from simcore.errors import InputError, quote
from simcore.scenario import Group, Master, Scenario
from simcore.scenario.cautions import cautions
from simcore.scenario.keys import spell
from simcore.scenario.parameter import Choice

EVENT_FIELDS = ("event-workers", "event-round", "event-choice", "event-number")
Answer = tuple[Any, ...]
_MOST_CAUTIONS = 3
_ACTIONS: dict[str, Callable[[View, Lane, int], View]] = {
    "add-group": lambda view, lane, _: edits.add_group(view, lane),
    "remove-group": edits.remove_group,
    "add-lane": lambda view, lane, _: edits.add_lane(view, lane),
    "remove-lane": lambda view, lane, _: edits.remove_lane(view, lane),
    "remove-event": edits.remove_event,
    "with-and-without": lambda view, lane, _: edits.with_and_without(view, lane),
    "restore-preset": lambda view, _, __: edits.choose_preset(view, preset_of(view.lanes[0]) or ""),
}


def edit_settings(values: Any, ids: Any, locked: Any, run: Any, edited: Any) -> Answer:
    """Apply every field that differs from the scenario; each refusal goes to its field."""
    view, lane = _edited(run, edited)
    shown = edits.shown_values(view.lanes[lane or 0], MOST_GROUPS)
    try:
        form = [(i["setting"], v, off) for i, v, off in zip(ids, values, locked, strict=True)]
        typed = {key: value for key, value, off in form if shown[key] != value and not off}
    except (TypeError, LookupError, ValueError):
        raise PreventUpdate from None  # the form is about to be redrawn for another scenario
    changed, errors = edits.apply_settings(view, lane, typed)
    scenario = changed.lanes[lane or 0]
    if changed != view:
        for index in range(sum(key.endswith(".type") for key, _, _ in form)):
            set_props({"group-title": index}, {"children": group_title(scenario, index)})
    return (
        no_update if changed == view else _run(changed),
        [errors.get(key, False) for key, _, _ in form],
        [field_class(key, scenario) for key, _, _ in form],
    )


def act(_clicks: Any, run: Any, edited: Any) -> Answer:
    """One of the buttons made by `action_button`."""
    pressed = ctx.triggered_id
    # Buttons also report when they first appear, with no clicks.
    if not isinstance(pressed, dict) or not ctx.triggered[0]["value"]:
        raise PreventUpdate
    action = _ACTIONS.get(text(pressed.get("action"), "action"))
    if action is None:
        raise PreventUpdate
    view, lane = _edited(run, edited)
    try:
        changed = action(view, lane, whole(pressed.get("index"), "index", MAX_PAGE_GROUPS))
    except InputError as error:
        return _refused(error)
    if len(changed.lanes) != len(view.lanes):
        lane = len(view.lanes) if pressed["action"] == "add-lane" else None
    return _reshaped(changed, lane)


def choose_preset(name: Any, run: Any, edited: Any) -> Answer:
    """Open a preset at its start."""
    view, _ = _edited(run, edited)
    if name is None or name == preset_of(view.lanes[0]):
        raise PreventUpdate
    return _reshaped(edits.choose_preset(view, text(name, "preset")), None, start=0)


def open_address(address: Any) -> Answer:
    """Open what another panel has made."""
    try:
        return _opened(open_view(address))
    except InputError as error:
        return _refused(error)


def open_file(contents: Any, name: Any) -> Answer:
    """Open an uploaded scenario, or keep the run and say what is wrong with the file."""
    if not contents:
        raise PreventUpdate
    try:
        content = base64.b64decode(text(contents, "file").partition(",")[2])
        view = checked(View((Scenario.parse(content, quote(name)),)))
    except ValueError as error:
        return *[no_update] * 4, None, str(error), no_update
    return *_opened(view), None, "", False  # forgotten, so the same file can be opened again


def intervene(
    _clicks: Any,
    run: Any,
    edited: Any,
    key: Any,
    workers: Any,
    start: Any,
    choice: Any,
    number: Any,
) -> Answer:
    """Add an event, or say at its field what is wrong with it."""
    view, lane = _edited(run, edited)
    is_choice = isinstance(CHANGEABLE.get(text(key, "key")), Choice)
    try:
        value = choice if is_choice else number
        changed = edits.add_event(view, lane, key, value, text(workers or "", "workers"), start)
    except InputError as error:
        last = error.problems[0].key.rpartition(".")[2]
        about = "workers" if "workers" in error.problems[0].key.split(".") else last
        at_fault = {"workers": 0, "round": 1}.get(about, 2 if is_choice else 3)
        return *[no_update] * 4, *(place == at_fault and str(error) for place in range(4))
    return *_reshaped(changed, lane), *[False] * len(EVENT_FIELDS)


def redraw_form(_reason: Any, edited: Any, run: Any) -> list[Component]:
    """The form for the edited lane."""
    return settings_form(*_edited(run, edited))


def describe(run: Any, edited: Any) -> Answer:
    """All that is only shown: what to watch, cautions, interventions and the lanes' names."""
    view, lane = _edited(run, edited)
    found = dict.fromkeys(str(problem) for one in view.lanes for problem in cautions(one))
    names = {str(n): f"Lane {n + 1}: {label}" for n, label in enumerate(lane_labels(view.lanes))}
    return (
        blurb(view.lanes[0]),
        [html.P(caution, className="caution") for caution in list(found)[:_MOST_CAUTIONS]],
        event_list(view, lane),
        options_of({ALL_LANES: "All lanes"} | names),
        len(view.lanes) == 1,
    )


def offer_values(key: Any) -> Answer:
    """Show the field that suits what is to be changed."""
    parameter = CHANGEABLE.get(text(key, "key"))
    if parameter is None:
        raise PreventUpdate
    whose, _, name = key.partition(".")
    workers_field = "" if whose == "workers" else "unused"
    if isinstance(parameter, Choice):
        titles = parameter.options()
        return options_of(titles), list(titles)[1], "", "", "", "unused", workers_field
    default = (Group if whose == "workers" else Master).model_fields[name].default
    return [], None, "unused", spell(default), parameter.help, "", workers_field


def _edited(run: Any, lane: Any) -> tuple[View, Lane]:
    view = open_view(run.get("address") if isinstance(run, dict) else None)
    lanes = [str(index) for index in range(len(view.lanes))]
    return view, lanes.index(str(lane)) if str(lane) in lanes else None


def _run(view: View, start: int | None = None) -> dict[str, Any]:
    return {"address": run_address(view), "round": start}


def _reshaped(view: View, lane: Lane, start: int | None = None) -> Answer:
    return _run(view, start), True, ALL_LANES if lane is None else str(lane), ""


def _opened(view: View) -> Answer:
    set_props("preset", {"value": preset_of(view.lanes[0])})
    return _reshaped(view, None, start=0)


def _refused(error: InputError) -> Answer:
    return no_update, no_update, no_update, str(error)
