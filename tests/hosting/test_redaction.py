import logging
import threading

import pytest
from waitress import create_server

from app.hosting.redaction import redacted
from harness.client import fetch
from harness.processes import LOOPBACK


@pytest.mark.parametrize(
    ("text", "kept"),
    [
        ("GET /r/private?embed=1 HTTP/1.1", "GET /r/ID HTTP/1.1"),
        ("DELETE /pool/api/saved/private HTTP/1.1", "DELETE /pool/api/saved/ID HTTP/1.1"),
        ("https://example.org/compare?name=two words", "https://example.org/compare"),
        ("GET /join/private HTTP/1.1", "GET /join/ID HTTP/1.1"),
        ("https://example.org/class?code=private", "https://example.org/class"),
        ("https://example.org/#private", "https://example.org/"),
        ("/%72%2Fprivate", "/%72%2FID"),
        ("//R//private", "//R/ID"),
        ("/r/\nprivate", "/r/ID"),
        ("/%3Fseed=private", "/"),
        ("POST /api/saved HTTP/1.1", "POST /api/saved HTTP/1.1"),
        ("Worker was sent SIGKILL! Out of memory?", "Worker was sent SIGKILL! Out of memory?"),
    ],
)
def test_an_address_is_cut_where_it_turns_private(text, kept):
    assert redacted(text) == kept


def test_a_bug_is_logged_without_the_address_that_met_it(small_app, caplog):
    def fail(run_id):
        raise ValueError(f"cannot open /r/{run_id}")

    caplog.set_level(logging.INFO, "app")
    client = small_app()
    client.application.add_url_rule("/r/<run_id>", "fail", fail)
    for address in ("/r/" + "private", "/old-prefix/r/" + "private"):
        client.get(address)
    assert "ValueError: cannot open /r/ID" in caplog.text and "in fail" in caplog.text
    assert "private" not in caplog.text


def test_waitress_logs_a_failure_without_its_address(small_app, caplog):
    def fail(environ, start):
        raise ValueError(environ["REQUEST_URI"])

    small_app()
    server = create_server(fail, host=LOOPBACK, port=0, threads=1)
    threading.Thread(target=server.run, daemon=True).start()
    assert fetch(f"http://{LOOPBACK}:{server.effective_port}/r/private").status == 500
    assert "Exception while serving /r/ID" in caplog.text
    assert "private" not in caplog.text


def test_gunicorn_logs_a_failure_without_its_address(small_app, caplog, monkeypatch):
    small_app()
    log = logging.getLogger("gunicorn.error")
    monkeypatch.setattr(log, "propagate", True)
    log.error("Error handling request %s %s", "GET", "/compare?seed=private")
    assert caplog.messages == ["Error handling request GET /compare"]
