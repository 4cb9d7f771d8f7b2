"""Truthfulness rules: the built-in ones, and how to add your own."""

from simcore.reputation import builtin as builtin
from simcore.reputation.loading import available_rules, find_rule, load_rules
from simcore.reputation.registry import Ratio, Rule, RuleSettings, TrackRecord, rule

__all__ = [
    "Ratio",
    "Rule",
    "RuleSettings",
    "TrackRecord",
    "available_rules",
    "find_rule",
    "load_rules",
    "rule",
]
