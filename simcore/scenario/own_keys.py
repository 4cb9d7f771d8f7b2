"""A table that also has the keys that masters or behaviours declare in their own files."""

from collections.abc import Generator, Mapping
from functools import cache
from typing import Any, ClassVar

from pydantic import ConfigDict

from simcore.declarations import Key, label_of
from simcore.errors import InputError
from simcore.scenario.parameter import Number, Parameter
from simcore.scenario.table import Table, clean_keys


class OwnKeysTable(Table):
    """It holds such a key as an extra, unless the key has its default."""

    model_config = ConfigDict(extra="allow")
    _OWNER: ClassVar[str]  # the key that names the master or the behaviour

    @classmethod
    def parameters(cls) -> dict[str, Parameter]:
        """Each key, with its label, help and allowed values. Those of loaded masters come last."""
        own = cls.own_keys().values()
        return super().parameters() | {
            k.name: _parameter(k, isinstance(k.default, int)) for k in own
        }

    @classmethod
    def default(cls, key: str) -> Any:
        """The value of a key that is left out."""
        return super().default(key) if key in cls.model_fields else cls.own_keys()[key].default

    @classmethod
    def own_keys(cls) -> dict[str, Key]:
        """The keys that the loaded masters or behaviours declare, by name."""
        raise NotImplementedError

    def __iter__(self) -> Generator[tuple[str, Any], None, None]:
        given = self.model_extra or {}
        yield from vars(self).items()
        yield from ((name, given.get(name, key.default)) for name, key in self.own_keys().items())

    def __getattr__(self, name: str) -> Any:
        if not name.startswith("_") and name in (keys := self.own_keys()):
            return (self.model_extra or {}).get(name, keys[name].default)
        return super().__getattr__(name)  # type: ignore[misc]

    @classmethod
    def _cleaned(cls, data: Mapping[Any, Any]) -> dict[str, Any]:
        parameters = cls.parameters()
        if cls._OWNER in data:  # One that is not loaded explains why its keys are unknown.
            read_key(parameters, cls._OWNER, data[cls._OWNER])
        cleaned = clean_keys(data, parameters)
        for name, key in cls.own_keys().items():
            value = read_key(parameters, name, cleaned.pop(name, key.default))
            if value != key.default:
                cleaned[name] = value
        return cleaned


def read_key(parameters: Mapping[str, Parameter], key: str, value: object) -> Any:
    """A key's value in its clean form, or an error that names the key."""
    try:
        return parameters[key].read(value)
    except ValueError as error:
        raise InputError(str(error), key) from None


@cache
def _parameter(key: Key, whole: bool) -> Number:  # to a cache, defaults of 1 and 1.0 are alike
    return Number(
        label=label_of(key), help=key.help, low=key.low, high=key.high, whole=whole, basic=True,
        extension=True,
    )  # fmt: skip
