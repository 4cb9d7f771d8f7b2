"""Some consecutive rounds in full, from which the player shows the workers at any of them."""

from typing import Any

import numpy as np

from app.links import View
from app.player.encoding import typed
from app.player.kinds import Kinds, kinds_of
from app.player.notes import notes
from simcore.engine.state import Array
from simcore.explain.behaviours import has_notes
from simcore.figures.thinning import Window
from simcore.history import NOBODY, History
from simcore.masters import Mechanism
from simcore.pool import Pool
from simcore.scenario import WORKER_TYPES, Scenario
from simcore.scenario.labels import group_labels
from simcore.scenario.model import asks_in_turn
from simcore.scenario.rosters import has_rosters
from simcore.scenario.turnover import turnover_steps
from simcore.simulation import Simulation, between_events, run_with_numbers

LEADERS = 14  # the most bars that the page shows
BINS = 10
_MOST_ROUNDS, _MOST_CHOSEN = 1_000, 40_000
_MOST_LEVELS = 500


def chunk_rounds(view: View) -> int:
    """How many rounds each chunk of this view has."""
    return max(1, min(_MOST_ROUNDS, _MOST_CHOSEN * view.rounds // choices_in(view)))


def choices_in(view: View) -> int:
    """Rounds × workers chosen, over all lanes. Its chunks' size goes by this."""
    return view.rounds * sum(lane.most_selected + turnover_steps(lane) for lane in view.lanes)


def chunk_count(view: View) -> int:
    """How many chunks this view has."""
    return -(-view.rounds // chunk_rounds(view))


def chunk(view: View, index: int, window: Window | None = None) -> list[list[dict[str, Any]]]:
    """For each lane, the chunk's rounds, in segments that end where an event begins.

    With a window it is cut to those rounds, so that a first visit has little to wait for.
    """
    start = index * chunk_rounds(view)
    stop = min(view.rounds, start + chunk_rounds(view))
    if window:
        start = min(max(start, window[0] - 1), stop - 1)
        stop = max(min(stop, window[1]), start + 1)
    return [_lane_chunk(lane, start, stop, asks_in_turn(*view.lanes)) for lane in view.lanes]


def _lane_chunk(
    scenario: Scenario, start: int, stop: int, with_replies: bool
) -> list[dict[str, Any]]:
    simulation, labels = Simulation(scenario), group_labels(scenario)
    simulation.advance(start)
    segments: list[dict[str, Any]] = []
    for length in between_events(simulation, stop):
        kind = scenario.master_at(simulation.round + 1).kind
        pool, before = simulation.pool(), simulation.summary.replies
        if any(map(has_notes, scenario.worker_types)):
            history, numbers = run_with_numbers(simulation, length)
            noted = {"notes": notes(pool, history, numbers)}
        else:
            history, noted = simulation.run(length), {}
        segments.append(_segment(pool, kinds_of(scenario, labels, pool), history, kind) | noted)
        if with_replies:
            totals = before + history.replied.sum(axis=1).cumsum()
            segments[-1]["rounds"]["replies"] = typed(totals, "i4")
    return segments


def _segment(pool: Pool, kinds: Kinds, history: History, kind: Mechanism) -> dict[str, Any]:
    """The cast is whoever could have a bar; everyone else stands still, and is only counted.

    `chosen` has every round's workers, one round after another.
    """
    present = history.workers != NOBODY
    chosen, answers = history.workers[present], history.answer[present]
    is_rated = kind.has_reputation
    rank = pool.rank if is_rated else np.where(pool.banned, -np.inf, _known(pool.standing))
    idle = np.ones(len(pool), bool)
    idle[chosen] = idle[history.arrivals["id"]] = False
    others = np.flatnonzero(idle)
    others = others[np.argsort(-rank[others], kind="stable")]
    best_of_each_kind = np.unique(kinds.of_worker[others], return_index=True)[1]
    idle[others[:LEADERS]] = idle[others[best_of_each_kind]] = False
    cast, bins = np.flatnonzero(~idle), _bin(pool.reputation[idle])
    segment: dict[str, Any] = {
        "start": history.first_round - 1,
        "end": history.first_round - 1 + len(history),
        "cast": {
            "id": typed(cast, "i4"),
            "type": typed(pool.type_code[cast], "u1"),
            "kind": typed(kinds.of_worker[cast], "i2"),
            **_standing(pool.responsiveness[cast], pool.truthfulness[cast]),
        },
        "kinds": kinds.listed,
        "others": _histograms(pool.type_code[idle], len(WORKER_TYPES), bins),
        "othersByKind": _histograms(kinds.of_worker[idle], len(kinds.listed), bins),
        "rounds": {
            "pAudit": typed(history.p_audit, "f8"),
            "cost": typed(history.cost, "f8"),
            "honestWeight": typed(history.honest_weight, "f4" if is_rated else "f8"),
            "lieWeight": typed(history.lie_weight, "f4" if is_rated else "f8"),
            "accepted": _answers(history.accepted),
        },
        "chosen": {
            "place": typed(np.searchsorted(cast, chosen), "i4"),
            "answer": _answers(answers),
            "payoff": typed(history.payoff[present], "f4"),
            **_standing(history.responsiveness[present], history.truthfulness[present]),
        },
    }
    if not kind.has_team or (history.scenario and has_rosters(history.scenario)):
        segment["rounds"]["asked"] = typed(present.sum(axis=1), "i4")
    if not is_rated:
        segment["cast"] |= _kept(pool.standing[cast], pool.banned[cast])
        segment["chosen"] |= _kept(history.standing[present], history.banned[present])
        segment["rest"] = _rest(pool, kinds, idle)
    if len(history.arrivals):
        segment["arrivals"] = _arrivals(history.arrivals, cast, kind)
    return segment


def _histograms(rows: Array, count: int, bins: Array) -> Any:
    counts = np.bincount(rows.astype(np.int64) * BINS + bins, minlength=count * BINS)
    return counts.reshape(-1, BINS).tolist()


def _arrivals(arrivals: Array, cast: Array, kind: Mechanism) -> dict[str, Any]:
    """Each stranger, as it stands when its round begins."""
    ones, start = np.ones(len(arrivals)), kind.keeps[0].start if kind.keeps else 0
    return {
        "round": typed(arrivals["round"], "i4"),
        "place": typed(np.searchsorted(cast, arrivals["id"]), "i4"),
    } | (
        _standing(ones, arrivals["truthfulness"])
        if kind.has_reputation
        else _kept(start * ones, np.zeros(len(arrivals)))
    )


def _answers(codes: Array) -> dict[str, str]:
    """Workers who do not collude have an answer each, so a large team has large codes."""
    return typed(codes, "i2" if codes.max(initial=0) < 2**15 else "i4")


def _kept(standing: Array, banned: Array) -> dict[str, Any]:
    return {"standing": typed(_known(standing), "f8"), "banned": typed(banned, "u1")}


def _known(standing: Array) -> Array:
    """Under a master that keeps nothing, all are level."""
    return np.asarray(np.nan_to_num(standing))


def _rest(pool: Pool, kinds: Kinds, idle: Array) -> dict[str, Any]:
    """Those outside the cast, counted by what a rival keeps. The player's scale sets the bins."""
    standing = _known(pool.standing[idle])
    if len(np.unique(standing)) > _MOST_LEVELS:
        step = np.abs(standing).max() / _MOST_LEVELS
        standing = np.trunc(standing / step) * step
    levels, level = np.unique(standing, return_inverse=True)
    shape = (max(len(levels), 1), len(kinds.listed), 2)
    codes = np.ravel_multi_index((level, kinds.of_worker[idle], pool.banned[idle]), shape)
    found, counts = np.unique(codes, return_counts=True)
    level, places, banned = np.unravel_index(found, shape)
    types = np.take([kind["type"] for kind in kinds.listed], places)
    who = {"type": typed(types, "u1"), "kind": typed(places, "i2"), "count": typed(counts, "i4")}
    return who | _kept(levels[level], banned)


def _standing(responsiveness: Array, truthfulness: Array) -> dict[str, Any]:
    reputation = responsiveness * truthfulness
    return {
        "responsiveness": typed(responsiveness, "f4"),
        "truthfulness": typed(truthfulness, "f4"),
        "reputation": typed(reputation, "f4"),
        "bin": typed(_bin(reputation), "u1"),
    }


def _bin(reputation: Array) -> Array:
    return np.asarray(np.minimum(reputation * BINS + 1e-9, BINS - 1).astype(np.int64))
