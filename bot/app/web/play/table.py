"""One game between a person and the bot.

The bot plays as a service of its own, into a scratch store that no route reads. Its team and its reasons
reach the real store, and so the API, only once the game is over.
"""

import asyncio
import contextlib
import tempfile
import time
from collections.abc import Awaitable, Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from bot.app.service.service import open_service
from bot.app.service.settings import Settings
from bot.app.store.store import Store
from bot.app.web.display.games import BOT_NAME
from bot.app.web.play.person import NO_PINGS, Person
from bot.app.web.play.terms import Terms
from bot.app.web.site import OUR_FAULT, Json, RequestError, Site
from bot.client.showdown.address import LOCAL_URL
from bot.client.showdown.protocol import one_line, user_id
from bot.errors import ForewarnError
from bot.logs import get_logger
from engine.formats import get_format
from sets_db.errors import SetsError

log = get_logger(__name__)

# A person who walks away for this long has forfeited.
IDLE_SECONDS = 1800.0
IDLE_CHECK_SECONDS = 5.0
_LAST_LINES_SECONDS = 60.0


class Table:
    """`number` keeps the players' logins apart from those of other tables."""

    def __init__(self, site: Site, terms: Terms, team: str, number: int) -> None:
        self._site = site
        self._terms = terms
        self._team = team
        self._format = get_format(terms.format)
        self._name = one_line(terms.name) or "Guest"
        # The server keeps names that begin with "Guest" for itself.
        self._logins = f"{BOT_NAME} {number}", f"Player {number}"
        self._news = asyncio.Event()
        self._last_change = time.monotonic()
        self._version = 0
        self._stored_as: int | None = None
        self._error = ""
        self.person = Person(self._format, self._logins[1], self._name, self._changed)

    @property
    def state(self) -> str:
        if self._error or self._stored_as is not None:
            return "failed" if self._error else "over"
        return "playing" if self.person.begun else "starting"

    def view(self) -> Json:
        terms = {"format": self._format.id, "agent": self._terms.agent, "think_ms": self._terms.think_ms}
        outcome = {"game": self._stored_as, "error": self._error}
        return {"version": self._version, "state": self.state, **terms, **self.person.view(), **outcome}

    async def wait_past(self, version: int, seconds: float) -> None:
        if self._version <= version:
            with contextlib.suppress(TimeoutError):
                await asyncio.wait_for(self._news.wait(), seconds)

    def _changed(self) -> None:
        self._version += 1
        self._last_change = time.monotonic()
        self._news.set()
        self._news = asyncio.Event()

    async def run(self, server_url: Callable[[], Awaitable[str]]) -> None:
        try:
            with tempfile.TemporaryDirectory(prefix="forewarn-play-") as folder:
                scratch = Path(folder) / "game.db"
                await self._play(await server_url(), scratch)
                self._stored_as = await self._site.use_store(partial(self._publish, scratch), create=True)
        except (ForewarnError, SetsError, RequestError) as error:
            self._error = str(error)
        except Exception:
            log.exception("a game in the page failed")
            self._error = OUR_FAULT
        self._changed()

    def _settings(self, url: str, store: Path) -> Settings:
        # Beside a bot that has games of its own, this one takes a single core.
        play = {"workers": 1 if self._site.feed else self._site.workers, "start_timer": False}
        return Settings.model_validate(
            {
                "server": url,
                "username": self._logins[0],
                "give_up_after": "1s",
                "play": {"agent": self._terms.agent, "think_ms": self._terms.think_ms, **play},
                "ladder": {"enabled": False},
                "challenges": {"formats": [self._format.id], "games": 1, "allow": [self._logins[1]]},
                "teams": self._site.teams.model_copy(update={"rotation": "random"}),
                "store": {"path": store},
            }
        )

    async def _play(self, url: str, scratch: Path) -> None:
        async with open_service(self._settings(url, scratch)) as service:
            service.client.connection.keep_alive = NO_PINGS

            async def play() -> None:
                await service.run()
                # The person has another socket, which may hear of the end later.
                with contextlib.suppress(TimeoutError):
                    async with asyncio.timeout(_LAST_LINES_SECONDS):
                        while not self.person.transcript.result:
                            await self._news.wait()

            async def challenge() -> None:
                await service.client.until(lambda: service.client.ready)
                await self.person.play(url, self._logins[0], self._team)

            tasks = [asyncio.create_task(work) for work in (play(), challenge(), self._mind_idleness())]
            try:
                done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
                done.pop().result()
            finally:
                for task in tasks:
                    task.cancel()
                await asyncio.gather(*tasks, return_exceptions=True)

    async def _mind_idleness(self) -> None:
        while True:
            await asyncio.sleep(IDLE_CHECK_SECONDS)
            if time.monotonic() - self._last_change > IDLE_SECONDS and not self.person.transcript.result:
                self.person.forfeit()

    def _publish(self, scratch: Path, store: Store) -> int:
        with Store(scratch) as played:
            (record,) = played.games()
            assert record.id is not None
            text, decisions = played.log(record.id), played.decisions(record.id)
        notes = {"think_ms": self._terms.think_ms, "experience": self._terms.experience}
        game = replace(
            record,
            server=LOCAL_URL,
            account=user_id(BOT_NAME),
            source="play",
            opponent=self._name,
            opponent_id=user_id(self._name),
            notes={name: value for name, value in notes.items() if value is not None},
        )
        with store.transaction():
            store.save_game(game, text)
            for decision in decisions:
                store.save_decision(game.key, decision)
            return store.id_of(game.key)
