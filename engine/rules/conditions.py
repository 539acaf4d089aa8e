"""What each volatile does as it starts, lasts and ends."""

from typing import Final, final

from mypy_extensions import i64

from engine.lines import Line
from engine.narration import say
from engine.pokemon import Pokemon
from engine.rules.acting import STRUGGLE
from engine.rules.boosts import boost
from engine.rules.field import bring_down
from engine.rules.formes import change_forme
from engine.rules.health import faint, heal, hurt_part
from engine.rules.names import Cause, Rare, Vol
from engine.rules.past.volatiles import past_volatiles
from engine.rules.standing import foe_of, hideout, pinned, plain_hp, refresh, refresh_types, will_move
from engine.rules.status import inflict
from engine.rules.switching import swap_attack_and_defense
from engine.rules.traits import Ability, Flag, Item, Mark, MoveTrait
from engine.rules.turn import DYNAMAX_TURNS
from engine.rules.volatiles import OfMove, add_volatile, drop_volatiles, remove_volatile
from engine.terms import Boost, Category, Outcome, Stat, Status, Type
from engine.volatile import LAST, Volatile

_LONGEST_ODDS: Final = 729


class Confusion(Volatile):
    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        battle = holder.battle
        least: i64 = 3 if battle.moving and battle.use.move.id == "axekick" and source is not holder else 2
        holder.set_count(self.bit, least + battle.chance.below(6 - least))
        return True


class Bound(Volatile):
    """Its tag is the slot of its source, or -1 if it outlasts the source."""

    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        traits = source.live_item.traits
        turns: i64 = i64(8) if traits & Item.GRIP_CLAW else 5 + holder.battle.chance.below(2)
        lasting = holder.battle.use.flags & Flag.MAX != 0
        holder.put_volatile(
            self.bit, turns, 6 if traits & Item.BINDING_BAND else 8, i64(-1) if lasting else source.slot
        )
        return True

    def on_residual(self, holder: Pokemon) -> None:
        if holder.tag(self.bit) < 0 or _source_holds_on(holder, self.bit):
            hurt_part(holder, holder.count(self.bit), Line.HURT_BY_BINDING)


def _source_holds_on(holder: Pokemon, bit: i64) -> bool:
    foe = foe_of(holder)
    if foe.slot == holder.tag(bit) and foe.hp and foe.turns_active:
        return True
    holder.volatiles &= ~bit
    say(holder, Line.SLIPS_BINDING if bit == Vol.BOUND else Line.SLIPS_OCTOLOCK)
    return False


@final
class Octolock(Volatile):
    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        holder.set_tag(self.bit, source.slot)
        return True

    def on_residual(self, holder: Pokemon) -> None:
        if _source_holds_on(holder, self.bit):
            boost(holder, -Boost.DEF - Boost.SPD, foe_of(holder), Cause.OTHER)


@final
class Rampage(Volatile):
    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        holder.put_volatile(self.bit, 2, 2 + holder.battle.chance.below(2), holder.battle.use.move.index)
        return True

    def on_restart(self, holder: Pokemon) -> bool:
        if holder.count(self.bit) >= 2:
            holder.set_turns(self.bit, 2)
        return True

    def on_residual(self, holder: Pokemon) -> None:
        holder.set_count(self.bit, holder.count(self.bit) - 1)
        if holder.status == Status.SLEEP:
            holder.volatiles &= ~self.bit

    def on_end(self, holder: Pokemon) -> None:
        if holder.count(self.bit) <= 1:
            add_volatile(holder, Vol.CONFUSION, holder, Cause.FATIGUE)


@final
class TwoTurn(Volatile):
    def on_end(self, holder: Pokemon) -> None:
        holder.volatiles &= ~Vol.CHARGING


class Uproar(OfMove):
    """Rollout too: Struggle ends both."""

    def on_residual(self, holder: Pokemon) -> None:
        if self.bit == Vol.UPROAR and holder.volatiles & Vol.THROAT_CHOP:
            drop_volatiles(holder, self.bit)
            return
        if holder.last_move == STRUGGLE:
            holder.volatiles &= ~self.bit
        if self.bit == Vol.UPROAR:
            say(holder, Line.UPROAR_GOES_ON)


class Repeated(Volatile):
    """Its count is multiplied each time that it is renewed, up to a limit."""

    def __init__(self, id: str, first: i64, factor: i64, limit: i64) -> None:
        super().__init__(id, 2)
        self.first = first
        self.factor = factor
        self.limit = limit

    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        holder.set_count(self.bit, self.first)
        return True

    def on_restart(self, holder: Pokemon) -> bool:
        count = holder.count(self.bit)
        holder.put_volatile(self.bit, 2, count * self.factor if count < self.limit else count, 0)
        return True

    def holds_again(self, holder: Pokemon) -> bool:
        holds = holder.battle.chance.odds(1, holder.count(self.bit))
        if not holds:
            holder.clear_volatile(self.bit)
        return holds


@final
class Renewable(Volatile):
    def on_restart(self, holder: Pokemon) -> bool:
        holder.set_turns(self.bit, self.turns)
        return True


@final
class Dynamax(Volatile):
    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        holder.set_count(self.bit, DYNAMAX_TURNS)
        drop_volatiles(holder, Vol.MINIMIZE | Vol.SUBSTITUTE)
        if holder.volatiles & Vol.TORMENT:
            holder.volatiles &= ~Vol.TORMENT
            say(holder, Line.SHEDS_TORMENT)
        if holder.species.family == "cramorant" and holder.species.battle_only and not holder.transformed:
            change_forme(holder, "cramorant", Line.NEW_FORME)
        say(holder, Line.DYNAMAXES)
        if not holder.own_species.fixed_hp:
            holder.max_hp *= 2
            holder.hp *= 2
            say(holder, Line.HEALED_SILENTLY)
        return True

    def on_residual(self, holder: Pokemon) -> None:
        holder.set_count(self.bit, holder.count(self.bit) - 1)

    def on_end(self, holder: Pokemon) -> None:
        holder.hp = plain_hp(holder, holder.hp)
        holder.max_hp = holder.base_max_hp
        if not holder.own_species.fixed_hp:
            say(holder, Line.HEALED_SILENTLY)


@final
class Roots(Volatile):
    def on_residual(self, holder: Pokemon) -> None:
        line = Line.HEALED_BY_ROOTS if self.bit == Vol.INGRAIN else Line.HEALED_BY_RING
        heal(holder, holder.base_max_hp >> 4, line, Cause.ROOTS)


@final
class Attract(Volatile):
    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        if holder.build.gender + source.build.gender != 3:
            return False
        if holder.live_item.traits & Item.DESTINY_KNOT:
            add_volatile(source, self.bit, holder, Cause.FOE_ITEM)
        return True


class Curse(Volatile):
    def on_residual(self, holder: Pokemon) -> None:
        hurt_part(holder, 4, Line.HURT_BY_CURSE)


class SaltCure(Volatile):
    def on_residual(self, holder: Pokemon) -> None:
        brittle = holder.has_type(Type.WATER) or holder.has_type(Type.STEEL)
        hurt_part(holder, 4 if brittle else 8, Line.HURT_BY_SALT)


class LeechSeed(Volatile):
    def on_residual(self, holder: Pokemon) -> None:
        foe = foe_of(holder)
        drained = hurt_part(holder, 8, Line.HURT_BY_SEEDS) if foe.hp else i64(0)
        if drained:
            heal(foe, drained, Line.HEALED_SILENTLY, Cause.DRAIN)


@final
class SyrupBomb(Volatile):
    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        holder.set_tag(self.bit, source.slot)
        refresh(holder.battle)
        return True

    def on_residual(self, holder: Pokemon) -> None:
        boost(holder, -Boost.SPE, foe_of(holder), Cause.OTHER)


class Disable(Volatile):
    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        use = holder.battle.use
        if will_move(holder) or (use.user is holder and not use.marks & Mark.DANCED):
            holder.set_turns(self.bit, 4)
        holder.set_tag(self.bit, holder.last_move)
        slot = holder.slot_of(holder.last_move)
        return holder.last_move != 0 and (slot < 0 or holder.pp_in(slot) > 0)


class Encore(Volatile):
    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        move = holder.battle.rules.moves[holder.last_base_move]
        holder.put_volatile(self.bit, self.length(holder), 0, move.index)
        return (
            not holder.volatiles & Vol.DYNAMAX
            and not move.traits & MoveTrait.FAIL_ENCORE
            and self._has_pp(holder)
        )

    def on_residual(self, holder: Pokemon) -> None:
        if not self._has_pp(holder):
            remove_volatile(holder, self.bit)

    def length(self, holder: Pokemon) -> i64:
        return 3 if will_move(holder) else 4

    def _has_pp(self, holder: Pokemon) -> bool:
        slot = holder.slot_of(holder.tag(self.bit))
        return slot >= 0 and holder.pp_in(slot) > 0


@final
class Taunt(Volatile):
    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        if holder.turns_active and not will_move(holder):
            holder.set_turns(self.bit, 4)
        return True


@final
class Torment(Volatile):
    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        if holder.battle.use.flags & Flag.MAX:
            holder.set_turns(self.bit, 3)
        return not holder.volatiles & Vol.DYNAMAX


@final
class HealBlock(Volatile):
    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        source.move_outcome = Outcome.DONE
        if holder.battle.use.move.id == "psychicnoise":
            holder.set_turns(self.bit, 2)
        return True

    def on_restart(self, holder: Pokemon) -> bool:
        use = holder.battle.use
        if use.category == Category.STATUS:
            say(holder, Line.NAMED_FAILURE_ON)
            use.user.move_outcome = Outcome.FAILED
        return True


@final
class GastroAcid(Volatile):
    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        if holder.live_item.traits & Item.ABILITY_SHIELD:
            say(holder, Line.SHIELDED)
            return False
        say(holder, Line.ABILITY_SUPPRESSED)
        refresh(holder.battle)
        holder.ability.on_end(holder)
        return True


@final
class ChiStrike(Volatile):
    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        return self.on_restart(holder)

    def on_restart(self, holder: Pokemon) -> bool:
        holder.set_count(self.bit, min(holder.count(self.bit) + 1, 3))
        return True


class Stockpile(Volatile):
    """Its tag holds the stages that it gave."""

    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        return self.on_restart(holder)

    def on_restart(self, holder: Pokemon) -> bool:
        defense, special = holder.stage(Stat.DEF), holder.stage(Stat.SPD)
        say(holder, Line.STOCKPILES, holder.count(self.bit) + 1)
        boost(holder, Boost.DEF + Boost.SPD, holder, Cause.OTHER)
        given = holder.tag(self.bit)
        given += Boost.DEF if holder.stage(Stat.DEF) != defense else 0
        given += Boost.SPD if holder.stage(Stat.SPD) != special else 0
        holder.put_volatile(self.bit, 0, holder.count(self.bit) + 1, given)
        return True

    def on_end(self, holder: Pokemon) -> None:
        boost(holder, -holder.tag(self.bit), holder, Cause.OTHER)
        say(holder, Line.STOCKPILE_ENDS)


@final
class PowerTrick(Volatile):
    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        swap_attack_and_defense(holder)
        return True

    def on_restart(self, holder: Pokemon) -> bool:
        swap_attack_and_defense(holder)
        return remove_volatile(holder, self.bit)


@final
class Roost(Volatile):
    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        if not holder.tera:
            refresh_types(holder)
        return not holder.tera

    def on_end(self, holder: Pokemon) -> None:
        holder.volatiles &= ~self.bit
        refresh_types(holder)


@final
class SmackDown(Volatile):
    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        holder.volatiles &= ~self.bit
        flies = holder.has_type(Type.FLYING) or holder.live_ability.traits & Ability.LEVITATE != 0
        flies = flies and not pinned(holder)
        holder.volatiles |= self.bit
        return bring_down(holder) or flies

    def on_restart(self, holder: Pokemon) -> bool:
        if not hideout(holder):
            return True
        fell = bring_down(holder)
        if fell:
            say(holder, Line.SMACKED_DOWN)
        return fell


@final
class Substitute(Volatile):
    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        holder.set_count(self.bit, holder.max_hp >> 2)
        say(holder, Line.SHEDS_TAIL if holder.battle.use.flags & Flag.SELF_SWITCH else Line.SUBSTITUTE_STARTS)
        if holder.volatiles & Vol.BOUND:
            holder.volatiles &= ~Vol.BOUND
            say(holder, Line.SLIPS_BINDING)
        return True


@final
class TarShot(Volatile):
    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        return not holder.tera


@final
class Yawn(Volatile):
    def on_end(self, holder: Pokemon) -> None:
        # Whoever yawned may have left, and none of its abilities matter here.
        inflict(holder, Status.SLEEP, foe_of(holder), Cause.YAWN)


@final
class PerishSong(Volatile):
    def on_residual(self, holder: Pokemon) -> None:
        say(holder, Line.PERISH_COUNT, holder.turns(self.bit))

    def on_end(self, holder: Pokemon) -> None:
        say(holder, Line.PERISH_COUNT, 0)
        faint(holder)


def volatiles() -> dict[int, Volatile]:
    """By bit. An empty id is taken from the volatile's move or from the holder's ability."""
    return {
        Vol.CONFUSION: Confusion("confusion"),
        Vol.FLINCH: Volatile("flinch", 1),
        Vol.TRAPPED: Volatile("trapped"),
        Vol.BOUND: Bound("partiallytrapped", 5, 13),
        Vol.RAMPAGE: Rampage("lockedmove", 2),
        Vol.TWO_TURN: TwoTurn("twoturnmove", 2),
        Vol.CHARGING: Volatile(""),
        Vol.CHOICE_LOCK: Volatile("choicelock"),
        Vol.RECHARGE: Volatile("mustrecharge", 2),
        Vol.STALL: Repeated("stall", 3, 3, _LONGEST_ODDS),
        Vol.GEM: Volatile("gem", 1),
        Vol.DYNAMAX: Dynamax("dynamax", 0, LAST + 1),
        Vol.PROTECT: OfMove("", 1),
        Vol.ENDURE: Volatile("endure", 1),
        Vol.AQUA_RING: Roots("aquaring", 0, 6),
        Vol.ATTRACT: Attract("attract"),
        Vol.PREPARING: Volatile("", 1),
        Vol.CHARGE: Renewable("charge"),
        Vol.CURSE: Curse("curse", 0, 12),
        Vol.DEFENSE_CURL: Volatile("defensecurl"),
        Vol.DESTINY_BOND: Volatile("destinybond"),
        Vol.DISABLE: Disable("disable", 5, 17),
        Vol.ELECTRIFY: Volatile("electrify", 1),
        Vol.ENCORE: Encore("encore", 3, 16),
        Vol.FLING: Volatile("fling"),
        Vol.FOCUS_ENERGY: Volatile("focusenergy"),
        Vol.FURY_CUTTER: Repeated("furycutter", 1, 2, 4),
        Vol.GASTRO_ACID: GastroAcid("gastroacid"),
        Vol.GLAIVE_RUSH: Volatile("glaiverush"),
        Vol.CHI_STRIKE: ChiStrike("gmaxchistrike"),
        Vol.GRUDGE: Volatile("grudge"),
        Vol.HEAL_BLOCK: HealBlock("healblock", 5, 20),
        Vol.IMPRISON: Volatile("imprison"),
        Vol.INGRAIN: Roots("ingrain", 0, 7),
        Vol.LASER_FOCUS: Renewable("laserfocus", 2),
        Vol.LEECH_SEED: LeechSeed("leechseed", 0, 8),
        Vol.LOCK_ON: Volatile("lockon", 2),
        Vol.MAGIC_COAT: OfMove("magiccoat", 1),
        Vol.MAGNET_RISE: Volatile("magnetrise", 5, 18),
        Vol.MINIMIZE: Volatile("minimize"),
        Vol.NO_RETREAT: Volatile("noretreat"),
        Vol.OCTOLOCK: Octolock("octolock", 0, 14),
        Vol.POWER_TRICK: PowerTrick("powertrick"),
        Vol.ROLLOUT: Uproar("rollout", 1),
        Vol.ROOST: Roost("roost", 1, 25),
        Vol.SALT_CURE: SaltCure("saltcure", 0, 13),
        Vol.SMACK_DOWN: SmackDown("smackdown"),
        Vol.STOCKPILE: Stockpile("stockpile"),
        Vol.SUBSTITUTE: Substitute("substitute"),
        Vol.SYRUP_BOMB: SyrupBomb("syrupbomb", 4, 14),
        Vol.TAR_SHOT: TarShot("tarshot"),
        Vol.TAUNT: Taunt("taunt", 3, 15),
        Vol.THROAT_CHOP: Volatile("throatchop", 2, 22),
        Vol.TORMENT: Torment("torment"),
        Vol.UPROAR: Uproar("uproar", 3, 28),
        Vol.YAWN: Yawn("yawn", 2, 23),
        Vol.PERISH_SONG: PerishSong("perishsong", 4, 24),
        Vol.ABILITY_ACTIVE: Volatile(""),
        Vol.TRUANT: Volatile("truant"),
        Vol.METRONOME: Volatile("metronome"),
        Vol.MICLE: Volatile("micleberry", 2),
        Rare.ALLY_SWITCH: Repeated("allyswitch", 3, 3, _LONGEST_ODDS),
        Rare.POWER_SHIFT: PowerTrick("powershift"),
        **past_volatiles(),
    }


VOLATILE_IDS: Final[dict[int, str]] = {bit: volatile.id for bit, volatile in volatiles().items()}
_GUARDS: Final = (
    *("protect", "banefulbunker", "burningbulwark", "kingsshield"),
    *("maxguard", "obstruct", "silktrap", "spikyshield"),
)
VOLATILE_BITS: Final[dict[str, int]] = {
    **{key: bit for bit, key in VOLATILE_IDS.items() if key},
    **dict.fromkeys(_GUARDS, Vol.PROTECT),
    "iceball": Vol.ROLLOUT,
}
