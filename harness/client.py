"""A plain HTTP client that shows exactly what a server sent."""

import json
from contextlib import closing
from http.client import HTTPConnection, HTTPMessage
from typing import Any, NamedTuple
from urllib.parse import urlsplit


class Reply(NamedTuple):
    """A server's answer, not followed, decompressed or raised."""

    status: int
    headers: HTTPMessage
    body: bytes

    @property
    def text(self) -> str:
        return self.body.decode()

    def json(self) -> Any:
        return json.loads(self.body)


def fetch(
    address: str, data: object = None, method: str = "", headers: dict[str, str] | None = None
) -> Reply:
    """GET the address, or POST `data` to it as JSON. Bytes are sent as they are."""
    parts = urlsplit(address)
    body = data if data is None or isinstance(data, bytes) else json.dumps(data).encode()
    with closing(HTTPConnection(parts.netloc, timeout=60)) as connection:
        connection.request(
            method or ("POST" if body else "GET"),
            parts._replace(scheme="", netloc="").geturl(),
            body,
            {"Content-Type": "application/json", **(headers or {})} if body else headers or {},
        )
        response = connection.getresponse()
        return Reply(response.status, response.headers, response.read())
