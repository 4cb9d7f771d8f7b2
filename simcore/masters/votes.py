"""Sentences that several masters' explanations share."""

from collections.abc import Callable

from simcore.masters.task import Reply, Seen
from simcore.wording import joined, number, sentence, told_apart

AT_RANDOM = "The master picks at random, so your next chance is as good as anyone's."

_MOST_ANSWERS = 4
_MOST_TERMS = 6


def counted(count: int, noun: str, plural: str = "") -> str:
    """`1 vote`, or `3 votes`."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def why_it_gave_up(seen: Seen) -> str:
    """Why a master stopped asking before its rule was met, as a clause."""
    if len(seen.asked) == seen.settings.max_asked:
        return f"it may ask no more than {len(seen.asked):,}"
    return "nobody was left to ask"


def asked_for_replies(seen: Seen) -> str:
    """How a master fared that asks until it has `select` replies."""
    wanted, got = counted(seen.settings.select, "reply", "replies"), len(seen.replies)
    if got == seen.settings.select:
        return f"The master asks until it has {wanted}."
    return f"The master wanted {wanted} and got {got:,}, since {why_it_gave_up(seen)}."


def votes(seen: Seen) -> list[str]:
    """Each answer's senders counted, and the lot if the commonest were level."""
    counts = {answer: len(senders) for answer, senders in seen.by_answer().items()}
    ranked = sorted(counts, key=lambda answer: -counts[answer])[:_MOST_ANSWERS]
    parts = [f"{seen.name(answer)} has {counted(counts[answer], 'vote')}" for answer in ranked]
    return [sentence(joined(parts)), *_lot(list(counts.values()))] if counts else []


def weights(seen: Seen, weight_of: Callable[[Reply], float]) -> tuple[list[str], list[float]]:
    """A sentence for each of the heaviest answers, and every answer's weight, heaviest first."""
    terms = {answer: list(map(weight_of, group)) for answer, group in seen.by_answer().items()}
    ranked = sorted(terms, key=lambda answer: -sum(terms[answer]))
    sentences = [
        sentence(f"{seen.name(answer)} weighs {worked_out(terms[answer], '+', sum(terms[answer]))}")
        for answer in ranked[:_MOST_ANSWERS]
    ]
    totals = [sum(terms[answer]) for answer in ranked]
    return sentences + ([] if seen.audited else _lot(totals)), totals


def worked_out(terms: list[float], operator: str, result: float) -> str:
    """`1 + 2 = 3`, or the result alone where the terms are too few or too many to help."""
    if not 1 < len(terms) <= _MOST_TERMS:
        return number(result)
    return f"{f' {operator} '.join(map(number, terms))} = {number(result)}"


def against(drawn: float, chance: float) -> str:
    """How a draw fell, as a clause that ends in the chance."""
    draw, limit = told_apart(drawn, chance)
    return f"its random draw, {draw}, was {'below' if drawn < chance else 'not below'} {limit}"


def _lot(totals: list[float]) -> list[str]:
    level = sum(max(totals) - total <= 1e-12 * (max(totals) + total) for total in totals)
    return [f"There are {level:,} answers level at the top, so a fair draw decided."] * (level > 1)
