"""Scenarios: everything that decides a run."""

from simcore.scenario.answer_log import AnswerLog
from simcore.scenario.model import Scenario
from simcore.scenario.schema import WORKER_TYPES, Event, Group, Master

__all__ = ["WORKER_TYPES", "AnswerLog", "Event", "Group", "Master", "Scenario"]
