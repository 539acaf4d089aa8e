"""Scoring beliefs against the moves that a game went on to reveal."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Final

from bot.app.review.replay import Replay
from bot.app.review.views import views
from bot.play.belief.summary import Beliefs, PokemonBelief
from bot.play.tracker.lookup import family
from engine.dex import Dex, load_dex

_SLOTS: Final = 4
# The chance credited to a move that the beliefs did not name.
FLOOR: Final = 1e-4


@dataclass
class Score:
    reveals: int = 0
    recalled: int = 0
    loss: float = 0.0

    def add(self, other: "Score") -> None:
        self.reveals += other.reveals
        self.recalled += other.recalled
        self.loss += other.loss

    @property
    def move_recall(self) -> float | None:
        """The share of newly revealed moves that were among the likeliest for the free slots."""
        return self.recalled / self.reveals if self.reveals else None

    @property
    def log_loss(self) -> float | None:
        """The mean of -ln(the chance given to a newly revealed move of filling any one free slot)."""
        return self.loss / self.reveals if self.reveals else None


def score_game(replay: Replay, side: int) -> Score:
    """How well `side` would have foreseen its foe's moves."""
    return score_beliefs((view.beliefs for view in views(replay, side)), load_dex(replay.format.mod))


def score_beliefs(history: Iterable[Beliefs], dex: Dex) -> Score:
    """Each new move is scored against the beliefs that came last before it."""
    score = Score()
    latest: dict[str, PokemonBelief] = {}
    scored: set[tuple[str, str]] = set()
    for beliefs in history:
        for now in beliefs.pokemon:
            # A team has one of each base species, whatever formes it takes.
            key = family(dex, now.species)
            before = latest.get(key)
            for move in now.revealed_moves:
                if (key, move) not in scored:
                    scored.add((key, move))
                    score.add(_score_reveal(before, move))
            latest[key] = now
    return score


def _score_reveal(before: PokemonBelief | None, move: str) -> Score:
    """A move of a Pokémon that was not even thought to be there, as behind an Illusion, is a miss."""
    free = _SLOTS - len(before.revealed_moves) if before else 0
    if before is None or free <= 0:
        return Score(1, 0, -math.log(FLOOR))
    guesses = [name for name in before.moves if name not in before.revealed_moves][:free]
    return Score(1, int(move in guesses), -math.log(max(FLOOR, before.moves.get(move, 0.0) / free)))
