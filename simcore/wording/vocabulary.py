"""Which words a scenario's results are told in.

Code writes each phrase that judges an answer as it reads where the truth is known, and passes it,
whole and before its values are filled in, through `say = words_for(scenario)`.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Protocol

from simcore.wording import consensus


class _Judged(Protocol):
    @property
    def consensus(self) -> bool: ...


@dataclass(frozen=True)
class Vocabulary:
    """What to say in place of each phrase. `note` stands by the headline figures, if it is set."""

    phrases: Mapping[str, str]
    players_phrases: Mapping[str, str]  # for `assets/player/words.js`
    note: str = ""

    def __call__(self, phrase: str, /, **values: object) -> str:
        said = self.phrases.get(phrase, phrase)
        return said.format(**values) if values else said


TRUTH = Vocabulary({}, {})
CONSENSUS = Vocabulary(consensus.PHRASES, consensus.PLAYERS_PHRASES, consensus.NOTE)
_MIXED = replace(CONSENSUS, note=consensus.MIXED_NOTE)


def words_for(*scenarios: _Judged) -> Vocabulary:
    """The words for one scenario, or for what is said of several at once."""
    unknown = [scenario.consensus for scenario in scenarios]
    if not any(unknown):
        return TRUTH
    return CONSENSUS if all(unknown) else _MIXED


def marker_keys(*scenarios: _Judged) -> list[str]:
    """The extra column or field, if any, that tells a program that `wrong` means differing."""
    return ["consensus"] * any(scenario.consensus for scenario in scenarios)
