"""The scenarios that ship with Trustpool: one TOML file each, in a folder for each family."""

from functools import cache
from pathlib import Path

FAMILIES = {
    "availability": "The paper: workers who go offline",
    "pool-size": "The paper: pool size",
    "theory": "Theory and scale",
    "extensions": "Extensions: beyond the paper",
}


@cache
def preset_files() -> dict[str, Path]:
    """Each preset's file by name. Its folder's name is its family."""
    root = Path(__file__).parent
    return {file.stem: file for name in FAMILIES for file in sorted((root / name).glob("*.toml"))}
