"""The arena's figures as text, for the page and the command."""

from collections.abc import Sequence

from simcore.arena.results import Arena
from simcore.arena.standings import Standing
from simcore.experiments.statistics import Estimate, figure

AVERAGE = "Average"
INTERVALS = "Each figure is a mean for one task, ± half its 95% interval."
OURS_NOTE = "Confidence is Trustpool's own master, and no proof stands behind it."


def ranking_table(standings: Sequence[Standing]) -> tuple[list[str], list[list[str]]]:
    """The headings, and a row for each master. Its first four columns are the ones that matter."""
    headings = ["Master", "Total", "Spent", "Failed (%)", "Behind the best"]
    return [*headings, "Audited (%)", "Replies"], [
        [
            f"{one.rank}. {one.title}",
            str(one.total),
            str(one.cost),
            _in_percent(one.failed),
            str(one.behind) if one.rank > 1 else "–",
            figure(100 * one.audits.mean),
            figure(one.replies.mean),
        ]
        for one in standings
    ]


def by_master(arena: Arena) -> list[tuple[Standing, list[Standing]]]:
    """Best first: each master's standing on average, and on each pool."""
    pools = [{one.master: one for one in arena.ranking(pool)} for pool in arena.pools]
    return [(one, [pool[one.master] for pool in pools]) for one in arena.ranking()]


def mark_of(standing: Standing) -> str:
    """Whether it is `best`, or `level` with the best to within the noise, or neither."""
    if standing.rank == 1:
        return "best"
    return "level" if standing.could_be_best and standing.total.runs > 1 else ""


def _in_percent(share: Estimate) -> str:
    mean, low, high, sd, runs = share
    return str(Estimate(100 * mean, 100 * low, 100 * high, 100 * sd, runs))
