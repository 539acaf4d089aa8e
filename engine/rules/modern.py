"""The rule set of gens 9 and 8. Gens 7 to 2 and Champions inherit it, each from the next, and revise it."""

from typing import Final

from mypy_extensions import i64

from engine.dex import MoveData, to_id
from engine.formats import Format
from engine.move import Move, Use
from engine.passive import INERT, Passive
from engine.pokemon import Pokemon, volatile_key
from engine.position import Position
from engine.rules import acting, damage, estimates, hits, using
from engine.rules.accuracy import lands
from engine.rules.catalog import Catalog
from engine.rules.names import Pending, Rare, Vol
from engine.rules.options import offer_replacements, offer_turn
from engine.rules.positions import load_effects, save_effects
from engine.rules.reactions import leave_play
from engine.rules.standing import refresh_types
from engine.rules.stats import ordering_speed, speed_of
from engine.rules.switching import greet, place
from engine.rules.traits import Item, Mark, MoveTrait
from engine.rules.turn import chosen_priority, move_priority, open_battle, roll_quick_claws, take_choices
from engine.ruleset import Rules
from engine.state import Battle, Side
from engine.terms import Power

# By family and item: the forme that it takes as the battle starts, and what its Iron Head becomes.
_CROWNED: Final = {
    ("zacian", "rustedsword"): ("zaciancrowned", "behemothblade"),
    ("zamazenta", "rustedshield"): ("zamazentacrowned", "behemothbash"),
}
_ULTRA_BURSTERS: Final = ("necrozmadawnwings", "necrozmaduskmane")
_NOT_PASSED: Final[i64] = (
    Vol.TRAPPED | Vol.CHOICE_LOCK | Vol.DYNAMAX | Vol.ATTRACT | Vol.PREPARING | Vol.DEFENSE_CURL
    | Vol.DESTINY_BOND | Vol.DISABLE | Vol.ENCORE | Vol.GLAIVE_RUSH | Vol.CHI_STRIKE | Vol.IMPRISON
    | Vol.LOCK_ON | Vol.MINIMIZE | Vol.SALT_CURE | Vol.SMACK_DOWN | Vol.STOCKPILE | Vol.SYRUP_BOMB
    | Vol.TORMENT | Vol.YAWN | Vol.ABILITY_ACTIVE
)  # fmt: skip
_RARE_NOT_PASSED: Final[i64] = (
    -Rare.FORESIGHT
    | -Rare.MIRACLE_EYE
    | -Rare.NIGHTMARE
    | -Rare.FOLLOW_ME
    | -Rare.SURE_TOXIC
    | -Rare.AUTOTOMIZE
    | -Rare.MUD_SPORT
    | -Rare.WATER_SPORT
    | -Rare.SUBSTITUTE_BROKEN
)


class ModernRules(Rules):
    def __init__(self, format: Format) -> None:
        super().__init__(format)
        self.catalog = Catalog(self.dex)
        self.not_passed = _NOT_PASSED
        self.rare_not_passed = _RARE_NOT_PASSED
        self.revise(self.catalog)
        for bit, volatile in self.catalog.volatiles.items():
            volatile.bit = bit
            self.volatiles[volatile_key(bit)] = volatile
        # These take the indexes `STRUGGLE` and `RECHARGE`.
        self.move("struggle")
        self.add_move(
            MoveData("recharge", "Recharge", "???", "Physical", 0, 0, 1, 0, "self", frozenset(), {"pp": 1})
        )

    def revise(self, catalog: Catalog) -> None:
        """Put in what differs from the next generation, after that generation has done the same."""

    def new_move(self, data: MoveData) -> Move:
        return self.catalog.move(data)

    def new_ability(self, key: str) -> Passive:
        return self.catalog.ability(key) if self.mechanics.has_abilities else INERT

    def new_item(self, key: str) -> Passive:
        return self.catalog.item(key)

    def prepare(self, pokemon: Pokemon) -> None:
        for slot in range(pokemon.move_count()):
            move = pokemon.move(slot)
            if move.traits & (MoveTrait.CONDITIONAL | MoveTrait.NOT_TWICE) or move.id == "sketch":
                pokemon.build.has_fussy_move = True
        build, item = pokemon.build, pokemon.item
        bursts = item.id == "ultranecroziumz" and build.species.id in _ULTRA_BURSTERS
        build.mega = "necrozmaultra" if bursts else self.mega_forme(pokemon)
        build.mega_power = Power.BURST if bursts else Power.MEGA if build.mega else 0
        build.has_power = bool(build.mega or item.traits & Item.Z_CRYSTAL)
        reverts = item.traits & Item.PRIMAL_ORB != 0 and item.bound_to == build.species.family
        build.forgoes_gimmick = build.has_power or reverts

    def mega_forme(self, pokemon: Pokemon) -> str:
        """The id of the forme that it can Mega Evolve into, or ""."""
        species = pokemon.build.species
        if species.id == "rayquaza" and self.format.mega_by_move and not pokemon.item.traits & Item.Z_CRYSTAL:
            return "rayquazamega" if pokemon.slot_of(self.move("dragonascent").index) >= 0 else ""
        formes = self.formes_by_stone(pokemon)
        forme = formes.get(species.id) or formes.get(species.family, "")
        return "" if forme == species.id else forme

    def formes_by_stone(self, pokemon: Pokemon) -> dict[str, str]:
        stone = self.dex.all_items.get(pokemon.item.id, {}).get("megaStone", {})
        return {to_id(plain): to_id(mega) for plain, mega in stone.items()}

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
        roll_quick_claws(battle)
        for side in (battle.first, battle.second):
            if side.pending & Pending.MOVE:
                self.fix_order(side)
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

    def fix_order(self, side: Side) -> None:
        side.priority = chosen_priority(side)
        side.fixed_speed = side.active.speed

    def action_speed(self, pokemon: Pokemon) -> i64:
        return ordering_speed(pokemon, speed_of(pokemon))

    def greet(self, side: Side) -> None:
        both = side.foe.pending & Pending.ENTER != 0
        side.foe.pending &= ~Pending.ENTER
        greet(side.battle, both or side.index == 0, both or side.index == 1)

    def act(self, user: Pokemon, move: Move, marks: i64, priority: i64) -> None:
        acting.act(user, move, marks, priority)

    def stays_frozen(self, use: Use) -> bool:
        return acting.stays_frozen(use)

    def confusion_damage(self, pokemon: Pokemon) -> i64:
        return damage.confusion_damage(pokemon)

    def clears_defences(self, use: Use) -> bool:
        if use.target.volatiles & Vol.CHARGING and not using.is_within_reach(use):
            return False
        return using.gets_through(use) and using.takes_effect(use) and lands(use)

    def deliver(self, use: Use) -> bool:
        return hits.deliver(use)

    def land_future_move(self, use: Use) -> None:
        user = use.user
        if user.live_ability.id == "infiltrator" and self.mechanics.infiltrator_passes_substitute:
            use.marks |= Mark.INFILTRATES
        using.reach_target(use)
        if user.live_item.id == "lifeorb":
            user.live_item.after_success(user, use)

    def roll_damage(self, use: Use, power: i64) -> i64:
        # Not through `assess` and `rolled`, for speed: rules that replace those replace this too.
        damage.assess(use, power, damage.rolls_crit(use))
        if use.marks & Mark.PIERCED:
            damage.say_pierced(use)
        return damage.rolled(use, use.user.battle.chance.below(16))

    def assess(self, use: Use, power: i64, crit: bool) -> None:
        damage.assess(use, power, crit)

    def rolled(self, use: Use, roll: i64) -> i64:
        return damage.rolled(use, roll)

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

    def damage_rolls(
        self, user: Pokemon, move: Move, crit: bool, hit: i64, as_z_move: bool = False
    ) -> list[int]:
        return estimates.damage_rolls(user, move, crit, hit, as_z_move)

    def mean_damage(self, user: Pokemon, move: Move, as_z_move: bool = False) -> i64:
        return estimates.mean_damage(user, move, as_z_move)
