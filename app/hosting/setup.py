"""Makes the Dash app fit to face a network."""

from dash import Dash
from flask import Response

from app.hosting import compression, guards, headers, logs, proxy, refusals, static_files


def configure(dash_app: Dash) -> None:
    """Call this last: the content security policy names the inline scripts there are by now."""
    server = dash_app.server
    server.debug = False  # whatever FLASK_DEBUG says
    server.add_url_rule("/healthz", "health", _health)
    logs.log_requests(server)
    proxy.trust_proxies(server)
    guards.guard_requests(server)
    refusals.explain_errors(server)
    compression.compress_replies(server)
    static_files.serve_compressed(dash_app)
    headers.add_security_headers(server, dash_app.csp_hashes())


def _health() -> Response:
    # Runs play without the cache and the database, so neither is asked.
    return Response("ok\n", mimetype="text/plain", headers={"Cache-Control": "no-store"})
