"""Scenarios: everything that decides a run."""

from simcore.scenario.answer_log import AnswerLog
from simcore.scenario.model import Scenario
from simcore.scenario.schema import Event, Group, Master
from simcore.workers.registry import WORKER_TYPES

__all__ = ["WORKER_TYPES", "AnswerLog", "Event", "Group", "Master", "Scenario"]
