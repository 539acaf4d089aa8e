"""The abilities that differ in gen 4."""

from typing import Final, final

from mypy_extensions import i64

from engine.lines import Line, OldLine
from engine.move import Use
from engine.narration import say
from engine.passive import Passive
from engine.pokemon import Pokemon
from engine.rules.abilities.defense import FlashFire, StickyHold, WonderGuard
from engine.rules.abilities.entry import CloudNine, Download, Intimidate, Truant
from engine.rules.abilities.offense import SureAim
from engine.rules.abilities.resilience import LeafGuard
from engine.rules.abilities.retaliation import AngerPoint
from engine.rules.abilities.shapes import FlowerGift
from engine.rules.gen5.effects import ChoosyGrace
from engine.rules.gen6.effects import PlainNormalize
from engine.rules.health import hurt_by_foe_ability
from engine.rules.names import Cause, Rare, Vol, Weather
from engine.rules.standing import at_most, foe_of, set_types
from engine.rules.status import cure, inflict
from engine.rules.traits import Ability, Flag, Mark
from engine.rules.volatiles import add_volatile, remove_volatile
from engine.terms import Category, Stat, Status, Type, stages
from engine.volatile import LAST

# Three statuses, three bits each.
_SPORES: Final[i64] = Status.SLEEP | Status.PARALYSIS << 3 | Status.POISON << 6


@final
class QuietCloudNine(CloudNine):
    def on_start(self, holder: Pokemon) -> None:
        holder.ability_state = 0


@final
class TouchyAngerPoint(AngerPoint):
    def on_substitute_hit(self, holder: Pokemon, use: Use) -> None:
        if use.marks & Mark.CRIT:
            holder.boosts += stages(Stat.ATK, 6 - holder.stage(Stat.ATK))
            say(holder, OldLine.ANGERED)


@final
class PinchPower(Passive):
    def __init__(self, kind: i64) -> None:
        super().__init__()
        self.kind = kind

    def power_factor(self, holder: Pokemon, use: Use, power: i64) -> i64:
        return 6144 if use.type == self.kind and at_most(holder, 3) else 4096


@final
class PromptColorChange(Passive):
    def on_damaging_hit(self, holder: Pokemon, use: Use, damage: i64) -> None:
        if damage and holder.hp and use.type != Type.TYPELESS:
            if not holder.has_type(use.type) and set_types(holder, use.type):
                say(holder, Line.TYPES_BY_ABILITY)


@final
class Contagious(Passive):
    """Contact may give a status, one of Effect Spore's three or, with none given, love."""

    def __init__(self, statuses: i64, wins: i64, total: i64) -> None:
        super().__init__()
        self.statuses = statuses
        self.wins = wins
        self.total = total

    def on_damaging_hit(self, holder: Pokemon, use: Use, damage: i64) -> None:
        chance = holder.battle.chance
        if not damage or not use.flags & Flag.CONTACT or not chance.odds(self.wins, self.total):
            return
        if not self.statuses:
            add_volatile(use.user, Vol.ATTRACT, holder, Cause.FOE_ABILITY)
        else:
            status = self.statuses >> 3 * chance.below(3) & 7 if self.statuses == _SPORES else self.statuses
            inflict(use.user, status, holder, Cause.FOE_ABILITY)


def contagious_abilities(wins: i64, total: i64, spore_wins: i64) -> dict[str, Passive]:
    return {
        "cutecharm": Contagious(0, wins, total),
        "effectspore": Contagious(_SPORES, spore_wins, 10),
        "flamebody": Contagious(Status.BURN, wins, total),
        "poisonpoint": Contagious(Status.POISON, wins, total),
        "static": Contagious(Status.PARALYSIS, wins, total),
    }


@final
class RoughSkin(Passive):
    def __init__(self, divisor: i64) -> None:
        super().__init__(Ability.STRIKES_FIRST)
        self.divisor = divisor

    def on_damaging_hit(self, holder: Pokemon, use: Use, damage: i64) -> None:
        if damage and use.flags & Flag.CONTACT:
            hurt_by_foe_ability(use.user, use.user.base_max_hp // self.divisor)


@final
class ShyDownload(Download):
    def on_start(self, holder: Pokemon) -> None:
        if not foe_of(holder).volatiles & Vol.SUBSTITUTE:
            super().on_start(holder)


class LateFlashFire(FlashFire):
    """The damage formula applies it. It does not work for a holder that is frozen."""

    def absorbs(self, holder: Pokemon, use: Use) -> bool:
        return holder.status != Status.FREEZE and super().absorbs(holder, use)

    def attack_factor(self, holder: Pokemon, use: Use) -> i64:
        return 4096


@final
class AnyFlowerGift(FlowerGift):
    def defense_factor(self, holder: Pokemon, stat: i64) -> i64:
        return 6144 if stat == Stat.SPD and holder.battle.live_weather == Weather.SUN else 4096


@final
class RainCure(Passive):
    def on_weather(self, holder: Pokemon) -> None:
        if holder.battle.live_weather == Weather.RAIN:
            cure(holder, Line.CURED_BY_ABILITY)


@final
class ShyIntimidate(Intimidate):
    """It does nothing at all against a substitute, nor in gen 4 against one that U-turn has just broken."""

    def on_start(self, holder: Pokemon) -> None:
        foe = foe_of(holder)
        broken = foe.has(Rare.SUBSTITUTE_BROKEN)
        just_broken = broken and holder.battle.rules.moves[foe.tag(Rare.SUBSTITUTE_BROKEN)].id == "uturn"
        if not foe.volatiles & Vol.SUBSTITUTE and not just_broken:
            super().on_start(holder)


@final
class RestfulLeafGuard(LeafGuard):
    def blocks_status(self, holder: Pokemon, status: i64, source: Pokemon, cause: i64) -> bool:
        rests = source is holder and cause == Cause.MOVE
        return not rests and holder.battle.live_weather == Weather.SUN


@final
class Multitype(Passive):
    def keeps_item(self, holder: Pokemon, taker: Pokemon) -> bool:
        return True


@final
class LastingStickyHold(StickyHold):
    def keeps_item(self, holder: Pokemon, taker: Pokemon) -> bool:
        return self.holds_against(holder, taker)


@final
class MildSynchronize(Passive):
    def after_status(self, holder: Pokemon, source: Pokemon, cause: i64) -> None:
        passed_on = holder.status != Status.SLEEP and holder.status != Status.FREEZE
        if passed_on and source is not holder and cause != Cause.TOXIC_SPIKES:
            inflict(source, min(holder.status, Status.POISON), holder, Cause.FOE_ABILITY)


@final
class PowerThickFat(Passive):
    def foe_power_factor(self, holder: Pokemon, use: Use) -> i64:
        return 2048 if use.type == Type.FIRE or use.type == Type.ICE else 4096


@final
class ClockworkTruant(Truant):
    """Every other turn is lost, whatever the holder does with them."""

    def __init__(self) -> None:
        super().__init__(Ability.TRUANT)
        self.residual_rank = LAST * 32 + 7

    def loafs(self, holder: Pokemon) -> bool:
        return holder.volatiles & Vol.TRUANT != 0

    def on_residual(self, holder: Pokemon) -> None:
        if not remove_volatile(holder, Vol.TRUANT):
            add_volatile(holder, Vol.TRUANT, holder)


@final
class FlawedWonderGuard(WonderGuard):
    def absorbs(self, holder: Pokemon, use: Use) -> bool:
        return use.move.id != "firefang" and super().absorbs(holder, use)


@final
class KnockoutProof(Passive):
    def absorbs(self, holder: Pokemon, use: Use) -> bool:
        return use.flags & Flag.OHKO != 0


@final
class WeatherCloak(Passive):
    def __init__(self, weather: i64, traits: i64) -> None:
        super().__init__(traits)
        self.weather = weather

    def evasion_factor(self, holder: Pokemon, use: Use) -> i64:
        return 3276 if holder.battle.live_weather == self.weather else 4096


@final
class RoundedHustle(Passive):
    def accuracy_factor(self, holder: Pokemon, use: Use) -> i64:
        return 3276 if use.category == Category.PHYSICAL else 4096


def gen4_abilities() -> dict[str, Passive]:
    return {
        **contagious_abilities(3, 10, 3),
        "airlock": QuietCloudNine(Ability.CLOUD_NINE),
        "angerpoint": TouchyAngerPoint(),
        "blaze": PinchPower(Type.FIRE),
        "cloudnine": QuietCloudNine(Ability.CLOUD_NINE),
        "colorchange": PromptColorChange(),
        "compoundeyes": SureAim(5324),
        "download": ShyDownload(),
        "flashfire": LateFlashFire(),
        "flowergift": AnyFlowerGift("cherrim", -2),
        "hustle": RoundedHustle(Ability.HUSTLE),
        "hydration": RainCure(),
        "intimidate": ShyIntimidate(),
        "leafguard": RestfulLeafGuard(),
        "lightningrod": Passive(),
        "magicguard": Passive(Ability.MAGIC_GUARD | Ability.NEVER_NUMB),
        "multitype": Multitype(),
        "normalize": PlainNormalize(False),
        "overgrow": PinchPower(Type.GRASS),
        "pickup": Passive(),
        "roughskin": RoughSkin(8),
        "sandveil": WeatherCloak(Weather.SAND, Ability.SAND_PROOF),
        "serenegrace": ChoosyGrace("chatter"),
        "simple": Passive(Ability.DOUBLES_STAGES),
        "snowcloak": WeatherCloak(Weather.HAIL, Ability.HAIL_PROOF),
        "stench": Passive(),
        "stickyhold": LastingStickyHold(Ability.STICKY_HOLD),
        "stormdrain": Passive(),
        "sturdy": KnockoutProof(),
        "swarm": PinchPower(Type.BUG),
        "synchronize": MildSynchronize(),
        "thickfat": PowerThickFat(),
        "torrent": PinchPower(Type.WATER),
        "truant": ClockworkTruant(),
        "wonderguard": FlawedWonderGuard(),
    }
