"""Moves whose power or damage depends on the battle."""

from typing import Final, final

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Move, Use
from engine.narration import say
from engine.pokemon import Pokemon
from engine.rules.health import faint
from engine.rules.matchup import effectiveness
from engine.rules.names import Field, Recent, Terrain, Vol, read_field, with_field
from engine.rules.standing import grounded, plain_hp, will_move
from engine.rules.stats import weight_of
from engine.rules.status import is_poisoned
from engine.rules.traits import Ability, Flag, Mark, MoveTrait
from engine.rules.volatiles import add_volatile
from engine.terms import Outcome, Status, drops_in, stage_of


class When:
    """A circumstance in which a move is stronger."""

    def holds(self, use: Use) -> bool:
        raise NotImplementedError


@final
class Doubled(Move):
    """Its base power doubles, before Technician looks at it."""

    def __init__(self, when: When) -> None:
        super().__init__()
        self.when = when

    def base_power(self, use: Use) -> i64:
        return 2 * use.power if self.when.holds(use) else use.power


@final
class Boosted(Move):
    def __init__(self, when: When, factor: i64 = 8192) -> None:
        super().__init__()
        self.when = when
        self.factor = factor

    def power_factor(self, use: Use) -> i64:
        return self.factor if self.when.holds(use) else i64(4096)


@final
class Unladen(When):
    def holds(self, use: Use) -> bool:
        return not use.user.item.index


@final
class TargetHurt(When):
    def holds(self, use: Use) -> bool:
        return use.target.hp_when_hurt != 0


@final
class Lately(When):
    def __init__(self, recent: i64) -> None:
        self.recent = recent

    def holds(self, use: Use) -> bool:
        return use.user.recent & self.recent != 0


@final
class Ahead(When):
    def __init__(self, wanted: bool) -> None:
        self.wanted = wanted

    def holds(self, use: Use) -> bool:
        return (use.target.recent & Recent.ENTERED != 0 or will_move(use.target)) == self.wanted


@final
class TargetAiling(When):
    def holds(self, use: Use) -> bool:
        return use.target.status != 0 or use.target.live_ability.traits & Ability.COMATOSE != 0


@final
class TargetPoisoned(When):
    def holds(self, use: Use) -> bool:
        return is_poisoned(use.target)


@final
class TargetHalved(When):
    def holds(self, use: Use) -> bool:
        return 2 * use.target.hp <= use.target.max_hp


@final
class Ailing(When):
    def holds(self, use: Use) -> bool:
        return use.user.status != 0 and use.user.status != Status.SLEEP


@final
class Frustrated(When):
    def holds(self, use: Use) -> bool:
        return use.user.last_outcome == Outcome.FAILED


@final
class Bereaved(When):
    def holds(self, use: Use) -> bool:
        return use.user.side.recent_faints & 2 != 0


@final
class SuperEffective(When):
    def holds(self, use: Use) -> bool:
        return effectiveness(use) > 0


@final
class Following(When):
    def __init__(self, move_id: str) -> None:
        self.move_id = move_id

    def holds(self, use: Use) -> bool:
        battle = use.user.battle
        return battle.rules.moves[battle.last_success].id == self.move_id


@final
class UnderGravity(When):
    def holds(self, use: Use) -> bool:
        return use.user.battle.field & Field.GRAVITY != 0


_ANYONE: Final = 0
_USER: Final = 1
_TARGET: Final = 2


@final
class OnTerrain(When):
    def __init__(self, terrain: i64, who: i64) -> None:
        self.terrain = terrain
        self.who = who

    def holds(self, use: Use) -> bool:
        if use.user.battle.terrain != self.terrain:
            return False
        return self.who == _ANYONE or grounded(use.user if self.who == _USER else use.target)


@final
class Lucky(When):
    def holds(self, use: Use) -> bool:
        lucky = use.user.battle.chance.odds(3, 10)
        if lucky:
            say(use.user, Line.MOVE_ACTS)
        return lucky


class BeatUp(Move):
    """Its note lists the slots that join in, three bits each."""

    def modify(self, use: Use) -> None:
        side = use.user.side
        use.hits = 0
        use.flags |= Flag.MULTI_HIT
        for position in range(side.size):
            member = side.at(position)
            if member is use.user or not (member.fainted or member.status):
                use.note |= member.slot << 3 * use.hits
                use.hits += 1

    def base_power(self, use: Use) -> i64:
        member = use.user.side.team[use.note >> 3 * (use.hit - 1) & 7]
        return 5 + (member.build.species.base_stats & 4095) // 10


@final
class CrushGrip(Move):
    def __init__(self, most: i64) -> None:
        super().__init__()
        self.most = most

    def base_power(self, use: Use) -> i64:
        part = use.target.hp * 4096 // use.target.max_hp
        return max((self.most * 100 * part + 2047) // 4096 // 100, 1)


@final
class Eruption(Move):
    def base_power(self, use: Use) -> i64:
        return max(use.power * use.user.hp // use.user.max_hp, 1)


@final
class Flail(Move):
    def base_power(self, use: Use) -> i64:
        part = use.user.hp * 48 // use.user.max_hp
        return (
            200
            if part < 2
            else 150
            if part < 5
            else 100
            if part < 10
            else 80
            if part < 17
            else 40
            if part < 33
            else 20
        )


@final
class ElectroBall(Move):
    def base_power(self, use: Use) -> i64:
        rules = use.user.battle.rules
        theirs = rules.speed(use.target)
        ratio = rules.speed(use.user) // theirs if theirs else i64(0)
        return 150 if ratio > 3 else 120 if ratio == 3 else 40 + 20 * ratio


@final
class GyroBall(Move):
    def base_power(self, use: Use) -> i64:
        rules = use.user.battle.rules
        ours = rules.speed(use.user)
        return min(25 * rules.speed(use.target) // ours + 1, 150) if ours else i64(1)


class ByWeight(Move):
    def try_hit(self, use: Use) -> bool:
        if use.target.volatiles & Vol.DYNAMAX:
            say(use.user, Line.TOO_HEAVY_TO_TRIP if self.id == "grassknot" else Line.TOO_HEAVY)
            return False
        return True

    def base_power(self, use: Use) -> i64:
        weight = weight_of(use.target)
        if weight >= 500:
            return 120 if weight >= 2000 else 100 if weight >= 1000 else 80
        return 60 if weight >= 250 else 40 if weight >= 100 else 20


@final
class HeavySlam(ByWeight):
    def base_power(self, use: Use) -> i64:
        return 20 + 20 * max(min(weight_of(use.user) // weight_of(use.target), 5), 1)


@final
class EchoedVoice(Move):
    def try_move(self, use: Use) -> bool:
        battle = use.user.battle
        turns = read_field(battle.field, Field.ECHOED_VOICE)
        if turns < 2:
            battle.echoes = min(battle.echoes + 1, 5) if turns else i64(1)
        battle.field = with_field(battle.field, Field.ECHOED_VOICE, 2)
        return True

    def base_power(self, use: Use) -> i64:
        battle = use.user.battle
        return use.power * battle.echoes if battle.field & Field.ECHOED_VOICE else use.power


@final
class FuryCutter(Move):
    def base_power(self, use: Use) -> i64:
        add_volatile(use.user, Vol.FURY_CUTTER, use.user)
        return min(use.power * use.user.count(Vol.FURY_CUTTER), 160)


@final
class Rollout(Move):
    def modify(self, use: Use) -> None:
        if use.user.status != Status.SLEEP and not use.marks & Mark.MAXED:
            add_volatile(use.user, Vol.ROLLOUT, use.user)

    def base_power(self, use: Use) -> i64:
        user = use.user
        power = use.power
        if user.volatiles & Vol.ROLLOUT:
            hits = user.count(Vol.ROLLOUT)
            power <<= hits
            if user.status != Status.SLEEP:
                user.put_volatile(
                    Vol.ROLLOUT, i64(2) if hits < 4 else user.turns(Vol.ROLLOUT), hits + 1, self.index
                )
        return 2 * power if user.volatiles & Vol.DEFENSE_CURL else power


@final
class Round(Move):
    def try_use(self, use: Use) -> i64:
        foe = use.target
        if will_move(foe) and foe.side.chosen_move == self.index:
            foe.recent |= Recent.JOINS_ROUND
        return Outcome.DONE

    def base_power(self, use: Use) -> i64:
        return 2 * use.power if use.user.recent & Recent.JOINS_ROUND else use.power


@final
class LastRespects(Move):
    def base_power(self, use: Use) -> i64:
        return 50 + 50 * use.user.side.total_fainted


@final
class RageFist(Move):
    def base_power(self, use: Use) -> i64:
        return min(50 + 50 * use.user.times_attacked, 350)


@final
class StoredPower(Move):
    def base_power(self, use: Use) -> i64:
        raised = use.user.boosts - drops_in(use.user.boosts)
        power = use.power
        for stat in range(i64(7)):
            power += 20 * stage_of(raised, stat)
        return power


@final
class TripleKick(Move):
    def base_power(self, use: Use) -> i64:
        return use.power * use.hit


class Fixed(Move):
    """Damage that is no roll; by default the user's level."""

    def __init__(self) -> None:
        super().__init__()
        self.flags = Flag.FIXED_DAMAGE

    def fixed_damage(self, use: Use) -> i64:
        return use.user.build.level


@final
class SuperFang(Fixed):
    def fixed_damage(self, use: Use) -> i64:
        return max(plain_hp(use.target, use.target.hp) >> 1, 1)


@final
class Endeavor(Fixed):
    def affects(self, use: Use) -> bool:
        return use.user.hp < use.target.hp

    def fixed_damage(self, use: Use) -> i64:
        gap = plain_hp(use.target, use.target.hp) - use.user.hp
        return gap if gap >= 0 else i64(1)


@final
class FinalGambit(Fixed):
    def fixed_damage(self, use: Use) -> i64:
        damage = use.user.hp
        faint(use.user)
        return damage


@final
class MetalBurst(Fixed):
    def try_use(self, use: Use) -> i64:
        return Outcome.DONE if use.user.damage_taken >= 0 else Outcome.FAILED

    def fixed_damage(self, use: Use) -> i64:
        return max(use.user.damage_taken * 3 >> 1, 1)


class Counter(Fixed):
    """The count of its volatile is the damage to deal."""

    def __init__(self) -> None:
        super().__init__()
        self.traits |= MoveTrait.BRACES

    def answer(self, holder: Pokemon, use: Use, damage: i64) -> None:
        if use.category == self.category:
            holder.set_count(Vol.PREPARING, max(2 * damage, 1))

    def try_use(self, use: Use) -> i64:
        return Outcome.DONE if self.fixed_damage(use) else Outcome.FAILED

    def fixed_damage(self, use: Use) -> i64:
        user = use.user
        braced = user.volatiles & Vol.PREPARING != 0 and user.tag(Vol.PREPARING) == self.index
        return user.count(Vol.PREPARING) if braced else i64(0)


def power_moves() -> dict[str, Move]:
    fickle_beam = Boosted(Lucky())
    fickle_beam.flags = Flag.IRREGULAR
    return {
        "acrobatics": Doubled(Unladen()),
        "assurance": Doubled(TargetHurt()),
        "avalanche": Doubled(Lately(Recent.DAMAGED_BY_FOE)),
        "barbbarrage": Boosted(TargetPoisoned()),
        "beatup": BeatUp(),
        "boltbeak": Doubled(Ahead(True)),
        "brine": Boosted(TargetHalved()),
        "collisioncourse": Boosted(SuperEffective(), 5461),
        "comeuppance": MetalBurst(),
        "counter": Counter(),
        "crushgrip": CrushGrip(120),
        "dragonenergy": Eruption(),
        "echoedvoice": EchoedVoice(),
        "electroball": ElectroBall(),
        "electrodrift": Boosted(SuperEffective(), 5461),
        "endeavor": Endeavor(),
        "eruption": Eruption(),
        "facade": Boosted(Ailing()),
        "ficklebeam": fickle_beam,
        "finalgambit": FinalGambit(),
        "fishiousrend": Doubled(Ahead(True)),
        "flail": Flail(),
        "furycutter": FuryCutter(),
        "fusionbolt": Boosted(Following("fusionflare")),
        "fusionflare": Boosted(Following("fusionbolt")),
        "grassknot": ByWeight(),
        "gravapple": Boosted(UnderGravity(), 6144),
        "gyroball": GyroBall(),
        "hardpress": CrushGrip(100),
        "heatcrash": HeavySlam(),
        "heavyslam": HeavySlam(),
        "hex": Doubled(TargetAiling()),
        "infernalparade": Doubled(TargetAiling()),
        "lashout": Boosted(Lately(Recent.LOWERED)),
        "lastrespects": LastRespects(),
        "lowkick": ByWeight(),
        "metalburst": MetalBurst(),
        "mirrorcoat": Counter(),
        "mistyexplosion": Boosted(OnTerrain(Terrain.MISTY, _USER), 6144),
        "naturesmadness": SuperFang(),
        "nightshade": Fixed(),
        "payback": Doubled(Ahead(False)),
        "powertrip": StoredPower(),
        "psyblade": Boosted(OnTerrain(Terrain.ELECTRIC, _ANYONE), 6144),
        "ragefist": RageFist(),
        "retaliate": Boosted(Bereaved()),
        "revenge": Doubled(Lately(Recent.DAMAGED_BY_FOE)),
        "reversal": Flail(),
        "risingvoltage": Doubled(OnTerrain(Terrain.ELECTRIC, _TARGET)),
        "rollout": Rollout(),
        "round": Round(),
        "ruination": SuperFang(),
        "seismictoss": Fixed(),
        "stompingtantrum": Doubled(Frustrated()),
        "storedpower": StoredPower(),
        "superfang": SuperFang(),
        "temperflare": Doubled(Frustrated()),
        "tripleaxel": TripleKick(),
        "triplekick": TripleKick(),
        "venoshock": Boosted(TargetPoisoned()),
        "waterspout": Eruption(),
    }
