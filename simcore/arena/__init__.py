"""The arena: every master on the same pools and the same seeds, ranked by what a task costs."""

from simcore.arena.pools import built_in_pools
from simcore.arena.results import Arena, run_arena
from simcore.arena.standings import Standing

__all__ = ["Arena", "Standing", "built_in_pools", "run_arena"]
