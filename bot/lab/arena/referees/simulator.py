"""Games on Showdown's simulator, with no server."""

from pathlib import Path
from typing import Self

from bot.client.local.bridge import Bridge
from bot.lab.arena.games import Game, Outcome, Result
from bot.lab.arena.seats import Update, play_seated

_SCRIPT = Path(__file__).with_name("js") / "simulator.js"


class SimulatorReferee:
    async def __aenter__(self) -> Self:
        self._bridge = Bridge(_SCRIPT).__enter__()
        return self

    async def __aexit__(self, *_: object) -> None:
        self._bridge.__exit__()

    async def play(self, game: Game) -> Result:
        start = self._ask({"start": game.deal()})
        return await play_seated(game, start, lambda commands: self._ask({"choices": commands}))

    def _ask(self, message: object) -> Update:
        reply = self._bridge.call(message)
        return Update(reply["lines"], reply["outcome"] and Outcome.from_showdown(reply["outcome"]))
