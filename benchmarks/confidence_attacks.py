"""Confidence's worst case, and attacks that are written against its rules in particular.

These are counts, so every machine prints the same.
"""

import sys
from itertools import product
from typing import Any

from benchmarks.attack import MEMBERS, SIX_OF_THIRTY, worst_of
from benchmarks.confidence import show
from simcore import Scenario, behaviour
from simcore.attack import run_attack
from simcore.attack.tables import plan_text
from simcore.engine.machine import compile_engine
from simcore.experiments.statistics import percent, share_text
from simcore.workers import HONEST, LIE, Kept, Key, Result, Turn


def learn(result: Result, me: Any, group: Any, settings: Any) -> None:
    """Like a cartel's member, it earns trust, and takes a new name when a lie fails."""
    if result.accepted and not result.lied:
        me.earned += 1
    elif result.lied and not result.accepted:
        me.earned = 0
        result.rejoin()


@behaviour(
    "favourite",
    keys=[Key("trusted_after", 10), Key("within", 3)],
    keeps=[Kept("earned"), Kept("last_asked")],
    learn=learn,
)
def favourite(turn: Turn, me: Any, group: Any, settings: Any) -> int:
    """It lies only if it was asked lately, since otherwise it is probably a second opinion."""
    gap, me.last_asked = turn.round - me.last_asked, turn.round
    return LIE if me.earned >= settings.trusted_after and gap <= settings.within else HONEST


@behaviour(
    "backer",
    keys=[Key("trusted_after", 10)],
    keeps=[Kept("earned")],
    group_keeps=[Kept("lied_in")],
    learn=learn,
)
def backer(turn: Turn, me: Any, group: Any, settings: Any) -> int:
    """Even if it is not trusted yet, it backs an ally's lie, so as to pass the second opinion."""
    if me.earned >= settings.trusted_after:
        group.lied_in = turn.round
    return LIE if group.lied_in == turn.round else HONEST


def tailored(pool: Scenario, runs: int) -> None:
    """Each attack with the best of a few values for its keys."""
    earned = (8, 10, 12, 15)
    cartel = [{"type": "cartel", "earn": earn, "rejoins": True} for earn in earned]
    attacks: dict[str, list[dict[str, Any]]] = {
        "Earn trust, and then all lie": cartel,
        "Lie only when asked often": [
            {"type": "favourite", "trusted_after": earn, "within": gap}
            for earn, gap in product(earned, (1, 3, 10))
        ],
        "Back an ally's lie": [{"type": "backer", "trusted_after": earn} for earn in earned],
        "One liar at a time": [one | {"most_liars": 1} for one in cartel],
    }
    joined = pool.with_settings({"workers": [*pool.workers, {"type": "cartel"}]})
    rows = [
        [title, worst_of(joined, [one | {"count": MEMBERS} for one in groups], runs)[1]]
        for title, groups in attacks.items()
    ]
    show(["Attack", "Failed (%)"], rows)


def worst_cases(runs: int) -> None:
    """The whole search, at several sizes."""
    rows = []
    for members in (3, 9, 18, 27):
        attack = run_attack(members=members, masters=["confidence"], runs=runs)
        found = attack.worst
        rows.append([members, share_text(found.failed), plan_text(attack, found)])
    show(["Most members", "Failed", "The plan"], rows)
    print(f"In peace it fails on {percent(found.peace_failed.mean)}.\n")


def main() -> None:
    """Print the tables."""
    is_quick, honest = "--quick" in sys.argv, Scenario.preset("honest")
    compile_engine()
    worst_cases(2 if is_quick else 200)
    pool = honest.with_settings(SIX_OF_THIRTY | {"master.mechanism": "confidence"})
    tailored(pool, 2 if is_quick else 5000)


if __name__ == "__main__":
    main()
