"""The usual names of a log's columns."""

import re
from collections.abc import Sequence

from simcore.logs.spelling import clean_text

LOG_ROLES = ("worker", "task", "answer", "truth")
TRUTH_ROLES = ("task", "truth")

USUAL_NAMES = {
    "worker": "worker annotator rater user labeler labeller judge coder contributor participant "
    "turker performer assessor reviewer respondent volunteer host voter",
    "task": "task question item hit unit workunit example instance object sample image document "
    "doc tweet problem job",
    "answer": "answer label response rating judgment judgement vote annotation choice result "
    "prediction output class",
    "truth": "truth gold golden gt groundtruth goldstandard true correct expected actual reference",
}
_ENDINGS = "(?:id|ids|no|nr|num|number|name|key|index|idx)?"
_ANSWER = "|".join(USUAL_NAMES["answer"].split())
_BEFORE = {"answer": "(?:worker|annotator|user|given|crowd)?"}
_AFTER = {"truth": f"(?:{_ANSWER}|value)?", "answer": "(?:value|given)?"}
_PATTERNS = {
    role: re.compile(
        f"{_BEFORE.get(role, '')}(?:{'|'.join(names.split())})s?{_AFTER.get(role, '')}{_ENDINGS}"
    )
    for role, names in USUAL_NAMES.items()
}
# Mechanical Turk and Toloka put a column's purpose before its name.
_PREFIX = re.compile(r"(answer|output|golden)[.:].+|assignment:(.+)")


def name_key(name: str) -> str:
    """`Worker ID`, `worker_id` and `WorkerId` are one name."""
    return re.sub(r"[\W_]+", "", clean_text(name).casefold())


def role_of(name: str) -> str | None:
    """What a column of this name usually holds."""
    text = re.sub(r"[(\[][^()\[\]]*[)\]]$", "", clean_text(name[:100]).casefold())
    if prefixed := _PREFIX.fullmatch(text):
        text = prefixed[1] or prefixed[2]
    key = name_key(text)
    return next((role for role, pattern in _PATTERNS.items() if pattern.fullmatch(key)), None)


def columns_by_role(header: Sequence[str], roles: Sequence[str]) -> dict[str, list[int]]:
    """The columns whose names suggest each role."""
    named = [role_of(name) for name in header]
    if "answer" not in roles and "truth" not in named:  # A truth file may just say "label".
        named = ["truth" if role == "answer" else role for role in named]
    return {role: [place for place, found in enumerate(named) if found == role] for role in roles}
