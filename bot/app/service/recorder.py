"""Turns what happens in our battles into records, for the store, the live feed, the tally and the log."""

import json
import time
from collections.abc import Callable
from dataclasses import asdict, replace

from bot.app.service.live import Began, Closed, Decided, Heard, LiveFeed
from bot.app.service.settings import Settings
from bot.app.service.tally import Tally
from bot.app.store.records import DecisionRecord, GameKey, GameRecord
from bot.app.store.writer import StoreWriter
from bot.client.showdown.battle import Asked, Battle
from bot.client.showdown.bookings import Booking
from bot.client.showdown.listener import BattleListener
from bot.client.showdown.protocol import user_id
from bot.logs import get_logger
from bot.play.agents.levels import LEVELS
from bot.play.decider import Answer
from sets_db.errors import SetsError
from sets_db.teams import parse_teams

log = get_logger(__name__)

# A restored game numbers its requests from the start again, and the store keeps one decision to a number.
_RQIDS_PER_RESTORE = 1_000_000


class Recorder(BattleListener):
    """`level_of` gives the level that a user has chosen for their challenges, or "" for full strength."""

    def __init__(
        self,
        settings: Settings,
        writer: StoreWriter,
        tally: Tally,
        feed: LiveFeed,
        level_of: Callable[[str], str] = lambda user: "",
    ) -> None:
        self._settings = settings
        self._account = user_id(settings.username)
        self._level_of = level_of
        self._writer = writer
        self._tally = tally
        self._feed = feed
        self._lines_published: dict[str, int] = {}

    def began(self, battle: Battle, resumed: bool) -> None:
        game = (self._tally.running.get(battle.key) or self._tally.reopen(battle.key)) if resumed else None
        if game is None:
            game = self._new_game(battle)
            self._tally.began(game)
        restores = game.notes.get("restored_at", [])
        if battle.transcript.restored_at not in (0, *restores):
            log.info("the server has restored this game", game=battle.key)
            game = replace(
                game, notes=game.notes | {"restored_at": [*restores, battle.transcript.restored_at]}
            )
        self._tally.running[battle.key] = game
        self._give_team(battle, game)
        self._feed.publish(Began(self.save(battle), self._settings.username))
        self._lines_published[battle.key] = 0
        log.info("game resumed" if resumed else "game began", game=battle.key, opponent=game.opponent)

    def heard(self, battle: Battle, lines: list[str]) -> None:
        new = battle.transcript.lines[self._lines_published[battle.key] :]
        self._lines_published[battle.key] += len(new)
        request = battle.request_text if any(line.startswith("|request|") for line in lines) else ""
        if new or request or lines[0].startswith("|inactive|"):
            self._feed.publish(
                Heard(battle.key, tuple(new), battle.clock.bank, battle.clock.running, request)
            )

    def renamed(self, battle: Battle) -> None:
        self.save(battle)

    def answered(self, battle: Battle, answer: Answer, asked: Asked) -> None:
        record = decision_record(answer, asked, battle.clock.bank)
        game = self._tally.running.get(battle.key)
        if restores := game and game.notes.get("restored_at"):
            record = replace(record, rqid=record.rqid + len(restores) * _RQIDS_PER_RESTORE)
        self._writer.save_decision(GameKey(self._account, battle.key, battle.transcript.started_at), record)
        self._feed.publish(Decided(battle.key, record))
        log.debug("decided", game=battle.key, turn=record.turn, choice=record.choice, win=record.win_chance)

    def ended(self, battle: Battle) -> None:
        # Saved now, since the rating may be a long time coming.
        self.save(battle)

    def closed(self, battle: Battle) -> None:
        self._close(self.save(battle, closed=True))

    def vanished(self, key: str, started_at: int, battle: Battle | None) -> None:
        # The battle under this id may already be another game.
        is_same = battle is not None and battle.transcript.started_at == started_at
        game = self.save(battle) if battle and is_same else self._tally.running[key]
        if game.result is None:
            game = replace(game, result="unknown", ending="vanished", ended_at=time.time())
        game = replace(game, closed=True)
        self._writer.save_game(game)
        self._close(game)

    def save(self, battle: Battle, *, closed: bool = False) -> GameRecord:
        """Store the game as it stands, with its log."""
        facts, game = battle.transcript, self._tally.running[battle.key]
        game = replace(
            game,
            room=battle.room,
            turns=facts.turn,
            rating_before=facts.rating_before,
            rating_after=facts.rating_after,
            opponent_rating=facts.opponent_rating,
            closed=closed,
        )
        if facts.result and game.result is None:
            game = replace(game, result=facts.result, ending=facts.ending, ended_at=time.time())
        self._tally.running[battle.key] = game
        self._writer.save_game(game, "\n".join(facts.lines))
        return game

    def _new_game(self, battle: Battle) -> GameRecord:
        facts = battle.transcript
        game = GameRecord(
            account=self._account,
            battle=battle.key,
            started_at=facts.started_at,
            server=self._settings.server,
            room=battle.room,
            format=battle.format.id,
            source=battle.source,
            side=facts.side,
            opponent=facts.opponent,
            opponent_id=user_id(facts.opponent),
            agent=self._settings.play.agent,
        )
        if earlier := facts.series_game > 1 and self._tally.earlier_game_of(facts.series):
            # The server keeps the team and the rules through a series, and we keep the level.
            kept = {name: note for name, note in earlier.notes.items() if name != "restored_at"}
            game = replace(
                game, source=earlier.source, team=earlier.team, packed_team=earlier.packed_team, notes=kept
            )
        else:
            game = self._as_booked(game, battle.booking)
        if level := LEVELS.get(game.notes.get("level", "")):
            game = replace(game, agent=level.spec)
        series = {"series": facts.series, "series_game": facts.series_game} if facts.series else {}
        return replace(game, notes=game.notes | series)

    def _as_booked(self, game: GameRecord, booking: Booking | None) -> GameRecord:
        notes = {
            "rules": booking.rules if booking else "",
            "level": self._level_of(game.opponent_id) if game.source == "challenge" else "",
        }
        if booking and booking.team:
            game = replace(game, team=booking.team.name, packed_team=booking.team.packed)
        return replace(game, notes={name: value for name, value in notes.items() if value})

    @staticmethod
    def _give_team(battle: Battle, game: GameRecord) -> None:
        """From the record, so that a game resumed by a later process has the team that it began with."""
        try:
            if game.packed_team:
                battle.decider.own_team = parse_teams(game.packed_team, battle.format)[0].sets
        except SetsError as error:
            log.warning("playing from the server's account of our team", game=battle.key, cause=str(error))

    def _close(self, game: GameRecord) -> None:
        del self._tally.running[game.battle]
        self._lines_published.pop(game.battle, None)
        self._tally.closed(game)
        self._feed.publish(Closed(game))
        rating = {} if game.rating_after is None else {"rating": game.rating_after}
        facts = {"result": game.result, "ending": game.ending, "turns": game.turns, **rating}
        log.info("game ended", game=game.battle, opponent=game.opponent, **facts)


def decision_record(answer: Answer, asked: Asked, clock: float | None) -> DecisionRecord:
    decision = answer.decision
    return DecisionRecord(
        rqid=answer.request.rqid or 0,
        turn=asked.turn,
        step=asked.step,
        choice=decision.choice.label,
        command=decision.choice.command,
        seconds=round(asked.seconds, 4),
        win_chance=decision.win_chance,
        iterations=decision.iterations,
        fallback=decision.fallback,
        details={
            "candidates": [asdict(each) for each in decision.candidates],
            "foe_candidates": [asdict(each) for each in decision.foe_candidates],
            "beliefs": asdict(answer.observation.beliefs) if answer.observation else None,
            "request": json.loads(asked.request_text),
            "clock": clock,
        },
    )
