"""Has another process compile units to disk.

It has the usual priority. A lower one would starve it on a busy server, which needs it most.
"""

import os
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from queue import SimpleQueue

# It imports from just where its parent does. `-m` would run any module of that name in the
# working folder. It keeps the two pipes from a user's code, which may read or print.
_PROGRAM = """import os, sys
sys.path[:] = {path!r}
pipes, nothing = (os.dup(0), os.dup(1)), os.open(os.devnull, os.O_RDWR)
os.dup2(nothing, 0), os.dup2(nothing, 1)
from simcore.engine.compiled.child import main
main(*pipes)"""


class Child:
    """Compiles the units that it is sent, in turn. It passes over one that it does not know."""

    def __init__(self, process: "subprocess.Popen[bytes]") -> None:
        assert process.stdin and process.stdout
        self.pid, self._names, self._answers = process.pid, process.stdin, process.stdout
        self._kill = process.kill

    def send(self, unit: str) -> None:
        """Add the unit of that name to its work."""
        with suppress(OSError):  # it has ended, which `wait` reports
            self._names.write(f"{unit}\n".encode())

    def wait(self, seconds: float) -> bool:
        """Wait until it has done one more. False if it ended first, or is ended after that long."""
        alarm = threading.Timer(seconds, self._kill)
        alarm.daemon = True
        alarm.start()
        try:
            return bool(self._answers.read(1))
        finally:
            alarm.cancel()


@contextmanager
def compiling_elsewhere() -> Iterator[Child]:
    """A child that is ended as this block is left."""
    command = [sys.executable, "-P", "-c", _PROGRAM.format(path=sys.path)]
    pipe, quiet = subprocess.PIPE, subprocess.DEVNULL
    with subprocess.Popen(command, bufsize=0, stdin=pipe, stdout=pipe, stderr=quiet) as process:
        try:
            yield Child(process)
        finally:
            process.kill()


def main(questions: int, answers: int) -> None:
    """What the child does. It reads units' names from one pipe, and answers each with a byte."""
    names: SimpleQueue[str] = SimpleQueue()
    threading.Thread(target=_listen, args=[questions, names], daemon=True).start()
    from simcore.engine.linking import compile_units
    from simcore.engine.program import every_unit

    known = {unit.name: unit for unit in every_unit()}
    while True:
        if unit := known.get(names.get()):
            compile_units([unit])
        os.write(answers, b".")


def _listen(pipe: int, names: SimpleQueue[str]) -> None:
    """The pipe closes when the parent ends, however it does."""
    with open(pipe, "rb", buffering=0) as lines:
        for line in lines:
            names.put(line.decode().strip())
    os._exit(1)
