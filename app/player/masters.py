"""What the player is told of a lane's masters, so that it shows only what each of them has."""

from typing import Any

from app.links import View, write_view
from app.links.view import paper_lanes
from simcore.errors import InputError
from simcore.explain.kept import drawn_number, worded
from simcore.figures.live_charts import Lane
from simcore.figures.stints import Stint
from simcore.masters import PAPER, find_master
from simcore.reputation.builtin import PAPER_RULES
from simcore.scenario import Master, Scenario


def about_masters(lane: Lane) -> dict[str, Any]:
    """A lane's fields in the overview."""
    return {
        "masters": [_master(lane, stint) for stint in lane.stints],
        "mostAsked": lane.series.most_asked,
        "wrongAnswersDiffer": _wrong_answers_differ(lane.scenario),
    }


def beside_the_paper(view: View) -> str | None:
    """Where Compare leads from a lone run. It is the first lane, so Simulate leads back to it."""
    scenario, *others = view.lanes
    rule = scenario.master.reputation
    if others:
        return None
    if scenario.master.kind.has_reputation:
        if rule == PAPER_RULES[0]:  # as /compare has them anyway
            return None
        rest = (lane for lane in paper_lanes(scenario) if lane.master.reputation != rule)
        return write_view(View((scenario, *rest)))
    ignored = Master.parameters().keys() - find_master(PAPER).reads
    try:
        _, papers = paper_lanes(scenario)
        papers = papers.with_settings({f"master.{key}": Master.default(key) for key in ignored})
        return write_view(View((scenario, papers)))
    except InputError:  # an event asks for something that only a rival can do
        return None


def _master(lane: Lane, stint: Stint) -> dict[str, Any]:
    kind, kept = stint.kind, drawn_number(stint.kind)
    kept = kept and worded(kept, lane.say)
    scales = [scale._asdict() for scale in lane.scales(stint)] if kept else []
    return {
        "round": stint.first,
        "name": kind.name,
        "title": kind.title,
        "description": kind.description,
        "source": kind.source,
        "isRival": kind.is_rival,
        "hasFloor": kind.has_floor,
        "hasProofs": kind.has_proofs,
        "hasTeam": kind.has_team,
        "hasReputation": kind.has_reputation,
        "audits": kind.audits,
        "kept": kept and {"label": kept.label, "help": kept.help, "scales": scales},
        "startingPAudit": _starting_p_audit(lane, stint),
    }


def _starting_p_audit(lane: Lane, stint: Stint) -> float | None:
    if not stint.kind.has_floor:
        return None
    master = lane.scenario.master_at(stint.first)
    return max(master.p_audit, master.p_audit_min) if stint.first else float(lane.p_audit[0])


def _wrong_answers_differ(scenario: Scenario) -> bool:
    return (
        not all(group.colludes for group in scenario.workers)
        or not all(event.set.get("colludes", True) for event in scenario.events)
        or bool(scenario.log and scenario.log.arrays.answers.max(initial=0) > 1)
    )
