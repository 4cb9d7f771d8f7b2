"""Where `assets/` is, and what it holds."""

import hashlib
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from urllib.parse import quote

# It is inside the package once installed, and beside it in a clone.
_PACKAGE = Path(__file__).parent.parent
ASSETS = _PACKAGE / "assets" if (_PACKAGE / "assets").is_dir() else _PACKAGE.parent / "assets"


@cache
def assets_version() -> str:
    """Names the files' content, so a browser may keep them for ever."""
    digest = hashlib.sha256()
    for file in sorted(path for path in ASSETS.rglob("*") if path.is_file()):
        digest.update(_name(file).encode() + file.read_bytes())
    return digest.hexdigest()[:12]


@cache
def read_asset(name: str) -> str:
    """The text of a file under `assets/`."""
    return (ASSETS / name).read_text(encoding="utf-8")


def logo_url() -> str:
    """It holds the picture, since Chromium fetches an icon again whenever the address changes."""
    return f"data:image/svg+xml,{quote(read_asset('site/logo.svg'))}"


def stylesheets(folders: Iterable[str]) -> list[str]:
    """The names of those folders' style sheets, after the widgets', which the others build on."""
    found = (sorted(ASSETS.glob(f"{folder}/*.css")) for folder in ("widgets", *folders))
    return list(dict.fromkeys(_name(file) for files in found for file in files))


def _name(file: Path) -> str:
    return file.relative_to(ASSETS).as_posix()
