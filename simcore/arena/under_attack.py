"""The arena's other side: what a small cartel does to the masters that it ranks."""

from simcore.arena.contest import Contest
from simcore.attack import Attack
from simcore.attack.check_up import check_up
from simcore.attack.question import USUAL_POOL
from simcore.attack.verdict import broken_in_words, harm_in_words, rough, who_attacks
from simcore.scenario import Scenario

NOT_YET = "It has not been attacked yet."


def attacked_pool(contest: Contest) -> Scenario:
    """Its one pool. In place of several, the honest workers play under the first one's settings."""
    first, *others = contest.pools.values()
    if not others:
        return first
    shared = {key: getattr(first, key) for key in ("seed", "rounds", "master")}
    return Scenario.preset(USUAL_POOL).model_copy(update=shared)


def attack_on(contest: Contest, runs: int) -> Attack | str:
    """At the usual number of runs, it is the very search that `trustpool attack` makes."""
    return check_up(attacked_pool(contest), contest.entrants, 2 * runs)


def of_the_winner(attack: Attack | str, master: str) -> str:
    """How that master does under the worst attack, in a sentence that follows its name."""
    if isinstance(attack, str):
        return attack
    finding = next((one for one in attack.masters if one.master == master), None)
    if finding is None:
        return "Its code broke under attack." if attack.complete else NOT_YET
    found = f"the worst attack that we found{'' if attack.complete else ' so far'}"
    if finding.is_broken:
        harm = harm_in_words(attack.question, finding)
        return f"But a small cartel breaks it: in {found}, {harm[0].lower()}{harm[1:]}"
    return (
        f"Under {found}, by {who_attacks(attack.question, finding)}, {finding.title} fails on "
        f"{rough(finding.failed.mean)} of tasks."
    )


def of_the_others(attack: Attack | str) -> list[str]:
    """Every master that the attack breaks, since the arena may name any of them as a winner."""
    if isinstance(attack, str):
        return []
    gone = (f"Under attack, {text[0].lower()}{text[1:]}" for text in map(str, attack.left_out))
    return [broken_in_words(attack.question, attack.masters), *gone]


def method_of(attack: Attack | str, pools: int) -> str:
    """What those sentences rest on."""
    if isinstance(attack, str):
        return ""
    size = attack.question.pool.pool_size
    joined = "the pool" if pools == 1 else f"{size} honest workers, and not these pools"
    return (
        f"The cartel joined {joined}. A master that comes first at some cost of a failure got a "
        "longer search than the others."
    )
