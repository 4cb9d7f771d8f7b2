"""The arena's chart: how often each master fails, against what it spends."""

from collections.abc import Mapping

from simcore.arena import Arena
from simcore.experiments.statistics import figure, percent
from simcore.figures.colours import master_colour
from simcore.figures.frontier import Dot, frontier_chart
from simcore.figures.style import Figure
from simcore.scenario import Master


def failures_against_cost(
    arena: Arena, pool: str | None = None, queries: Mapping[str, str] | None = None
) -> Figure:
    """`queries` has what a click on each master opens."""
    masters = {one.name: Master.from_dict(one.keys) for one in arena.contest.entrants}
    dots = [
        Dot(
            one.master,
            one.title,
            master_colour(masters[one.master]),
            one.cost,
            one.failed,
            one.on_frontier,
            details=[
                f"{one.rank}. {one.title}",
                f"Spends {figure(one.cost.mean)} a task",
                f"Fails on {percent(one.failed.mean)}",
                f"Total {one.total}",
            ],
            query=queries[one.master] if queries else "",
        )
        for one in arena.ranking(pool)
    ]
    titles = "Spent on a task", arena.say("Wrong or unanswered")
    return frontier_chart(dots, titles, (arena.own_total(pool), arena.wrong_cost))
