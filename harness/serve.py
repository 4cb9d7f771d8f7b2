"""Trustpool as a user runs it: `trustpool serve`."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from signal import SIGINT

from harness.client import fetch
from harness.processes import LOOPBACK, Service


class Serve(Service):
    """Runs the command with `--port`, and stops it with Ctrl-C."""

    stop_signal = SIGINT

    def __init__(self, folder: Path, words: Sequence[str], environment: Mapping[str, str]) -> None:
        super().__init__(folder)
        self.url = f"http://{LOOPBACK}:{self.port}"
        self.environment, self._words = environment, words

    def command(self) -> list[str]:
        return [*self._words, "--port", str(self.port)]

    def answers(self) -> bool:
        return fetch(f"{self.url}/healthz").status == 200
