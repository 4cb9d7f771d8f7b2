"""What a newcomer waits for: the help and the first compile."""

import os
import statistics
import subprocess
import sys
import sysconfig
import tempfile
import time
from pathlib import Path

TRUSTPOOL = Path(sysconfig.get_path("scripts")) / "trustpool"


def seconds_for(line: str, cache: str, repeats: int = 1) -> float:
    """The median time that a command takes."""
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        environment = os.environ | {"TRUSTPOOL_CACHE_DIR": cache}
        subprocess.run([TRUSTPOOL, *line.split()], env=environment, capture_output=True, check=True)
        times.append(time.perf_counter() - began)
    return statistics.median(times)


def main() -> None:
    """Print the table."""
    repeats = 1 if "--quick" in sys.argv else 9
    print("| Starting | Measured |\n|---|---|")
    with tempfile.TemporaryDirectory() as cache:
        print(
            f"| `trustpool --help` within 0.5 s | {seconds_for('--help', cache, repeats):.2f} s |"
        )
        print(
            f"| A first `trustpool run s3`, which compiles | {seconds_for('run s3', cache):.1f} s |"
        )
        print(f"| A later one | {seconds_for('run s3', cache, repeats):.1f} s |")
    with tempfile.TemporaryDirectory() as cache:
        for title, name in (("A first run under a rival", "majority"), ("Another rival", "gold")):
            seconds = seconds_for(f"run s3 --set master.mechanism={name}", cache)
            print(f"| {title}, `{name}` | {seconds:.1f} s |")


if __name__ == "__main__":
    main()
