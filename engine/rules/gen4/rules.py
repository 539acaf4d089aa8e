"""The rules of gen 4: its order of entry effects, of a move's checks and of the end of a turn."""

from typing import Final

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Move, Use
from engine.narration import Event, report, say
from engine.pokemon import Pokemon
from engine.rules import acting, hits
from engine.rules.catalog import Catalog
from engine.rules.damage import rolls_crit
from engine.rules.field import hazard_numbered
from engine.rules.gen4 import accuracy, damage
from engine.rules.gen4.abilities import gen4_abilities
from engine.rules.gen4.damage import typeless_damage
from engine.rules.gen4.items import Hurrying, ReadySash, gen4_items
from engine.rules.gen4.status_moves import gen4_moves
from engine.rules.gen4.volatiles import TOGETHER, VOLATILE_RANKS, gen4_volatiles
from engine.rules.gen5.rules import Gen5Rules
from engine.rules.health import ask_switch
from engine.rules.names import Hazard, Pending, Rare, Recent, Timer, Vol
from engine.rules.reactions import lull
from engine.rules.standing import foe_of
from engine.rules.stats import chain, felt_stage, ordering_speed, scaled, staged
from engine.rules.status import cure
from engine.rules.switching import bless, restart_status, step_on
from engine.rules.traits import Ability, Flag
from engine.rules.using import gets_through, is_within_reach, suits_type, takes_effect
from engine.rules.volatiles import add_volatile
from engine.state import Side
from engine.terms import Category, Stat, Status, Type

_ABILITY_RANKS: Final = {"shedskin": 3, "speedboost": 3, "baddreams": 10}
_ITEM_RANKS: Final = {"blacksludge": 4, "leftovers": 4, "flameorb": 20, "stickybarb": 20, "toxicorb": 20}


class Gen4Rules(Gen5Rules):
    def revise(self, catalog: Catalog) -> None:
        super().revise(catalog)
        catalog.moves.update(gen4_moves(self.dex))
        catalog.abilities.update(gen4_abilities())
        catalog.items.update(gen4_items(self.dex))
        catalog.volatiles.update(gen4_volatiles())
        catalog.plates_are_bound = False
        self.not_passed &= ~(Vol.TRAPPED | Vol.LOCK_ON)
        self.rare_not_passed &= ~(-Rare.MUD_SPORT | -Rare.WATER_SPORT)
        self._order_residuals(catalog)

    def _order_residuals(self, catalog: Catalog) -> None:
        ranks = self.ranks
        ranks.countdowns, ranks.wish, ranks.weather, ranks.future_move = 1 * 32, 7 * 32, 8 * 32, 11 * 32 + 3
        ranks.poison = ranks.burn = TOGETHER + 6
        catalog.volatiles[Vol.PERISH_SONG].residual_rank = 12 * 32 + 1
        for bit, rank in VOLATILE_RANKS.items():
            catalog.volatiles[bit].residual_rank = TOGETHER + rank
        for key, rank in _ABILITY_RANKS.items():
            catalog.abilities[key].residual_rank = TOGETHER + rank
        for key, rank in _ITEM_RANKS.items():
            catalog.items[key].residual_rank = TOGETHER + rank

    def speed(self, pokemon: Pokemon) -> i64:
        """Paralysis is one factor among the others."""
        speed = pokemon.stat(Stat.SPE)
        if not pokemon.in_play:
            return speed
        speed = staged(speed, felt_stage(pokemon, pokemon.stage(Stat.SPE)))
        slowed = pokemon.status == Status.PARALYSIS and not pokemon.live_ability.traits & Ability.QUICK_FEET
        factor = chain(1024 if slowed else 4096, pokemon.effective_ability.speed_factor(pokemon))
        factor = chain(factor, pokemon.live_item.speed_factor(pokemon))
        return scaled(2 * speed if pokemon.side.timers & Timer.TAILWIND else speed, factor)

    def action_speed(self, pokemon: Pokemon) -> i64:
        return ordering_speed(pokemon, self.speed(pokemon))

    def fix_order(self, side: Side) -> None:
        super().fix_order(side)
        pokemon, item = side.active, side.active.live_item
        if side.precedence < 0:
            # Of two that lag alike, the slower goes first.
            side.fixed_speed = -self.speed(pokemon)
        if isinstance(item, Hurrying) and side.foe.pending & Pending.MOVE and item.hurries(pokemon):
            side.precedence += 1
            pokemon.recent |= Recent.HURRIED

    def greet(self, side: Side) -> None:
        """Each Pokémon meets all of its own entry effects before the other meets any."""
        pokemon = side.active
        order = side.hazard_order
        while order:
            self._step_on(pokemon, hazard_numbered(order & 7))
            order >>= 3
        self.arrive(pokemon)
        if pokemon.hp:
            report(pokemon, Event.ENTRY)
            pokemon.live_ability.on_start(pokemon)
            pokemon.item.on_start(pokemon)
            self.after_arrival(pokemon)

    def _step_on(self, pokemon: Pokemon, hazard: i64) -> None:
        sheltered = pokemon.volatiles & Vol.SUBSTITUTE | pokemon.live_ability.traits & Ability.MAGIC_GUARD
        if hazard != Hazard.TOXIC_SPIKES or not sheltered or pokemon.has_type(Type.POISON):
            step_on(pokemon, hazard)

    def arrive(self, pokemon: Pokemon) -> None:
        """Between the hazards and the start of its ability."""
        restart_status(pokemon)
        if pokemon.side.blessings and pokemon.hp:
            bless(pokemon)
            pokemon.last_move = pokemon.last_base_move = pokemon.battle.last_move
        elif pokemon.side.blessings:
            ask_switch(pokemon, 0)
        lull(pokemon.battle)

    def after_arrival(self, pokemon: Pokemon) -> None:
        foe_of(pokemon).clear_volatile(Rare.SUBSTITUTE_BROKEN)

    def act(self, user: Pokemon, move: Move, marks: i64, priority: i64) -> None:
        item = user.live_item
        if user.recent & Recent.HURRIED and isinstance(item, Hurrying):
            item.show(user)
        acting.act(user, move, marks, priority)

    def stays_frozen(self, use: Use) -> bool:
        user = use.user
        if (user.battle.chance.odds(1, 5) and cure(user)) or use.flags & Flag.DEFROST:
            return False
        say(user, Line.FROZEN)
        return True

    def confusion_damage(self, pokemon: Pokemon) -> i64:
        return typeless_damage(pokemon, pokemon, self.moves[0], 40, Category.PHYSICAL)

    def clears_defences(self, use: Use) -> bool:
        """A move can miss before it meets a guard."""
        if not is_within_reach(use) or not suits_type(use) or not accuracy.lands(use):
            return False
        return takes_effect(use) and gets_past_all(use)

    def land_future_move(self, use: Use) -> None:
        side = use.target.side
        use.type = Type.TYPELESS
        use.flags |= Flag.FIXED_DAMAGE
        if not side.future_damage:
            side.future_damage = typeless_damage(use.user, use.target, use.move, use.power, use.category)
        if is_within_reach(use) and accuracy.lands(use) and gets_past_all(use):
            hits.deliver(use)

    def roll_damage(self, use: Use, power: i64) -> i64:
        self.assess(use, power, rolls_crit(use))
        return self.rolled(use, use.user.battle.chance.below(16))

    def assess(self, use: Use, power: i64, crit: bool) -> None:
        damage.assess(use, power, crit)

    def rolled(self, use: Use, roll: i64) -> i64:
        return damage.rolled(use, roll)


def gets_past_all(use: Use) -> bool:
    """Guards and abilities, after which a Focus Sash gets ready."""
    if not gets_through(use):
        return False
    target = use.target
    if isinstance(target.live_item, ReadySash) and target.hp == target.max_hp:
        add_volatile(target, Rare.FOCUS_SASH, target)
    return True
