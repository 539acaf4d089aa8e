"""AlphaZero's loop: the best network plays itself, the latest is fitted, and a match decides."""

import asyncio
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from bot.errors import ForewarnError
from bot.files import write_whole
from bot.lab.training import fitting
from bot.lab.training.checkpoints import Checkpoints, Round, read_whole
from bot.lab.training.examples import Examples, examples_from, join
from bot.lab.training.gate import Estimate, Pair, estimate, play_pairs
from bot.lab.training.job_pool import JobPool
from bot.lab.training.perfect_information import SearchSettings
from bot.lab.training.self_play import SelfPlayJob, play_part
from bot.play.network.network import Network
from engine.formats import FORMATS, Format
from sets_db.progress import Progress

_GAMES_PER_PART = 200
_PAIRS_PER_PART = 25
# One network serves all the formats of a generation, so one part in this many has the other kind of team.
_OTHER_FORMAT_EVERY = 8
# Older ones carry the values of weaker networks. Each takes 1.7 kB, twice over while they are joined.
_MOST_STATES = 900_000
# A round's fit draws this many states for each game that it played.
_SAMPLES_PER_GAME = 250
_PAST_RIVALS = 2


@dataclass(frozen=True)
class Plan:
    format: Format
    games: int
    round_games: int
    test_games: int
    iterations: int
    seed: int


class Trainer:
    def __init__(self, plan: Plan, checkpoints: Checkpoints, progress: Progress) -> None:
        self._plan = plan
        self._checkpoints = checkpoints
        self._rounds = checkpoints.record.rounds
        self._progress = progress
        self._window: dict[Path, Examples] = {}

    def best(self) -> Network | None:
        """None until a network has beaten the hand-written evaluation."""
        number = self._champions()[-1]
        network = self._checkpoints.network(number)
        if network is None or not number:
            return network
        record = self._checkpoints.record.model_copy(update={"rounds": self._rounds[:number]})
        return replace(network, training=record.model_dump())

    async def train(self, pool: JobPool, show: Callable[[Round], None]) -> None:
        while (played := self._rounds[-1].games if self._rounds else 0) < self._plan.games:
            number = len(self._rounds) + 1
            games = min(self._plan.round_games, self._plan.games - played)
            best = SearchSettings(self.best(), self._plan.iterations)
            await self._play(pool, number, games, best)
            candidate, losses = await self._fit(number, games)
            self._checkpoints.save_network(number, candidate)
            score = await self._gate(pool, number, replace(best, network=candidate), best)
            finished = Round(
                games=played + games,
                iterations=self._plan.iterations,
                result_loss=round(losses.result, 4),
                policy_loss=round(losses.policy, 4),
                score=round(score.mean, 4),
                margin=round(score.margin, 4),
                # A round gains less than a short match can see, so only a likely loss holds a network back.
                promoted=score.mean + score.margin / 2 >= 0.5,
            )
            self._checkpoints.finish_round(finished)
            show(finished)

    def _champions(self) -> list[int]:
        return [0, *(number for number, it in enumerate(self._rounds, 1) if it.promoted)]

    def _seeds(self, number: int, purpose: int, count: int, size: int) -> Iterator[range]:
        """No two rounds or purposes share a seed, nor any run with another seed."""
        first = ((self._plan.seed << 12 | number) << 1 | purpose) << 24
        return (range(first + start, first + min(start + size, count)) for start in range(0, count, size))

    async def _play(self, pool: JobPool, number: int, games: int, best: SearchSettings) -> None:
        format, checkpoints = self._plan.format, self._checkpoints
        other = _other_format(format)
        past = [checkpoints.network(it) for it in self._champions()[-1 - _PAST_RIVALS : -1]]
        rivals = [replace(best, network=it) for it in (None, *filter(None, past))] if best.network else []
        jobs = []
        # The first part is held out of this round's fit, so there are always two.
        for part, seeds in enumerate(self._seeds(number, 0, games, min(_GAMES_PER_PART, -(-games // 2)))):
            format_id = other.id if part % _OTHER_FORMAT_EVERY == _OTHER_FORMAT_EVERY - 1 else format.id
            job = SelfPlayJob(format_id, seeds, best, rivals)
            jobs.append((checkpoints.games_path(number, part), partial(play_part, job)))

        def record(path: Path, data: bytes) -> None:
            write_whole(path, data)
            self._progress(f"Round {number}: self-play", sum(it.exists() for it, _ in jobs), len(jobs))

        await pool.run([job for job in jobs if not job[0].exists()], record)

    async def _fit(self, number: int, games: int) -> tuple[Network, fitting.Losses]:
        self._refresh_window()
        held_out = self._checkpoints.games_path(number, 0)
        start = self._checkpoints.network(number - 1)
        parts = [part for path, part in self._window.items() if path != held_out] or [self._window[held_out]]
        examples = join(parts, start.traits if start else ("",))
        fit = fitting.Fit(examples, start, games * _SAMPLES_PER_GAME, self._plan.seed + number)
        for done in fit.steps():
            self._progress(f"Round {number}: fitting", done, fit.step_count)
            # Lets a signal end the run.
            await asyncio.sleep(0)
        network = fit.network(self._plan.format.gen)
        return network, fitting.losses_on(join([_read_part(held_out)], network.traits), network)

    def _refresh_window(self) -> None:
        window: dict[Path, Examples] = {}
        states = 0
        for path in self._checkpoints.newest_games_first():
            if states >= _MOST_STATES:
                break
            window[path] = self._window.get(path) or _read_part(path)
            states += len(window[path].rows)
        self._window = window

    async def _gate(
        self, pool: JobPool, number: int, candidate: SearchSettings, best: SearchSettings
    ) -> Estimate:
        count = -(-self._plan.test_games // 2)
        pairs: list[Pair] = []

        def record(_: range, played: list[Pair]) -> None:
            pairs.extend(played)
            self._progress(f"Round {number}: match", len(pairs), count)

        parts = self._seeds(number, 1, count, _PAIRS_PER_PART)
        format_id = self._plan.format.id
        await pool.run([(it, partial(play_pairs, format_id, it, candidate, best)) for it in parts], record)
        return estimate(sorted(pair.skill for pair in pairs))


def _other_format(format: Format) -> Format:
    """The generation's first format that deals teams if this one does not, and the other way round."""
    same_gen = (it for it in FORMATS.values() if it.mechanics == format.mechanics)
    return next((it for it in same_gen if it.random_teams != format.random_teams), format)


def _read_part(path: Path) -> Examples:
    try:
        return examples_from(read_whole(path))
    except (LookupError, ValueError, OSError, EOFError, zipfile.BadZipFile, zlib.error):
        raise ForewarnError(f"{path} is damaged; delete it and run the same command again") from None
