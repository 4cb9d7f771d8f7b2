"""A page takes less than the schema allows, so a range in a message must be the page's own."""

import re
from collections.abc import Iterable, Sequence

from app.hosting.limits import MAX_PAGE_ROUNDS, MAX_PAGE_WORKERS
from simcore.errors import Problem
from simcore.scenario import Scenario
from simcore.scenario.schema import MAX_ROUNDS, MAX_WORKERS

_SCHEMAS_LIMIT = re.compile(
    rf"(?:(?<=\d to )|(?<=the limit is ))(?:{MAX_ROUNDS:,}|{MAX_WORKERS:,})\b"
)


def with_page_limits(problems: Iterable[Problem], lanes: Sequence[Scenario] = ()) -> list[Problem]:
    """The problems, with the most that the page takes for those lanes in place of the schema's."""
    return [Problem(key, _narrowed(text, _most(key, lanes))) for key, text in problems]


def _narrowed(message: str, most: int | None) -> str:
    return message if most is None else _SCHEMAS_LIMIT.sub(f"{most:,}", message, count=1)


def _most(key: str, lanes: Sequence[Scenario]) -> int | None:
    match key.rpartition(".")[2]:
        case "rounds":
            return MAX_PAGE_ROUNDS
        case "round":
            return min((lane.rounds for lane in lanes), default=MAX_PAGE_ROUNDS)
        case "count" | "workers":
            return MAX_PAGE_WORKERS
        case "select":  # A master that asks in turn makes do with fewer.
            pools = (lane.pool_size for lane in lanes if lane.master.kind.has_team)
            return min(pools, default=None)
    return None
