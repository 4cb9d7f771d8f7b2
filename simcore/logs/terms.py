"""The words of a log's report. Where the truth is only a consensus, nothing is right or wrong."""

from simcore.logs.spelling import clean_text
from simcore.wording.consensus import REPORT_PHRASES
from simcore.wording.vocabulary import TRUTH, Vocabulary

FAILURE = "a wrong or missing result"


def report_words(consensus: bool) -> Vocabulary:
    """The words for a log with real truths, or for one with a consensus in their place."""
    return Vocabulary(REPORT_PHRASES, {}) if consensus else TRUTH


def shortened(cell: str, longest: int) -> str:
    """A user's text on one line, and no longer than a table has room for."""
    text = clean_text(cell[:1000])
    return text if len(text) <= longest else text[:longest] + "…"
