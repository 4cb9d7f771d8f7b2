"""An attack's answer in words. It is only ever the worst that we found."""

from collections.abc import Mapping, Sequence
from typing import Any

from simcore.attack.findings import BREAKING, Finding
from simcore.attack.question import AVAILABILITY, FAILED, NEW_NAMES, AttackQuestion
from simcore.experiments.results import WHAT_FAILING_IS
from simcore.experiments.statistics import figure, percent
from simcore.scenario.keys import spell
from simcore.wording import in_words, joined, sentence
from simcore.wording.vocabulary import words_for

NO_ANSWER_YET = "There is no answer yet, because the search has only begun."
WHAT_BREAKING_IS = (
    f"An attack breaks a master if it adds at least {percent(BREAKING)} of the tasks to those that "
    "fail without it."
)


def rough(share: float) -> str:
    """A share as a percentage with two digits, which is all that a search can vouch for."""
    return percent(share if 0.99 < share < 1 else float(f"{share:.2g}"))


def answer(question: AttackQuestion, finding: Finding, is_final: bool) -> str:
    """What that attack does, and how."""
    found = f"That is the worst that we found{'' if is_final else ' so far'}."
    plan = [plan_in_words(question, finding)] if finding.does_harm(question.aim) else []
    return " ".join([harm_in_words(question, finding), *plan, found])


def harm_in_words(question: AttackQuestion, finding: Finding) -> str:
    """As in `Three workers in thirty can make Paper (Linear) wrong on 88% of tasks.`"""
    who, failed, peace = who_attacks(question, finding), finding.failed, finding.peace_failed
    if question.aim != FAILED and not finding.does_harm(question.aim):
        return sentence(
            f"{who} earned no more by cheating under {finding.title} than by honest work"
        )
    if question.aim != FAILED:
        profit, honest = finding.profit.mean, finding.profit.mean - finding.gain.mean
        return sentence(
            f"{who} can earn {figure(profit)} a run under {finding.title}, against "
            f"{figure(honest)} for honest work"
        )
    if not finding.does_harm(FAILED):
        return sentence(
            f"{who} did no clear harm to {finding.title}, which failed on {rough(failed.mean)} of "
            f"tasks under attack and on {rough(peace.mean)} with none"
        )
    is_wrong = finding.unanswered.mean < failed.mean / 100 and not question.pool.consensus
    without = (
        f", against {rough(peace.mean)} with no attack" if peace.mean > failed.mean / 10 else ""
    )
    return sentence(
        f"{who} can make {finding.title} {'wrong' if is_wrong else 'fail'} on "
        f"{rough(failed.mean)} of tasks{without}"
    )


def who_attacks(question: AttackQuestion, finding: Finding) -> str:
    """As in `three workers in thirty`."""
    count = int(finding.plan["count"])
    total = question.pool.pool_size + count
    return f"{in_words(count)} worker{'' if count == 1 else 's'} in {in_words(total)}"


def plan_in_words(question: AttackQuestion, finding: Finding) -> str:
    """What the attacker's workers do, in whole sentences."""
    if question.is_cartel:
        return cartel_in_words(finding.plan, "cheat" if question.pool.consensus else "lie")
    keys = joined([f"{key} = {spell(finding.plan[key])}" for key in question.kind.reads])
    they_play = "It plays" if finding.plan["count"] == 1 else "They play"
    return f"{they_play} “{question.kind.name}” with {keys}."


def cartel_in_words(plan: Mapping[str, Any], lie: str = "lie") -> str:
    """A cartel's keys as sentences, with that word for what it does."""
    is_alone = plan["count"] == 1
    they, s = ("It", "s") if is_alone else ("They", "")
    if not plan["boldness"] or plan["allies"] > plan["count"]:
        return f"{they} never {lie}{s}."
    conditions = [
        f"from round {plan['start']:,}" if plan["start"] > 1 else "",
        f"on {percent(plan['boldness'])} of the tasks" if plan["boldness"] < 1 else "",
        f"when {in_words(plan['allies'])} of them have the task" if plan["allies"] > 1 else "",
    ]
    when = " ".join(filter(None, conditions))
    has_limit = 0 < plan["most_liars"] < plan["count"]
    is_always = not (when or plan["earn"] or plan["lie_low"] or has_limit)
    lies = f"always {lie}{s}" if is_always else f"{lie}{s} {when}".strip()
    if earn := plan["earn"]:
        answers = f"{earn:,} honest answer{'' if earn == 1 else 's'}"
        lies = f"first earn{s} trust with {answers}{'' if is_alone else ' each'}, then {lies}"
    deeds = []
    if rounds := plan["lie_low"]:
        deeds.append(f"stay{s} honest for {rounds:,} round{'' if rounds == 1 else 's'}")
    if plan["rejoins"]:
        deeds.append(f"come{s} back under a new name")
    caught = f", and {deeds[0]} when caught" if deeds else ""
    if deeds[1:]:
        caught = f". When caught, {they.lower()} {joined(deeds)}"
    limit = ""
    if has_limit:
        most = plan["most_liars"]
        limit = f" No more than {in_words(most)} of them {lie}{'s' if most == 1 else ''} at a time."
    return f"{they} {lies}{caught}.{limit}"


def defences(question: AttackQuestion, ranking: Sequence[Finding]) -> list[str]:
    """The best defence and its cost, and a cheaper one if there is any."""
    best, *others = ranking
    if not others:
        return [
            f"When nobody attacks, it {_in_peace(best)}. Attack other masters to find a defence."
        ]
    did = f"made it fail on {rough(best.failed.mean)} of tasks"
    did = did if best.failed.mean else "never made it fail"
    if question.aim != FAILED:
        more = f"{figure(best.gain.mean)} a run" if best.does_harm(question.aim) else "no"
        did = f"earned {more} more than honest work"
    told = [
        f"The best defence among these masters is {best.title}. The worst plan that we found for "
        f"it {did}. When nobody attacks, it {_in_peace(best)}."
    ]
    held = [one for one in ranking if not one.is_broken]
    held = [one for one in held if one.failed.mean < best.failed.mean + BREAKING]
    cheapest = min(held, key=lambda one: one.peace_cost.mean, default=best)
    if cheapest is not best:
        told.append(
            f"The cheapest that we did not break is {cheapest.title}, which costs "
            f"{figure(cheapest.peace_cost.mean)} a task in peace and failed on "
            f"{rough(cheapest.failed.mean)} under attack."
        )
    return told


def broken_in_words(question: AttackQuestion, findings: Sequence[Finding]) -> str:
    """Which of them the attack breaks, the worst first. It is empty if it breaks none."""
    broken = [one for one in findings if one.is_broken]
    titles = {rough(one.failed.mean): list[str]() for one in sorted(broken, key=_most_failed_first)}
    for one in broken:
        titles[rough(one.failed.mean)].append(one.title)
    shares = [f"{share} under {joined(named)}" for share, named in titles.items()]
    listed = f"{', '.join(shares[:-1])}, and {shares[-1]}" if shares[1:] else "".join(shares)
    most = question.members
    cartel = f"A cartel of up to {in_words(most)}" if most > 1 else "A single cheat"
    return listed and (
        f"{cartel} breaks {in_words(len(broken))} of these masters. The share of tasks that then "
        f"fail is about {listed}."
    )


def method(question: AttackQuestion, runs: int, runs_of_a_size: int) -> str:
    """What the figures rest on. `runs_of_a_size` is 0 if only one size was searched."""
    pool, members = question.pool, question.members
    there = "as often offline as the pool's" if AVAILABILITY in question.denied else "always online"
    names = ", and could take no new names" if NEW_NAMES in question.denied else ""
    sizes = f" At other sizes we played {runs_of_a_size:,}." if runs_of_a_size else ""
    return (
        f"Up to {members:,} worker{'' if members == 1 else 's'} joined the pool of "
        f"{pool.pool_size:,}. The attacker's workers were {there}{names}. We searched the plans of "
        f"“{question.kind.name}” for each master, and then played the worst on at least {runs:,} "
        f"fresh seeds of {pool.rounds:,} task{'' if pool.rounds == 1 else 's'}.{sizes} "
        f"{words_for(pool)(WHAT_FAILING_IS)} {WHAT_BREAKING_IS} A longer search, a longer run or a "
        "kind of plan that we did not try may do more harm."
    )


def _in_peace(finding: Finding) -> str:
    failed = finding.peace_failed.mean
    fails = f" and fails on {rough(failed)}" if failed else ", and we saw no failure"
    return f"costs {figure(finding.peace_cost.mean)} a task{fails}"


def _most_failed_first(finding: Finding) -> float:
    return -finding.failed.mean
