"""The rules that this process knows: the built-in ones and its owner's."""

from collections.abc import Mapping

from simcore.plugins import find_loaded, load_configured
from simcore.plugins import load_rules as load_rules
from simcore.reputation.registry import RULES, Rule


def available_rules() -> Mapping[str, Rule]:
    """Every rule by name: built in, installed, or named in TRUSTPOOL_RULES."""
    load_configured()
    return RULES


def find_rule(name: str) -> Rule:
    """The rule of that name, or an error that says how to get it."""
    return find_loaded(name, available_rules(), "reputation rule")
