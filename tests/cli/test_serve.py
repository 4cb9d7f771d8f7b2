import os
import platform
import socket
import subprocess
import sys
from contextlib import ExitStack, contextmanager

import pytest

from app.cli import main, serve
from app.hosting import network
from app.hosting.connections import allow_more_files
from harness.client import fetch
from harness.processes import LOOPBACK, wait_until
from harness.serve import Serve

pytestmark = pytest.mark.slow
RULE = """
from simcore import rule

@rule("trusting")
def trusting(record, master):
    return 1.0
"""
SMALL_SERVER = """
import logging, resource, socket, sys
from werkzeug.wrappers import Response
from app.hosting.laptop_server import laptop_server

resource.setrlimit(resource.RLIMIT_NOFILE, (256, 256))
logging.basicConfig()
listener = socket.create_server(("127.0.0.1", int(sys.argv[-1])))
laptop_server(Response([bytes(9_000_000)] * 3), listener).run()
"""
# The browser is opened once all the server's threads have started.
COUNTING_HEAPS = """
import ctypes, os, webbrowser, app.cli

def list_heaps(address):
    ctypes.CDLL(None).malloc_stats()
    os._exit(0)

webbrowser.open = list_heaps
app.cli.main(["serve", "--port", "0", "--no-compile"])
"""


@pytest.fixture(autouse=True)
def _own_environment(monkeypatch):
    monkeypatch.setattr(os, "environ", dict(os.environ))  # the command sets some of it


def refusal(capsys, *words):
    with pytest.raises(SystemExit) as stop:
        main(["serve", "--no-browser", *words])
    assert stop.value.code == 2
    return capsys.readouterr().err


@contextmanager
def idle_connections(port, count):
    allow_more_files()
    with ExitStack() as stack:
        yield [
            stack.enter_context(socket.create_connection((LOOPBACK, port))) for _ in range(count)
        ]


def is_open(connection):
    connection.setblocking(False)
    try:
        return bool(connection.recv(1))
    except BlockingIOError:
        return True


def test_a_server_that_is_full_says_so_and_closes_idle_connections(tmp_path):
    pytest.importorskip("resource", reason="only Unix has a limit on open files")
    (tmp_path / "small.py").write_text(SMALL_SERVER)
    with Serve(tmp_path, [sys.executable, "small.py"], os.environ) as server:
        with idle_connections(server.port, 150) as idle:
            assert len(fetch(f"{server.url}/healthz").body) == 27_000_000
            assert not is_open(idle[0])
        server.stop()
    assert server.log.count("The server is full: all 96 connections") == 1
    assert "Traceback" not in server.log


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


def test_ctrl_c_stops_it_as_usual_while_its_engine_is_loading(tmp_path):
    program = "import app.cli; app.cli.interrupts._compiles_the_engine = bool; app.cli.main()"
    words = [sys.executable, "-c", program, "serve", "--no-browser"]
    with Serve(tmp_path, words, dict(os.environ)) as server:
        assert server.stop() == 0


def test_with_no_command_it_serves_opens_a_browser_and_stops_at_ctrl_c(tmp_path):
    (tmp_path / "rule.py").write_text(RULE)
    (tmp_path / "browser.py").write_text("import sys; open('opened', 'w').write(sys.argv[1])")
    words = [sys.executable, "-m", "app.cli", "--rule", "rule.py"]
    if os.name == "posix":  # as on macOS
        words = ["sh", "-c", 'ulimit -S -n 256; exec "$@"', "sh", *words]
    environment = os.environ | {"BROWSER": f"{sys.executable} browser.py %s"}
    with Serve(tmp_path, words, environment) as server:
        wait_until(lambda: (tmp_path / "opened").read_text() == f"{server.url}/", "the browser")
        assert "Trusting: " in fetch(f"{server.url}/compare?lane2.master.reputation=trusting").text
        with idle_connections(server.port, 300 * 6) as idle:
            assert fetch(f"{server.url}/healthz").status == 200
            assert all(map(is_open, idle[-1000:]))
        assert server.stop() == 0
    assert f"Trustpool is at {server.url}/" in server.log
    assert "Traceback" not in server.log


def test_on_every_address_it_names_the_one_that_others_can_open(capsys, monkeypatch):
    found = [network.Interface("wlan0", "192.0.2.1"), network.Interface("docker0", "192.0.2.9")]
    monkeypatch.setattr(network, "interfaces", lambda _: found)
    assert serve._say_where("0.0.0.0", 8050) == "http://127.0.0.1:8050/"
    printed = capsys.readouterr().out
    assert "(wlan0) can open http://192.0.2.1:8050/" in printed and "docker0" not in printed


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="only glibc gives threads own heaps")
def test_its_threads_share_two_heaps(tmp_path):
    words = [sys.executable, "-c", COUNTING_HEAPS]
    done = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True, timeout=60)
    assert 1 <= done.stderr.count("Arena ") <= 2, done.stderr
