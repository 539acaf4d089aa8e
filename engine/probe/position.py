"""Damage, speed and priority in a given position."""

from dataclasses import replace
from typing import Literal, final

from engine.build import build_battle
from engine.chance import Chance
from engine.position import PokemonState, Position
from engine.state import Battle

Effectiveness = Literal["harmless", "resisted", "neutral", "super effective"]


@final
class Probe:
    def __init__(self, position: Position) -> None:
        self._position = position
        self._battle: Battle | None = None
        self._scratch: Battle | None = None

    def replace(self, side: int, pokemon: PokemonState) -> None:
        """Suppose that another Pokémon, or another set, were the one that a side has in play."""
        sides = list(self._position.sides)
        sides[side] = replace(sides[side], team=[pokemon, *sides[side].team[1:]])
        self._position = replace(self._position, sides=sides)
        self._battle = self._scratch = None

    def damage(
        self, side: int, move_id: str, crit: bool = False, hit: int = 1, as_z_move: bool = False
    ) -> list[int]:
        """Every roll of one hit on the foe in play: [0] if it is immune, [] if it is no plain roll."""
        built = self._built()
        if self._scratch is None:
            self._scratch = built.clone()
        else:
            self._scratch.copy_from(built)
        user = self._scratch.side(side).active
        return built.rules.damage_rolls(user, built.rules.move(move_id), crit, hit, as_z_move)

    def effectiveness(self, side: int, move_id: str) -> Effectiveness | None:
        """What a hit would be announced as; None if it is no plain roll."""
        rolls = self.damage(side, move_id)
        if not rolls or rolls == [0]:
            return "harmless" if rolls else None
        assert self._scratch
        steps = self._scratch.use.effectiveness
        return "super effective" if steps > 0 else "resisted" if steps else "neutral"

    def speed(self, side: int) -> int:
        """Speed with stages, status, ability, item and Tailwind, but not Trick Room."""
        built = self._built()
        return built.rules.speed(built.side(side).active)

    def priority(self, side: int, move_id: str) -> int:
        built = self._built()
        return built.rules.priority(built.side(side).active, built.rules.move(move_id))

    def _built(self) -> Battle:
        if self._battle is None:
            self._battle = build_battle(self._position, Chance(0))
        return self._battle
