"""The words of a log's report. Where the truth is only a consensus, nothing is right or wrong."""

from simcore.logs.spelling import clean_text
from simcore.wording.vocabulary import TRUTH, Vocabulary

FAILURE = "a wrong or missing result"
_AGAINST_A_CONSENSUS = {
    FAILURE: "a missing result or a disagreement with the consensus",
    "Wrong %": "Disagree with consensus %",
    "{share} wrong": "{share} disagreement with the consensus",
    "wrong answers": "answers that disagree with the consensus",
    "An audit always finds the truth.": "An audit returns the consensus.",
    "Accuracy %": "Agreement with the consensus %",
    "lowest accuracy": "lowest agreement with the consensus",
    # The CSV's columns
    "correct": "agree_with_consensus",
    "accuracy": "agreement_with_consensus",
}


def report_words(consensus: bool) -> Vocabulary:
    """The words for a log with real truths, or for one with a consensus in their place."""
    return Vocabulary(_AGAINST_A_CONSENSUS, {}) if consensus else TRUTH


def shortened(cell: str, longest: int) -> str:
    """A user's text on one line, and no longer than a table has room for."""
    text = clean_text(cell[:1000])
    return text if len(text) <= longest else text[:longest] + "…"
