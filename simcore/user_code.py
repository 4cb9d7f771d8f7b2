"""Reads a user's function: what it calls, what it depends on, and its source."""

import dis
import hashlib
import inspect
import linecache
import sys
import tokenize
from collections.abc import Callable, Iterator
from contextlib import suppress
from types import CodeType
from typing import Any
from weakref import WeakKeyDictionary

Function = Callable[..., Any]
_LIBRARIES = {*sys.stdlib_module_names, "numba", "numpy", "simcore"}
_sources: WeakKeyDictionary[Function, str] = WeakKeyDictionary()


def is_built_in(function: Function) -> bool:
    """Whether it is Trustpool's own, and so a part of the engine."""
    return str(function.__module__).startswith("simcore.")


def is_library(module: str) -> bool:
    """Whether the module of that name is Python's own, or one that the engine stands on."""
    return module.partition(".")[0] in _LIBRARIES


def without_numba(value: Any) -> Any:
    """The plain function, if a user has put it under `numba.njit`. Any other value stays."""
    is_numbas = type(value).__module__.startswith("numba.")
    return getattr(value, "py_func", value) if is_numbas else value


def source_of(function: Function) -> str:
    """The whole of its file or notebook cell as that was when first asked for, or nothing."""
    if function not in _sources:
        name = function.__code__.co_filename
        try:
            with tokenize.open(name) as file:
                _sources[function] = file.read()
        except (OSError, SyntaxError, ValueError):
            _sources[function] = "".join(linecache.getlines(name))
    return _sources[function]


def codes_in(code: CodeType) -> Iterator[CodeType]:
    """It, and the code of each function or comprehension inside it."""
    yield code
    for inner in filter(inspect.iscode, code.co_consts):
        yield from codes_in(inner)


def names_in(function: Function) -> list[str]:
    """The global names and attributes that it mentions."""
    return [*dict.fromkeys(name for code in codes_in(function.__code__) for name in code.co_names)]


def globals_of(function: Function) -> dict[str, Any]:
    """The global names that it reads, with their values."""
    steps = (step for code in codes_in(function.__code__) for step in dis.get_instructions(code))
    names = (step.argval for step in steps if step.opname == "LOAD_GLOBAL")
    return {name: function.__globals__[name] for name in names if name in function.__globals__}


def helpers_of(function: Function) -> list[Function]:
    """The function, and each plain function of its own file that it calls, however indirectly."""
    found = [function]
    for one in found:
        for value in _values_read(one):
            is_own = inspect.isfunction(value) and value.__module__ == function.__module__
            if is_own and value not in found:
                found.append(value)
    return found


def draws_its_own_luck(function: Function) -> bool:
    """Whether it uses Python's or NumPy's random numbers, which no scenario's seed decides."""
    for one in helpers_of(function):
        for value in _values_read(one):
            home = getattr(value, "__self__", value)  # random.random is a method
            module = value.__name__ if inspect.ismodule(value) else type(home).__module__
            is_numpys = module == "numpy" and "random" in names_in(one)
            if is_numpys or module == "random" or module.startswith("numpy.random"):
                return True
    return False


def digest_of(*parts: object) -> str:
    """Changes with those values and functions and all that these read, but not with their place.

    Numba freezes the values that a function reads, so they are a part of it.
    """
    return hashlib.sha256(repr(_meaning(parts, [], [])).encode()).hexdigest()[:16]


def _meaning(value: Any, names: list[str], met: list[int]) -> object:
    """A value spelt alike in every process. Of a module, only the attributes in `names` count."""
    value = without_numba(value)
    if inspect.iscode(value):
        return value.co_code, value.co_names, _meaning(value.co_consts, names, met)
    if isinstance(value, tuple):
        return getattr(value, "_fields", ()), [_meaning(one, names, met) for one in value]
    if isinstance(value, set | frozenset):
        return sorted(map(repr, value))
    if hasattr(value, "tobytes") and not inspect.isclass(value):  # a long array's repr is cut short
        return repr(value), value.tobytes()
    if not (callable(value) or inspect.ismodule(value)):
        return value
    home = value.__name__ if inspect.ismodule(value) else str(getattr(value, "__module__", ""))
    name = getattr(value, "__name__", "")
    if is_library(home) or id(value) in met:
        return name
    met.append(id(value))
    if inspect.isfunction(value):
        defaults = value.__defaults__, value.__kwdefaults__
        return _meaning((value.__code__, *_values_read(value), *defaults), names_in(value), met)
    read = [getattr(value, one) for one in names if hasattr(value, one)]
    met.pop()  # another function may read other attributes of it
    return name, _meaning((getattr(value, "_fields", ()), *read), [], met)


def _values_read(function: Function) -> list[Any]:
    values = [*globals_of(function).values()]
    for cell in function.__closure__ or ():
        with suppress(ValueError):  # a name that has no value yet
            values.append(cell.cell_contents)
    return values
