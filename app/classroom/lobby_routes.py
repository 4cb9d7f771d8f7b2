"""What the lecturer's screen asks for besides its view: the way in, and changes to the form."""

from functools import partial
from typing import Any

from flask import Flask

from app.classroom import actions
from app.classroom.access import as_lecturer
from app.classroom.invitation import invitation
from app.classroom.lecturer_view import lecturer_view
from app.classroom.routes import add_route
from app.classroom.settings_form import with_typed
from app.hosting.limits import CONTROLS_A_MINUTE, count_request
from app.hosting.sent import Sent
from simcore.errors import InputError
from simcore.wording import sentence


def register(server: Flask) -> None:
    """Add the routes."""
    add_route(server, "invitation", _invitation)
    add_route(server, "form", _form)


def _invitation(sent: Sent) -> dict[str, Any]:
    return invitation(as_lecturer(sent).state.code, sent.text("origin"))


def _form(sent: Sent) -> dict[str, Any]:
    """The view, with `problems` by field. If there are any, nothing has changed."""
    room, state, _ = as_lecturer(sent)
    count_request("changes to classes", CONTROLS_A_MINUTE)
    typed = sent.of(dict, "typed")
    try:
        settings = with_typed(state.settings, typed)
    except InputError as error:
        problems = {key: sentence(text.removesuffix(".")) for key, text in error.problems}
        return lecturer_view(state) | {"problems": problems}
    state = room.change(partial(actions.choose_settings, settings=settings))
    return lecturer_view(state) | {"problems": {}}
