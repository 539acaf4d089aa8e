"""Moves that call or copy other moves."""

from typing import Final, final

from mypy_extensions import i64

from engine.dex import Dex
from engine.lines import Line
from engine.move import Move, Use
from engine.narration import say
from engine.pokemon import Pokemon
from engine.rules.health import done_if
from engine.rules.names import Pending, Vol
from engine.rules.status import seems_asleep
from engine.rules.traits import Flag, MoveTrait
from engine.rules.using import call_move
from engine.terms import Outcome

# By `Terrain`.
_NATURE_POWERS: Final = ("triattack", "thunderbolt", "energyball", "moonblast", "psychic")


def copyable_move(pokemon: Pokemon) -> i64:
    """The index of its last move, or 0 if that was a Max Move or a Z-Move."""
    return pokemon.last_move if pokemon.last_move == pokemon.last_base_move else i64(0)


class Copycat(Move):
    def on_hit(self, use: Use) -> i64:
        battle = use.user.battle
        move = battle.rules.moves[battle.last_base_move]
        was_z_move = battle.last_move != 0 and not move.index
        if move.traits & (MoveTrait.FAIL_COPYCAT | MoveTrait.Z) or move.flags & Flag.MAX or was_z_move:
            return Outcome.FAILED
        if move.index:
            call_move(use, move)
        return Outcome.DONE


class Metronome(Move):
    def __init__(self, dex: Dex) -> None:
        super().__init__()
        usable = [
            move
            for move in dex.all_moves.values()
            if "metronome" in move.flags and move.raw.get("isNonstandard") in (None, "Unobtainable")
        ]
        self.pool = [key for _, key in sorted([(move.raw["num"], move.id) for move in usable])]

    def on_hit(self, use: Use) -> i64:
        battle = use.user.battle
        call_move(use, battle.rules.move(self.pool[battle.chance.below(len(self.pool))]))
        return Outcome.DONE


@final
class NaturePower(Move):
    def try_hit(self, use: Use) -> bool:
        battle = use.user.battle
        call_move(use, battle.rules.move(_NATURE_POWERS[battle.terrain]))
        return False


class SleepTalk(Move):
    def try_use(self, use: Use) -> i64:
        return done_if(seems_asleep(use.user))

    def on_hit(self, use: Use) -> i64:
        slot = self.draw_slot(use.user)
        if slot >= 0:
            call_move(use, use.user.move(slot))
        return done_if(slot >= 0)

    def draw_slot(self, user: Pokemon) -> i64:
        """-1 if it has no move that can be called."""
        slots: i64 = 0
        count: i64 = 0
        for slot in range(user.move_count()):
            if (
                not user.move(slot).traits & MoveTrait.NO_SLEEP_TALK
                and not user.move(slot).flags & Flag.CHARGE
            ):
                slots |= slot << 2 * count
                count += 1
        return slots >> 2 * user.battle.chance.below(count) & 3 if count else i64(-1)


@final
class Instruct(Move):
    def on_hit(self, use: Use) -> i64:
        target = use.target
        move = target.battle.rules.moves[copyable_move(target)]
        slot = target.slot_of(move.index)
        if (
            not move.index
            or move.traits & MoveTrait.FAIL_INSTRUCT
            or move.flags & (Flag.MAX | Flag.CHARGE | Flag.RECHARGE)
        ):
            return Outcome.FAILED
        chosen = target.battle.rules.moves[target.tag(Vol.PREPARING)]
        preparing = target.volatiles & Vol.PREPARING != 0 and chosen.traits & MoveTrait.PREPARES != 0
        if target.volatiles & Vol.DYNAMAX or preparing or (slot >= 0 and not target.pp_in(slot)):
            return Outcome.FAILED
        say(target, Line.INSTRUCTED)
        if not move.traits & MoveTrait.BRACES:
            target.side.pending |= Pending.INSTRUCTED
        elif not target.volatiles & Vol.PREPARING:
            # Of Counter and Mirror Coat, Showdown queues only the bracing.
            target.put_volatile(Vol.PREPARING, 1, 0, move.index)
        return Outcome.DONE


class Mimic(Move):
    def __init__(self, refused: i64, lasting: bool) -> None:
        super().__init__()
        self.refused = refused
        self.lasting = lasting

    def on_hit(self, use: Use) -> i64:
        user = use.user
        move = user.battle.rules.moves[copyable_move(use.target)]
        slot = user.slot_of(self.index)
        if (
            user.transformed
            or slot < 0
            or not move.index
            or move.traits & self.refused
            or move.flags & Flag.MAX
        ):
            return Outcome.FAILED
        if user.slot_of(move.index) >= 0:
            return Outcome.FAILED
        self.learn(user, slot, move)
        return Outcome.DONE

    def learn(self, user: Pokemon, slot: i64, move: Move) -> None:
        say(user, Line.SKETCHES if self.lasting else Line.MIMICS, move.index)
        self.put_in_slot(user, slot, move, move.base_pp)

    def put_in_slot(self, user: Pokemon, slot: i64, move: Move, pp: i64) -> None:
        if self.lasting:
            change = (move.index - self.index) << 12 * slot
            user.moves += change
            user.own_moves += change
            user.set_pp(slot, pp)
        else:
            user.borrow_move(slot, move.index, pp)
        one: i64 = 1
        user.used_slots &= ~(one << slot)


def calling_moves(dex: Dex) -> dict[str, Move]:
    return {
        "copycat": Copycat(),
        "instruct": Instruct(),
        "metronome": Metronome(dex),
        "mimic": Mimic(MoveTrait.FAIL_MIMIC, False),
        "naturepower": NaturePower(),
        "sketch": Mimic(MoveTrait.NO_SKETCH, True),
        "sleeptalk": SleepTalk(),
    }
