"""Plays a trace's choices on the engine, which runs on its own state throughout, and compares every step."""

import json
import re
import traceback
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bot.lab.verify.copies import Copies
from bot.lab.verify.states import differences, to_state
from bot.lab.verify.traces import State, Step, Trace
from engine.build import new_battle, with_picks
from engine.chance import ForcedChance
from engine.choices import choices_in
from engine.describe import describe, unpack_stats
from engine.dex import to_id
from engine.state import Battle
from engine.terms import Winner


@dataclass(frozen=True)
class Difference:
    field: str
    engine: Any
    showdown: Any

    def __str__(self) -> str:
        return f"{self.field}: engine {json.dumps(self.engine)}, Showdown {json.dumps(self.showdown)}"


@dataclass(frozen=True)
class Mismatch:
    """The first step after which the engine and Showdown disagree."""

    step: int
    turn: int
    differences: list[Difference]
    # Each side's Pokémon in play before the step, in words.
    in_play: list[str]
    log: list[str]
    # The moves used in the step, and the abilities and items in play before and after it.
    suspects: list[str]

    @property
    def kind(self) -> str:
        """The first differing field, whichever side or Pokémon it belongs to."""
        return re.sub(r"sides\[\d\]\.|\[\d\]", "", self.differences[0].field)

    def __str__(self) -> str:
        lines = [*map(str, self.differences), *self.in_play, *self.log]
        return "\n  ".join([f"step {self.step} (turn {self.turn})", *lines])


def _comparable(state: State, winner: int | None, legal: list[int], stats: object) -> State:
    if winner is not None:
        # Showdown stops in the middle of a move when the battle ends, and nothing else matters any more.
        teams = [
            {"team": [{"set": it["set"], "hp": it["hp"]} for it in side["team"]]} for side in state["sides"]
        ]
        return {"winner": winner, "sides": teams}
    return {"winner": None, **state, "stats": stats, "legal": [choices_in(mask) for mask in legal]}


def _compare(battle: Battle, trace: Trace, step: Step) -> list[Difference]:
    state = to_state(describe(battle), trace.teams)
    stats = [
        list(unpack_stats(pokemon.max_hp, pokemon.stats)) if side["active"] else None
        for pokemon, side in zip((battle.first.active, battle.second.active), state["sides"], strict=True)
    ]
    winner = None if battle.winner == Winner.UNDECIDED else battle.winner
    ours = _comparable(state, winner, [battle.legal(0), battle.legal(1)], stats)
    theirs = _comparable(step.state, step.winner, step.legal, step.stats)
    return [Difference(*found) for found in differences(ours, theirs)]


def _in_words(index: int, side: State) -> str:
    pokemon, active = side["team"][0], side["active"] or {}
    parts = [active.get("species", pokemon["species"]), f"{pokemon['hp']} HP", pokemon["status"]]
    parts += [active.get("ability"), pokemon["item"], *active.get("volatiles", ()), *side["conditions"]]
    parts += [f"{stat} {stage:+}" for stat, stage in active.get("boosts", {}).items()]
    return f"p{index + 1} before: {', '.join(filter(None, parts))}"


def _mismatch(trace: Trace, number: int, found: list[Difference]) -> Mismatch:
    step, before = trace.steps[number], trace.steps[max(number - 1, 0)].state
    suspects = {to_id(line.split("|")[3]) for line in step.log if line.startswith("|move|")}
    for side in (*before["sides"], *step.state["sides"]):
        suspects |= {side["team"][0]["item"], (side["active"] or {}).get("ability", "")}
    in_play = [_in_words(index, side) for index, side in enumerate(before["sides"])]
    return Mismatch(number, before["turn"], found, in_play, step.log, sorted(suspects - {""}))


def _crash(error: Exception) -> Difference:
    frames = traceback.extract_tb(error.__traceback__)[::-1][:3]
    places = [f"{Path(frame.filename).name}:{frame.lineno}" for frame in frames]
    return Difference(f"crash in {places[0]}", f"{error!r} at {' < '.join(places)}", None)


def replay(trace: Trace, *, copies: bool = False) -> Mismatch | None:
    """None if the engine agrees with Showdown from the first step to the last.

    With `copies`, so must a clone, an overwritten copy and a battle rebuilt from its description.
    """
    chance = ForcedChance(trace.seed)
    for number, step in enumerate(trace.steps):
        chance.begin_step(number)
        try:
            if step.choices is None:
                battle = new_battle(trace.format, trace.teams[0], trace.teams[1], chance)
                followers = Copies(battle, trace) if copies else None
            elif number == 1 and trace.picks:
                battle = with_picks(battle, *trace.picks)
                followers = Copies(battle, trace) if copies else None
            else:
                if followers:
                    followers.before_step(step.choices)
                battle.step(*step.choices)
            found = _compare(battle, trace, step)
            if followers and not found:
                found = [Difference(*it) for it in followers.differences()]
        except Exception as error:
            # A crash is one battle's mismatch; the others are still worth counting.
            found = [_crash(error)]
        if found:
            return _mismatch(trace, number, found)
    return None
