"""Keeps runs' IDs, classes' codes and links' parameters out of the lines that web servers log."""

import logging
import re
import traceback

# Whatever follows one of these paths is a key to something private.
_PRIVATE_PATHS = ("/r/", "/api/saved/", "/join/")
_LOGGERS = ("gunicorn.access", "gunicorn.error", "waitress", "app.hosting.refusals")
# The atoms of gunicorn's access log that hold something private with no path before it.
_PRIVATE_ATOMS = ("q", "{query_string}e", "{trustpool-error}o")


def _however_spelt(path: str) -> str:
    return "".join(f"(?:{letter}|%{ord(letter):x})" for letter in path)


_PRIVATE = re.compile(
    rf"(?P<path>{'|'.join(map(_however_spelt, _PRIVATE_PATHS))})(?=.)|[?#](?=\S)|%3f|%23",
    re.IGNORECASE | re.DOTALL,
)
_PROTOCOL = re.compile(r" HTTP/\d(\.\d)?\Z")
# gunicorn quotes the piece of a malformed request that it stopped at, which may be any piece.
_MALFORMED = re.compile(r"^(Invalid request from ip=[^'\"]*?): b?['\"].*", re.DOTALL)


def redacted(text: str) -> str:
    """The text up to its first ID or parameter. A request line keeps its protocol."""
    found = _PRIVATE.search(text)
    if not found:
        return text
    protocol = _PROTOCOL.search(text, found.end())
    kept = f"{text[: found.end()]}ID" if found["path"] else text[: found.start()]
    return kept + (protocol[0] if protocol else "")


def redact_servers_logs() -> None:
    """Filter at the loggers, so that it holds for any format, handler or class that a host sets."""
    for name in _LOGGERS:
        logging.getLogger(name).addFilter(_redact)


def _redact(record: logging.LogRecord) -> bool:
    if record.name == "gunicorn.access" and isinstance(record.args, dict):
        for atom, value in list(record.args.items()):
            if atom in _PRIVATE_ATOMS:
                record.args[atom] = ""
            elif not isinstance(value, int | float | None):
                record.args[atom] = redacted(str(value))
    else:
        record.msg, record.args = redacted(_MALFORMED.sub(r"\1", record.getMessage())), ()
    if record.exc_info and record.exc_info[1]:
        # The indented lines are code. The others are errors' messages, which may quote an address.
        lines = "".join(traceback.format_exception(record.exc_info[1])).splitlines()
        record.exc_text = "\n".join(line if line[:2] == "  " else redacted(line) for line in lines)
    return True
