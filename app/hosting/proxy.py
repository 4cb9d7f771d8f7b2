"""Running behind a proxy, and under a path prefix."""

from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from flask import Flask, request
from werkzeug.middleware.proxy_fix import ProxyFix
from werkzeug.utils import redirect

from app.hosting.settings import settings


def trust_proxies(server: Flask) -> None:
    """Believe as many proxies as the settings name, and answer under the prefix."""
    chosen = settings()
    application = _under_prefix(server.wsgi_app, chosen.prefix)
    if chosen.proxies:
        # Each proxy adds to the list of clients, but replaces the scheme.
        application = ProxyFix(application, x_for=chosen.proxies, x_proto=1)
    server.wsgi_app = application  # type: ignore[method-assign,assignment]


def public_url(path: str) -> str:
    """The whole address, as others should use it, of one of our paths."""
    return (settings().public_url or request.url_root.rstrip("/")) + path


def _under_prefix(application: WSGIApplication, prefix: str) -> WSGIApplication:
    def mounted(environ: WSGIEnvironment, start: StartResponse) -> Iterable[bytes]:
        path, query = environ.get("PATH_INFO", ""), environ.get("QUERY_STRING")
        if path == prefix:
            return redirect(f"{prefix}/?{query}" if query else f"{prefix}/", 308)(environ, start)
        # Some proxies strip the prefix and some leave it on.
        environ["PATH_INFO"] = path[len(prefix) :] if path.startswith(f"{prefix}/") else path
        environ["SCRIPT_NAME"] = prefix
        return application(environ, start)

    return mounted if prefix else application
