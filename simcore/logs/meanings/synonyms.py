"""Merges labels that mean the same: those that the user pairs, and those that plainly do."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from simcore.errors import quote
from simcore.logs.labels import plain_label
from simcore.logs.meanings.cells import LIST, split_cell
from simcore.logs.meanings.chance import go_together
from simcore.logs.meanings.marking import FEW_LABELS, Marking, some_of
from simcore.logs.spelling import is_number

Pairs = Sequence[tuple[str, str]]

_YES_AND_NO = (
    ("yes", "y", "true", "t", "1", "accept"),
    ("no", "n", "false", "f", "0", "reject"),
)
# Between letters only: the signs of `a-`, `-1` and `1-2` mean something.
_JOINTS = re.compile(r"(?<=[^\W\d_])[ _-]++(?=[^\W_])|(?<=\d)[ _-]++(?=[^\W\d_])|^['\"]|['\"]$")
_LATIN_ACCENTS = re.compile(r"(?<=[a-z])[\u0300-\u036f]+")
_SHORTHANDS = ("pos", "neg", "neu")
_MOST_COMPARED = 100_000
_RARE = 0.02


def merge_given(marking: Marking, pairs: Pairs) -> None:
    """Apply the user's pairs to whole cells, and to the labels within a cell."""
    if not pairs:
        return
    said, true = marking.said(), marking.true()
    answers, truths = (_labels_within(marking, np.flatnonzero(n).tolist()) for n in (said, true))
    lefts, rights = ({pair[side] for pair in pairs if pair[0] != pair[1]} for side in (0, 1))
    if any(is_number(label) or (label in answers and label in truths) for label in lefts & rights):
        # In 1=0,2=1 the two columns are numbered differently, so only one of them may change.
        in_answers = len(lefts & answers) >= len(lefts & truths)
        marking.rename(_rewritten(marking, dict(pairs)), in_answers, not in_answers)
    else:
        marking.rename(_rewritten(marking, _one_name_each(pairs, truths)))
    if absent := sorted((lefts | rights) - answers - truths):
        named = some_of(map(quote, absent), len(absent))
        marking.note(f"labels given as the same, but in no answer or truth: {named}.")


def merge_evident(marking: Marking) -> None:
    """Merge labels that are spelt alike or are known synonyms, where the answers bear it out."""
    merged = []
    for find in (_twins, _yes_and_no, _abbreviations):
        names = {code: marking.labels[other] for code, other in find(marking).items()}
        merged += [f"{marking.quote(code)} as {quote(name)}" for code, name in names.items()]
        marking.rename(names)
    if merged:
        marking.note(
            f"labels spelt in two ways were read as one: {some_of(merged, len(merged))}. "
            "Set the same option to exact to keep them apart."
        )


def stand_ins(pairs: Pairs) -> dict[str, str]:
    """For each label of the pairs, one that stands for all those that are the same as it."""
    return _one_name_each(pairs, set())


def mean_alike(one: str, other: str) -> bool:
    """Whether two labels are both words for yes, or both for no."""
    return any(one in words and other in words for words in _YES_AND_NO)


def _one_name_each(pairs: Pairs, preferred: set[str]) -> dict[str, str]:
    groups: dict[str, list[str]] = {}
    for one, other in pairs:
        group = list(dict.fromkeys(groups.get(other, [other]) + groups.get(one, [one])))
        groups |= dict.fromkeys(group, group)
    return {label: max(group, key=preferred.__contains__) for label, group in groups.items()}


def _labels_within(marking: Marking, codes: list[int]) -> set[str]:
    labels = [marking.labels[code] for code in codes]
    return {*map(plain_label, labels), *(p for label in labels for p in split_cell(label).parts)}


def _rewritten(marking: Marking, names: Mapping[str, str]) -> dict[int, str]:
    changed = {}
    for code, label in enumerate(marking.labels):
        sign, parts = split_cell(label)
        if (whole := plain_label(label)) in names:
            changed[code] = names[whole]
        elif not names.keys().isdisjoint(parts):
            joint = "|" if sign == LIST else sign
            changed[code] = joint.join(names.get(part, part) for part in parts)
    return changed


def _twins(marking: Marking) -> dict[int, int]:
    """Labels such as `not_spam`, `not spam` and `NotSpam`."""
    said, true = marking.said(), marking.true()
    categories = marking.has_categories()
    if categories:
        compared = marking.in_use()
    else:  # In free text such a difference may be the mistake, unless no answer is without it.
        crossed = marking.crossed()
        unanswered = said[crossed.truths] == 0
        if 2 * crossed.counts[unanswered].sum() < crossed.counts.sum():
            return {}
        compared = [*np.unique(crossed.truths[unanswered]), *np.unique(crossed.answers[unanswered])]
    groups = defaultdict(list)
    for code in compared[:_MOST_COMPARED]:
        label = marking.labels[code]
        if not label.isascii():
            label = _LATIN_ACCENTS.sub("", unicodedata.normalize("NFD", label))
        groups[_JOINTS.sub("", label)].append(int(code))
    merged: dict[int, int] = {}
    for group in (group for group in groups.values() if len(group) > 1):
        # Two that are each a truth and an answer may really differ: resign and re-sign.
        settled = [code for code in group if said[code] and true[code]]
        if len(settled) < 2:
            target = (settled or group)[0]
            merged |= {code: target for code in group if code != target}
    return merged


def _yes_and_no(marking: Marking) -> dict[int, int]:
    """Labels such as `yes`, `true` and `1`."""
    said, true = marking.said(), marking.true()
    sides = np.zeros(len(said), np.int8)
    merged: dict[int, int] = {}
    for side, words in zip((1, -1), _YES_AND_NO, strict=True):
        codes = [marking.codes[word] for word in words if word in marking.codes]
        codes = sorted((c for c in codes if said[c] or true[c]), key=lambda c: (-true[c], -said[c]))
        sides[codes] = side
        settled = [code for code in codes if said[code] and true[code]] or codes[:1]
        merged |= {code: settled[0] for code in codes if code not in settled}
    others = np.flatnonzero((sides == 0) & ((true > 0) | (said > _RARE * said.sum())))
    if not merged or len(others) > FEW_LABELS:
        return {}
    # Among other numbers or letters, 1 and n are only a number and a letter.
    labels = [marking.labels[code] for code in others]
    if any(is_number(label) or (len(label) == 1 and label.isalpha()) for label in labels):
        return {}
    truths, answers, counts = marking.crossed()
    touched = np.isin(answers, list(merged)) | np.isin(truths, list(merged))
    agreeing = (counts * sides[truths] * sides[answers])[touched]
    # Some logs write 0 for yes, and a column of TRUE and FALSE may only flag the test questions.
    if not agreeing.any():
        return merged if _spellings_agree(marking, sides[marking.answers]) else {}
    follow = go_together(marking.tasks, sides[marking.answers], sides[marking.truths])
    return merged if follow and agreeing.sum() > 0 else {}


def _spellings_agree(marking: Marking, sides: NDArray[np.int8]) -> bool:
    """Whether a task's answers in two spellings are on the same side at least as often as not."""
    lead = np.square(np.bincount(marking.tasks, sides)).sum()
    for words in zip(*_YES_AND_NO, strict=True):
        if codes := [marking.codes[word] for word in words if word in marking.codes]:
            own = sides * np.isin(marking.answers, codes)
            lead -= np.square(np.bincount(marking.tasks, own)).sum()
    return bool(lead >= 0)


def _abbreviations(marking: Marking) -> dict[int, int]:
    """Labels such as `pos` and `positive`, or `cat` and `cats`, if one is given for the other."""
    said, true, crossed = marking.said(), marking.true(), marking.crossed()
    here, elsewhere = crossed.shares()
    unmatched = (true[crossed.answers] == 0) | (said[crossed.truths] == 0)
    tied = (here > np.maximum(2 * elsewhere, 0.1)) & (crossed.counts > 1)
    found = np.flatnonzero(unmatched & tied)
    if not found.size or not marking.has_categories():
        return {}
    few = np.count_nonzero(true) <= FEW_LABELS
    merged: dict[int, int] = {}
    for pair in found[np.argsort(-here[found], kind="stable")][:_MOST_COMPARED]:
        truth, answer = int(crossed.truths[pair]), int(crossed.answers[pair])
        short, long = sorted((marking.labels[truth], marking.labels[answer]), key=len)
        if not (long.startswith(short) and long.isalpha()):
            continue
        # If workers give both, they may be two categories: car and cart.
        if said[truth] and not (few and _is_shorthand(marking, answer, truth)):
            continue
        if not (few or true[truth] > 2):  # One task of many kinds may just be hard.
            continue
        old, new = (truth, answer) if true[answer] else (answer, truth)
        if old not in merged and new not in merged and old not in merged.values():
            merged[old] = new
    return merged


def _is_shorthand(marking: Marking, answer: int, truth: int) -> bool:
    short, long = marking.labels[answer], marking.labels[truth]
    if 2 * len(short) > len(long):
        return False
    workers = [marking.workers[marking.answers == code] for code in (answer, truth)]
    # Someone who gives both may tell them apart, unless the short one is no word.
    return len(short) == 1 or short in _SHORTHANDS or not np.isin(workers[0], workers[1]).any()
