"""The keys that masters declare in their own files, as the schema's parameters."""

from functools import cache

from simcore.masters import Key, available_masters
from simcore.scenario.parameter import Number


def own_keys() -> dict[str, Key]:
    """Every loaded master's own keys, by name."""
    return {key.name: key for mechanism in available_masters().values() for key in mechanism.keys}


def parameter_for(key: Key) -> Number:
    """How a key is labelled and read."""
    return _parameter(key, isinstance(key.default, int))  # 1 and 1.0 are one to a cache


@cache
def _parameter(key: Key, whole: bool) -> Number:
    label = key.label or key.name.replace("_", " ").capitalize()
    return Number(
        label=label, help=key.help, low=key.low, high=key.high, whole=whole, basic=True,
        extension=True,
    )  # fmt: skip
