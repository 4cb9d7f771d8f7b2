"""The content security policy, and the other headers that keep a browser careful."""

from collections.abc import Sequence

from flask import Flask, Response, request

_POLICY = (
    "default-src 'self'",
    "style-src 'self' 'unsafe-inline'",  # Plotly and Mantine write their styles into the page
    "img-src 'self' data: blob:",  # Plotly draws a chart's picture through these
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
)
_ALWAYS = {
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",  # a saved run's address is its only key
    "Permissions-Policy": "camera=(), geolocation=(), microphone=()",
}


def add_security_headers(server: Flask, script_hashes: Sequence[str]) -> None:
    """Allow only our own files, the inline scripts with those hashes, and framing of embeds."""
    scripts = " ".join(["script-src 'self'", *dict.fromkeys(script_hashes)])
    policy = "; ".join([*_POLICY, scripts])

    @server.after_request
    def secure(response: Response) -> Response:
        response.headers.update(_ALWAYS)
        if response.mimetype != "text/html":
            # Only a page loads anything, and its policy would add a kilobyte to every chunk.
            response.headers["Content-Security-Policy"] = "default-src 'none'"
        else:
            response.headers["Content-Security-Policy"] = policy
            response.headers.setdefault("Cache-Control", "no-cache")
        if not _is_embed():
            response.headers["Content-Security-Policy"] += "; frame-ancestors 'none'"
            response.headers["X-Frame-Options"] = "DENY"
        return response


def _is_embed() -> bool:
    shows_run = request.path in ("/", "/compare") or request.path.startswith("/r/")
    return shows_run and request.args.getlist("embed") == ["1"]
