"""The ordinary player's charts, drawn from no more than the master knows of a class."""

import numpy as np

from app.classroom.knowledge import Knowledge, Step
from simcore.classroom.settings import MAX_CLASS_ROUNDS, ClassSettings
from simcore.figures.live_charts import Lane
from simcore.figures.series import RESULTS, Series
from simcore.figures.thinning import bucket_edges
from simcore.scenario import Scenario

AXIS_ENDS = (15, 30, 60, MAX_CLASS_ROUNDS + 1)
_USUAL_REPLIES = 10  # for a master that asks as many as it needs


def lane_of(knowledge: Knowledge, settings: ClassSettings, present: int) -> Lane:
    """A run as long as the time axis, whose scenario has the class's master and nothing else."""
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
    scenario = Scenario.from_dict({"rounds": end, "master": settings.master(1), "workers": anyone})
    return Lane(scenario, series, bucket_edges(end, None), "")
