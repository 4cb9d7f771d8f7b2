"""What the paper proves about a scenario.

Eventual correctness: from some round on, every result is correct and p_A stays at its floor.
"""

from bisect import bisect_right
from collections import Counter
from dataclasses import dataclass
from itertools import accumulate
from typing import Literal, NamedTuple

from simcore.reputation import find_rule
from simcore.reputation.builtin import PAPER_RULES
from simcore.scenario import Master, Scenario
from simcore.scenario.rosters import has_rosters
from simcore.scenario.schema import Span, span_ends

Verdict = Literal["guaranteed", "not_guaranteed", "unknown"]
VERDICT_TITLES = {
    "guaranteed": "Eventual correctness is guaranteed",
    "not_guaranteed": "Eventual correctness is not guaranteed",
    "unknown": "Eventual correctness is outside what the paper proves",
}
_NOT_THE_FLOOR = "That round can come long after the audit probability first reaches its floor."


@dataclass(frozen=True)
class Guarantee:
    """Whether the paper proves that results are right in the end.

    `verdict` is `guaranteed`, `not_guaranteed` or `unknown`, and `reason` says why. `result` names
    the paper's theorem or observation, if one applies.
    """

    verdict: Verdict
    reason: str
    result: str = ""


class _Kind(NamedTuple):
    """All that the theory asks about a worker."""

    type: str
    availability: Span
    colludes: bool
    spell: int

    @property
    def always_replies(self) -> bool:
        # A value drawn from [0.8, 1] is below 1.
        return span_ends(self.availability)[0] == 1

    @property
    def never_replies(self) -> bool:
        return span_ends(self.availability)[1] == 0


def guarantee(scenario: Scenario) -> Guarantee:
    """Whether eventual correctness is guaranteed, not guaranteed, or outside the paper's proofs."""
    master, pool = scenario.master_at(scenario.rounds), _final_pool(scenario)
    if rivals := [kind.title for kind in scenario.mechanisms if not kind.has_proofs]:
        return Guarantee(
            "unknown",
            f"The paper's proofs are about its own master, and say nothing of “{rivals[0]}”.",
        )
    if scenario.consensus:
        return Guarantee(
            "unknown",
            "The theorems need audits that find the truth, and here an audit finds only the "
            "workers' consensus.",
        )
    if any(one.common("audit_error") for _, one in scenario.masters()):
        return Guarantee(
            "unknown",
            "The theorems need audits that find the truth, and here an audit can itself be wrong.",
        )
    in_the_end = "after the last event, " if scenario.events else ""

    # These two hold whatever went before, so events do not disturb them.
    if master.p_audit_min == 1:
        return Guarantee(
            "guaranteed",
            f"No theorem is needed: {in_the_end}the audit floor is 1, so the master redoes every "
            "task itself and gains nothing from its workers.",
        )
    if has_rosters(scenario):
        return Guarantee(
            "unknown",
            "The theorems assume that the master may choose any worker for any task, and here a "
            "task is open to only some of them.",
        )
    if not any(kind.always_replies and kind.type != "malicious" for kind in pool):
        return Guarantee(
            "not_guaranteed",
            f"Observation 2 needs a worker that is not malicious and always replies (d = 1), and "
            f"{in_the_end}this pool has none. Any unaudited round may end wrong or unanswered.",
            "Observation 2",
        )
    if any(group.lifetime and group.count for group in scenario.workers):
        return Guarantee(
            "unknown",
            "The theorems assume that the workers stay, and here strangers take their places.",
        )
    if scenario.events:
        return Guarantee(
            "unknown",
            "The theorems assume that the workers and the master's settings never change, and "
            "this scenario has events.",
        )

    malicious = sum(count for kind, count in pool.items() if kind.type == "malicious")
    if master.selection == "fixed" and malicious >= master.select:
        return Guarantee(
            "not_guaranteed",
            f"By Observation 1: the team never changes, and the pool has enough malicious workers "
            f"({malicious:,}) to fill it (n = {master.select:,}).",
            "Observation 1",
        )
    if (frozen := _why_audits_never_ease(master)) and master.p_audit > master.p_audit_min:
        return Guarantee(
            "not_guaranteed",
            f"With {frozen}, the audit probability never falls from {master.p_audit:g} to its "
            f"floor of {master.p_audit_min:g}, even if every result is correct.",
        )
    if gaps := _unmet_premises(master, pool):
        return Guarantee("unknown", " ".join(gaps))
    return _theorem_2(master, pool) if master.reputation == "boinc" else _theorem_1(master)


def _final_pool(scenario: Scenario) -> Counter[_Kind]:
    """How many workers of each kind there are once every event has happened."""
    kinds = [_Kind(*(getattr(group, key) for key in _Kind._fields)) for group in scenario.workers]
    ends = list(accumulate(group.count for group in scenario.workers))
    pool: Counter[_Kind] = Counter()
    for kind, group in zip(kinds, scenario.workers, strict=True):
        pool[kind] += group.count
    changed: dict[int, _Kind] = {}
    for event in scenario.timeline():
        traits = {key: event.set[key] for key in _Kind._fields if key in event.set}
        for worker in event.workers or ():
            old = changed.get(worker) or kinds[bisect_right(ends, worker)]
            changed[worker] = old._replace(**traits)
            pool[old] -= 1
            pool[changed[worker]] += 1
    return +pool


def _why_audits_never_ease(master: Master) -> str:
    if master.learning_rate == 0:
        return "a master's learning rate α_m of 0"
    return "a tolerance τ of 0" if master.tolerance == 0 else ""


def _unmet_premises(master: Master, pool: Counter[_Kind]) -> list[str]:
    gaps = []
    if others := sorted({kind.type for kind in pool} - {"altruistic", "malicious"}):
        gaps.append(
            "The theorems cover pools of altruistic and malicious workers only, and this one has "
            f"{' and '.join(others)} workers."
        )
    if any(kind.type == "malicious" and not kind.colludes for kind in pool):
        gaps.append("The theorems assume that all wrong answers agree, and here they do not.")
    if any(kind.spell > 1 and not (kind.always_replies or kind.never_replies) for kind in pool):
        gaps.append("The theorems assume that each reply is drawn afresh, not for a whole spell.")
    if master.reputation not in PAPER_RULES:
        title = find_rule(master.reputation).title
        gaps.append(f"The theorems cover Linear, Exponential and BOINC reputation, not {title}.")
    # When everyone is chosen, all ways of choosing are the same.
    if master.selection != "reputation" and master.select < pool.total():
        gaps.append(f"The theorems assume selection by reputation, not a {master.selection} team.")
    if frozen := _why_audits_never_ease(master):
        gaps.append(f"The theorems assume that p_A can fall, and with {frozen} it cannot.")
    if master.p_audit_min == 0:
        gaps.append("The proofs need audits to go on for ever, and with a floor of 0 they can end.")
    return gaps


def _theorem_1(master: Master) -> Guarantee:
    return Guarantee(
        "guaranteed",
        "By Theorem 1: every worker is altruistic or malicious, an altruist always replies, and "
        f"reputation is {find_rule(master.reputation).title}. From some round on, every result is "
        f"correct. {_NOT_THE_FLOOR}",
        "Theorem 1",
    )


def _theorem_2(master: Master, pool: Counter[_Kind]) -> Guarantee:
    # An altruist that never replies earns no streak, so it crowds nobody out.
    part_timers = sum(
        count
        for kind, count in pool.items()
        if kind.type == "altruistic" and not (kind.always_replies or kind.never_replies)
    )
    count = f"the altruists that reply only sometimes number {part_timers:,}"
    if part_timers < master.select:
        return Guarantee(
            "guaranteed",
            f"By Theorem 2: {count}, too few to fill a team of {master.select:,}, so one that "
            f"always replies gets a place. From some round on, every result is correct. "
            f"{_NOT_THE_FLOOR}",
            "Theorem 2",
        )
    return Guarantee(
        "not_guaranteed",
        f"By Theorem 2: {count}, enough to fill a team of {master.select:,}. If they earn trust "
        "first under the BOINC rule, nobody else is chosen again, and some rounds go unanswered "
        "for ever. Many runs escape this.",
        "Theorem 2",
    )
