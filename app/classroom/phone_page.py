"""`/join`: a student's phone. It has a document of its own, with nothing of Dash's or Plotly's."""

from dash import Dash, html
from dash.development.base_component import Component

from app.hosting.assets import logo_url, read_asset
from app.hosting.bundle import FAILED_START, FIRST_PAINT
from app.hosting.settings import url
from app.hosting.static_files import bundle_path
from app.links.link import Link

START = 'trustpool("classroom/phone/phone.js").start();'


def layout(link: Link) -> Component:
    """Dash has no part in this page."""
    return html.Div()


def register(dash_app: Dash) -> None:
    """Answer the page's addresses before Dash does."""
    for rule in ("/join", "/join/", "/join/<path:code>"):
        dash_app.server.add_url_rule(rule, "phone", _document)


def _document(code: str = "") -> str:
    """The script reads the code and joins, so that a chat's preview of the link takes no seat."""
    return f"""<!DOCTYPE html>
<html lang="en" data-root="{url("/")}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1, viewport-fit=cover">
<meta name="robots" content="noindex">
<title>Trustpool class</title>
<link rel="icon" type="image/svg+xml" href="{logo_url()}">
<script>{read_asset(FIRST_PAINT)}</script>
<script>{read_asset(FAILED_START)}</script>
<link rel="stylesheet" href="{url(bundle_path("css", "join"))}">
</head>
<body>
<noscript>This game needs JavaScript.</noscript>
<main id="phone"></main>
<script src="{url(bundle_path("js", "join"))}"></script>
<script>{START}</script>
</body>
</html>"""
