"""Real answer logs (an extension): read one, and make a scenario that replays it or fits it."""

from pathlib import Path

from simcore.logs.answers import Log
from simcore.logs.reading import read_log
from simcore.logs.scenarios import fitted_scenario, replay_scenario
from simcore.logs.source import Source

EXAMPLE = Path(__file__).with_name("synthetic-example.csv")

__all__ = ["EXAMPLE", "Log", "Source", "fitted_scenario", "read_log", "replay_scenario"]
