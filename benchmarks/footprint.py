"""The time and peak memory of one job, in a process of its own."""

import subprocess
import sys
from typing import NamedTuple

from simcore.engine.machine import compile_engine

# VmHWM, unlike getrusage, does not start from the parent's peak. Linux only.
_PROGRAM = """
import re, time
from simcore import Scenario, Simulation, run_batch
from simcore.engine.machine import compile_engine

def peak():
    return int(re.search(r"VmHWM:\\s+(\\d+)", open("/proc/self/status").read())[1]) * 1024 / 1e6

compile_engine()
rational = {workers} * 5 // 9
sizes = {{"workers.0.count": rational, "workers.1.count": {workers} - rational}}
scenario = Scenario.preset("r5m4-p9").with_settings({{"rounds": {rounds}, **sizes}})
idle, began = peak(), time.perf_counter()
result = {job}
print(time.perf_counter() - began, peak(), idle)
"""


class Footprint(NamedTuple):
    """`idle` is the peak before the job: Python, NumPy and the compiled engine."""

    seconds: float
    megabytes: float
    idle: float


def footprint(job: str, workers: int, rounds: int) -> Footprint:
    """Evaluate an expression of `scenario`, a 5/4 pool of that size."""
    compile_engine()  # so that the child only loads it
    program = _PROGRAM.format(job=job, workers=workers, rounds=rounds)
    printed = subprocess.check_output([sys.executable, "-c", program], text=True)
    return Footprint(*map(float, printed.split()))
