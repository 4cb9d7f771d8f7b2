"""The HTML that every page starts from, on a server and in a published course."""

from collections.abc import Iterable, Mapping
from html import escape

from app.hosting.assets import logo_url, read_asset
from app.hosting.bundle import FAILED_START, FIRST_PAINT
from app.hosting.standalone import data_block

START = 'trustpool("site/frame.js").start();'


def document(
    *,
    root: str,
    home: str,
    files: Mapping[str, str],
    links: Iterable[str],
    opening: object,
    head: str,
    page: str = "",
    before: str = "",
    after: str = "",
) -> str:
    """`files` has the URLs of its `js`, `css` and `plotly`.

    `links`, `head`, `page`, and what goes `before` and `after` our script are all markup.
    """
    logo = logo_url()
    return f"""<!DOCTYPE html>
<html lang="en" data-root="{root}" data-plotly="{files["plotly"]}">
<head>
{head}
<link rel="icon" type="image/svg+xml" href="{logo}">
<script>{read_asset(FIRST_PAINT)}</script>
<script>{read_asset(FAILED_START)}</script>
<link rel="stylesheet" href="{files["css"]}">
</head>
<body>
<noscript>Trustpool needs JavaScript to play its simulations.</noscript>
<header class="masthead">
<a href="{home}" class="brand"><img src="{logo}" alt="" width="26" height="26">Trustpool</a>
<nav id="navigation">{"".join(links)}</nav>
<button id="switch-theme" class="quiet" aria-label="Switch between light and dark"></button>
</header>
<main id="page">{page}</main>
{data_block("opening", opening)}
{before}
<script src="{files["js"]}"></script>
{after}
</body>
</html>"""


def navigation_link(title: str, href: str, *, is_current: bool = False) -> str:
    """One of a document's `links`."""
    current = ' aria-current="page"' if is_current else ""
    return f'<a href="{escape(href)}" id="to-{title.lower()}"{current}>{title}</a>'
