"""One build from start to end: races while there is time for them, then fresh games."""

import math
import random
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Final

from bot.lab.teams.builder import Builder, Round
from bot.lab.teams.comparison import Comparison
from bot.lab.teams.field import draw_field
from bot.lab.teams.journal import Played, digest
from bot.lab.teams.lineup import Lineup, export, team_of
from bot.lab.teams.locks import is_partial
from bot.lab.teams.proposals import Proposer, Validator
from bot.lab.teams.racing import HEAT_GAMES, Track
from bot.lab.teams.trial import Report, Trial
from bot.lab.teams.wording import differences
from bot.lab.training.job_pool import open_job_pool
from sets_db.priors import load_prior
from sets_db.progress import Progress

# The rest of the time is for the fresh games.
_RACING_SHARE: Final = 0.6
_DRAWN_FIELD: Final = 100
# A job's heats, and its fair games for each team. On a cluster each job starts a process, so it holds more.
_LOCAL_JOB: Final = (2, 2)
_CLUSTER_JOB: Final = (16, 6)


@dataclass(frozen=True)
class Limits:
    seconds: float
    rounds: int | None
    candidates: int
    games: int


class Build:
    """A `trial` without foes gets two fields from usage: one to race against, and one for the fresh games."""

    def __init__(self, given: Lineup, trial: Trial, limits: Limits, validator: Validator) -> None:
        self._began = time.monotonic()
        self._limits = limits
        format = self._format = trial.format
        proposer = Proposer(load_prior(format), validator, random.Random(f"changes {trial.seed}"))
        self._completed = is_partial(given, format)
        self._start = proposer.completed(given) if self._completed else given
        self._builder = Builder(self._start, format, proposer, limits.candidates)
        self._races, self._fresh = (
            replace(
                trial, foes=trial.foes or draw_field(format, validator, _DRAWN_FIELD, f"{use} {trial.seed}")
            )
            for use in ("races", "fresh")
        )
        self.comparison = self._compare()

    def conditions(self) -> dict[str, Any]:
        """What a run must share with an earlier one to carry on from it."""
        trial = self._fresh
        return {
            "format": self._format.id,
            "seed": trial.seed,
            "priors": load_prior(self._format).source,
            "locks": [sorted(slot.locked | slot.locked_moves) for slot in self._start],
            "team": digest([team_of(self._start, self._format)]),
            "field": digest([*self._races.foes, *trial.foes]),
            "candidates": self._limits.candidates,
            "agent": trial.agent,
            "think_ms": trial.think_ms,
        }

    async def run(
        self,
        played: Played,
        jobs: int | None,
        scheduler: str | None,
        progress: Progress,
        say: Callable[[str], None],
        low_priority: bool = False,
    ) -> None:
        limits, builder = self._limits, self._builder
        heats_per_job, games_per_job = _LOCAL_JOB if scheduler is None else _CLUSTER_JOB
        racing_seconds = limits.seconds * (_RACING_SHARE if limits.games else 1)

        def show_races() -> None:
            step = f"Round {builder.rounds + 1}, {len(played.heats) * HEAT_GAMES:,} race games; seconds"
            progress(step, int(time.monotonic() - self._began), math.ceil(racing_seconds))

        def show_round(it: Round) -> None:
            change = "; ".join(differences(it.before, it.challenger, self._format))
            lead = f"{100 * it.lead.mean:+.1f} ± {100 * it.lead.margin:.1f} points in races"
            say(f"Round {it.number}: {'kept' if it.kept else 'dropped'} {change} ({lead})")

        def show_games() -> None:
            progress("Fresh games", self.comparison.games_played, limits.games)

        async with open_job_pool(jobs, scheduler, low_priority) as pool:
            track = Track(self._races, pool, played, self._began + racing_seconds, heats_per_job, show_races)
            await builder.improve(track, limits.rounds, show_round)
            self.comparison = self._compare()
            if limits.games:
                say("Playing fresh games...")
            await self.comparison.play(pool, played, self._began + limits.seconds, games_per_job, show_games)

    def _compare(self) -> Comparison:
        before, after = (team_of(it, self._format) for it in (self._start, self._builder.lineup))
        return Comparison(self._fresh, before, after, self._limits.games)

    def report(self) -> Report:
        """Of the best team so far, however the run ended."""
        best = self._builder.lineup
        return {
            "export": export(best, self._format),
            "packed": team_of(best, self._format).packed,
            "completed": self._completed,
            "changes": differences(self._start, best, self._format),
            "rounds": self._builder.rounds,
            **self.comparison.report(),
        }
