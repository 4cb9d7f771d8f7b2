"""A study's files for a paper: its report, and its figure of means."""

from base64 import b64encode
from collections.abc import Callable
from typing import Any

from app.hosting.sent import Sent
from app.studies.report import report_of
from app.studies.standalone import report_html
from app.studies.study import Study
from simcore import optional
from simcore.errors import InputError, quote, suggest
from simcore.figures.printed import FORMATS, picture

_HTML = "html"


def file_writer(address: str, study: Study[Any], sent: Sent) -> Callable[[Any], object]:
    """Checks what is asked for, and gives what makes it of a state: its `text`, or its `base64`."""
    ending, means = sent.text("format"), study.means
    if ending == _HTML:
        return lambda state: {"text": report_html(report_of(address, study, state))}
    if ending not in FORMATS or not means:
        offered = [_HTML, *FORMATS] if means else [_HTML]
        raise InputError(f"{quote(ending)} is not allowed. {suggest(ending, offered)}", "format")
    if (measure := sent.text("measure")) not in study.measures:
        hint = suggest(measure, study.measures)
        raise InputError(f"{quote(measure)} is not allowed. {hint}", "measure")
    optional.matplotlib()
    return lambda state: {"base64": b64encode(picture(means(state, measure), ending)).decode()}
