"""Lets in only the page that was opened from the start-up line."""

import secrets

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from shosa.project.toml_text import LARGEST_TOML

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; font-src 'self'; "
        "connect-src 'self'; frame-src 'self'; frame-ancestors 'none'; base-uri 'none'; form-action 'none'"
    ),
    "Cache-Control": "no-store",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
# A sheet or a drawing holds users' text and a firm's templates, so it may neither run nor fetch anything.
INERT = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:; frame-ancestors 'self'; "
        "sandbox allow-same-origin"
    )
}


class Guard:
    """The token is the first part of every path. A cookie would also go to other servers on this machine."""

    def __init__(self, app: ASGIApp, *, token: str, port: int) -> None:
        self._app, self._token = app, token.encode()
        self._hosts = (f"127.0.0.1:{port}", f"localhost:{port}")

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        refusal = None if scope["type"] == "lifespan" else self._refusal(scope)
        await (PlainTextResponse(refusal, 403) if refusal else self._app)(scope, receive, send_with_headers)

    def _refusal(self, scope: Scope) -> str | None:
        headers, changes = Headers(scope=scope), scope.get("method") not in ("GET", "HEAD")
        if headers.get("host") not in self._hosts:
            return "The workbench answers only to 127.0.0.1 and localhost."
        if (changes or "origin" in headers) and headers.get("origin") != f"http://{headers['host']}":
            return "The workbench answers only to its own page."
        if not secrets.compare_digest(scope["path"][1:].partition("/")[0].encode(), self._token):
            return "Open the address that 'shosa serve' printed when it started."
        length = headers.get("content-length", "")
        if changes and not (length.isdecimal() and int(length) <= 2 * LARGEST_TOML):
            return "The request is too large, or does not give its length."
        return None
