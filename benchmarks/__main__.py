"""Runs every benchmark in turn, each in a process of its own. `--quick` only tries them."""

import subprocess
import sys
from pathlib import Path


def main() -> None:
    """Print every table, and fail if any benchmark could not finish."""
    failed = []
    for file in sorted(Path(__file__).parent.glob("[a-z]*.py")):
        if "\ndef main(" in file.read_text(encoding="utf-8"):  # the rest are helpers
            print(f"\n## {file.stem}\n", flush=True)
            command = [sys.executable, "-m", f"benchmarks.{file.stem}", *sys.argv[1:]]
            if subprocess.run(command, check=False).returncode:
                failed.append(file.stem)
    if failed:
        sys.exit(f"Could not finish: {', '.join(failed)}")


if __name__ == "__main__":
    main()
