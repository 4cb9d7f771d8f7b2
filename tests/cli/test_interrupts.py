"""Ctrl-C at the moments when Python would print a traceback for it."""

import os
import subprocess
import sys

import pytest

from harness.processes import ROOT

PROGRAM = """
import signal, sys, threading, time

def press():
    signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
    time.sleep(20)

def on_import(wanted, act):
    sys.addaudithook(lambda event, about: event == "import" and about[0] == wanted and act())

def disguise():  # as a compiled module does
    try:
        press()
    except KeyboardInterrupt as error:
        raise ImportError("initialization failed") from error

class Finalized:
    __del__ = lambda self: press()

{moment}
from app.cli import main
main()
"""
IN_A_FINALIZER = "import app.cli.presets as it; it.new_table = lambda **_: Finalized() and None"
WHILE_IT_COMPILES = """
from numba.core import event
class Listener(event.Listener):
    def on_start(self, started):
        press()
    def on_end(self, ended): ...
event.register("numba:compile", Listener())
"""
MOMENTS = {
    "first import": ("--help", "on_import('typer', press)"),
    "compiled module": ("serve --port 0 --no-browser", "on_import('numpy', disguise)"),
    "finalizer": ("presets", IN_A_FINALIZER),
    "compiling": ("batch s1 --runs 1000 --jobs 2", WHILE_IT_COMPILES),
}


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")
@pytest.mark.parametrize("name", MOMENTS)
def test_an_early_ctrl_c_ends_the_command_quietly(tmp_path, name):
    line, moment = MOMENTS[name]
    done = subprocess.run(
        [sys.executable, "-c", PROGRAM.format(moment=moment), *line.split()],
        env=os.environ | {"TRUSTPOOL_CACHE_DIR": str(tmp_path)},
        cwd=ROOT,
        capture_output=True,
        text=True,
        timeout=19,  # It must not wait for what it interrupted.
    )
    said = [line for line in done.stderr.splitlines() if line and not line.startswith("Compiling")]
    assert (done.returncode, said) == (130, [])
