"""Has another process compile units to disk.

It has the usual priority. A lower one would starve it on a busy server, which needs it most.
"""

import os
import subprocess
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

# It imports from just where its parent does. `-m` would run any module of that name in the
# working folder.
_PROGRAM = """import sys
sys.path[:] = {path!r}
from simcore.engine.compiled.child import main
main(sys.argv[1:])"""


@contextmanager
def compiling_elsewhere(units: Iterable[str]) -> Iterator["subprocess.Popen[bytes]"]:
    """A child that compiles the units of those names in turn. It is ended as this block is left."""
    command = [sys.executable, "-P", "-c", _PROGRAM.format(path=sys.path), *units]
    quiet = subprocess.DEVNULL
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet) as child:
        try:
            yield child
        finally:
            child.kill()


def main(names: list[str]) -> None:
    """What the child does. It passes over a unit that it does not know."""
    threading.Thread(target=_end_with_parent, daemon=True).start()
    from simcore.engine.linking import compile_units
    from simcore.engine.program import every_unit

    known = {unit.name: unit for unit in every_unit()}
    for name in filter(known.__contains__, names):
        compile_units([known[name]])


def _end_with_parent() -> None:
    os.read(0, 1)
    os._exit(1)
