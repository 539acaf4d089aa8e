"""Where a server is, and what follows from that."""

import ipaddress
from dataclasses import dataclass
from urllib.parse import urlsplit

LOCAL_URL = "ws://127.0.0.1:8000/showdown/websocket"
PUBLIC_URL = "wss://sim3.psim.us/showdown/websocket"
PUBLIC_LOGIN_URL = "https://play.pokemonshowdown.com/api/login"
BOT_POLICY = (
    "the public server asks that every bot, whether it ladders or takes challenges, be registered with its "
    "staff (open a ticket with /ht), and may ban those that are not"
)


@dataclass(frozen=True)
class NamedServer:
    url: str
    # Empty where a name needs no password.
    login_url: str = ""


SERVERS = {
    "local": NamedServer(LOCAL_URL),
    "public": NamedServer(PUBLIC_URL, PUBLIC_LOGIN_URL),
    "pkmn.bot": NamedServer("wss://pkmn.bot/showdown/websocket", "https://pkmn.bot/action.php?"),
    "pokeagent": NamedServer(
        "wss://battling.pokeagentchallenge.com/showdown/websocket",
        "https://battling.pokeagentchallenge.com/action.php?",
    ),
}
_SCHEMES = {"ws": "ws", "wss": "wss", "http": "ws", "https": "wss"}
_PUBLIC_DOMAINS = ("psim.us", "smogon.com", "pokemonshowdown.com")


def websocket_url(server: str) -> str:
    """The full address of one of SERVERS, of HOST:PORT or of a URL."""
    named = SERVERS.get(server.strip().lower().replace("é", "e"))
    server = named.url if named else server.strip()
    advice = f"write {', '.join(SERVERS)}, HOST:PORT or a ws:// or wss:// URL"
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


def own_login_url(url: str) -> str:
    """The login server of a server that we know; empty for any other."""
    known = (each.login_url for each in SERVERS.values() if each.url == url)
    return PUBLIC_LOGIN_URL if is_public(url) else next(known, "")
