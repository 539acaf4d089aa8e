"""One way for the game to go on, with the search choosing for both sides."""

import random
import re
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from string import digits
from typing import Final

from bot.app.review.analysis import InPlay
from bot.app.review.searcher import ITERATIONS_PER_MS, Searcher
from bot.errors import ForewarnError
from bot.lab.research.battle import Battle, battle_at, engine_of, is_picking
from bot.play.agents.task import Task
from bot.play.tracker.request import Choice
from engine.describe import describe
from engine.dex import to_id
from engine.position import Position
from engine.terms import STATUS_NAMES
from sets_db.text import quoted

# Each of the line's searches has this share of the position's.
_SHARE: Final = 0.1
_HUNG_SECONDS: Final = 600.0


@dataclass(frozen=True)
class Step:
    """Both choices, one of which is empty when only the other side has to switch, and what came of them."""

    turn: int
    choice: str
    foe_choice: str
    # All that we could have chosen.
    choices: tuple[str, ...]
    active: InPlay
    foe_active: InPlay
    win_chance: float


async def play_line(
    world: Position, searcher: Searcher, rng: random.Random, tries: Sequence[str], turns: int
) -> list[Step]:
    """Our first choices are `tries`, and the line goes on for `turns` turns after the last of them."""
    battle, waiting = battle_at(world, rng), list(tries)
    steps: list[Step] = []
    if is_picking(engine_of(battle)):
        return steps
    last_turn = battle.turn + turns
    (own, _), (foe, _) = [await _search(battle, side, searcher, rng) for side in (0, 1)]
    while not battle.over and (waiting or battle.turn < last_turn):
        turn, offered = battle.turn, battle.choices(0)
        if offered and waiting:
            own, last_turn = choice_named(waiting.pop(0), offered, turn), turn + turns
        battle.step(own, foe)
        made = (own.label if own else "", foe.label if foe else "", tuple(it.label for it in offered))
        (own, ours), (foe, theirs) = [await _search(battle, side, searcher, rng) for side in (0, 1)]
        if battle.over:
            chance = 0.5 if battle.winner is None else float(battle.winner == 0)
        else:
            chance = ours if own else 1 - theirs
        steps.append(Step(turn, *made, _in_play(battle, 0), _in_play(battle, 1), chance))
    return steps


def choice_named(name: str, choices: Sequence[Choice], turn: int) -> Choice:
    """By its command or its label, which needs neither the word before a Pokémon nor a Tera type.

    Nor does it need what a request adds to a move, as in `Return 102`, or the word `Evolution`.
    """
    for choice in choices:
        label = to_id(choice.label)
        if to_id(name) in (
            label,
            label.removeprefix("switchto"),
            label.removeprefix("lead"),
            to_id(choice.command),
            *_short_forms(choice.label),
        ):
            return choice
    for choice in choices:
        if choice.label.endswith("+ Tera") and to_id(name).startswith(to_id(choice.label)):
            return choice
    offered = ", ".join(it.label for it in choices)
    raise ForewarnError(f"{quoted(name)} is not a choice on turn {turn}; choose from {offered}")


def _short_forms(label: str) -> list[str]:
    move, _, gimmick = label.partition(" + ")
    moves = (move, move.rstrip(digits), "Hidden Power" if move.startswith("Hidden Power") else move)
    return [to_id(it + word) for it in moves for word in (gimmick, re.split("[ -]", gimmick)[0])]


async def _search(
    battle: Battle, side: int, searcher: Searcher, rng: random.Random
) -> tuple[Choice | None, float]:
    choices = battle.choices(side)
    if not choices:
        return None, 0.0
    world = describe(engine_of(battle))
    world = replace(world, sides=world.sides[::-1]) if side else world
    iterations = max(len(choices) * 4, round(searcher.think_ms * ITERATIONS_PER_MS * _SHARE))
    task = Task([world], sum(1 << it.code for it in choices), rng.getrandbits(60), iterations, "on")
    deadline = time.monotonic() + _HUNG_SECONDS
    report = (await searcher.pool.search([task], deadline, deadline)).get(0)
    if report is None or not report.iterations:
        raise ForewarnError(f"the search failed on turn {battle.turn} of the line")
    best = max(choices, key=lambda it: report.own.visits[it.code])
    return best, min(1.0, max(0.0, report.own.wins[best.code] / max(1, report.own.visits[best.code])))


def _in_play(battle: Battle, side: int) -> InPlay:
    engine = engine_of(battle)
    pokemon = engine.side(side).active
    name = engine.rules.dex.species(pokemon.own_species.id).name
    return InPlay(
        name, int(pokemon.hp) / int(pokemon.max_hp), STATUS_NAMES[pokemon.status] if pokemon.hp else ""
    )
