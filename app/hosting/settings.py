"""The server's settings, all read from the environment."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

from platformdirs import user_data_path

from simcore.errors import InputError, quote

DEFAULT_PORT = 8050
# Variables by which hosts announce themselves. Each has a proxy in front, and a disk that it wipes.
_PLATFORMS = {
    "DYNO": "Heroku",
    "FLY_APP_NAME": "Fly.io",
    "K_SERVICE": "Cloud Run",
    "RAILWAY_ENVIRONMENT_NAME": "Railway",
    "RENDER": "Render",
}
_PROXIES = {"": 0, "Fly.io": 2}  # which lists the app's own address last; the others have one
_SEGMENTS = r"(/[A-Za-z0-9_~-][A-Za-z0-9._~-]*)*"
_ORIGIN = r"https?://([A-Za-z0-9.-]+|\[[0-9A-Fa-f:]+\])(:\d{1,5})?"


@dataclass(frozen=True)
class Settings:
    """What whoever hosts Trustpool has chosen."""

    port: int
    processes: int
    prefix: str  # "" or "/name"
    public_url: str  # "" or "https://host/name"
    proxies: int
    redis_url: str
    cache_bytes: int
    database_url: str
    database_connections: int  # for all processes together
    data_folder: Path
    log_level: str
    platform: str  # "" unless the host is known to wipe its disk


def settings() -> Settings:
    """The settings now in the environment, or an error that names the bad one."""
    platform = next((name for variable, name in _PLATFORMS.items() if _text(variable)), "")
    public_url = _public_url()
    return Settings(
        port=_whole("PORT", DEFAULT_PORT, 0, 65_535),
        processes=_whole("WEB_CONCURRENCY", 2, 1, 256),
        prefix=_prefix(public_url),
        public_url=public_url,
        proxies=_whole("TRUSTPOOL_PROXIES", _PROXIES.get(platform, 1), 0, 10),
        redis_url=_text("REDIS_URL"),
        cache_bytes=_whole("TRUSTPOOL_CACHE_MB", 128, 0, 1_000_000) * 1_000_000,
        database_url=_text("DATABASE_URL"),
        # The smallest plans allow 20, and an old and a new server overlap during a deployment.
        database_connections=_whole("TRUSTPOOL_DATABASE_CONNECTIONS", 8, 1, 10_000),
        data_folder=Path(_text("TRUSTPOOL_DATA_DIR") or user_data_path("trustpool", False)),
        log_level=_matching(
            "TRUSTPOOL_LOG_LEVEL",
            _text("TRUSTPOOL_LOG_LEVEL").lower() or "info",
            "debug|info|warning|error",
            "debug, info, warning or error",
        ).upper(),
        platform=platform,
    )


def url(path: str) -> str:
    """One of our paths, such as "/compare", as the browser must ask for it."""
    return _prefix(_public_url()) + path


def _public_url() -> str:
    return _matching(
        "TRUSTPOOL_PUBLIC_URL",
        _text("TRUSTPOOL_PUBLIC_URL").rstrip("/"),
        f"({_ORIGIN}{_SEGMENTS})?",
        "an address such as https://example.org/trustpool",
    )


def _prefix(public_url: str) -> str:
    given = _text("TRUSTPOOL_PREFIX").strip("/")
    return _matching(
        "TRUSTPOOL_PREFIX",
        f"/{given}" if given else re.sub(_ORIGIN, "", public_url, count=1),
        _SEGMENTS,
        "a path such as /trustpool",
    )


def _text(variable: str) -> str:
    return os.environ.get(variable, "").strip()


def _matching(variable: str, text: str, pattern: str, allowed: str) -> str:
    if not re.fullmatch(pattern, text, re.ASCII):
        raise InputError(f"{quote(text)} is not allowed; give {allowed}.", variable)
    return text


def _whole(variable: str, default: int, low: int, high: int) -> int:
    text = _text(variable) or str(default)
    if not (text.isdecimal() and len(text) < 10 and low <= int(text) <= high):
        message = f"{quote(text)} is not allowed; give a whole number from {low} to {high:,}."
        raise InputError(message, variable)
    return int(text)
