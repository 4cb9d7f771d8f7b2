"""The numbers that a rival master keeps, as they are shown."""

from dataclasses import replace

from simcore.masters import Kept, Mechanism
from simcore.wording.vocabulary import Vocabulary


def drawn_number(kind: Mechanism) -> Kept | None:
    """The number of a rival's that gets the bars: its first, if that has a label."""
    return kind.keeps[0] if kind.keeps and kind.keeps[0].label else None


def worded(kept: Kept, say: Vocabulary) -> Kept:
    """A formula in its help is the same in any words."""
    words, bracket, formula = kept.help.partition(" (")
    return replace(kept, label=say(kept.label), help=say(words) + bracket + formula)
