"""What is kept of a game. The fields are the columns described in docs/stored-formats.md."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple


class GameKey(NamedTuple):
    """What makes a game one game. A restarted server uses its battle ids again, so the time is part of it."""

    account: str
    battle: str
    started_at: int


@dataclass(frozen=True)
class GameRecord:
    account: str
    battle: str
    started_at: int
    server: str
    # The id to join it by. That of a hidden battle ends in its password, so it is never shown or exported.
    room: str
    format: str
    # "ladder", "challenge", or "play" for a person in the web page.
    source: str
    side: str
    opponent: str
    opponent_id: str
    agent: str = ""
    team: str = ""
    packed_team: str = ""
    turns: int = 0
    # "win", "loss", "tie" or "unknown"; None while it runs.
    result: str | None = None
    # "normal", "forfeit", "timer" or "vanished"; None while it runs.
    ending: str | None = None
    ended_at: float | None = None
    rating_before: int | None = None
    rating_after: int | None = None
    opponent_rating: int | None = None
    # Nothing more will be learned of it, not even a rating.
    closed: bool = False
    # Open-ended facts about the game, so that a new one needs no migration.
    notes: dict[str, Any] = field(default_factory=dict)
    # The store's own number for it; None until it has been read back.
    id: int | None = None

    @property
    def key(self) -> GameKey:
        return GameKey(self.account, self.battle, self.started_at)


@dataclass(frozen=True)
class DecisionRecord:
    # The request's number. It rises through a game, with gaps.
    rqid: int
    turn: int
    # The decision follows the block of the log that its `step`-th `|t:|` line begins.
    step: int
    choice: str
    command: str
    seconds: float
    win_chance: float | None = None
    iterations: int = 0
    fallback: str = ""
    # `candidates`, `foe_candidates`, `beliefs`, `request` and `clock`. Empty when read without them.
    details: dict[str, Any] = field(default_factory=dict)
