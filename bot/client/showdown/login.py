"""Trading a password for the signed assertion that the game server wants."""

import json
from dataclasses import dataclass, field

import aiohttp

from bot.client.showdown.address import is_loopback
from bot.client.showdown.protocol import one_line
from bot.errors import ForewarnError

_TIMEOUT_SECONDS = 15


class TransientError(Exception):
    """A fault of the network or of a server, which may pass by itself."""


@dataclass(frozen=True)
class Account:
    """A name on one server. The password goes to `login_url` and nowhere else."""

    server_url: str
    username: str
    password: str = field(default="", repr=False)
    login_url: str = ""
    avatar: str = ""


async def fetch_assertion(account: Account, challenge: str) -> str:
    """Empty without a password or a login server, which is what a server without security expects."""
    if not (account.password and account.login_url):
        return ""
    form = {"act": "login", "name": account.username, "pass": account.password, "challstr": challenge}
    try:
        async with (
            aiohttp.ClientSession(
                timeout=aiohttp.ClientTimeout(total=_TIMEOUT_SECONDS),
                trust_env=not is_loopback(account.login_url),
            ) as session,
            # Following a redirect would hand the password to a host that nobody configured.
            session.post(account.login_url, data=form, allow_redirects=False) as response,
        ):
            status, body = response.status, await response.read()
    except (aiohttp.ClientError, TimeoutError) as error:
        cause = str(error) or "no answer"
        raise TransientError(f"cannot reach the login server {account.login_url}: {cause}") from None
    if status != 200:
        raise TransientError(f"the login server {account.login_url} answered with status {status}")
    return _read_assertion(account, body)


def _read_assertion(account: Account, body: bytes) -> str:
    try:
        reply = json.loads(body.removeprefix(b"]"))
    except (ValueError, RecursionError):
        reply = None
    if not isinstance(reply, dict):
        raise TransientError(f"{account.login_url} did not answer as a login server does")
    assertion = reply.get("assertion")
    if isinstance(assertion, str) and assertion and not assertion.startswith(";"):
        return one_line(assertion)
    given = reply.get("actionerror") or (isinstance(assertion, str) and assertion.lstrip(";"))
    reason = one_line(str(given)).replace(account.password, "***") if given else "wrong password"
    raise ForewarnError(f"the login server refused {account.username}: {reason}")
