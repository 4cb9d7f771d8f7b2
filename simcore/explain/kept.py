"""The numbers that a rival master keeps, in a scenario's words."""

from dataclasses import replace

from simcore.masters import Kept
from simcore.wording.vocabulary import Vocabulary


def worded(kept: Kept, say: Vocabulary) -> Kept:
    """A formula in its help is the same in any words."""
    words, bracket, formula = kept.help.partition(" (")
    return replace(kept, label=say(kept.label), help=say(words) + bracket + formula)
