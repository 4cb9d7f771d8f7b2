"""How the engine's functions are compiled, and where the machine code is kept."""

import hashlib
import inspect
import re
import threading
from collections.abc import Callable, Hashable
from functools import cache, wraps
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from llvmlite import ir
from numba.core.ccallback import CFunc
from numba.extending import intrinsic, overload_method, register_jitable

from simcore.engine.kept_code import KeptCode
from simcore.errors import InputError
from simcore.folders import cache_folder

_F = TypeVar("_F", bound=Callable[..., Any])
_PACKAGE = Path(__file__).parent.parent
_SOURCES = ("engine/**/*.py", "masters/*.py", "reputation/*.py", "scenario/schema.py")
# Python owns every array, so reference counting (_nrt) would only cost time.
OPTIONS = {"error_model": "numpy", "_nrt": False}
_INNER = OPTIONS | {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
_INLINED = _INNER | {"forceinline": True}
_callbacks: dict[Hashable, Any] = {}  # each one compiled, or the words that refused it
_compiling = threading.Lock()


@cache
def source_digest() -> str:
    """Changes whenever the compiled code could."""
    digest = hashlib.sha256(numba.__version__.encode())
    for file in sorted(file for pattern in _SOURCES for file in _PACKAGE.glob(pattern)):
        digest.update(file.read_bytes())
    return digest.hexdigest()[:16]


@cache
def code_folder() -> Path | None:
    """Named for all the sources, since a function's code includes that of those it calls."""
    return cache_folder(f"engine-{source_digest()}")


def entry_point(function: _F) -> _F:
    """Compile a function that Python calls."""
    compiled = numba.njit(nogil=True, no_cfunc_wrapper=True, **OPTIONS)(function)
    compiled._cache = KeptCode(function, code_folder())
    return cast(_F, compiled)


def callback(function: Callable[..., Any], signature: Any) -> Any:
    """Compile one of our functions that the engine calls by its `address`."""
    compiled = CFunc(function, (signature.args, signature.return_type), {}, OPTIONS)
    compiled._cache = KeptCode(function, code_folder())
    compiled.compile()
    return compiled


def address_of(owner: Hashable, compile_it: Callable[[], Any]) -> int:
    """Where a rule's or a master's code is. Compiling is tried once, however many ask for it."""
    if owner not in _callbacks:
        with _compiling:
            try:
                _callbacks[owner] = _callbacks.get(owner) or compile_it()
            except InputError as error:
                _callbacks[owner] = str(error)
                raise
    if isinstance(_callbacks[owner], str):
        raise InputError(_callbacks[owner])
    return int(_callbacks[owner].address)


def _type_call(typing_context: Any, address: Any, argument: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        shape = ir.FunctionType(ir.DoubleType(), [args[1].type])
        return builder.call(builder.inttoptr(args[0], shape.as_pointer()), args[1:])

    return numba.float64(numba.int64, argument), generate


# Calls a `callback` with one argument. It returns a float, so that a master's 0.5 is not rounded.
call_at = intrinsic(_type_call)


def inlined(function: _F) -> _F:
    """Compile a function into each of its callers."""
    return cast(_F, numba.njit(**_INLINED)(function))


def merged(function: _F) -> _F:
    """Paste a large function into its one caller, so that Numba compiles it only there."""
    return cast(_F, numba.njit(inline="always", **_INNER)(function))


def called(function: _F) -> _F:
    """Compile a function that is too rarely needed to be worth inlining."""
    return cast(_F, numba.njit(**_INNER)(function))


@cache
def compilable(function: Callable[..., Any]) -> None:
    """Let compiled code call a master's plain function, with every index checked."""
    register_jitable(boundscheck=True, **_INLINED)(function)


def lend_methods(kind: type, numba_type: type) -> None:
    """Let compiled code call a class's methods on values of that Numba type."""

    def register(method: Callable[..., Any]) -> None:
        @wraps(method)
        def choose(*args: Any, **keywords: Any) -> Any:
            return method

        overload_method(numba_type, method.__name__, jit_options=_INLINED)(choose)

    for name, member in vars(kind).items():
        if inspect.isfunction(member) and not name.startswith("_"):
            register(member)


def compiler_says(error: Exception, function: Callable[..., Any]) -> str:
    """The cause in Numba's long message, and the line of the user's file where it has one."""
    lines = [line.strip() for line in str(error).splitlines()]
    causes = [lines[k + 1] for k, line in enumerate(lines[:-1]) if "pipeline" in line]
    cause = next(filter(None, [*causes[::-1], *lines]), "")
    # What follows these words is a page of the engine's own types.
    cause = re.sub(r"(?: of type (?:Record|\w+\(\w+\()| found for signature|<locals>).*", "", cause)
    files = re.findall(r'File "(.+)", line (\d+)', str(error))
    own = [
        line for file, line in files if Path(file).name == Path(function.__code__.co_filename).name
    ]
    return cause[:200].rstrip(".") + (f", in line {own[0]}." if own else ".")
