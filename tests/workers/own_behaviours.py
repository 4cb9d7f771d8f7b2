"""A user's behaviours, loaded as `--rule` would."""

from simcore import behaviour
from simcore.workers import HONEST, LIE, SILENT, Kept, Key


def learn(result, me, group, settings):
    if result.lied and not result.accepted:
        me.failures += 1
        group.quiet_until = result.round + settings.pause
        result.rejoin()


def explain(now, me, group, settings):
    return "<b>lying low</b>" if now.round <= group.quiet_until else "on the lookout"


@behaviour(
    "gang",
    keys=[Key("pause", 5, low=0, help="Rounds of honesty after a lie fails.")],
    keeps=[Kept("failures")],
    group_keeps=[Kept("quiet_until")],
    learn=learn,
    explain=explain,
)
def gang(turn, me, group, settings):
    """It lies in pairs, and keeps quiet for a while after it is found out."""
    return LIE if turn.allies >= 2 and turn.round > group.quiet_until else HONEST


def note_result(result, me, group, settings):
    me.pay, me.flags = result.pay, result.lied + 2 * result.accepted
    me.flags += 4 * result.audited + 8 * result.banned


@behaviour(
    "witness",
    keys=[Key("shirks", 0.2, high=1)],
    keeps=[Kept(name) for name in ("seen_in", "allies", "chosen", "shared", "pay", "flags")],
    learn=note_result,
)
def witness(turn, me, group, settings):
    """It writes down all that it is told."""
    me.seen_in, me.allies, me.chosen = turn.round, turn.allies, turn.allies_chosen
    me.shared = turn.group_happens(0.5)
    if turn.happens(settings.shirks):
        return SILENT
    return LIE if turn.happens(0.3) else HONEST
