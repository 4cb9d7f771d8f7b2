"""The fields of `/experiments`, drawn from a draft. `assets/studies/experiments.js` reads them."""

from collections.abc import Mapping
from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from app.links.experiments import KEYS_NEEDED
from app.studies.draft import CHART, LINKED, SHARED, Draft
from app.studies.form_keys import MECHANISM, NOTHING, key_choices, unlisted_groups
from app.widgets.errors import in_labels
from app.widgets.fields import help_on_focus, options_of, preset_options, select
from simcore.advice.question import MAX_PENALTY, MAX_WRONG
from simcore.arena import built_in_pools
from simcore.arena.contest import WRONG_COST
from simcore.arena.pools import EVERY_POOL
from simcore.attack.question import AIMS, DENIALS, MEMBERS, RANGES
from simcore.attack.results import ATTACK_RUNS
from simcore.errors import InputError
from simcore.experiments.batch import RUNS
from simcore.experiments.entrants import every_entrant
from simcore.experiments.lists import split_values
from simcore.scenario.labels import parameter_of
from simcore.scenario.parameter import Parameter
from simcore.scenario.titles import title_of
from simcore.wording.vocabulary import words_for
from simcore.workers import available_types

LIVE = "wrong_cost"  # the one field that is run as it is typed
_BUILT_IN_POOL = "pool:"  # and its name, as a value of the scenario picker
_ABOUT = {
    "distributions": "Every setting plays the same seeds, so they are compared on equal luck.",
    "sweep": "How each measure changes across one parameter, or across two.",
    "advice": "An extension, beyond the paper: it searches for the master's cheapest settings "
    "that keep {failures} under your target (0.01 is 1%).",
    "arena": "The paper's master and its rivals play the same workers, on equal luck. Say what a "
    "{failure} costs you, and the ranking follows.",
    "incentives": "One more worker joins the pool, and tries every rate of cheating on equal luck.",
    "attack": "A few workers join the pool with one plan. We search for the plan that hurts each "
    "master most.",
}
_PRICES = ("master.reward", "master.audit_cost")
# Each view's text fields, which come after those of the keys that it varies.
_FIELDS = {
    "advice": ("max_wrong", "rounds", "seed", *_PRICES, "max_penalty"),
    "arena": ("wrong_cost", *_PRICES, "runs", "rounds", "seed"),
    "incentives": (
        "penalty",
        "stake",
        "task_cost",
        "returns_after",
        "runs",
        "rounds",
        "seed",
        "master.reward",
    ),
    "attack": ("range", "runs", "rounds", "seed", *_PRICES),
} | dict.fromkeys(KEYS_NEEDED, ("runs", "rounds", "seed", *_PRICES))
_NARROW = (*SHARED, "penalty", "stake")  # two to a row
_OF_AUDITS = ("master.audit_cost", "max_penalty")
_OPTIONS = {
    "runs": RUNS,
    "max_wrong": MAX_WRONG,
    "max_penalty": MAX_PENALTY,
    "wrong_cost": WRONG_COST,
    "members": MEMBERS,
    "range": RANGES,
}
# The labels of each varied key's two fields.
_ACROSS = ("Across", "Values across")
_ROLES = {
    "distributions": (("Compare", "Values to compare"), ("And", "Other values")),
    "sweep": (_ACROSS, ("A line for each", "Values of the lines")),
    "heatmap": (_ACROSS, ("Up", "Values up")),
}
_CHARTS = {"lines": "Lines", "heatmap": "A heat map"}
_OF_THE_ADDED_WORKER = {
    "task_cost": "What honest work costs the added worker",
    "returns_after": "Rounds until it returns from a ban",
}
_OF_A_LIST = {
    "master": "Masters",
    "aim": "The attacker's aim",
    "deny": "Deny the attacker",
    "behaviour": "Whose keys to search",
}
_LIST_HELP = "Separate values with commas."
_ELSEWHERE = ""  # in place of a field's name, for a problem that has no field


def controls(draft: Draft, refusal: InputError | None = None) -> list[Component]:
    """The form's parts, which are the same in every view. Each problem is at its field."""
    errors = field_errors(draft, refusal) if refusal else {}
    say = words_for(draft.scenario)
    words = {"failures": say("wrong or unanswered results"), "failure": say("wrong result")}
    elsewhere = errors.get(_ELSEWHERE, "")
    return [
        html.P(_ABOUT[draft.view].format(**words), id="experiment-about", className="muted wide"),
        _scenario_picker(draft),
        html.Div(_fields(draft, errors), id="experiment-fields"),
        html.P(elsewhere, id="experiment-error", className="form-error wide", role="alert"),
    ]


def field_errors(draft: Draft, refusal: InputError) -> dict[str, str]:
    """The text of each problem, by the field that caused it."""
    errors: dict[str, str] = {}
    labels = {name: _label(draft, name) for name in ("rounds", "seed", *_OPTIONS)}
    labels |= {"penalty": "Penalty", "stake": "Stake", **_OF_THE_ADDED_WORKER}
    keeps_its_pool = not any(key.endswith((".count", MECHANISM)) for key in draft.keys)
    lanes = [draft.scenario] if keeps_its_pool else []  # whose size is a limit too
    for problem in refusal.problems:
        places = [place for place, key in enumerate(draft.keys) if key == problem.key]
        if places or ("(Varying " in problem.message and draft.keys):
            name = f"values-{(places or [0])[-1]}"
        else:
            name = problem.key if problem.key in draft.texts else _ELSEWHERE
        own = {problem.key: _OF_A_LIST[problem.key]} if problem.key in _OF_A_LIST else {}
        text = in_labels([problem], labels | own, lanes=lanes)
        errors[name] = f"{errors.get(name, '')} {text}".strip()
    return errors


def _scenario_picker(draft: Draft) -> Component:
    groups = preset_options()
    if draft.view == "arena":
        titles = {name: pool.name for name, pool in built_in_pools().items()}
        pools = {EVERY_POOL: "All the built-in pools"} | titles
        items = options_of({_BUILT_IN_POOL + name: title for name, title in pools.items()})
        groups.insert(0, {"group": "The arena's pools", "items": items})
    if draft.own:
        items = options_of({LINKED: f"Yours: {title_of(draft.own) or 'unnamed scenario'}"})
        groups.insert(0, {"group": "From the link", "items": items})
    chosen = _BUILT_IN_POOL + draft.pool if draft.pool else draft.picked
    return _select("scenario", "Scenario", groups, chosen, id="experiment-scenario")


def _fields(draft: Draft, errors: Mapping[str, str]) -> list[Component]:
    say, made = words_for(draft.scenario), []
    varied = {key: draft.texts[f"values-{place}"] for place, key in enumerate(draft.keys)}
    masters = split_values(varied.get(MECHANISM, "").replace(";", ","))
    for place, key in enumerate(draft.keys):
        role, label = _ROLES["heatmap" if draft.is_heat_map else draft.view][min(place, 1)]
        choices = key_choices(draft.scenario, draft.view, draft.keys, place, masters)
        note = unlisted_groups(draft.scenario)
        made.append(_select(draft.name_of(f"key-{place}"), role, choices, key, description=note))
        made.append(_text(draft, f"values-{place}", label, _LIST_HELP, errors, key == NOTHING))
    if draft.view == "sweep":
        chart, is_single = "heatmap" if draft.is_heat_map else "lines", NOTHING in draft.keys
        made.append(_select(CHART, "Drawn as", options_of(_CHARTS), chart, disabled=is_single))
    if draft.view == "incentives":
        made.append(_masters(draft, errors))
    if draft.view == "attack":
        made += _attackers_fields(draft, errors)
    is_unaudited = draft.view == "advice" and not any(m.audits for m in draft.scenario.mechanisms)
    for name in filter(draft.texts.__contains__, _FIELDS[draft.view]):
        if name in errors or not (is_unaudited and name in _OF_AUDITS):
            help = _parameter(draft, name).help
            is_varied = name in draft.keys and name not in errors
            made.append(_text(draft, name, _label(draft, name), say(help), errors, is_varied))
    return made


def _attackers_fields(draft: Draft, errors: Mapping[str, str]) -> list[Component]:
    searchable = {name: name.capitalize() for name, kind in available_types().items() if kind.reads}
    aim, behaviour = (
        _select(
            draft.name_of(name),
            _OF_A_LIST[name],
            options_of(titles),
            draft.texts[name],
            error=errors.get(name),
        )
        for name, titles in (("aim", AIMS), ("behaviour", searchable))
    )
    return [
        _text(draft, "members", MEMBERS.label, MEMBERS.help, errors),
        aim,
        _ticks(draft, "deny", DENIALS, errors),
        _masters(draft, errors),
        behaviour,
    ]


def _masters(draft: Draft, errors: Mapping[str, str]) -> Component:
    titles = {name: one.title for name, one in every_entrant().items()}
    return _ticks(draft, "master", titles, errors)


def _ticks(
    draft: Draft, field: str, titles: Mapping[str, str], errors: Mapping[str, str]
) -> Component:
    name = draft.name_of(field)
    boxes = [dmc.Checkbox(label=title, value=value, size="xs") for value, title in titles.items()]
    group: Component = dmc.CheckboxGroup(
        html.Div(boxes, className="ticks", **{"data-ticks": name}),  # type: ignore[arg-type]
        id={"field": name},
        label=_OF_A_LIST[field],
        value=[one for one in draft.texts[field].split(",") if one],
        error=errors.get(field),
        errorProps={"role": "alert"},
        className="wide",
    )
    return group


def _parameter(draft: Draft, name: str) -> Parameter:
    if draft.view == "attack" and name == "runs":
        return ATTACK_RUNS
    return _OPTIONS.get(name) or parameter_of(name)


def _label(draft: Draft, name: str) -> str:
    own = {"seed": "First seed", "runs": "Runs of each", **_OF_THE_ADDED_WORKER}
    if draft.view not in KEYS_NEEDED:
        own["rounds"] = "Tasks"
    label = own.get(name) or _parameter(draft, name).label
    return words_for(draft.scenario)(label)


def _select(name: str, label: str, choices: list[Any], value: str, **props: Any) -> Component:
    return select(
        **{"id": {"field": name}} | props,
        label=label,
        data=choices,
        value=value,
        attributes={"option": {"data-field": name}},
        className="wide",
        maxDropdownHeight=340,
        size="sm",
    )


def _text(
    draft: Draft,
    field: str,
    label: str,
    help: str,
    errors: Mapping[str, str],
    is_unused: bool = False,
) -> Component:
    name = draft.name_of(field)
    marks = {"data-field": name} | ({"data-live": ""} if field == LIVE else {})
    # Text, not a number input, so that the schema reads it and words the error.
    text: Component = dmc.TextInput(
        id={"field": name},
        label=label,
        value=draft.texts[field],
        error=errors.get(field),
        disabled=is_unused,
        placeholder="such as earn=0..50" if field == "range" else None,
        attributes={"input": marks},
        inputProps={"autoComplete": "off", "spellCheck": False},
        className="" if field in _NARROW and field not in errors else "wide",
        errorProps={"role": "alert"},
        **help_on_focus(help),
    )
    return text
