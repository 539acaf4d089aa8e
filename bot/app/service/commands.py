"""What members may ask by private message. No answer says anything of a game in progress."""

import asyncio
import contextlib
import re
from collections.abc import Awaitable, Callable
from time import monotonic

from bot.app.service.challenges import ChallengeDesk
from bot.app.service.levels import ChosenLevels
from bot.app.service.settings import Settings
from bot.app.store.stats import record
from bot.app.store.store import GameFilter, Store
from bot.client.showdown.client import Client
from bot.client.showdown.protocol import BOT_TAG
from bot.errors import ForewarnError
from bot.logs import get_logger
from bot.play.agents.levels import LEVELS
from engine.dex import to_id
from engine.formats import FORMATS

log = get_logger(__name__)

_FULL_STRENGTH = "full"
# Another bot may answer whatever we say, so what is no command is answered only this often.
_HINT_SECONDS = 600.0
# With so many messages waiting to be sent, an answer would only push a refusal out of the outbox.
_BUSY_OUTBOX = 10
_COMMAND = re.compile(r"\W*(?:my +)?([a-z]+)\W*((?:gen ?\d)?[a-z]*)")
# Enough for any one generation.
_MOST_FORMATS_NAMED = 32


class Commands:
    def __init__(self, settings: Settings, client: Client, desk: ChallengeDesk, levels: ChosenLevels) -> None:
        self.settings = settings
        self._client = client
        self._desk = desk
        self._levels = levels
        self._hinted_at: dict[str, float] = {}

    async def run(self) -> None:
        client = self._client
        with contextlib.suppress(ForewarnError):
            while await client.until(lambda: client.inbox):
                user, text = client.inbox.popleft()
                if self._is_heard(user, text):
                    client.tell(user, await self._answer(user, text))

    def _is_heard(self, user: str, text: str) -> bool:
        is_unwelcome = user in self.settings.challenges.block or text.startswith(BOT_TAG)
        is_busy = self._client.outbox.paced and len(self._client.outbox) >= _BUSY_OUTBOX
        return self.settings.community.commands and not (is_unwelcome or is_busy)

    async def _answer(self, user: str, text: str) -> str:
        words = _COMMAND.match(text[:100].lower())
        if words and (command := _COMMANDS.get(words[1])):
            return await command(self, user, words[2])
        now = monotonic()
        self._hinted_at = {who: when for who, when in self._hinted_at.items() if when > now - _HINT_SECONDS}
        if user in self._hinted_at:
            return ""
        self._hinted_at[user] = now
        return 'I am a bot, and nobody reads this. Say "help" to see what I can do.'

    async def _help(self, user: str, argument: str) -> str:
        level = ', "level" to choose how hard I play' if self.settings.community.levels else ""
        offer = "Challenge me to a battle!" if self._desk.is_open else "I am not taking challenges now."
        return (
            f'I am Forewarn, a bot. {offer} Say "formats" for what I play{level}, or "record" for your '
            "results against me. I give no advice on games in progress."
        )

    async def _formats(self, user: str, argument: str) -> str:
        if not self._desk.is_open:
            return "I am not taking challenges now."
        formats = [it for it in self._desk.formats if to_id(argument) in it] or self._desk.formats
        rules = "Best-of-three, extra bans and timer rules are fine."
        if len(formats) <= _MOST_FORMATS_NAMED:
            return f"I play {', '.join(formats)}. {rules}"
        # Naming them all would take a dozen messages.
        gens = ", ".join(map(str, sorted({FORMATS[it].gen for it in formats})))
        hint = f'Say "formats gen{FORMATS[formats[0]].gen}" for a list.'
        return f"I play {len(formats)} singles formats of gens {gens}. {hint} {rules}"

    async def _record(self, user: str, argument: str) -> str:
        def read() -> dict[str, int]:
            with Store(self.settings.store.path) as store:
                return record(store, GameFilter(self.settings.server, self._client.own_id, opponent_id=user))

        try:
            ours = await asyncio.to_thread(read)
        except ForewarnError as error:
            log.warning("cannot read a member's record", cause=str(error))
            return "Sorry, I cannot read my records just now."
        if not ours["games"]:
            return "We have not finished a game yet."
        return f"Against me you have won {ours['losses']}, lost {ours['wins']} and tied {ours['ties']}."

    async def _level(self, user: str, argument: str) -> str:
        if not self.settings.community.levels:
            return "Sorry, I have only one level here."
        if argument in (*LEVELS, _FULL_STRENGTH):
            self._levels.choose(user, argument if argument in LEVELS else "")
            summary = LEVELS[argument].summary if argument in LEVELS else "That is the best I can do."
            return f"From your next challenge on, my level is {argument}. {summary}"
        rated = ", ".join(f"{level.name} ({level.elo})" for level in LEVELS.values())
        return (
            f"Against you my level is {self._levels.of(user) or _FULL_STRENGTH}. The levels, with their Elo "
            f'among bots, are {rated} and {_FULL_STRENGTH}. Say "level {next(iter(LEVELS))}" to choose one.'
        )


_COMMANDS: dict[str, Callable[[Commands, str, str], Awaitable[str]]] = {
    "help": Commands._help,
    "formats": Commands._formats,
    "record": Commands._record,
    "level": Commands._level,
    "levels": Commands._level,
}
