"""What a move would do, by the same steps that a real use takes."""

from mypy_extensions import i64

from engine.move import Move, Target, Use
from engine.pokemon import Pokemon
from engine.rules.acting import STRUGGLE
from engine.rules.damage import crit_odds
from engine.rules.matchup import is_shielded
from engine.rules.names import Vol
from engine.rules.traits import Flag, Item, Mark
from engine.rules.using import adapt, is_immune, set_breaker, start_use
from engine.rules.z_moves import make_z_move
from engine.terms import Category


def _aim(user: Pokemon, move: Move, as_z_move: bool) -> Use:
    maxed = user.volatiles & Vol.DYNAMAX != 0 and move.index != STRUGGLE and not move.flags & Flag.MAX
    use = start_use(user, move, Mark.MAXED if maxed else 0)
    if as_z_move:
        use.marks |= Mark.Z_POWERED
        make_z_move(use)
    adapt(use)
    user.effective_ability.before_hit(user, use)
    if use.flags & Flag.FUTURE:
        use.flags = Flag.FUTURE
    if user.live_item.traits & Item.GEM and use.type == user.item.type:
        user.put_volatile(Vol.GEM, 1, 0, 0)
    return use


def _is_stopped(use: Use) -> bool:
    target = use.target
    return is_immune(use) or target.effective_ability.absorbs(target, use) or not use.move.try_hit(use)


def damage_rolls(user: Pokemon, move: Move, crit: bool, hit: i64, as_z_move: bool) -> list[int]:
    if move.category == Category.STATUS:
        return []
    use = _aim(user, move, as_z_move)
    use.hit = hit
    if _is_stopped(use):
        return [0]
    if use.flags & (Flag.FIXED_DAMAGE | Flag.OHKO | Flag.IRREGULAR) or is_shielded(use):
        return []
    power = use.move.base_power(use)
    if power <= 0:
        return []
    rules = user.battle.rules
    rules.assess(use, power, crit or crit_odds(use) == 1)
    return [int(rules.rolled(use, rules.roll_count - 1 - roll)) for roll in range(int(rules.roll_count))]


def mean_damage(user: Pokemon, move: Move, as_z_move: bool) -> i64:
    if move.category == Category.STATUS or move.target > Target.SPREAD:
        return 0
    rare_volatiles = user.rare_volatiles
    use = _aim(user, move, as_z_move)
    damage = i64(0) if _is_stopped(use) else _total(use)
    user.volatiles &= ~Vol.GEM
    user.rare_volatiles = rare_volatiles
    user.battle.moving = False
    set_breaker(user.battle, -1)
    return damage


def _total(use: Use) -> i64:
    if use.flags & Flag.OHKO:
        return use.target.hp
    if use.flags & Flag.FAINTS_ON_HIT:
        return use.user.hp
    if use.flags & Flag.FIXED_DAMAGE:
        return use.move.fixed_damage(use)
    loaded = use.user.live_item.traits & Item.LOADED_DICE != 0
    hits = (i64(7) if loaded and use.hits == 10 else use.hits) or (4 if loaded else 3)
    use.hit = (hits + 1) >> 1
    power = use.move.base_power(use)
    if power <= 0:
        return 0
    rules = use.user.battle.rules
    rules.assess(use, power, crit_odds(use) == 1)
    return hits * rules.rolled(use, (rules.roll_count - 1) >> 1)
