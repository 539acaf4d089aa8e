"""`forewarn web` and `forewarn play`."""

from pathlib import Path
from typing import Annotated

import typer

from bot.app.cli import flags
from bot.app.cli.notices import warn_if_slow
from bot.errors import ForewarnError

_Host = Annotated[
    str | None,
    typer.Option(help="Any address but loopback needs $FOREWARN_WEB_TOKEN.", show_default="127.0.0.1"),
]
_Port = Annotated[int | None, typer.Option(min=0, max=65535, help="0 takes a free one.", show_default="8377")]
_Open = Annotated[bool, typer.Option("--open/--no-open", help="Open the page in a browser.")]


def web(
    reports: Annotated[
        list[Path] | None,
        typer.Option(
            "--arena", help="An arena report or a folder of them. May be repeated.", show_default=False
        ),
    ] = None,
    host: _Host = None,
    port: _Port = None,
    open_browser: _Open = False,
    config: flags.Config = None,
    store: flags.StorePath = None,
) -> None:
    """Serve the web page over the stored games: history, reviews, arena reports and games against the bot.

    Example: forewarn web --open
    """
    if store and not store.expanduser().exists():
        raise ForewarnError(f"there is no store at {store}")
    keys: dict[str, object] = {"web.host": host, "web.port": port, "store.path": store}
    _serve(
        config, keys, [path.expanduser() for path in reports or ()], "arena" if reports else "", open_browser
    )


def play(
    host: _Host = None,
    port: _Port = None,
    open_browser: _Open = True,
    config: flags.Config = None,
    store: flags.StorePath = None,
) -> None:
    """Play against the bot in a browser, on Showdown's own simulator.

    Example: forewarn play
    """
    warn_if_slow()
    _serve(config, {"web.host": host, "web.port": port, "store.path": store}, [], "play", open_browser)


def _serve(config: Path | None, keys: dict[str, object], reports: list[Path], view: str, show: bool) -> None:
    import asyncio
    import threading
    import webbrowser

    from bot.app.service.config import load_settings
    from bot.app.store.store import Store
    from bot.app.web.app import make_site, serving
    from bot.app.web.guard import NEEDS_TOKEN, is_loopback_host, read_token
    from bot.app.web.reports import check_report
    from bot.app.web.site import Site
    from bot.client.local.interrupts import stop_on_signal
    from bot.client.showdown.protocol import user_id
    from bot.logs import configure_logging

    settings = load_settings(config, keys)
    if not (read_token() or is_loopback_host(settings.web.host)):
        raise ForewarnError(NEEDS_TOKEN)
    # A file that is no store is refused now, rather than by every view.
    Store(settings.store.path).close()
    for path in reports:
        check_report(path)
    configure_logging("warning", settings.log.style)
    site = Site(
        settings.store.path,
        settings.web.host,
        teams=settings.teams,
        reports=tuple(reports),
        workers=settings.play.workers,
        agent=settings.play.agent,
        account=user_id(settings.username),
    )

    async def serve() -> None:
        async with serving(make_site(site), settings.web) as address:
            url = address.replace("//0.0.0.0", "//127.0.0.1").replace("//[::]", "//[::1]")
            url += f"/#/{view}" if view else ""
            print(f"Forewarn is at {url} (Ctrl-C stops it).", flush=True)
            if show:
                # Some browsers do not return until they are closed.
                threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()
            await asyncio.Event().wait()

    asyncio.run(stop_on_signal(serve()))
