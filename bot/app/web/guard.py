"""Who may ask: the Host, Origin and token rules, and the headers that confine the page."""

import hashlib
import hmac
import ipaddress
import os
from urllib.parse import urlsplit

from aiohttp import web
from aiohttp.typedefs import Handler

from bot.app.web.site import Form, RequestError, read_form
from bot.errors import ForewarnError

TOKEN_VARIABLE = "FOREWARN_WEB_TOKEN"
NEEDS_TOKEN = f"on any address but loopback the page needs a token: set {TOKEN_VARIABLE}"
_SHORTEST_TOKEN = 16
_LOGIN_SECONDS = 30 * 86400
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


class _Login(Form):
    token: str


def is_loopback_host(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def read_token() -> str:
    token = os.environ.get(TOKEN_VARIABLE, "").strip()
    if token and len(token) < _SHORTEST_TOKEN:
        raise ForewarnError(
            f"{TOKEN_VARIABLE} is too easy to guess: use {_SHORTEST_TOKEN} characters or more"
        )
    return token


def _digest(secret: str) -> str:
    return hashlib.sha256(b"forewarn web " + secret.encode(errors="replace")).hexdigest()


def _hostname(authority: str) -> str:
    try:
        parts = urlsplit(f"//{authority}")
        return (parts.hostname or "") if parts.netloc == authority and "@" not in authority else ""
    except ValueError:
        return ""


class Guard:
    """Only /api holds anything private. The page's own files, /healthz and /metrics need no token."""

    def __init__(self, host: str) -> None:
        token = read_token()
        self._exposed = not is_loopback_host(host)
        self._key = _digest(token) if token else ""
        # Cookies ignore ports, so bots on one machine with different tokens need different names.
        self._cookie = f"forewarn-{_digest(self._key)[:8]}"

    def add_to(self, app: web.Application) -> None:
        app.middlewares.append(self._check)
        app.on_response_prepare.append(self._confine)
        app.add_routes([web.post("/api/login", self._log_in), web.post("/api/logout", self._log_out)])

    @web.middleware
    async def _check(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        host = request.headers.get("Host", "")
        # Another site can point its own name at this machine. It cannot know the token, if there is one.
        if not (self._exposed or self._key or is_loopback_host(_hostname(host))):
            raise RequestError(403, f"use localhost or 127.0.0.1; any other name needs {TOKEN_VARIABLE}")
        self._check_origin(request, host)
        if request.path.startswith("/api/"):
            self._check_private(request)
        return await handler(request)

    def _check_origin(self, request: web.Request, host: str) -> None:
        # Behind a proxy the browser knows us by another name. No page of another site can set this header.
        forwarded = request.headers.get("X-Forwarded-Host", "").partition(",")[0] if self._key else ""
        ours = {
            f"{scheme}://{name.strip().lower()}"
            for scheme in ("http", "https")
            for name in (host, forwarded or host)
        }
        if (origin := request.headers.get("Origin")) is not None and origin.lower() not in ours:
            advice = "; a proxy must pass on Host or X-Forwarded-Host, with the port" if self._key else ""
            raise RequestError(403, f"requests from other sites are refused{advice}")

    def _check_private(self, request: web.Request) -> None:
        if request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site"):
            raise RequestError(403, "requests from other sites are refused")
        if self._exposed and not self._key:
            raise RequestError(403, NEEDS_TOKEN)
        if self._key and request.path not in ("/api/login", "/api/logout"):
            bearer = request.headers.get("Authorization", "").partition(" ")[2].strip()
            if not (self._is_key(_digest(bearer)) or self._is_key(request.cookies.get(self._cookie, ""))):
                raise RequestError(401, "this needs the token")

    def _is_key(self, offered: str) -> bool:
        return hmac.compare_digest(offered.encode(errors="replace"), self._key.encode())

    async def _log_in(self, request: web.Request) -> web.Response:
        login = await read_form(request, _Login)
        response = web.json_response({})
        if self._key:
            if not self._is_key(_digest(login.token)):
                raise RequestError(401, "that is not the token")
            secure = request.headers.get("Origin", "").startswith("https:")
            response.set_cookie(
                self._cookie,
                self._key,
                max_age=_LOGIN_SECONDS,
                httponly=True,
                samesite="Strict",
                secure=secure,
            )
        return response

    async def _log_out(self, request: web.Request) -> web.Response:
        response = web.json_response({})
        response.del_cookie(self._cookie)
        return response

    @staticmethod
    async def _confine(request: web.Request, response: web.StreamResponse) -> None:
        response.headers.update(_HEADERS)
