"""Finding the best of some teams by successive halving (Karnin, Koren and Somekh, 2013), in race games."""

import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from statistics import fmean
from typing import Final

from bot.lab.teams.jobs import Heat, play_heats
from bot.lab.teams.journal import Key, Played, digest
from bot.lab.teams.trial import Trial
from bot.lab.training.job_pool import JobPool
from sets_db.teams import Team

HEAT_GAMES: Final = 16


class OutOfTimeError(Exception):
    """A race needed a game after its deadline."""


class Track:
    """Race game n has the same foe and seed for every team, so teams are compared in paired games."""

    def __init__(
        self,
        trial: Trial,
        pool: JobPool,
        played: Played,
        deadline: float,
        heats_per_job: int,
        on_job: Callable[[], None],
    ) -> None:
        self._trial = trial
        self._pool = pool
        self._played = played
        self._deadline = deadline
        self._heats_per_job = heats_per_job
        self._on_job = on_job
        self._next_game = 0

    async def ranked(self, teams: Sequence[Team], heats: int) -> list[Team]:
        """Best first. Each team plays `heats`; the better half then doubles its games, until one is left."""
        scores: dict[Team, list[float]] = {team: [] for team in teams}
        running, beaten = list(scores), list[Team]()
        while len(running) > 1:
            more = len(scores[running[0]]) // HEAT_GAMES or heats
            for team, new in zip(running, await self.scores(running, more), strict=True):
                scores[team] += new
            running.sort(key=lambda team: -fmean(scores[team]))
            half = (len(running) + 1) // 2
            running, beaten = running[:half], running[half:] + beaten
        return running + beaten

    async def scores(self, teams: Sequence[Team], heats: int) -> list[list[float]]:
        """Each team's, in the same games. No earlier call had any of them."""
        starts = range(self._next_game, self._next_game + heats * HEAT_GAMES, HEAT_GAMES)
        self._next_game = starts.stop
        keys = {team: [(digest([team]), start) for start in starts] for team in teams}
        missing = [(key, team) for team in teams for key in keys[team] if key not in self._played.heats]
        await self._pool.run(self._jobs(missing), self._record)
        if any(key not in self._played.heats for key, _ in missing):
            raise OutOfTimeError
        return [[score for key in keys[team] for score in self._played.heats[key]] for team in teams]

    def _jobs(
        self, missing: Sequence[tuple[Key, Team]]
    ) -> Iterator[tuple[list[Key], Callable[[], list[list[float]]]]]:
        for first in range(0, len(missing), self._heats_per_job):
            if time.monotonic() >= self._deadline:
                return
            part = missing[first : first + self._heats_per_job]
            heats = [self._heat(team, start) for (_, start), team in part]
            yield [key for key, _ in part], partial(play_heats, self._trial.format.id, heats)

    def _heat(self, team: Team, start: int) -> Heat:
        foes, seed = self._trial.foes, self._trial.seed
        return Heat(
            team, [(foes[n % len(foes)], f"race {seed} {n}") for n in range(start, start + HEAT_GAMES)]
        )

    def _record(self, keys: list[Key], heats: list[list[float]]) -> None:
        for key, scores in zip(keys, heats, strict=True):
            self._played.add(key, scores)
        self._on_job()
