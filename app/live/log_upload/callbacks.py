"""Reads the uploads afresh on every change, since the server keeps nothing between requests."""

import math
from contextlib import suppress

from dash import Dash, Input, Output, State, ctx

from app.hosting.compiling import await_engine, must_wait
from app.hosting.limits import (
    MAX_PAGE_ROUNDS,
    MAX_REQUEST_BYTES,
    BusyError,
    check_playable,
    heavy,
)
from app.hosting.sent import Sent
from app.links import link_to, scenario_from_link
from app.live.log_upload import views
from app.live.log_upload.choices import INPUTS, Choices, empty_pickers
from app.live.log_upload.form import LABEL_OPTIONS, LABELS, ROLES
from app.live.log_upload.uploads import USE_THE_COMMAND
from app.widgets.callbacks import Reply, in_browser, on_server, when_shown
from app.widgets.errors import in_labels
from simcore.arena.contest import DEFAULT_WRONG_COST, Contest, read_wrong_cost
from simcore.errors import InputError
from simcore.logs import Log, fitted_scenario, replay_scenario
from simcore.logs.layouts.questions import UnclearQuestionError
from simcore.logs.plausibility import DoubtfulReadingError
from simcore.logs.report import Workers, make_report
from simcore.logs.roles import UnclearColumnsError
from simcore.scenario import Master, Scenario
from simcore.wording import sentence

_SCRIPT = "live/log-upload.js"
_MOST_ADDRESS = MAX_REQUEST_BYTES // 2  # A request carries it beside other things.
_OF_THE_RESULT = (
    "log-missing.value",
    "log-keep-ids.checked",
    "log-fit.checked",
    "log-wrong-cost.value",
    "log-again.data",
)
_NO_RESULT: Reply = {
    "log-report.children": None,
    "log-result.hidden": True,
    "log-address.data": None,
    "log-wrong-cost.error": False,
    "log-priced.data": None,
}
_SET_AT_TIMES = ("log-labels.open", "log-waiting.data")
_WAYS_ON = {
    "columns": "choose the columns",
    "skip": f"add its column to “{LABELS['skip']}”",
    "confirm": f"switch on “{LABELS['confirm']}”",
}
_NO_LOG = "There is no scenario yet; choose a log first."


def register(dash_app: Dash) -> None:
    """Add the dialog's callbacks."""
    for table in ROLES:
        in_browser(
            dash_app,
            f"{_SCRIPT}:choose{table.capitalize()}",
            Input(f"{table}-upload", "contents"),
            State(f"{table}-upload", "filename"),
            *(State(name, "data") for name in ("log-file", "truth-file", "log-most-bytes")),
        )
    when_shown(dash_app, f"{_SCRIPT}:refuseLargeFiles", "log-most-bytes")
    in_browser(dash_app, f"{_SCRIPT}:useExample", Input("log-example", "n_clicks"))
    in_browser(dash_app, f"{_SCRIPT}:removeTruth", Input("truth-remove", "n_clicks"))
    outputs = [*empty_pickers(), *_NO_RESULT, *_reading(None, [], False), *_SET_AT_TIMES]
    outputs += ["log-problem.children", "truth-remove.hidden"]
    on_server(
        dash_app,
        _show,
        inputs={prop: Input(*prop.partition(".")[::2]) for prop in (*INPUTS, *_OF_THE_RESULT)},
        outputs={prop: Output(*prop.partition(".")[::2]) for prop in outputs},
        running=[
            (Output("log-actions", "disabled"), True, False),
            (Output("log-busy", "hidden"), False, True),
        ],
    )
    # The script closes this circle, which Dash would refuse if it were declared.
    on_server(
        dash_app,
        _wait_for_masters,
        inputs={"waits": Input("log-waiting", "data")},
        outputs={"waits": Output("log-waited", "data")},
    )
    in_browser(dash_app, f"{_SCRIPT}:readAgain", Input("log-waited", "data"))
    address = State("log-address", "data")
    in_browser(
        dash_app,
        f"{_SCRIPT}:play",
        Input("log-play", "n_clicks"),
        address,
        State("log-priced", "data"),
    )
    on_server(
        dash_app,
        _download,
        inputs={"clicks": Input("log-download", "n_clicks"), "address": address},
        outputs={"file": Output("log-scenario-file", "data")},
    )
    on_server(
        dash_app,
        _download_workers,
        inputs={"clicks": Input("log-workers-download", "n_clicks")}
        | {prop: State(*prop.partition(".")[::2]) for prop in INPUTS},
        outputs={"file": Output("log-workers-file", "data")},
    )


def _show(form: Sent) -> Reply:
    """Everything that the dialog shows for its files and choices."""
    choices, result = Choices(form, ctx.triggered_prop_ids), _NO_RESULT
    problems = choices.problems
    with heavy():
        if log := choices.read():
            try:
                result = _result(log, form)
            except InputError as error:
                problems.append(error)
    shown = choices.shown | result | _reading(log, problems, form.flag("log-confirm.checked"))
    shown |= {"truth-remove.hidden": not form.has("truth-file.data")}
    if any(problem.key in LABEL_OPTIONS for error in problems for problem in error.problems):
        shown["log-labels.open"] = True
    return shown | {"log-problem.children": "\n".join(map(_worded, problems)) or None}


def _reading(log: Log | None, problems: list[InputError], is_confirmed: bool) -> Reply:
    """The first answers as they were understood, even where the reading is in doubt."""
    doubt = next((one for one in problems if isinstance(one, DoubtfulReadingError)), None)
    shown = views.reading(log) if log else doubt and views.first_answers(doubt.first_answers)
    return {
        "log-answers.children": shown,
        "log-reading.hidden": not shown,
        "log-doubted.hidden": not (doubt or is_confirmed),
    }


def _result(log: Log, form: Sent) -> Reply:
    if len(log.truths) > MAX_PAGE_ROUNDS:
        raise InputError(f"A page plays up to {MAX_PAGE_ROUNDS:,} tasks. {USE_THE_COMMAND}")
    missing = form.text("log-missing.value", "skipped")
    pools = {
        "Replay": replay_scenario(log, form.flag("log-keep-ids.checked"), missing),
        "Fitted": fitted_scenario(log, missing),
    }
    played = pools["Fitted" if form.flag("log-fit.checked") else "Replay"]
    shown = _NO_RESULT | {"log-result.hidden": False, "log-address.data": _address(played)}
    typed = shown["log-priced.data"] = form.text("log-wrong-cost.value", "")
    try:
        price = read_wrong_cost(typed.strip() or DEFAULT_WRONG_COST)
    except InputError as error:
        return shown | {
            "log-wrong-cost.error": sentence(error.problems[0].message.removesuffix("."))
        }
    if must_wait(_every_master(), math.inf):  # The rest is shown at once.
        shown["log-waiting.data"] = form.of(int, "log-again.data", 0) + 1
        return shown | {"log-report.children": views.report(log, None)}
    report = make_report(log, pools, jobs=1, wrong_cost=price)
    if report.master:
        shown["log-address.data"] = _address(played.with_settings(report.master.settings))
    return shown | {"log-report.children": views.report(log, report)}


def _every_master() -> list[Scenario]:
    return Contest.of(Scenario.preset("s1").with_settings({"workers.0.coverage": 0.5})).scenarios


def _wait_for_masters(sent: Sent) -> Reply:
    with suppress(BusyError):
        await_engine(_every_master(), math.inf)
    return {"waits": sent.of(int, "waits", 0)}


def _address(scenario: Scenario) -> str:
    with suppress(InputError):
        check_playable(scenario)
        if len(address := link_to(scenario)) <= _MOST_ADDRESS and scenario_from_link(address):
            return address
    raise InputError(f"This log makes a scenario too large for a page. {USE_THE_COMMAND}")


def _download(sent: Sent) -> Reply:
    """The scenario's file, as the command writes it: the report's choice is not in it."""
    if not (address := sent.text("address", "")):
        raise InputError(_NO_LOG)
    with heavy():
        scenario = scenario_from_link(address)
        check_playable(scenario)
        usual = {f"master.{key}": Master.default(key) for key in ("mechanism", "reputation")}
        scenario = scenario.with_settings(usual)
        return {"file": {"content": scenario.to_toml(), "filename": "answer-log.toml"}}


def _download_workers(form: Sent) -> Reply:
    """Every worker's record, with the log's own ids, which the scenario may lack."""
    choices = Choices(form)
    with heavy():
        if not (log := choices.read()):
            raise next(iter(choices.problems), InputError(_NO_LOG))
        return {"file": {"content": Workers(log).to_csv(), "filename": "workers.csv"}}


def _worded(error: InputError) -> str:
    """With labels for the command's options; the pickers stand in for the lists to choose from."""
    if isinstance(error, UnclearQuestionError):
        return f"The log holds {len(error.questions):,} questions. Choose one below.{error.hint}"
    if isinstance(error, DoubtfulReadingError):
        ways = " or ".join(_WAYS_ON[one.key] for one in error.problems if one.key)
        said = " ".join(
            [*error.findings, *(one.message for one in error.problems[1:] if not one.key)]
        )
        return f"The log may have been misread. {said} Look at the first answers, and then {ways}."
    if not isinstance(error, UnclearColumnsError):
        return in_labels(error.problems, LABELS, is_about_a_file=True)
    remedies = ["add a truth file"] * ("truth file" in error.cause) + ["choose the columns below"]
    if any(problem.key == "consensus" for problem in error.problems):
        remedies.append(f"switch on “{LABELS['consensus']}”")
    return f"{error.cause}. You can {', or '.join(remedies)}."
