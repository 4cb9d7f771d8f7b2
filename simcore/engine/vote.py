"""Weighs the answers by their senders' truthfulness."""

from simcore.engine.luck import COIN, draw
from simcore.engine.primitives import either, inlined
from simcore.engine.reputation import truthfulness
from simcore.engine.state import LIE, SILENT, TRUTH, Array, State

TINY = 1e-12
UNSENT = -1.0  # the weight of an answer that nobody sent, so that it loses even to 0


@inlined
def weigh(state: State, team: Array) -> int:
    """Put each answer's summed truthfulness in `state.weights`, and return how many there are.

    They share a scale on which even the tiniest stay apart.
    """
    last, depth = LIE, 1 << 31
    for place in range(len(team)):
        if state.answers[place] != SILENT:
            last = max(last, state.answers[place])
            depth = min(depth, state.pool[team[place]].depth)
    weights = state.weights[: last + 1]
    honest = lie = UNSENT  # the paper's two answers stay in registers
    for answer in range(LIE + 1, len(weights)):
        weights[answer] = UNSENT
    for place in range(len(team)):
        answer = state.answers[place]
        if answer == SILENT:
            continue
        weight = truthfulness(state.pool[team[place]], depth)
        honest = either(answer == TRUTH, max(honest, 0.0) + weight, honest)
        lie = either(answer == LIE, max(lie, 0.0) + weight, lie)
        if answer > LIE:
            weights[answer] = max(weights[answer], 0.0) + weight
    weights[TRUTH], weights[LIE] = honest, lie
    return len(weights)


@inlined
def heaviest_answer(all_weights: Array, count: int, luck: int) -> int:
    """The heaviest of that many answers, by fair lot among equals; SILENT if none was sent."""
    most, weights = UNSENT, all_weights[:count]
    for weight in weights:
        most = max(most, weight)
    equals = 0
    for weight in weights:
        equals += _is_level(weight, most)
    lot = int(draw(luck, COIN, 0) * equals) if equals > 1 else 0
    for answer in range(len(weights)):
        lot -= _is_level(weights[answer], most)
        if lot < 0:
            return answer
    return SILENT


@inlined
def _is_level(weight: float, most: float) -> bool:
    return weight != UNSENT and most - weight <= TINY * (most + weight)
