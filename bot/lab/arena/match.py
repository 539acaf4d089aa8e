"""The games between two contestants: which are still to play, and what those played add up to."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from bot.errors import ForewarnError
from bot.lab.arena.board import by_band
from bot.lab.arena.calibration import calibration
from bot.lab.arena.contestants import Contestant, Kind
from bot.lab.arena.games import Conditions, Game, Result, Usage
from bot.lab.arena.stats import Sprt, ci95
from sets_db.priors import load_prior

FAULTS = ("fallbacks", "invalid_choices", "timeouts", "search_errors")
# What `Match.summary` gives. The terminal's tables, the HTML report and the web page all read this alone.
Summary = dict[str, Any]


class SearchErrors(NamedTuple):
    """Those of one player in one match."""

    player: str
    errors: int
    decisions: int
    first_traceback: str
    # The run should end with a failing status.
    fatal: bool


class Match:
    def __init__(
        self,
        conditions: Conditions,
        players: tuple[Contestant, Contestant],
        games: int,
        sprt: Sprt | None = None,
    ) -> None:
        if all(player.kind is Kind.PROGRAM for player in players):
            raise ForewarnError("two programs cannot play each other, since each waits to be challenged")
        kinds = {player.kind for player in players}
        if Kind.STDIO in kinds and not kinds <= {Kind.STDIO, Kind.AGENT}:
            raise ForewarnError(
                "a stdio bot plays without a server, so only our agents and stdio bots can meet it"
            )
        if len({player.username(seat).replace(" ", "").lower() for seat, player in enumerate(players)}) == 1:
            raise ForewarnError(f"both players would log in as {players[0].username(0)}; rename the program")
        self.first_game = Game(conditions, players, 0)
        self.names = players[0].name, players[1].name
        self.games = games
        self.sprt = sprt
        self.results: dict[int, Result] = {}
        # Those that are not void, and A's points in them.
        self.counted: list[Result] = []
        self.points = 0.0

    def unplayed(self) -> Iterator[Game]:
        for index in range(self.games):
            # A pair that has begun is finished, or the score would hold one side of it only.
            if self.sprt and self.sprt.verdict and index % 2 == 0 and index + 1 not in self.results:
                return
            if index not in self.results:
                yield Game(self.first_game.conditions, self.first_game.players, index)

    def add(self, result: Result) -> None:
        if result.index in self.results or result.index >= self.games:
            return
        self.results[result.index] = result
        if not result.void:
            self.counted.append(result)
            self.points += result.score
        twin = self.results.get(result.index ^ 1)
        if self.sprt and twin and not (twin.void or result.void):
            self.sprt.add_pair((result.score + twin.score) / 2)

    def summary(self) -> Summary:
        """What `--json` prints. Keys may be added, but never changed."""
        counted, conditions = self.counted, self.first_game.conditions
        winners = Counter(result.winner for result in counted)
        a, b = (self._side(seat) for seat in (0, 1))
        summary = {
            "games": len(counted),
            "wins": winners[0],
            "losses": winners[1],
            "ties": winners[None],
            "score": self.points / len(counted) if counted else None,
            "ci95": ci95(self.points, len(counted)),
            **{key: a[key] for key in FAULTS},
            "void": len(self.results) - len(counted),
            "turns": _mean([result.turns for result in counted]),
            "format": conditions.format_id,
            "referee": self.first_game.referee,
            "think_ms": conditions.think_ms,
            "seed": conditions.seed,
            "timer": conditions.timer,
            "priors": load_prior(conditions.format).source,
            "team_matchups": self._team_matchups(),
            "a": a,
            "b": b,
        }
        if sprt := self.sprt:
            test = {"elo0": sprt.elo0, "elo1": sprt.elo1, "llr": round(sprt.llr, 2)}
            summary["sprt"] = {**test, "verdict": sprt.verdict or None}
        return summary

    def team_names(self, index: int) -> tuple[str, str]:
        """A's and B's in that game. They are empty where the format deals the teams."""
        teams = replace(self.first_game, index=index).teams
        return (teams[0].name, teams[1].name) if teams else ("", "")

    def _team_matchups(self) -> list[dict[str, Any]]:
        scores: dict[tuple[str, str], list[float]] = {}
        for result in self.counted if self.first_game.teams else ():
            scores.setdefault(self.team_names(result.index), []).append(result.score)
        return [
            {"a": a, "b": b, "games": len(them), "points": sum(them)}
            for (a, b), them in sorted(scores.items())
        ]

    def search_errors(self) -> Iterator[SearchErrors]:
        for seat, player in enumerate(self.first_game.players):
            games = [result for _, result in sorted(self.results.items())]
            if failed := [result for result in games if result.usage[seat].search_errors]:
                count = sum(result.usage[seat].search_errors for result in failed)
                decisions = sum(result.usage[seat].decisions for result in games)
                # Another's player may stumble now and then, but past half the score is no longer its own.
                fatal = player.kind is Kind.AGENT or 2 * count >= decisions
                yield SearchErrors(player.name, count, decisions, failed[0].tracebacks[seat], fatal)

    def _side(self, seat: int) -> dict[str, Any]:
        total, timed = Usage(), Usage()
        for result in self.results.values():
            total.add(result.usage[seat])
            # A player that stalled gives no account of its CPU time.
            if result.played_out:
                timed.add(result.usage[seat])
        # In order, so that the sums do not depend on which game ended first.
        played = [result for _, result in sorted(self.results.items()) if result.played_out]
        per_decision = 1000 / max(1, timed.decisions)
        return {
            "name": self.names[seat],
            "decisions": timed.decisions,
            "mean_think_ms": round(timed.think_seconds * per_decision, 1),
            "max_think_ms": round(total.longest_seconds * 1000, 1),
            "mean_cpu_ms": round(timed.cpu_seconds * per_decision, 1),
            "margin": _mean([result.pokemon_left[seat] for result in self.counted if result.winner == seat]),
            **{fault: getattr(total, fault) for fault in FAULTS},
            **calibration((it.chances[seat], it.score_of(seat)) for it in played),
            "board_bands": by_band(
                (-it.board_rating if seat else it.board_rating, it.score_of(seat))
                for it in self.counted
                if it.board_rating is not None
            ),
        }


def _mean(values: list[int]) -> float | None:
    return round(sum(values) / len(values), 2) if values else None
