"""Forewarn as a poke-env player."""

import asyncio
import contextlib
from collections.abc import Awaitable, Callable, Coroutine
from typing import Any, TypeVar, cast

from poke_env.battle import AbstractBattle
from poke_env.concurrency import handle_threaded_coroutines
from poke_env.player import BattleOrder, Player
from poke_env.ps_client import LocalhostServerConfiguration
from poke_env.teambuilder import Teambuilder

from bot.client.showdown.address import BOT_POLICY, is_public
from bot.client.showdown.bookings import Booking, Source, playable_format
from bot.client.showdown.client import Challenge, Client
from bot.client.showdown.clock import DEFAULT_THINK_MS
from bot.client.showdown.lent_battles import LentBattles
from bot.client.showdown.listener import BattleListener
from bot.client.showdown.lobby import Lobby
from bot.client.showdown.login import Account
from bot.client.showdown.mirror import Mirror
from bot.client.showdown.orders import orders_by_choice, plain_order
from bot.client.showdown.protocol import user_id, with_rules
from bot.client.showdown.subclass_agent import Hook, SubclassAgent
from bot.errors import ForewarnError
from bot.play.agents.base import Agent, Decision
from bot.play.belief.observer import Observation
from bot.play.decider import get_ready
from bot.play.tracker.request import Choice, Request, legal_choices
from engine.formats import Format
from sets_db.errors import SetsError
from sets_db.teams import Team, load_teams, parse_teams

_GIVE_UP_SECONDS = 60.0
_Result = TypeVar("_Result")


class ForewarnPlayer(Player):
    """Plays like any poke-env player, in `battle_against`, `cross_evaluate`, `ladder` and the rest.

    The socket and the battles are run by Forewarn's own client, which reconnects, keeps to the rate limits
    and raises ForewarnError where poke-env would wait for ever. `battles` holds poke-env's view of each game.

    `battle_format` may have custom rules, as in "gen9ou@@@Best of = 3". A series counts as one challenge.

    :param agent: An agent, or the name of one. An agent given by name is closed by `close`.
    :param think_ms: The time to aim for in each decision.
    :param workers: Search processes, for an agent given by name. The default is one for each core.
    :param seed: For an agent given by name.
    :param on_decision: Called on the player's event loop with each observation and decision.
    :param registered_bot: Says that the account is registered as a bot, which the public ladder requires.
    """

    def __init__(
        self,
        *args: Any,
        agent: Agent | str = "forewarn",
        think_ms: float = DEFAULT_THINK_MS,
        workers: int | None = None,
        seed: int | None = None,
        on_decision: Callable[[Observation, Decision], None] | None = None,
        registered_bot: bool = False,
        start_listening: bool = True,
        **kwargs: Any,
    ) -> None:
        self._base_format, self._rules = playable_format(kwargs.get("battle_format", "gen9randombattle"))
        kwargs["battle_format"] = with_rules(self._base_format.id, self._rules)
        if isinstance(kwargs.get("team"), str):
            kwargs["team"] = _WrittenTeam(kwargs["team"], self._base_format)
        super().__init__(*args, start_listening=False, **kwargs)
        self._owns_agent = isinstance(agent, str)
        if isinstance(agent, str):
            from bot.play.agents.registry import make_agent

            agent = make_agent(agent, workers=workers, seed=seed)
        self._agent = agent
        self._registered_bot = registered_bot
        self._mirror = Mirror(self, on_decision)
        self._on_decision = on_decision
        self._subclass = SubclassAgent(
            agent,
            self._override("choose_move"),
            self._override("teampreview"),
            self._mirror.view,
            lambda room: self._client.outbox.put("/forfeit", room),
        )
        self._client = Client(
            self._account(kwargs.get("avatar")),
            self._subclass,
            [self._mirror],
            think_ms=think_ms,
            start_timer=self._start_timer_on_battle_start,
            give_up_seconds=_GIVE_UP_SECONDS,
        )
        self._lent = LentBattles(agent, think_ms / 1000, self._client.counters)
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

    def choose_move(self, battle: AbstractBattle) -> BattleOrder | Awaitable[BattleOrder]:
        """The search's order. On poke-env's own event loop it must be awaited; elsewhere the call waits."""
        return self._on_own_loop(self._search_order(battle))

    def teampreview(self, battle: AbstractBattle) -> str | Awaitable[str]:
        """The search's lead or picks, given in the same way as `choose_move`'s order."""
        return self._on_own_loop(self._search_team(battle))

    def update_team(self, team: Teambuilder | str) -> None:
        super().update_team(_WrittenTeam(team, self._base_format) if isinstance(team, str) else team)

    def _override(self, name: str) -> Hook | None:
        return None if getattr(type(self), name) is getattr(ForewarnPlayer, name) else getattr(self, name)

    def _on_own_loop(self, work: Coroutine[Any, Any, _Result]) -> _Result | Awaitable[_Result]:
        with contextlib.suppress(RuntimeError):
            if asyncio.get_running_loop() is self.ps_client.loop:
                return work
        return asyncio.run_coroutine_threadsafe(work, self.ps_client.loop).result()

    async def _search_order(self, battle: AbstractBattle) -> BattleOrder:
        request, choice = await self._search(battle)
        orders = orders_by_choice(battle, request, legal_choices(request, self._base_format))
        return orders.get(choice) or plain_order(choice)

    async def _search_team(self, battle: AbstractBattle) -> str:
        request, choice = await self._search(battle)
        first = choice.command.removeprefix("team ")
        numbers = map(str, request.team_numbers[: 0 if choice.picks else len(request.team)])
        return f"/team {first}{''.join(it for it in numbers if it != first)}"

    async def _search(self, battle: AbstractBattle) -> tuple[Request, Choice]:
        if self._subclass.is_asking(battle):
            observation, choice = await self._subclass.advise(battle)
            return observation.request, choice
        answer = await self._lent.answer(
            battle, lambda request, choices: list(orders_by_choice(battle, request, choices))
        )
        if self._on_decision and answer.observation:
            self._on_decision(answer.observation, answer.decision)
        return answer.request, answer.decision.choice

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
        battle_format = self._base_format
        # Packed anew, since poke-env's packing leaves out the EVs that the server wants in gen 1.
        team = None if battle_format.random_teams else _read_team(packed or self.next_team, battle_format)
        return Booking(source, battle_format.id, user_id(opponent), team, self._rules)


class _WrittenTeam(Teambuilder):
    """poke-env's reader fails on some of what the teambuilder exports."""

    def __init__(self, text: str, format: Format) -> None:
        self._text, self._format = text, format

    def yield_team(self) -> str:
        return self._text if self._format.random_teams else _read_team(self._text, self._format).packed


def _read_team(text: str | None, format: Format) -> Team:
    try:
        return (parse_teams(text, format) if text else load_teams(None, format))[0]
    except SetsError as error:
        raise ForewarnError(str(error)) from None


def _squeezed(format_with_rules: str) -> str:
    return format_with_rules.lower().replace(" ", "")


def add_listener(player: ForewarnPlayer, listener: BattleListener) -> None:
    """Call before its first game. The listener runs on the player's event loop."""
    player._client.audience.listeners.append(listener)
