"""Files as the browser sends them, with every request, and how large a page lets them be."""

import base64

from app.hosting.limits import MAX_PAGE_ANSWERS, MAX_REQUEST_BYTES
from app.hosting.sent import Sent
from simcore.errors import InputError
from simcore.logs import EXAMPLE
from simcore.logs.source import Limits
from simcore.scenario.parameter import Text

USE_THE_COMMAND = "The command line takes more: trustpool import LOG --out scenario.toml"
MAX_UPLOAD_BYTES = MAX_REQUEST_BYTES * 5 // 8  # both files; base64 adds a third
PAGE_LIMITS = Limits(
    file_bytes=MAX_UPLOAD_BYTES,
    unpacked_bytes=12_000_000,
    rows=MAX_PAGE_ANSWERS,
    cells=10 * MAX_PAGE_ANSWERS,
    advice=USE_THE_COMMAND,
)
TOO_LARGE = (
    f"A page takes up to {MAX_UPLOAD_BYTES / 1e6:g} MB, the log and its truth file together. "
    + USE_THE_COMMAND
)
_FILE_NAME = Text(label="File", help="An upload's name.", longest=1000)


def read_upload(sent: Sent, store: str) -> tuple[str, bytes] | None:
    """The name and content of what `log-upload.js` put in a store, if anything."""
    if not sent.has(store):
        return None
    upload = sent.table(store)
    if upload.flag("isExample"):
        return EXAMPLE.name, EXAMPLE.read_bytes()
    if upload.flag("tooLarge"):
        raise InputError(TOO_LARGE)
    try:
        content = base64.b64decode(upload.text("contents").partition(",")[2], validate=True)
        return _FILE_NAME.read(upload.unchecked("name"))[:100], content
    except ValueError:
        raise InputError("The upload did not arrive whole. Choose the file again.") from None
