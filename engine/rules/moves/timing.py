"""Moves that take two turns, start early, land late, or work only at the right moment."""

from typing import final

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Move, Use
from engine.narration import say
from engine.pokemon import Past, Pokemon
from engine.rules.boosts import boost
from engine.rules.guards import makes_contact
from engine.rules.health import done_if, hurt, refuse
from engine.rules.hits import catch_prey
from engine.rules.holding import use_item
from engine.rules.names import Cause, Hideout, Vol, Weather
from engine.rules.standing import set_types, types_without_added, weather_for, weather_shown_for, will_move
from engine.rules.status import cure, inflict, seems_asleep
from engine.rules.traits import Ability, Flag, Item, Mark, MoveTrait
from engine.rules.volatiles import remove_volatile
from engine.terms import Boost, Category, Outcome, Status, Type


class TwoTurnMove(Move):
    def __init__(self, place: i64 = 0, gathered: i64 = 0, hastened_by: i64 = -1) -> None:
        super().__init__()
        self.place = place
        self.gathered = gathered
        self.hastened_by = hastened_by

    def hideout_of(self, user: Pokemon) -> i64:
        return self.place

    def try_move(self, use: Use) -> bool:
        user = use.user
        if user.volatiles & Vol.CHARGING and user.tag(Vol.CHARGING) == self.index:
            user.volatiles &= ~Vol.CHARGING
            return True
        if (
            self.place == Hideout.WATER
            and user.live_ability.traits & Ability.GULP_MISSILE
            and not user.transformed
        ):
            catch_prey(user)
        say(user, Line.CHARGES)
        if self.gathered:
            boost(user, self.gathered, user, Cause.MOVE)
        weather = weather_shown_for(user) if self.hastened_by == Weather.SUN else weather_for(user)
        if weather == self.hastened_by or (user.live_item.traits & Item.POWER_HERB and use_item(user)):
            say(user, Line.STRIKES_AT_ONCE)
            return True
        if not user.volatiles & Vol.TWO_TURN:
            user.put_volatile(Vol.TWO_TURN, 2, 0, self.index)
            user.put_volatile(Vol.CHARGING, 2 if self.place else 0, self.place, self.index)
            say(user, Line.STAYS_STILL)
            user.effective_ability.before_hit(user, use)
        return False


@final
class SolarBeam(TwoTurnMove):
    def power_factor(self, use: Use) -> i64:
        return 2048 if weather_for(use.user) > Weather.SUN else 4096


class FutureMove(Move):
    """Its note is 1 when it lands."""

    def try_use(self, use: Use) -> i64:
        side = use.target.side
        if use.note:
            return Outcome.DONE
        if side.future_turn:
            return Outcome.FAILED
        side.future_turn = side.battle.turn + 1
        side.future_move = self.index
        side.future_user = use.user.slot
        say(use.user, Line.FORESEES if self.type == Type.PSYCHIC else Line.DESIRES_DOOM)
        return Outcome.SKIPPED


class Prepared(Move):
    """The count of its volatile is whether the hit that it waits for has come."""

    def __init__(self) -> None:
        super().__init__()
        self.traits = MoveTrait.PREPARES


class FocusPunch(Prepared):
    def answer(self, holder: Pokemon, use: Use, damage: i64) -> None:
        holder.set_count(Vol.PREPARING, 1)


@final
class BeakBlast(Prepared):
    def answer(self, holder: Pokemon, use: Use, damage: i64) -> None:
        if makes_contact(use):
            inflict(use.user, Status.BURN, holder)

    def after_move(self, use: Use) -> None:
        remove_volatile(use.user, Vol.PREPARING)


@final
class ShellTrap(Prepared):
    def answer(self, holder: Pokemon, use: Use, damage: i64) -> None:
        if use.category == Category.PHYSICAL:
            holder.set_count(Vol.PREPARING, 1)

    def try_move(self, use: Use) -> bool:
        sprung = use.user.volatiles & Vol.PREPARING != 0 and use.user.count(Vol.PREPARING) != 0
        if not sprung:
            say(use.user, Line.TRAP_UNSPRUNG)
        return sprung


class FakeOut(Move):
    def try_use(self, use: Use) -> i64:
        return done_if(use.user.moves_attempted <= 1)


@final
class SuckerPunch(Move):
    def __init__(self, needs_priority: bool) -> None:
        super().__init__()
        self.needs_priority = needs_priority

    def try_use(self, use: Use) -> i64:
        target = use.target
        chosen = target.battle.rules.moves[target.side.chosen_move]
        attacks = chosen.category != Category.STATUS or (chosen.id == "mefirst" and not self.needs_priority)
        if not will_move(target) or not attacks or target.volatiles & Vol.RECHARGE:
            return Outcome.FAILED
        return done_if(not self.needs_priority or target.side.priority > 0)


class Belch(Move):
    def __init__(self) -> None:
        super().__init__()
        self.traits = MoveTrait.CONDITIONAL

    def usable_by(self, user: Pokemon) -> bool:
        return user.past & Past.ATE_BERRY != 0

    def try_use(self, use: Use) -> i64:
        return done_if(self.usable_by(use.user))


@final
class BurnUp(Move):
    def try_move(self, use: Use) -> bool:
        if not use.user.has_type(self.type):
            say(use.user, Line.NAMED_FAILURE)
        return use.user.has_type(self.type)

    def on_self(self, use: Use) -> None:
        types = types_without_added(use.user)
        if types & 31 == self.type:
            types += Type.TYPELESS - self.type
        if types >> 5 == self.type:
            types += (Type.TYPELESS - self.type) << 5
        set_types(use.user, types)
        say(use.user, Line.TYPES_BY_MOVE)


@final
class Signature(Move):
    """Only one family or forme can use it."""

    def __init__(self, owner: str, line: str) -> None:
        super().__init__()
        self.owner = owner
        self.line = line

    def try_use(self, use: Use) -> i64:
        species = use.user.species
        if self.owner in (species.id, species.family) or use.marks & Mark.BOUNCED:
            return Outcome.DONE
        return refuse(use.user, Line.WRONG_FORME if self.owner.startswith(species.family) else self.line)


@final
class NeedsPartner(Move):
    def on_hit(self, use: Use) -> i64:
        return Outcome.FAILED


@final
class NeverStarts(Move):
    def try_use(self, use: Use) -> i64:
        return Outcome.FAILED


@final
class DreamEater(Move):
    def affects(self, use: Use) -> bool:
        return seems_asleep(use.target)


@final
class Snore(Move):
    def try_use(self, use: Use) -> i64:
        return done_if(seems_asleep(use.user))


@final
class LastResort(Move):
    def try_use(self, use: Use) -> i64:
        user = use.user
        slot, count = user.slot_of(self.index), user.move_count()
        one: i64 = 1
        return done_if(slot >= 0 and count > 1 and (user.used_slots | one << slot) + 1 == one << count)


@final
class Poltergeist(Move):
    def try_use(self, use: Use) -> i64:
        return done_if(use.target.item.index != 0)

    def try_hit(self, use: Use) -> bool:
        say(use.target, Line.HAUNTED)
        return True


@final
class Teleport(Move):
    def try_use(self, use: Use) -> i64:
        return done_if(use.user.side.bench() != 0)


@final
class Crashing(Move):
    def on_fail(self, use: Use) -> None:
        user = use.user
        amount = (user.max_hp + 1) >> 1 if use.flags & Flag.COSTS_HALF else user.base_max_hp >> 1
        hurt(user, amount, Line.HURT_BY_OWN_MOVE)


@final
class Uproar(Move):
    def try_hit(self, use: Use) -> bool:
        _wake(use.target)
        _wake(use.user)
        return True


def _wake(pokemon: Pokemon) -> None:
    if pokemon.status == Status.SLEEP:
        cure(pokemon)


def timing_moves() -> dict[str, Move]:
    return {
        "afteryou": NeedsPartner(),
        "axekick": Crashing(),
        "beakblast": BeakBlast(),
        "belch": Belch(),
        "bounce": TwoTurnMove(Hideout.SKY),
        "burnup": BurnUp(),
        "darkvoid": Signature("darkrai", Line.NAMED_FAILURE_ON),
        "dig": TwoTurnMove(Hideout.GROUND),
        "dive": TwoTurnMove(Hideout.WATER),
        "doomdesire": FutureMove(),
        "doubleshock": BurnUp(),
        "dreameater": DreamEater(),
        "electroshot": TwoTurnMove(0, Boost.SPA, Weather.RAIN),
        "fakeout": FakeOut(),
        "firstimpression": FakeOut(),
        "fly": TwoTurnMove(Hideout.SKY),
        "focuspunch": FocusPunch(),
        "followme": NeverStarts(),
        "freezeshock": TwoTurnMove(),
        "futuresight": FutureMove(),
        "geomancy": TwoTurnMove(),
        "highjumpkick": Crashing(),
        "hyperspacefury": Signature("hoopaunbound", Line.NAMED_FAILURE),
        "iceburn": TwoTurnMove(),
        "lastresort": LastResort(),
        "meteorbeam": TwoTurnMove(0, Boost.SPA),
        "mindblown": Crashing(),
        "phantomforce": TwoTurnMove(Hideout.SHADOW),
        "poltergeist": Poltergeist(),
        "quash": NeedsPartner(),
        "ragepowder": NeverStarts(),
        "shadowforce": TwoTurnMove(Hideout.SHADOW),
        "shelltrap": ShellTrap(),
        "skullbash": TwoTurnMove(0, Boost.DEF),
        "skyattack": TwoTurnMove(),
        "snore": Snore(),
        "solarbeam": SolarBeam(0, 0, Weather.SUN),
        "solarblade": SolarBeam(0, 0, Weather.SUN),
        "steelbeam": Crashing(),
        "suckerpunch": SuckerPunch(False),
        "supercellslam": Crashing(),
        "teleport": Teleport(),
        "thunderclap": SuckerPunch(False),
        "upperhand": SuckerPunch(True),
        "uproar": Uproar(),
    }
