"""What the lecturer's screen is told every second. The whole room sees it, so it has no secret."""

from contextlib import suppress
from typing import Any

from app.classroom.expiry import expires_at
from app.classroom.progress import progress
from app.classroom.results import Results, results_if_ready
from app.classroom.settings_form import parameters_under, texts_of
from app.classroom.state import ClassState
from app.hosting.kept import kept
from simcore.classroom.game import MOVES
from simcore.classroom.settings import ClassSettings
from simcore.classroom.stalemate import stalemate_warning
from simcore.errors import InputError
from simcore.wording import joined, number

_BYTES_A_WARNING = 500


def lecturer_view(state: ClassState) -> dict[str, Any]:
    """The class's progress, its settings and who is in it."""
    settings, results = state.settings, results_if_ready(state)
    # The bots are numbered type by type, so their counts would give each one away.
    secret = {"bots"} if state.phase == "playing" else None
    view = progress(state, results) | {
        "settings": settings.model_dump(exclude=secret),
        "bots": settings.bot_count,
        "isLocked": state.is_locked,
        "players": [{"seat": k, "nickname": state.seats[k].nickname} for k in state.players],
        "answered": _answered(state, results),
        "problem": (results.failure if results else "") or state.missing,
        "digest": results.knowledge.digest if results and results.knowledge else 0,
        "createdAt": state.created_at,
        "expiresAt": expires_at(state.created_at),
    }
    if state.phase == "lobby":
        view |= {"form": texts_of(settings), "rules": rules_in_force(settings)}
        view["warning"] = state.missing or _warning(state)
    return view


def _answered(state: ClassState, results: Results | None) -> int:
    """After a failure, the open round is still the one that the master could not play."""
    if results and results.failure and state.phase == "playing":
        return sum(move in MOVES.values() for move in state.played[results.round])
    return len(state.moves)


def _warning(state: ClassState) -> str:
    settings, players = state.settings, len(state.players)
    if state.is_empty:
        return ""

    def find() -> str:
        with suppress(InputError):  # Playing a round will say what is wrong with this master.
            return stalemate_warning(settings, players)
        return ""

    name = f"warning {state.reading} {settings.model_dump_json()} {players}"
    return kept(name, find, lambda _: _BYTES_A_WARNING)


def rules_in_force(settings: ClassSettings) -> str:
    """In words, with only what this master reads."""
    kind = settings.kind
    read = parameters_under(kind)
    deeds = [f"follows “{kind.title}”"] * (not kind.has_reputation)
    if "share" in read:
        rule = f" by {settings.rule.title} reputation" * ("reputation" in read)
        deeds.append(f"chooses {number(100 * settings.share)}% of the class{rule}")
    if "p_audit" in read:
        at_first = " at first" * kind.has_floor
        deeds.append(f"audits {number(100 * settings.p_audit)}% of tasks{at_first}")
    prices = [
        f"an accepted answer earns {number(settings.reward)}",
        f"working costs {number(settings.task_cost)}",
        *[f"being caught costs {number(settings.penalty)}"] * ("penalty" in read),
    ]
    loss = " So honest work never gains anything." * (settings.task_cost >= settings.reward)
    return f"The master {joined(deeds)}; {joined(prices)}.{loss}"
