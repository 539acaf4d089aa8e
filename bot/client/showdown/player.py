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
from bot.client.showdown.address import BOT_POLICY, is_loopback, is_public
from bot.client.showdown.battle import Asked, Battle
from bot.client.showdown.bookings import Booking, Source, playable_format
from bot.client.showdown.client import Challenge, Client
from bot.client.showdown.clock import DEFAULT_THINK_MS
from bot.client.showdown.listener import BattleListener
from bot.client.showdown.lobby import Lobby
from bot.client.showdown.login import Account
from bot.client.showdown.protocol import INTRODUCTION, split_line, user_id, with_rules
from bot.errors import ForewarnError
from bot.logs import get_logger
from bot.play.agents.base import Agent, Decision
from bot.play.belief.observer import Observation
from bot.play.decider import Answer, get_ready
from engine.sets import PokemonSet
from sets_db.errors import SetsError
from sets_db.teams import load_teams, parse_teams

log = get_logger(__name__)

_GIVE_UP_SECONDS = 60.0


class ForewarnPlayer(Player):
    """Plays like any poke-env player, in `battle_against`, `cross_evaluate`, `ladder` and the rest.

    The socket and the battles are run by Forewarn's own client, which reconnects, keeps to the rate limits
    and raises ForewarnError where poke-env would wait for ever. `battles` holds poke-env's view of each game.

    `battle_format` may have custom rules, as in "gen9ou@@@Best of = 3". A series counts as one challenge.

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
        self._base_format, self._rules = playable_format(kwargs.get("battle_format", "gen9randombattle"))
        kwargs["battle_format"] = with_rules(self._base_format.id, self._rules)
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
            await get_ready(self._agent, [self._base_format])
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

        if self._rules:
            raise ForewarnError("a ladder has no custom rules; play them by challenge")

        async def search() -> None:
            await self._lobby.search(self._book("ladder"))
            await self._client.until(lambda: self._base_format.id not in self._client.searching)

        await self._play(n_games, search, lambda source, foe: source == "ladder")

    async def _accept_challenges(
        self, opponent: str | list[str] | None, n_challenges: int, packed_team: str | None
    ) -> None:
        allowed = {user_id(name) for name in ([opponent] if isinstance(opponent, str) else opponent or ())}

        def is_welcome(source: Source, foe: str) -> bool:
            return source == "challenge" and (not allowed or foe in allowed)

        def welcome() -> list[Challenge]:
            return [
                each
                for each in self._client.challenges_in.values()
                if _squeezed(each.format) == _squeezed(self.format) and is_welcome("challenge", each.user_id)
            ]

        async def accept() -> None:
            await self._client.until(welcome)
            challenge = welcome()[0]
            await self._lobby.accept(challenge, self._book("challenge", challenge.user_id, packed_team))

        await self._play(n_challenges, accept, is_welcome)

    async def _send_challenges(
        self, opponent: str, n_challenges: int, to_wait: asyncio.Event | None = None
    ) -> None:
        await self._client.until(lambda: self._client.ready)
        if to_wait is not None:
            await to_wait.wait()
        await self._play(
            n_challenges,
            lambda: self._lobby.challenge(opponent, self._book("challenge", opponent), None, lambda: False),
            lambda source, foe: source == "challenge" and foe == user_id(opponent),
        )

    async def _play(
        self, games: int, start: Callable[[], Awaitable[None]], counts: Callable[[Source, str], bool]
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

    def _book(self, source: Source, opponent: str = "", packed: str | None = None) -> Booking:
        battle_format, team = self._base_format, None
        if not battle_format.random_teams:
            text = packed or self.next_team
            try:
                # Packed anew, since poke-env's packing leaves out the EVs that the server wants in gen 1.
                team = (parse_teams(text, battle_format) if text else load_teams(None, battle_format))[0]
            except SetsError as error:
                raise ForewarnError(str(error)) from None
        return Booking(source, battle_format.id, user_id(opponent), team, self._rules)


def _squeezed(format_with_rules: str) -> str:
    return format_with_rules.lower().replace(" ", "")


def add_listener(player: ForewarnPlayer, listener: BattleListener) -> None:
    """Call before its first game. The listener runs on the player's event loop."""
    player._client.audience.listeners.append(listener)


class _Mirror(BattleListener):
    """Keeps poke-env's Battle objects, from which it counts wins."""

    def __init__(self, player: Player, on_decision: Callable[[Observation, Decision], None] | None) -> None:
        # Games, or series, by their source and the foe's id.
        self.begun: Counter[tuple[Source, str]] = Counter()
        self._player = player
        self._on_decision = on_decision
        # By the key of the series, whose games all have the team of its first.
        self._series_teams: dict[str, tuple[PokemonSet, ...]] = {}

    def began(self, battle: Battle, resumed: bool) -> None:
        facts, team = battle.transcript, battle.booking.team if battle.booking else None
        if not resumed and not is_loopback(self._player.ps_client.websocket_url):
            battle.say(INTRODUCTION)
        if not resumed and facts.series_game == 1:
            self.begun[battle.source, user_id(facts.opponent)] += 1
        if team and facts.series:
            self._series_teams[facts.series] = team.sets
        battle.decider.own_team = team.sets if team else self._series_teams.get(facts.series)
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
        view = self._player.battles[key]
        try:
            if winner:
                view.won_by(winner)
            else:
                view.tied()  # type: ignore[no-untyped-call]
            self._player._battle_finished_callback(view)
        except Exception:
            log.exception("cannot report the end of a battle", game=key)
