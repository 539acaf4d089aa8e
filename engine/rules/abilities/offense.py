"""Abilities that strengthen or change the holder's moves."""

from typing import Final, final

from mypy_extensions import i64

from engine.lines import Line
from engine.mechanics import Mechanics
from engine.move import Use
from engine.narration import say
from engine.passive import Passive
from engine.pokemon import Pokemon
from engine.rules.acting import STRUGGLE
from engine.rules.health import hurt_part, is_ejecting
from engine.rules.hits import is_dust_proof
from engine.rules.holding import steal_item
from engine.rules.names import Cause, Vol, Weather
from engine.rules.standing import at_most, set_types, weather_for, will_move
from engine.rules.status import inflict, is_poisoned
from engine.rules.traits import Ability, Flag, Mark, MoveTrait
from engine.terms import Category, Status, Type

KEEP_THEIR_TYPE: Final = (
    "judgment",
    "multiattack",
    "naturalgift",
    "revelationdance",
    "technoblast",
    "terrainpulse",
    "weatherball",
)


@final
class FlagPower(Passive):
    def __init__(self, flag: i64, factor: i64) -> None:
        super().__init__()
        self.flag = flag
        self.factor = factor

    def power_factor(self, holder: Pokemon, use: Use, power: i64) -> i64:
        return self.factor if use.flags & self.flag else i64(4096)


@final
class TypeAttack(Passive):
    """With `divisor`, only when the holder is down to that part of its HP."""

    def __init__(self, kind: i64, factor: i64, divisor: i64 = 1) -> None:
        super().__init__()
        self.kind = kind
        self.factor = factor
        self.divisor = divisor

    def attack_factor(self, holder: Pokemon, use: Use) -> i64:
        return self.factor if use.type == self.kind and at_most(holder, self.divisor) else i64(4096)


@final
class StatusPower(Passive):
    def __init__(self, statuses: i64, category: i64) -> None:
        super().__init__()
        self.statuses = statuses
        self.category = category

    def power_factor(self, holder: Pokemon, use: Use, power: i64) -> i64:
        return 6144 if self.statuses >> holder.status & 1 and use.category == self.category else 4096


class TypeChanger(Passive):
    def __init__(self, kind: i64, factor: i64 = 4915) -> None:
        super().__init__()
        self.kind = kind
        self.factor = factor

    def modify_type(self, holder: Pokemon, use: Use) -> None:
        if use.type != Type.NORMAL or (holder.tera and use.move.id == "terablast"):
            return
        if use.move.traits & MoveTrait.Z and use.category != Category.STATUS:
            return
        if use.marks & Mark.MAXED or use.move.id not in KEEP_THEIR_TYPE:
            use.type = self.kind
            use.marks |= Mark.TYPE_CHANGED

    def power_factor(self, holder: Pokemon, use: Use, power: i64) -> i64:
        return self.factor if use.marks & Mark.TYPE_CHANGED else i64(4096)


class MoveChanger(Passive):
    def __init__(self, marks: i64 = 0, added: i64 = 0, removed: i64 = 0) -> None:
        super().__init__()
        self.marks = marks
        self.added = added
        self.removed = removed

    def modify_move(self, holder: Pokemon, use: Use) -> None:
        use.marks |= self.marks
        use.flags = use.flags & ~self.removed | self.added


class ExtraFlinch(Passive):
    """Stench, King's Rock and Razor Fang."""

    def modify_move(self, holder: Pokemon, use: Use) -> None:
        if use.category == Category.STATUS:
            return
        for secondary in use.move.secondaries:
            if secondary.volatile == Vol.FLINCH and not use.marks & Mark.SHEER_FORCE:
                return
        use.marks |= Mark.EXTRA_FLINCH


@final
class KeenEdge(Passive):
    """Super Luck, Scope Lens and Razor Claw."""

    def crit_bonus(self, holder: Pokemon, use: Use) -> i64:
        return 1


@final
class SureAim(Passive):
    def __init__(self, factor: i64) -> None:
        super().__init__()
        self.factor = factor

    def accuracy_factor(self, holder: Pokemon, use: Use) -> i64:
        return self.factor


@final
class Poisoner(Passive):
    def __init__(self, status: i64, needs_contact: bool) -> None:
        super().__init__()
        self.status = status
        self.needs_contact = needs_contact

    def after_dealing(self, holder: Pokemon, use: Use) -> None:
        # Showdown asks about the target's Protective Pads here, not the holder's.
        touches = use.flags & Flag.CONTACT != 0 and use.target.live_item.id != "protectivepads"
        if (touches or not self.needs_contact) and not is_dust_proof(use.target):
            if holder.battle.chance.odds(3, 10):
                inflict(use.target, self.status, holder, Cause.FOE_ABILITY)


@final
class Analytic(Passive):
    def power_factor(self, holder: Pokemon, use: Use, power: i64) -> i64:
        return 4096 if will_move(use.target) else 5325


@final
class Defeatist(Passive):
    def attack_factor(self, holder: Pokemon, use: Use) -> i64:
        return 2048 if at_most(holder, 2) else 4096


@final
class GorillaTactics(Passive):
    """Its state is the index of the move that it is locked into."""

    def modify_move(self, holder: Pokemon, use: Use) -> None:
        if (
            not holder.ability_state
            and not use.marks & (Mark.MAXED | Mark.Z_POWERED)
            and use.move.index != STRUGGLE
        ):
            holder.ability_state = use.move.index

    def attack_factor(self, holder: Pokemon, use: Use) -> i64:
        return 6144 if use.category == Category.PHYSICAL and not holder.volatiles & Vol.DYNAMAX else 4096

    def on_start(self, holder: Pokemon) -> None:
        holder.ability_state = 0

    def on_end(self, holder: Pokemon) -> None:
        holder.ability_state = 0


@final
class Guts(Passive):
    def attack_factor(self, holder: Pokemon, use: Use) -> i64:
        return 6144 if holder.status and use.category == Category.PHYSICAL else 4096


@final
class HugePower(Passive):
    def attack_factor(self, holder: Pokemon, use: Use) -> i64:
        return 8192 if use.category == Category.PHYSICAL else 4096


@final
class Hustle(Passive):
    def accuracy_factor(self, holder: Pokemon, use: Use) -> i64:
        return 3277 if use.category == Category.PHYSICAL else 4096


@final
class LiquidVoice(Passive):
    def modify_type(self, holder: Pokemon, use: Use) -> None:
        if use.flags & Flag.SOUND and not holder.volatiles & Vol.DYNAMAX:
            use.type = Type.WATER


@final
class Magician(Passive):
    def after_success(self, holder: Pokemon, use: Use) -> None:
        busy = is_ejecting(holder) or holder.volatiles & Vol.GEM != 0 or use.move.id == "fling"
        if not busy and not holder.item.index and use.category != Category.STATUS:
            steal_item(use.target, holder, False, Line.CONJURES)


@final
class Merciless(Passive):
    def crit_bonus(self, holder: Pokemon, use: Use) -> i64:
        return 4 if is_poisoned(use.target) else 0


@final
class Protean(Passive):
    """Its state is whether it has been used, which only gen 9 minds."""

    def before_hit(self, holder: Pokemon, use: Use) -> None:
        if holder.ability_state or use.marks & Mark.BOUNCED or use.flags & (Flag.FUTURE | Flag.CALLS_MOVE):
            return
        if use.type != Type.TYPELESS and holder.live_types != use.type and set_types(holder, use.type):
            holder.ability_state = 1 if holder.battle.rules.mechanics.protean_fires_once else 0
            say(holder, Line.TYPES_BY_ABILITY)


@final
class Reckless(Passive):
    def power_factor(self, holder: Pokemon, use: Use, power: i64) -> i64:
        risky = (use.move.recoil != 0 and use.move.index != STRUGGLE) or use.flags & Flag.CRASHES != 0
        return 4915 if risky else 4096


@final
class Rivalry(Passive):
    def power_factor(self, holder: Pokemon, use: Use, power: i64) -> i64:
        ours, theirs = holder.build.gender, use.target.build.gender
        return 4096 if not ours or not theirs else 5120 if ours == theirs else 3072


@final
class SandForce(Passive):
    def power_factor(self, holder: Pokemon, use: Use, power: i64) -> i64:
        earthy = use.type == Type.ROCK or use.type == Type.GROUND or use.type == Type.STEEL
        return 5325 if earthy and holder.battle.live_weather == Weather.SAND else 4096


@final
class SheerForce(Passive):
    def modify_move(self, holder: Pokemon, use: Use) -> None:
        if use.move.secondaries and not use.flags & Flag.SHEER_FORCE_BOOST:
            use.marks |= Mark.SHEER_FORCE

    def power_factor(self, holder: Pokemon, use: Use, power: i64) -> i64:
        return 5325 if use.marks & Mark.SHEER_FORCE or use.flags & Flag.SHEER_FORCE_BOOST else 4096


@final
class SkillLink(Passive):
    def modify_move(self, holder: Pokemon, use: Use) -> None:
        use.flags &= ~Flag.MULTI_ACCURACY
        if not use.hits:
            use.hits = use.move.max_hits


@final
class Sniper(Passive):
    def damage_factor(self, holder: Pokemon, use: Use) -> i64:
        return 6144 if use.marks & Mark.CRIT else 4096


@final
class SolarPower(Passive):
    def attack_factor(self, holder: Pokemon, use: Use) -> i64:
        return 6144 if use.category == Category.SPECIAL and weather_for(holder) == Weather.SUN else 4096

    def on_weather(self, holder: Pokemon) -> None:
        if weather_for(holder) == Weather.SUN:
            hurt_part(holder, 8, Line.HURT_BY_ABILITY)


@final
class Stakeout(Passive):
    def attack_factor(self, holder: Pokemon, use: Use) -> i64:
        return 4096 if use.target.turns_active else 8192


@final
class SteelySpirit(Passive):
    def power_factor(self, holder: Pokemon, use: Use, power: i64) -> i64:
        return 6144 if use.type == Type.STEEL and holder.hp else 4096


@final
class SupremeOverlord(Passive):
    """Its state is the number of fallen allies that it counted."""

    def on_start(self, holder: Pokemon) -> None:
        holder.ability_state = min(holder.side.total_fainted, 5)
        if holder.ability_state:
            say(holder, Line.COUNTS_FALLEN, holder.ability_state)

    def on_end(self, holder: Pokemon) -> None:
        say(
            holder,
            Line.FORGETS_FALLEN if holder.ability_state else Line.FORGETS_NO_FALLEN,
            holder.ability_state,
        )

    def power_factor(self, holder: Pokemon, use: Use, power: i64) -> i64:
        return (40960 + 4096 * holder.ability_state + 5) // 10


@final
class Technician(Passive):
    def power_factor(self, holder: Pokemon, use: Use, power: i64) -> i64:
        return 6144 if power <= 60 else 4096


@final
class TintedLens(Passive):
    def damage_factor(self, holder: Pokemon, use: Use) -> i64:
        return 8192 if use.effectiveness < 0 else 4096


@final
class UnseenFist(Passive):
    def modify_move(self, holder: Pokemon, use: Use) -> None:
        if use.flags & Flag.CONTACT:
            use.flags &= ~Flag.PROTECT


def _aura(kind: i64) -> Passive:
    aura = Passive(Ability.AURA)
    aura.type = kind
    return aura


def offense_abilities(mechanics: Mechanics) -> dict[str, Passive]:
    return {
        "adaptability": Passive(Ability.ADAPTABILITY),
        "aerilate": TypeChanger(Type.FLYING),
        "analytic": Analytic(),
        "aurabreak": Passive(Ability.AURA_BREAK),
        "beadsofruin": Passive(Ability.RUINS_SPD),
        "blaze": TypeAttack(Type.FIRE, 6144, 3),
        "compoundeyes": SureAim(5325),
        "corrosion": Passive(Ability.CORROSION),
        "dancer": Passive(Ability.DANCER),
        "darkaura": _aura(Type.DARK),
        "defeatist": Defeatist(),
        "dragonsmaw": TypeAttack(Type.DRAGON, 6144),
        "fairyaura": _aura(Type.FAIRY),
        "flareboost": StatusPower(1 << Status.BURN, Category.SPECIAL),
        "galvanize": TypeChanger(Type.ELECTRIC),
        "gorillatactics": GorillaTactics(Ability.GORILLA),
        "guts": Guts(Ability.GUTS),
        "hugepower": HugePower(),
        "hustle": Hustle(Ability.HUSTLE),
        "infiltrator": MoveChanger(Mark.INFILTRATES),
        "ironfist": FlagPower(Flag.PUNCH, 4915),
        "libero": Protean(),
        "liquidvoice": LiquidVoice(),
        "longreach": MoveChanger(removed=Flag.CONTACT),
        "magician": Magician(),
        "megalauncher": FlagPower(Flag.PULSE, 6144),
        "merciless": Merciless(),
        "moldbreaker": MoveChanger(added=Flag.IGNORE_ABILITY),
        "noguard": Passive(Ability.NO_GUARD),
        "overgrow": TypeAttack(Type.GRASS, 6144, 3),
        "pixilate": TypeChanger(Type.FAIRY),
        "poisonpuppeteer": Passive(Ability.PUPPETEER),
        "poisontouch": Poisoner(Status.POISON, True),
        "protean": Protean(),
        "purepower": HugePower(),
        "reckless": Reckless(),
        "refrigerate": TypeChanger(Type.ICE),
        "rivalry": Rivalry(),
        "rockypayload": TypeAttack(Type.ROCK, 6144),
        "sandforce": SandForce(Ability.SAND_PROOF),
        "serenegrace": MoveChanger(Mark.SERENE_GRACE),
        "sharpness": FlagPower(Flag.SLICING, 6144),
        "sheerforce": SheerForce(),
        "skilllink": SkillLink(),
        "sniper": Sniper(),
        "solarpower": SolarPower(),
        "stakeout": Stakeout(),
        "steelworker": TypeAttack(Type.STEEL, 6144),
        "steelyspirit": SteelySpirit(),
        "stench": ExtraFlinch(),
        "strongjaw": FlagPower(Flag.BITE, 6144),
        "superluck": KeenEdge(),
        "supremeoverlord": SupremeOverlord(),
        "swarm": TypeAttack(Type.BUG, 6144, 3),
        "swordofruin": Passive(Ability.RUINS_DEF),
        "technician": Technician(),
        "teravolt": MoveChanger(added=Flag.IGNORE_ABILITY),
        "tintedlens": TintedLens(),
        "torrent": TypeAttack(Type.WATER, 6144, 3),
        "toughclaws": FlagPower(Flag.CONTACT, 5325),
        "toxicboost": StatusPower(1 << Status.POISON | 1 << Status.TOXIC, Category.PHYSICAL),
        "toxicchain": Poisoner(Status.TOXIC, False),
        "transistor": TypeAttack(Type.ELECTRIC, mechanics.transistor_factor),
        "turboblaze": MoveChanger(added=Flag.IGNORE_ABILITY),
        "unseenfist": UnseenFist(),
        "victorystar": SureAim(4506),
    }
