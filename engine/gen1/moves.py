"""The moves that need code, and the making of every move from its data."""

from collections.abc import Callable
from typing import Any, Final, final

from mypy_extensions import i64

from engine.dex import MoveData
from engine.gen1.health import heal, hurt, hurt_itself
from engine.gen1.names import VOLATILES, Flag, Index, Vol
from engine.gen1.stats import modified
from engine.lines import Gen1Line, Line
from engine.move import Move, Secondary, Use
from engine.narration import Event, report, say
from engine.pokemon import ALL_SLOTS, Past, Pokemon
from engine.terms import STATUS_NAMES, Category, Outcome, Stat, Status, Type, pack_boosts

_HAZE_CLEARS: Final = (
    Vol.DISABLE
    | Vol.DISABLED_SLOT
    | Vol.CONFUSION
    | Vol.MIST
    | Vol.FOCUS_ENERGY
    | Vol.LEECH_SEED
    | Vol.LIGHT_SCREEN
    | Vol.REFLECT
    | Vol.TOXIC_COUNTER
)
_COPIED_PP: Final = 5


class FixedDamage(Move):
    def __init__(self) -> None:
        super().__init__()
        self.flags = Flag.FIXED

    def usual_damage(self, use: Use) -> i64:
        return self.fixed_damage(use)


@final
class SetDamage(FixedDamage):
    """An amount of 0 stands for the user's level."""

    def __init__(self, amount: i64) -> None:
        super().__init__()
        self.amount = amount

    def fixed_damage(self, use: Use) -> i64:
        return self.amount if self.amount else use.user.build.level


@final
class SuperFang(FixedDamage):
    def fixed_damage(self, use: Use) -> i64:
        return use.target.hp >> 1 if use.target.hp > 1 else i64(1)


@final
class Psywave(FixedDamage):
    def fixed_damage(self, use: Use) -> i64:
        most = use.user.build.level * 3 // 2 - 1
        return 1 + use.user.battle.chance.below(most) if most > 0 else i64(Outcome.FAILED)

    def usual_damage(self, use: Use) -> i64:
        return use.user.build.level * 3 // 4


@final
class OneHitKnockOut(FixedDamage):
    def affects(self, use: Use) -> bool:
        return modified(use.user, Stat.SPE) >= modified(use.target, Stat.SPE)

    def fixed_damage(self, use: Use) -> i64:
        return 65535

    def usual_damage(self, use: Use) -> i64:
        return use.target.hp


@final
class Counter(FixedDamage):
    """Doubles the last damage that anyone dealt, if the foe's side last used the right kind of move."""

    def fixed_damage(self, use: Use) -> i64:
        battle, foes = use.user.battle, use.target.side
        answered = battle.rules.moves[foes.announced_move]
        if answered.type != Type.NORMAL and answered.type != Type.FIGHTING:
            return Outcome.FAILED
        if not answered.power or foes.shown_move == Index.COUNTER or not battle.last_damage:
            return Outcome.FAILED
        return 2 * battle.last_damage

    def usual_damage(self, use: Use) -> i64:
        return 0


@final
class JumpKick(Move):
    def on_fail(self, use: Use) -> None:
        hurt_itself(use.user, 1, Line.HURT)


@final
class DreamEater(Move):
    def affects(self, use: Use) -> bool:
        return use.target.status == Status.SLEEP and not use.target.volatiles & Vol.SUBSTITUTE


@final
class LeechSeed(Move):
    def affects(self, use: Use) -> bool:
        return not use.target.has_type(Type.GRASS)


@final
class Bide(Move):
    def on_hit(self, use: Use) -> i64:
        use.user.put_volatile(Vol.BIDE, 0, 2 + use.user.battle.chance.below(2), 0)
        say(use.user, Gen1Line.BIDE_STARTS)
        return Outcome.DONE


@final
class Conversion(Move):
    def on_hit(self, use: Use) -> i64:
        use.user.types = use.target.types
        use.user.show_types(use.target.types)
        say(use.user, Gen1Line.CONVERTS)
        return Outcome.DONE


@final
class Disable(Move):
    def on_hit(self, use: Use) -> i64:
        target = use.target
        if not target.pp:
            say(target, Line.FAILS_ON)
        if not target.pp or target.volatiles & Vol.DISABLE:
            return Outcome.FAILED
        candidates: i64 = 0
        count: i64 = 0
        for slot in range(target.move_count()):
            if target.pp_in(slot):
                candidates |= slot << 2 * count
                count += 1
        chance = target.battle.chance
        picked = candidates >> 2 * chance.below(count) & 3
        target.put_volatile(Vol.DISABLE, 0, 1 + chance.below(8), target.move(picked).index)
        target.put_volatile(Vol.DISABLED_SLOT, 0, picked, 0)
        say(target, Gen1Line.DISABLE_STARTS, target.tag(Vol.DISABLE))
        return Outcome.DONE


def _clear_the_air(pokemon: Pokemon) -> None:
    if pokemon is not pokemon.battle.use.user and pokemon.status:
        say(pokemon, Line.CURED_SILENTLY)
        if pokemon.status == Status.SLEEP or pokemon.status == Status.FREEZE:
            pokemon.side.chosen_move = Index.CANNOT_MOVE
            pokemon.side.shown_move = Index.CANNOT_MOVE
        pokemon.status = Status.NONE
    elif pokemon.status == Status.TOXIC:
        pokemon.status = Status.POISON
        say(pokemon, Line.AFFLICTED)
    report(pokemon, Event.VOLATILES_END, pokemon.volatiles & _HAZE_CLEARS)
    pokemon.boosts = 0
    pokemon.modified_stats = pokemon.stats
    pokemon.volatiles &= ~_HAZE_CLEARS


@final
class Haze(Move):
    def on_hit(self, use: Use) -> i64:
        say(use.user, Gen1Line.HAZE)
        _clear_the_air(use.user.battle.first.active)
        _clear_the_air(use.user.battle.second.active)
        return Outcome.DONE


@final
class Metronome(Move):
    def on_hit(self, use: Use) -> i64:
        # Any move but itself and Struggle, which is the last.
        index = 1 + use.user.battle.chance.below(Index.STRUGGLE - 2)
        return index if index < Index.METRONOME else index + 1


@final
class MirrorMove(Move):
    def on_hit(self, use: Use) -> i64:
        index = use.user.side.foe.active.last_move
        return i64(Index.NONE) if index == Index.MIRROR_MOVE else index


@final
class Mimic(Move):
    def on_hit(self, use: Use) -> i64:
        user, target = use.user, use.target
        copied = target.move(user.battle.chance.below(target.move_count()))
        slot = user.side.chosen_slot
        if slot < user.move_count():
            user.borrow_move(slot, copied.index, user.pp_in(slot))
        say(user, Line.MIMICS, copied.index)
        return Outcome.DONE


def _can_recover(pokemon: Pokemon) -> bool:
    """The game compares the two bytes of HP wrongly, and takes 255 or 511 missing for none."""
    missing = pokemon.max_hp - pokemon.hp
    if missing == 255 or missing == 511:
        return pokemon.hp & 255 == 0
    return missing > 0


@final
class Recover(Move):
    def on_hit(self, use: Use) -> i64:
        if not _can_recover(use.user):
            say(use.user, Line.FAILS_ON)
            return Outcome.FAILED
        heal(use.user, use.user.max_hp >> 1, Line.HEALED)
        return Outcome.DONE


@final
class Rest(Move):
    def on_hit(self, use: Use) -> i64:
        user = use.user
        if not _can_recover(user):
            say(user, Line.FAILS_ON)
            return Outcome.FAILED
        user.status = Status.SLEEP
        user.status_count = 2
        user.past |= Past.SLEPT_BY_CHOICE
        say(user, Line.PUT_TO_SLEEP)
        heal(user, user.max_hp, Line.HEALED_SILENTLY)
        return Outcome.DONE


@final
class Substitute(Move):
    def on_hit(self, use: Use) -> i64:
        user = use.user
        if user.volatiles & Vol.SUBSTITUTE or 4 * user.hp < user.max_hp:
            say(user, Line.NAMED_FAILURE_ON if user.volatiles & Vol.SUBSTITUTE else Line.TOO_WEAK)
            return Outcome.FAILED
        user.put_volatile(Vol.SUBSTITUTE, 0, (user.max_hp >> 2) + 1, 0)
        say(user, Line.SUBSTITUTE_STARTS)
        # With exactly a quarter left, it faints.
        hurt(user, user.max_hp >> 2, Line.HURT)
        return Outcome.DONE


@final
class Transform(Move):
    def on_hit(self, use: Use) -> i64:
        user, target = use.user, use.target
        user.transformed = True
        user.species = target.species
        user.types = target.types
        user.show_types(target.types)
        user.stats = target.stats
        user.modified_stats = target.modified_stats
        user.boosts = target.boosts
        user.covered_pp = user.own_pp()
        user.borrowed = ALL_SLOTS
        user.moves = target.moves
        user.pp = 0
        for slot in range(user.move_count()):
            user.set_pp(slot, _COPIED_PP)
        say(user, Line.TRANSFORMS)
        return Outcome.DONE


_SCRIPTS: Final[dict[str, Callable[[], Move]]] = {
    "bide": Bide,
    "conversion": Conversion,
    "counter": Counter,
    "disable": Disable,
    "dreameater": DreamEater,
    "fissure": OneHitKnockOut,
    "guillotine": OneHitKnockOut,
    "haze": Haze,
    "highjumpkick": JumpKick,
    "horndrill": OneHitKnockOut,
    "jumpkick": JumpKick,
    "leechseed": LeechSeed,
    "metronome": Metronome,
    "mimic": Mimic,
    "mirrormove": MirrorMove,
    "psywave": Psywave,
    "recover": Recover,
    "rest": Rest,
    "softboiled": Recover,
    "substitute": Substitute,
    "superfang": SuperFang,
    "transform": Transform,
}
# These have numbers of their own, so their moves' scripts set them.
_SCRIPTED_VOLATILES: Final = ("bide", "disable", "substitute")
_MOVES_WITH_FLAG: Final = {
    Flag.KEEPS_LAST_DAMAGE: (
        "confuseray conversion counter focusenergy glare haze leechseed lightscreen mimic mist poisongas"
        " poisonpowder recover reflect rest softboiled splash stunspore substitute supersonic teleport"
        " thunderwave toxic transform"
    ),
    Flag.VANISHES: "dig fly",
    Flag.REACHES_INVULNERABLE: "swift transform",
    Flag.EXPLODES: "explosion selfdestruct",
    Flag.ENRAGES: "disable explosion selfdestruct",
    Flag.CALLS: "metronome mirrormove",
}


def _secondary(raw: dict[str, Any]) -> Secondary:
    volatile = VOLATILES.get(raw.get("volatileStatus", ""), 0)
    out_of_256: int = -(-raw["chance"] * 256 // 100) - int(volatile == Vol.CONFUSION)
    status = STATUS_NAMES.index(raw.get("status", ""))
    return Secondary(out_of_256, status, volatile, pack_boosts(raw.get("boosts", {})), 0)


def make_move(data: MoveData) -> Move:
    raw = data.raw
    if "damage" in raw:
        move: Move = SetDamage(0 if raw["damage"] == "level" else raw["damage"])
    else:
        move = _SCRIPTS[data.id]() if data.id in _SCRIPTS else Move()
    move.boosts = pack_boosts(raw.get("boosts", {}))
    move.status = STATUS_NAMES.index(raw.get("status", ""))
    if raw.get("volatileStatus") not in _SCRIPTED_VOLATILES:
        move.volatile = VOLATILES.get(raw.get("volatileStatus", ""), 0)
    move.self_volatile = VOLATILES.get(raw.get("self", {}).get("volatileStatus", ""), 0)
    move.secondaries = [_secondary(it) for it in raw.get("secondaries", [])]
    for flag, ids in _MOVES_WITH_FLAG.items():
        if data.id in ids.split():
            move.flags |= flag
    if raw.get("ignoreImmunity"):
        move.flags |= Flag.IGNORES_IMMUNITY
    if "charge" in data.flags:
        move.flags |= Flag.CHARGES
    if move.secondaries and move.secondaries[0].status == Status.BURN:
        move.flags |= Flag.THAWS
    if move.status >= Status.POISON or move.volatile == Vol.CONFUSION or move.boosts < 0:
        move.flags |= Flag.BLOCKED_BY_SUBSTITUTE
    return move


def _glitch_move() -> Move:
    move = Move()
    move.index = Index.FISSURE
    move.type = Type.TYPELESS
    move.category = Category.SPECIAL
    move.power = 102
    move.accuracy = 32
    return move


# What a thawed Pokémon uses if its side has never selected a move. It goes by Fissure's name.
GLITCH_MOVE: Final = _glitch_move()
