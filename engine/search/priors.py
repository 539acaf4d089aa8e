"""The features of a choice. Their weighted sum is the logarithm of its weight as a prior."""

import math
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from engine.choices import GIMMICK, MEGA, PASS, SWITCH, Z_MOVE
from engine.pokemon import Pokemon
from engine.rules.names import Vol
from engine.search.fighter import LANE, Blows, Fighter, best_blow
from engine.search.linear import Sum, feature_names, in_wholes
from engine.search.matchups import MatchupTable
from engine.search.roles import UNIT, UNIT_BITS, MoveProfile, Role
from engine.state import Side
from engine.terms import Category, Stat, Status


class PolicyFeature:
    # A move's role, in the order of `Role`.
    ATTACK: Final = 0
    PIVOT: Final = 1
    EXPLOSION: Final = 2
    FIRST_TURN: Final = 3
    HEAL: Final = 4
    SETUP: Final = 5
    HAZARD: Final = 6
    AILMENT: Final = 7
    SLEEP: Final = 8
    PROTECT: Final = 9
    SUBSTITUTE: Final = 10
    SLEEP_TALK: Final = 11
    SUPPORT: Final = 12
    # Attacks. "Doomed" is about to be knocked out before it moves; "danger" is the share of HP at risk.
    DAMAGE: Final = 13
    STRONGEST: Final = 14
    KNOCKOUT: Final = 15
    HARMLESS: Final = 16
    COVERAGE: Final = 17
    PACE: Final = 18
    QUICK_WHEN_DOOMED: Final = 19
    QUICK_KNOCKOUT: Final = 20
    PIVOT_MARGIN: Final = 21
    EXPLOSION_HP: Final = 22
    # Other moves.
    POINTLESS: Final = 23
    QUIET_DANGER: Final = 24
    QUIET_OVER_KNOCKOUT: Final = 25
    HEAL_WOUNDS: Final = 26
    SETUP_DANGER: Final = 27
    SETUP_STAGES: Final = 28
    HAZARD_BENCH: Final = 29
    REMOVAL: Final = 30
    # Added to a move's own, for Tera or Dynamax.
    GIMMICK_USE: Final = 31
    GIMMICK_QUIET: Final = 32
    GIMMICK_SAME_TYPE: Final = 33
    GIMMICK_DANGER: Final = 34
    GIMMICK_HP: Final = 35
    GIMMICK_BENCH: Final = 36
    GIMMICK_STAGES: Final = 37
    # A switch that costs the turn: why to leave, and whom to bring.
    LEAVE: Final = 38
    LEAVE_MARGIN: Final = 39
    LEAVE_DANGER: Final = 40
    LEAVE_DOOMED: Final = 41
    LEAVE_HP: Final = 42
    LEAVE_STAGES: Final = 43
    LEAVE_DYNAMAX: Final = 44
    LEAVE_HAZARDS: Final = 45
    LEAVE_ASLEEP: Final = 46
    BRING_MARGIN: Final = 47
    BRING_DAMAGE_TAKEN: Final = 48
    BRING_HP: Final = 49
    # A free switch.
    REPLACE_MARGIN: Final = 50
    REPLACE_UNTOUCHED: Final = 51
    REPLACE_HP: Final = 52


POLICY_FEATURES: Final = feature_names(PolicyFeature)


# Chosen, not fitted. A move without the Mega Evolution on offer keeps this much of its weight.
_UNEVOLVED: Final = 0.1
# A Z-Move's weight, as a multiple of the best plain move's.
_Z_KNOCKOUT: Final = 2.0
_Z_HIT: Final = 0.3
_Z_IDLE: Final = 0.05
_LEAST_WEIGHT: Final = 1e-3


def favour_megas(legal: i64, weights: vec[float]) -> None:
    """Mega Evolution seldom costs anything, so it takes over each move's weight."""
    for slot in range(i64(GIMMICK)):
        if legal >> MEGA + slot & 1:
            weights[MEGA + slot] = weights[slot]
            weights[slot] = weights[slot] * _UNEVOLVED


def _share(part: i64, whole: i64) -> i64:
    return i64(UNIT) if part >= whole else (part << UNIT_BITS) // whole


@final
class PolicyPrior:
    """The table must have read the state."""

    def __init__(self, table: MatchupTable, weights: dict[str, float]) -> None:
        self._table = table
        self._sum = Sum(POLICY_FEATURES, weights)
        # How things stand for the side being advised.
        self._margin: i64 = 0
        self._danger: i64 = 0
        self._doomed = False
        self._strongest: i64 = 0
        self._stages: i64 = 0
        self._bench: i64 = 0
        self._foe_bench: i64 = 0
        self._coverage: i64 = 0

    def weigh(self, side: Side, weights: vec[float]) -> None:
        legal, total = side.legal, self._sum
        if not self.assess(side):
            for choice in range(i64(PASS + 1)):
                weights[choice] = 1.0
            return
        total.total = 0
        for choice in range(i64(GIMMICK)):
            if legal >> choice & (1 | 1 << GIMMICK):
                self._add_move(side.active, choice)
                plain = total.total
                weights[choice] = math.exp(total.take())
                if legal >> GIMMICK + choice & 1:
                    total.total = plain
                    self._add_gimmick(side.active, choice)
                    weights[GIMMICK + choice] = math.exp(total.take())
        if legal >> MEGA & 255:
            self._weigh_z_moves(side, weights)
            favour_megas(legal, weights)
        if not side.must_switch:
            self._add_leaving(side)
        leaving = total.total
        for slot in range(side.size):
            if legal >> SWITCH + slot & 1:
                total.total = leaving
                self._add_bringing(side, slot)
                weights[SWITCH + slot] = math.exp(total.take())

    def _weigh_z_moves(self, side: Side, weights: vec[float]) -> None:
        """An attack is worth its one use when it knocks out and no plain move does."""
        user, ours, theirs = side.active, self._fighter(side), self._fighter(side.foe)
        blows = self._table.blows(side.index, ours, theirs)
        best = _LEAST_WEIGHT
        for slot in range(i64(GIMMICK)):
            if side.legal >> slot & 1:
                best = max(best, weights[slot])
        for slot in range(len(ours.profiles)):
            move = user.move(slot)
            if move.category == Category.STATUS:
                weights[Z_MOVE + slot] = weights[slot] if side.legal >> slot & 1 else _Z_IDLE * best
                continue
            damage = blows.in_slot(slot, ours, theirs) * max(move.z_power, move.power) // max(move.power, 40)
            is_needed = damage != 0 and self._strongest < theirs.hp
            share = _Z_IDLE if not is_needed else _Z_KNOCKOUT if damage >= theirs.hp else _Z_HIT
            weights[Z_MOVE + slot] = share * best

    def policy_features(self, side: Side, choice: i64) -> list[float]:
        return in_wholes(self.amounts(side, choice, self.assess(side)))

    def amounts(self, side: Side, choice: i64, assessed: bool) -> vec[i64]:
        """By feature, valid until the next call. `assessed` is what `assess` has just said of this side."""
        total = self._sum
        total.record()
        if assessed:
            if choice < SWITCH:
                self._add_move(side.active, choice % GIMMICK)
                if GIMMICK <= choice < MEGA:
                    self._add_gimmick(side.active, choice - GIMMICK)
            else:
                if not side.must_switch:
                    self._add_leaving(side)
                self._add_bringing(side, choice - SWITCH)
        return total.recorded()

    def assess(self, side: Side) -> bool:
        """False when there is nothing to go by: one choice, no foe in play, or a revival."""
        legal, table = side.legal, self._table
        if not legal & legal - 1 or not side.foe.active.in_play or legal >> SWITCH & ~side.standing:
            return False
        if side.must_switch:
            return True
        ours, theirs = self._fighter(side), self._fighter(side.foe)
        their_blows = table.blows(1 - side.index, theirs, ours)
        taken = (
            i64(0)
            if theirs.delay
            else best_blow(their_blows, table.usable_slots(side.foe.active), theirs, ours)
        )
        slots = table.usable_slots(side.active)
        self._strongest = best_blow(table.blows(side.index, ours, theirs), slots, ours, theirs)
        self._margin = table.margin(side.index, ours, theirs)
        self._danger = _share(taken, ours.hp)
        self._doomed = taken >= ours.hp and theirs.speed > ours.speed
        active = side.active
        self._stages = (
            active.stage(Stat.ATK) + active.stage(Stat.SPA) + active.stage(Stat.SPE)
            if ours.boosts
            else i64(0)
        )
        self._bench = self._foe_bench = self._coverage = 0
        own_bench, foe_bench = side.bench(), side.foe.bench()
        for slot in range(i64(6)):
            self._bench += own_bench >> slot & 1
            if foe_bench >> slot & 1:
                self._foe_bench += 1
                target = table.fighters[6 * side.foe.index + slot]
                self._coverage += table.blows(side.index, ours, target).capped_by_slot
        return True

    def _fighter(self, side: Side) -> Fighter:
        return self._table.fighters[6 * side.index + side.active.slot]

    def _add_move(self, user: Pokemon, slot: i64) -> None:
        side = user.side
        ours, theirs = self._fighter(side), self._fighter(side.foe)
        if slot >= len(ours.profiles):
            return
        profile = ours.profiles[slot]
        self._sum.add(profile.role, UNIT)
        if profile.role < Role.HEAL:
            self._add_attack(self._table.blows(side.index, ours, theirs), slot, ours, theirs)
        else:
            self._add_quiet_move(profile.role, ours, theirs)
        if profile.role > Role.EXPLOSION and self._is_pointless(profile, user, ours):
            self._sum.add(PolicyFeature.POINTLESS, UNIT)
        if profile.removes_hazards and side.hazards:
            self._sum.add(PolicyFeature.REMOVAL, self._bench * UNIT)

    def _add_attack(self, blows: Blows, slot: i64, ours: Fighter, theirs: Fighter) -> None:
        total, profile = self._sum, ours.profiles[slot]
        damage = blows.in_slot(slot, ours, theirs)
        total.add(PolicyFeature.COVERAGE, self._coverage >> 16 * slot & LANE)
        if not damage:
            total.add(PolicyFeature.HARMLESS, UNIT)
            return
        total.add(PolicyFeature.DAMAGE, _share(damage, theirs.hp))
        total.add(PolicyFeature.PACE, profile.pace)
        if damage * profile.pace >> UNIT_BITS >= self._strongest:
            total.add(PolicyFeature.STRONGEST, UNIT)
        if damage >= theirs.hp:
            total.add(PolicyFeature.KNOCKOUT, UNIT)
        if blows.quick_slots >> slot & 1:
            total.add(PolicyFeature.QUICK_WHEN_DOOMED, UNIT if self._doomed else 0)
            total.add(PolicyFeature.QUICK_KNOCKOUT, UNIT if damage >= theirs.hp else 0)
        if profile.role == Role.PIVOT:
            total.add(PolicyFeature.PIVOT_MARGIN, self._margin)
        elif profile.role == Role.EXPLOSION:
            total.add(PolicyFeature.EXPLOSION_HP, ours.hp)

    def _add_quiet_move(self, role: i64, ours: Fighter, theirs: Fighter) -> None:
        total = self._sum
        total.add(PolicyFeature.QUIET_DANGER, self._danger)
        if self._strongest >= theirs.hp:
            total.add(PolicyFeature.QUIET_OVER_KNOCKOUT, UNIT)
        if role == Role.HEAL:
            total.add(PolicyFeature.HEAL_WOUNDS, min(2 * (UNIT - ours.hp), UNIT))
        elif role == Role.SETUP:
            total.add(PolicyFeature.SETUP_DANGER, self._danger)
            total.add(PolicyFeature.SETUP_STAGES, self._stages * UNIT)
        elif role == Role.HAZARD:
            total.add(PolicyFeature.HAZARD_BENCH, self._foe_bench * UNIT)

    def _is_pointless(self, profile: MoveProfile, user: Pokemon, ours: Fighter) -> bool:
        role, foe, substitute = profile.role, user.side.foe, self._table.substitute
        if role == Role.AILMENT or role == Role.SLEEP:
            return foe.active.status | foe.active.volatiles & substitute != 0
        if role == Role.HAZARD:
            return foe.hazards & profile.hazard >= profile.full_hazard or not self._foe_bench
        if role == Role.SUBSTITUTE:
            return user.volatiles & substitute != 0 or 4 * ours.hp <= UNIT
        if role == Role.SLEEP_TALK:
            return user.status != Status.SLEEP
        if role == Role.PROTECT:
            return user.volatiles & Vol.STALL != 0
        return role == Role.FIRST_TURN and user.moves_attempted > 0

    def _add_gimmick(self, user: Pokemon, slot: i64) -> None:
        total, ours = self._sum, self._fighter(user.side)
        total.add(PolicyFeature.GIMMICK_USE, UNIT)
        if slot < len(ours.profiles) and ours.profiles[slot].role >= Role.HEAL:
            total.add(PolicyFeature.GIMMICK_QUIET, UNIT)
        elif user.move(slot).type == user.build.tera_type:
            total.add(PolicyFeature.GIMMICK_SAME_TYPE, UNIT)
        total.add(PolicyFeature.GIMMICK_DANGER, self._danger)
        total.add(PolicyFeature.GIMMICK_HP, ours.hp)
        total.add(PolicyFeature.GIMMICK_BENCH, self._bench * UNIT)
        total.add(PolicyFeature.GIMMICK_STAGES, self._stages * UNIT)

    def _add_leaving(self, side: Side) -> None:
        total, ours = self._sum, self._fighter(side)
        total.add(PolicyFeature.LEAVE, UNIT)
        total.add(PolicyFeature.LEAVE_MARGIN, self._margin)
        total.add(PolicyFeature.LEAVE_DANGER, self._danger)
        total.add(PolicyFeature.LEAVE_DOOMED, UNIT if self._doomed else 0)
        total.add(PolicyFeature.LEAVE_HP, ours.hp)
        total.add(PolicyFeature.LEAVE_STAGES, self._stages * UNIT)
        total.add(PolicyFeature.LEAVE_HAZARDS, UNIT if side.hazards else 0)
        total.add(PolicyFeature.LEAVE_ASLEEP, UNIT if ours.delay else 0)
        if side.active.max_hp > side.active.base_max_hp:
            total.add(PolicyFeature.LEAVE_DYNAMAX, UNIT)

    def _add_bringing(self, side: Side, slot: i64) -> None:
        table, total = self._table, self._sum
        ours, theirs = table.fighters[6 * side.index + slot], self._fighter(side.foe)
        margin = table.margin(side.index, ours, theirs)
        if side.must_switch:
            total.add(PolicyFeature.REPLACE_MARGIN, margin)
            total.add(PolicyFeature.REPLACE_UNTOUCHED, UNIT if margin == ours.hp else 0)
            total.add(PolicyFeature.REPLACE_HP, ours.hp)
        else:
            total.add(PolicyFeature.BRING_MARGIN, margin)
            total.add(
                PolicyFeature.BRING_DAMAGE_TAKEN, min(table.blows(1 - side.index, theirs, ours).steady, UNIT)
            )
            total.add(PolicyFeature.BRING_HP, ours.hp)
