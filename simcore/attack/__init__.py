"""The attack: a search for the cartel's plan that hurts each master most."""

from simcore.attack.findings import Finding
from simcore.attack.results import Attack, run_attack

__all__ = ["Attack", "Finding", "run_attack"]
