"""The types of worker, and how to add your own. Each that the paper lacks is one file here."""

from importlib import import_module

from simcore.declarations import Kept, Key
from simcore.workers.registry import WorkerType, available_types, behaviour, find_type
from simcore.workers.turn import HONEST, LIE, SILENT, Result, Turn

# Stored classes hold each type as its place in this order, so a new one goes last.
for _name in ("paper", "faulty", "sleeper", "whitewasher", "logged", "cartel"):
    import_module(f"simcore.workers.{_name}")

__all__ = [
    "HONEST",
    "LIE",
    "SILENT",
    "Kept",
    "Key",
    "Result",
    "Turn",
    "WorkerType",
    "available_types",
    "behaviour",
    "find_type",
]
