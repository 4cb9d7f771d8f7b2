"""`/api/score`: a student's entry for a lesson's challenge, scored over many seeds."""

from flask import Flask, Response, jsonify

from app.hosting.compiling import await_runs
from app.hosting.headers import open_to_any_page
from app.hosting.limits import check_playable, heavy
from app.hosting.sent import Sent
from app.learn.course import find_lesson
from app.learn.roles import role_in
from app.links import link_to
from simcore.errors import InputError


def register(server: Flask) -> None:
    """Add the route."""
    server.add_url_rule("/api/score", "score", _score, methods=["POST"])
    open_to_any_page(server, ["score"])


def _score() -> Response:
    """Values that are not allowed get `errors`, by their keys, in place of a score."""
    sent = Sent.body()
    role, keys = role_in(find_lesson(sent.text("lesson"))), sent.of(dict, "entry")
    if role is None or not keys.keys() <= role.parameters().keys():
        raise InputError("This lesson's challenge has changed. Reload the page.")
    entry = {key: sent.table("entry").text(key) for key in keys}
    try:
        scenario = role.scenario(entry)
    except InputError as error:
        return jsonify(errors=role.errors(error))
    check_playable(scenario)
    await_runs([scenario], role.runs)
    with heavy():
        return jsonify(errors={}, address=link_to(scenario), **role.report(entry))
