"""The ordinary player's charts, drawn from no more than the master knows of a class."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.classroom.knowledge import Knowledge, Step
from simcore.classroom.settings import MAX_CLASS_ROUNDS, ClassSettings
from simcore.figures.colours import rival_colour, rule_colour
from simcore.figures.live_charts import Lane
from simcore.figures.series import RESULTS, Series
from simcore.figures.stints import Stint
from simcore.figures.thinning import bucket_edges
from simcore.masters import PAPER, Mechanism
from simcore.scenario import Scenario

AXIS_ENDS = (15, 30, 60, MAX_CLASS_ROUNDS + 1)
_USUAL_REPLIES = 10  # for a master that asks as many as it needs


@dataclass(frozen=True, kw_only=True)
class _ClassLane(Lane):
    """Its master may no longer be loaded, so its scenario has a built-in one of the same sort."""

    kind: Mechanism

    @cached_property
    def stints(self) -> list[Stint]:
        return [Stint(0, self.scenario.rounds, self.kind)]


def lane_of(knowledge: Knowledge, settings: ClassSettings, present: int) -> Lane:
    """A run as long as the time axis, which has the class's master and nothing else."""
    played = len(knowledge.steps) - 1
    end = next(end for end in AXIS_ENDS if played < end)
    # The rounds to come are under the chart's cover. They give its scale room from the start.
    has_team = "select" in settings.kind.reads
    expected = settings.chosen_of(present) if has_team else min(present, _USUAL_REPLIES)
    to_come = [Step(knowledge.steps[-1].p_audit, replies=expected)] * (end - played)
    p_audit, audited, replies, lowest, highest = map(
        np.array, zip(*knowledge.steps, *to_come, strict=True)
    )
    unknown = np.zeros(0)
    series = Series(
        start=0,
        p_audit=p_audit,
        result=np.where(audited, RESULTS.index("audited"), len(RESULTS)),
        replies=replies,
        lowest=lowest,
        highest=highest,
        converged_at=knowledge.converged_at,
        cost=unknown,
        team=unknown,
        workers=unknown,
        worker_types=unknown,
        p_cheat=unknown,
        mean_p_cheat=unknown,
    )
    anyone = [{"type": "altruistic", "count": 1}]
    kind = settings.kind
    stand_in = {"mechanism": PAPER if kind.has_team else "majority", "reputation": "linear"}
    master = settings.model_copy(update=stand_in).master(1)
    scenario = Scenario.from_dict({"rounds": end, "master": master, "workers": anyone})
    colour = rule_colour(settings.reputation) if kind.has_reputation else rival_colour(kind.name)
    return _ClassLane(scenario, series, bucket_edges(end, None), "", own_colour=colour, kind=kind)
