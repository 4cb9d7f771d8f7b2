"""A class's screens, which ask the server what the real ones do, and as often."""

import gzip
import json
import random
import re
import secrets
import threading
import time
from http.client import HTTPConnection
from typing import Any

from benchmarks.traffic import exchange
from harness.processes import LOOPBACK

POLL_SECONDS = 1.0  # as in assets/classroom/connection.js
_CHANGES_OF_MIND = 0.1
_NOT_READY = 202  # nothing is wrong, but the request must be made again
_LINKED = re.compile(rb'(?:src|href)="(/assets/[^"]+)"')


class Screen:
    """One browser. `errors` has each request that did not get its answer."""

    def __init__(self, port: int, code: str = "") -> None:
        self.code, self.view = code, dict[str, Any]()
        self.errors: list[str] = []
        self.requests = 0
        self._token = secrets.token_hex(16)
        self._connection = HTTPConnection(LOOPBACK, port, timeout=12)

    def load(self, path: str) -> None:
        """The page and its files, with an empty cache."""
        for file in _LINKED.findall(self._fetch("GET", path)):
            self._fetch("GET", file.decode())

    def ask(self, name: str, **question: Any) -> dict[str, Any]:
        """The reply, which is empty after an error."""
        body = {"code": self.code, "token": self._token, "seen": self.view.get("version", 0)}
        content = self._fetch("POST", f"/api/classroom/{name}", json.dumps(body | question))
        reply: dict[str, Any] = json.loads(content or "{}")
        if "version" in reply:
            self.code, self.view = reply["code"], reply
        return reply

    def close(self) -> None:
        self._connection.close()

    def _fetch(self, method: str, path: str, body: str = "") -> bytes:
        self.requests += 1
        status, content = exchange(self._connection, method, path, body, encodings="gzip")
        if status == _NOT_READY:
            time.sleep(POLL_SECONDS)
            return self._fetch(method, path, body)
        if status != 200:
            self.errors.append(f"{path} {status} {content[:200]!r}")
            return b""
        return gzip.decompress(content) if content.startswith(b"\x1f\x8b") else content


class Phone(Screen):
    """A student, who moves at some moment of the first `thinks` seconds of each round."""

    def __init__(self, port: int, code: str, number: int, thinks: float) -> None:
        super().__init__(port, code)
        self.saw_result_at: dict[int, float] = {}
        self.moves: dict[int, str] = {}  # those that the server acknowledged, by round
        self.settled = 0  # the latest round in which it will move no more
        self._luck, self._thinks = random.Random(number), thinks

    def play(self, arrives_in: float, rounds: int, leave: threading.Event) -> None:
        """Join, move in that many rounds, and stay until the class finishes."""
        leave.wait(arrives_in)
        self.load(f"/join/{self.code}")
        self.ask("join")
        poll_at, move_at = time.monotonic(), None
        while self.view.get("phase") != "finished":
            is_due = self.view.get("isOpen") and self.settled <= self.view["round"] < rounds
            if is_due and move_at is None:
                move_at = time.monotonic() + self._luck.uniform(0, self._thinks)
            is_move_next = move_at is not None and move_at < poll_at
            if leave.wait((move_at if move_at and is_move_next else poll_at) - time.monotonic()):
                break
            if is_move_next:
                self._move(self.view["round"] + 1)
                move_at = None
            else:
                began = time.monotonic()
                if (view := self.ask("seat")).get("report"):
                    self.saw_result_at.setdefault(view["round"], time.monotonic())
                poll_at = max(began + POLL_SECONDS, time.monotonic() + POLL_SECONDS / 2)
        self.close()

    def _move(self, number: int) -> None:
        choices = self._luck.sample(["work", "cheat"], 2)
        for move in choices[: 1 + (self._luck.random() < _CHANGES_OF_MIND)]:
            if self.ask("move", move=move, round=number):
                self.moves[number] = move
        self.settled = number
