"""poke-env's view of the battles that our own client plays."""

import contextlib
import json
from collections import Counter
from collections.abc import Callable
from pathlib import Path

from poke_env.battle import AbstractBattle
from poke_env.battle import Battle as PokeEnvBattle
from poke_env.player import Player

from bot.client.replay_page import replay_html
from bot.client.showdown.address import is_loopback
from bot.client.showdown.battle import Asked, Battle
from bot.client.showdown.bookings import Source
from bot.client.showdown.listener import BattleListener
from bot.client.showdown.protocol import INTRODUCTION, split_line, user_id
from bot.logs import get_logger
from bot.play.agents.base import Decision
from bot.play.belief.observer import Observation
from bot.play.decider import Answer
from engine.sets import PokemonSet

log = get_logger(__name__)

# poke-env knows these tags in an older spelling, and warns of the newer one.
_RESPELLED = {"[from] move: Pursuit": "[from] Pursuit"}


def poke_env_fields(line: str) -> list[str]:
    return [_RESPELLED.get(field, field) for field in line.split("|")]


class Mirror(BattleListener):
    """Keeps poke-env's Battle objects, from which it counts wins."""

    def __init__(self, player: Player, on_decision: Callable[[Observation, Decision], None] | None) -> None:
        # Games, or series, by their source and the foe's id.
        self.begun: Counter[tuple[Source, str]] = Counter()
        self._player = player
        self._on_decision = on_decision
        # By the key of the series, whose games all have the team of its first.
        self._series_teams: dict[str, tuple[PokemonSet, ...]] = {}
        # By a game's key: its room, whose name has a suffix if it is hidden.
        self._tags: dict[str, str] = {}

    def view(self, key: str) -> AbstractBattle:
        return self._player.battles[self._tags[key]]

    def began(self, battle: Battle, resumed: bool) -> None:
        facts, team = battle.transcript, battle.booking.team if battle.booking else None
        if not resumed and not is_loopback(self._player.ps_client.websocket_url):
            battle.say(INTRODUCTION)
        if not resumed and facts.series_game == 1:
            self.begun[battle.source, user_id(facts.opponent)] += 1
        if team and facts.series:
            self._series_teams[facts.series] = team.sets
        battle.decider.own_team = team.sets if team else self._series_teams.get(facts.series)
        # A room that is hidden during the game gets a new name.
        self._player.battles.pop(self._tags.get(battle.key, ""), None)
        self._tags[battle.key] = battle.room
        self._player.battles[battle.room] = PokeEnvBattle(
            battle_tag=battle.room,
            username=self._player.username,
            logger=self._player.logger,
            gen=battle.format.gen,
        )

    def heard(self, battle: Battle, lines: list[str]) -> None:
        view = self.view(battle.key)
        for line in lines:
            kind, rest = split_line(line)
            # poke-env raises on lines that it does not know. Only its view suffers: we do not play from it.
            with contextlib.suppress(Exception):
                if kind == "request":
                    view.parse_request(json.loads(rest))
                elif kind not in ("win", "tie", "error", *Player.MESSAGES_TO_IGNORE):
                    view.parse_message(poke_env_fields(line))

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
        view = self.view(key)
        try:
            if winner:
                view.won_by(winner)
            else:
                view.tied()  # type: ignore[no-untyped-call]
            self._player._battle_finished_callback(view)
        except Exception:
            log.exception("cannot report the end of a battle", game=key)
