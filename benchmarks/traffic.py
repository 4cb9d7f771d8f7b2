"""Records the requests that a real page makes, and replays them as many visitors."""

import os
import random
import resource
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from http.client import HTTPConnection, HTTPException
from itertools import count
from typing import NamedTuple
from urllib.parse import urlsplit

from playwright.sync_api import Browser, Page

from harness.processes import LOOPBACK

# The recorded page's seed. It is found again in the requests, so no other number may resemble it.
SEED = "7310582946"
_HEADERS = {
    "Content-Type": "application/json",
    "Upgrade-Insecure-Requests": "1",
}
_seeds: Iterator[int] = count(10**12, 10**7)  # far apart, as a batch uses consecutive ones


class Request(NamedTuple):
    """What the page asked for, and how many seconds after it opened."""

    at: float
    method: str
    path: str
    body: str


class Timing(NamedTuple):
    """How one replayed request went. The status is 0 if the connection failed."""

    path: str
    status: int
    seconds: float


def record(browser: Browser, address: str, act: Callable[[Page], None]) -> list[Request]:
    """All that a browser with an empty cache asks for while `act` uses the page."""
    requests: list[Request] = []

    def note(method: str, url: str, body: str | None) -> None:
        if (parts := urlsplit(url)).scheme == "http":
            path = parts._replace(scheme="", netloc="").geturl()
            is_cached = method == "GET" and any(one.path == path for one in requests)
            if not is_cached:
                requests.append(Request(time.monotonic() - opened, method, path, body or ""))

    with browser.new_page(viewport={"width": 1366, "height": 768}) as page:
        page.on("request", lambda sent: note(sent.method, sent.url, sent.post_data))
        opened = time.monotonic()
        page.goto(address)
        act(page)
    return requests


class Crowd:
    """Visitors who each replay a recording at its own pace, with a seed of their own."""

    def __init__(
        self, port: int, size: int, arrive_within: float, visit: Sequence[Request]
    ) -> None:
        if not any(SEED in request.body for request in visit):
            raise ValueError("the recording does not carry the seed, so all would hit the cache")
        self.timings: list[Timing] = []
        self._port, self._visit, self._leave = port, visit, threading.Event()
        arrivals = random.Random(size)
        self._visitors = [
            threading.Thread(target=self._stay, args=[arrivals.uniform(0, arrive_within)])
            for _ in range(size)
        ]

    def __enter__(self) -> "Crowd":
        for visitor in self._visitors:
            visitor.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._leave.set()
        for visitor in self._visitors:
            visitor.join()

    def _stay(self, arrives_in: float) -> None:
        # On a second visit the browser has the files already.
        again = [request for request in self._visit if request.method == "POST"]
        visit, start = self._visit, time.monotonic() + arrives_in
        with closing(HTTPConnection(LOOPBACK, self._port, timeout=30)) as connection:
            while True:
                seed = str(next(_seeds))
                for request in visit:
                    if self._leave.wait(start + request.at - time.monotonic()):
                        return
                    self.timings.append(_send(connection, request, seed))
                visit, start = again, time.monotonic()


def _send(connection: HTTPConnection, request: Request, seed: str) -> Timing:
    path, body = (text.replace(SEED, seed) for text in (request.path, request.body))
    began = time.perf_counter()
    status, _ = exchange(connection, request.method, path, body)
    return Timing(request.path, status, time.perf_counter() - began)


def exchange(
    connection: HTTPConnection, method: str, path: str, body: str, encodings: str = "gzip, br"
) -> tuple[int, bytes]:
    """The reply's status and content. The status is 0 if the connection failed."""
    headers = _HEADERS | {"Accept-Encoding": encodings}
    # As a browser does, it opens a new connection if the server has closed its idle one.
    for _ in range(2 if connection.sock else 1):
        has_replied = False
        try:
            connection.request(method, path, body.encode() or None, headers)
            reply, has_replied = connection.getresponse(), True
            return reply.status, reply.read()
        except (OSError, HTTPException) as error:
            connection.close()
            if has_replied or not isinstance(error, ConnectionError):
                break
    return 0, b""


def use_two_cores() -> None:
    """For this process and the servers that it starts, with as many connections as are allowed."""
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
