"""`python -m tests.install.installing FOLDER` installs what is committed in each supported way.

This is the slow half of `check_installs.py`. It has no deadlines, so it can run in spare time.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from harness.processes import ROOT

# Nothing is read-only to root, and root's own Python may be closed to other users.
USER = "nobody" if os.geteuid() == 0 else None
_PYTHON = "/usr/bin/python3" if USER else sys.executable
_UV_INSTALL = [sys.executable, "-m", "uv", "pip", "install", "--no-deps", "--python"]


def run(*words, **options):
    done = subprocess.run(words, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done


def heroku_environment(place):
    return {"PATH": f"{place}/venv/bin:/usr/bin:/bin", "HOME": str(place / "clone")}


def from_wheel(place):
    run(sys.executable, "-m", "build", place / "clone")  # by way of the source archive
    run(*_UV_INSTALL, place / "venv/bin/python", *(place / "clone/dist").glob("*.whl"))


def from_git(place):
    pip = [sys.executable, "-m", "pip", "--python", place / "venv/bin/python"]
    run(*pip, "install", f"git+{(place / 'clone').as_uri()}")
    shutil.rmtree(place / "clone")


def on_a_host(place):
    run(*_UV_INSTALL, place / "venv/bin/python", "-r", place / "clone/requirements.txt")
    run("bin/post_compile", cwd=place / "clone", env=heroku_environment(place))


if __name__ == "__main__":
    for name, install in {"wheel": from_wheel, "git": from_git, "host": on_a_host}.items():
        folder = Path(sys.argv[1]).resolve() / name
        run("git", "clone", ROOT, folder / "clone")
        run(_PYTHON, "-m", "venv", "--without-pip", folder / "venv")
        install(folder)
