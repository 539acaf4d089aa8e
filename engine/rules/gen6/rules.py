"""The rules of gen 6."""

from engine.move import Use
from engine.rules.accuracy import lands
from engine.rules.catalog import Catalog
from engine.rules.gen6.effects import FullStockpile, gen6_abilities, gen6_items, gen6_moves
from engine.rules.gen7.rules import Gen7Rules
from engine.rules.names import Vol
from engine.rules.using import gets_through, is_within_reach, suits_type, takes_effect


class Gen6Rules(Gen7Rules):
    def revise(self, catalog: Catalog) -> None:
        super().revise(catalog)
        catalog.moves.update(gen6_moves())
        catalog.abilities.update(gen6_abilities())
        catalog.items.update(gen6_items())
        catalog.volatiles[Vol.STOCKPILE] = FullStockpile("stockpile")

    def clears_defences(self, use: Use) -> bool:
        """A type's immunity comes before guards and abilities."""
        if not is_within_reach(use) or not suits_type(use):
            return False
        return gets_through(use) and takes_effect(use) and lands(use)
