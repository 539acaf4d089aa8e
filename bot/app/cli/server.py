"""`forewarn server`."""

import sys
from typing import Annotated

import typer

from bot.errors import ForewarnError


def server(
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8000,
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    throttle: Annotated[
        bool, typer.Option("--throttle", help="Keep the public server's limits on messages and battles.")
    ] = False,
) -> None:
    """Run a private Showdown server until Ctrl-C. Any name logs in without a password.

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
        print(f"Warning: anyone who can reach {host} can log in under any name.", file=sys.stderr)

    async def serve() -> None:
        async with LocalServer(port, host=str(address), throttle=throttle) as running:
            print(f"Showdown is listening on {running.url} (Ctrl-C stops it)", flush=True)
            await running.wait()
            raise ForewarnError("the local server stopped by itself")

    asyncio.run(stop_on_signal(serve()))
