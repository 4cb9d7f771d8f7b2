"""Random draws, each addressed by (seed, round, purpose, worker) and never consumed.

Changing anything here changes every shared run.
"""

import numpy as np

from simcore.engine.compiler import inlined

TIE, REPLY, CHEAT, AUDIT, COIN, TASK = range(6)
FIRST_TRAIT = 6  # traits drawn from a range take the purposes from here on, in the schema's order
COVER, ORDER, SPELL = 29, 30, 31
_PURPOSES = 32

# SplitMix64's increment and multipliers (Steele, Lea and Flood, 2014; Stafford's Mix13).
_STEP = np.uint64(0x9E3779B97F4A7C15)
_FIRST = np.uint64(0xBF58476D1CE4E5B9)
_SECOND = np.uint64(0x94D049BB133111EB)


@inlined
def _hash(key: np.uint64, index: int) -> np.uint64:
    bits = key + np.uint64(index + 1) * _STEP
    bits = (bits ^ (bits >> np.uint64(30))) * _FIRST
    bits = (bits ^ (bits >> np.uint64(27))) * _SECOND
    return bits ^ (bits >> np.uint64(31))


@inlined
def luck_of(seed: int, round_number: int) -> np.uint64:
    """The key to all of one round's draws. Round 0 sets up the pool."""
    return _hash(_hash(np.uint64(0), seed), round_number)


@inlined
def draw(luck: np.uint64, purpose: int, worker: int) -> float:
    """A number in [0, 1)."""
    return float(np.int64(_hash(luck, worker * _PURPOSES + purpose) >> np.uint64(11))) * 2.0**-53


@inlined
def happens(chance: float, luck: np.uint64, purpose: int, worker: int) -> bool:
    """True with that probability. A certainty needs no draw, and skipping one shifts no other."""
    return chance >= 1 or (chance > 0 and draw(luck, purpose, worker) < chance)
