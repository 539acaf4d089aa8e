"""Checks that the ways of copying a battle, on which the search relies, lose nothing."""

from collections.abc import Iterator
from typing import Any

from bot.lab.verify.states import differences, to_state
from bot.lab.verify.traces import State, Trace
from engine.build import build_battle
from engine.choices import PASS, SWITCH, choices_in
from engine.describe import describe, unpack_stats
from engine.state import Battle

_STEPS_ASTRAY = 3


def _summary(battle: Battle, trace: Trace) -> State:
    """All that can be seen of a battle. Switches go by species, since a rebuilt team is in another order."""
    legal = [
        sorted(
            side.team[choice - SWITCH].build.set.species if SWITCH <= choice < PASS else f"choice {choice}"
            for choice in choices_in(battle.legal(side.index))
        )
        for side in (battle.first, battle.second)
    ]
    in_play = [side.active for side in (battle.first, battle.second) if side.active.in_play]
    stats = [list(unpack_stats(pokemon.max_hp, pokemon.stats)) for pokemon in in_play]
    return {
        **to_state(describe(battle), trace.teams),
        "legal": legal,
        "stats": stats,
        "winner": battle.winner,
    }


class Copies:
    """Follows one battle. Call `before_step`, step the battle, then read `differences`."""

    def __init__(self, battle: Battle, trace: Trace) -> None:
        self._battle = battle
        self._trace = trace
        self._reused = battle.clone()
        self._stepped: dict[str, Battle] = {}

    def before_step(self, choices: list[int]) -> None:
        # As in a search, the reused copy has wandered elsewhere before it is overwritten.
        for _ in range(_STEPS_ASTRAY):
            if self._reused.legal(0):
                options = [choices_in(self._reused.legal(side)) for side in (0, 1)]
                self._reused.step(*(legal[self._reused.turn % len(legal)] for legal in options))
        self._reused.copy_from(self._battle)
        self._stepped = {"clone": self._battle.clone(), "copy_from": self._reused}
        for copy in self._stepped.values():
            copy.step(*choices)

    def differences(self) -> Iterator[tuple[str, Any, Any]]:
        """Each as the field, the copy's value and the battle's."""
        battle, copies = self._battle, dict(self._stepped)
        if battle.legal(0):
            copies["rebuilt"] = build_battle(describe(battle), battle.chance)
        original = _summary(battle, self._trace)
        for name, copy in copies.items():
            yield from differences(_summary(copy, self._trace), original, name)
