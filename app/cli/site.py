"""Where the links that a command prints lead to."""

from typing import Annotated
from urllib.parse import urlsplit

import typer

from simcore.errors import InputError, quote

LOCAL = "http://127.0.0.1:8050"
BaseOption = Annotated[
    str, typer.Option("--base", metavar="URL", help="Where the dashboard is served.")
]


def read_site(base: str) -> str:
    """The address that links begin with."""
    text = base.strip().rstrip("/")
    try:
        parts = urlsplit(text)
        usable = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        usable = False
    if not usable or not text.isprintable() or set(text) & set("?# "):
        message = f"{quote(base)} is not allowed; give an address such as {LOCAL}, with no query."
        raise InputError(message, "--base")
    return text
