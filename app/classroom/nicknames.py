"""Nobody types a name, so nothing personal is stored and nothing rude reaches the projector."""

import secrets
from collections.abc import Collection

# Every pair must be kind to whoever gets it, and short enough for a tile on the projector.
_ADJECTIVES = """Agile Amber Bold Brave Bright Brisk Calm Clever Coral Cosmic Eager Gentle Glad
Golden Grand Happy Indigo Jade Jolly Keen Kind Lively Lucky Lunar Merry Mighty Misty Nimble Noble
Polar Quick Rapid Royal Silver Solar Spry Sunny Swift Teal Wise"""
_ANIMALS = """Badger Bison Condor Crane Dolphin Eagle Egret Elk Falcon Finch Fox Gazelle Gecko Hare
Hawk Heron Ibex Ibis Jaguar Koala Lark Lion Llama Lynx Marten Moose Newt Orca Otter Owl Penguin
Puffin Quokka Raven Robin Seal Swan Tiger Wombat Wren"""
NICKNAMES = [f"{one} {animal}" for one in _ADJECTIVES.split() for animal in _ANIMALS.split()]


def new_nickname(taken: Collection[str]) -> str:
    """It is not drawn from the class's seed, which it would help to guess."""
    while (nickname := secrets.choice(NICKNAMES)) in taken:
        pass
    return nickname
