"""`forewarn server`."""

import sys
from typing import Annotated, Any

import typer

from bot.errors import ForewarnError

_SILENT_SECONDS = 20


def _checked_names(names: list[str] | None) -> list[str]:
    from bot.app.service.values import checked_name

    try:
        return [checked_name(name) for name in names or ()]
    except ValueError as error:
        raise typer.BadParameter(str(error)) from None


def _rank_option(rank: str) -> Any:
    text = f"Make this registered Showdown account {rank}. Nobody else can take its name. May be repeated."
    return typer.Option(metavar="NAME", help=text, show_default=False, callback=_checked_names)


def server(
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8000,
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    throttle: Annotated[
        bool, typer.Option("--throttle", help="Keep the public server's limits on messages and battles.")
    ] = False,
    admin: Annotated[list[str] | None, _rank_option("an administrator")] = None,
    bot: Annotated[list[str] | None, _rank_option("a bot")] = None,
) -> None:
    """Run a private Showdown server until Ctrl-C. Any name without a rank logs in without a password.

    Example: forewarn server --port 8000
    """
    import asyncio
    import ipaddress

    from bot.client.local.interrupts import stop_on_signal
    from bot.client.local.server import LocalServer

    try:
        address = ipaddress.ip_address("127.0.0.1" if host == "localhost" else host)
    except ValueError:
        raise typer.BadParameter(f"{host!r} is not an IP address", param_hint="'--host'") from None
    if not address.is_loopback:
        print(
            f"Warning: anyone who can reach {host} can log in under any name that has no rank.",
            file=sys.stderr,
        )

    async def serve() -> None:
        async with LocalServer(
            port,
            host=str(address),
            throttle=throttle,
            admins=admin or (),
            bots=bot or (),
            drop_silent_after=_SILENT_SECONDS,
        ) as running:
            print(f"Showdown is listening on {running.url} (Ctrl-C stops it)", flush=True)
            await running.wait()
            raise ForewarnError("the local server stopped by itself")

    asyncio.run(stop_on_signal(serve()))
