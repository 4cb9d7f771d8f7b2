"""What the projector is told of the rounds so far. It reads the game only through `Knowledge`."""

from typing import Any

from app.classroom.knowledge import Knowledge, LatestRound, knowledge_at_first
from app.classroom.results import results_of
from app.classroom.stage_charts import lane_of
from app.classroom.state import ClassState
from app.player.masters import about_masters
from app.player.overview import about_chart
from simcore.figures.style import GRAPH_CONFIG, TEMPLATE

_CHARTS = ("audit", "replies", "reputation")


def stage_view(state: ClassState) -> dict[str, Any]:
    """The class, its latest round, the master's totals and its charts."""
    results = results_of(state)
    knowledge = results.knowledge or knowledge_at_first(state)
    workers, steps = _workers(state, knowledge), knowledge.steps
    lane = lane_of(knowledge, results.settings, len(workers))
    (master,) = about_masters(lane)["masters"]
    return {
        "round": results.round,
        "master": master,
        "workers": workers,
        "latest": knowledge.latest and _latest(knowledge.latest),
        "totals": {
            "pAudit": steps[-1].p_audit if master["hasFloor"] else None,
            "replies": sum(step.replies for step in steps),
            "audits": sum(step.audited for step in steps),
            "caught": knowledge.caught,
            "cost": knowledge.cost,
        },
        "places": state.settings.chosen_of(len(workers)) if master["hasTeam"] else None,
        "axisEnd": lane.scenario.rounds,
        "config": GRAPH_CONFIG,
        "template": TEMPLATE,
        "charts": [about_chart(name, lane) for name in _CHARTS if name in lane.charts],
    }


def _workers(state: ClassState, knowledge: Knowledge) -> list[dict[str, Any]]:
    """The bots, and the players who were not removed.

    Whether a newcomer was a candidate in the round that they joined in would tell whether they
    moved, so `isNew` goes by the time of joining alone.
    """
    game = state.game
    joined_in = dict.fromkeys(range(state.settings.bot_count), 0)
    seats = enumerate(state.seats[seat] for seat in state.lineup)
    joined_in |= {game.worker(place): one.joined_in for place, one in seats if not one.is_removed}
    return [
        {
            "id": worker,
            "name": game.names[worker],
            "value": knowledge.values[worker],
            "isBanned": worker in knowledge.banned,
            "isNew": 0 < len(knowledge.steps) - 1 <= since,
        }
        for worker, since in joined_in.items()
    ]


def _latest(latest: LatestRound) -> dict[str, Any]:
    team = [
        {"id": one.worker, "answer": one.answer, "pay": one.pay, "isReplaced": one.is_replaced}
        for one in latest.team
    ]
    return {
        "result": latest.result,
        "team": team,
        "weights": latest.weights,
        "isTie": latest.is_tie,
    }
