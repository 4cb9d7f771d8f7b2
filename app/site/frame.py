"""What every page shares: the document with its navigation, and the theme of Dash's part."""

from collections.abc import Mapping

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from app.classroom import phone_page
from app.hosting.assets import logo_url, read_asset
from app.hosting.bundle import FAILED_START, FIRST_PAINT
from app.hosting.settings import url
from app.hosting.standalone import data_block
from app.hosting.static_files import PLOTLY_PATH, bundle_path
from app.site.pages import PAGES

_START = 'trustpool("site/frame.js").start();'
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
    return [read_asset(FIRST_PAINT), read_asset(FAILED_START), _START, phone_page.START]


def document(dash: Mapping[str, str], opening: object, bundle: str) -> str:
    """A page's HTML, from the parts that Dash gives its `interpolate_index`.

    With an `opening`, our script builds the page, and Dash's scripts wait in a template.
    """
    logo = logo_url()
    links = "".join(
        f'<a href="{url(f"/{name}")}" id="to-{page.title.lower()}">{page.title}</a>'
        for name, page in PAGES.items()
        if page.title
    )
    scripts = dash["scripts"] + dash["renderer"]
    waiting, running = (scripts, "") if opening else ("", scripts)
    return f"""<!DOCTYPE html>
<html lang="en" data-root="{url("/")}" data-plotly="{url(PLOTLY_PATH)}">
<head>
{dash["metas"]}
<title>{dash["title"]}</title>
<link rel="icon" type="image/svg+xml" href="{logo}">
<script>{read_asset(FIRST_PAINT)}</script>
<script>{read_asset(FAILED_START)}</script>
<link rel="stylesheet" href="{url(bundle_path("css", bundle))}">
</head>
<body>
<noscript>Trustpool needs JavaScript to play its simulations.</noscript>
<header class="masthead">
<a href="{url("/")}" class="brand"><img src="{logo}" alt="" width="26" height="26">Trustpool</a>
<nav id="navigation">{links}</nav>
<button id="switch-theme" class="quiet" aria-label="Switch between light and dark"></button>
</header>
<main id="page">{dash["app_entry"]}</main>
{dash["config"]}
{data_block("opening", opening)}
<template id="dash-scripts">{waiting}</template>
<script src="{url(bundle_path("js", bundle))}"></script>
<script>{_START}</script>
{running}
</body>
</html>"""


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
