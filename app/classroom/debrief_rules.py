"""The debrief's table of the other rules, in which a broken one says why it cannot play."""

from functools import partial
from typing import Any

from app.classroom.debrief_work import long_work
from app.classroom.results import conduct_of
from app.classroom.state import ClassState
from app.hosting.kept import kept
from simcore.classroom.conduct import amount
from simcore.classroom.other_rules import (
    REACTIONS,
    Outcome,
    best_of,
    every_rule,
    outcome_under,
    title_of,
)
from simcore.classroom.playing import without_seed
from simcore.classroom.settings import ClassSettings
from simcore.errors import InputError

_BYTES_A_ROW = 1_000


def rules_view(state: ClassState, with_rivals: bool) -> dict[str, Any]:
    """A row has `cells`, or a `problem`, or neither while it is still to come."""
    conduct = conduct_of(state)
    ours, played = conduct.game.settings, Outcome.of(conduct.played.history)
    rules = every_rule(ours)
    others = [one for one in rules if one != ours]
    due = [one for one in others if with_rivals or one.kind.has_reputation]
    found: dict[str, Outcome | str] = {_key(ours): played}
    for settings in due:
        name = f"class {state.reading} under {_key(settings)}"
        found[_key(settings)] = kept(name, partial(_play, state, settings), lambda _: _BYTES_A_ROW)

    outcomes = {key: one for key, one in found.items() if isinstance(one, Outcome)}
    head = [*_cells(played)]
    if not any(one.unanswered for one in outcomes.values()):
        head.remove("No result")
    is_complete = len(found) == len(rules)
    rivals = [(title_of(one), outcomes[_key(one)]) for one in others if _key(one) in outcomes]
    bots = " Bots do react." * bool(state.settings.bots)
    return {
        "isComplete": is_complete,
        "headline": best_of(played, rivals) if is_complete else "",
        "note": REACTIONS + bots,
        "head": head,
        "rows": [
            {"title": title_of(one), "isPlayed": one == ours} | _filling(found.get(_key(one)), head)
            for one in rules
        ],
    }


def _cells(outcome: Outcome) -> dict[str, str]:
    """A master's totals, by their headings."""
    return {
        "Wrong results": f"{outcome.wrong}",
        "No result": f"{outcome.unanswered}",
        "Audits": f"{outcome.audits}",
        "Cheats caught": f"{outcome.caught:,} of {outcome.cheats:,}",
        "Cost": amount(outcome.cost),
    }


def _key(settings: ClassSettings) -> str:
    return f"{settings.mechanism} {settings.reputation}"


def _filling(found: Outcome | str | None, head: list[str]) -> dict[str, Any]:
    if isinstance(found, Outcome):
        return {"cells": [_cells(found)[heading] for heading in head]}
    return {"problem": found} if found else {}


def _play(state: ClassState, settings: ClassSettings) -> Outcome | str:
    with long_work(state):
        try:
            return outcome_under(conduct_of(state).game, settings)
        except InputError as error:
            return f"It could not play: {without_seed(error, state.seed)}"
