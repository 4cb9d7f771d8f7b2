"""`/mark`: a lecturer's page for the lines that students hand in.

The browser holds everything between requests, so none of it is stored, cached or logged here.
"""

import base64
from typing import Any, cast

from dash import Dash, html
from dash.development.base_component import Component
from flask import Response, jsonify

from app.hosting.limits import heavy
from app.hosting.room import room_to_play
from app.hosting.sent import Sent
from app.links.link import Link
from simcore.errors import InputError
from simcore.marking import Marks
from simcore.marking.finding import MAX_LINES, Findings, Line
from simcore.marking.line import printable
from simcore.marking.scores import Result
from simcore.marking.tables import REPEATS, TRUST, tables_of
from simcore.scenario.parameter import Number
from simcore.text import check_size

MAX_PAGE_FILE_BYTES = 2_900_000  # as base64, it fits in one request
MAX_PAGE_UNPACKED_BYTES = 20_000_000
_COPIES = 4  # of a text, while it is searched
_FIGURE = Number(label="Figure", help="", low=-1e30, high=1e30)


def opening(_link: Link) -> dict[str, Any]:
    """The page's limit, and what it says of the marks."""
    told = {"trust": TRUST, "repeats": REPEATS}
    return {"script": "mark/page.js", "mostBytes": MAX_PAGE_FILE_BYTES} | told


def layout(_link: Link) -> Component:
    """Nothing, since a script builds the whole page."""
    return html.Div()


def register(dash_app: Dash) -> None:
    """Add the page's routes. It scores each entry through a lesson's own `/api/score`."""
    dash_app.server.add_url_rule("/api/mark/find", "mark_find", _find, methods=["POST"])
    dash_app.server.add_url_rule("/api/mark/tables", "mark_tables", _tables, methods=["POST"])


def _find() -> Response:
    """Takes a file's `name`, and its `content` in base64."""
    sent, findings = Sent.body(), Findings()
    name = printable(sent.text("name")[:255])
    try:
        content = base64.b64decode(sent.text("content"), validate=True)
    except InputError:
        raise
    except ValueError:
        raise InputError("give the file in base64.", "content") from None
    check_size(len(content), MAX_PAGE_FILE_BYTES, name)
    with heavy(), room_to_play(_COPIES * MAX_PAGE_UNPACKED_BYTES):
        findings.add_file(name, content, MAX_PAGE_UNPACKED_BYTES)
    return jsonify(lines=[line._asdict() for line in findings.lines], notes=findings.notes)


def _tables() -> Response:
    """Takes all the `lines` found, and the `results` of the entries that it gave as `unscored`."""
    sent = Sent.body()
    lines = [Line(one.text("text"), printable(one.text("where"))) for one in sent.tables("lines")]
    if len(lines) > MAX_LINES:
        raise InputError(f"There are over {MAX_LINES:,} lines; mark fewer at a time.")
    with heavy():
        marks = Marks(Findings(lines))
        results = {one.text("id"): _result(one) for one in sent.tables("results")}
        ids = {entry: f"{entry.lesson} {entry}" for entry in marks.unscored}
        marks.results |= {entry: results[name] for entry, name in ids.items() if name in results}
        unscored = [
            {"id": ids[entry], "lesson": entry.lesson, "entry": dict(entry.settings)}
            for entry in marks.unscored
        ]
        tables = [table._asdict() for table in tables_of(marks)]
        return jsonify(tables=tables, notes=marks.notes, unscored=unscored, csv=marks.to_csv())


def _result(sent: Sent) -> Result:
    if refusal := sent.text("refusal", ""):
        return Result(refusal=refusal)
    try:
        first, second = (cast(float, _FIGURE.read(one)) for one in sent.of(list, "figures"))
    except ValueError:
        raise InputError("give the two numbers that /api/score gave.", "figures") from None
    return Result(sent.flag("won"), (first, second))
