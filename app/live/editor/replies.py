"""What the editor answers to the form's values and the user's actions."""

from typing import Any

from app.hosting.sent import Sent
from app.links import View
from app.links.scenarios import preset_of
from app.live.editor.draft import Draft
from app.live.editor.edits import Lane
from app.live.editor.panel import ALL_LANES, blurb, caution_list, lane_options
from app.live.editor.settings_form import field_class, group_title, settings_form
from app.live.editor.what_if import EVENT_FIELDS, event_list
from app.player.playable import open_view, run_address
from app.widgets.callbacks import Reply

MOST_ACTIONS = 20  # in one reply; the browser sends the rest again
_LAST_NUMBER = 2**53


def run_data(view: View, lane: Lane, answered: int, start: int | None) -> dict[str, Any]:
    """What the `run` store holds. With no `start`, the player stays at its round."""
    return {
        "address": run_address(view),
        "round": start,
        "answered": answered,  # the browser numbers its requests, and each action by its first
        "lane": ALL_LANES if lane is None else str(lane),
        "preset": preset_of(view.lanes[0]),
    }


def apply_edits(sent: Sent) -> Reply:
    """Apply the form's values, and then each action that has not been answered."""
    run, request = sent.table("run"), sent.table("edits")
    before = run.whole("answered", _LAST_NUMBER)
    waiting = [one for one in request.tables("actions") if _number(one) > before]
    actions = waiting[:MOST_ACTIONS]
    keys = [one.text("setting") for one in sent.tables("ids")]

    draft = Draft(open_view(run.unchecked("address")), run.text("lane"))
    # A form that was drawn before another scenario was opened says nothing about that one.
    if not any(action.text("name") == "open" for action in actions):
        fields = zip(keys, sent.texts("values"), sent.each("locked"), strict=False)
        draft.type_in({key: text for key, text, field in fields if not field.flag("locked")})
    for action in actions:
        draft.act(action)

    answered = _number(actions[-1] if len(waiting) > len(actions) else request)
    new_run = run_data(draft.view, draft.lane, answered, 0 if draft.restarts else None)
    form = _redrawn_form(draft, new_run) if actions else _marked_form(draft, keys)
    return {"run": new_run} | form | _description(draft)


def _number(request: Sent) -> int:
    return request.whole("number", _LAST_NUMBER)


def _marked_form(draft: Draft, keys: list[str]) -> Reply:
    """Typing leaves the fields where they are."""
    scenario = draft.view.lanes[draft.lane or 0]
    groups = sum(key.endswith(".type") for key in keys)
    return {
        "field_errors": [key in draft.refused and draft.refused[key].error for key in keys],
        "field_classes": [field_class(key, scenario) for key in keys],
        "group_titles": [group_title(scenario, index) for index in range(groups)],
    }


def _redrawn_form(draft: Draft, run: dict[str, Any]) -> Reply:
    reply = {
        "form": settings_form(draft.view, draft.lane, draft.refused),
        "error": draft.error,
        "lane": run["lane"],
        "preset": run["preset"],
    }
    if draft.event_errors is not None:
        reply |= {f"{name}_error": draft.event_errors.get(name, False) for name in EVENT_FIELDS}
    return reply


def _description(draft: Draft) -> Reply:
    view = draft.view
    return {
        "blurb": blurb(view.lanes[0]),
        "cautions": caution_list(view),
        "events": event_list(view, draft.lane),
        "lanes": lane_options(view),
        "has_one_lane": len(view.lanes) == 1,
    }
