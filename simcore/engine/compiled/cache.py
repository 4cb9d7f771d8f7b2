"""Keeps machine code on disk. It only saves time: no fault of the disk stops a run.

Numba's own cache raises on a short file or a full disk, runs code that has been damaged, and does
not notice a change to a function that another calls.
"""

import hashlib
import logging
import os
import sys
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path

from simcore.folders import cache_folder

_PACKAGE = Path(__file__).parents[2]
_SOURCES = (
    "engine/**/*.py", "masters/*.py", "reputation/*.py", "workers/*.py", "declarations.py",
    "scenario/schema.py",
)  # fmt: skip
_CHECKSUM_BYTES = hashlib.sha256().digest_size
_KEY_LENGTH = 16
_log = logging.getLogger(__name__)


@cache
def source_digest() -> str:
    """Changes whenever the engine's compiled code could."""
    digest = hashlib.sha256()
    with suppress(metadata.PackageNotFoundError):
        digest.update(metadata.version("numba").encode())
    for file in sorted(file for pattern in _SOURCES for file in _PACKAGE.glob(pattern)):
        digest.update(file.read_bytes())
    return digest.hexdigest()[:_KEY_LENGTH]


@cache
def code_folder() -> Path | None:
    """Named for all the sources, since a function's code includes that of those it calls."""
    return cache_folder(f"engine-{source_digest()}")


def has_code(unit: str) -> bool:
    """Whether that unit has a file for some processor. Finding out which needs Numba."""
    folder = code_folder()
    try:
        return bool(folder and any(folder.glob(_name(unit, "?" * _KEY_LENGTH + ".code"))))
    except OSError:
        return False


def read_code(unit: str, processor: object) -> bytes | None:
    """What `write_code` was given, if it is undamaged."""
    return _read(_code_name(unit, processor))


def write_code(unit: str, processor: object, content: bytes) -> None:
    """Keep a unit's machine code, if that can be done."""
    _write(_code_name(unit, processor), content)


def read_refusal(unit: str) -> str:
    """Why the compiler refused that unit, or nothing."""
    return (_read(_name(unit, "refused")) or b"").decode()


def write_refusal(unit: str, cause: str) -> None:
    """So that the compiler is not asked again."""
    _write(_name(unit, "refused"), cause.encode(errors="replace"))


@cache
def warn_once(cause: str) -> None:
    """Say that code cannot be kept."""
    _log.warning(
        "The compiled engine cannot be kept in %s (%s), so the next start compiles it again. "
        "If the disk is full, make room, or set TRUSTPOOL_CACHE_DIR to another folder.",
        code_folder(),
        cause,
    )


def _name(unit: str, ending: str) -> str:
    return f"{unit}.{sys.implementation.cache_tag}.{ending}"


def _code_name(unit: str, processor: object) -> str:
    return _name(unit, hashlib.sha256(repr(processor).encode()).hexdigest()[:_KEY_LENGTH] + ".code")


def _read(name: str) -> bytes | None:
    try:
        entry = (folder / name).read_bytes() if (folder := code_folder()) else b""
    except OSError:
        return None
    checksum, content = entry[:_CHECKSUM_BYTES], entry[_CHECKSUM_BYTES:]
    return content if checksum == _checksum(name, content) else None


def _write(name: str, content: bytes) -> None:
    if not (folder := code_folder()):
        return
    draft = folder / f"{name}.{os.getpid()}.draft"
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)  # it may have been emptied
        draft.write_bytes(_checksum(name, content) + content)
        draft.replace(folder / name)
    except OSError as error:
        warn_once(error.strerror or type(error).__name__)
        with suppress(OSError):
            draft.unlink()


def _checksum(name: str, content: bytes) -> bytes:
    return hashlib.sha256(name.encode() + content).digest()
