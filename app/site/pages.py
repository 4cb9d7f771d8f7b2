"""The one list of pages. Routing, the navigation, embedding and the check on prefixes read it."""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

from dash import Dash
from dash.development.base_component import Component

from app.classroom import page as classroom
from app.classroom import phone_page
from app.hosting.bundle import MAIN
from app.learn import marking
from app.learn import page as learn
from app.links.link import Link
from app.live import page as live
from app.studies import experiments_page, paper_page


class PageModule(Protocol):
    """What a page's module has."""

    def layout(self, link: Link) -> Component:
        """Dash's part of the page at that address. An `InputError` says why there is none."""

    def register(self, dash_app: Dash) -> None:
        """Add its callbacks and routes."""


class Page(NamedTuple):
    """A page with no title stays out of the navigation.

    One with an `opening` is built by a script, which waits for no Dash. Given the link, it names
    the module as `script`, and the rest is for that module's `start`. The module must be in the
    page's `bundle`.
    """

    module: PageModule
    title: str = ""
    embeddable: bool = False
    opening: Callable[[Link], dict[str, Any]] | None = None
    bundle: str = MAIN
    is_reserved: bool = True


# By the first part of the path.
PAGES = {
    "": Page(live, "Simulate", embeddable=True, opening=live.opening),
    "compare": Page(live, "Compare", embeddable=True, opening=live.opening),
    "r": Page(live, embeddable=True, opening=live.opening),
    "experiments": Page(experiments_page, "Experiments"),
    "paper": Page(paper_page, "Paper"),
    "learn": Page(learn, "Learn", embeddable=True, opening=learn.opening),
    # A host may have had any of these for its prefix before they were pages.
    "class": Page(classroom, "Class", opening=classroom.opening, bundle="class", is_reserved=False),
    "join": Page(phone_page, is_reserved=False),
    "mark": Page(marking, opening=marking.opening, bundle="mark", is_reserved=False),
}


def reserved_names() -> list[str]:
    """Those that no prefix may begin with."""
    return [name for name, page in PAGES.items() if page.is_reserved]
