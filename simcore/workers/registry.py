"""What a behaviour declares, and the table of known types of worker."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar
from zlib import crc32

from simcore.declarations import Kept, Key, fault_in_keeps, fault_in_keys, first_paragraph
from simcore.errors import InputError
from simcore.plugins import check_name, find_loaded, load_configured, note_defined
from simcore.user_code import is_built_in
from simcore.workers.turn import Result, Turn

MOST_TYPES = 100  # the engine holds a worker's type in one byte
# fmt: off
SHARED_KEYS = (
    "p_cheat", "aspiration", "learning_rate", "task_cost", "wake_streak", "attack_length",
    "rest_length",
)
# fmt: on
YIELDING = ("cartel",)  # A user's behaviour may be older than it and its keys, and keeps its names.
CHANCE = "p_cheat"  # the name of the number that is drawn as a worker's chance of lying
_LOOKS = (("#c2255c", "✚"), ("#0b7285", "✖"), ("#5c940d", "◈"), ("#862e9c", "◩"), ("#a9642b", "◑"))

Act = Callable[[Turn, Any, Any, Any], int]
_F = TypeVar("_F", bound=Act)


class WorkerType(NamedTuple):
    """A type of worker, with all that `behaviour` was told of it.

    `description` follows the words "a worker that". `act` is None for the paper's three types and
    for those whose answers are in a log, since the engine plays these itself.
    """

    description: str
    extension: bool = False
    colour: str = "#868e96"
    glyph: str = "●"  # so that colour is never the only cue
    varies: bool = False  # whether it cheats other than always or never
    means_well: bool = False  # whether its wrong answers are mistakes, not lies
    is_logged: bool = False  # whether the scenario's log has its answers
    name: str = ""
    keys: tuple[Key, ...] = ()
    shares: tuple[str, ...] = ()
    keeps: tuple[Kept, ...] = ()
    group_keeps: tuple[Kept, ...] = ()
    alone: bool = True
    act: Act | None = None
    learn: Callable[[Result, Any, Any, Any], object] | None = None
    begin: Callable[[Turn, Any, Any, Any], object] | None = None
    explain: Callable[[Any, Any, Any, Any], str] | None = None
    missed: Callable[[Turn, Any, Any, Any], object] | None = None

    @property
    def is_users(self) -> bool:
        """Whether it does not come with Trustpool."""
        return self.act is not None and not is_built_in(self.act)

    @property
    def reads(self) -> tuple[str, ...]:
        """The keys of a group that matter under this type, besides those that always do."""
        return (*self.shares, *(key.name for key in self.keys))

    @property
    def has_chance(self) -> bool:
        """Whether it has a chance of lying to show."""
        if self.act is None:
            return not self.is_logged
        return CHANCE in (*self.shares, *(kept.name for kept in self.keeps))


WORKER_TYPES: dict[str, WorkerType] = {}


def add_type(kind: WorkerType) -> None:
    """Enter a type in the table, where its place is its number in the engine."""
    WORKER_TYPES[kind.name] = kind


def behaviour(
    name: str,
    *,
    keys: Sequence[Key] = (),
    shares: Sequence[str] = (),
    keeps: Sequence[Kept] = (),
    group_keeps: Sequence[Kept] = (),
    learn: Callable[[Result, Any, Any, Any], object] | None = None,
    begin: Callable[[Turn, Any, Any, Any], object] | None = None,
    missed: Callable[[Turn, Any, Any, Any], object] | None = None,
    explain: Callable[[Any, Any, Any, Any], str] | None = None,
    alone: bool = False,
    means_well: bool = False,
    varies: bool = True,
    colour: str = "",
    glyph: str = "",
) -> Callable[[_F], _F]:
    """A decorator that makes `function(turn, me, group, settings)` a type of worker of that name.

    The function gets a `Turn`, and returns `HONEST`, `LIE` or `SILENT`. `me` has the worker's
    numbers from `keeps`, and `group` has those from `group_keeps`. `settings` has its own `keys`,
    and those of a group's usual keys that it `shares`, such as `p_cheat`. If it keeps or shares a
    number called `p_cheat`, the page draws that as its chance of lying.

    Four more functions take the same last three arguments. `learn` gets a `Result` after each
    reply. `begin` gets a `Turn` before the first round, and whenever an event changes the worker.
    `missed` gets the `Turn` of a task that was sent to the worker while it was offline.
    `explain` gets `now`, which has only `now.round`, and returns a phrase such as "lying low".

    One that plays `alone` is told of no allies, which saves time. Its wrong answers are called
    mistakes if it `means_well`, and it gets no line of its own unless its chance of lying `varies`.
    The page marks it with a `glyph` in a `colour`, such as "◆" and "#d9a400".
    """
    check_name(name, "behaviour")
    usual_colour, usual_glyph = _LOOKS[crc32(name.encode()) % len(_LOOKS)]

    def register(function: _F) -> _F:
        known = WORKER_TYPES.get(name)
        # Running a notebook cell again replaces its behaviour; another module may not.
        is_taken = known and not _yields(known)
        if known and is_taken and getattr(known.act, "__module__", None) != function.__module__:
            raise InputError(f"there is already a type of worker named {name!r}.")
        new = WorkerType(
            _after_a_worker_that(first_paragraph(function)),
            extension=True,
            colour=colour or usual_colour,
            glyph=glyph or usual_glyph,
            varies=bool(varies),
            means_well=bool(means_well),
            name=name,
            keys=tuple(keys),
            shares=tuple(shares),
            keeps=tuple(keeps),
            group_keeps=tuple(group_keeps),
            alone=bool(alone),
            act=function,
            learn=learn,
            begin=begin,
            missed=missed,
            explain=explain,
        )
        if fault := _fault_in(new):
            raise InputError(f"the behaviour {name!r} {fault}.")
        add_type(new)
        note_defined(name, function, learn, begin, missed, explain)
        return function

    return register


def available_types() -> Mapping[str, WorkerType]:
    """Every type of worker by name: built in, installed, or named in TRUSTPOOL_RULES."""
    load_configured()
    return WORKER_TYPES


def find_type(name: str) -> WorkerType:
    """The type of that name, or an error that says how to get it."""
    return find_loaded(name, available_types(), "behaviour")


def _yields(kind: WorkerType) -> bool:
    return kind.name in YIELDING and not kind.is_users


def _after_a_worker_that(sentence: str) -> str:
    """`It lies in pairs.` as `lies in pairs`."""
    if sentence.startswith("It "):
        return sentence.removeprefix("It ").removesuffix(".")
    return f"follows this rule: {sentence.removesuffix('.')}" if sentence else "has its own rule"


def _fault_in(new: WorkerType) -> str:
    others = [one for one in WORKER_TYPES.values() if one.name != new.name]
    if len(others) >= MOST_TYPES:
        return f"is one too many; the limit is {MOST_TYPES} types of worker"
    their_keys = (key for one in others if not _yields(one) for key in one.keys)
    if fault := fault_in_keys(new.keys, their_keys, in_a_group=True):
        is_shared = any(getattr(key, "name", "") in SHARED_KEYS for key in new.keys)
        return f"{fault}. To read a group's usual key, list it in `shares`" if is_shared else fault
    if not all(key in SHARED_KEYS and new.shares.count(key) == 1 for key in new.shares):
        return f"can share only a list of the keys {', '.join(SHARED_KEYS)}"
    if not all(one is None or callable(one) for one in (new.learn, new.begin, new.explain)):
        return "must give functions for learn, begin and explain"
    if not (new.missed is None or callable(new.missed)):
        return "must give a function for missed"
    if new.alone and new.group_keeps:
        return "cannot both play alone and have group_keeps"
    if not re.fullmatch(r"#[0-9a-fA-F]{6}", str(new.colour)) or len(str(new.glyph)) != 1:
        return 'needs a colour such as "#d9a400", and a glyph of one character'
    return fault_in_keeps(new.keeps, "each worker") or fault_in_keeps(new.group_keeps, "its group")
