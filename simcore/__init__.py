"""Trustpool's model: scenarios, the engine and experiments. Imports no web code."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from simcore.advice.search import advise
    from simcore.errors import InputError
    from simcore.experiments.results import Results
    from simcore.experiments.running import run_batch
    from simcore.history import History, Round
    from simcore.masters import master
    from simcore.measures import Summary
    from simcore.reputation import load_rules, rule
    from simcore.scenario import Scenario
    from simcore.simulation import Simulation
    from simcore.workers import behaviour

# Imported on first use, so that reading a scenario or asking for help waits for little.
_HOMES = {
    "History": "history",
    "InputError": "errors",
    "Results": "experiments.results",
    "Round": "history",
    "Scenario": "scenario",
    "Simulation": "simulation",
    "Summary": "measures",
    "advise": "advice.search",
    "behaviour": "workers",
    "load_rules": "reputation",
    "master": "masters",
    "rule": "reputation",
    "run_batch": "experiments.running",
}
__all__ = [
    "History",
    "InputError",
    "Results",
    "Round",
    "Scenario",
    "Simulation",
    "Summary",
    "advise",
    "behaviour",
    "load_rules",
    "master",
    "rule",
    "run_batch",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'simcore' has no attribute {name!r}")
    return getattr(import_module(f"simcore.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
