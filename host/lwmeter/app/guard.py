"""Whom the app answers: its own pages in this computer's browser, and nobody else.

The token travels in every address and never in a cookie, which the browser would also hand to any other
server on this computer. `url_for` adds it.
"""

import secrets
from typing import Any

from flask import Flask, Response, request

LOOPBACK = "127.0.0.1"
MAX_UPLOAD = 50_000_000  # bytes in one request

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; img-src 'self' data:; style-src-attr 'unsafe-inline'; object-src 'none'; "
        "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
_REFUSAL = "Open the address that `lwmeter app` printed.\n请打开 `lwmeter app` 显示的地址。\n"


def protect(app: Flask, token: str) -> None:
    # A grid of 500 positions in third-octaves posts 30,000 cells.
    app.config.update(MAX_CONTENT_LENGTH=MAX_UPLOAD, MAX_FORM_MEMORY_SIZE=5_000_000, MAX_FORM_PARTS=2000)

    @app.before_request
    def refuse_strangers() -> Response | None:
        port = request.environ["SERVER_PORT"]
        hosts = [name if port == "80" else f"{name}:{port}" for name in (LOOPBACK, "localhost")]
        own = f"http://{request.host}"
        if (
            request.host in hosts  # or it is another site's name that points here
            and request.headers.get("Origin", own) == own
            and secrets.compare_digest(request.args.get("token", "").encode(), token.encode())
        ):
            return None
        return Response(_REFUSAL, 403, mimetype="text/plain")

    @app.url_defaults
    def add_token(endpoint: str, values: dict[str, Any]) -> None:
        values["token"] = token

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        response.headers.setdefault("Cache-Control", "no-store")
        return response
