"""Searching one task a slice of time at once, in a worker or in the calling process."""

import time
import traceback
from collections import deque

from bot.play.agents.task import Report, Tally, Task
from bot.play.network.network import SHIPPED, choose_network
from bot.play.network.predictor import evaluators_for
from engine import COMPILED
from engine.build import build_battle, rules_for
from engine.chance import Chance
from engine.formats import FORMATS
from engine.search.mcts import Search
from engine.state import Battle

# Iterations between looks at the clock: a millisecond or so.
_BATCH = 128 if COMPILED else 2
# Used searches by format, whose memory is quicker to use again than to make. Large trees are let go.
_SPARES: deque[tuple[str, Search]] = deque(maxlen=4)
_LARGEST_SPARE = 1 << 16


def warm_up() -> None:
    """Load the networks, and the rules that they were trained on.

    Other rules take some 30 ms at their first search. All of them would add 25 MB to every worker.
    """
    for format in {format.mod: format for format in FORMATS.values()}.values():
        if (SHIPPED / f"{format.mod}.npz").exists():
            rules_for(format.id)
            choose_network("on", format.gen)


class SlicedSearch:
    """An error in the engine is reported, never raised, and the worlds that it spares are still searched."""

    def __init__(self, task: Task) -> None:
        self._task = task
        self._search: Search | None = None
        # The task's worlds that are being searched.
        self._searched: list[int] = []
        self._fault = ""
        self._cpu_seconds = 0.0

    def think(self, seconds: float) -> Report:
        end = time.perf_counter() + seconds
        cpu_start = time.thread_time()
        search = self._search = self._search or self._begin()
        while search and (batch := self._next_batch(search)):
            search.run(batch)
            if time.perf_counter() >= end:
                break
        if search and not self._next_batch(search):
            search.finish()
        self._cpu_seconds += time.thread_time() - cpu_start
        return self._report()

    def close(self) -> None:
        if self._search and self._search.tree.nodes <= _LARGEST_SPARE:
            _SPARES.append((self._task.worlds[0].format, self._search))
        self._search = None

    def _next_batch(self, search: Search) -> int:
        return min(_BATCH, self._task.iterations - search.iterations) if self._task.iterations else _BATCH

    def _begin(self) -> Search | None:
        battles = self._build_worlds()
        offers = {index: battle.legal(0) & self._task.allowed for index, battle in battles.items()}
        # Some worlds may hide a trap. Trying the switch costs nothing, since a refusal brings a new request.
        widest = max(offers.values(), key=int.bit_count, default=0)
        if not widest:
            self._fault = self._fault or "no sampled world offers a choice that the request allows"
            return None
        self._searched = [index for index, offer in offers.items() if offer == widest]
        worlds = [battles[index] for index in self._searched]
        search = _spare_search(self._task.worlds[0].format)
        try:
            network = choose_network(self._task.network, worlds[0].rules.format.gen)
            search.begin(worlds, evaluators_for(worlds, network), self._task.seed, widest)
        except Exception:
            self._fault = traceback.format_exc()
            return None
        return search

    def _build_worlds(self) -> dict[int, Battle]:
        battles = {}
        for index, position in enumerate(self._task.worlds):
            try:
                battles[index] = build_battle(position, Chance(0))
            except Exception:
                self._fault = self._fault or traceback.format_exc()
        return battles

    def _report(self) -> Report:
        search = self._search
        if search is None:
            return Report(Tally(), {}, 0, self._cpu_seconds, finished=True, fault=self._fault)
        return Report(
            own=Tally(search.visits(0), search.wins(0)),
            foe={
                index: Tally(search.visits(1, world), search.wins(1, world))
                for world, index in enumerate(self._searched)
            },
            iterations=search.iterations - search.faults,
            cpu_seconds=self._cpu_seconds,
            # A search that meets little but errors will not get better.
            finished=not self._next_batch(search) or 2 * search.faults > search.iterations,
            fault=self._fault or search.fault,
        )


def _spare_search(format_id: str) -> Search:
    # Only atomic calls on the deque, as agents without workers may think on several threads.
    for _ in range(len(_SPARES)):
        try:
            spare = _SPARES.popleft()
        except IndexError:
            break
        if spare[0] == format_id:
            return spare[1]
        _SPARES.append(spare)
    return Search()
