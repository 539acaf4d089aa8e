"""Moves that restore HP or cure status."""

from typing import final

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Move, Use
from engine.narration import Event, report, say
from engine.pokemon import Past, Pokemon
from engine.rules.boosts import boost
from engine.rules.health import done_if, heal, refuse
from engine.rules.names import Blessing, Cause, Terrain, Vol, Weather
from engine.rules.residual import turn_count
from engine.rules.standing import plain_hp, weather_shown_for
from engine.rules.stats import boosted_stat, scaled
from engine.rules.status import cure, replace_status, seems_asleep
from engine.rules.volatiles import remove_volatile
from engine.terms import Boost, Outcome, Stat, Status


def _heal_or_skip(pokemon: Pokemon, amount: i64) -> i64:
    if heal(pokemon, amount, Line.HEALED):
        return Outcome.DONE
    say(pokemon, Line.UNHURT)
    return _idle(pokemon)


def _idle(pokemon: Pokemon) -> i64:
    return Outcome.FAILED if pokemon.battle.rules.mechanics.idle_healing_fails else Outcome.SKIPPED


def _heal_foe(target: Pokemon, amount: i64) -> i64:
    outcome = _heal_or_skip(target, amount)
    if outcome == Outcome.DONE:
        target.past |= Past.STALE_BY_FOE
    return outcome


@final
class Moonlight(Move):
    def on_hit(self, use: Use) -> i64:
        weather = weather_shown_for(use.user)
        part: i64 = 2732 if weather == Weather.SUN else 1024 if weather else 2048
        return _heal_or_skip(use.user, scaled(use.user.max_hp, part))


@final
class ShoreUp(Move):
    def on_hit(self, use: Use) -> i64:
        user = use.user
        return _heal_or_skip(
            user, scaled(user.max_hp, 2732 if user.battle.live_weather == Weather.SAND else 2048)
        )


@final
class HealPulse(Move):
    def on_hit(self, use: Use) -> i64:
        most = use.target.base_max_hp
        launched = use.user.live_ability.id == "megalauncher"
        return _heal_foe(use.target, scaled(most, 3072) if launched else (most + 1) >> 1)


@final
class FloralHealing(Move):
    def on_hit(self, use: Use) -> i64:
        most = use.target.base_max_hp
        grassy = use.user.battle.terrain == Terrain.GRASSY
        return _heal_foe(use.target, scaled(most, 2732) if grassy else (most + 1) >> 1)


@final
class JungleHealing(Move):
    def on_hit(self, use: Use) -> i64:
        healed = heal(use.user, scaled(use.user.max_hp, 1024), Line.HEALED)
        return done_if(cure(use.user) or healed)


@final
class TakeHeart(Move):
    def on_hit(self, use: Use) -> i64:
        raised = boost(use.user, Boost.SPA + Boost.SPD, use.user, Cause.MOVE)
        return done_if(cure(use.user) or raised)


@final
class HealBell(Move):
    def on_hit(self, use: Use) -> i64:
        say(use.user, Line.MOVE_ACTS)
        return i64(Outcome.DONE) if cure_team(use.user) else refuse(use.user, Line.FAILS)


def cure_team(user: Pokemon) -> bool:
    cured = False
    for position in range(user.side.size):
        cured = cure(user.side.at(position)) or cured
    return cured


@final
class Purify(Move):
    def on_hit(self, use: Use) -> i64:
        if not cure(use.target):
            say(use.user, Line.FAILS)
            return _idle(use.user)
        heal(use.user, (use.user.max_hp + 1) >> 1, Line.HEALED)
        return Outcome.DONE


@final
class PsychoShift(Move):
    def try_hit(self, use: Use) -> bool:
        use.status = use.user.status
        return use.status != 0

    def on_self(self, use: Use) -> None:
        cure(use.user)


@final
class Rest(Move):
    def try_use(self, use: Use) -> i64:
        user = use.user
        if seems_asleep(user):
            return Outcome.FAILED
        if user.hp >= user.max_hp:
            return refuse(user, Line.UNHURT)
        if user.live_ability.id in ("insomnia", "vitalspirit"):
            return refuse(user, Line.RESTLESS)
        return Outcome.DONE

    def on_hit(self, use: Use) -> i64:
        user = use.user
        if not replace_status(user, Status.SLEEP, user, Cause.MOVE):
            return refuse(user, Line.FAILS)
        user.status_count = 3
        heal(user, user.max_hp, Line.HEALED_SILENTLY)
        return Outcome.DONE


@final
class PainSplit(Move):
    def on_hit(self, use: Use) -> i64:
        user, target = use.user, use.target
        theirs = plain_hp(target, target.hp)
        average = (theirs + user.hp) >> 1
        target.hp = min(target.hp - theirs + average, target.max_hp)
        user.hp = min(average, user.max_hp)
        say(target, Line.PAIN_SHARED)
        say(user, Line.SHARES_PAIN)
        return Outcome.DONE


@final
class StrengthSap(Move):
    def on_hit(self, use: Use) -> i64:
        if use.target.stage(Stat.ATK) == -6:
            return Outcome.FAILED
        strength = boosted_stat(use.target, Stat.ATK)
        lowered = boost(use.target, -Boost.ATK, use.user, Cause.MOVE)
        healed = heal(use.user, strength, Line.HEALED, Cause.DRAIN)
        return i64(Outcome.DONE) if healed or lowered else refuse(use.user, Line.FAILS)


class Wish(Move):
    def on_hit(self, use: Use) -> i64:
        side = use.user.side
        if side.wish_turn:
            return Outcome.FAILED
        side.wish_turn = turn_count(side.battle) + 1
        side.wish_hp = use.user.max_hp >> 1
        report(use.user, Event.WISH)
        return Outcome.DONE


class HealingWish(Move):
    def __init__(self, blessing: i64) -> None:
        super().__init__()
        self.blessing = blessing

    def try_hit(self, use: Use) -> bool:
        return use.user.side.bench() != 0

    def on_hit(self, use: Use) -> i64:
        side = use.user.side
        fresh = not side.blessings & self.blessing
        side.blessings |= self.blessing
        return done_if(fresh)


@final
class RevivalBlessing(Move):
    def try_hit(self, use: Use) -> bool:
        one: i64 = 1
        return use.user.side.standing + 1 != one << use.user.side.size

    def on_hit(self, use: Use) -> i64:
        return Outcome.DONE


@final
class Stockpile(Move):
    def try_use(self, use: Use) -> i64:
        return done_if(_stockpiled(use.user) < 3)


def _stockpiled(user: Pokemon) -> i64:
    return user.count(Vol.STOCKPILE) if user.volatiles & Vol.STOCKPILE else i64(0)


@final
class Swallow(Move):
    def try_use(self, use: Use) -> i64:
        return done_if(_stockpiled(use.user) > 0)

    def on_hit(self, use: Use) -> i64:
        part: i64 = 512
        outcome = _heal_or_skip(use.user, scaled(use.user.max_hp, part << _stockpiled(use.user)))
        remove_volatile(use.user, Vol.STOCKPILE)
        return outcome


@final
class SpitUp(Move):
    def try_use(self, use: Use) -> i64:
        return done_if(_stockpiled(use.user) > 0)

    def base_power(self, use: Use) -> i64:
        return 100 * _stockpiled(use.user)

    def after_move(self, use: Use) -> None:
        remove_volatile(use.user, Vol.STOCKPILE)


@final
class SparklingAria(Move):
    def on_secondary(self, use: Use) -> None:
        use.note = 1

    def after_move(self, use: Use) -> None:
        if use.note and use.user.in_play and use.target.status == Status.BURN:
            cure(use.target)


def healing_moves() -> dict[str, Move]:
    return {
        "aromatherapy": HealBell(),
        "floralhealing": FloralHealing(),
        "healbell": HealBell(),
        "healingwish": HealingWish(Blessing.HEALING_WISH),
        "healpulse": HealPulse(),
        "junglehealing": JungleHealing(),
        "lunarblessing": JungleHealing(),
        "lunardance": HealingWish(Blessing.LUNAR_DANCE),
        "moonlight": Moonlight(),
        "morningsun": Moonlight(),
        "painsplit": PainSplit(),
        "psychoshift": PsychoShift(),
        "purify": Purify(),
        "rest": Rest(),
        "revivalblessing": RevivalBlessing(),
        "shoreup": ShoreUp(),
        "sparklingaria": SparklingAria(),
        "spitup": SpitUp(),
        "stockpile": Stockpile(),
        "strengthsap": StrengthSap(),
        "swallow": Swallow(),
        "synthesis": Moonlight(),
        "takeheart": TakeHeart(),
        "wish": Wish(),
    }
