"""Starting a server, waiting until it answers, and ending it and nothing else."""

import atexit
import os
import random
import shutil
import signal
import socket
import subprocess
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Self

import psutil

ROOT = Path(__file__).parents[1]
LOOPBACK = "127.0.0.1"
_PORTS = range(20_000, 32_768)  # below those that the system hands to any socket that asks


class MissingError(Exception):
    """A program or a font that is needed is not on this machine."""

    def __init__(self, what: str) -> None:
        super().__init__(f"{what} is not installed")


def find_program(name: str, *folders: Path) -> str:
    """A program on PATH or in one of the folders."""
    path = os.pathsep.join([*map(str, folders), os.environ.get("PATH", "")])
    if program := shutil.which(name, path=path):
        return program
    raise MissingError(name)


def free_port() -> int:
    """A loopback port that no other caller gets, however long its server takes to start."""
    for port in random.SystemRandom().sample(_PORTS, len(_PORTS)):
        # Holding the UDP port of the same number tells other processes that this one is taken.
        claim = socket.socket(type=socket.SOCK_DGRAM)
        try:
            claim.bind((LOOPBACK, port))
            socket.create_server((LOOPBACK, port)).close()
        except OSError:
            claim.close()
        else:
            atexit.register(claim.close)
            return port
    raise OSError("no port is free")


def wait_until(condition: Callable[[], object], what: str, seconds: float = 60) -> None:
    """Poll until the condition holds. A refused connection counts as not yet."""
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        with suppress(OSError):
            if condition():
                return
        time.sleep(0.05)
    raise TimeoutError(f"waited {seconds} s for {what}")


class Service:
    """A server in its own process group. It keeps its port when stopped and started again."""

    stop_signal = signal.SIGTERM
    user: str | None = None

    def __init__(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self.folder = self.working_folder = folder
        self.port = free_port()
        self.environment: Mapping[str, str] | None = None
        self._log_file = folder / f"{type(self).__name__.lower()}-{self.port}.log"
        self._process: subprocess.Popen[bytes] | None = None

    def command(self) -> Sequence[str]:
        """What starts it in the foreground."""
        raise NotImplementedError

    def answers(self) -> bool:
        """Whether it is ready."""
        socket.create_connection((LOOPBACK, self.port), timeout=1).close()
        return True

    @property
    def pid(self) -> int:
        """Its main process."""
        assert self._process
        return self._process.pid

    @property
    def log(self) -> str:
        """All that it has printed."""
        return self._log_file.read_text(errors="replace")

    def memory(self) -> int:
        """The bytes that all its processes hold, shared pages counted once (PSS; Linux only)."""
        main, total = psutil.Process(self.pid), 0
        for process in (main, *main.children(recursive=True)):
            with suppress(psutil.NoSuchProcess):  # a compiler that has just finished
                total += int(process.memory_full_info().pss)
        return total

    def start(self) -> None:
        """Start it, and wait until it answers."""
        with self._log_file.open("ab") as log:
            process = self._process = subprocess.Popen(
                self.command(),
                cwd=self.working_folder,
                env=self.environment,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                user=self.user,
                start_new_session=True,
            )
        try:
            # Long enough to compile the engine on a busy machine.
            wait_until(lambda: process.poll() is not None or self.answers(), "a start", 300)
            if process.poll() is not None:
                raise RuntimeError(f"{self.command()[0]} exited:\n{self.log}")
        except BaseException:
            self.kill()
            raise

    def stop(self) -> int | None:
        """Ask it to shut down, and return its exit status."""
        if self._process is None:
            return None
        try:
            self._process.send_signal(self.stop_signal)
            return self._process.wait(30)
        finally:
            self.kill()

    def kill(self) -> None:
        """End it and its children at once, as a crash would."""
        if self._process is None:
            return
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._process.pid, signal.SIGKILL)
        self._process.wait()
        self._process = None

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()
