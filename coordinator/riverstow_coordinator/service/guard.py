"""Who may call the service, and how much they may send."""

from base64 import b64decode
from contextlib import suppress
from hmac import compare_digest
from ipaddress import ip_address
from urllib.parse import urlsplit

from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

OPEN_PATHS = ("/healthz", "/metrics")
"""They name no batch, voyage or port, so probes and Prometheus need no token."""


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def refusal(status: int, *problems: str) -> JSONResponse:
    challenge = {"WWW-Authenticate": 'Basic realm="Riverstow: any name, and the API token as password"'}
    return JSONResponse({"problems": problems}, status, challenge if status == 401 else None)


class Guard:
    def __init__(self, app: ASGIApp, token: str | None, max_bytes: int) -> None:
        self._app, self._token, self._max_bytes = app, token, max_bytes
        self._too_large = (
            f"the request is larger than the limit of {max_bytes / 2**20:g} MiB. "
            "Send fewer voyages at a time, or raise the coordinator's --max-request-mib."
        )

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http" and (refused := self._refusal(scope)):
            return await refused(scope, receive, send)
        received = 0

        async def receive_within_limit() -> Message:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received > self._max_bytes:
                raise HTTPException(413, self._too_large)
            return message

        return await self._app(scope, receive_within_limit, send)

    def _refusal(self, scope: Scope) -> JSONResponse | None:
        headers, only_reads = Headers(scope=scope), scope["method"] in ("GET", "HEAD")
        if only_reads and scope["path"] in OPEN_PATHS:
            return None
        if self._token and not compare_digest(_offered_token(headers, only_reads), self._token.encode()):
            return refusal(401, "the API token is missing or wrong. Give it with --token or RIVERSTOW_TOKEN.")
        if not self._token and not _is_from_this_machine(headers, only_reads):
            return refusal(
                403, "without an API token, the coordinator answers only programs on its own machine."
            )
        length = headers.get("content-length", "")
        if length.isdecimal() and (len(length) > 18 or int(length) > self._max_bytes):
            return refusal(413, self._too_large)
        return None


def _offered_token(headers: Headers, only_reads: bool) -> bytes:
    """A browser repeats a password for any site that asks, so only our own page may write with one."""
    scheme, _, credentials = headers.get("authorization", "").partition(" ")
    if scheme.lower() == "bearer":
        return credentials.strip().encode("latin-1")
    if scheme.lower() == "basic" and (only_reads or _is_from_our_page(headers)):
        with suppress(ValueError):
            return b64decode(credentials).partition(b":")[2]
    return b""


def _is_from_this_machine(headers: Headers, only_reads: bool) -> bool:
    """A web page elsewhere can aim a browser at loopback, but gives itself away by Host or by Origin."""
    try:
        host = urlsplit(f"//{headers.get('host', 'localhost')}").hostname or ""
    except ValueError:
        return False
    return is_loopback(host) and (only_reads or "origin" not in headers or _is_from_our_page(headers))


def _is_from_our_page(headers: Headers) -> bool:
    """No page can set these headers. Browsers send the first only to HTTPS and loopback.

    It also holds behind a proxy that rewrites Host.
    """
    if site := headers.get("sec-fetch-site"):
        return site == "same-origin"
    return headers.get("origin", "").partition("://")[2] == headers.get("host")
