"""Z-Moves: which moves a crystal powers, what they become, and what a status Z-Move does first."""

from typing import Final

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Move, Target, Use
from engine.narration import Event, report, say
from engine.pokemon import Pokemon
from engine.rules.boosts import boost
from engine.rules.health import restore
from engine.rules.names import Blessing, Cause, Rare, Vol, ZEffect
from engine.rules.traits import Item
from engine.rules.volatiles import add_volatile
from engine.terms import Boost, Category, Power, Type, drops_in

# By `Type`.
_Z_MOVES: Final = (
    *("", "savagespinout", "blackholeeclipse", "devastatingdrake", "gigavolthavoc", "twinkletackle"),
    *("alloutpummeling", "infernooverdrive", "supersonicskystrike", "neverendingnightmare", "bloomdoom"),
    *("tectonicrage", "subzeroslammer", "breakneckblitz", "aciddownpour", "shatteredpsyche"),
    *("continentalcrush", "corkscrewcrash", "breakneckblitz", "hydrovortex", "breakneckblitz"),
)


def z_slots(pokemon: Pokemon) -> i64:
    """A bit for each move that it can use as a Z-Move now. Being disabled does not stop one."""
    crystal = pokemon.item
    if not crystal.traits & Item.Z_CRYSTAL or pokemon.side.powers_spent & Power.Z_MOVE:
        return 0
    if crystal.z_users and pokemon.species.id not in crystal.z_users:
        return 0
    if pokemon.transformed and pokemon.species.is_mega:
        return 0
    one: i64 = 1
    slots: i64 = 0
    for slot in range(pokemon.move_count()):
        move = pokemon.move(slot)
        has_z_form = move.category == Category.STATUS or move.z_power != 0
        if pokemon.pp_in(slot) and (
            move.id == crystal.z_from or (move.type == crystal.z_type and has_z_form)
        ):
            slots |= one << slot
    return slots


def z_move_for(user: Pokemon, base: Move, kind: i64) -> Move:
    """A status move stays what it is, unless a crystal is its very own."""
    rules = user.battle.rules
    if base.id == user.item.z_from:
        return rules.move(user.item.z_move)
    return base if base.category == Category.STATUS else rules.move(_Z_MOVES[kind])


def make_z_move(use: Use) -> None:
    """Turn a use into the Z-Move for its present type."""
    base, user, marks, priority = use.base, use.user, use.marks, use.priority
    use.begin(z_move_for(user, base, use.type), user)
    if use.move is not base and base.id != user.item.z_from:
        use.category = base.category
        use.power = base.z_power
        # Bide is aimed at its user, whom the Z-Move cannot hit.
        if base.target == Target.SELF:
            use.aim = Target.PARTNER
    use.base = base
    use.marks = marks
    use.priority = priority


def apply_z_power(use: Use) -> None:
    user, effect = use.user, use.move.z_effect
    if effect == ZEffect.CURSE and user.has_type(Type.GHOST):
        effect = ZEffect.HEAL
    if use.move.z_boosts or effect == ZEffect.CURSE:
        boost(user, use.move.z_boosts or Boost.ATK, user, Cause.Z_POWER)
    elif effect == ZEffect.HEAL:
        if restore(user, user.max_hp):
            say(user, Line.HEALED_BY_Z_POWER)
    elif effect == ZEffect.HEAL_REPLACEMENT:
        user.side.blessings |= Blessing.Z_HEAL
        report(user, Event.Z_BLESSING)
    elif effect == ZEffect.CLEAR_DROPS:
        user.boosts -= drops_in(user.boosts)
        say(user, Line.DROPS_CLEARED_BY_Z_POWER)
    elif effect:
        add_volatile(
            user, Vol.FOCUS_ENERGY if effect == ZEffect.FOCUS else Rare.FOLLOW_ME, user, Cause.Z_POWER
        )
