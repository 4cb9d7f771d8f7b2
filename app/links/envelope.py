"""A link's outer form: `PATH?v=1&…&end=1`. The last part shows that it arrived whole."""

from collections.abc import Iterable
from urllib.parse import parse_qsl, urlencode

from simcore.errors import InputError, quote

LINK_VERSION = 1
MAX_LINK_LENGTH = 4_000_000
LONGEST_SHAREABLE = 2_000  # what mail clients, chats and proxies reliably carry
_MOST_PARAMS = 200

Params = list[tuple[str, str]]


class LinkError(InputError):
    """A link that cannot be read at all, with a heading that says why."""

    def __init__(self, heading: str, message: str) -> None:
        super().__init__(message)
        self.heading = heading


def cut_short() -> LinkError:
    """The error for a link that lost some of its characters."""
    return LinkError(
        "This link was cut short",
        "The link is cut short or damaged, so it no longer describes its run. Mail clients often "
        "break long links across lines: copy all of it, up to “end=1”, or ask for it again.",
    )


def seal(path: str, params: Iterable[tuple[str, str]]) -> str:
    """The address of a page with these parameters."""
    return f"{path}?{urlencode([('v', str(LINK_VERSION)), *params, ('end', '1')], safe=',')}"


def path_of(address: str) -> str:
    """An address without its parameters."""
    return address.strip().partition("#")[0].partition("?")[0]


def unseal(address: object) -> Params:
    """An address's parameters. One typed by hand needs neither a version nor an end."""
    if not isinstance(address, str):
        raise InputError(f"{quote(address)} is not a link.")
    too_long = LinkError(
        "This link is too long",
        f"A link may have {MAX_LINK_LENGTH:,} characters and {_MOST_PARAMS} parameters.",
    )
    if len(address) > MAX_LINK_LENGTH:
        raise too_long
    front, _, fragment = address.strip().partition("#")
    # Parameters too long to send to a server ride behind the #.
    query = fragment if fragment.partition("=")[0] == "v" else front.partition("?")[2]
    try:
        pairs = parse_qsl(query.replace("&amp;", "&"), True, max_num_fields=_MOST_PARAMS)
    except ValueError:
        raise too_long from None
    params = [(key.strip().lower(), value) for key, value in pairs]
    _check_version(dict(params))
    return [(key, value) for key, value in params if key not in ("v", "end")]


def _check_version(params: dict[str, str]) -> None:
    version = params.get("v")
    if version is None:
        return
    if version.isascii() and version.isdigit() and int(version[:9]) > LINK_VERSION:
        raise LinkError(
            "This link needs a newer Trustpool",
            f"The link has format version {version[:9]}, newer than this Trustpool reads "
            f"({LINK_VERSION}). Upgrade Trustpool, or open the link on the server that made it.",
        )
    if version != str(LINK_VERSION) or "end" not in params:
        raise cut_short()
