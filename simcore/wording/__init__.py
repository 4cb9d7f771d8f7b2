"""Numbers and lists of workers as a sentence needs them."""

import math
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal

Amount = float | Decimal

# What p_C is called for a worker that means well, and so never cheats.
MISTAKE_RATE = "Chance of a mistake"

_DIGITS = 4
_MOST_NAMED = 8
_MOST_SENTENCES = 6
_SMALL_NUMBERS = (
    "no one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen "
    "sixteen seventeen eighteen nineteen"
)
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"


def in_words(count: int) -> str:
    """`three` or `thirty-two`, and digits from 100."""
    small, (tens, ones) = _SMALL_NUMBERS.split(), divmod(count, 10)
    if count < len(small):
        return small[count]
    if count >= 100:
        return f"{count:,}"
    return _TENS.split()[tens - 2] + (f"-{small[ones]}" if ones else "")


def number(value: Amount, digits: int = _DIGITS) -> str:
    """A few significant digits, however small the value."""
    if isinstance(value, int):
        return f"{value:,}"
    if isinstance(value, float) and not math.isfinite(value):  # from a user's master
        return str(value)
    mantissa, _, exponent = f"{value:.{digits - 1}e}".partition("e")
    if value and int(exponent) < -4:
        text = f"{float(mantissa):.{digits}g}e{int(exponent)}"
    else:
        decimals = max(0, digits - 1 - int(exponent))
        text = f"{float(value) + 0.0:,.{decimals}f}"
        text = text.rstrip("0").rstrip(".") if "." in text else text
    return text.replace("-", "−")


def term(value: Amount) -> str:
    """A number that follows an operator."""
    return f"({number(value)})" if value < 0 else number(value)


def told_apart(a: Amount, b: Amount) -> tuple[str, str]:
    """Two numbers, with enough digits that they do not look equal unless they are."""
    digits = next((d for d in range(_DIGITS, 18) if number(a, d) != number(b, d)), _DIGITS)
    return number(a, digits), number(b, digits)


def went(old: Amount, new: Amount) -> str:
    """The words that lead up to a value's new self: `went from 0.5 to`, or `stayed at`."""
    return "stayed at" if old == new else f"went from {number(old)} to"


def joined(words: Sequence[str]) -> str:
    """`a, b and c`."""
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def named(workers: Iterable[int]) -> str:
    """`worker 3`, `workers 1, 2 and 4`, or the first few and how many more."""
    ids = list(workers)
    shown = ids if len(ids) <= _MOST_NAMED else ids[: _MOST_NAMED - 3]
    more = [f"{len(ids) - len(shown):,} more"] if len(shown) < len(ids) else []
    return f"worker{'s' * (len(ids) > 1)} {joined([*map(str, shown), *more])}"


def sentence(text: str) -> str:
    """With a capital and a full stop."""
    return f"{text[0].upper()}{text[1:]}."


def each(workers: Sequence[int], describe: Callable[[int], str]) -> list[str]:
    """A sentence for each worker, shared by those that are alike, and only for the first few."""
    alike: dict[str, list[int]] = {}
    for worker in workers:
        text = describe(worker)
        if text not in alike and len(alike) == _MOST_SENTENCES:
            break
        alike.setdefault(text, []).append(worker)
    sentences = [sentence(named(ids) + text) for text, ids in alike.items()]
    if left := len(workers) - sum(map(len, alike.values())):
        sentences.append(f"The same rule applies to {left:,} more.")
    return sentences
