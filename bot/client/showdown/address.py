"""Where a server is, and what follows from that."""

import ipaddress
from urllib.parse import urlsplit

LOCAL_URL = "ws://127.0.0.1:8000/showdown/websocket"
PUBLIC_URL = "wss://sim3.psim.us/showdown/websocket"
PUBLIC_LOGIN_URL = "https://play.pokemonshowdown.com/api/login"
BOT_POLICY = (
    "the public server asks that ladder bots be registered with its staff (open a ticket with /ht) "
    "and may ban those that are not"
)

_ALIASES = {"local": LOCAL_URL, "public": PUBLIC_URL}
_SCHEMES = {"ws": "ws", "wss": "wss", "http": "ws", "https": "wss"}
_PUBLIC_DOMAINS = ("psim.us", "smogon.com", "pokemonshowdown.com")


def websocket_url(server: str) -> str:
    """The full address of "local", "public", HOST:PORT or a URL."""
    server = _ALIASES.get(server.strip().lower(), server.strip())
    advice = 'write "local", "public", HOST:PORT or a ws:// or wss:// URL'
    try:
        parts = urlsplit(server if "://" in server else f"ws://{server}")
        usable = parts.scheme in _SCHEMES and parts.hostname and parts.port != 0 and " " not in server
    except ValueError:
        usable = False
    if "@" in server:
        raise ValueError(f"a server address takes no name or password; {advice}")
    if not usable:
        raise ValueError(f"{server!r} is not a server address; {advice}")
    return f"{_SCHEMES[parts.scheme]}://{parts.netloc}{parts.path.rstrip('/') or '/showdown/websocket'}"


def _host(url: str) -> str:
    return (urlsplit(url).hostname or "").rstrip(".")


def is_loopback(url: str) -> bool:
    try:
        return ipaddress.ip_address(_host(url)).is_loopback
    except ValueError:
        return _host(url) == "localhost"


def is_public(url: str) -> bool:
    return any(f".{_host(url)}".endswith(f".{domain}") for domain in _PUBLIC_DOMAINS)
