"""What a move would be and do if the first side used it now, answered by the rules themselves."""

from bisect import bisect_left
from dataclasses import dataclass, replace
from functools import cache
from itertools import count
from math import prod

from engine.build import build_battle
from engine.chance import Chance
from engine.move import Move, Target, Use
from engine.position import Position
from engine.rules.accuracy import lands
from engine.rules.acting import STRUGGLE
from engine.rules.formes import mega_evolve, terastallize
from engine.rules.modern import ModernRules
from engine.rules.names import Vol
from engine.rules.traits import Mark
from engine.rules.using import adapt, start_use
from engine.rules.volatiles import add_volatile
from engine.rules.z_moves import make_z_move
from engine.state import Battle
from engine.terms import TYPE_NAMES, Category, type_names

_CATEGORIES = {Category.PHYSICAL: "Physical", Category.SPECIAL: "Special", Category.STATUS: "Status"}


@dataclass(frozen=True)
class MovePreview:
    # The id of the move that would be used, which may be a Max Move or a Z-Move.
    move: str
    type: str
    category: str
    power: int
    # The chance in percent that it lands; 0 for a move that makes no accuracy check.
    accuracy: int
    priority: int
    # The fewest and the most hits.
    hits: tuple[int, int]
    # The type multiplier; None for a move that does no plain damage.
    effectiveness: float | None = None
    # The least and the most of the foe's whole HP that it takes, over all hits and without luck in
    # critical hits. None where the rules cannot say before the turn is played.
    damage: tuple[float, float] | None = None


def preview_move(
    position: Position, move_id: str, *, gimmick: bool = False, mega: bool = False, z_move: bool = False
) -> MovePreview:
    """With `gimmick` the user first Terastallizes or Dynamaxes, and with `mega` it first Mega Evolves."""
    battle = build_battle(position, Chance(0))
    user, move = battle.first.active, battle.rules.move(move_id)
    if gimmick and battle.rules.has_tera:
        terastallize(user)
    elif gimmick:
        add_volatile(user, Vol.DYNAMAX, user)
    if mega:
        mega_evolve(user)
    # The copies that the questions are put to carry this along.
    battle.first.chose_z_move = z_move
    is_modern = isinstance(battle.rules, ModernRules)
    preview = _as_adapted(battle, move) if is_modern else _as_listed(battle, move)
    if move.category == Category.STATUS:
        return preview
    return _with_damage(preview, battle, move, is_modern)


def _as_listed(battle: Battle, move: Move) -> MovePreview:
    priority = battle.rules.priority(battle.clone().first.active, move)
    facts = TYPE_NAMES[move.type], _CATEGORIES[move.category], move.power, move.accuracy, priority
    return MovePreview(move.id, *facts, (move.min_hits, move.max_hits))


def _as_adapted(battle: Battle, move: Move) -> MovePreview:
    use = _aimed(battle, move)
    use.hit = 1
    return replace(
        _as_listed(battle, move),
        move=use.move.id,
        type=TYPE_NAMES[use.type],
        category=_CATEGORIES[use.category],
        power=0 if use.category == Category.STATUS else max(0, use.move.base_power(use)),
        accuracy=_accuracy(battle, move) if use.accuracy and use.aim <= Target.SPREAD else 0,
        hits=(use.hits or use.move.min_hits, use.hits or use.move.max_hits),
    )


def _aimed(battle: Battle, move: Move) -> Use:
    """On a copy, since asking disturbs a battle."""
    user = battle.clone().first.active
    use = start_use(user, move, Mark.MAXED if user.volatiles & Vol.DYNAMAX and move.index != STRUGGLE else 0)
    if user.side.chose_z_move:
        use.marks |= Mark.Z_POWERED
        make_z_move(use)
    adapt(use)
    return use


@cache
def _luck_that_draws(number: int) -> int:
    """The state of a `Chance` whose next draw below 100 is `number`."""
    return Chance(next(seed for seed in count() if Chance(seed).below(100) == number)).state


def _accuracy(battle: Battle, move: Move) -> int:
    """The rules only say whether a move lands, so this finds the first draw on which it misses."""

    def misses(draw: int) -> bool:
        use = _aimed(battle, move)
        use.user.battle.chance.state = _luck_that_draws(draw)
        return not lands(use)

    return bisect_left(range(100), True, key=misses)


def _with_damage(preview: MovePreview, battle: Battle, move: Move, is_modern: bool) -> MovePreview:
    rules, foe = battle.rules, battle.second.active
    whole, as_z_move = int(foe.max_hp), battle.first.chose_z_move
    crit = rules.mechanics.high_ratio_always_crits and move.crit_stage > 1
    fewest, most = preview.hits
    copies = [battle.clone() for _ in range(most)]
    rolls = [
        rules.damage_rolls(it.first.active, move, crit, hit, as_z_move) for hit, it in enumerate(copies, 1)
    ]
    if rolls[0] == [0]:
        return replace(preview, effectiveness=0.0, damage=(0.0, 0.0))
    if not all(rolls):
        fixed = 0 if preview.power > 1 else rules.mean_damage(battle.clone().first.active, move, as_z_move)
        return replace(preview, damage=(int(fixed) / whole,) * 2 if fixed else None)
    if is_modern:
        effectiveness = 2.0 ** copies[0].use.effectiveness
    else:
        effectiveness = prod(rules.dex.type_chart[preview.type][name] for name in type_names(foe.types))
    damage = sum(map(min, rolls[:fewest])) / whole, sum(map(max, rolls)) / whole
    return replace(preview, effectiveness=effectiveness, damage=damage)
