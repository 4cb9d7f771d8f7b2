"""Our own master, which audits when it is unsure. No proof stands behind it.

The steps are numbered as in docs/masters.md.
"""

import math
from collections import defaultdict
from dataclasses import replace
from typing import Any

from simcore.declarations import Kept, Key
from simcore.masters.registry import master
from simcore.masters.task import NO_ANSWER, Reply, Seen, Task
from simcore.masters.votes import against, counted, weights, why_it_gave_up
from simcore.wording import each, named, number, sentence, told_apart

TRUSTED_ODDS = 100.0
STRANGERS_ODDS = 3.0  # against, so that a lucky start earns no weight
FIRST_STREAK = 10  # the checks in a row that earn a stranger trust
SLIP_ADDS = 2  # to that streak
BETRAYAL_MULTIPLIES = 4
LONGEST_STREAK = 10_000
RELIED_ON = 2.0  # the weight from which misleading the master is a betrayal, even without trust
FADING = 0.99  # of older checks, at each new one
SILENCE = 0.95  # what is left of a worker's confidence, for each silence in a row
SPOT_RATE = 0.01
WITNESS_RATE = 0.25
WITNESS_DRAWS = 8
WIDE_REPLIES = 15


def lead_needed(risk: float) -> float:
    """The log-odds of being right that leave just that chance of being wrong."""
    return math.log((1 - risk) / risk)


def is_trusted(record: Any) -> bool:
    """Whether the worker has passed enough checks in a row."""
    return bool(record.streak >= record.needed)


def is_spotless(record: Any) -> bool:
    """Whether the worker's dissent is enough to cause an audit."""
    return is_trusted(record) or bool(record.weight > 0 and record.failed == 0)


def is_betrayal(record: Any, misled: bool) -> bool:
    """Whether a failed check is more than a slip. It `misled` if the master believed it."""
    return is_trusted(record) or bool(misled and record.weight >= RELIED_ON)


def streak_after_failing(needed: float, has_betrayed: bool) -> float:
    """The streak that trust takes from now on."""
    return min(needed * BETRAYAL_MULTIPLIES if has_betrayed else needed + SLIP_ADDS, LONGEST_STREAK)


def explain(seen: Seen) -> list[str]:
    """Why it stopped asking, why it audited or did not, and who gained or lost its trust."""
    needed = lead_needed(seen.settings.risk)
    vote = _first(seen, _end_of_asking(seen, 0, 0))
    believed = _leader(vote) if _lead(vote) > needed else NO_ANSWER
    sentences = [
        f"The master asks its best workers first. For a risk of {number(seen.settings.risk)}, one "
        f"answer must lead by a weight of more than {number(needed)}.",
        *_how_it_stood(vote),
    ]
    if believed == NO_ANSWER or _objectors(vote):
        sentences += _verdict(vote)
    elif seen.draw(0) < SPOT_RATE:
        found = "confirmed" if seen.accepted == believed else "overturned"
        sentences += [
            f"It made a spot audit all the same: {against(seen.draw(0), SPOT_RATE)}.",
            f"The audit {found} {seen.name(believed)}.",
        ]
    else:
        vote, opinion = _second_opinion(seen, vote)
        sentences += [f"It made no spot audit: {against(seen.draw(0), SPOT_RATE)}.", *opinion]
        sentences += _verdict(vote)
    if more := len(seen.asked) - len(vote.asked):
        sentences.append(
            f"After the audit, it asked {counted(more, 'more worker')}, so as to check "
            "many with one audit."
        )
    return sentences + _changes_of_trust(seen, believed)


def _first(seen: Seen, count: int) -> Seen:
    return replace(seen, asked=seen.asked[:count])


def _totals(vote: Seen) -> dict[int, float]:
    totals: dict[int, float] = defaultdict(float)
    for reply in vote.replies:
        totals[reply.answer] += reply.before.weight
    return totals


def _leader(vote: Seen) -> int:
    totals = _totals(vote)
    return max(totals, key=lambda answer: totals[answer])


def _lead(vote: Seen) -> float:
    first, second, *_ = sorted([*_totals(vote).values(), 0.0, 0.0], reverse=True)
    return first - second


def _objectors(vote: Seen) -> list[Reply]:
    leader = _leader(vote)
    return [one for one in vote.replies if one.answer != leader and is_spotless(one.before)]


def _end_of_asking(seen: Seen, start: int, replies: int) -> int:
    """How many had been asked when `_ask_the_best` stopped."""
    for count in range(start, len(seen.asked)):
        vote = _first(seen, count)
        is_met = _lead(vote) > lead_needed(seen.settings.risk) and len(vote.replies) >= replies
        if is_met or not seen.asked[count].before.weight:
            return count
    return len(seen.asked)


def _how_it_stood(vote: Seen) -> list[str]:
    lead, needed = _lead(vote), lead_needed(vote.settings.risk)
    sums = weights(replace(vote, audited=True), lambda reply: reply.before.weight)[0]
    has = f"a lead of {told_apart(lead, needed)[0]}"
    if lead > needed:
        return [*sums, f"That is {has}, which is enough, so it stopped asking."]
    is_full = len(vote.asked) == vote.settings.max_asked
    cause = why_it_gave_up(vote) if is_full else "it had no worker with any weight to ask next"
    if not vote.asked:
        return ["The worker that it would have asked first has no weight, so it held no vote."]
    if not vote.replies:
        return [f"Nobody replied, and {cause}."]
    return [*sums, f"That is {has}, which is too little, and {cause}."]


def _second_opinion(seen: Seen, vote: Seen) -> tuple[Seen, list[str]]:
    """The vote as it stood after step 3, and what happened in that step."""
    draw = against(seen.draw(1), WITNESS_RATE)
    if seen.draw(1) >= WITNESS_RATE:
        return vote, [f"It wanted no second opinion: {draw}."]
    wanted = f"It wanted a second opinion: {draw}."
    if len(seen.replies) == len(vote.replies):
        return seen, [wanted, "It got none from a worker with at least as many passes as failures."]
    witness = seen.replies[len(vote.replies)]
    count, said = seen.asked.index(witness) + 1, f"Worker {witness.worker}, drawn at random,"
    if witness.answer == _leader(vote):
        return _first(seen, count), [wanted, f"{said} agreed."]
    longer = _first(seen, _end_of_asking(seen, count, len(vote.replies) + 2))
    then = f"so the master turned to {named(one.worker for one in longer.asked[count:])}"
    if len(longer.asked) == count:
        then = "and the master could ask no further worker with any weight"
    sums = weights(replace(longer, audited=True), lambda reply: reply.before.weight)[0]
    lead = told_apart(_lead(longer), lead_needed(seen.settings.risk))[0]
    return longer, [wanted, f"{said} disagreed, {then}.", *sums, f"The lead is now {lead}."]


def _verdict(vote: Seen) -> list[str]:
    if not vote.audited:
        return [f"It was sure enough of {vote.name(vote.accepted)} to do without an audit."]
    if _lead(vote) <= lead_needed(vote.settings.risk):
        return ["It was not sure enough, so it audited."]
    objectors = named(reply.worker for reply in _objectors(vote))
    return [
        sentence(
            f"it audited because {objectors} disagreed, and it never overrules a worker that is "
            "trusted, or that has weight and has never failed a check"
        )
    ]


def _changes_of_trust(seen: Seen, believed: int) -> list[str]:
    changes = {}
    for reply in seen.replies:
        before, after = reply.before, reply.after
        if is_trusted(after) and not is_trusted(before):
            changes[reply.worker] = f" earned trust, with {number(after.streak)} passes in a row"
        elif reply.answer != seen.accepted and is_betrayal(before, reply.answer == believed):
            changes[reply.worker] = (
                " betrayed the master, and so lost every pass. Trust now takes "
                f"{number(streak_after_failing(before.needed, True))} passes in a row"
            )
    return each(list(changes), lambda worker: changes[worker])


@master(
    "confidence",
    title="Confidence",
    source="Trustpool's own, with no proof behind it.",
    keys=[
        Key(
            "risk",
            0.02,
            label="Risk accepted",
            help="The master audits unless it puts the chance of a wrong answer below this. "
            "A lower risk costs more.",
            low=1e-9,
            high=0.5,
        )
    ],
    keeps=[
        Kept(
            "confidence",
            "Confidence",
            help="Confidence is the chance that the master gives a worker of being right: "
            f"(passed + 1) / (passed + failed + {1 + STRANGERS_ODDS:.0f}), or "
            f"{TRUSTED_ODDS / (1 + TRUSTED_ODDS):.2f} once its streak has earned it trust. Each "
            f"silence since its last reply takes off {1 - SILENCE:.0%}.",
            start=1 / (1 + STRANGERS_ODDS),
        ),
        Kept("weight", "Weight"),
        Kept("streak", "Streak"),
        Kept("needed", "Streak needed for trust", start=FIRST_STREAK),
        Kept(
            "passed",
            "Checks passed",
            help=f"Each new check first multiplies the counts of passes and failures by {FADING}.",
        ),
        Kept("failed", "Checks failed"),
        Kept("silences"),  # since its last reply
    ],
    audits=True,
    explain=explain,
    picks="The master first asks those in whom it has the most confidence. Anyone else is asked "
    "once those fall to their level, or when it draws someone for a second opinion.",
)
def confidence(task: Task, workers: Any, settings: Any) -> int:
    """It asks its most trusted workers first, and audits when their replies leave it unsure."""
    needed = lead_needed(settings.risk)
    _ask_the_best(task, workers, needed, 0)  # step 1
    believed = task.heaviest() if task.lead() > needed else NO_ANSWER
    is_sure = _is_sure(task, workers, needed)
    is_spot_audit = is_sure and task.happens(SPOT_RATE)  # step 2
    if is_sure and not is_spot_audit and task.happens(WITNESS_RATE):  # step 3
        opinion = _ask_a_witness(task, workers)
        if opinion != NO_ANSWER and opinion != believed:
            _ask_the_best(task, workers, needed, task.replies() + 1)
            is_sure = _is_sure(task, workers, needed)

    is_audit = is_spot_audit or not is_sure  # step 4
    accepted = task.audit() if is_audit else task.heaviest()
    if is_audit and not (is_sure and accepted == believed):
        while task.replies() < WIDE_REPLIES and task.can_ask():
            worker = task.best()
            task.ask(worker, workers[worker].weight)

    for place in range(task.asked()):  # steps 5 and 6
        record, answer = workers[task.worker(place)], task.answer(place)
        record.silences = record.silences + 1 if answer == NO_ANSWER else 0
        if answer != NO_ANSWER and (is_audit or answer != accepted or task.senders(answer) > 1):
            _note_check(record, answer == accepted, answer == believed)
        _rate(record)
    return accepted


def _ask_the_best(task: Task, workers: Any, needed: float, replies: int) -> None:
    while (task.lead() <= needed or task.replies() < replies) and task.can_ask():
        worker = task.best()
        if workers[worker].weight == 0:
            break
        task.ask(worker, workers[worker].weight)


def _ask_a_witness(task: Task, workers: Any) -> int:
    """At random, since the next best may have turned together with the best."""
    for _ in range(WITNESS_DRAWS):
        if not task.can_ask():
            break
        worker = task.anyone()
        if workers[worker].failed <= workers[worker].passed:
            answer = task.ask(worker, workers[worker].weight)
            if answer != NO_ANSWER:
                return answer
    return NO_ANSWER


def _is_sure(task: Task, workers: Any, needed: float) -> bool:
    leader = task.heaviest()
    for place in range(task.asked()):
        answer = task.answer(place)
        if answer != NO_ANSWER and answer != leader and is_spotless(workers[task.worker(place)]):
            return False
    return task.lead() > needed


def _note_check(record: Any, has_passed: bool, was_believed: bool) -> None:
    if not has_passed:
        has_betrayed = is_betrayal(record, was_believed)
        record.passed = 0 if has_betrayed else record.passed
        record.needed = streak_after_failing(record.needed, has_betrayed)
    record.streak = record.streak + 1 if has_passed else 0
    record.passed = FADING * record.passed + has_passed
    record.failed = FADING * record.failed + (not has_passed)


def _rate(record: Any) -> None:
    odds = (record.passed + 1) / (record.failed + STRANGERS_ODDS)
    odds = TRUSTED_ODDS if is_trusted(record) else odds
    record.weight = max(0.0, math.log(odds))
    record.confidence = odds / (1 + odds) * SILENCE**record.silences
