"""Installs what is committed in each supported way, and uses it as a stranger would.

It downloads packages and compiles the engine afresh, so only `.ci/run` names this file.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
from playwright.sync_api import expect

from harness.client import fetch
from harness.gunicorn import Gunicorn
from harness.playback import play_for, press
from harness.processes import ROOT
from harness.serve import Serve
from simcore import Scenario, Simulation
from tests.player.steps import LONG_RUN, assert_shows_the_run

# Nothing is read-only to root, and root's own Python may be closed to other users.
USER = "nobody" if os.geteuid() == 0 else None
PYTHON = "/usr/bin/python3" if USER else sys.executable
UV_INSTALL = [sys.executable, "-m", "uv", "pip", "install", "--link-mode", "copy", "--python"]


def run(*words, **options):
    done = subprocess.run(words, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done


def from_wheel(python, clone):
    run(sys.executable, "-m", "build", clone)  # by way of the source archive
    run(*UV_INSTALL, python, "--compile-bytecode", *(clone / "dist").glob("*.whl"))


def from_git(python, clone):
    run(sys.executable, "-m", "pip", "--python", python, "install", f"git+{clone.as_uri()}")


@pytest.fixture
def place():
    """A folder that anyone may enter, with a clone and an empty environment."""
    folder = Path(tempfile.mkdtemp(prefix="trustpool-install-"))
    folder.chmod(0o755)
    run("git", "clone", ROOT, folder / "clone")
    run(PYTHON, "-m", "venv", "--without-pip", folder / "venv")
    yield folder
    run("chmod", "-R", "u+w", folder)
    shutil.rmtree(folder)


@pytest.mark.parametrize("install", [from_wheel, from_git])
def test_a_read_only_install_and_home(install, place, page):
    install(place / "venv/bin/python", place / "clone")
    shutil.rmtree(place / "clone")
    home, scratch = place / "home", place / "scratch"
    home.mkdir(), scratch.mkdir()
    scratch.chmod(0o1777)
    run("chmod", "-R", "a+rX,a-w", place / "venv", home)
    environment = {"HOME": str(home), "TMPDIR": str(scratch), "LANG": "C.UTF-8"}
    trustpool = str(place / "venv/bin/trustpool")
    as_user = {"env": environment, "user": USER, "cwd": scratch}
    for folder in (home, place / "venv"):
        assert subprocess.run(["/bin/mkdir", folder / "new"], **as_user).returncode != 0

    def command(line):
        return run(trustpool, *line.split(), **as_user)

    small = command("run s3 --format json")
    first, second = command("batch s3 --runs 500"), command("batch s3 --runs 500")
    assert ["Compiling" in one.stderr for one in (small, first, second)] == [False, True, False]
    assert json.loads(small.stdout)["summary"] == dict(Simulation(Scenario.preset("s3")).advance())
    assert "volunteer-grid" in command("presets").stdout
    assert "preset=s3" in command("link s3").stdout
    assert len(command("batch s3 --runs 4 --format csv").stdout.splitlines()) == 5
    command("paper --runs 10 --out figures")
    assert list((scratch / "figures").iterdir())

    server = Serve(scratch, [trustpool, "serve", "--no-browser"], environment)
    server.user = USER
    with server:
        page.goto(server.url + LONG_RUN)
        press(page, "Play")
        play_for(page, 100)
        assert_shows_the_run(page, LONG_RUN)
        page.goto(f"{server.url}/learn")
        expect(page.get_by_text("BOINC paradox").first).to_be_visible()
        refused = fetch(f"{server.url}/api/saved", {"address": LONG_RUN})
        assert "no folder that it may write to" in refused.json()["error"]

    environment["TRUSTPOOL_DATA_DIR"] = str(scratch / "data")
    with server:  # saving needs the migrations
        saved = fetch(f"{server.url}/api/saved", {"address": LONG_RUN}).json()
        assert fetch(f"{server.url}/r/{saved['id']}").status == 200


def test_a_host_needs_only_the_requirements_and_the_procfile(place, page):
    run(*UV_INSTALL, place / "venv/bin/python", "--no-deps", "-r", place / "clone/requirements.txt")
    # As Heroku's buildpack does, and then a dyno's shell.
    built = {"PATH": f"{place}/venv/bin:/usr/bin:/bin", "HOME": str(place / "clone")}
    run("bin/post_compile", cwd=place / "clone", env=built)
    exported = run("sh", "-c", ". .profile.d/trustpool.sh; env", cwd=place / "clone", env=built)
    settings = dict(re.findall(r"(?m)^((?:NUMBA|TRUSTPOOL)_\w+)=(.*)", exported.stdout))
    cache = Path(settings["TRUSTPOOL_CACHE_DIR"])
    code = {file: file.stat().st_mtime_ns for file in cache.glob("*/*.code")}
    assert any(file.name.startswith("decide-confidence") for file in code)

    server = Gunicorn(place, **settings)
    server.working_folder, server.scripts = place / "clone", place / "venv/bin"
    with server:
        page.goto(server.url + LONG_RUN)
        press(page, "Play")
        play_for(page, 100)
        assert_shows_the_run(page, LONG_RUN)
    assert {file: file.stat().st_mtime_ns for file in cache.glob("*/*.code")} == code
