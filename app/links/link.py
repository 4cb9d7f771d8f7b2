"""What kind of thing a link leads to. Its parameters are read once, when first needed."""

import re
from enum import Enum, auto
from functools import cached_property

from app.links.envelope import Params, path_of, unseal
from app.links.scenarios import is_scenario_key
from simcore.errors import InputError, quote

_LINK = re.compile(r"https?://|(/[\w/-]*)?\?", re.IGNORECASE)
_SAVED_RUN = re.compile(r"/r/[^/]*$")
_LIVE_PAGE = re.compile(r"^(\w+://[^/]*)?$|/$|/compare$")
_PAGE_WITHOUT_RUN = re.compile(r"(?<!/)/(paper|learn|learn/[^/]+)/?$")


class Kind(Enum):
    """What a link holds."""

    RUNS = auto()
    EXPERIMENT = auto()
    SAVED_RUN = auto()
    NOTHING = auto()


class Link:
    """An address on this server, or a whole URL on any server under any prefix."""

    def __init__(self, text: str) -> None:
        self.text, self.path = text, path_of(text)

    @classmethod
    def of(cls, address: object) -> "Link":
        """From whatever a caller or a browser gave."""
        if isinstance(address, Link):
            return address
        if not isinstance(address, str):
            raise InputError(f"{quote(address)} is not a link.")
        return cls(address)

    @classmethod
    def in_argument(cls, argument: str) -> "Link | None":
        """The link that a command was given, or None if it names a preset or a file."""
        return cls(argument.strip()) if _LINK.match(argument.strip()) else None

    @cached_property
    def params(self) -> Params:
        """Its parameters. Raises `LinkError` if it was cut short or is too new."""
        return unseal(self.text)

    @property
    def page(self) -> str:
        """Of an address on this server, the first part of its path: `learn` in `/learn/pool`."""
        return self.path.strip("/").partition("/")[0]

    @property
    def item(self) -> str:
        """The rest of that path: `pool`."""
        return self.path.strip("/").partition("/")[2]

    @property
    def kind(self) -> Kind:
        """Told by how the path ends, since any prefix may come before."""
        names_a_run = any(is_scenario_key(key) for key, _ in self.params)
        if _SAVED_RUN.search(self.path):
            return Kind.SAVED_RUN
        if self.ends_with("/experiments"):
            return Kind.EXPERIMENT
        is_live = names_a_run or _LIVE_PAGE.search(self.path)
        return Kind.RUNS if is_live and not _PAGE_WITHOUT_RUN.search(self.path) else Kind.NOTHING

    def ends_with(self, page: str) -> bool:
        """Whether it leads to that page."""
        return self.path.rstrip("/").endswith(page)
