"""Trustpool's model: scenarios, the engine and experiments. Imports no web code."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from simcore.errors import InputError
    from simcore.history import History, Round
    from simcore.reputation import load_rules, rule
    from simcore.scenario import Scenario
    from simcore.simulation import Simulation
    from simcore.summary import Summary

# Imported on first use, so that reading a scenario or asking for help does not wait for Numba.
_HOMES = {
    "History": "history",
    "InputError": "errors",
    "Round": "history",
    "Scenario": "scenario",
    "Simulation": "simulation",
    "Summary": "summary",
    "load_rules": "reputation",
    "rule": "reputation",
}
__all__ = [
    "History",
    "InputError",
    "Round",
    "Scenario",
    "Simulation",
    "Summary",
    "load_rules",
    "rule",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'simcore' has no attribute {name!r}")
    return getattr(import_module(f"simcore.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
