"""What a chat shows for a pasted link, and the status of a saved run's page."""

from html import escape

from flask import Response, g, request

from app.hosting.cache import cached
from app.hosting.limits import RefusalError
from app.hosting.proxy import public_url
from app.links.link import Link
from app.live.saving.outcome import default_title, outcome_of, outcome_work
from app.player.playable import open_view
from app.storage.saved_runs import find
from simcore.errors import InputError
from simcore.scenario.titles import description_of

_UNNOTICED_WORK = 50_000


def add_preview(response: Response) -> Response:
    """Put Open Graph tags into the page of a run. The page itself explains any fault."""
    if response.status_code != 200 or response.mimetype != "text/html":
        return response
    link = Link(request.path)
    query = request.query_string.decode(errors="replace")
    address = f"{request.path}?{query}" if query else request.path
    try:
        if link.page == "r":
            response.headers["X-Robots-Tag"] = "noindex"  # nothing may list saved runs
            run = find(link.item)
            _add_tags(response, address, run.title, f"{run.outcome} {run.note}")
        elif link.page in ("", "compare") and not g.get("is_unopened"):
            _add_tags(response, address, *_describe(address))
    except InputError as error:
        if link.page == "r" and isinstance(error, RefusalError):
            response.status_code = error.status
    return response


def _describe(address: str) -> tuple[str, str]:
    view = open_view(address)
    # Browsers send this header and chats' robots do not. A person should not wait for a preview.
    is_slow = outcome_work(view) > _UNNOTICED_WORK
    if "Upgrade-Insecure-Requests" in request.headers and is_slow:
        return default_title(view), description_of(*view.lanes)
    outcome = cached("outcome", address, lambda: outcome_of(view).encode())
    return default_title(view), outcome.decode()


def _add_tags(response: Response, address: str, title: str, description: str) -> None:
    properties = {
        "type": "website",
        "site_name": "Trustpool",
        "url": public_url(address),
        "title": title,
        "description": description.strip(),
    }
    tags = "".join(
        f'<meta property="og:{name}" content="{escape(value)}">\n'
        for name, value in properties.items()
    )
    response.set_data(response.get_data(as_text=True).replace("<title>", f"{tags}<title>", 1))
