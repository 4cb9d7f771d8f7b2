"""The fields of `/experiments`, and reading them back as an experiment."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import dash_mantine_components as dmc
from dash.development.base_component import Component

from app.links.experiments import KEYS_NEEDED, Experiment, experiment_of
from app.studies.study import affordable_runs
from app.widgets.errors import in_labels
from app.widgets.fields import help_on_focus, preset_options, select
from simcore.advice.question import MAX_PENALTY, MAX_WRONG
from simcore.errors import InputError
from simcore.experiments.batch import RUNS
from simcore.presets import preset_files
from simcore.reputation.builtin import PAPER_RULES
from simcore.scenario import Group, Master, Scenario
from simcore.scenario.keys import spell
from simcore.scenario.labels import key_label, parameter_of
from simcore.scenario.parameter import Choice, Number

LINKED, NOTHING = "linked", "nothing"
# The labels of each varied key's two fields.
_ACROSS = ("Across", "Values across")
_ROLES = {
    "distributions": (("Compare", "Values to compare"), ("And", "Other values")),
    "sweep": (_ACROSS, ("A line for each", "Values of the lines")),
    "heatmap": (_ACROSS, ("Up", "Values up")),
}
_OF_SCENARIO = ("rounds", "seed", "master.reward", "master.audit_cost")
_MOST_GROUPS = 12  # listed; a link can vary any
# Of the fields whose labels are not the schema's.
_LABELS = {
    "seed": "First seed",
    "runs": "Runs of each",
    "max_wrong": MAX_WRONG.label,
    "max_penalty": MAX_PENALTY.label,
}
_TASKS = "Tasks"  # what the advisor calls the rounds


def scenario_picker(scenario: Scenario) -> Component:
    """The presets, after the scenario that the page was opened with if that is none of them."""
    unchanged = {"seed": scenario.seed, "rounds": scenario.rounds}
    same = (
        name
        for name in preset_files()
        if Scenario.preset(name).model_copy(update=unchanged) == scenario
    )
    chosen = next(same, LINKED)
    groups = preset_options()
    if chosen == LINKED:
        own = {"value": LINKED, "label": f"Yours: {scenario.name or 'unnamed scenario'}"}
        groups.insert(0, {"group": "From the link", "items": [own]})
    return _select("experiment-scenario", "Scenario", groups, chosen)


def fields(experiment: Experiment) -> list[Component]:
    """The fields of the experiment's view, filled in."""
    scenario, own = experiment.scenario, Scenario.parameters()
    seed = _text("seed", _LABELS["seed"], scenario.seed, own["seed"].help)
    if question := experiment.question:
        master = Master.parameters()
        return [
            _text("max_wrong", MAX_WRONG.label, question.max_wrong, MAX_WRONG.help, wide=True),
            _text("rounds", _TASKS, scenario.rounds, own["rounds"].help),
            seed,
            *(
                _text(
                    f"master.{key}", master[key].label, dict(scenario.master)[key], master[key].help
                )
                for key in ("reward", "audit_cost")
            ),
            _text(
                "max_penalty", MAX_PENALTY.label, question.max_penalty, MAX_PENALTY.help, wide=True
            ),
        ]
    varied = list(experiment.vary.items())
    count = max(len(varied), 1 if experiment.view == "distributions" else 2)
    made: list[Component] = []
    for place, (key, values) in enumerate([*varied, (NOTHING, []), (NOTHING, [])][:count]):
        role, label = _ROLES[experiment.view][min(place, 1)]
        choices = _key_choices(scenario, key, optional=place >= KEYS_NEEDED[experiment.view])
        made.append(_select({"varied": place}, role, choices, key, **_unlisted_groups(scenario)))
        made.append(
            _text(
                f"values-{place}",
                label,
                spelled(values),
                "Separate values with commas.",
                wide=True,
            )
        )
    runs = _text("runs", _LABELS["runs"], experiment.runs, RUNS.help, wide=True)
    return [*made, runs, _text("rounds", "Rounds", scenario.rounds, own["rounds"].help), seed]


def read_fields(
    scenario: Scenario, view: str, keys: list[str], typed: Mapping[str, str]
) -> Experiment:
    """The experiment that the form describes."""
    changed = scenario.with_settings({key: typed[key] for key in _OF_SCENARIO if key in typed})
    params = [(key, typed[key]) for key in ("runs", "max_wrong", "max_penalty") if key in typed]
    params += [
        ("vary", "" if key == NOTHING else f"{key}={typed.get(f'values-{place}', '')}")
        for place, key in enumerate(keys)
    ]
    return experiment_of(changed, [("view", view), *params])


def opening_experiment(scenario: Scenario, view: str) -> Experiment:
    """A view's default experiment, kept small enough to finish soon."""
    experiment = experiment_of(scenario, [("view", view)])
    return replace(experiment, runs=affordable_runs(experiment))


def field_errors(
    error: InputError, view: str, keys: list[str], names: list[str]
) -> tuple[dict[str, str], str]:
    """Each problem at the field that caused it, and the text of those that have none."""
    at_field, elsewhere = {}, []
    labels = _LABELS | ({"rounds": _TASKS} if view == "advice" else {})
    for problem in error.problems:
        text = in_labels([problem], labels)
        named = [place for place, key in enumerate(keys) if key == problem.key]
        if named or ("(Varying " in problem.message and keys):
            at_field[f"values-{(named or [0])[-1]}"] = text
        elif problem.key in names:
            at_field[problem.key] = text
        else:
            elsewhere.append(text)
    return at_field, " ".join(elsewhere)


def suggested_values(scenario: Scenario, key: str) -> str:
    """Values worth starting from, all valid by themselves."""
    parameter, values = parameter_of(key), list[Any]()
    if key == "master.reputation":
        values = list(PAPER_RULES)
    elif isinstance(parameter, Choice):
        values = list(parameter.options())[:3]
    elif isinstance(parameter, Number) and parameter.high == 1:
        values = (
            [0.1, 0.3, 0.5, 0.7, 0.9] if key != "master.p_audit_min" else [0.01, 0.05, 0.1, 0.2]
        )
    elif key == "rounds":
        values = [100, 200, 500, 1000]
    elif isinstance(parameter, Number):
        values = [1, 3, 5, 9, 19] if parameter.whole else [0, 0.5, 1, 2, 5]
    return spelled([value for value in values if _fits(scenario, key, value)])


def spelled(values: list[Any]) -> str:
    """Values as a field holds them."""
    return ", ".join(map(spell, values))


def _fits(scenario: Scenario, key: str, value: object) -> bool:
    try:
        scenario.with_settings({key: value})
    except InputError:
        return False
    return True


def _key_choices(scenario: Scenario, chosen: str, optional: bool) -> list[dict[str, str]]:
    keys = [f"master.{name}" for name in Master.parameters()]
    for index, group in enumerate(scenario.workers[:_MOST_GROUPS]):
        keys += [
            f"workers.{index}.{name}"
            for name, parameter in Group.parameters().items()
            if not parameter.used_by or group.type in parameter.used_by
        ]
    listed = dict.fromkeys([*([NOTHING] if optional else []), *keys, "rounds", chosen])
    return [
        {"value": key, "label": "Nothing" if key == NOTHING else key_label(key)} for key in listed
    ]


def _unlisted_groups(scenario: Scenario) -> dict[str, Any]:
    if (groups := len(scenario.workers)) <= _MOST_GROUPS:
        return {}
    return {
        "description": f"This lists the first {_MOST_GROUPS} of {groups:,} groups. To vary "
        f"another, put it in the address, as in vary=workers.{_MOST_GROUPS}.count=1,2."
    }


def _select(name: object, label: str, choices: list[Any], value: str, **props: Any) -> Component:
    return select(
        id=name,
        label=label,
        data=choices,
        value=value,
        className="wide",
        maxDropdownHeight=340,
        size="sm",
        **props,
    )


def _text(name: str, label: str, value: object, help: str, wide: bool = False) -> Component:
    # Text, not a number input, so that the schema reads it and words the error.
    text: Component = dmc.TextInput(
        id={"field": name},
        label=label,
        value=spell(value),
        debounce=True,  # Enter then sends the text with it; a timer could lose the last keys
        inputProps={"autoComplete": "off", "spellCheck": False},
        className="wide" if wide else "",
        errorProps={"role": "alert"},
        **help_on_focus(help),
    )
    return text
