"""A round, or a worker, explained in plain sentences with the engine's own numbers."""

from simcore.explain.round import Reason, explain_round
from simcore.explain.worker import Appearance, WorkerReport, explain_worker

__all__ = ["Appearance", "Reason", "WorkerReport", "explain_round", "explain_worker"]
