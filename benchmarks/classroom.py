"""Three hundred phones play a class, while others watch ordinary runs. All of it is on loopback.

The phones run on the same cores as the server, so the times err on the long side.
"""

import csv
import os
import random
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from playwright.sync_api import Page

from benchmarks.screens import POLL_SECONDS, Phone, Screen
from benchmarks.traffic import SEED, Crowd, record, use_two_cores
from harness.chromium import chromium
from harness.gunicorn import Gunicorn
from harness.playback import press
from harness.processes import Service
from harness.serve import Serve
from harness.services import Postgres

WATCHED = f"/compare?preset=s3&seed={SEED}&rounds=10000&speed=50"
COLUMNS = ("All have joined", "95% see a result", "Moves lost", "Errors", "Memory", "Debrief")


class Plan(NamedTuple):
    """How large the trial is. The times are in seconds."""

    phones: int
    arrive_within: float
    rounds: int
    thinks: float
    viewers: int


FULL = Plan(300, 25, 20, 3, 100)
QUICK = Plan(4, 1, 2, 0.2, 2)


class Lecture:
    """One game, from the first scan to the debrief."""

    def __init__(self, port: int, plan: Plan) -> None:
        self._plan, self._lecturer = plan, Screen(port)
        self._lecturer.load("/class")
        code = self._lecturer.ask("new")["code"]
        self.phones = [Phone(port, code, k, plan.thinks) for k in range(plan.phones)]
        self.screens = [self._lecturer, *self.phones]
        self.pressed_at: dict[int, float] = {}

    def run(self) -> None:
        """The lecturer plays each round once everyone has moved."""
        plan, ask, leave = self._plan, self._lecturer.ask, threading.Event()
        arrivals, began = random.Random(plan.phones), time.monotonic()
        delays = (arrivals.uniform(0, plan.arrive_within) for _ in self.phones)
        threads = [
            threading.Thread(target=phone.play, args=[delay, plan.rounds, leave])
            for phone, delay in zip(self.phones, delays, strict=True)
        ]
        for thread in threads:
            thread.start()
        try:
            self._wait(lambda: all(phone.view for phone in self.phones))
            self.seconds_to_fill = time.monotonic() - began
            ask("control", action="start")
            for number in range(1, plan.rounds + 1):
                ask("stage")
                self._wait(partial(self._have_all_moved, number))
                self.pressed_at[number] = time.monotonic()
                ask("control", action="play", round=number)
            self._wait(lambda: all(plan.rounds in one.saw_result_at for one in self.phones))
            self._debrief()
        finally:
            leave.set()
            for thread in threads:
                thread.join()
            self._lecturer.close()

    @property
    def waits(self) -> list[float]:
        """From each press of Next round until each phone had its result."""
        return [
            phone.saw_result_at.get(number, np.inf) - pressed
            for number, pressed in self.pressed_at.items()
            for phone in self.phones
        ]

    def _have_all_moved(self, number: int) -> bool:
        return all(phone.settled == number for phone in self.phones)

    def _wait(self, is_done: Callable[[], bool], seconds: float = 90) -> None:
        deadline = time.monotonic() + seconds
        while not is_done():
            if time.monotonic() > deadline:
                errors = [error for screen in self.screens for error in screen.errors]
                raise TimeoutError(f"the class is stuck, after these errors: {errors[:5]}")
            time.sleep(POLL_SECONDS)
            self._lecturer.ask("screen")

    def _debrief(self) -> None:
        ask, began = self._lecturer.ask, time.monotonic()
        ask("control", action="finish")
        ask("debrief")
        ask("learners")
        while not ask("rules", rivals=True).get("isComplete", True):
            time.sleep(POLL_SECONDS)
        self.seconds_to_debrief = time.monotonic() - began
        rows = csv.DictReader(ask("csv")["text"].splitlines())
        stored = {(row["nickname"], int(row["round"]), row["move"]) for row in rows}
        made = {(one.view["nickname"], *move) for one in self.phones for move in one.moves.items()}
        self.moves, self.lost = len(made), len(made - stored)


@contextmanager
def peak_memory(server: Service) -> Iterator[list[float]]:
    """Gives the megabytes that it holds, sampled each second."""
    megabytes, done = [server.memory() / 1e6], threading.Event()

    def sample() -> None:
        while not done.wait(1):
            megabytes.append(server.memory() / 1e6)

    sampler = threading.Thread(target=sample)
    sampler.start()
    try:
        yield megabytes
    finally:
        done.set()
        sampler.join()


def trial(server: Gunicorn | Serve, plan: Plan, cold_cache: Path | None = None) -> list[str]:
    """A row's cells. Given its cache, the server starts again without that before the class."""

    def watch(page: Page) -> None:
        page.wait_for_selector(".plotted")
        press(page, "Play")
        page.wait_for_timeout(plan.arrive_within * 1000)

    with chromium() as browser:
        viewing = record(browser, server.url + WATCHED, watch)
    if cold_cache:
        server.stop()
        shutil.rmtree(cold_cache)
        server.start()
    with (
        Crowd(server.port, plan.viewers, plan.arrive_within, viewing) as audience,
        peak_memory(server) as megabytes,
    ):
        lecture = Lecture(server.port, plan)
        lecture.run()
    errors = [error for screen in lecture.screens for error in screen.errors]
    errors += [f"{one.path} {one.status}" for one in audience.timings if one.status != 200]
    for error in sorted(set(errors))[:5]:
        print(error, file=sys.stderr)
    requests = len(audience.timings) + sum(screen.requests for screen in lecture.screens)
    return [
        f"{lecture.seconds_to_fill:.0f} s",
        f"{np.percentile(lecture.waits, 95):.2f} s (all in {max(lecture.waits):.2f} s)",
        f"{lecture.lost} of {lecture.moves:,}",
        f"{len(errors):,} in {requests:,}",
        f"{max(megabytes):.0f} MB",
        f"{lecture.seconds_to_debrief:.1f} s",
    ]


def _server(name: str, folder: Path, settings: dict[str, str]) -> Gunicorn | Serve:
    if name == "gunicorn":
        return Gunicorn(folder, WEB_CONCURRENCY="2", **settings)
    words = [str(Path(sys.executable).with_name("trustpool")), "serve", "--no-browser"]
    return Serve(folder, words, os.environ | settings)


def main() -> None:
    """Print the table. With `--cold`, the class comes as soon as an uncompiled server answers."""
    plan = QUICK if "--quick" in sys.argv else FULL
    use_two_cores()
    if "--cold" not in sys.argv:
        subprocess.run([sys.executable, "-m", "app.hosting.precompile"], check=True)
    print(f"| Server | {' | '.join(COLUMNS)} |\n|---{'|--:' * len(COLUMNS)}|")
    for name in ("gunicorn", "`trustpool serve`"):
        for database in ("SQLite", "PostgreSQL"):
            with ExitStack() as stack:
                folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
                settings = {"DATABASE_URL": f"sqlite:///{folder}/classes.db"}
                if database == "PostgreSQL":
                    settings["DATABASE_URL"] = stack.enter_context(Postgres()).url
                if cold_cache := folder / "cache" if "--cold" in sys.argv else None:
                    settings["TRUSTPOOL_CACHE_DIR"] = str(cold_cache)
                stack.enter_context(server := _server(name, folder, settings))
                cells = trial(server, plan, cold_cache)
            print(f"| {name}, {database} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
