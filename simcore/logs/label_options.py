"""What the user says about labels, where a log leaves a doubt."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from simcore.errors import InputError, quote, suggest
from simcore.logs.spelling import BLANKS, clean_label

EXACT = "exact"
SEVERAL = {
    "ticked": "Ticked boxes, in any order",
    "either": "Any one of a truth's labels is right",
    EXACT: "One label, as it is written",
}
_OPTION = re.compile(r"\b[Tt]he (blanks|consensus|same|several) option\b")
_LONGEST = 20_000
_LABEL = r'\s*+(?:"((?:[^"]|"")*+)"\s*+|(?!")([^,=]*+))'
_PAIR = re.compile(rf"{_LABEL}(?:={_LABEL})?(?:,|\Z)")


class LabelOptions(NamedTuple):
    """The options of `read_log` that settle what labels mean."""

    blanks_given: bool = False
    same: tuple[tuple[str, str], ...] = ()
    exact: bool = False  # whether labels that `same` does not pair are known to differ
    several: str | None = None

    @classmethod
    def read(
        cls, blanks: Sequence[str], same: str | Mapping[str, str] | None, several: str | None
    ) -> "LabelOptions":
        """Check the options as they were given."""
        if several is not None and (several := several.strip().lower()) not in SEVERAL:
            message = f"{quote(several)} is not known. {suggest(several, SEVERAL)}"
            raise InputError(message, "several")
        if same is not None and not isinstance(same, str):
            same = spell_pairs([(str(one), str(other)) for one, other in same.items()])
        pairs, exact = ([], False) if same is None else _read_pairs(same)
        return cls(blanks is not BLANKS, tuple(pairs), exact, several)


def naming_options(note: str, name: Callable[[str], str]) -> str:
    """A note that calls each option what its reader does: by a flag, or by a field's label."""
    return _OPTION.sub(lambda found: name(found[1]), note)


def split_list(text: str | None) -> list[str]:
    """The words of a typed list. A pair of quotes is the empty list, where no shell strips them."""
    if not text or text == '""':
        return []
    text = text[1:-1] if text.count('"') == 2 and text[0] == text[-1] == '"' else text
    return text.split(";" if ";" in text and "," not in text else ",")


def spell_pairs(pairs: Sequence[tuple[str, str]]) -> str:
    """Pairs of labels as `same` takes them."""

    def spell(label: str) -> str:
        return '"{}"'.format(label.replace('"', '""')) if re.search('[,="]', label) else label

    return ",".join(f"{spell(one)}={spell(other)}" for one, other in pairs)


def _read_pairs(text: str) -> tuple[list[tuple[str, str]], bool]:
    if len(text) > _LONGEST:
        raise InputError(f"is over {_LONGEST:,} characters long.", "same")
    text = text.strip()
    if text.count("=") > 1 and "," not in text:
        text = text.replace(";", ",")
    pairs, exact, start = [], text in ("", '""'), 0
    while start < len(text.removeprefix('""')):
        found = _PAIR.match(text, start)
        sides = [part or "" for part in found.groups()] if found else [""] * 4
        one, other = (clean_label(sides[n].replace('""', '"') + sides[n + 1]) for n in (0, 2))
        if not found or not ((one and other) or found[0].strip(", ").lower() == EXACT):
            raise InputError(
                f"{quote(text[start:])} is no pair of labels. Give pairs such as yes=1,no=0, "
                f"with double quotes around a label that holds a comma, or the word {EXACT}.",
                "same",
            )
        if other:
            pairs.append((one, other))
        exact, start = exact or not other, found.end()
    return pairs, exact
