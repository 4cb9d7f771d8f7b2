"""The one list of pages. Routing, the navigation, embedding and the check on prefixes read it."""

from typing import NamedTuple, Protocol

from dash import Dash
from dash.development.base_component import Component

from app.learn import page as learn
from app.links.link import Link
from app.live import page as live
from app.studies import experiments_page, paper_page


class PageModule(Protocol):
    """What a page's module has."""

    def layout(self, link: Link) -> Component:
        """The page at that address, or an `InputError` that says why there is none."""

    def register(self, dash_app: Dash) -> None:
        """Add its callbacks and routes."""


class Page(NamedTuple):
    """A page with no title stays out of the navigation."""

    module: PageModule
    title: str = ""
    embeddable: bool = False


# By the first part of the path.
PAGES = {
    "": Page(live, "Simulate", embeddable=True),
    "compare": Page(live, "Compare", embeddable=True),
    "r": Page(live, embeddable=True),
    "experiments": Page(experiments_page, "Experiments"),
    "paper": Page(paper_page, "Paper"),
    "learn": Page(learn, "Learn"),
}
