"""What every page shares: the document, the navigation and the theme."""

from urllib.parse import quote

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from app.hosting.assets import asset_url, read_asset
from app.hosting.settings import url
from app.hosting.static_files import PLOTLY_PATH
from app.site.pages import PAGES

_THEME = {
    "primaryColor": "indigo",
    "primaryShade": 7,
    "fontFamily": "var(--font)",
    "headings": {"fontFamily": "var(--font)"},
    "defaultRadius": "md",
    "respectReducedMotion": True,
    # The placeholder is an element that ARIA does not allow in a menu.
    "components": {"Menu": {"defaultProps": {"withInitialFocusPlaceholder": False}}},
}


def document() -> str:
    """Dash's index template."""
    # Chromium asks for an icon's address again whenever the page's changes: each second in play.
    icon = quote(read_asset("site/logo.svg"))
    return f"""<!DOCTYPE html>
<html lang="en" data-root="{url("/")}" data-plotly="{url(PLOTLY_PATH)}">
<head>
{{%metas%}}
<title>{{%title%}}</title>
<link rel="icon" type="image/svg+xml" href="data:image/svg+xml,{icon}">
{{%css%}}
<script src="{asset_url("site/first-paint.js")}"></script>
</head>
<body>
<noscript>Trustpool needs JavaScript to play its simulations.</noscript>
{{%app_entry%}}
{{%config%}}
{{%scripts%}}
{{%renderer%}}
</body>
</html>"""


def layout() -> Component:
    """The frame around the page."""
    logo = html.Img(src=asset_url("site/logo.svg"), alt="", width=26, height=26)
    links = [
        html.A(page.title, href=url(f"/{name}"), id=f"to-{page.title.lower()}")
        for name, page in PAGES.items()
        if page.title
    ]
    toggle = dmc.ColorSchemeToggle(
        lightIcon=html.Span(className="icon sun"),
        darkIcon=html.Span(className="icon moon"),
        variant="subtle",
        color="gray",
        size="lg",
        **{"aria-label": "Switch between light and dark"},
    )
    header = html.Header(
        [
            html.A([logo, "Trustpool"], href=url("/"), className="brand"),
            html.Nav(links, id="navigation"),
            toggle,
        ],
        className="masthead",
    )
    page = html.Main(html.P("Loading…", className="loading"), id="page")
    frame: Component = dmc.MantineProvider(
        [header, page, dcc.Store(id="frame"), dcc.Store(id="address")],
        theme=_THEME,
        defaultColorScheme="auto",
    )
    return frame
