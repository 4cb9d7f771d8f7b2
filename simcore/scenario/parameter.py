"""One parameter's name, symbol, range and help, and how a typed value is read for it."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any, cast

from pydantic import GetCoreSchemaHandler
from pydantic_core import CoreSchema, core_schema

from simcore.errors import quote, suggest

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE | re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([,_ \u00a0\u202f]\d{3})+")
_REAL = (int, float, Real)  # asking the abstract class is slow
_SWITCH_WORDS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_SPAN_SEPARATOR = re.compile(r"\.\.|;|\s+to\s+|,\s+")


@dataclass(frozen=True, kw_only=True)
class Parameter:
    """Annotates a field of the schema; validation, forms, sweeps and the manual all read it."""

    label: str
    help: str
    symbol: str = ""
    basic: bool = False  # shown without asking for more
    extension: bool = False  # not in the paper
    used_by: tuple[str, ...] = ()  # the worker types or rules that read it; empty for all

    @property
    def allowed(self) -> str:
        """What may be given, in words."""
        raise NotImplementedError

    def read(self, value: object) -> Any:
        """The value in its clean form, or a ValueError that says what is allowed."""
        raise NotImplementedError

    def refuse(self, value: object) -> ValueError:
        return ValueError(f"{quote(value)} is not allowed; give {self.allowed}.")

    def __get_pydantic_core_schema__(self, source: Any, build: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_before_validator_function(self.read, build(source))


@dataclass(frozen=True, kw_only=True)
class Number(Parameter):
    """A number within bounds or, if `spans`, a [low, high] pair drawn from for each worker."""

    low: float = 0
    high: float = 1
    whole: bool = False
    exclusive: bool = False
    spans: bool = False

    @property
    def allowed(self) -> str:
        kind = "a whole number" if self.whole else "a number"
        low, high = f"{self.low:,}", f"{self.high:,}"
        bounds = f"above {low} and below {high}" if self.exclusive else f"from {low} to {high}"
        return f"{kind} {bounds}" + (", or [low, high]" if self.spans else "")

    def read(self, value: object) -> float | tuple[float, float]:
        ends = _ends(value) if self.spans else None
        if ends is None:
            return self._read_one(value)
        if len(ends) != 2:
            raise self.refuse(value)
        low, high = map(self._read_one, ends)
        if low > high:
            raise ValueError(f"{quote(value)} is the wrong way round; give [low, high].")
        return low, high

    def _read_one(self, value: object) -> float:
        number: Any = self._parse(value) if isinstance(value, str) else value
        if isinstance(number, bool) or not isinstance(number, _REAL):
            raise self.refuse(value)
        inside = self.low <= number <= self.high  # type: ignore[operator]
        if not inside or (self.exclusive and number in (self.low, self.high)):
            raise self.refuse(value)
        if self.whole and number != math.floor(number):
            raise self.refuse(value)
        return cast(int, math.floor(number)) if self.whole else float(number) + 0.0

    def _parse(self, typed: str) -> float | None:
        text = typed.strip().replace("−", "-")
        if _GROUPED.fullmatch(text):
            if text.count(",") == 1 and not self.whole:
                raise ValueError(
                    f"{quote(typed)} could be {text.replace(',', '')} or "
                    f"{text.replace(',', '.')}; write one of those."
                )
            text = re.sub(r"[^\d+-]", "", text)
        elif self.whole and re.fullmatch(r"[1-9]\d{0,2}\.000", text):
            raise ValueError(
                f"{quote(typed)} could be {text[:-4]} or {text.replace('.', '')}; "
                "write one of those."
            )
        text = text.replace(",", ".")
        if len(text) > 40 or not _NUMBER.fullmatch(text):
            return None
        return int(text) if text.isdigit() else float(text)


@dataclass(frozen=True, kw_only=True)
class Choice(Parameter):
    """One of some names. `options` maps each to its title."""

    options: Callable[[], Mapping[str, str]]
    explain_unknown: Callable[[str], object] | None = None

    @property
    def allowed(self) -> str:
        return "one of " + ", ".join(self.options())

    def read(self, value: object) -> str:
        if not isinstance(value, str):
            raise self.refuse(value)
        options = self.options()
        if type(value) is str and value in options:
            return value
        name = re.sub(r"[\s_]+", "-", value.strip().lower())
        for spelling in (name, name.replace("-", "_")):
            if spelling in options:
                return spelling
        if self.explain_unknown:
            self.explain_unknown(name)
        raise ValueError(f"{quote(value)} is not allowed. {suggest(name, options)}")


@dataclass(frozen=True, kw_only=True)
class Switch(Parameter):
    """True or false."""

    @property
    def allowed(self) -> str:
        return "true or false"

    def read(self, value: object) -> bool:
        word = value.strip().lower() if isinstance(value, str) else quote(value).lower()
        word = word.removeprefix("np.").removesuffix("_")  # NumPy's True is np.True_
        if word not in _SWITCH_WORDS:
            raise self.refuse(value)
        return _SWITCH_WORDS[word]


@dataclass(frozen=True, kw_only=True)
class Text(Parameter):
    """A line of the user's own words."""

    longest: int

    @property
    def allowed(self) -> str:
        return f"text of up to {self.longest:,} characters"

    def read(self, value: object) -> str:
        if not isinstance(value, str) or len(value) > self.longest:
            raise self.refuse(value)
        # Control characters and lone surrogates would break files, headers and terminals.
        return re.sub(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]+", " ", value).strip()


def _ends(value: object) -> list[object] | None:
    """The parts of a range, given as a list or typed as `[0.2, 0.8]` or `0.2 to 0.8`."""
    if type(value) is float:
        return None
    if isinstance(value, list | tuple) or getattr(value, "ndim", 0) == 1:  # or a NumPy array
        return list(cast(Iterable[object], value))
    if not isinstance(value, str) or len(value) > 100:
        return None
    text = value.strip()
    bracketed = text.startswith("[") and text.endswith("]")
    text = text[1:-1] if bracketed else text
    if _SPAN_SEPARATOR.search(text):
        return list(_SPAN_SEPARATOR.split(text))
    return list(text.split(",")) if bracketed else None
