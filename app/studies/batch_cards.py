"""The cards of any batch that a command can play, which may be larger than a page's."""

from app.studies.distribution_cards import distribution_cards
from app.studies.group_card import group_card
from app.studies.overview_card import overview_card
from app.studies.sweep_cards import sweep_cards
from app.studies.verdict_card import batch_verdict_card
from simcore.experiments.convergence import Convergence
from simcore.experiments.results import Results
from simcore.figures.colours import SPARE_COLOURS
from simcore.reports.cards import Card

MAX_SIDE_BY_SIDE = len(SPARE_COLOURS)


def view_for(results: Results, wanted: str = "") -> str:
    """The view that is wanted if it can show the batch, or else the first that can."""
    return next((view for view in (wanted, *_views(results)) if view in _views(results)), "sweep")


def batch_cards(results: Results, view: str) -> list[Card]:
    """A batch that no view can draw has only its table."""
    if view not in _views(results):
        cards = [overview_card(results, Convergence(results), ()), batch_verdict_card(results)]
    elif view == "distributions":
        return [
            card
            for card in distribution_cards(results)
            if card.key != "groups" or results.batch.groups
        ]
    else:
        cards = sweep_cards(results, as_heat_map=view == "heatmap")
    return [*cards, group_card(results)] if results.batch.groups else cards


def _views(results: Results) -> list[str]:
    settings, keys = results.settings, list(results.settings[0].values)
    lines = len({one.values[keys[1]] for one in settings}) if len(keys) == 2 else 1
    suits = {
        "distributions": len(settings) <= MAX_SIDE_BY_SIDE,
        "sweep": len(keys) in (1, 2) and lines <= MAX_SIDE_BY_SIDE,
        "heatmap": len(keys) == 2,
    }
    return [view for view, does in suits.items() if does]
