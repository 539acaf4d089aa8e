"""The rules of gen 2."""

from typing import Final, final

from mypy_extensions import i64

from engine.lines import Line, OldLine
from engine.move import Move, Use
from engine.narration import say
from engine.pokemon import Pokemon
from engine.rules.catalog import Catalog
from engine.rules.gen2 import accuracy, acting, damage, hits
from engine.rules.gen2.effects import gen2_items, gen2_volatiles
from engine.rules.gen2.moves import gen2_moves
from engine.rules.gen3.rules import Gen3Rules
from engine.rules.hits import ON_SUBSTITUTE, remember_attack, take_recoil
from engine.rules.names import Rare, Recent, Vol
from engine.rules.standing import foe_of
from engine.rules.status import cure
from engine.rules.traits import Flag
from engine.rules.using import gets_through, takes_effect
from engine.terms import Category, Outcome, Stat, Status, stage_of, stages

_ORDERS: Final = {Vol.BOUND: 3, Vol.PERISH_SONG: 4, Vol.ENCORE: 13}


@final
class Gen2Rules(Gen3Rules):
    def revise(self, catalog: Catalog) -> None:
        super().revise(catalog)
        catalog.moves.update(gen2_moves(self.dex))
        catalog.items.update(gen2_items())
        catalog.volatiles.update(gen2_volatiles())
        self.rare_not_passed &= ~-Rare.FORESIGHT
        self.roll_count = damage.ROLLS
        ranks = self.ranks
        ranks.future_move, ranks.weather, ranks.freeze, ranks.countdowns = 1 * 32 + 3, 2 * 32, 7 * 32, 8 * 32
        ranks.poison = ranks.burn = 0
        catalog.items["leftovers"].residual_rank = 5 * 32 + 1
        for bit, order in _ORDERS.items():
            catalog.volatiles[bit].residual_rank = order * 32 + 1

    def speed(self, pokemon: Pokemon) -> i64:
        return damage.capped_stat(pokemon, Stat.SPE, pokemon.stage(Stat.SPE), False)

    def within_stat_limit(self, pokemon: Pokemon, boosts: i64) -> i64:
        for stat in range(i64(5)):
            if stage_of(boosts, stat) > 0 and damage.is_at_limit(pokemon, stat, pokemon.stage(stat)):
                boosts -= stages(stat, stage_of(boosts, stat))
        return boosts

    def arrive(self, pokemon: Pokemon) -> None:
        if pokemon.status == Status.TOXIC:
            pokemon.status = Status.POISON
            say(pokemon, OldLine.POISON_EASES)
        # Encore goes by `last_base_move`, which a switch leaves alone.
        pokemon.last_move = foe_of(pokemon).last_move = 0
        if not pokemon.side.recent_faints & 1 and not pokemon.recent & Recent.DRAGGED_IN:
            acting.suffer_status(pokemon, Line.HURT_BY_STATUS)

    def act(self, user: Pokemon, move: Move, marks: i64, priority: i64) -> None:
        acting.act(user, move, marks)

    def clears_defences(self, use: Use) -> bool:
        return (
            accuracy.is_within_reach(use) and takes_effect(use) and gets_through(use) and accuracy.lands(use)
        )

    def lands_on_user(self, use: Use) -> bool:
        return accuracy.lands(use)

    def deliver(self, use: Use) -> bool:
        user, target = use.user, use.target
        last = self.make_hits(use)
        if use.category != Category.STATUS:
            remember_attack(use, max(last, 0), 0)
        if use.flags & Flag.OHKO:
            say(target, Line.KNOCKED_OUT)
        if target.status == Status.FREEZE and hits.can_burn(use):
            cure(target)
        if use.total_damage and use.move.recoil:
            take_recoil(use, use.total_damage)
        worked = last >= Outcome.DONE or last == ON_SUBSTITUTE
        if worked and user.status == Status.FREEZE and use.flags & Flag.DEFROST:
            cure(user)
        return worked

    def hit(self, use: Use) -> i64:
        return hits.hit_once(use)

    def roll_damage(self, use: Use, power: i64) -> i64:
        damage.assess(use, power, damage.rolls_crit(use))
        return damage.rolled(use, damage.ROLLS - 1 - use.user.battle.chance.below(damage.ROLLS))

    def assess(self, use: Use, power: i64, crit: bool) -> None:
        damage.assess(use, power, crit)

    def rolled(self, use: Use, roll: i64) -> i64:
        return damage.rolled(use, roll)
