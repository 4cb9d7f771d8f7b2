"""Reads the uploads afresh on every change, since the server keeps nothing between requests."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from dash import Dash, Input, Output, State, ctx

from app.browser import in_browser
from app.hosting.limits import (
    MAX_PAGE_ROUNDS,
    MAX_REQUEST_BYTES,
    check_playable,
    heavy,
)
from app.links import link_to, scenario_from_link
from app.log_upload import views
from app.log_upload.form import ENCODINGS, HEADERS, ROLES
from app.log_upload.uploads import PAGE_LIMITS, USE_THE_COMMAND, read_upload
from simcore.errors import InputError, quote
from simcore.logs import Log, Source, fitted_scenario, read_log, replay_scenario
from simcore.logs.comparison import compare_with_majority
from simcore.logs.names import columns_by_role
from simcore.logs.roles import UnclearColumnsError
from simcore.logs.table import UnclearSheetError, open_table
from simcore.scenario import Scenario

Props = dict[str, Any]  # by "id.property"

_MOST_ADDRESS = MAX_REQUEST_BYTES // 2  # A request carries it beside other things.
_READING = ("file.data", "sheet.value", "header.value", "encoding.value")
_INPUTS = [
    *(f"{table}-{prop}" for table in ROLES for prop in _READING),
    *(f"{table}-{role}.value" for table, roles in ROLES.items() for role in roles),
    "log-keep-ids.checked",
    "log-fit.checked",
]


def _nothing_shown() -> Props:
    shown: Props = {
        "log-problem.children": None,
        "log-report.children": None,
        "log-result.hidden": True,
        "log-address.data": None,
        "truth-remove.hidden": True,
    }
    for table, roles in ROLES.items():
        shown |= {f"{table}-section.hidden": True, f"{table}-sheets.hidden": True}
        shown[f"{table}-preview.children"] = None
        for picker in (*roles, "sheet"):
            shown |= {f"{table}-{picker}.data": [], f"{table}-{picker}.value": None}
    return shown


def register(dash_app: Dash) -> None:
    """Add the dialog's callbacks."""
    in_browser(
        dash_app,
        "log-upload.js:choose",
        [Output(f"{table}-file", "data") for table in ROLES],
        [Input(f"{table}-upload", "contents") for table in ROLES]
        + [Input("log-example", "n_clicks"), Input("truth-remove", "n_clicks")],
        [State(f"{table}-upload", "filename") for table in ROLES]
        + [State(f"{table}-file", "data") for table in ROLES]
        + [State("log-most-bytes", "data")],
    )
    dash_app.callback(
        output={prop: Output(*prop.partition(".")[::2]) for prop in _nothing_shown()},
        inputs={"form": {prop: Input(*prop.partition(".")[::2]) for prop in _INPUTS}},
        running=[
            (Output("log-actions", "disabled"), True, False),
            (Output("log-busy", "hidden"), False, True),
        ],
        prevent_initial_call=True,
    )(lambda form: show(form, set(ctx.triggered_prop_ids)))
    in_browser(
        dash_app,
        "log-upload.js:play",
        Output("opened-address", "data", allow_duplicate=True),
        Input("log-play", "n_clicks"),
        State("log-address", "data"),
        prevent_initial_call=True,
    )
    dash_app.callback(
        Output("log-scenario-file", "data"),
        Input("log-download", "n_clicks"),
        State("log-address", "data"),
        prevent_initial_call=True,
    )(download)


def show(form: Mapping[str, Any], changed: set[str]) -> Props:
    """Everything that the dialog shows for its files and choices."""
    shown = _nothing_shown() | {"truth-remove.hidden": form["truth-file.data"] is None}
    problems, sources = [], {}
    with heavy():
        for table in ROLES:
            try:
                sources[table] = _source(table, form, changed, shown)
            except InputError as error:
                problems.append(error)
        if not problems and (source := sources["log"]):
            try:
                _require_columns(sources)
                log = read_log(source, sources["truth"], limits=PAGE_LIMITS)
                for table, places in (("log", log.places), ("truth", log.truth_places)):
                    shown |= {f"{table}-{r}.value": str(n + 1) for r, n in places.items()}
                shown |= _result(log, bool(form["log-keep-ids.checked"]), form["log-fit.checked"])
            except InputError as error:
                problems.append(error)
    return shown | {"log-problem.children": "\n".join(map(_worded, problems)) or None}


def download(_: object, address: object) -> dict[str, str]:
    """The scenario's file."""
    if not isinstance(address, str):
        raise InputError("There is no scenario yet; choose a log first.")
    with heavy():
        scenario = scenario_from_link(address)
        check_playable(scenario)
        return {"content": scenario.to_toml(), "filename": "answer-log.toml"}


def _source(table: str, form: Mapping[str, Any], changed: set[str], shown: Props) -> Source | None:
    """One file with the user's choices. Its preview and pickers go into `shown`."""
    if not (upload := read_upload(form[f"{table}-file.data"])):
        return None
    header, encoding = _text(form[f"{table}-header.value"]), _text(form[f"{table}-encoding.value"])
    source = Source(
        *upload,
        header=HEADERS.get(header),
        sheet=None if f"{table}-file.data" in changed else _text(form[f"{table}-sheet.value"]),
        encoding=encoding if encoding in ENCODINGS and encoding != "auto" else None,
    )
    shown[f"{table}-section.hidden"] = False
    try:
        opened = open_table(source, ROLES[table], PAGE_LIMITS)
    except UnclearSheetError as error:
        shown |= _sheet_picker(table, error.titles, None)
        raise
    shown |= _sheet_picker(table, opened.sheet_titles, opened.sheet.title)
    shown[f"{table}-preview.children"] = views.preview(opened)

    titles = dict(enumerate(views.column_titles(opened), 1))
    picked = [_text(form[f"{table}-{role}.value"]) for role in ROLES[table]]
    reread = any(f"{table}-{prop}" in changed for prop in _READING)
    if reread or not any(picked):
        picked = []
    named = columns_by_role(opened.header or [], ROLES[table])
    suggested = [str(found[0] + 1) if len(found) == 1 else "" for found in named.values()]
    for role, value in zip(ROLES[table], picked or suggested, strict=True):
        shown[f"{table}-{role}.data"] = [{"value": str(n), "label": t} for n, t in titles.items()]
        shown[f"{table}-{role}.value"] = value or None
    return replace(source, columns=picked)


def _sheet_picker(table: str, titles: tuple[str, ...], chosen: str | None) -> Props:
    several = len(titles) > 1
    return {
        f"{table}-sheets.hidden": not several,
        f"{table}-sheet.data": list(titles) if several else [],
        f"{table}-sheet.value": chosen if several else None,
    }


def _require_columns(sources: Mapping[str, Source | None]) -> None:
    for table, source in sources.items():
        for role, picked in zip(ROLES[table], source.columns if source else (), strict=False):
            if source and not picked and (table, role) != ("log", "truth"):
                raise InputError(f"Choose the {role} column of {source.name}.")


def _result(log: Log, keep_ids: bool, fit: object) -> Props:
    if len(log.truths) > MAX_PAGE_ROUNDS:
        raise InputError(f"A page plays up to {MAX_PAGE_ROUNDS:,} tasks. {USE_THE_COMMAND}")
    pools = {"Replay": replay_scenario(log, keep_ids), "Fitted": fitted_scenario(log)}
    address = _address(pools["Fitted" if fit else "Replay"])
    return {
        "log-report.children": views.report(log, compare_with_majority(pools, jobs=1)),
        "log-result.hidden": False,
        "log-address.data": address,
    }


def _address(scenario: Scenario) -> str:
    with suppress(InputError):
        check_playable(scenario)
        if len(address := link_to(scenario)) <= _MOST_ADDRESS and scenario_from_link(address):
            return address
    raise InputError(f"This log makes a scenario too large for a page. {USE_THE_COMMAND}")


def _text(value: object) -> str:
    if not isinstance(value, str | None):
        raise InputError(f"{quote(value)} is not one of the choices.")
    return value or ""


def _worded(error: InputError) -> str:
    """Without the command's option names; the pickers stand in for a list of the columns."""
    if isinstance(error, UnclearColumnsError):
        remedy = "Add a truth file, or choose" if "truth file" in error.cause else "Choose"
        return f"{error.cause}. {remedy} the columns below."
    return " ".join(problem.message for problem in error.problems)
