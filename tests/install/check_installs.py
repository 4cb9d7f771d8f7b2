"""Uses each install as a stranger would.

They take minutes to make, so only `.ci/run` names this file. It has `installing.py` make them
first, in the folder that TRUSTPOOL_INSTALLS names, which anyone must be able to enter.
"""

import json
import os
import re
import subprocess
from importlib.metadata import distributions
from pathlib import Path

import pytest
from playwright.sync_api import expect

from harness.client import fetch
from harness.gunicorn import Gunicorn
from harness.playback import play_for, press
from harness.serve import Serve
from simcore import Scenario, Simulation
from tests.install.installing import USER, heroku_environment, run
from tests.player.steps import LONG_RUN, assert_shows_the_run

INSTALLERS_NOTES = {"INSTALLER", "RECORD", "REQUESTED", "direct_url.json", "uv_cache.json"}


@pytest.fixture
def installs():
    return Path(os.environ["TRUSTPOOL_INSTALLS"])


def installed_files(place):
    """Trustpool's files and metadata by their paths, without what the installer itself wrote."""
    [packages] = place.glob("venv/lib/python*/site-packages")
    [trustpool] = distributions(name="trustpool", path=[str(packages)])
    return {
        str(file): file.read_binary()
        for file in trustpool.files
        if file.suffix != ".pyc" and file.name not in INSTALLERS_NOTES and file.parts[0] != ".."
    }


def test_a_wheel_installs_the_same_bytes_as_a_git_url(installs):
    """So the next test speaks for both."""
    files = installed_files(installs / "wheel")
    assert "simcore/__init__.py" in files
    assert (installs / "wheel/venv/bin/trustpool").exists()
    assert files == installed_files(installs / "git")


def test_a_read_only_install_and_home(installs, page):
    place = installs / "git"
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


def test_a_host_needs_only_the_requirements_and_the_procfile(installs, page):
    place = installs / "host"
    built = heroku_environment(place)  # as a dyno's shell starts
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
