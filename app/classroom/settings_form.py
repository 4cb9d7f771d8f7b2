"""The lecturer's form: its fields, the text in them, and the settings that typed text makes."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from app.widgets.fields import choices_of
from simcore.classroom.settings import MAX_BOTS, ClassSettings, bot_types
from simcore.errors import InputError
from simcore.masters import Mechanism, available_masters
from simcore.reputation import available_rules
from simcore.scenario import Master
from simcore.scenario.parameter import Number, Parameter
from simcore.scenario.table import clean_keys
from simcore.wording import sentence

_SHARE = "share"  # which is typed as a percentage
_PERCENTAGE: Parameter = Number(label="Percentage", help="A chance, typed with %.", high=100)


def form() -> dict[str, Any]:
    """Every field, and for each master the words of those that it reads."""
    described: dict[str, Mapping[str, Any]] = {
        "mechanism": available_masters(),
        "reputation": available_rules(),
    }
    fields = [
        {
            "key": key,
            "options": [
                {"name": name, "title": title, "help": described[key][name].description}
                for name, title in choices_of(parameter).items()
            ],
        }
        for key, parameter in ClassSettings.parameters().items()
    ]
    masters = {
        name: {key: _words(key, parameter) for key, parameter in parameters_under(kind).items()}
        for name, kind in available_masters().items()
    }
    bots = [
        {"key": f"bots.{name}", "label": name.capitalize(), "help": sentence(kind.description)}
        for name, kind in bot_types().items()
    ]
    return {"fields": fields, "masters": masters, "bots": bots, "mostBots": MAX_BOTS}


def parameters_under(kind: Mechanism) -> dict[str, Parameter]:
    """The settings that make a difference under that master, each as its field takes it."""
    every = ClassSettings.parameters()
    share = every[_SHARE]
    assert isinstance(share, Number)
    every = every | {_SHARE: replace(share, low=round(100 * share.low), high=100)}
    read = {*kind.reads, "task_cost", *[_SHARE] * ("select" in kind.reads)}
    if kind.audit_rate:
        read.add("p_audit")
        every["p_audit"] = Master.parameters()[kind.audit_rate]
    return {key: parameter for key, parameter in every.items() if key in read}


def texts_of(settings: ClassSettings) -> dict[str, str]:
    """What each field shows."""
    values = {key: getattr(settings, key) for key in ClassSettings.parameters()}
    values[_SHARE] *= 100
    values |= {f"bots.{name}": settings.bots.get(name, 0) for name in bot_types()}
    return {key: one if isinstance(one, str) else f"{one:.12g}" for key, one in values.items()}


def with_typed(settings: ClassSettings, typed: Mapping[str, Any]) -> ClassSettings:
    """The settings after those fields were edited. An `InputError` names every faulty field.

    A field that the master does not read is hidden, so whatever is in it is passed over.
    """
    typed = clean_keys(typed, texts_of(settings))
    master = ClassSettings.from_dict({"mechanism": typed.get("mechanism", settings.mechanism)})
    values, problems = settings.model_dump(), []
    for key, parameter in parameters_under(master.kind).items():
        if key in typed:
            try:
                values[key] = _read(key, parameter, typed[key])
            except ValueError as error:
                problems += InputError(str(error), key).problems
    for name in bot_types():
        if (count := typed.get(f"bots.{name}")) is not None:
            values["bots"][name] = 0 if count == "" else count
    try:
        changed = ClassSettings.from_dict(values)
    except InputError as error:
        problems += error.problems
    if problems:
        raise InputError(problems)
    return changed


def _read(key: str, parameter: Parameter, typed: object) -> Any:
    if typed == "":
        raise ValueError(f"give {parameter.allowed}.")
    text = typed.removesuffix("%") if isinstance(typed, str) else typed
    if key == _SHARE:
        return parameter.read(text) / 100
    if key == "p_audit" and text != typed:
        return _PERCENTAGE.read(text) / 100
    return parameter.read(typed)


def _words(key: str, parameter: Parameter) -> dict[str, str]:
    span = f" From {parameter.low} to {parameter.high}." if isinstance(parameter, Number) else ""
    return {"label": parameter.label + " (%)" * (key == _SHARE), "help": parameter.help + span}
