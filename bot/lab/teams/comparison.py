"""What a build gained: the team before and after, in the same fair games, which no race has used."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from statistics import fmean

from bot.lab.arena.games import Game, Result
from bot.lab.teams.jobs import play_fair_games
from bot.lab.teams.journal import Played, digest
from bot.lab.teams.trial import Report, Trial, outline
from bot.lab.training.gate import estimate
from bot.lab.training.job_pool import JobPool
from sets_db.teams import Team


class Comparison:
    def __init__(self, trial: Trial, before: Team, after: Team, games: int) -> None:
        self._keys = digest([before]), digest([after])
        self._games = games
        # A team that has not changed has only one match.
        self.matches = {digest([team]): trial.match(team, games) for team in (before, after)}

    async def play(
        self, pool: JobPool, played: Played, deadline: float, games_per_job: int, on_job: Callable[[], None]
    ) -> None:
        """A job holds the same games of both teams, so both have played as many at any time."""
        for index in range(self._games):
            if all((key, index) in played.games for key in self.matches):
                for key, match in self.matches.items():
                    match.add(played.games[key, index])

        def jobs() -> Iterator[tuple[list[str], Callable[[], list[Result]]]]:
            rows = zip(*(match.unplayed() for match in self.matches.values()), strict=True)
            while batch := list(islice(rows, games_per_job)):
                games: list[Game] = [game for row in batch for game in row]
                yield list(self.matches) * len(batch), partial(play_fair_games, games)
                if time.monotonic() >= deadline:
                    return

        def record(keys: list[str], results: list[Result]) -> None:
            for key, result in zip(keys, results, strict=True):
                played.add((key, result.index), result)
                self.matches[key].add(result)
            on_job()

        await pool.run(jobs(), record)

    @property
    def games_played(self) -> int:
        return len(self.matches[self._keys[0]].results)

    def report(self) -> Report:
        before, after = (self.matches[key] for key in self._keys)
        # The two games of a pair share their foe and their luck, so the pair is the unit.
        pairs: dict[int, list[float]] = {}
        for index, result in sorted(before.results.items()):
            pairs.setdefault(index // 2, []).append(after.results[index].score - result.score)
        gains = [fmean(pair) for pair in pairs.values()]
        gain, interval = None, [-1.0, 1.0]
        if gains:
            gain = round((after.points - before.points) / self.games_played, 4)
            # A won and a lost pair are added to the spread, or a few equal pairs would have none.
            margin = 0.0 if before is after else estimate([*gains, 1.0, -1.0]).margin
            interval = [round(max(gain - margin, -1.0), 4), round(min(gain + margin, 1.0), 4)]
        return {
            "games": self.games_played,
            "gain": gain,
            "ci95": interval,
            "before": outline(before),
            "after": outline(after),
        }
