"""What the lecturer's screen is told every second. The whole room sees it, so it has no secret."""

from typing import Any

from app.classroom.expiry import expires_at
from app.classroom.progress import progress
from app.classroom.settings_form import parameters_under, texts_of
from app.classroom.state import ClassState
from simcore.classroom.settings import ClassSettings
from simcore.reputation import find_rule
from simcore.wording import joined, number


def lecturer_view(state: ClassState) -> dict[str, Any]:
    """The class's progress, its settings and who is in it."""
    settings = state.settings
    # The bots are numbered type by type, so their counts would give each one away.
    secret = {"bots"} if state.phase == "playing" else None
    view = progress(state) | {
        "settings": settings.model_dump(exclude=secret),
        "bots": settings.bot_count,
        "isLocked": state.is_locked,
        "players": [{"seat": k, "nickname": state.seats[k].nickname} for k in state.players],
        "answered": len(state.moves),
        "createdAt": state.created_at,
        "expiresAt": expires_at(state.created_at),
    }
    if state.phase == "lobby":
        view |= {"form": texts_of(settings), "rules": rules_in_force(settings)}
    return view


def rules_in_force(settings: ClassSettings) -> str:
    """In words, with only what this master reads."""
    kind = settings.kind
    read = parameters_under(kind)
    deeds = [f"follows “{kind.title}”"] * kind.is_rival
    if "share" in read:
        rule = f" by {find_rule(settings.reputation).title} reputation" * ("reputation" in read)
        deeds.append(f"chooses {number(100 * settings.share)}% of the class{rule}")
    if "p_audit" in read:
        at_first = " at first" * (not kind.is_rival)
        deeds.append(f"audits {number(100 * settings.p_audit)}% of tasks{at_first}")
    prices = [
        f"an accepted answer earns {number(settings.reward)}",
        f"working costs {number(settings.task_cost)}",
        *[f"being caught costs {number(settings.penalty)}"] * ("penalty" in read),
    ]
    loss = " So honest work never gains anything." * (settings.task_cost >= settings.reward)
    return f"The master {joined(deeds)}; {joined(prices)}.{loss}"
