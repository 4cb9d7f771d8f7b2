"""Which of a behaviour's keys are searched, over what ranges, and which plans are tried first."""

import inspect
from collections.abc import Iterator, Mapping

from simcore.attack.plans import Plan, Plans, Range
from simcore.declarations import Key
from simcore.errors import InputError, quote, suggest
from simcore.scenario import Group
from simcore.scenario.own_keys import parameter_for, read_key
from simcore.scenario.parameter import Number, Parameter
from simcore.scenario.table import clean_key
from simcore.user_code import helpers_of, names_in, without_numba
from simcore.wording import joined
from simcore.workers import WorkerType
from simcore.workers.cartel import CARTEL

Ends = tuple[float, float]
REJOINS = "rejoins"
_MOST_ALLIES = 15  # Few masters ask more workers about one task.
_MOST_LIARS = 3


def is_our_cartel(kind: WorkerType) -> bool:
    """Whether it is the built-in cartel, and not a user's behaviour of that name."""
    return kind.name == CARTEL and not kind.is_users


def read_ranges(kind: WorkerType, given: Mapping[str, object]) -> dict[str, Ends]:
    """The user's own ranges, each a value, a pair, or text such as `0..50`."""
    parameters, ranges = _parameters_of(kind), {}
    for typed, value in given.items():
        if (name := clean_key(typed)) not in parameters:
            hint = suggest(name, parameters) if parameters else "It has no keys."
            raise InputError(f"{quote(typed)} is not a key of {kind.name!r}. {hint}", "range")
        ends = value.split("..") if isinstance(value, str) else value
        ends = list(ends) if isinstance(ends, list | tuple) else [ends]
        try:
            values = [read_key(parameters, name, end) for end in ends[:3]]
        except InputError as error:
            raise InputError(str(error), "range") from None
        if len(values) not in (1, 2) or tuple in map(type, values):
            message = f"{name}: {quote(value)} is not allowed; give a value, or LOW..HIGH."
            raise InputError(message, "range")
        if values[0] > values[-1]:
            message = f"{name}: {quote(value)} is the wrong way round; give LOW..HIGH."
            raise InputError(message, "range")
        ranges[name] = values[0], values[-1]
    return ranges


def unsearched_keys(kind: WorkerType, rounds: int, own: Mapping[str, Ends]) -> list[str]:
    """Those that have no range, and so keep their defaults. Refuses a behaviour with no others."""
    declared = _declared_ranges(kind, rounds, 1)
    lacking = [name for name in kind.reads if name not in declared and name not in own]
    if not kind.reads:
        raise InputError(f"{kind.name!r} has no keys, so it has no range to search.", "behaviour")
    if len(lacking) == len(kind.reads):
        raise InputError(
            f"{kind.name!r} has no range to search. Give {joined(list(map(repr, lacking)))} a "
            f"`high` in its Key, or give a range such as {lacking[0]}=0..50.",
            "behaviour",
        )
    return lacking


def without_new_names(kind: WorkerType, own: Mapping[str, Ends]) -> dict[str, Ends]:
    """The ranges that keep such workers from rejoining."""
    if any(key.name == REJOINS and isinstance(key.default, bool) for key in kind.keys):
        if own.get(REJOINS, (False, False))[1]:
            raise InputError(f"{REJOINS} takes new names, which are denied; keep one.", "range")
        return {**own, REJOINS: (False, False)}
    learn = without_numba(kind.learn)
    if inspect.isfunction(learn) and any("rejoin" in names_in(one) for one in helpers_of(learn)):
        raise InputError(
            f"{kind.name!r} takes new names in its own code. To have them denied, give it a key "
            f"{REJOINS!r} that is true or false.",
            "deny",
        )
    return dict(own)


def plans_of(kind: WorkerType, rounds: int, members: int, own: Mapping[str, Ends]) -> Plans:
    """For up to that many members."""
    defaults = {name: Group.default(name) for name in kind.shares}
    defaults |= {key.name: key.default for key in kind.keys}
    ends = _declared_ranges(kind, rounds, members) | dict(own)
    ranges = {"count": Range(1, members, members)}
    for name, default in defaults.items():
        low, high = ends.get(name, (default, default))
        ranges[name] = Range(low, high, default)
    starters = _cartels_starters(rounds) if is_our_cartel(kind) else _corners(ranges)
    return Plans(ranges, tuple(starters))


def _parameters_of(kind: WorkerType) -> dict[str, Parameter]:
    shared = {name: Group.parameters()[name] for name in kind.shares}
    return shared | {key.name: parameter_for(key) for key in kind.keys}


def _declared_ranges(kind: WorkerType, rounds: int, members: int) -> dict[str, Ends]:
    if is_our_cartel(kind):
        return {
            "earn": (0, rounds // 2),
            "boldness": (0, 1),
            "allies": (1, min(members, _MOST_ALLIES)),
            "lie_low": (0, rounds // 2),
            REJOINS: (False, True),
            "start": (1, rounds),
            "most_liars": (0, min(members - 1, _MOST_LIARS)),
        }
    ranges: dict[str, Ends] = {}
    for name, one in _parameters_of(kind).items():
        if not isinstance(one, Number):
            ranges[name] = False, True
        elif name in kind.shares and one.whole:  # It counts replies, and a run has no more.
            ranges[name] = one.low, min(one.high, rounds)
        elif one.high <= 1 if name in kind.shares else one.high != Key.high:
            ranges[name] = one.low, one.high
    return ranges


def _cartels_starters(rounds: int) -> Iterator[Plan]:
    """The likeliest first, since a short search tries no others."""
    yield {}
    yield {REJOINS: True}
    yield {REJOINS: True, "count": 3}
    yield {REJOINS: True, "earn": 10, "most_liars": 1}
    yield {REJOINS: True, "lie_low": 3}
    yield {"start": rounds // 5}
    yield {"start": rounds // 2, "lie_low": 30}
    yield {"boldness": 0}
    yield {"earn": 10}
    yield {"start": rounds * 9 // 10}
    for rejoins in (True, False):
        for keys in (
            {"allies": 2},
            {"allies": 3},
            {"start": rounds // 3},
            {"earn": 30},
            {"earn": 100},
            {"boldness": 0.2},
            {"boldness": 0.04},
            {"most_liars": 1},
            {"count": 5},
            {"earn": 30, "allies": 2},
        ):
            yield {REJOINS: rejoins, **keys}


def _corners(ranges: Mapping[str, Range]) -> Iterator[Plan]:
    yield {}
    for name, one in ranges.items():
        yield from ({name: one.low}, {name: one.high})
