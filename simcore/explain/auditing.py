"""How a whole run's auditing went. The round of convergence alone can mislead."""

from simcore.engine.vote import TINY
from simcore.measures import Summary
from simcore.scenario import Scenario
from simcore.scenario.model import lacks_floor


def starts_at_floor(scenario: Scenario) -> bool:
    """Whether the audit probability has no way to fall, so that convergence says nothing."""
    master = scenario.master_at(1)
    return master.kind.has_floor and master.p_audit <= master.p_audit_min + TINY


def how_auditing_went(scenario: Scenario, summary: Summary, p_audit: float) -> str:
    """A clause such as `auditing reached its floor in round 9`. `p_audit` is that at the end."""
    reached = summary.rounds_to_converge
    if summary.audits == scenario.rounds:
        return "the master audited every task"
    if lacks_floor(scenario):
        audited = f"audited {summary.audits:,} of {scenario.rounds:,} tasks"
        return f"the master {audited if summary.audits else 'never audited'}"
    if starts_at_floor(scenario):
        if summary.audits == 0:
            return "the master never audited"
        course = "auditing started at its floor"
    elif not reached:
        return "auditing never reached its floor"
    elif _floor(scenario, reached) > _floor(scenario, reached - 1):
        course = f"auditing was at its floor once that was raised in round {reached:,}"
    elif _is_set_to_floor(scenario, reached):
        course = f"auditing was set to its floor in round {reached:,}"
    else:
        course = f"auditing reached its floor in round {reached:,}"

    if p_audit <= _floor(scenario, scenario.rounds) + TINY:
        return course
    # If an event lowered the floor, p_A can end above it without having risen.
    rose = "rose and " if p_audit > _floor(scenario, reached or 1) + TINY else ""
    return f"{course}, but {rose}ended above it"


def _is_set_to_floor(scenario: Scenario, round_number: int) -> bool:
    is_set = any(one.round == round_number and "p_audit" in one.set for one in scenario.events)
    master = scenario.master_at(round_number)
    return is_set and master.p_audit <= master.p_audit_min + TINY


def _floor(scenario: Scenario, round_number: int) -> float:
    return scenario.master_at(round_number).p_audit_min
