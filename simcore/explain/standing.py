"""One worker's reputation at one moment, worked out."""

from collections.abc import Iterable
from decimal import MIN_EMIN, Context, Decimal
from functools import reduce

from simcore.engine.precision import SHRINK_BITS
from simcore.pool import Pool
from simcore.reputation import RuleSettings, find_rule
from simcore.scenario import Master
from simcore.wording import number

# A float cannot hold 0.5^1075, and the engine never lets it become 0.
EXACT = Context(Emin=MIN_EMIN)


def magnitude(value: float, depth: int) -> Decimal:
    """The number that the engine holds as a value and a depth."""
    return EXACT.multiply(Decimal(value), EXACT.power(2, -SHRINK_BITS * int(depth)))


def truthfulness(pool: Pool, place: int) -> Decimal:
    """The worker's truthfulness, however small."""
    record = pool.records[place]
    return magnitude(record["numerator"] / record["denominator"], record["depth"])


def summed_truthfulness(pool: Pool, places: Iterable[int]) -> Decimal:
    """The weight of some workers together."""
    return reduce(EXACT.add, (truthfulness(pool, place) for place in places), Decimal())


def reputation(pool: Pool, place: int) -> Decimal:
    """The worker's reputation, however small."""
    return EXACT.multiply(Decimal(pool.responsiveness[place]), truthfulness(pool, place))


def reputation_worked_out(pool: Pool, place: int) -> str:
    """`0.75 × 0.5 = 0.375`."""
    factors = f"{number(pool.responsiveness[place])} × {number(truthfulness(pool, place))}"
    return f"{factors} = {number(reputation(pool, place))}"


def truthfulness_worked_out(pool: Pool, place: int, master: Master) -> str:
    """The rule's formula with the worker's counters in it, and its value."""
    formula, value = find_rule(master.reputation).formula, number(truthfulness(pool, place))
    inputs = pool.track_record(place)._asdict()
    inputs |= {name: getattr(master, name) for name in RuleSettings._fields}
    filled = formula.format(**{name: number(amount) for name, amount in inputs.items()})
    if not filled:
        return value
    return f"{value} ({filled})" if " if " in filled else f"{filled} = {value}"
