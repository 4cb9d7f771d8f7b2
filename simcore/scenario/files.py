"""Reads a scenario file's bytes into plain data."""

import json
import tomllib
from pathlib import Path
from typing import Any

from simcore.errors import InputError

MAX_FILE_BYTES = 64_000_000


def read_file(path: Path) -> Any:
    """The data in a TOML or JSON file."""
    try:
        return parse_document(path.read_bytes(), path.name)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}.") from None


def parse_document(content: bytes | str, name: str) -> Any:
    """The data in TOML or JSON text; `name` is for messages."""
    try:
        text = content if isinstance(content, str) else content.decode("utf-8-sig")
        return json.loads(text) if text.lstrip().startswith("{") else tomllib.loads(text)
    except ValueError as error:
        raise InputError(f"{name} cannot be read: {error}") from None
