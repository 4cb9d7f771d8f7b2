"""An attack's charts: the harm against the cartel's size, and against the cost in peace."""

from typing import Any

import numpy as np

from simcore.attack import Attack, Finding
from simcore.attack.question import FAILED
from simcore.attack.tables import harm_text
from simcore.errors import InputError, quote, suggest
from simcore.experiments.statistics import Estimate, figure, percent
from simcore.figures.colours import master_colour
from simcore.figures.frontier import Dot, frontier_chart
from simcore.figures.settings import run_query
from simcore.figures.style import Figure, titled
from simcore.figures.sweeps import Line, Point, lines_with_bands

_TICKS = (0, 0.01, 0.05, 0.1, 0.25, 0.5, 1)


def attack_figure(attack: Attack, view: str) -> Figure:
    """One of the two, by a name that a user gave."""
    views = {"cost": failures_against_peace, "size": harm_against_size}
    if view not in views:
        raise InputError(f"{quote(view)} is not allowed. {suggest(str(view), views)}", "view")
    if view == "size" and not attack.chart:
        raise InputError("needs other sizes to be searched; run it with chart=True.", "view")
    return views[view](attack)


def query_of(attack: Attack, finding: Finding) -> str:
    """What sets a finding's typical run, beside the defence, apart from the question's pool."""
    entrant = attack.entrant(finding.master)
    values = attack.question.setting(entrant, attack.question.plan_of(finding.plan)).values
    if beside := attack.beside(finding):
        other = {key: getattr(beside.master, key) for key in entrant.keys}
        changed = {key: value for key, value in other.items() if value != entrant.keys[key]}
        values = values | {"lanes": 2} | {f"lane2.master.{k}": v for k, v in changed.items()}
    return run_query(values, finding.scenario.seed)


def failures_against_peace(attack: Attack) -> Figure:
    """The star is the best defence."""
    findings = attack.ranking
    points = [(one.peace_cost.mean, one.failed.mean) for one in findings]
    dots = [
        Dot(
            one.master,
            one.title,
            master_colour(one.scenario.master),
            one.peace_cost,
            one.failed,
            on_frontier=not any(
                x <= cost and y <= failed for x, y in set(points) - {(cost, failed)}
            ),
            details=[
                one.title,
                f"Spends {figure(cost)} a task in peace",
                f"Fails on {percent(failed)} under attack",
            ],
            query=query_of(attack, one),
        )
        for one, (cost, failed) in zip(findings, points, strict=True)
    ]
    return frontier_chart(dots, ("Spent on a task in peace", "Failed under attack"))


def harm_against_size(attack: Attack) -> Figure:
    """A ring marks where a master breaks. Each line has its own sizes, on a log axis.

    Shares are spaced by their square roots, since masters break near the foot of the chart.
    """
    lines, rings = [], []
    for place, found in enumerate(attack.by_size.values()):
        lines.append(_line(attack, found))
        rings += _ring(attack, found, place)
    drawn = lines_with_bands([], lines, "Most members")
    layout, sizes = drawn["layout"], attack.question.sizes
    drawn["data"] += rings
    layout["xaxis"] |= {"type": "log", "tickvals": sizes, "tickangle": 0, "tickformat": ",d"}
    layout["yaxis"] |= titled("Profit over honest work", rangemode="tozero")
    if attack.question.aim == FAILED:
        layout["yaxis"] |= titled(
            "Failed under attack",
            tickvals=np.sqrt(_TICKS).tolist(),
            ticktext=[*map(percent, _TICKS)],
        )
    layout["height"] = 340 + 20 * len(lines)  # a phone's legend has a row for each
    layout["showlegend"] = True
    # Set by the plot's edge, a legend that loses rows as the window widens would slide over it.
    layout["legend"] = layout["legend"] | {"yref": "container", "y": 1, "yanchor": "top"}
    return drawn


def _height(finding: Finding, aim: str) -> Estimate:
    mean, low, high, *_ = harm = finding.harm(aim)
    return harm._replace(mean=mean**0.5, low=low**0.5, high=high**0.5) if aim == FAILED else harm


def _line(attack: Attack, found: list[Finding]) -> Line:
    aim, size = attack.question.aim, attack.breaks_at(found[0].master)
    points = [Point(_height(one, aim), harm_text(one, aim), query_of(attack, one)) for one in found]
    name = f"{found[0].title}: breaks at {size:,}" if size else found[0].title
    return Line(name, master_colour(found[0].scenario.master), points, [f.members for f in found])


def _ring(attack: Attack, found: list[Finding], place: int) -> list[dict[str, Any]]:
    colour = master_colour(found[0].scenario.master)
    return [
        {
            "x": [one.members],
            "y": [_height(one, attack.question.aim).mean],
            "mode": "markers",
            "marker": {"symbol": "circle-open", "size": 15, "color": colour, "line": {"width": 2}},
            "cliponaxis": False,
            "hoverinfo": "skip",
            "showlegend": False,
            "legendgroup": str(place),
        }
        for one in found
        if one.is_broken
    ][:1]
