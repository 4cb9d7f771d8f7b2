"""A table that also has the keys that masters or behaviours declare in their own files."""

from collections.abc import Generator, Mapping
from functools import cache
from typing import Any, ClassVar

from pydantic import ConfigDict

from simcore.declarations import Key, label_of
from simcore.errors import InputError
from simcore.masters.registry import COMMON_KEYS
from simcore.scenario.parameter import Number, Parameter, Switch
from simcore.scenario.table import Table, clean_keys


class OwnKeysTable(Table):
    """It holds such a key as an extra, unless the key has its default."""

    model_config = ConfigDict(extra="allow")
    _OWNER: ClassVar[str]  # the key that names the master or the behaviour
    _IS_SWAPPED: ClassVar[bool] = False  # whether it may hold values that are for another owner

    @classmethod
    def parameters(cls) -> dict[str, Parameter]:
        """Each key, with its label, help and allowed values. Those of loaded masters come last."""
        own = cls.own_keys().values()
        return super().parameters() | {key.name: parameter_for(key) for key in own}

    @classmethod
    def default(cls, key: str) -> Any:
        """The value of a key that is left out."""
        return super().default(key) if key in cls.model_fields else cls.own_keys()[key].default

    @classmethod
    def own_keys(cls) -> dict[str, Key]:
        """The keys that the loaded masters or behaviours declare, by name."""
        raise NotImplementedError

    @classmethod
    def _keys_under(cls, owner: str) -> dict[str, Key]:
        """As `own_keys`, but as that owner declares them where two declarations differ."""
        return cls.own_keys() | {key.name: key for key in cls._keys_of(owner)}

    @classmethod
    def _keys_of(cls, owner: str) -> tuple[Key, ...]:
        raise NotImplementedError

    def __iter__(self) -> Generator[tuple[str, Any], None, None]:
        yield from vars(self).items()
        keys = self._keys_under(vars(self)[self._OWNER])
        yield from ((name, self._value_of(key)) for name, key in keys.items())

    def __getattr__(self, name: str) -> Any:
        if not name.startswith("_") and name in self.own_keys():
            return self._value_of(self._keys_under(vars(self)[self._OWNER])[name])
        return super().__getattr__(name)  # type: ignore[misc]

    def _value_of(self, key: Key) -> Any:
        """A value outside its range was meant for another master's key of the same name."""
        value = (self.model_extra or {}).get(key.name, key.default)
        return value if key.low <= value <= key.high else key.default

    @classmethod
    def _cleaned(cls, data: Mapping[Any, Any]) -> dict[str, Any]:
        parameters = cls.parameters()
        owner = ""
        if cls._OWNER in data:  # One that is not loaded explains why its keys are unknown.
            owner = read_key(parameters, cls._OWNER, data[cls._OWNER])
        cleaned = clean_keys(data, parameters)
        for name, key in cls._keys_under(owner).items():
            if name not in cleaned:
                continue
            given = cleaned.pop(name)
            try:
                value = read_key({name: parameter_for(key)}, name, given)
            except InputError:
                if not cls._IS_SWAPPED:
                    raise
                value = read_key(parameters, name, given)
            if value != key.default:
                cleaned[name] = value
        return cleaned


def read_key(parameters: Mapping[str, Parameter], key: str, value: object) -> Any:
    """A key's value in its clean form, or an error that names the key."""
    try:
        return parameters[key].read(value)
    except ValueError as error:
        raise InputError(str(error), key) from None


def parameter_for(key: Key) -> Parameter:
    """How a declared key is labelled and read."""
    return _parameter(key, isinstance(key.default, int), isinstance(key.default, bool))


@cache
def _parameter(key: Key, whole: bool, is_switch: bool) -> Parameter:
    """To a cache, defaults of 1, 1.0 and True are alike."""
    if is_switch:
        return Switch(label=label_of(key), help=key.help, basic=True, extension=True)
    return Number(
        label=label_of(key), help=key.help, low=key.low, high=key.high, whole=whole,
        basic=key not in COMMON_KEYS.values(), extension=True,
    )  # fmt: skip
