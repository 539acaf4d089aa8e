"""Past attacks."""

from typing import Final, final

from mypy_extensions import i64

from engine.dex import MoveData
from engine.lines import Line
from engine.move import Move, Secondary, Use
from engine.narration import say
from engine.pokemon import Pokemon
from engine.rules.boosts import boost
from engine.rules.field import clear_terrain
from engine.rules.formes import mega_evolve, terastallize
from engine.rules.health import done_if
from engine.rules.hits import hit_once
from engine.rules.holding import spend_item
from engine.rules.moves.adaptive import PhotonGeyser
from engine.rules.moves.field_effects import Aftereffect
from engine.rules.moves.power import CrushGrip, Fixed, Rollout
from engine.rules.moves.timing import Crashing, TwoTurnMove
from engine.rules.names import Cause, Hideout, Pending, Terrain, Vol
from engine.rules.standing import plain_hp
from engine.rules.stats import weight_of
from engine.rules.status import cure, inflict, seems_asleep
from engine.rules.traits import Flag, Mark, MoveTrait
from engine.rules.volatiles import remove_volatile
from engine.terms import Boost, Category, Outcome, Status, Type, drops_in, stage_of

# For magnitudes 4 to 10: the draw out of 100 below which it comes, and its power.
_MAGNITUDES: Final = ((5, 10), (15, 30), (35, 50), (65, 70), (85, 90), (95, 110), (100, 150))
# By the PP that is left.
_TRUMP_POWERS: Final = (200, 80, 60, 50, 40)
_TOO_HEAVY_TO_CARRY: Final = 2000


def happiness_power(move_id: str, happiness: int) -> int:
    """Of Return or Frustration."""
    return max((happiness if move_id == "return" else 255 - happiness) * 10 // 25, 1)


class ByHappiness(Move):
    def base_power(self, use: Use) -> i64:
        return happiness_power(self.id, use.user.build.set.happiness)


class HiddenPower(Move):
    def modify(self, use: Use) -> None:
        use.type = use.user.hidden_power & 31
        use.power = use.user.hidden_power >> 5


@final
class Magnitude(Move):
    """Its note is the magnitude."""

    def modify(self, use: Use) -> None:
        draw = use.user.battle.chance.below(100)
        use.flags |= Flag.IRREGULAR
        use.note = 4
        for limit, power in _MAGNITUDES:
            use.power = power
            if draw < limit:
                return
            use.note += 1

    def try_move(self, use: Use) -> bool:
        say(use.user, Line.QUAKES, use.note)
        return True


@final
class NaturalGift(Move):
    def modify(self, use: Use) -> None:
        berry = use.user.live_item
        use.power = berry.gift_power
        if berry.gift_power:
            use.type = berry.gift_type

    def try_use(self, use: Use) -> i64:
        if use.power:
            spend_item(use.user)
        return done_if(use.power > 0)


@final
class Punishment(Move):
    def base_power(self, use: Use) -> i64:
        raised = use.target.boosts - drops_in(use.target.boosts)
        power: i64 = 60
        for stat in range(i64(7)):
            power += 20 * stage_of(raised, stat)
        return min(power, 200)


@final
class TrumpCard(Move):
    def base_power(self, use: Use) -> i64:
        user = use.user
        slot = user.slot_of(user.last_base_move if use.marks & Mark.CALLED else self.index)
        return _TRUMP_POWERS[min(user.pp_in(slot), 4) if slot >= 0 else -1]


@final
class Rousing(Move):
    """Twice as strong against one status, which it cures."""

    def __init__(self, cured: i64) -> None:
        super().__init__()
        self.cured = cured

    def base_power(self, use: Use) -> i64:
        ailing = seems_asleep(use.target) if self.cured == Status.SLEEP else use.target.status == self.cured
        return 2 * use.power if ailing else use.power

    def on_hit(self, use: Use) -> i64:
        if use.target.status == self.cured:
            cure(use.target)
        return Outcome.DONE


@final
class SecretPower(Move):
    def load(self, data: MoveData, index: i64) -> None:
        super().load(data, index)
        self.secondaries = [Secondary(30, 0, 0, 0, 0)]

    def on_secondary(self, use: Use) -> None:
        terrain = use.user.battle.terrain
        if use.marks & Mark.BONDED and use.hit == 1:
            return
        if terrain == Terrain.MISTY or terrain == Terrain.PSYCHIC:
            boost(use.target, -Boost.SPA if terrain == Terrain.MISTY else -Boost.SPE, use.user, Cause.MOVE)
        else:
            status: i64 = Status.SLEEP if terrain == Terrain.GRASSY else Status.PARALYSIS
            inflict(use.target, status, use.user, Cause.MOVE)


@final
class WaterShuriken(Move):
    def modify(self, use: Use) -> None:
        user = use.user
        if user.species.id == "greninjaash" and user.live_ability.id == "battlebond" and not user.transformed:
            use.hits = 3
            use.power += 5


@final
class Synchronoise(Move):
    def affects(self, use: Use) -> bool:
        return use.user.type_mask & use.target.type_mask != 0


@final
class SetDamage(Fixed):
    def __init__(self, amount: i64) -> None:
        super().__init__()
        self.amount = amount

    def fixed_damage(self, use: Use) -> i64:
        return self.amount


@final
class Psywave(Fixed):
    def fixed_damage(self, use: Use) -> i64:
        return max((50 + use.user.battle.chance.below(101)) * use.user.build.level // 100, 1)


@final
class GuardianOfAlola(Fixed):
    def fixed_damage(self, use: Use) -> i64:
        damage = plain_hp(use.target, use.target.hp) * 3 >> 2
        return max((damage + 1) >> 2 if use.target.volatiles & Vol.PROTECT else damage, 1)


@final
class Stormshards(Aftereffect):
    def after_hit(self, use: Use) -> None:
        clear_terrain(use.user.battle)


class Bide(Fixed):
    def carry_on(self, use: Use) -> None:
        user, target = use.user, use.user.side.foe.active
        if user.turns(Vol.BIDE) > 1:
            say(user, Line.MOVE_ACTS)
            return
        say(user, Line.BIDE_ENDS)
        if not user.count(Vol.BIDE):
            say(user, Line.FAILS_ON)
        elif target.hp:
            # It lands without the usual checks: neither a guard nor a hiding place keeps it off.
            use.target = target
            use.volatile = 0
            use.category = Category.PHYSICAL
            use.flags &= ~Flag.IGNORE_IMMUNITY
            use.hit = 2
            user.effective_ability.before_hit(user, use)
            hit_once(use)
        remove_volatile(user, Vol.BIDE)

    def modify(self, use: Use) -> None:
        # The turn on which it starts does nothing but give the volatile.
        use.category = Category.STATUS

    def fixed_damage(self, use: Use) -> i64:
        return 2 * use.user.count(Vol.BIDE) if use.user.volatiles & Vol.BIDE else i64(0)


class Pursuit(Move):
    def __init__(self) -> None:
        super().__init__()
        self.traits = MoveTrait.BRACES

    def before_foe_leaves(self, user: Pokemon) -> None:
        side = user.side
        encored = user.volatiles & Vol.ENCORE != 0 and user.tag(Vol.ENCORE) != self.index
        if not user.hp or encored or not side.pending & Pending.MOVE or not self.is_ready(user):
            return
        if side.pending & Pending.MEGA:
            mega_evolve(user)
        if side.pending & Pending.TERA:
            terastallize(user)
        side.pending &= ~(Pending.MOVE | Pending.MEGA | Pending.TERA)
        self.pursue(user)

    def is_ready(self, user: Pokemon) -> bool:
        return True

    def pursue(self, user: Pokemon) -> None:
        user.side.foe.active.volatiles &= ~Vol.DESTINY_BOND
        user.battle.rules.act(user, self, Mark.PURSUING, 0)

    def modify(self, use: Use) -> None:
        if use.marks & Mark.PURSUING or use.target.side.must_switch:
            use.accuracy = 0
            use.power *= 2


class SkyDrop(TwoTurnMove):
    def can_lift(self, target: Pokemon) -> bool:
        return weight_of(target) < _TOO_HEAVY_TO_CARRY

    def hideout_of(self, user: Pokemon) -> i64:
        return Hideout.CARRYING + user.side.foe.active.slot

    def modify(self, use: Use) -> None:
        if not use.user.volatiles & Vol.CHARGING:
            use.accuracy = 0
            use.flags &= ~Flag.CONTACT

    def try_move(self, use: Use) -> bool:
        return True

    def try_hit(self, use: Use) -> bool:
        user, target = use.user, use.target
        if not use.hit:
            # Only an estimate of its damage asks before the first hit.
            return not target.has_type(Type.FLYING) and self.can_lift(target)
        if user.volatiles & Vol.CHARGING:
            user.volatiles &= ~Vol.CHARGING
            if user.count(Vol.CHARGING) != self.hideout_of(user):
                return False
            if target.has_type(Type.FLYING):
                say(target, Line.IMMUNE)
            return not target.has_type(Type.FLYING)
        if target.volatiles & Vol.SUBSTITUTE:
            return False
        if not self.can_lift(target):
            say(target, Line.TOO_HEAVY_TO_CARRY)
        elif not user.volatiles & Vol.TWO_TURN:
            say(user, Line.CARRIES_OFF)
            user.put_volatile(Vol.TWO_TURN, 2, 0, self.index)
            user.put_volatile(Vol.CHARGING, 2, self.hideout_of(user), self.index)
        return False

    def on_hit(self, use: Use) -> i64:
        if use.target.hp:
            say(use.target, Line.DROPPED)
        return Outcome.DONE

    def on_fail(self, use: Use) -> None:
        if use.user.volatiles & Vol.TWO_TURN and use.user.turns(Vol.TWO_TURN) == 1:
            remove_volatile(use.user, Vol.TWO_TURN)


def past_attacks() -> dict[str, Move]:
    return {
        "bide": Bide(),
        "dragonrage": SetDamage(40),
        "frustration": ByHappiness(),
        "guardianofalola": GuardianOfAlola(),
        "hiddenpower": HiddenPower(),
        "iceball": Rollout(),
        "jumpkick": Crashing(),
        "lightthatburnsthesky": PhotonGeyser(),
        "magnitude": Magnitude(),
        "naturalgift": NaturalGift(),
        "psywave": Psywave(),
        "punishment": Punishment(),
        "pursuit": Pursuit(),
        "razorwind": TwoTurnMove(),
        "return": ByHappiness(),
        "secretpower": SecretPower(),
        "skydrop": SkyDrop(),
        "smellingsalts": Rousing(Status.PARALYSIS),
        "sonicboom": SetDamage(20),
        "splinteredstormshards": Stormshards(),
        "synchronoise": Synchronoise(),
        "trumpcard": TrumpCard(),
        "wakeupslap": Rousing(Status.SLEEP),
        "watershuriken": WaterShuriken(),
        "wringout": CrushGrip(120),
    }
