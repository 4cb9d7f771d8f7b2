"""Whatever compares every master goes on without a user's broken one, and says so."""

from collections.abc import Iterable
from typing import NamedTuple

from simcore.engine.rules import RULE
from simcore.engine.units import BrokenCodeError, Plugin
from simcore.scenario import Master


class LeftOut(NamedTuple):
    """A master or a reputation rule, and the error with which it stopped a run."""

    culprit: Plugin
    reason: str

    @classmethod
    def of(cls, error: BrokenCodeError, masters: Iterable[Master]) -> "LeftOut":
        """Raises the error again if it is none of theirs, or if nobody would be left."""
        players = {player_of(master) for master in masters}
        blamed = [culprit for culprit in error.culprits if culprit in players]
        if not blamed or len(players) == 1:
            raise error
        return cls(blamed[0], str(error))

    def to_dict(self) -> dict[str, str]:
        """Plain data, for JSON."""
        return {"kind": self.culprit.kind, "name": self.culprit.name, "reason": self.reason}

    def __str__(self) -> str:
        return f"The {self.culprit.kind} {self.culprit.name!r} is left out, because {self.reason}"


def player_of(master: Master) -> Plugin:
    """Whose code decides under it: its rule's if it has one, or else its own."""
    is_rule = master.kind.has_reputation
    return Plugin(RULE, master.reputation) if is_rule else Plugin("master", master.mechanism)
