"""Works out what is shown of each worker from its record."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from simcore.engine.bundles import Floats
from simcore.engine.linking import run_unit
from simcore.engine.reputation import rank, responsiveness, truthfulness
from simcore.engine.state import WORKER, Array
from simcore.engine.units import Unit
from simcore.engine.workers import cheating_probability

_SECONDS_A_WORKER = 3e-6  # in plain Python


@dataclass(slots=True)
class Description:
    """Some workers, and four arrays with an entry for each."""

    pool: Annotated[Array, WORKER]
    responsiveness: Floats
    truthfulness: Floats
    p_cheat: Floats
    rank: Floats


def describe(pool: Array) -> Description:
    """A worker whose behaviour keeps its `p_cheat` gets NaN, since that is not in its record."""
    description = Description(np.ascontiguousarray(pool), *np.empty((4, len(pool))))
    run_unit(DESCRIBE, description, len(pool) * _SECONDS_A_WORKER)
    return description


def describe_pool(description: Description, _: int) -> int:
    """Fill the arrays."""
    for number in range(len(description.pool)):
        worker = description.pool[number]
        description.responsiveness[number] = responsiveness(worker)
        description.truthfulness[number] = truthfulness(worker, 0)
        description.p_cheat[number] = cheating_probability(worker)
        description.rank[number] = rank(worker)
    return 0


DESCRIBE = Unit.of_engine(describe_pool, Description)
