import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from http.client import HTTPConnection, HTTPException

import pytest

from app.hosting.limits import MAX_REQUEST_BYTES, MAX_REQUEST_LINE
from harness.client import fetch
from harness.gunicorn import Gunicorn
from harness.processes import LOOPBACK, ROOT, wait_until
from harness.services import Postgres

pytestmark = pytest.mark.slow
ATOMS = "r U q f {referer}i {raw_uri}e {path_info}e {query_string}e {werkzeug.request}e s"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    service = Gunicorn(tmp_path_factory.mktemp("gunicorn"))
    # Heroku's buildpack turns the access log on in this way.
    line = "|".join(f"%({atom})s" for atom in ATOMS.split())
    service.environment["GUNICORN_CMD_ARGS"] += f" --access-logfile - --access-logformat '{line}'"
    with service:
        yield service


def test_with_nothing_configured_two_processes_serve_and_log(server):
    wait_until(lambda: len(server.workers()) == 2, "both workers")
    assert fetch(f"{server.url}/compare").status == 200
    assert "GET /compare 200" in server.log


def test_its_own_logs_hold_no_id_and_no_parameter(server):
    for malformed in ("GET /r/private", "GET /?name=a private HTTP/1.1"):
        with socket.create_connection((LOOPBACK, server.port), 30) as client:
            client.sendall(f"{malformed}\r\nHost: x\r\n\r\n".encode())
            assert b" 400 " in client.recv(1000)
    fetch(f"{server.url}/r/private?embed=1")
    fetch(f"{server.url}/api/saved/private", {"token": ""}, "DELETE")
    fetch(f"{server.url}/healthz?name=private", headers={"Referer": f"{server.url}/r/private"})
    lines = [
        "Invalid HTTP request line",
        "GET /r/ID HTTP/1.1|/r/ID||-|",
        "DELETE /api/saved/ID HTTP/1.1|",
        f"GET /healthz HTTP/1.1|/healthz||{server.url}/r/ID|",
    ]
    wait_until(lambda: all(line in server.log for line in lines), "the log's lines", 10)
    assert "private" not in server.log


def test_it_keeps_an_idle_connection_for_longer_than_herokus_router():
    code = "from app.hosting.gunicorn_config import keepalive; assert keepalive > 90"
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)


def test_the_longest_address_is_taken_and_a_longer_one_refused(server):
    address = f"{server.url}/?utm_source={'x' * (MAX_REQUEST_LINE - 100)}"
    assert fetch(address).status == 200
    assert fetch(address + "x" * 200).status in (400, 414)


@pytest.mark.parametrize("in_chunks", [False, True])
def test_a_request_too_large_gets_our_message(server, in_chunks):
    body = b" " * (3 * MAX_REQUEST_BYTES)
    with closing(HTTPConnection(LOOPBACK, server.port, timeout=30)) as connection:
        connection.request("POST", "/api/saved", iter([body]) if in_chunks else body)
        reply = connection.getresponse()
        assert (reply.status, b"the limit is" in reply.read()) == (413, True)


def test_a_shutdown_finishes_the_request_in_hand(server):
    body = b'{"address": "/"}'
    head = f"POST /api/saved HTTP/1.1\r\nHost: x\r\nContent-Length: {len(body)}\r\n"
    with socket.create_connection((LOOPBACK, server.port), 30) as client:
        client.sendall(
            f"{head}Content-Type: application/json\r\nExpect: 100-continue\r\n\r\n".encode()
        )
        assert b"100 Continue" in client.recv(1000)
        with ThreadPoolExecutor() as pool:
            stopping = pool.submit(server.stop)
            wait_until(lambda: "Handling signal: term" in server.log, "the shutdown")
            time.sleep(0.3)
            client.sendall(body)
            assert b"200 OK" in client.recv(1000)
            client.close()
            assert stopping.result() == 0
    assert "Traceback" not in server.log
    server.start()


def test_a_bad_setting_stops_it_with_a_message(tmp_path):
    with pytest.raises(RuntimeError, match="TRUSTPOOL_PREFIX: '/a b' is not allowed") as error:
        Gunicorn(tmp_path, TRUSTPOOL_PREFIX="a b").start()
    assert "Traceback" not in str(error.value)


def test_a_rule_file_that_cannot_be_loaded_stops_it_with_a_message(tmp_path):
    (tmp_path / "odd.py").write_text("import nothing_at_all")
    with pytest.raises(RuntimeError, match="cannot load the rule file") as error:
        Gunicorn(tmp_path, TRUSTPOOL_RULES=str(tmp_path / "odd.py")).start()
    assert "Traceback" not in str(error.value)


def test_a_broken_rule_is_named_at_the_start_and_refused_alone(tmp_path):
    (tmp_path / "odd.py").write_text("import simcore\nsimcore.rule('odd')(lambda one, _: one.age)")
    with Gunicorn(tmp_path, TRUSTPOOL_RULES=str(tmp_path / "odd.py")) as server:
        usual, odd = (
            fetch(f"{server.url}/api/overview", {"address": f"/?master.reputation={name}"})
            for name in ("linear", "odd")
        )
        assert (usual.status, odd.status) == (200, 400)
        assert "rule 'odd' raised an error in line 2 of odd.py" in odd.json()["error"]
        assert server.log.count("the reputation rule 'odd' cannot be compiled") == 1
        assert "Traceback" not in server.log


def kill_during_saves(server):
    acknowledged = {}

    def save_until_cut_off(author):
        with suppress(OSError, HTTPException):
            for number in range(100):
                title = f"Run {number} by {author}"
                reply = fetch(f"{server.url}/api/saved", {"address": "/", "title": title})
                assert reply.status == 200, reply.text
                acknowledged[reply.json()["id"]] = title

    with ThreadPoolExecutor(8) as pool:
        authors = pool.map(save_until_cut_off, range(8))
        wait_until(lambda: len(acknowledged) >= 60, "some saves")
        server.kill()
        list(authors)
    assert len(acknowledged) < 800
    server.start()
    for run_id, title in acknowledged.items():
        assert f'content="{title}"' in fetch(f"{server.url}/r/{run_id}").text


def test_no_acknowledged_save_is_lost_in_a_crash_with_sqlite(server):
    kill_during_saves(server)


def test_no_acknowledged_save_is_lost_in_a_crash_with_postgres(tmp_path):
    with Postgres() as postgres, Gunicorn(tmp_path, DATABASE_URL=postgres.url) as server:
        kill_during_saves(server)
