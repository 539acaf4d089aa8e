"""Our agents and poke-env's players, logged in to the local server."""

import asyncio
import contextlib
import logging
import os
import random
import traceback
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

from bot.client.showdown.battle import Asked, Battle
from bot.client.showdown.listener import BattleListener
from bot.errors import ForewarnError
from bot.lab.arena.calibration import by_tenth
from bot.lab.arena.contestants import POKE_ENV_PLAYERS, Kind
from bot.lab.arena.games import Game, PlayerReport, Usage
from bot.lab.arena.processes import cpu_seconds
from bot.logs import get_logger
from bot.play.agents.registry import make_agent
from bot.play.decider import Answer
from bot.user_code import load_class

if TYPE_CHECKING:
    # poke-env is slow to import, and the process that runs a match never needs it.
    from poke_env.player import Player

log = get_logger(__name__)


@dataclass(frozen=True)
class Invitation:
    game: Game
    # The other player accepts.
    challenges: bool


class _Client(ABC):
    """`game` is the first of the games that it will play, all in the same seat against the same foe."""

    _player: "Player"

    def __init__(self, game: Game, seat: int, url: str) -> None:
        self._game = game
        self._seat = seat
        self._url = url
        self._contestant = game.players[seat]
        self._chances: list[float | None] = []
        # The tracebacks of this game's search errors.
        self._errors: list[str] = []

    def _arguments(self) -> dict[str, Any]:
        from poke_env.ps_client import AccountConfiguration, ServerConfiguration

        # A server on this machine that is slow to answer is busy, not gone. The referee has its own limits.
        # A user's class gets only the usual arguments, in case it takes no others.
        known = self._contestant.kind is Kind.AGENT or self._contestant.name in POKE_ENV_PLAYERS
        return {
            **({"open_timeout": None, "ping_timeout": None} if known else {}),
            "account_configuration": AccountConfiguration(self._contestant.username(self._seat), None),
            "server_configuration": ServerConfiguration(self._url, ""),
            "battle_format": self._game.conditions.format_id,
        }

    @abstractmethod
    def _so_far(self) -> Usage:
        """Running totals, over all its games."""

    async def play(self, invitation: Invitation) -> PlayerReport:
        game, before = invitation.game, self._so_far()
        foe = game.players[1 - self._seat].username(1 - self._seat)
        if game.teams:
            self._player.update_team(game.teams[self._seat].packed)
        self._chances.clear()
        self._errors.clear()
        random.seed(game.agent_seed(self._seat))
        await (self._player.send_challenges if invitation.challenges else self._player.accept_challenges)(
            foe, 1
        )
        # Otherwise memory grows with every game.
        self._player.battles.clear()
        spent = {name: amount - getattr(before, name) for name, amount in vars(self._so_far()).items()}
        usage = Usage(**spent | {"search_errors": len(self._errors)})
        return PlayerReport(usage, by_tenth(self._chances), next(iter(self._errors), ""))


class AgentClient(_Client, BattleListener):
    def __init__(self, game: Game, seat: int, url: str, listeners: Sequence[BattleListener] = ()) -> None:
        super().__init__(game, seat, url)
        self._listeners: list[BattleListener] = [self, *listeners]

    async def __aenter__(self) -> Self:
        from bot.client.showdown.player import ForewarnPlayer, add_listener

        game = self._game
        self._agent = make_agent(self._contestant.target, game.workers, game.agent_seed(self._seat))
        self._player = self._forewarn = ForewarnPlayer(
            agent=self._agent,
            think_ms=game.conditions.think_ms,
            loop=asyncio.get_running_loop(),
            **self._arguments(),
        )
        for listener in self._listeners:
            add_listener(self._forewarn, listener)
        return self

    async def __aexit__(self, *_: object) -> None:
        await self._forewarn.close()
        await self._agent.close()

    def answered(self, battle: Battle, answer: Answer, asked: Asked) -> None:
        self._chances.append(answer.decision.win_chance)
        if answer.decision.error:
            self._errors.append(answer.decision.error)

    def _so_far(self) -> Usage:
        player = self._forewarn
        return Usage(
            cpu_seconds=cpu_seconds(os.getpid()), fallbacks=player.fallbacks, timeouts=player.timeouts
        )


class PokeEnvClient(_Client):
    async def __aenter__(self) -> Self:
        target = self._contestant.target
        player_class = _find_player_class(target)
        try:
            self._player = player_class(**self._arguments())
        except Exception as error:
            raise ForewarnError(
                f"cannot make a {target}, which must take the arguments of poke-env's Player: {error!r}"
            ) from error
        self._failures = 0
        client = self._player.ps_client
        self._handle, client._on_battle_message = client._on_battle_message, self._handle_line_by_line
        # It has a handler of its own.
        client.logger.propagate = False
        return self

    async def __aexit__(self, *_: object) -> None:
        # It takes the closing of its socket for a fault.
        self._player.logger.setLevel(logging.CRITICAL + 1)
        client: Any = self._player.ps_client
        with contextlib.suppress(Exception):
            await asyncio.wait_for(client.stop_listening(), 1)

    def _so_far(self) -> Usage:
        return Usage(cpu_seconds=cpu_seconds(os.getpid()), fallbacks=self._failures)

    async def _handle_line_by_line(self, frame: list[list[str]]) -> None:
        """poke-env drops the rest of a frame after an exception, and the game would hang."""
        room, *lines = frame
        for line in lines:
            try:
                await self._handle([room, line])
            except Exception as error:
                if line[1:2] in (["request"], ["error"]):
                    self._failures += 1
                    self._errors.append(traceback.format_exc())
                    log.warning("fallback", player=self._contestant.name, reason=repr(error))
                    await self._player.ps_client.send_message("/choose default", room[0].removeprefix(">"))
                else:
                    log.info("line passed over", player=self._contestant.name, reason=repr(error))


def _find_player_class(target: str) -> "type[Player]":
    from poke_env.player import Player

    found = load_class(target)
    if not issubclass(found, Player):
        raise ForewarnError(f"{target} is not a subclass of poke-env's Player")
    return found
