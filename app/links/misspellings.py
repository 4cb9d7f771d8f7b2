"""Tells a slip in one of our parameters from someone else's parameter, such as a tracker's.

Ignoring `sead=7` as if it were a tracker would silently show another run.
"""

import re
from collections.abc import Collection
from difflib import get_close_matches
from string import digits

from app.links.envelope import Params, seal
from app.links.link import Link
from app.links.scenarios import is_scenario_key
from simcore.errors import InputError, quote
from simcore.scenario import Group, Master
from simcore.scenario.keys import clean_path
from simcore.workers.cartel import KEYS as CARTELS_KEYS

# Each page's parameters. A name with a dot stands for all the keys that begin like it.
_SCENARIO = ("preset", "seed", "rounds", "master.", "workers.", "events.")
VIEW_KEYS = (*_SCENARIO, "round", "speed", "embed", "show", "lanes", "lane.")
_EXPERIMENT_KEYS = (*_SCENARIO, "view", "runs", "vary", "max_wrong", "max_penalty", "wrong_cost")
ARENA_KEYS = (*_EXPERIMENT_KEYS, "pool")  # elsewhere, `tool` and `poll` are other people's
_INCENTIVE_KEYS = (*_EXPERIMENT_KEYS, "master", "penalty", "stake", "task_cost", "returns_after")
_ATTACK_KEYS = (*_EXPERIMENT_KEYS, "master", "members", "aim", "deny", "behaviour", "range")
PAPER_KEYS = ("runs",)
LESSON_KEYS = ("step", "master.", "plan.")
SAVED_RUN_KEYS = ("embed",)

# Other sites add these, though each is one slip from a name of ours.
_FOREIGN = ("feed", "seen", "send", "shop", "sound")
_LONGEST_COMMON = 5  # letters: `type`, `lead` and `spell` are one slip from many a foreign name
_NUMBERED = re.compile(r"([a-z]+)[._\[]?(\d+)\]?[._]*([a-z].*)", re.ASCII)
_LONGEST = 60


def refuse_misspellings(params: Params, known: Collection[str]) -> None:
    """Raise for the first parameter that is nearly one of a page's, and name the one meant."""
    for key in dict(params):
        if meant := _meant(key, known):
            raise InputError(f"unknown key. Did you mean {quote(meant)}?", quote(key).strip("'"))


def experiment_keys(params: Params) -> tuple[str, ...]:
    """The parameters of a link to `/experiments`. The views that add workers have more."""
    view = dict(params).get("view", "").strip().lower()
    return {"incentives": _INCENTIVE_KEYS, "attack": _ATTACK_KEYS}.get(view, _EXPERIMENT_KEYS)


def without_misspellings(address: str) -> str:
    """A saved run's address, less any slip that was ignored when the run was saved."""
    link = Link(address)
    params = [(key, value) for key, value in link.params if not _meant(key, VIEW_KEYS)]
    return address if params == link.params else seal(link.path, params)


def _meant(key: str, known: Collection[str]) -> str | None:
    if key in known or key in _FOREIGN or len(key) > _LONGEST:
        return None
    word = clean_path(key).removeprefix("?").removeprefix("amp;")
    head, dot, _ = clean_path(key).partition(".")
    if dot and head != "lane" and f"{head}." in known:  # Whatever reads that table checks the rest.
        return _in_the_challenge(key) if known == LESSON_KEYS else None
    if "lane." in known and re.fullmatch(r"lane\d{1,3}\..+", key, re.ASCII):
        return None
    names = [name for name in known if not name.endswith(".")]
    near = get_close_matches(word, names, n=1, cutoff=0.82)
    near += [name for name in names if _is_slip(word, name)]
    return near[0] if near else _in_a_table(word, known)


def _in_a_table(word: str, known: Collection[str]) -> str | None:
    """The dotted key whose first part was misspelt, badly joined or left out."""
    if numbered := _NUMBERED.fullmatch(word):
        head, number, rest = numbered.groups()
        for table, joint in (("lane", ""), ("workers", "."), ("events", ".")):
            if f"{table}." in known and _is_slip(head, table):
                return f"{table}{joint}{number}.{rest}"
    head, dot, rest = word.partition(".")
    if "lane." in known and _is_slip(head.rstrip(digits), "lane") and is_scenario_key(rest):
        return f"lane2.{rest}"
    if "events." in known and _is_slip(head, "events") and "." in rest and re.search(r"\d", rest):
        return f"events.0.{rest.partition('.')[2]}"
    if "master." in known:
        if dot and _is_slip(head, "master"):
            return f"master.{rest}"
        for name in Master.parameters():
            # A user's master may name a key with any plain word, such as `source`.
            is_ours = name in Master.model_fields or "_" in name
            if (is_ours and _is_bare_slip(word, name)) or _is_slip(word, f"master.{name}"):
                return f"master.{name}"
    if "workers." in known:
        if _is_slip(head, "workers"):
            return f"workers.{rest or '0.count'}"
        for name in Group.parameters():
            if (name in Group.model_fields or "_" in name) and _is_bare_slip(word, name):
                return f"workers.0.{name}"
    return None


def _in_the_challenge(key: str) -> str | None:
    """A challenge looks up only the settings that it offers, so no schema sees a wrong one."""
    settings = [f"master.{name}" for name in Master.parameters()]
    settings += [f"plan.{name}" for name in ("count", *(one.name for one in CARTELS_KEYS))]
    return None if key in settings else get_close_matches(key, settings, n=1, cutoff=0)[0]


def _is_bare_slip(word: str, name: str) -> bool:
    return len(name) > _LONGEST_COMMON and _is_slip(word, name)


def _is_slip(word: str, name: str) -> bool:
    """Whether they differ by at most one letter added, lost or changed, or by two swapped."""
    same = next((k for k, (a, b) in enumerate(zip(word, name, strict=False)) if a != b), None)
    if same is None:
        return abs(len(word) - len(name)) <= 1
    typed, meant = word[same:], name[same:]
    swapped = typed[1::-1] + typed[2:]
    return meant in (typed[1:], swapped) or meant[1:] in (typed, typed[1:])
