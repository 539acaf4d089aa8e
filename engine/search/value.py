"""The features of a state. Each is side 0's amount less side 1's, and their weighted sum is a log-odds."""

import math
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from engine.gen1 import names as gen1
from engine.pokemon import Pokemon
from engine.rules.names import Hazard, Pending, Timer, Vol
from engine.search.fighter import Fighter, best_blow
from engine.search.linear import Sum, feature_names, in_wholes
from engine.search.matchups import MatchupTable, entry_damage
from engine.search.roles import UNIT, UNIT_BITS
from engine.state import Battle, Side
from engine.terms import Stat, Status


class Feature:
    # For each Pokémon that stands. The statuses are in the order of `Status`, and grow with HP.
    ALIVE: Final = 0
    BURN: Final = 1
    FREEZE: Final = 2
    PARALYSIS: Final = 3
    SLEEP: Final = 4
    POISON: Final = 5
    TOXIC: Final = 6
    TURNS_ASLEEP: Final = 7
    HP: Final = 8
    HP_SQUARED: Final = 9
    HEALER_WOUNDS: Final = 10
    REGENERATOR_WOUNDS: Final = 11
    SWEEPER_HP: Final = 12
    ITEM: Final = 13
    # For a side.
    HAZARD_DAMAGE: Final = 14
    REMOVABLE_HAZARDS: Final = 15
    TOXIC_SPIKES: Final = 16
    STICKY_WEB: Final = 17
    SCREENS: Final = 18
    TAILWIND: Final = 19
    WISH: Final = 20
    FUTURE_ATTACK: Final = 21
    GIMMICK_IN_HAND: Final = 22
    GIMMICK_OPTIONS: Final = 23
    YET_TO_MOVE: Final = 24
    # For the Pokémon in play.
    ATTACK_STAGES: Final = 25
    DEFENSE_STAGES: Final = 26
    SPEED_STAGES: Final = 27
    AIM_STAGES: Final = 28
    LOWERED_STAGES: Final = 29
    DYNAMAX_TURNS: Final = 30
    SUBSTITUTE: Final = 31
    DRAINED: Final = 32
    CONFUSED: Final = 33
    RESTRICTED: Final = 34
    DROWSY: Final = 35
    IDLE: Final = 36
    LOCKED: Final = 37
    PERISHING: Final = 38
    # From the fight between every pair: margins, wins, and each Pokémon's worst result if that is a win.
    MARGINS: Final = 39
    WINS: Final = 40
    UNANSWERED: Final = 41
    UNANSWERED_MARGIN: Final = 42
    # The Pokémon in play against the whole of the other team.
    ACTIVE_MARGINS: Final = 43
    ACTIVE_WORST: Final = 44
    ACTIVE_UNTOUCHED: Final = 45
    # The two in play.
    FRONT_MARGIN: Final = 46
    FRONT_WIN: Final = 47
    FRONT_FASTER: Final = 48
    FRONT_KNOCKOUT: Final = 49
    FRONT_PRESSURE: Final = 50
    # A side that is about to bring in whichever Pokémon it likes.
    FREE_SWITCH: Final = 51
    FREE_SWITCH_MARGIN: Final = 52


FEATURES: Final = feature_names(Feature)
_WORSE_THAN_ANY: Final[i64] = 2 * UNIT


def _sign(margin: i64) -> i64:
    return UNIT if margin > 0 else -UNIT if margin < 0 else 0


@final
class Valuer:
    def __init__(self, table: MatchupTable, weights: dict[str, float]) -> None:
        self._table = table
        self._sum = Sum(FEATURES, weights)
        self._drained: i64 = (
            gen1.Vol.LEECH_SEED if table.is_gen1 else Vol.LEECH_SEED | Vol.SALT_CURE | Vol.CURSE
        )
        self._confused: i64 = gen1.Vol.CONFUSION if table.is_gen1 else Vol.CONFUSION
        # By six times the side plus the slot: that Pokémon's worst margin.
        self._worst = vec[i64]([0] * 12)
        self._standing: i64 = 0
        # The same lead counts for more as fewer Pokémon are left.
        self._urgency = vec[float]([math.sqrt(12.0 / (count + 4.0)) for count in range(13)])

    def log_odds(self, battle: Battle) -> float:
        self._add_all(battle)
        return self._sum.take() * self._urgency[self._standing]

    def features(self, battle: Battle) -> list[float]:
        self._sum.record()
        self._add_all(battle)
        return [amount * self._urgency[self._standing] for amount in in_wholes(self._sum.recorded())]

    def _add_all(self, battle: Battle) -> None:
        self._table.read(battle)
        self._sum.total = 0
        self._standing = self._add_team(battle.first, 1) + self._add_team(battle.second, -1)
        self._add_fights(battle.first, battle.second)
        self._add_front(battle.first, battle.second)

    def _add_team(self, side: Side, sign: i64) -> i64:
        """Returns how many stand."""
        total, fighters = self._sum, self._table.fighters
        alive: i64 = 0
        hp: i64 = 0
        hp_squared: i64 = 0
        wounds: i64 = 0
        items: i64 = 0
        sweeper_hp: i64 = 0
        has_remover = False
        for slot in range(side.size):
            if side.standing >> slot & 1:
                pokemon, fighter = side.team[slot], fighters[6 * side.index + slot]
                alive += 1
                hp += fighter.hp
                hp_squared += fighter.hp * fighter.hp
                wounds += UNIT - fighter.hp if fighter.recovers else i64(0)
                items += UNIT if pokemon.item.index else 0
                sweeper_hp += fighter.hp if fighter.sets_up else i64(0)
                has_remover = has_remover or fighter.removes_hazards
                if fighter.regenerates:
                    total.add(Feature.REGENERATOR_WOUNDS, sign * (UNIT - fighter.hp))
                if pokemon.status:
                    total.add(pokemon.status, sign * (UNIT + fighter.hp >> 1))
                    if pokemon.status == Status.SLEEP:
                        total.add(Feature.TURNS_ASLEEP, sign * fighter.delay * UNIT)
                if pokemon.in_play:
                    self._add_active(pokemon, sign * (UNIT + 3 * fighter.hp >> 2))
                elif side.hazards:
                    self._add_hazards(fighter, side.hazards, sign)
        total.add(Feature.ALIVE, sign * alive * UNIT)
        total.add(Feature.HP, sign * hp)
        total.add(Feature.HP_SQUARED, sign * (hp_squared >> UNIT_BITS))
        total.add(Feature.HEALER_WOUNDS, sign * wounds)
        total.add(Feature.SWEEPER_HP, sign * sweeper_hp)
        total.add(Feature.ITEM, sign * items)
        if has_remover and side.hazards:
            total.add(Feature.REMOVABLE_HAZARDS, sign * (alive - 1) * UNIT)
        if not self._table.is_gen1:
            self._add_conditions(side, sign * UNIT, alive)
        return alive

    def _add_hazards(self, fighter: Fighter, hazards: i64, sign: i64) -> None:
        total = self._sum
        total.add(Feature.HAZARD_DAMAGE, sign * entry_damage(fighter, hazards))
        if fighter.treads and hazards & Hazard.TOXIC_SPIKES and fighter.poisonable:
            total.add(Feature.TOXIC_SPIKES, sign * fighter.hp)
        if fighter.treads and hazards & Hazard.STICKY_WEB:
            total.add(Feature.STICKY_WEB, sign * UNIT)

    def _add_conditions(self, side: Side, unit: i64, alive: i64) -> None:
        total, timers, rules = self._sum, side.timers, side.battle.rules
        if timers:
            turns = (timers & Timer.REFLECT) + (timers >> 4 & 15) + 2 * (timers >> 8 & 15)
            total.add(Feature.SCREENS, unit * turns)
            total.add(Feature.TAILWIND, unit if timers & Timer.TAILWIND else i64(0))
        if side.wish_turn | side.blessings:
            total.add(Feature.WISH, unit)
        if side.future_turn:
            total.add(Feature.FUTURE_ATTACK, unit)
        if not side.gimmick_spent and (rules.has_tera or rules.has_dynamax):
            total.add(Feature.GIMMICK_IN_HAND, unit)
            total.add(Feature.GIMMICK_OPTIONS, unit * alive)
        if side.battle.mid_turn and side.pending & Pending.MOVE:
            total.add(Feature.YET_TO_MOVE, unit)

    def _add_active(self, pokemon: Pokemon, unit: i64) -> None:
        """`unit` shrinks with its HP, since all of this goes when it faints."""
        total, volatiles = self._sum, pokemon.volatiles
        if pokemon.boosts:
            self._add_stages(Feature.ATTACK_STAGES, pokemon.stage(Stat.ATK), pokemon.stage(Stat.SPA), unit)
            self._add_stages(Feature.DEFENSE_STAGES, pokemon.stage(Stat.DEF), pokemon.stage(Stat.SPD), unit)
            self._add_stages(Feature.SPEED_STAGES, pokemon.stage(Stat.SPE), 0, unit)
            total.add(Feature.AIM_STAGES, unit * (pokemon.stage(Stat.ACCURACY) + pokemon.stage(Stat.EVASION)))
        if not volatiles:
            return
        total.add(Feature.SUBSTITUTE, unit if volatiles & self._table.substitute else i64(0))
        total.add(Feature.DRAINED, unit if volatiles & self._drained else i64(0))
        total.add(Feature.CONFUSED, unit if volatiles & self._confused else i64(0))
        total.add(Feature.IDLE, unit if volatiles & self._table.idle else i64(0))
        if self._table.is_gen1:
            return
        total.add(Feature.RESTRICTED, unit if volatiles & (Vol.TAUNT | Vol.ENCORE | Vol.DISABLE) else i64(0))
        total.add(Feature.DROWSY, unit if volatiles & Vol.YAWN else i64(0))
        total.add(Feature.LOCKED, unit if volatiles & (Vol.CHOICE_LOCK | Vol.RAMPAGE) else i64(0))
        total.add(Feature.PERISHING, unit if volatiles & Vol.PERISH_SONG else i64(0))
        if volatiles & Vol.DYNAMAX:
            total.add(Feature.DYNAMAX_TURNS, unit * pokemon.count(Vol.DYNAMAX))

    def _add_stages(self, feature: i64, one: i64, other: i64, unit: i64) -> None:
        raised = (one if one > 0 else i64(0)) + (other if other > 0 else i64(0))
        if raised:
            # Each further stage is worth less.
            self._sum.add(feature, unit * 5 * raised // (4 + raised))
        if raised != one + other:
            self._sum.add(Feature.LOWERED_STAGES, unit * (raised - one - other))

    def _add_fights(self, first: Side, second: Side) -> None:
        table, total, worst = self._table, self._sum, self._worst
        fighters = table.fighters
        first_active = first.active.slot if first.active.in_play else i64(-1)
        second_active = second.active.slot if second.active.in_play else i64(-1)
        margins: i64 = 0
        wins: i64 = 0
        active_margins: i64 = 0
        untouched: i64 = 0
        for column in range(6, i64(12)):
            worst[column] = _WORSE_THAN_ANY
        for row in range(first.size):
            if not first.standing >> row & 1:
                continue
            ours = fighters[row]
            lowest: i64 = _WORSE_THAN_ANY
            for column in range(second.size):
                if not second.standing >> column & 1:
                    continue
                theirs = fighters[6 + column]
                margin = table.matchup(ours, theirs).margin(ours, theirs)
                margins += margin
                wins += _sign(margin)
                if margin < lowest:
                    lowest = margin
                if -margin < worst[6 + column]:
                    worst[6 + column] = -margin
                if row == first_active:
                    active_margins += margin
                    untouched += UNIT if margin == ours.hp else 0
                if column == second_active:
                    active_margins += margin
                    untouched -= UNIT if -margin == theirs.hp else 0
            worst[row] = lowest
        total.add(Feature.MARGINS, 2 * margins // self._standing)
        total.add(Feature.WINS, 2 * wins // self._standing)
        total.add(Feature.ACTIVE_MARGINS, active_margins)
        total.add(Feature.ACTIVE_UNTOUCHED, untouched)
        self._add_unanswered(first, 1)
        self._add_unanswered(second, -1)

    def _add_unanswered(self, side: Side, sign: i64) -> None:
        total = self._sum
        for slot in range(side.size):
            worst = self._worst[6 * side.index + slot]
            if side.standing >> slot & 1 and worst > 0:
                total.add(Feature.UNANSWERED, sign * UNIT)
                total.add(Feature.UNANSWERED_MARGIN, sign * worst)
        if side.active.in_play:
            total.add(Feature.ACTIVE_WORST, sign * self._worst[6 * side.index + side.active.slot])

    def _add_front(self, first: Side, second: Side) -> None:
        first_stays = first.active.in_play and not first.must_switch
        second_stays = second.active.in_play and not second.must_switch
        if first_stays and second_stays:
            self._add_duel(first.active, second.active)
        elif first_stays or second_stays:
            side = second if first_stays else first
            sign: i64 = -1 if first_stays else 1
            self._sum.add(Feature.FREE_SWITCH, sign * UNIT)
            self._sum.add(
                Feature.FREE_SWITCH_MARGIN, -sign * self._worst[6 * side.foe.index + side.foe.active.slot]
            )

    def _add_duel(self, first: Pokemon, second: Pokemon) -> None:
        table, total = self._table, self._sum
        ours, theirs = table.fighters[first.slot], table.fighters[6 + second.slot]
        our_slots, their_slots = table.usable_slots(first), table.usable_slots(second)
        matchup = table.matchup(ours, theirs)
        if our_slots & their_slots == 15:
            margin = matchup.margin(ours, theirs)
        else:
            margin = matchup.margin_using(ours, our_slots, theirs, their_slots)
        dealt = i64(0) if ours.delay else best_blow(matchup.first, our_slots, ours, theirs)
        taken = i64(0) if theirs.delay else best_blow(matchup.second, their_slots, theirs, ours)
        total.add(Feature.FRONT_MARGIN, margin)
        total.add(Feature.FRONT_WIN, _sign(margin))
        total.add(Feature.FRONT_FASTER, _sign(ours.speed - theirs.speed))
        total.add(
            Feature.FRONT_PRESSURE,
            (dealt if dealt < UNIT else i64(UNIT)) - (taken if taken < UNIT else i64(UNIT)),
        )
        if margin == ours.hp and dealt >= theirs.hp:
            total.add(Feature.FRONT_KNOCKOUT, UNIT)
        elif -margin == theirs.hp and taken >= ours.hp:
            total.add(Feature.FRONT_KNOCKOUT, -UNIT)
