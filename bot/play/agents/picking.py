"""Choosing which Pokémon to bring, at a team preview that picks.

The engine plays only picked teams, so each line-up of ours gets a search of its own against the same random
line-ups of the foe's. The better ones go on to another round with more time each (successive halving), and
the winner's searches name its lead.
"""

import math
import random
from collections import Counter
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import replace

from bot.play.agents.base import Decision
from bot.play.agents.best_choice import ranked_candidates
from bot.play.agents.task import Result
from bot.play.tracker.request import Choice
from engine.choices import SWITCH
from engine.position import Position, SideState

# Takes the worlds, the mask of our choices, and its share of the decision's time.
Searcher = Callable[[list[Position], int, float], Awaitable[list[Result]]]
# One line-up in this many goes on to the next round.
_THINNING = 4
_CANDIDATES_SHOWN = 8


async def pick_team(
    worlds: Sequence[Position], choices: Sequence[Choice], search: Searcher, rng: random.Random
) -> Decision | None:
    """`worlds` hold both whole teams. None when no search had an answer."""
    size = len(choices[0].picks)
    foes = [_with_only(it.sides[1], _any_places(it.sides[1], size, rng)) for it in worlds]
    by_line_up: dict[tuple[int, ...], list[Choice]] = {}
    for choice in choices:
        by_line_up.setdefault(tuple(sorted(choice.picks)), []).append(choice)
    visits, wins = Counter[Choice](), dict.fromkeys(choices, 0.0)

    def value(line_up: tuple[int, ...]) -> float:
        leads = by_line_up[line_up]
        return sum(wins[it] for it in leads) / (sum(visits[it] for it in leads) or math.inf)

    running = list(by_line_up)
    rounds = max(math.ceil(math.log(len(running), _THINNING)), 1)
    for _ in range(rounds):
        for line_up in running:
            positions = [
                replace(world, sides=[_with_only(world.sides[0], line_up), foe])
                for world, foe in zip(worlds, foes, strict=True)
            ]
            codes = {it: SWITCH + line_up.index(it.picks[0]) for it in by_line_up[line_up]}
            allowed = sum({1 << code for code in codes.values()})
            for _, report in await search(positions, allowed, 1 / (rounds * len(running))):
                for choice, code in codes.items():
                    visits[choice] += report.own.visits[code]
                    wins[choice] += report.own.wins[code]
        running = sorted(running, key=value, reverse=True)[: math.ceil(len(running) / _THINNING)]
    best = max(by_line_up[running[0]], key=lambda choice: (visits[choice], wins[choice]))
    if not visits[best]:
        return None
    candidates = ranked_candidates((it.label, visits[it], wins[it]) for it in choices)
    chosen = next(it for it in candidates if it.label == best.label)
    others = [it for it in candidates if it is not chosen][: _CANDIDATES_SHOWN - 1]
    return Decision(best, win_chance=chosen.value, candidates=(chosen, *others))


def _any_places(side: SideState, size: int, rng: random.Random) -> list[int]:
    return rng.sample(range(len(side.team)), min(size, len(side.team)))


def _with_only(side: SideState, places: Sequence[int]) -> SideState:
    return replace(side, team=[side.team[place] for place in places])
