"""Games on Showdown's simulator, with no server, between our agents and stdio bots."""

import contextlib
from pathlib import Path
from typing import Any, Self

from bot.client.local.bridge import Bridge
from bot.lab.arena.contestants import Kind
from bot.lab.arena.games import Game, Outcome, PlayerReport, Result, Usage
from bot.lab.arena.seats import Update, play_seated
from bot.lab.arena.stdio.process import BotProcess, RuleBrokenError
from bot.lab.arena.stdio.seat import StdioSeat
from bot.logs import get_logger

log = get_logger(__name__)

_SCRIPT = Path(__file__).with_name("js") / "simulator.js"


class SimulatorReferee:
    async def __aenter__(self) -> Self:
        self._bridge = Bridge(_SCRIPT).__enter__()
        # By seat. Each stays for its series.
        self._bots: dict[int, BotProcess] = {}
        return self

    async def __aexit__(self, *_: object) -> None:
        try:
            await self._close_bots()
        finally:
            self._bridge.__exit__()

    async def play(self, game: Game) -> Result:
        if any(
            bot.contestant != game.players[seat] or bot.games_played >= game.conditions.series
            for seat, bot in self._bots.items()
        ):
            await self._close_bots()
        seats: dict[int, StdioSeat] = {}
        try:
            deal = game.deal()
            for seat, player in enumerate(game.players):
                if player.kind is Kind.STDIO:
                    seats[seat] = await self._seat_bot(game, seat, deal)
            start = self._ask({"start": deal})
            return await play_seated(game, start, lambda commands: self._ask({"choices": commands}), seats)
        except RuleBrokenError as error:
            reports = [seats[it].report() if it in seats else PlayerReport(Usage()) for it in (0, 1)]
            log.warning(
                "forfeit", player=game.players[error.seat].name, game=game.index + 1, cause=str(error)
            )
            await self._close_bots()
            return Outcome.lost_by(game, error.seat, error.ending).result(game, *reports)

    async def _seat_bot(self, game: Game, seat: int, deal: dict[str, Any]) -> StdioSeat:
        """A team that the bot brings takes the place of its assigned one in `deal`."""
        if (bot := self._bots.get(seat)) is None:
            bot = self._bots[seat] = await BotProcess.start(game.players[seat], seat)
            await bot.wait_until_ready()
        bot.games_played += 1
        teams, side = deal["teams"], game.seats[seat]
        if teams and bot.own_team:
            teams[side] = bot.own_team
        return StdioSeat(bot, teams[side] if teams and not bot.own_team else "")

    async def _close_bots(self) -> None:
        async with contextlib.AsyncExitStack() as stack:
            while self._bots:
                stack.push_async_callback(self._bots.popitem()[1].close)

    def _ask(self, message: object) -> Update:
        reply = self._bridge.call(message)
        return Update(reply["lines"], reply["outcome"] and Outcome.from_showdown(reply["outcome"]))
