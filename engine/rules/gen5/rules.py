"""The rules of gen 5."""

from engine.rules.catalog import Catalog
from engine.rules.gen5.effects import gen5_abilities, gen5_volatiles
from engine.rules.gen5.moves import gen5_moves
from engine.rules.gen6.rules import Gen6Rules


class Gen5Rules(Gen6Rules):
    def revise(self, catalog: Catalog) -> None:
        super().revise(catalog)
        catalog.moves.update(gen5_moves())
        catalog.abilities.update(gen5_abilities())
        catalog.volatiles.update(gen5_volatiles())
