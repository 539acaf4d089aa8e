"""Abilities that keep off status, volatiles and drops, or change what stages do."""

from typing import Final, final

from mypy_extensions import i64

from engine.lines import Line
from engine.mechanics import Mechanics
from engine.move import Use
from engine.narration import say
from engine.passive import Passive
from engine.pokemon import Pokemon
from engine.rules.boosts import boost, boost_self, is_side_effect, without_drops
from engine.rules.names import Cause, Vol, Weather
from engine.rules.standing import weather_for
from engine.rules.status import cure, inflict
from engine.rules.traits import Ability, Flag, Mark
from engine.rules.volatiles import drop_volatiles, remove_volatile
from engine.terms import Boost, Stat, Status, Type, drops_in, stage_of, stages

_POISONS: Final[i64] = 1 << Status.POISON | 1 << Status.TOXIC
MENTAL: Final[i64] = Vol.ATTRACT | Vol.DISABLE | Vol.ENCORE | Vol.HEAL_BLOCK | Vol.TAUNT | Vol.TORMENT


class StatusProof(Passive):
    """It keeps off the statuses in its mask, and cures them."""

    def __init__(self, statuses: i64) -> None:
        super().__init__()
        self.statuses = statuses

    def blocks_status(self, holder: Pokemon, status: i64, source: Pokemon, cause: i64) -> bool:
        return self.statuses >> status & 1 != 0

    def blocks_volatile(self, holder: Pokemon, volatile: i64) -> bool:
        return volatile == Vol.YAWN and self.statuses >> Status.SLEEP & 1 != 0

    def on_update(self, holder: Pokemon) -> None:
        if self.statuses >> holder.status & 1:
            cure(holder, Line.CURED_BY_ABILITY)


@final
class ThermalExchange(StatusProof):
    def on_damaging_hit(self, holder: Pokemon, use: Use, damage: i64) -> None:
        if use.type == Type.FIRE:
            boost_self(holder, Boost.ATK)


@final
class WaterBubble(StatusProof):
    def foe_attack_factor(self, holder: Pokemon, use: Use) -> i64:
        return 2048 if use.type == Type.FIRE else 4096

    def attack_factor(self, holder: Pokemon, use: Use) -> i64:
        return 8192 if use.type == Type.WATER else 4096


class Comatose(Passive):
    def blocks_status(self, holder: Pokemon, status: i64, source: Pokemon, cause: i64) -> bool:
        return True


@final
class PurifyingSalt(Comatose):
    def blocks_volatile(self, holder: Pokemon, volatile: i64) -> bool:
        return volatile == Vol.YAWN

    def foe_attack_factor(self, holder: Pokemon, use: Use) -> i64:
        return 2048 if use.type == Type.GHOST else 4096


class LeafGuard(Passive):
    def blocks_status(self, holder: Pokemon, status: i64, source: Pokemon, cause: i64) -> bool:
        return weather_for(holder) == Weather.SUN

    def blocks_volatile(self, holder: Pokemon, volatile: i64) -> bool:
        return volatile == Vol.YAWN and weather_for(holder) == Weather.SUN


class Veil(Passive):
    def __init__(self) -> None:
        super().__init__()
        self.refusal = Line.VEILED


@final
class SweetVeil(Veil):
    def blocks_status(self, holder: Pokemon, status: i64, source: Pokemon, cause: i64) -> bool:
        return status == Status.SLEEP

    def blocks_volatile(self, holder: Pokemon, volatile: i64) -> bool:
        return volatile == Vol.YAWN


@final
class FlowerVeil(Veil):
    def blocks_status(self, holder: Pokemon, status: i64, source: Pokemon, cause: i64) -> bool:
        return holder.has_type(Type.GRASS) and source is not holder and cause != Cause.YAWN

    def blocks_volatile(self, holder: Pokemon, volatile: i64) -> bool:
        return volatile == Vol.YAWN and holder.has_type(Type.GRASS)

    def filter_boosts(self, holder: Pokemon, boosts: i64, source: Pokemon, cause: i64) -> i64:
        return without_drops(holder, boosts, cause, Line.VEILED) if holder.has_type(Type.GRASS) else boosts


@final
class AromaVeil(Veil):
    def blocks_volatile(self, holder: Pokemon, volatile: i64) -> bool:
        return volatile & MENTAL != 0


class Undaunted(Passive):
    """It keeps off some volatiles and, since gen 8, Intimidate."""

    def __init__(self, volatiles: i64, ignores_intimidate: bool = True) -> None:
        super().__init__()
        self.volatiles = volatiles
        self.ignores_intimidate = ignores_intimidate

    def filter_boosts(self, holder: Pokemon, boosts: i64, source: Pokemon, cause: i64) -> i64:
        if cause != Cause.INTIMIDATE or not boosts or not self.ignores_intimidate:
            return boosts
        say(holder, Line.KEEPS_STAGE, boosts)
        return 0

    def blocks_volatile(self, holder: Pokemon, volatile: i64) -> bool:
        return volatile & self.volatiles != 0


@final
class OwnTempo(Undaunted):
    def on_update(self, holder: Pokemon) -> None:
        if holder.volatiles & Vol.CONFUSION:
            say(holder, Line.ABILITY_ACTS)
        remove_volatile(holder, Vol.CONFUSION)


@final
class Oblivious(Undaunted):
    def absorbs(self, holder: Pokemon, use: Use) -> bool:
        return use.volatile == Vol.ATTRACT or use.volatile == Vol.TAUNT or use.move.id == "captivate"

    def on_update(self, holder: Pokemon) -> None:
        if holder.volatiles & (Vol.ATTRACT | Vol.TAUNT):
            say(holder, Line.ABILITY_ACTS)
            drop_volatiles(holder, Vol.ATTRACT | Vol.TAUNT)


@final
class Scrappy(Undaunted):
    def modify_move(self, holder: Pokemon, use: Use) -> None:
        use.marks |= Mark.SCRAPPY


@final
class GuardDog(Passive):
    def filter_boosts(self, holder: Pokemon, boosts: i64, source: Pokemon, cause: i64) -> i64:
        if cause != Cause.INTIMIDATE or not boosts:
            return boosts
        boost_self(holder, Boost.ATK)
        return 0


@final
class ClearBody(Passive):
    def filter_boosts(self, holder: Pokemon, boosts: i64, source: Pokemon, cause: i64) -> i64:
        return without_drops(holder, boosts, cause, Line.KEEPS_STAGES)


class StatKeeper(Passive):
    def __init__(self, stat: i64) -> None:
        super().__init__()
        self.stat = stat

    def filter_boosts(self, holder: Pokemon, boosts: i64, source: Pokemon, cause: i64) -> i64:
        drop = stages(self.stat, min(stage_of(boosts, self.stat), 0))
        if drop and not is_side_effect(holder, cause):
            say(holder, Line.KEEPS_STAGE, drop)
        return boosts - drop


@final
class KeenEye(StatKeeper):
    def __init__(self, marks: i64) -> None:
        super().__init__(Stat.ACCURACY)
        self.marks = marks

    def modify_move(self, holder: Pokemon, use: Use) -> None:
        use.flags |= Flag.IGNORE_EVASION
        use.marks |= self.marks


@final
class MirrorArmor(Passive):
    def filter_boosts(self, holder: Pokemon, boosts: i64, source: Pokemon, cause: i64) -> i64:
        if cause == Cause.MIRROR_ARMOR:
            return boosts
        for stat in range(i64(7)):
            if stage_of(boosts, stat) < 0:
                if source.hp:
                    say(holder, Line.ABILITY)
                boost(source, stages(stat, stage_of(boosts, stat)), holder, Cause.MIRROR_ARMOR)
        return boosts - drops_in(boosts)


@final
class BoostMultiplier(Passive):
    def __init__(self, factor: i64) -> None:
        super().__init__()
        self.factor = factor

    def change_boosts(self, holder: Pokemon, boosts: i64, cause: i64) -> i64:
        return boosts if cause == Cause.Z_POWER else boosts * self.factor


@final
class Defiant(Passive):
    def __init__(self, boosts: i64) -> None:
        super().__init__()
        self.boosts = boosts

    def on_drop(self, holder: Pokemon) -> None:
        boost_self(holder, self.boosts)


@final
class Opportunist(Passive):
    """Its state is the stages that it has yet to copy."""

    def __init__(self) -> None:
        super().__init__()
        self.entry_priority = -3

    def after_foe_boosts(self, holder: Pokemon, boosts: i64) -> None:
        holder.ability_state += boosts

    def on_lull(self, holder: Pokemon) -> None:
        boosts = holder.ability_state
        holder.ability_state = 0
        if boosts:
            boost(holder, boosts, holder, Cause.COPY)


@final
class Synchronize(Passive):
    def after_status(self, holder: Pokemon, source: Pokemon, cause: i64) -> None:
        passed_on = holder.status != Status.SLEEP and holder.status != Status.FREEZE
        if passed_on and source is not holder and cause != Cause.TOXIC_SPIKES:
            say(holder, Line.ABILITY_ACTS)
            inflict(source, holder.status, holder, Cause.SYNCHRONIZE)


def resilience_abilities(mechanics: Mechanics) -> dict[str, Passive]:
    return {
        "aromaveil": AromaVeil(),
        "bigpecks": StatKeeper(Stat.DEF),
        "clearbody": ClearBody(),
        "comatose": Comatose(Ability.COMATOSE),
        "competitive": Defiant(2 * Boost.SPA),
        "contrary": BoostMultiplier(-1),
        "defiant": Defiant(2 * Boost.ATK),
        "earlybird": Passive(Ability.EARLY_BIRD),
        "flowerveil": FlowerVeil(),
        "fullmetalbody": ClearBody(),
        "guarddog": GuardDog(Ability.GUARD_DOG | Ability.ROOTED),
        "hypercutter": StatKeeper(Stat.ATK),
        "illuminate": KeenEye(0) if mechanics.illuminate_keeps_accuracy else Passive(),
        "immunity": StatusProof(_POISONS),
        "innerfocus": Undaunted(Vol.FLINCH),
        "insomnia": StatusProof(1 << Status.SLEEP),
        "keeneye": KeenEye(0),
        "leafguard": LeafGuard(),
        "limber": StatusProof(1 << Status.PARALYSIS),
        "magmaarmor": StatusProof(1 << Status.FREEZE),
        "mindseye": KeenEye(Mark.SCRAPPY),
        "mirrorarmor": MirrorArmor(),
        "oblivious": Oblivious(Vol.ATTRACT),
        "opportunist": Opportunist(),
        "owntempo": OwnTempo(Vol.CONFUSION),
        "pastelveil": StatusProof(_POISONS),
        "purifyingsalt": PurifyingSalt(),
        "scrappy": Scrappy(0),
        "simple": BoostMultiplier(2),
        "sweetveil": SweetVeil(),
        "synchronize": Synchronize(),
        "thermalexchange": ThermalExchange(1 << Status.BURN),
        "vitalspirit": StatusProof(1 << Status.SLEEP),
        "waterbubble": WaterBubble(1 << Status.BURN),
        "waterveil": StatusProof(1 << Status.BURN),
        "whitesmoke": ClearBody(),
    }
