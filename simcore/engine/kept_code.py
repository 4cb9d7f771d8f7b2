"""Keeps compiled functions on disk. It only saves time: no fault of the disk stops a run.

It stands in for Numba's cache, which raises on a short file or a full disk, and runs machine code
that has been damaged. Numba has no public way to replace that, so this uses its private names.
"""

import hashlib
import inspect
import logging
import os
import pickle
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from numba import none
from numba.core import serialize
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.sigutils import normalize_signature

_CHECKSUM_BYTES = hashlib.sha256().digest_size
_KEY_LENGTH = 16
_log = logging.getLogger(__name__)


class KeptCode(NullCache):  # type: ignore[misc]
    """One function's machine code: a checksummed file for each signature and processor."""

    def __init__(self, function: Callable[..., Any], folder: Path | None) -> None:
        self._folder = folder
        self._name = f"{function.__module__}.{function.__name__}-{sys.implementation.cache_tag}"
        self._arguments = list(inspect.signature(function).parameters)

    def has_any(self, left_out: Iterable[str] = ()) -> bool:
        """Whether an undamaged file is there, of the build in which those arguments are None."""
        pattern = "-".join([self._name, *left_out, "?" * _KEY_LENGTH]) + ".code"
        try:
            return bool(self._folder and any(map(_read, self._folder.glob(pattern))))
        except OSError:
            return False

    def load_overload(self, signature: Any, context: Any) -> Any:
        """The compiled function, or None to have Numba compile it."""
        context.refresh()
        try:
            file = self._file(signature, context.codegen())
            content = file and _read(file)
            return CompileResult._rebuild(context, *pickle.loads(content)) if content else None
        except Exception:
            return None

    def save_overload(self, signature: Any, result: Any) -> None:
        """Keep what Numba has just compiled, if that can be done."""
        try:
            file = self._file(signature, result.codegen)
            # Dynamic globals are addresses, which mean nothing to another process.
            if file and not result.library.has_dynamic_globals:
                _write(file, serialize.dumps(result._reduce()))
        except Exception as error:
            _warn_once(self._folder, getattr(error, "strerror", None) or type(error).__name__)

    def _file(self, signature: Any, generator: Any) -> Path | None:
        key = hashlib.sha256(repr((signature, generator.magic_tuple())).encode()).hexdigest()
        types = zip(self._arguments, normalize_signature(signature)[0], strict=True)
        left_out = [name for name, kind in types if kind == none]
        name = "-".join([self._name, *left_out, key[:_KEY_LENGTH]])
        return self._folder and self._folder / f"{name}.code"


def _read(file: Path) -> bytes | None:
    try:
        entry = file.read_bytes()
    except OSError:
        return None
    checksum, content = entry[:_CHECKSUM_BYTES], entry[_CHECKSUM_BYTES:]
    return content if checksum == _checksum(file, content) else None


def _write(file: Path, content: bytes) -> None:
    file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)  # it may have been emptied
    draft = file.with_suffix(f".{os.getpid()}.draft")
    try:
        draft.write_bytes(_checksum(file, content) + content)
        draft.replace(file)
    finally:
        with suppress(OSError):
            draft.unlink()


def _checksum(file: Path, content: bytes) -> bytes:
    return hashlib.sha256(file.name.encode() + content).digest()


@cache
def _warn_once(folder: Path | None, cause: str) -> None:
    _log.warning(
        "The compiled engine cannot be kept in %s (%s), so the next start compiles it again. "
        "Make room there, or set TRUSTPOOL_CACHE_DIR to another folder.",
        folder,
        cause,
    )
