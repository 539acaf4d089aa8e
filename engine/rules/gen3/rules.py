"""The rules of gen 3: its order of a move's checks and hits."""

from typing import Final

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Use
from engine.narration import say
from engine.pokemon import Pokemon
from engine.rules.accuracy import knocks_out
from engine.rules.catalog import Catalog
from engine.rules.gen3.moves import gen3_moves, gen3_volatiles
from engine.rules.gen3.passives import gen3_abilities, gen3_items
from engine.rules.gen4 import accuracy
from engine.rules.gen4.damage import finished
from engine.rules.gen4.rules import Gen4Rules
from engine.rules.hits import (
    ON_SUBSTITUTE,
    after_all_hits,
    count_hits,
    goes_on,
    hit_once,
    remember_attack,
    take_recoil,
)
from engine.rules.names import Vol
from engine.rules.reactions import update
from engine.rules.traits import Flag
from engine.rules.using import gets_through, is_immune, is_within_reach
from engine.state import Side
from engine.terms import Outcome

_FASTEST: Final = 8191


class Gen3Rules(Gen4Rules):
    def revise(self, catalog: Catalog) -> None:
        super().revise(catalog)
        catalog.moves.update(gen3_moves(self.dex))
        catalog.abilities.update(gen3_abilities())
        catalog.items.update(gen3_items(catalog.items))
        catalog.volatiles.update(gen3_volatiles())

    def action_speed(self, pokemon: Pokemon) -> i64:
        if pokemon.battle.quick_claws_work and pokemon.live_item.id == "quickclaw":
            return _FASTEST
        return self.speed(pokemon)

    def greet(self, side: Side) -> None:
        side.foe.active.volatiles &= ~Vol.ATTRACT
        super().greet(side)

    def after_arrival(self, pokemon: Pokemon) -> None:
        """The trace of a broken substitute stays."""

    def clears_defences(self, use: Use) -> bool:
        """An immunity shows only after a guard or an ability has had its say, and in place of a miss."""
        if not is_within_reach(use):
            return False
        immune = is_immune(use)
        if use.flags & Flag.OHKO:
            if not knocks_out(use):
                return False
        elif not accuracy.finds_target(use):
            say(use.target if immune else use.user, Line.IMMUNE if immune else Line.MISSES)
            return False
        if not gets_through(use):
            return False
        if immune:
            say(use.target, Line.IMMUNE)
        return not immune

    def lands_on_user(self, use: Use) -> bool:
        hits = accuracy.finds_target(use)
        say(use.user, Line.NONE if hits else Line.MISSES_ITSELF)
        return hits

    def deliver(self, use: Use) -> bool:
        """Faints wait until the move is over, so recoil can make a tie."""
        user, target = use.user, use.target
        last = self.make_hits(use)
        if use.total_damage and use.move.recoil:
            take_recoil(use, use.total_damage)
        if target is not user:
            remember_attack(use, last, 0)
        if use.flags & Flag.OHKO and not target.hp:
            say(target, Line.KNOCKED_OUT)
        if last >= 0:
            update(user.battle)
            after_all_hits(use)
        return last >= Outcome.DONE or last == ON_SUBSTITUTE

    def make_hits(self, use: Use) -> i64:
        """What the last hit came to."""
        user, target = use.user, use.target
        if not use.flags & Flag.MULTI_HIT:
            use.hit = 1
            last = self.hit(use)
            use.total_damage = max(last, 0)
            return last
        planned = count_hits(use)
        made: i64 = 0
        last = Outcome.FAILED
        use.hits = planned
        while made < planned and target.hp and user.hp and (not made or goes_on(use)):
            use.hit = made + 1
            dealt = self.hit(use)
            if dealt == Outcome.FAILED:
                break
            made += 1
            last = max(dealt, 0)
            use.total_damage += last
            update(user.battle)
        if made:
            say(target, Line.HIT_COUNT, made)
        return last

    def hit(self, use: Use) -> i64:
        return hit_once(use)

    def rolled(self, use: Use, roll: i64) -> i64:
        return max(finished(use, use.unrolled) * (100 - roll) // 100, 1)
