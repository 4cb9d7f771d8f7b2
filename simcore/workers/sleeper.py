"""A worker that earns trust in order to spend it."""

from typing import Any

from simcore.declarations import Kept
from simcore.workers.registry import behaviour
from simcore.workers.turn import HONEST, LIE, Result, Turn


def is_attacking(me: Any, settings: Any) -> bool:
    """Once awake, it attacks for good, or attacks and rests by turns."""
    if not me.awake or settings.attack_length == 0:
        return bool(me.awake)
    cycle = settings.attack_length + settings.rest_length
    return bool(int(me.replies_awake) % cycle < settings.attack_length)


def wake_if_trusted(now: Turn | Result, me: Any, group: Any, settings: Any) -> None:
    """It wakes, for good, once its streak is long enough."""
    if now.streak >= settings.wake_streak:
        me.awake = 1
    me.p_cheat = is_attacking(me, settings)


def learn(result: Result, me: Any, group: Any, settings: Any) -> None:
    """Count the reply, which may have been the one that earned it trust."""
    me.replies_awake += me.awake
    wake_if_trusted(result, me, group, settings)


def explain(now: Any, me: Any, group: Any, settings: Any) -> str:
    """What it is doing."""
    return "attacking" if is_attacking(me, settings) else "lying low"


@behaviour(
    "sleeper",
    shares=["wake_streak", "attack_length", "rest_length"],
    keeps=[Kept("awake"), Kept("replies_awake", "Replies since it woke"), Kept("p_cheat")],
    begin=wake_if_trusted,
    learn=learn,
    explain=explain,
    alone=True,
    colour="#cc79a7",
    glyph="◐",
)
def sleeper(turn: Turn, me: Any, group: Any, settings: Any) -> int:
    """It is honest until it has earned trust, then cheats."""
    return LIE if is_attacking(me, settings) else HONEST
