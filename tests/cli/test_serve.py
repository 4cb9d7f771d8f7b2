import os
import socket
import sys

import pytest

from app.cli import main
from harness.client import fetch
from harness.processes import LOOPBACK, wait_until
from harness.serve import Serve

RULE = """
from simcore import rule

@rule("trusting")
def trusting(record, master):
    return 1.0
"""


@pytest.fixture(autouse=True)
def _own_environment(monkeypatch):
    monkeypatch.setattr(os, "environ", dict(os.environ))  # the command sets some of it


def refusal(capsys, *words):
    with pytest.raises(SystemExit) as stop:
        main(["serve", "--no-browser", *words])
    assert stop.value.code == 2
    return capsys.readouterr().err


def test_a_busy_port_is_named(capsys):
    with socket.create_server((LOOPBACK, 0)) as taken:
        port = taken.getsockname()[1]
        assert f"--port: {port} is in use" in refusal(capsys, "--port", str(port))


@pytest.mark.parametrize("host", ["", "a\0b"])
def test_a_bad_host_is_named(capsys, host):
    assert "--host: " in refusal(capsys, "--host", host, "--port", "0")


def test_a_bad_setting_is_named(capsys):
    os.environ["PORT"] = "eighty"
    assert "PORT: 'eighty' is not allowed" in refusal(capsys)


def test_with_no_command_it_serves_opens_a_browser_and_stops_at_ctrl_c(tmp_path):
    (tmp_path / "rule.py").write_text(RULE)
    (tmp_path / "browser.py").write_text("import sys; open('opened', 'w').write(sys.argv[1])")
    words = [sys.executable, "-m", "app.cli", "--rule", "rule.py"]
    environment = os.environ | {"BROWSER": f"{sys.executable} browser.py %s"}
    with Serve(tmp_path, words, environment) as server:
        wait_until(lambda: (tmp_path / "opened").read_text() == f"{server.url}/", "the browser")
        assert "Trusting: " in fetch(f"{server.url}/compare?lane2.master.reputation=trusting").text
        assert server.stop() == 0
    assert f"Trustpool is at {server.url}/" in server.log
    assert "Traceback" not in server.log
