"""The rule set of gens 8 and 9, which differ in a few marked places."""

from typing import Final, final

from mypy_extensions import i64

from engine.dex import MoveData
from engine.formats import Format
from engine.move import Move
from engine.passive import Passive
from engine.pokemon import Pokemon
from engine.position import Position
from engine.rules import estimates
from engine.rules.catalog import Catalog
from engine.rules.options import offer_replacements, offer_turn
from engine.rules.positions import load_effects, save_effects
from engine.rules.reactions import leave_play
from engine.rules.standing import refresh_types
from engine.rules.stats import speed_of
from engine.rules.switching import place
from engine.rules.traits import MoveTrait
from engine.rules.turn import move_priority, open_battle, take_choices
from engine.ruleset import Rules
from engine.state import Battle

# By family and item: the forme that it takes as the battle starts, and what its Iron Head becomes.
_CROWNED: Final = {
    ("zacian", "rustedsword"): ("zaciancrowned", "behemothblade"),
    ("zamazenta", "rustedshield"): ("zamazentacrowned", "behemothbash"),
}


@final
class ModernRules(Rules):
    def __init__(self, format: Format) -> None:
        super().__init__(format)
        self.catalog = Catalog(self.dex)
        # These take the indexes `STRUGGLE` and `RECHARGE`.
        self.move("struggle")
        self.add_move(
            MoveData("recharge", "Recharge", "???", "Physical", 0, 0, 1, 0, "self", frozenset(), {"pp": 1})
        )

    def new_move(self, data: MoveData) -> Move:
        return self.catalog.move(data)

    def new_ability(self, key: str) -> Passive:
        return self.catalog.ability(key)

    def new_item(self, key: str) -> Passive:
        return self.catalog.item(key)

    def prepare(self, pokemon: Pokemon) -> None:
        for slot in range(pokemon.move_count()):
            move = pokemon.move(slot)
            if move.traits & (MoveTrait.CONDITIONAL | MoveTrait.NOT_TWICE) or move.id == "sketch":
                pokemon.build.has_fussy_move = True
        held = self.dex.all_items.get(pokemon.item.id, {})
        is_own_stone = (
            "megaStone" in held or "isPrimalOrb" in held
        ) and pokemon.item.bound_to == pokemon.species.family
        pokemon.build.forgoes_gimmick = is_own_stone or "zMove" in held

    def take_battle_forme(self, pokemon: Pokemon) -> None:
        if not pokemon.item.bound_to or (pokemon.species.family, pokemon.item.id) not in _CROWNED:
            return
        forme, signature = _CROWNED[pokemon.species.family, pokemon.item.id]
        pokemon.own_species = self.species(forme)
        pokemon.own_stats = pokemon.build.stats(pokemon.own_species)
        slot = pokemon.slot_of(self.move("ironhead").index)
        if slot >= 0:
            pokemon.own_moves += (self.move(signature).index - self.move("ironhead").index) << 12 * slot
            pokemon.set_pp(slot, self.move(signature).max_pp)
        pokemon.reset()
        refresh_types(pokemon)

    def start(self, battle: Battle) -> None:
        if self.format.team_preview:
            battle.offer_leads()
        else:
            self._open(battle)

    def step(self, battle: Battle, first: i64, second: i64) -> None:
        if battle.turn or battle.first.must_switch or battle.second.must_switch:
            take_choices(battle, first, second)
        else:
            battle.take_leads(first, second)
            self._open(battle)

    def _open(self, battle: Battle) -> None:
        for side in (battle.first, battle.second):
            for pokemon in side.team:
                self.take_battle_forme(pokemon)
        open_battle(battle)

    def load(self, battle: Battle, position: Position) -> None:
        for side in (battle.first, battle.second):
            if side.active.fainted and not battle.mid_turn:
                side.must_switch = True
            if not side.bench() and not side.switch_move:
                side.must_switch = False
        load_effects(battle, position)
        if battle.first.must_switch or battle.second.must_switch:
            offer_replacements(battle.first)
            offer_replacements(battle.second)
        elif battle.turn:
            offer_turn(battle.first)
            offer_turn(battle.second)
        else:
            battle.offer_leads()

    def save(self, battle: Battle, position: Position) -> None:
        save_effects(battle, position)

    def stage(self, pokemon: Pokemon) -> None:
        if not pokemon.in_play:
            old = pokemon.side.active
            if old.in_play:
                leave_play(old)
            place(pokemon)
            pokemon.turns_active = 1
            pokemon.recent = 0

    def speed(self, pokemon: Pokemon) -> i64:
        return speed_of(pokemon)

    def priority(self, pokemon: Pokemon, move: Move) -> i64:
        return move_priority(pokemon, move)

    def damage_rolls(self, user: Pokemon, move: Move, crit: bool, hit: i64) -> list[int]:
        return estimates.damage_rolls(user, move, crit, hit)

    def mean_damage(self, user: Pokemon, move: Move) -> i64:
        return estimates.mean_damage(user, move)
