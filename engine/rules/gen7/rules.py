"""The rules of gen 7."""

from engine.rules.catalog import Catalog
from engine.rules.gen7.effects import gen7_abilities, gen7_moves
from engine.rules.items.berries import FLAVOUR_BERRIES, FlavourBerry
from engine.rules.modern import ModernRules


class Gen7Rules(ModernRules):
    def revise(self, catalog: Catalog) -> None:
        super().revise(catalog)
        catalog.moves.update(gen7_moves())
        catalog.abilities.update(gen7_abilities())
        catalog.items.update({key: FlavourBerry(stat, 2) for key, stat in FLAVOUR_BERRIES.items()})
