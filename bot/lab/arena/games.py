"""What is to be played, and what came of it. A game holds all that is needed to play it anywhere."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from bot.lab.arena.board import board_rating
from bot.lab.arena.calibration import Chances
from bot.lab.arena.contestants import BLIND_POLICIES, Contestant, Kind
from engine.formats import Format, get_format
from engine.sets import PokemonSet, set_from_showdown
from sets_db.teams import Team

# "timer" and "crash" are the loser's doing, and say nothing of how well it plays.
Ending = Literal["normal", "forfeit", "timer", "crash"]
RefereeName = Literal["engine", "showdown", "live"]


@dataclass(frozen=True)
class Conditions:
    """What all the games of one run share."""

    format_id: str
    think_ms: int
    seed: int
    # None takes the engine, unless an outside player needs another.
    referee: RefereeName | None = None
    # Search processes for each agent. None leaves it to the referee.
    workers: int | None = None
    teams: tuple[Team, ...] = ()
    # When B has teams of its own, the two games of a pair swap sides but not teams.
    teams_b: tuple[Team, ...] = ()
    rotation: str = "cycle"
    keep_logs: bool = False
    # A board rating takes longer than a game on the engine.
    rate_boards: bool = True
    # How long a live player may stay silent beyond its thinking time.
    patience_seconds: float = 60.0
    # Live games are played with the server's battle timer on.
    timer: bool = False
    # The games that one process of a stdio bot plays.
    series: int = 1

    @property
    def format(self) -> Format:
        return get_format(self.format_id)


@dataclass(frozen=True)
class Game:
    """Everything that comes in twos is in seat order: A, then B."""

    conditions: Conditions
    players: tuple[Contestant, Contestant]
    index: int

    @property
    def referee(self) -> RefereeName:
        if self.has_stdio_bot:
            return "showdown"
        if any(player.kind is not Kind.AGENT for player in self.players):
            return "live"
        return self.conditions.referee or "engine"

    @property
    def has_stdio_bot(self) -> bool:
        return any(player.kind is Kind.STDIO for player in self.players)

    @property
    def blind(self) -> bool:
        """Neither player needs more than its legal choices."""
        return all(player.name in BLIND_POLICIES for player in self.players)

    @property
    def live(self) -> bool:
        return self.referee == "live"

    @property
    def workers(self) -> int:
        """A live agent searches in a worker, as on the ladder. With any other referee it needs none."""
        return int(self.live) if self.conditions.workers is None else self.conditions.workers

    @property
    def cores(self) -> int:
        """Live players think at the same time; elsewhere they take turns."""
        thinking = [
            max(1, self.workers) if player.kind is Kind.AGENT else 1
            for player in self.players
            if player.thinks
        ]
        return max(1, sum(thinking) if self.live else max(thinking, default=0))

    @property
    def first_seat(self) -> int:
        """The seat that plays as p1. The two games of a pair differ only in this."""
        return self.index % 2

    @property
    def seats(self) -> tuple[int, int]:
        """The seats of p1 and p2."""
        return self.first_seat, 1 - self.first_seat

    @property
    def teams(self) -> tuple[Team, Team] | None:
        """None in a format that deals its own."""
        firsts, rotation = self.conditions.teams, self.conditions.rotation
        seconds = self.conditions.teams_b or firsts
        if not firsts:
            return None
        laps, place = divmod(self.index // 2, len(firsts))
        one, other = {
            "cycle": (place, place + laps + 1),
            "random": (self.team_seed(0), self.team_seed(1)),
            "fixed": (0, 0),
        }[rotation]
        dealt = firsts[one % len(firsts)], seconds[other % len(seconds)]
        return (dealt[1], dealt[0]) if self.first_seat and not self.conditions.teams_b else dealt

    @property
    def luck_seed(self) -> int:
        return self._draw("luck")

    def team_seed(self, side: int) -> int:
        return self._draw(f"team {side + 1}")

    def agent_seed(self, seat: int) -> int:
        return self._draw(f"agent {seat} {self.first_seat}") >> 32

    def deal(self) -> dict[str, Any]:
        """For js/deal.js, with the sides in Showdown's order."""
        seats, teams = self.seats, self.teams
        names = [self.players[seat].username(seat) for seat in seats]
        return {
            "format": self.conditions.format_id,
            "seed": f"gen5,{self.luck_seed:016x}",
            "teamSeeds": [f"gen5,{self.team_seed(side):016x}" for side in (0, 1)],
            "teams": teams and [teams[seat].packed for seat in seats],
            "names": ["Bot A", "Bot B"] if self.has_stdio_bot else names,
        }

    def _draw(self, purpose: str) -> int:
        text = f"{self.conditions.seed} {self.index // 2} {purpose}"
        return int.from_bytes(hashlib.sha256(text.encode()).digest()[:8])


@dataclass
class Usage:
    """One player's time and faults."""

    decisions: int = 0
    think_seconds: float = 0.0
    longest_seconds: float = 0.0
    cpu_seconds: float = 0.0
    fallbacks: int = 0
    invalid_choices: int = 0
    timeouts: int = 0
    # Decisions in which it raised an exception, or its search met one.
    search_errors: int = 0

    def add(self, other: "Usage") -> None:
        longest = max(self.longest_seconds, other.longest_seconds)
        for name, amount in vars(other).items():
            setattr(self, name, getattr(self, name) + amount)
        self.longest_seconds = longest


class PlayerReport(NamedTuple):
    """One player's side of a game."""

    usage: Usage
    chances: Chances = ()
    # Of its first search error.
    traceback: str = ""


@dataclass(frozen=True)
class Result:
    """In seat order, like its game."""

    players: tuple[str, str]
    index: int
    # The winning seat, or None for a tie.
    winner: int | None
    ending: Ending
    # Lost by an outside player's crash or silence, and so left out of the score.
    void: bool
    turns: int
    pokemon_left: tuple[int, int]
    usage: tuple[Usage, Usage]
    # How far the teams favoured A. None after a crash, and when it was not asked for.
    board_rating: int | None
    # The win chances that each player gave. Only those of our agents that search give any.
    chances: tuple[Chances, Chances] = ((), ())
    # Of each player's first search error.
    tracebacks: tuple[str, str] = ("", "")
    # What a spectator saw, when logs are kept.
    log: list[str] = field(default_factory=list, compare=False, repr=False)

    @property
    def score(self) -> float:
        return 0.5 if self.winner is None else 1.0 - self.winner

    def score_of(self, seat: int) -> float:
        return 1 - self.score if seat else self.score

    @property
    def played_out(self) -> bool:
        """Neither player stalled or crashed."""
        return self.ending in ("normal", "forfeit")


@dataclass(frozen=True)
class Outcome:
    """What a referee says of a finished game, with p1 first."""

    winner: int | None
    ending: Ending
    turns: int
    left: list[int]
    log: list[str]
    teams: Sequence[Sequence[PokemonSet]] = ()

    @staticmethod
    def from_showdown(raw: dict[str, Any]) -> "Outcome":
        teams = [list(map(set_from_showdown, team)) for team in raw["teams"]]
        return Outcome(raw["winner"], raw["ending"], raw["turns"], raw["left"], raw["log"], teams)

    @staticmethod
    def lost_by(game: Game, seat: int, ending: Ending) -> "Outcome":
        """A game that broke off."""
        return Outcome((1 - seat) ^ game.first_seat, ending, 0, [0, 0], [])

    def result(self, game: Game, a: PlayerReport, b: PlayerReport) -> Result:
        first = game.first_seat
        winner = None if self.winner is None else self.winner ^ first
        defaulted = self.ending in ("timer", "crash") and winner is not None
        teams = self.teams[:: -1 if first else 1] if game.conditions.rate_boards else ()
        return Result(
            players=(game.players[0].name, game.players[1].name),
            index=game.index,
            winner=winner,
            ending=self.ending,
            void=defaulted and game.players[int(winner == 0)].kind is not Kind.AGENT,
            turns=self.turns,
            pokemon_left=(self.left[first], self.left[1 - first]),
            usage=(a.usage, b.usage),
            board_rating=board_rating(game.conditions.format_id, *teams) if teams else None,
            chances=(a.chances, b.chances),
            tracebacks=(a.traceback, b.traceback),
            log=self.log if game.conditions.keep_logs else [],
        )
