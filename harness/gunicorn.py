"""Trustpool as a host runs it: the Procfile's own command."""

import os
import shlex
import sysconfig
from pathlib import Path

import psutil

from harness.client import fetch
from harness.processes import LOOPBACK, ROOT, Service, find_program

_INHERITED_BY_MISTAKE = ("DATABASE_URL", "REDIS_URL", "WEB_CONCURRENCY", "TRUSTPOOL_PREFIX")


class Gunicorn(Service):
    """`with Gunicorn(folder, REDIS_URL=…) as server:` serves at `server.url`."""

    def __init__(self, folder: Path, **settings: str) -> None:
        super().__init__(folder)
        self.working_folder, self.scripts = ROOT, Path(sysconfig.get_path("scripts"))
        self.url = f"http://{LOOPBACK}:{self.port}"
        self.environment = {
            **{key: value for key, value in os.environ.items() if key not in _INHERITED_BY_MISTAKE},
            "PORT": str(self.port),
            "GUNICORN_CMD_ARGS": f"--bind {LOOPBACK}:{self.port}",  # PORT alone is every interface
            "TRUSTPOOL_DATA_DIR": str(folder / "data"),
            **settings,
        }

    def command(self) -> list[str]:
        program, *arguments = shlex.split((ROOT / "Procfile").read_text().removeprefix("web:"))
        return [find_program(program, self.scripts), *arguments]

    def answers(self) -> bool:
        return fetch(f"{self.url}/healthz").status == 200

    def workers(self) -> list[psutil.Process]:
        """Its worker processes."""
        return list(psutil.Process(self.pid).children())
