"""Puts your own master, behaviour or rule through the checks that the built-in ones must pass."""

from simcore.masters import find_master
from simcore.reputation import find_rule
from simcore.testing import behaviours, masters, rules
from simcore.testing.suite import problems_of
from simcore.workers import find_type

__all__ = ["check_behaviour", "check_master", "check_rule"]


def check_master(name: str) -> list[str]:
    """What is wrong with the loaded master of that name, in sentences. It is empty if nothing is.

    The checks play it on many small pools, compiled and not. They ask, for example, that an honest
    pool gives only correct results, and that Why? can explain its rounds.
    """
    return problems_of(find_master(name).name, masters.CHECKS)


def check_behaviour(name: str) -> list[str]:
    """As `check_master`, for a type of worker. It is played under every built-in master."""
    return problems_of(find_type(name).name, behaviours.CHECKS)


def check_rule(name: str) -> list[str]:
    """As `check_master`, for a reputation rule."""
    return problems_of(find_rule(name).name, rules.CHECKS)
