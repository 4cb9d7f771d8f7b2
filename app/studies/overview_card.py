"""The table of every setting's means."""

from collections.abc import Collection

from simcore.experiments.convergence import MEANING, Convergence
from simcore.experiments.relevance import any_lacks_floor, measures_for
from simcore.experiments.results import MEANS_NOTE, NEVER_CONVERGED_NOTE, Results
from simcore.experiments.sweep import column_label, value_name
from simcore.figures.means import FAILED_TITLE, failed_in_percent
from simcore.measures import COMPARED
from simcore.reports.cards import Card, Node, node, table

_MOST_ROWS = 10


def overview_card(results: Results, convergence: Convergence, folded: Collection[str]) -> Card:
    """What the verdict goes by comes first. Columns are `folded` away with their charts."""
    names = [column_label(key) for key in results.settings[0].values] or ["Setting"]
    converges = not any_lacks_floor(results.settings)
    others = [measure for measure in measures_for(results.settings) if measure != "cost"]
    headings = [*names, "Cost", FAILED_TITLE, *["Never converged"] * converges]
    columns = [place for place, measure in enumerate(others, len(headings)) if measure in folded]
    headings += [results.say(COMPARED[measure].title) for measure in others]
    rows = [
        _row(results, convergence, place, others, converges)
        for place in range(len(results.settings))
    ]
    shown = table("Means of each setting", headings, rows, most=_MOST_ROWS, folded=columns)
    note = node(
        "p.muted", MEANS_NOTE + f" {results.say(NEVER_CONVERGED_NOTE)} {MEANING}" * converges
    )
    return Card("overview", "At a glance", notes=[shown, note])


def _row(
    results: Results, convergence: Convergence, place: int, others: list[str], converges: bool
) -> list[Node]:
    setting = results.settings[place]
    names = [value_name(key, value) for key, value in setting.values.items()] or [setting.label]

    def cell(text: str, measure: str) -> Node:
        if not (remark := convergence.remark(place, measure)):
            return text
        number = "" if convergence.is_void(place, measure) else f"{text} "
        return node("span", number, node("small.remark", remark))

    never = "–" if convergence.has_head_start(place) else results.never_converged_text(place)
    return [
        *names,
        str(results.estimate(place, "cost")),
        str(failed_in_percent(results, place)),
        *[never] * converges,
        *(cell(str(results.estimate(place, measure)), measure) for measure in others),
    ]
