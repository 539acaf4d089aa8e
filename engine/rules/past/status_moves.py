"""Past status moves."""

from typing import final

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Move, Use
from engine.narration import say
from engine.passive import INERT
from engine.pokemon import Pokemon
from engine.rules.boosts import boost
from engine.rules.field import set_terrain
from engine.rules.health import done_if
from engine.rules.holding import give_item, is_bound, put_item, take_item
from engine.rules.matchup import type_reaches
from engine.rules.moves.adaptive import terrain_type
from engine.rules.moves.calling import copyable_move
from engine.rules.moves.field_effects import SetField, SetTimer
from engine.rules.moves.hindrance import MeanLook
from engine.rules.names import Cause, Field, Rare, Terrain, Timer, Vol
from engine.rules.standing import set_types, will_move
from engine.rules.status import cure
from engine.rules.traits import MoveTrait
from engine.rules.using import call_move
from engine.rules.volatiles import add_volatile
from engine.terms import Boost, Category, Outcome, Status, Type


class Assist(Move):
    def may_call(self, user: Pokemon, move: Move) -> bool:
        return True

    def on_hit(self, use: Use) -> i64:
        user, side = use.user, use.user.side
        known: list[Move] = []
        for position in range(side.size):
            member = side.at(position)
            for slot in range(member.move_count()):
                move = member.move(slot)
                if member is not user and not move.traits & (MoveTrait.NO_ASSIST | MoveTrait.Z):
                    if self.may_call(user, move):
                        known.append(move)
        if known:
            call_move(use, known[user.battle.chance.below(len(known))])
        return done_if(len(known) > 0)


@final
class MirrorMove(Move):
    def try_hit(self, use: Use) -> bool:
        move = use.user.battle.rules.moves[copyable_move(use.target)]
        if move.traits & MoveTrait.MIRRORED:
            call_move(use, move)
        return False


@final
class MeFirst(Move):
    def __init__(self, traits: i64) -> None:
        super().__init__()
        self.traits = traits

    def try_hit(self, use: Use) -> bool:
        target = use.target
        move = target.battle.rules.moves[target.side.chosen_move]
        attacks = move.category != Category.STATUS and not target.volatiles & Vol.RECHARGE
        attacks = attacks and not target.side.chose_z_move
        if will_move(target) and attacks and not move.traits & (MoveTrait.FAIL_ME_FIRST | MoveTrait.Z):
            add_volatile(use.user, Rare.ME_FIRST, use.user)
            call_move(use, move)
        return False


@final
class Bestow(Move):
    def on_hit(self, use: Use) -> i64:
        user, target = use.user, use.target
        item = take_item(user, user) if target.item is INERT else INERT
        if item is INERT:
            return Outcome.FAILED
        if is_bound(item, target) or not give_item(target, item):
            put_item(user, item)
            return Outcome.FAILED
        say(target, Line.COVETS, item.index)
        return Outcome.DONE


@final
class Camouflage(Move):
    def on_hit(self, use: Use) -> i64:
        user = use.user
        kind = terrain_type(user.battle.terrain) or i64(Type.NORMAL)
        if user.live_types == kind or not set_types(user, kind):
            return Outcome.FAILED
        say(user, Line.NEW_TYPES)
        return Outcome.DONE


@final
class Captivate(Move):
    def affects(self, use: Use) -> bool:
        return use.user.build.gender + use.target.build.gender == 3


@final
class Identify(Move):
    """Foresight and Miracle Eye, of which a Pokémon can be under only one."""

    def __init__(self, rival: i64) -> None:
        super().__init__()
        self.rival = rival

    def try_hit(self, use: Use) -> bool:
        return not use.target.has(self.rival)


@final
class Refresh(Move):
    def on_hit(self, use: Use) -> i64:
        status = use.user.status
        return done_if(status != Status.SLEEP and status != Status.FREEZE and cure(use.user))


@final
class Rototiller(Move):
    def on_hit(self, use: Use) -> i64:
        battle = use.user.battle
        in_play = [it for it in (battle.first.active, battle.second.active) if it.in_play]
        aloft = [it for it in in_play if not type_reaches(Type.GROUND, it)]
        tilled = [it for it in in_play if it not in aloft and it.has_type(Type.GRASS)]
        for pokemon in aloft:
            say(pokemon, Line.IMMUNE)
        for pokemon in tilled:
            boost(pokemon, Boost.ATK + Boost.SPA, use.user, Cause.MOVE)
        return done_if(len(aloft) + len(tilled) > 0)


@final
class Spotlight(Move):
    def try_hit(self, use: Use) -> bool:
        return False


@final
class GenesisSupernova(Move):
    def on_secondary(self, use: Use) -> None:
        set_terrain(use.user, Terrain.PSYCHIC, Line.TERRAIN)


def past_status_moves() -> dict[str, Move]:
    return {
        "assist": Assist(),
        "bestow": Bestow(),
        "camouflage": Camouflage(),
        "captivate": Captivate(),
        "foresight": Identify(Rare.MIRACLE_EYE),
        "genesissupernova": GenesisSupernova(),
        "iondeluge": SetField(Field.ION_DELUGE, 1),
        "luckychant": SetTimer(Timer.LUCKY_CHANT),
        "mefirst": MeFirst(MoveTrait.UNTAUNTED),
        "miracleeye": Identify(Rare.FORESIGHT),
        "mirrormove": MirrorMove(),
        "mudsport": SetField(Field.MUD_SPORT, 5),
        "odorsleuth": Identify(Rare.MIRACLE_EYE),
        "refresh": Refresh(),
        "rototiller": Rototiller(),
        "spiderweb": MeanLook(),
        "spotlight": Spotlight(),
        "watersport": SetField(Field.WATER_SPORT, 5),
    }
