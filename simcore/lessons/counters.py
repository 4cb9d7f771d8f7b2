"""Finds where a step's words would seem to contradict the totals under them."""

from simcore.lessons.loading import PLACEHOLDER
from simcore.lessons.schema import Fact, StepTable

_COUNTED = ("audits", "wrong", "unanswered", "cost", "p_audit")  # both a measure and a total


def totals_left_out(step: StepTable) -> dict[tuple[str, int], list[str]]:
    """By measure and lane, the totals on show that are quoted only as means or over some rounds.

    With each come the names of those facts.
    """
    shown = set(_COUNTED if step.totals is None else step.totals)
    shown |= {"unanswered"} if "wrong" in shown else set()
    named = PLACEHOLDER.findall(f"{step.text} {step.why}")
    quoted = {
        name: fact
        for name, fact in step.facts.items()
        if name in named and fact.measure in shown.intersection(_COUNTED) and fact.over != "percent"
    }
    given = {(fact.measure, fact.lane) for fact in quoted.values() if _is_the_total(fact, step)}
    left_out: dict[tuple[str, int], list[str]] = {}
    for name, fact in quoted.items():
        if (fact.measure, fact.lane) not in given:
            left_out.setdefault((fact.measure, fact.lane), []).append(name)
    return left_out


def _is_the_total(fact: Fact, step: StepTable) -> bool:
    return fact.over == "run" and fact.first == 1 and fact.last in (None, step.play_to)
