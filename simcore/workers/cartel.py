"""A group with one plan for earning trust, lying together, lying low and changing its names.

It knows only what its members could: the round, who among them has been sent the task, and whether
their own answers were accepted.
"""

from typing import Any

from simcore.declarations import Kept, Key
from simcore.workers.registry import behaviour
from simcore.workers.turn import HONEST, LIE, Result, Turn

CARTEL = "cartel"
_LONGEST_RUN = 100_000_000
KEYS = (
    Key(
        "earn",
        0,
        label="Answers to earn first",
        help="A member is ready to lie once this many of its honest answers have been accepted. "
        "After a lie of its own fails, it has to earn them again.",
        high=_LONGEST_RUN,
    ),
    Key(
        "boldness",
        1.0,
        label="Boldness",
        help="The chance that the cartel wants to lie about a task. It is one draw for the group.",
        high=1,
    ),
    Key(
        "allies",
        1,
        label="Allies needed",
        help="A ready member lies only if this many ready members have been sent the task so far, "
        "itself included.",
        low=1,
    ),
    Key(
        "lie_low",
        0,
        label="Rounds of lying low",
        help="After a lie fails, the whole group is honest for this many rounds.",
        high=_LONGEST_RUN,
    ),
    Key(
        "rejoins",
        False,
        label="Takes new names",
        help="Whether a member whose lie failed comes back as a stranger, with no record or ban.",
    ),
    Key(
        "start",
        1,
        label="First round of lying",
        help="The first round in which the cartel may lie.",
        low=1,
        high=_LONGEST_RUN,
    ),
    Key(
        "most_liars",
        0,
        label="Most liars on a task",
        help="Once this many members have lied about a task, the others answer it honestly, so "
        "that one audit cannot catch them all. 0 is no limit.",
    ),
)


def count_if_ready(turn: Turn, me: Any, group: Any, settings: Any) -> None:
    """A member that is sent the task counts among its allies even if it is offline."""
    if group.counted_in != turn.round:
        group.counted_in, group.ready, group.liars = turn.round, 0, 0
    group.ready += me.earned >= settings.earn


def learn(result: Result, me: Any, group: Any, settings: Any) -> None:
    """A lie fails when it is not accepted, whether an audit or a vote stopped it."""
    if result.accepted and not result.lied:
        me.earned += 1
    elif result.lied and not result.accepted:
        me.earned = 0
        if settings.lie_low:
            group.quiet_until = result.round + settings.lie_low
        if settings.rejoins:
            result.rejoin()


def explain(now: Any, me: Any, group: Any, settings: Any) -> str:
    """What it is doing."""
    if now.round < settings.start:
        return f"waiting for round {settings.start:,}"
    if now.round <= group.quiet_until:
        return f"lying low until round {group.quiet_until:,.0f}"
    if me.earned < settings.earn:
        return f"earning trust, {me.earned:,.0f} of {settings.earn:,}"
    return "ready to lie"


@behaviour(
    CARTEL,
    keys=KEYS,
    keeps=[Kept("earned", "Honest answers accepted")],
    group_keeps=[
        Kept(name, hidden=True) for name in ("quiet_until", "counted_in", "ready", "liars")
    ],
    learn=learn,
    missed=count_if_ready,
    explain=explain,
    colour="#a61e4d",
    glyph="✦",
)
def cartel(turn: Turn, me: Any, group: Any, settings: Any) -> int:
    """It follows its group's plan for when to cheat."""
    count_if_ready(turn, me, group, settings)
    is_ready = me.earned >= settings.earn and group.ready >= settings.allies
    is_time = turn.round >= settings.start and turn.round > group.quiet_until
    has_room = settings.most_liars == 0 or group.liars < settings.most_liars
    if is_ready and is_time and has_room and turn.group_happens(settings.boldness):
        group.liars += 1
        return LIE
    return HONEST
