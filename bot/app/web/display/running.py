"""The live feed's events as updates for one watcher."""

import contextlib
from collections.abc import Iterable
from dataclasses import dataclass, field

from bot.app.review.stored import stored_request
from bot.app.service.live import Began, Closed, Decided, Event, Heard, Reset
from bot.app.store.records import DecisionRecord, GameKey, GameRecord
from bot.app.web.display.follower import Follower
from bot.app.web.display.games import describe_game, follow
from bot.app.web.display.reasons import recorded_decision
from bot.app.web.site import Json
from bot.play.tracker.request import parse_request


@dataclass
class _Running:
    game: GameRecord
    follower: Follower
    # The watcher has been sent nothing of this game since it began, or began again.
    fresh: bool = True
    steps: int = 0
    clock: float | None = None
    timer_on: bool = False
    decision: DecisionRecord | None = None
    chances: list[Json] = field(default_factory=list)

    def hear(self, event: Heard) -> None:
        self.follower.hear(event.lines)
        self.steps += sum(line.startswith("|t:|") for line in event.lines)
        self.clock, self.timer_on = event.clock, event.timer_on
        if event.request:
            # After a restart this is all that tells of our team until the next decision.
            with contextlib.suppress(ValueError):
                self.follower.tell_request(parse_request(event.request), current=False)

    def decide(self, record: DecisionRecord) -> None:
        self.decision = record
        if record.win_chance is not None:
            self.chances.append({"turn": record.turn, "chance": round(record.win_chance, 4)})

    def update(self) -> Json:
        follower, record = self.follower, self.decision
        if record:
            follower.tell_request(stored_request(record), current=record.step == self.steps)
        update = {
            "game": describe_game(self.game),
            "fresh": self.fresh,
            "board": follower.board(),
            "log": follower.take_entries(),
            "clock": self.clock,
            "timer_on": self.timer_on,
            "decision": recorded_decision(follower.state.dex, record) if record else None,
            "chances": self.chances,
        }
        self.fresh, self.chances = False, []
        return update


class RunningGames:
    def __init__(self) -> None:
        self._games: dict[str, _Running] = {}

    def digest(self, events: Iterable[Event]) -> Json:
        """One message, with an update for each game that changed."""
        reset = False
        changed: dict[GameKey, _Running] = {}
        for event in events:
            if isinstance(event, Reset):
                reset, changed, self._games = True, {}, {}
            elif isinstance(event, Began):
                game = event.game
                changed[game.key] = self._games[game.battle] = _Running(game, follow(game, event.name))
            elif isinstance(event, Closed):
                if running := self._games.pop(event.game.battle, None):
                    running.game, changed[event.game.key] = event.game, running
            elif running := self._games.get(event.battle):
                changed[running.game.key] = running
                if isinstance(event, Decided):
                    running.decide(event.decision)
                else:
                    running.hear(event)
        return {"reset": reset, "games": [running.update() for running in changed.values()]}
