"""A view as one HTML file that plays with no server and no network."""

from app.hosting.standalone import standalone_html
from app.links import View
from app.player.chunks import choices_in, chunk, chunk_count
from app.player.overview import overview
from simcore.errors import InputError
from simcore.scenario.model import asks_in_turn
from simcore.scenario.titles import title_of

MAX_OFFLINE_CHOSEN = 500_000  # see `choices_in`


def offline_html(view: View) -> str:
    """The player, Plotly and every round of the view."""
    chosen = choices_in(view)
    if chosen > MAX_OFFLINE_CHOSEN:
        rivals = " A rival counts as choosing the most that it may ask." * asks_in_turn(*view.lanes)
        raise InputError(
            f"{chosen:,} choices (rounds × workers chosen, in all lanes) are more than one HTML "
            f"file holds; give up to {MAX_OFFLINE_CHOSEN:,}.{rivals}",
            "rounds",
        )
    title = title_of(*view.lanes) or "A run"
    run = {
        "title": title,
        "overview": overview(view, with_band="band" in view.show, growing=True),
        "chunks": [chunk(view, index) for index in range(chunk_count(view))],
        "round": view.round,
        "speed": view.speed,
        "show": [name for name in view.show if name != "why"],
    }
    return standalone_html(f"{title} · Trustpool", "player/offline.js", ["player"], run)
