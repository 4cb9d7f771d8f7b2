"""The web server of `trustpool serve`: waitress, set up to carry a class."""

import logging
import math
import socket
import sys
import time
from wsgiref.types import WSGIApplication

import waitress
from waitress.channel import HTTPChannel
from waitress.server import BaseWSGIServer

from app.hosting.connections import allow_more_files
from app.hosting.limits import MAX_DISCARDED_BYTES, THREADS

_OTHER_FILES = 64  # the libraries, the database and the cache
_MOST_ON_WINDOWS = 500  # its `select` takes 512 sockets
_ENOUGH = 1_800  # for 300 browsers
_WARN_EVERY_SECONDS = 60


def laptop_server(application: WSGIApplication, listener: socket.socket) -> BaseWSGIServer:
    """It takes as many connections as the system allows, and closes idle ones sooner if few."""
    # A large reply waits in a temporary file, so a connection may need two.
    most = max(8, (allow_more_files() - _OTHER_FILES) // 2)
    if sys.platform == "win32":
        most = _MOST_ON_WINDOWS
    logging.getLogger("waitress").addFilter(_SayWhenFull(most))
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # it warns of every short queue
    server = waitress.create_server(
        application,
        sockets=[listener],
        server_name=listener.getsockname()[0],  # as gunicorn does; it tells who can reach us
        threads=THREADS,
        connection_limit=most,
        asyncore_use_poll=True,  # `select` fails past file number 1,023
        channel_timeout=5 if most >= _ENOUGH else 2,
        cleanup_interval=1,
        max_request_body_size=MAX_DISCARDED_BYTES,
        clear_untrusted_proxy_headers=False,  # TRUSTPOOL_PROXIES decides
    )
    assert isinstance(server, BaseWSGIServer)  # as there is one socket
    server.channel_class = _Channel
    return server


class _Channel(HTTPChannel):  # type: ignore[misc]
    """While a thread is writing its reply, waitress's loop would spin and keep the GIL from it."""

    def writable(self) -> bool:
        if self.requests and self.total_outbufs_len <= self.adj.outbuf_high_watermark:
            return bool(self.will_close)
        return bool(super().writable())


class _SayWhenFull(logging.Filter):
    """Gives waitress's own warning a cause and a cure, and lets it through once a minute."""

    def __init__(self, most: int) -> None:
        super().__init__()
        self._most, self._said_at = most, -math.inf

    def filter(self, record: logging.LogRecord) -> bool:
        if "reached the connection limit" not in str(record.msg):
            return True
        if time.monotonic() < self._said_at + _WARN_EVERY_SECONDS:
            return False
        self._said_at = time.monotonic()
        record.msg = (
            f"The server is full: all {self._most:,} connections are in use, so new visitors wait "
            "a few seconds for idle ones to close. For a larger crowd, allow more open files "
            "(ulimit -n), or see docs/hosting.md."
        )
        return True
