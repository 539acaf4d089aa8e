"""Games through a real Showdown server, one at a time, with each player in a process of its own."""

import asyncio
import contextlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, Self

from bot.client.local.server import LocalServer
from bot.errors import ForewarnError
from bot.lab.arena.child import Child, Plays, StoppedError
from bot.lab.arena.contestants import Kind
from bot.lab.arena.games import Game, Outcome, PlayerReport, Result, Usage
from bot.lab.arena.live_players import AgentClient, Invitation, PokeEnvClient
from bot.lab.arena.program import Program
from bot.logs import get_logger

log = get_logger(__name__)

_PLUGIN = Path(__file__).with_name("js") / "live.js"
_LOGIN_SECONDS = 120
_POLL_SECONDS = 0.05
# A program may pass over a challenge that comes with its login.
_PROGRAM_SETTLE_SECONDS = 1.0
_WRAP_UP_SECONDS = 60

LivePlayer = Plays[Invitation, PlayerReport] | Program


def player_process(game: Game, seat: int, url: str) -> LivePlayer:
    player = game.players[seat]
    if player.kind is Kind.PROGRAM:
        return Program(game, seat, url)
    client = AgentClient if player.kind is Kind.AGENT else PokeEnvClient
    return Child(client(game, seat, url), player.name)


class LiveReferee:
    """A server and two players. All start afresh for another pairing, and after a crash or a time-out."""

    def __init__(self, make_player: Callable[[Game, int, str], LivePlayer] = player_process) -> None:
        self._make_player = make_player
        self._running = contextlib.AsyncExitStack()
        self._players: list[LivePlayer] = []
        self._first_game: Game | None = None

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        self._first_game = None
        await self._running.aclose()

    async def play(self, game: Game) -> Result:
        programs = {seat: each for seat, each in enumerate(self._players) if isinstance(each, Program)}
        ready = self._first_game and self._first_game.players == game.players
        if not ready or not all(program.running for program in programs.values()):
            await self._open(game)
        conditions = game.conditions
        patience_ms = 1000 * conditions.patience_seconds + 2 * conditions.think_ms
        await self._server.call(
            "arrange", {**game.deal(), "patience": patience_ms, "timer": conditions.timer}
        )
        result = await self._play_arranged(game)
        if not result.played_out:
            await self.__aexit__()
        return result

    async def _open(self, game: Game) -> None:
        await self.__aexit__()
        self._server = await self._running.enter_async_context(LocalServer(plugins=[_PLUGIN]))
        self._players = [self._make_player(game, seat, self._server.url) for seat in (0, 1)]
        for player in self._players:
            await self._running.enter_async_context(player)
        for seat, player in enumerate(self._players):
            await self._await_login(player, game.players[seat].username(seat))
        self._first_game = game

    async def _await_login(self, player: LivePlayer, username: str) -> None:
        try:
            async with asyncio.timeout(_LOGIN_SECONDS):
                while not await self._server.call("isOnline", username):
                    if isinstance(player, Program) and not player.running:
                        await player.watch()
                    await asyncio.sleep(_POLL_SECONDS)
        except TimeoutError:
            raise ForewarnError(f"nobody logged in as {username} within {_LOGIN_SECONDS} seconds") from None
        if isinstance(player, Program):
            await asyncio.sleep(_PROGRAM_SETTLE_SECONDS)

    async def _play_arranged(self, game: Game) -> Result:
        challenger = int(isinstance(self._players[0], Program))
        refereeing = asyncio.ensure_future(self._server.call("outcome"))
        playing = [
            asyncio.ensure_future(_take_part(player, Invitation(game, seat == challenger), refereeing))
            for seat, player in enumerate(self._players)
        ]
        try:
            await asyncio.wait([refereeing, *playing], return_when=asyncio.FIRST_COMPLETED)
            if not refereeing.done() and (crashed := _crashed_seat(game, playing)) is not None:
                nothing = PlayerReport(Usage())
                return Outcome.lost_by(game, crashed, "crash").result(game, nothing, nothing)
            return await self._collect(game, await refereeing, playing)
        finally:
            for task in (refereeing, *playing):
                task.cancel()
            await asyncio.gather(refereeing, *playing, return_exceptions=True)

    async def _collect(self, game: Game, report: Any, playing: list[asyncio.Task[PlayerReport]]) -> Result:
        if report is None:
            names = " and ".join(player.name for player in game.players)
            raise ForewarnError(f"{names} logged in, but the challenge between them did not become a game")
        outcome = Outcome.from_showdown(report["outcome"])
        usage = Usage(**report["usage"][game.first_seat]), Usage(**report["usage"][1 - game.first_seat])
        awaited = dict(enumerate(playing))
        if outcome.ending == "timer" and outcome.winner is not None:
            silent = (1 - outcome.winner) ^ game.first_seat
            usage[silent].timeouts += 1
            del awaited[silent]
        await asyncio.wait(awaited.values(), timeout=_WRAP_UP_SECONDS)
        reports = [PlayerReport(each) for each in usage]
        for seat, task in awaited.items():
            if not task.done():
                raise ForewarnError(f"{game.players[seat].name} did not notice the end of its game")
            reports[seat] = task.result()
            reports[seat].usage.add(usage[seat])
        return outcome.result(game, *reports)


async def _take_part(
    player: LivePlayer, invitation: Invitation, refereeing: asyncio.Future[Any]
) -> PlayerReport:
    if not isinstance(player, Program):
        return await player.play(invitation)
    before = player.cpu_seconds
    watching = asyncio.ensure_future(player.watch())
    try:
        await asyncio.wait([watching, refereeing], return_when=asyncio.FIRST_COMPLETED)
        if not refereeing.done():
            await watching
        return PlayerReport(Usage(cpu_seconds=max(0.0, player.cpu_seconds - before)))
    finally:
        watching.cancel()
        await asyncio.gather(watching, return_exceptions=True)


def _crashed_seat(game: Game, playing: list[asyncio.Task[PlayerReport]]) -> int | None:
    """An outside player may crash and the match go on. Any other failure is raised."""
    for seat, task in enumerate(playing):
        if task.done() and (error := task.exception()):
            if game.players[seat].kind is Kind.AGENT or not isinstance(error, StoppedError):
                raise error
            log.warning("player crashed", game=game.index + 1, reason=str(error))
            return seat
    return None
