"""The request of the lecturer's stage."""

from flask import Flask, Response

from app.classroom.access import as_lecturer
from app.classroom.routes import add_route
from app.classroom.stage_view import stage_view
from app.hosting.sent import Sent
from app.player.encoding import to_json


def register(server: Flask) -> None:
    """Add the route."""
    add_route(server, "stage", _stage)


def _stage(sent: Sent) -> Response:
    return Response(to_json(stage_view(as_lecturer(sent).state)), mimetype="application/json")
