"""The status moves that differ in gen 4."""

from typing import Final, final

from mypy_extensions import i64

from engine.dex import Dex
from engine.lines import Line, OldLine
from engine.move import Move, Use
from engine.narration import say
from engine.pokemon import Past, Pokemon
from engine.rules.acting import STRUGGLE
from engine.rules.gen4.attacks import gen4_attacks
from engine.rules.gen5.moves import FixedCamouflage, FixedNaturePower, RandomConversion
from engine.rules.health import ask_switch, heal
from engine.rules.moves.calling import Copycat, Metronome, Mimic, SleepTalk
from engine.rules.moves.field_effects import Haze, SetTimer
from engine.rules.moves.healing import HealingWish, Wish
from engine.rules.moves.identity import Conversion2
from engine.rules.moves.protection import MagnetRise
from engine.rules.moves.stages import Acupressure, Curse
from engine.rules.moves.theft import Trick
from engine.rules.names import Blessing, Field, Timer, Vol, Weather
from engine.rules.past.status_moves import Assist, MeFirst
from engine.rules.standing import foe_of
from engine.rules.status import cure
from engine.rules.traits import Flag, MoveTrait
from engine.rules.using import call_move, is_silenced
from engine.terms import Outcome, Type

_UNMIRRORED: Final = frozenset({
    *("acupressure", "aromatherapy", "assist", "chatter", "copycat", "counter", "curse", "doomdesire"),
    *("feint", "focuspunch", "futuresight", "helpinghand", "magiccoat", "mefirst", "metronome", "mimic"),
    *("mirrorcoat", "mirrormove", "naturepower", "psychup", "roleplay", "sketch", "sleeptalk", "spitup"),
    *("struggle", "transform"),
})  # fmt: skip


def _is_possible(user: Pokemon, move: Move) -> bool:
    """A move that Gravity or Heal Block would stop is never called."""
    weighed_down = user.battle.field & Field.GRAVITY != 0 and move.flags & Flag.GRAVITY != 0
    return not weighed_down and not is_silenced(user, move.flags)


@final
class ShyAcupressure(Acupressure):
    def try_hit(self, use: Use) -> bool:
        return not use.user.volatiles & Vol.SUBSTITUTE


@final
class TeamCure(Move):
    def on_hit(self, use: Use) -> i64:
        say(use.user, OldLine.CURES_TEAM)
        for member in use.user.side.team:
            cure(member, Line.NONE)
        return Outcome.DONE


@final
class BellForTheHearing(Move):
    """Soundproof works on the bench too."""

    def on_hit(self, use: Use) -> i64:
        side = use.user.side
        say(use.user, Line.MOVE_ACTS)
        for position in range(side.size):
            member = side.at(position)
            if (member.live_ability if member.in_play else member.ability).id != "soundproof":
                cure(member, Line.CURED_SILENTLY)
            elif member.in_play:
                say(member, Line.IMMUNE_BY_ABILITY)
        return Outcome.DONE


@final
class CarefulAssist(Assist):
    def may_call(self, user: Pokemon, move: Move) -> bool:
        return _is_possible(user, move)


@final
class CarefulCopycat(Copycat):
    def try_hit(self, use: Use) -> bool:
        battle = use.user.battle
        return _is_possible(use.user, battle.rules.moves[battle.last_move])


@final
class CarefulMetronome(Metronome):
    def __init__(self, dex: Dex, skips_own_moves: bool) -> None:
        super().__init__(dex)
        self.skips_own_moves = skips_own_moves

    def on_hit(self, use: Use) -> i64:
        user = use.user
        moves = [user.battle.rules.move(key) for key in self.pool]
        moves = [move for move in moves if not self.skips_own_moves or user.slot_of(move.index) < 0]
        moves = [move for move in moves if _is_possible(user, move)]
        call_move(use, moves[user.battle.chance.below(len(moves))])
        return Outcome.DONE


class StrugglesAreNormal(Conversion2):
    def attacking_type(self, target: Pokemon) -> i64:
        return i64(Type.NORMAL) if target.last_move == STRUGGLE else target.last_move_type


@final
class ShyCurse(Curse):
    def modify(self, use: Use) -> None:
        super().modify(use)
        if use.target.volatiles & Vol.SUBSTITUTE:
            use.volatile = 0


@final
class NarrowEmbargo(Move):
    def try_hit(self, use: Use) -> bool:
        return use.target.ability.id != "multitype" and use.target.item.id != "griseousorb"


@final
class WideHaze(Haze):
    def touch(self, use: Use, pokemon: Pokemon) -> i64:
        pokemon.volatiles &= ~Vol.FOCUS_ENERGY
        return super().touch(use, pokemon)


@final
class PromptWish(HealingWish):
    """The user's replacement comes in at once."""

    def after_move(self, use: Use) -> None:
        ask_switch(use.user, 0)


@final
class NarrowImprison(Move):
    def try_hit(self, use: Use) -> bool:
        user, foe = use.user, foe_of(use.user)
        shared = [slot for slot in range(user.move_count()) if foe.slot_of(user.move(slot).index) >= 0]
        return foe.hp > 0 and len(shared) > 0


@final
class FleetingCoat(Move):
    """It returns one move only."""

    def answer(self, holder: Pokemon, use: Use, damage: i64) -> None:
        holder.volatiles &= ~Vol.MAGIC_COAT


@final
class NeedfulMagnetRise(MagnetRise):
    def try_hit(self, use: Use) -> bool:
        return use.user.ability.id != "levitate"


@final
class ShyMimic(Mimic):
    def try_hit(self, use: Use) -> bool:
        return not use.target.volatiles & Vol.SUBSTITUTE

    def learn(self, user: Pokemon, slot: i64, move: Move) -> None:
        say(user, OldLine.MIMICS, move.index)
        self.put_in_slot(user, slot, move, move.base_pp if self.lasting else min(move.base_pp, 5))


@final
class AnsweringMirrorMove(Move):
    """It returns the last move that reached its user."""

    def __init__(self, unmirrored: frozenset[str]) -> None:
        super().__init__()
        self.unmirrored = unmirrored

    def on_hit(self, use: Use) -> i64:
        user, foe = use.user, foe_of(use.user)
        move = user.battle.rules.moves[user.attacked_with]
        if not foe.last_move or foe.slot_of(move.index) < 0 or move.id in self.unmirrored:
            return Outcome.FAILED
        call_move(use, move)
        return Outcome.DONE


@final
class SureMoonlight(Move):
    def __init__(self, thirds_in_sun: i64) -> None:
        super().__init__()
        self.thirds_in_sun = thirds_in_sun

    def on_hit(self, use: Use) -> i64:
        user, weather = use.user, use.user.battle.live_weather
        in_sun = user.max_hp * self.thirds_in_sun // 3
        heal(user, in_sun if weather == Weather.SUN else user.max_hp >> (2 if weather else 1), Line.HEALED)
        return Outcome.DONE


class FreeSleepTalk(SleepTalk):
    """It fails for a user that is locked into it."""

    def try_hit(self, use: Use) -> bool:
        return not use.user.volatiles & (Vol.CHOICE_LOCK | Vol.ENCORE)


@final
class GuardedTrick(Trick):
    def try_hit(self, use: Use) -> bool:
        return not (use.user.past | use.target.past) & Past.KNOCKED_OFF


@final
class WishForAnyone(Wish):
    """It heals half of the HP of whoever receives it, so it keeps no amount."""

    def on_hit(self, use: Use) -> i64:
        outcome = super().on_hit(use)
        use.user.side.wish_hp = 0
        return outcome


def gen4_moves(dex: Dex) -> dict[str, Move]:
    return {
        **gen4_attacks(),
        "acupressure": ShyAcupressure(),
        "aromatherapy": TeamCure(),
        "assist": CarefulAssist(),
        "camouflage": FixedCamouflage(Type.NORMAL, True),
        "conversion": RandomConversion(("conversion", "curse")),
        "conversion2": StrugglesAreNormal(),
        "copycat": CarefulCopycat(),
        "curse": ShyCurse(),
        "embargo": NarrowEmbargo(),
        "growth": Move(),
        "haze": WideHaze(),
        "healbell": BellForTheHearing(),
        "healingwish": PromptWish(Blessing.HEALING_WISH),
        "imprison": NarrowImprison(),
        "lunardance": PromptWish(Blessing.LUNAR_DANCE),
        "magiccoat": FleetingCoat(),
        "magnetrise": NeedfulMagnetRise(),
        "mefirst": MeFirst(0),
        "metronome": CarefulMetronome(dex, True),
        "mimic": ShyMimic(MoveTrait.FAIL_MIMIC, False),
        "mirrormove": AnsweringMirrorMove(_UNMIRRORED),
        "moonlight": SureMoonlight(2),
        "morningsun": SureMoonlight(2),
        "naturepower": FixedNaturePower("triattack"),
        "sketch": ShyMimic(MoveTrait.NO_SKETCH, True),
        "sleeptalk": FreeSleepTalk(),
        "synthesis": SureMoonlight(2),
        "tailwind": SetTimer(Timer.TAILWIND, 3),
        "trick": GuardedTrick(),
        "wish": WishForAnyone(),
    }
