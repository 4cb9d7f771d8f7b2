"""What every page shares: the document with its navigation, and the theme of Dash's part."""

from collections.abc import Mapping

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from app.classroom import phone_page
from app.hosting.assets import read_asset
from app.hosting.bundle import FAILED_START, FIRST_PAINT
from app.hosting.settings import url
from app.hosting.static_files import PLOTLY_PATH, bundle_path
from app.site.document import START, document, navigation_link
from app.site.pages import PAGES

_THEME = {
    "primaryColor": "indigo",
    "primaryShade": 7,
    "fontFamily": "var(--font)",
    "headings": {"fontFamily": "var(--font)"},
    "defaultRadius": "md",
    "respectReducedMotion": True,
}


def inline_scripts() -> list[str]:
    """Our scripts that are written into the page, for its security policy to allow."""
    return [read_asset(FIRST_PAINT), read_asset(FAILED_START), START, phone_page.START]


def dash_document(dash: Mapping[str, str], opening: object, bundle: str) -> str:
    """A page's HTML, from the parts that Dash gives its `interpolate_index`.

    With an `opening`, our script builds the page, and Dash's scripts wait in a template.
    """
    scripts = dash["scripts"] + dash["renderer"]
    waiting, running = (scripts, "") if opening else ("", scripts)
    files = {kind: url(bundle_path(kind, bundle)) for kind in ("js", "css")}
    titled = {name: page.title for name, page in PAGES.items() if page.title}
    return document(
        root=url("/"),
        home=url("/"),
        files=files | {"plotly": url(PLOTLY_PATH)},
        links=(navigation_link(title, url(f"/{name}")) for name, title in titled.items()),
        opening=opening,
        head=f"{dash['metas']}\n<title>{dash['title']}</title>",
        page=dash["app_entry"],
        before=f'{dash["config"]}\n<template id="dash-scripts">{waiting}</template>',
        after=f"<script>{START}</script>\n{running}",
    )


def layout() -> Component:
    """The frame around Dash's part of the page."""
    part = html.Div(html.P("Loading…", className="loading"), id="dash-part")
    frame: Component = dmc.MantineProvider(
        [part, dcc.Store(id="frame"), dcc.Store(id="address")],
        id="mantine",
        theme=_THEME,
        defaultColorScheme="auto",
    )
    return frame
