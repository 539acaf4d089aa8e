"""The rules of Champions."""

from typing import final

from engine.lines import Line
from engine.move import Use
from engine.narration import say
from engine.pokemon import Pokemon
from engine.rules.acting import thaws_itself
from engine.rules.catalog import Catalog
from engine.rules.champions.effects import champions_abilities, champions_moves, champions_volatiles
from engine.rules.modern import ModernRules
from engine.rules.status import cure


@final
class ChampionsRules(ModernRules):
    def revise(self, catalog: Catalog) -> None:
        catalog.moves.update(champions_moves())
        catalog.abilities.update(champions_abilities())
        catalog.volatiles.update(champions_volatiles())

    def mega_forme(self, pokemon: Pokemon) -> str:
        """A stone suits only the very forme that it names."""
        return self.formes_by_stone(pokemon).get(pokemon.build.species.id, "")

    def stays_frozen(self, use: Use) -> bool:
        user = use.user
        if thaws_itself(use):
            return False
        user.status_count -= 1
        if (user.status_count <= 0 or user.battle.chance.odds(1, 4)) and cure(user):
            return False
        say(user, Line.FROZEN)
        return True
