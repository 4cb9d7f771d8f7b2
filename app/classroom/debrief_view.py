"""What the debrief shows at once. It holds every secret, so it is only for a finished class."""

from typing import Any

import numpy as np

from app.links import View, write_view
from simcore.classroom.conduct import Conduct, amount
from simcore.classroom.game import Game
from simcore.classroom.leaders import bots_of, leaders, who_won
from simcore.classroom.other_rules import Outcome
from simcore.classroom.verdict import Verdict, mean
from simcore.masters.votes import counted
from simcore.scenario import WORKER_TYPES
from simcore.wording import sentence
from simcore.workers import WorkerType

NO_REPLAY = (
    "This server no longer plays these moves as the class saw them, most likely because its "
    "master or reputation rule has been changed or is not loaded."
)
_REPLAY_SPEEDS = {30: 1, 60: 2}  # rounds a second, for a game of up to that many
_FASTEST_REPLAY = 5
_GONE = WorkerType("has a behaviour that this server no longer has")


def debrief_view(conduct: Conduct, is_replayable: bool = True) -> dict[str, Any]:
    """Every number comes as the text to show."""
    return {
        "rounds": conduct.game.rounds,
        "replay": replay_address(conduct.game) if is_replayable else "",
        "whyNoReplay": "" if is_replayable else f"There is no replay. {NO_REPLAY}",
        "verdict": _verdict(Verdict(conduct)),
        "master": _master(conduct),
        "leaders": _leaders(conduct),
        "grid": _grid(conduct),
    }


def replay_address(game: Game) -> str:
    """The game as an ordinary run, on the stage and slow enough to follow."""
    speeds = (speed for most, speed in _REPLAY_SPEEDS.items() if game.rounds <= most)
    return write_view(View((game.scenario,), speed=next(speeds, _FASTEST_REPLAY), show=("stage",)))


def _verdict(verdict: Verdict) -> dict[str, Any]:
    tasks = [
        {
            "Move": move,
            "Average gain": mean(one.mean_gain),
            "Tasks": f"{one.number:,}",
            "Paid": f"{one.paid:,}",
            "Not paid": f"{one.unpaid:,}",
            "Caught": f"{one.caught:,}",
        }
        for move, one in (("Cheating", verdict.cheating), ("Working", verdict.working))
        if one.number
    ]
    kinds = [
        {"Players who": kind.who}
        | ({} if verdict.had_equal_rounds else {"Score a round": mean(kind.score_a_round)})
        | {
            "Average score": mean(kind.score),
            "Players": f"{len(kind.members):,}",
            "Rounds chosen": f"{kind.share_chosen:.0%}",
        }
        for kind in (verdict.cheats, verdict.honest, verdict.idle)
        if kind.members
    ]
    words = {"headline": verdict.headline, "reasons": verdict.reasons, "caveat": verdict.caveat}
    return words | {"tasks": _as_table(tasks), "kinds": _as_table(kinds)}


def _as_table(rows: list[dict[str, str]]) -> dict[str, Any] | None:
    """As lists, since JSON would not keep the columns' order."""
    return {"head": [*rows[0]], "rows": [[*row.values()] for row in rows]} if rows else None


def _master(conduct: Conduct) -> dict[str, Any]:
    outcome, settings = Outcome.of(conduct.played.history), conduct.game.settings
    note = (
        "A master's cost is the rewards that it paid, less the penalties that it took, plus "
        f"{amount(settings.audit_cost)} for each audit."
    )
    return {"headline": outcome.headline, "note": note}


def _leaders(conduct: Conduct) -> dict[str, Any]:
    best, more = leaders(conduct)
    rows = [_player(conduct, one) | {"how": conduct.how_it_played(one)} for one in best]
    bots = [
        {"names": names, "type": kind, "score": mean(score)}
        | {"does": sentence(WORKER_TYPES.get(kind, _GONE).description)}
        for kind, names, score in bots_of(conduct)
    ]
    notes = [
        f"{counted(more, 'more player')} also scored {rows[-1]['score']}." if more else "",
        "Removed players have no place." * bool(conduct.removed & {*conduct.players}),
    ]
    mistakes = any(WORKER_TYPES.get(kind, _GONE).means_well for kind in conduct.game.settings.bots)
    return {
        "headline": who_won(conduct),
        "rows": rows,
        "note": " ".join(filter(None, notes)),
        "bots": bots,
        "botsNote": "The master cannot tell a mistake from a cheat, so both count as cheating here."
        * mistakes,
    }


def _grid(conduct: Conduct) -> dict[str, Any]:
    history = conduct.played.history
    cheats, caught = (int(one.any(axis=0).sum()) for one in (conduct.cheated, conduct.caught))
    headline = "Nobody cheated."
    if cheats:
        fate = f"{caught:,} {'were' if caught > 1 else 'was'}" if caught else "none was"
        who = f"{cheats:,} of {counted(len(conduct.players), 'player')}"
        headline = f"{who} chose to cheat at least once, and {fate} caught."
    happened = {name: history.outcome == name for name in ("wrong", "unanswered")}
    happened["audited"] = history.audited
    return {
        "headline": headline,
        "rounds": {name: (np.flatnonzero(one) + 1).tolist() for name, one in happened.items()},
        "rows": [_player(conduct, one) | {"marks": conduct.marks(one)} for one in conduct.players],
    }


def _player(conduct: Conduct, worker: int) -> dict[str, Any]:
    is_bot = worker < conduct.game.settings.bot_count
    return {
        "name": conduct.game.names[worker],
        "tag": conduct.types[worker] if is_bot else "removed" * (worker in conduct.removed),
        "place": conduct.places.get(worker),
        "score": amount(conduct.scores[worker]),
    }
