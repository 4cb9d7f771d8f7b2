"""The words of a log's report. Where the truth is only a consensus, nothing is right or wrong."""

from typing import NamedTuple

from simcore.logs.spelling import clean_text


class Terms(NamedTuple):
    """What to call results and workers."""

    misses: str  # a column's heading
    missed: str  # after a percentage of the tasks
    failure: str
    hits: str  # a column's heading
    skill: str
    bad_answers: str
    csv_hits: str
    csv_skill: str


_BY_TRUTH = Terms(
    misses="Wrong %",
    missed="wrong",
    failure="a wrong or missing result",
    hits="Accuracy %",
    skill="accuracy",
    bad_answers="wrong answers",
    csv_hits="correct",
    csv_skill="accuracy",
)
_BY_CONSENSUS = Terms(
    misses="Disagree with consensus %",
    missed="disagreement with the consensus",
    failure="a missing result or a disagreement with the consensus",
    hits="Agreement with the consensus %",
    skill="agreement with the consensus",
    bad_answers="answers that disagree with the consensus",
    csv_hits="agree_with_consensus",
    csv_skill="agreement_with_consensus",
)


def terms_for(consensus: bool) -> Terms:
    """The words for a log with real truths, or for one with a consensus in their place."""
    return _BY_CONSENSUS if consensus else _BY_TRUTH


def shortened(cell: str, longest: int) -> str:
    """A user's text on one line, and no longer than a table has room for."""
    text = clean_text(cell[:1000])
    return text if len(text) <= longest else text[:longest] + "…"
