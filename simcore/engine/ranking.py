"""A tree that finds the best-ranked workers, and the j-th of those tied, in O(log N)."""

import numpy as np

from simcore.engine.primitives import either, inlined, signed, unsigned
from simcore.engine.reputation import rank
from simcore.engine.state import CALM, Array, Ranking, State

ROOT = 1
_LEAVES_A_SEARCH = 32  # that can be listed in the time that one search takes
ABSENT = -np.inf  # the rank of a leaf whose worker is out of the tree


def new_ranking(pool_size: int) -> Ranking:
    """An unfilled tree with a leaf for each worker."""
    leaves = 1 << (pool_size - 1).bit_length()
    return Ranking(
        np.empty(2 * leaves),
        np.ones(2 * leaves, np.int32),
        np.zeros(1, CALM),
        np.zeros(leaves + 1, np.uint32),
    )


@inlined
def _leaf(ranking: Ranking, worker: int) -> int:
    return unsigned(len(ranking.best) // 2 + worker)


@inlined
def _merge_children(ranking: Ranking, node: int) -> bool:
    best, ties = ranking.best, ranking.ties
    left = node + node
    right = left + unsigned(1)
    highest = max(best[left], best[right])
    count = either(best[left] == highest, ties[left], 0) + either(
        best[right] == highest, ties[right], 0
    )
    changed = (best[node] != highest) | (ties[node] != count)
    best[node], ties[node] = highest, count
    return bool(changed)


@inlined
def rank_all(state: State, count: int) -> None:
    """Fill the tree from scratch with that many of the first workers, in O(N)."""
    ranking, pool = state.ranking, state.pool
    leaves = len(ranking.best) // 2
    for worker in range(leaves):
        ranking.best[leaves + worker] = rank(pool[worker]) if worker < count else ABSENT
    merge_all(ranking)


@inlined
def merge_all(ranking: Ranking) -> None:
    """Fill the tree from its leaves."""
    ranking.calm.searches, ranking.calm.is_listed = 0, False
    for node in range(len(ranking.best) // 2 - 1, 0, -1):
        _merge_children(ranking, unsigned(node))


@inlined
def is_absent(ranking: Ranking, worker: int) -> bool:
    """Whether the worker has been taken out of the tree."""
    return bool(ranking.best[_leaf(ranking, worker)] == ABSENT)


@inlined
def set_rank(ranking: Ranking, worker: int, value: float) -> None:
    """Change one leaf, and only as many of its ancestors as that changes."""
    node = _leaf(ranking, worker)
    changed = ranking.best[node] != value
    ranking.best[node] = value
    if changed:
        ranking.calm.searches, ranking.calm.is_listed = 0, False
    while changed and node > ROOT:
        node >>= unsigned(1)
        changed = _merge_children(ranking, node)


@inlined
def find_tied(ranking: Ranking, places: Array, found: Array) -> None:
    """Set found[k] to the places[k]-th of the best-ranked workers in id order. Spoils `places`."""
    calm, leaves = ranking.calm, len(ranking.best) // 2
    if not calm.is_listed and calm.searches * _LEAVES_A_SEARCH > leaves:
        # Between audits the tree seldom changes, and one look at every leaf then repays itself.
        count = 0
        for worker in range(leaves):
            ranking.tied[count] = worker
            count += ranking.best[leaves + worker] == ranking.best[ROOT]
        calm.is_listed = True
    if calm.is_listed:
        for k in range(len(found)):
            found[k] = ranking.tied[places[k]]
    else:
        calm.searches += 1
        _search_for_tied(ranking, places, found)


@inlined
def _search_for_tied(ranking: Ranking, places: Array, found: Array) -> None:
    best, ties = ranking.best, ranking.ties
    highest, leaves = best[ROOT], len(best) // 2
    for k in range(len(found)):
        found[k] = ROOT
    width = 1
    while width < leaves:
        # All searches go down together and without branches, so the processor overlaps them.
        for k in range(len(found)):
            left = unsigned(2 * found[k])
            on_left = either(best[left] == highest, ties[left], 0)
            go_right = places[k] >= on_left
            places[k] -= either(go_right, on_left, 0)
            found[k] = signed(left) + go_right
        width *= 2
    for k in range(len(found)):
        found[k] -= leaves


@inlined
def find_one_tied(ranking: Ranking, place: int) -> int:
    """The worker that `find_tied` would give for one place."""
    best, ties = ranking.best, ranking.ties
    node, highest, leaves = ROOT, best[ROOT], len(best) // 2
    while node < leaves:
        left = unsigned(2 * node)
        on_left = either(best[left] == highest, ties[left], 0)
        go_right = place >= on_left
        place -= either(go_right, on_left, 0)
        node = 2 * node + go_right
    return node - leaves
