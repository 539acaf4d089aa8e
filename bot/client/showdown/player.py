"""Forewarn as a poke-env player."""

import asyncio
import contextlib
import json
from collections import Counter
from collections.abc import Awaitable, Callable
from pathlib import Path
from typing import Any, cast

from poke_env.battle import AbstractBattle
from poke_env.battle import Battle as PokeEnvBattle
from poke_env.concurrency import handle_threaded_coroutines
from poke_env.player import BattleOrder, Player
from poke_env.ps_client import LocalhostServerConfiguration

from bot.client.replay_page import replay_html
from bot.client.showdown.address import BOT_POLICY, is_public
from bot.client.showdown.battle import Asked, Battle
from bot.client.showdown.client import Challenge, Client
from bot.client.showdown.clock import DEFAULT_THINK_MS
from bot.client.showdown.listener import BattleListener
from bot.client.showdown.lobby import Lobby
from bot.client.showdown.login import Account
from bot.client.showdown.protocol import split_line, user_id
from bot.errors import ForewarnError
from bot.logs import get_logger
from bot.play.agents.base import Agent, Decision
from bot.play.belief.observer import Observation
from bot.play.decider import Answer, get_ready
from engine.formats import get_format
from engine.sets import PokemonSet
from sets_db.errors import SetsError
from sets_db.teams import load_teams, parse_teams

log = get_logger(__name__)

_GIVE_UP_SECONDS = 60.0


class ForewarnPlayer(Player):
    """Plays like any poke-env player, in `battle_against`, `cross_evaluate`, `ladder` and the rest.

    The socket and the battles are run by Forewarn's own client, which reconnects, keeps to the rate limits
    and raises ForewarnError where poke-env would wait for ever. `battles` holds poke-env's view of each game.

    :param agent: An agent, or the name of one. An agent given by name is closed by `close`.
    :param think_ms: The time to aim for in each decision.
    :param workers: Search processes, for an agent given by name. The default is one for each core.
    :param on_decision: Called on the player's event loop with each observation and decision.
    :param registered_bot: Says that the account is registered as a bot, which the public ladder requires.
    """

    def __init__(
        self,
        *args: Any,
        agent: Agent | str = "forewarn",
        think_ms: float = DEFAULT_THINK_MS,
        workers: int | None = None,
        on_decision: Callable[[Observation, Decision], None] | None = None,
        registered_bot: bool = False,
        start_listening: bool = True,
        **kwargs: Any,
    ) -> None:
        kwargs["battle_format"] = get_format(kwargs.get("battle_format", "gen9randombattle")).id
        super().__init__(*args, start_listening=False, **kwargs)
        self._owns_agent = isinstance(agent, str)
        if isinstance(agent, str):
            from bot.play.agents.registry import make_agent

            agent = make_agent(agent, workers=workers, seed=None)
        self._agent = agent
        self._registered_bot = registered_bot
        self._mirror = _Mirror(self, on_decision)
        self._client = Client(
            self._account(kwargs.get("avatar")),
            agent,
            [self._mirror],
            think_ms=think_ms,
            start_timer=self._start_timer_on_battle_start,
            give_up_seconds=_GIVE_UP_SECONDS,
        )
        self._lobby = Lobby(self._client)
        self._listening: asyncio.Task[Any] | None = None
        # poke-env has no hook for another transport, so its client's three ways to the socket are replaced.
        socket = cast(Any, self.ps_client)
        # No quicker to hang up than a poke-env foe, which never recovers from a challenge cancelled that way.
        self._client.connection.keep_alive = (socket._ping_interval, socket._ping_timeout)
        socket.listen, socket.send_message, socket._stop_listening = self._listen, self._send, self._stop
        if start_listening:
            socket._listening_coroutine = asyncio.run_coroutine_threadsafe(self._listen(), socket.loop)

    @property
    def fallbacks(self) -> int:
        """Choices that the fallback made, because the agent failed, was late or chose something illegal."""
        return self._client.counters.fallbacks

    @property
    def invalid_choices(self) -> int:
        """Choices that the server refused. Running into a hidden trap is not one."""
        return self._client.counters.invalid_choices

    @property
    def timeouts(self) -> int:
        """Decisions that missed their hard limit, and games lost on time."""
        return self._client.counters.late_decisions + self._client.counters.timer_losses

    async def close(self) -> None:
        """Disconnect, and stop the search processes."""
        await handle_threaded_coroutines(self._stop(), self.ps_client.loop)

    def choose_move(self, battle: AbstractBattle) -> BattleOrder:
        raise ForewarnError(
            "ForewarnPlayer decides from the server's own lines, which a poke-env Battle does not keep; "
            "play it with battle_against, ladder, accept_challenges or send_challenges"
        )

    def _account(self, avatar: str | None) -> Account:
        server = self.ps_client.server_configuration
        # poke-env's configuration for localhost names the official login server, which nobody chose.
        login_url = "" if server == LocalhostServerConfiguration else server.authentication_url
        password = self.ps_client.account_configuration.password or ""
        return Account(server.websocket_url, self.username, password, login_url, avatar or "")

    async def _listen(self) -> None:
        self._listening = asyncio.current_task()
        try:
            await get_ready(self._agent, [get_format(self.format)])
        except Exception as error:
            self._client.failure = error
        else:
            announcing = asyncio.create_task(self._announce_login())
            try:
                await self._client.run()
            finally:
                announcing.cancel()
        finally:
            # Another player's `send_challenges` waits for this, and must find out rather than wait for ever.
            self.ps_client.logged_in.set()
            self._client.wake()

    async def _announce_login(self) -> None:
        with contextlib.suppress(ForewarnError):
            await self._client.until(lambda: self._client.connection.online)
            self.ps_client.logged_in.set()

    async def _stop(self) -> None:
        if self._listening:
            self._listening.cancel()
            await asyncio.wait([self._listening])
        if self._owns_agent:
            await self._agent.close()

    async def _send(self, message: str, room: str = "", message_2: str | None = None) -> None:
        self._client.outbox.put(f"{message}|{message_2}" if message_2 else message, room)

    async def _ladder(self, n_games: int) -> None:
        if is_public(self.ps_client.websocket_url) and not self._registered_bot:
            raise ForewarnError(f"{BOT_POLICY}; once this account is, pass registered_bot=True")

        async def search() -> None:
            await self._lobby.search(self.format, self._offer_team())
            await self._client.until(lambda: self.format not in self._client.searching)

        await self._play(n_games, search, lambda rated, foe: rated)

    async def _accept_challenges(
        self, opponent: str | list[str] | None, n_challenges: int, packed_team: str | None
    ) -> None:
        allowed = {user_id(name) for name in ([opponent] if isinstance(opponent, str) else opponent or ())}

        def is_welcome(rated: bool, foe: str) -> bool:
            return not rated and (not allowed or foe in allowed)

        def welcome() -> list[Challenge]:
            waiting = self._client.challenges_in.values()
            return [
                each for each in waiting if each.format == self.format and is_welcome(False, each.user_id)
            ]

        async def accept() -> None:
            await self._client.until(welcome)
            await self._lobby.accept(welcome()[0], self._offer_team(packed_team))

        await self._play(n_challenges, accept, is_welcome)

    async def _send_challenges(
        self, opponent: str, n_challenges: int, to_wait: asyncio.Event | None = None
    ) -> None:
        await self._client.until(lambda: self._client.ready)
        if to_wait is not None:
            await to_wait.wait()
        await self._play(
            n_challenges,
            lambda: self._lobby.challenge(opponent, self.format, self._offer_team(), None, lambda: False),
            lambda rated, foe: not rated and foe == user_id(opponent),
        )

    async def _play(
        self, games: int, start: Callable[[], Awaitable[None]], counts: Callable[[bool, str], bool]
    ) -> None:
        """Call `start` until `games` games of the kind that `counts` have begun, and see them out."""
        client = self._client

        def begun() -> int:
            return sum(count for kind, count in self._mirror.begun.items() if counts(*kind))

        goal = begun() + games
        most = self._max_concurrent_battles or games
        while await client.until(lambda: client.ready and (begun() >= goal or len(client.rooms) < most)):
            if begun() >= goal:
                break
            await start()
        await client.until(lambda: not client.rooms)

    def _offer_team(self, packed: str | None = None) -> str:
        battle_format = get_format(self.format)
        if battle_format.random_teams:
            return ""
        text = packed or self.next_team
        try:
            team = (parse_teams(text, battle_format) if text else load_teams(None, battle_format))[0]
        except SetsError as error:
            raise ForewarnError(str(error)) from None
        self._mirror.own_team = team.sets
        # Ours rather than poke-env's packing, which leaves out the EVs that the server wants in gen 1.
        return team.packed


def add_listener(player: ForewarnPlayer, listener: BattleListener) -> None:
    """Call before its first game. The listener runs on the player's event loop."""
    player._client.audience.listeners.append(listener)


class _Mirror(BattleListener):
    """Keeps poke-env's Battle objects, from which it counts wins."""

    def __init__(self, player: Player, on_decision: Callable[[Observation, Decision], None] | None) -> None:
        self.own_team: tuple[PokemonSet, ...] | None = None
        # Games by whether they were rated and by the foe's id.
        self.begun: Counter[tuple[bool, str]] = Counter()
        self._player = player
        self._on_decision = on_decision
        self._teams: dict[str, tuple[PokemonSet, ...] | None] = {}

    def began(self, battle: Battle, resumed: bool) -> None:
        if not resumed:
            self.begun[battle.transcript.rated, user_id(battle.transcript.opponent)] += 1
            self._teams[battle.key] = self.own_team if battle.format.id == self._player.format else None
        battle.decider.own_team = self._teams.get(battle.key)
        self._player.battles[battle.key] = PokeEnvBattle(
            battle_tag=battle.key,
            username=self._player.username,
            logger=self._player.logger,
            gen=battle.format.gen,
        )

    def heard(self, battle: Battle, lines: list[str]) -> None:
        view = self._player.battles[battle.key]
        for line in lines:
            kind, rest = split_line(line)
            # poke-env raises on lines that it does not know. Only its view suffers: we do not play from it.
            with contextlib.suppress(Exception):
                if kind == "request":
                    view.parse_request(json.loads(rest))
                elif kind not in ("win", "tie", "error", *Player.MESSAGES_TO_IGNORE):
                    view.parse_message(line.split("|"))

    def answered(self, battle: Battle, answer: Answer, asked: Asked) -> None:
        if self._on_decision and answer.observation:
            self._on_decision(answer.observation, answer.decision)

    def closed(self, battle: Battle) -> None:
        facts = battle.transcript
        self._finish(battle.key, {"win": self._player.username, "loss": facts.opponent}.get(facts.result))
        if folder := self._player._save_replays:
            # poke-env's own writer would let the foe's chat end the page's script element.
            title = f"{self._player.username} - {battle.key}"
            path = Path("replays" if folder is True else folder, f"{title}.html")
            try:
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_text(replay_html(title, facts.lines), encoding="utf-8")
            except OSError as error:
                log.error("cannot save the replay", path=str(path), cause=error.strerror)

    def vanished(self, key: str, started_at: int, battle: Battle | None) -> None:
        self._finish(key, None)

    def _finish(self, key: str, winner: str | None) -> None:
        self._teams.pop(key, None)
        view = self._player.battles[key]
        try:
            if winner:
                view.won_by(winner)
            else:
                view.tied()  # type: ignore[no-untyped-call]
            self._player._battle_finished_callback(view)
        except Exception:
            log.exception("cannot report the end of a battle", game=key)
