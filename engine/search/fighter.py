"""A Pokémon as the evaluation sees it, and a one-on-one fight between two of them."""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from engine.pokemon import Pokemon
from engine.rules.matchup import plain_effectiveness
from engine.rules.names import Timer
from engine.rules.standing import grounded
from engine.rules.traits import Ability, Hook, Item
from engine.search.roles import UNIT, UNIT_BITS, MoveProfile, Role, profile_of
from engine.terms import Stat, Status, Type, stage_of

# Each slot's damage takes sixteen bits of `Blows.by_slot`.
LANE: Final = 0xFFFF
_MOST_DAMAGE: Final[i64] = 8 * UNIT
# Even a Pokémon that cannot hurt its foe gets somewhere in the end.
_LEAST_DAMAGE: Final[i64] = UNIT // 24
# Recovery undoes hits below this, the weaker the more.
_OUTHEALED: Final[i64] = 9 * UNIT // 16
_SIXTEENTH: Final[i64] = UNIT // 16
_BLEEDING: Final = {Status.BURN: _SIXTEENTH, Status.POISON: 2 * _SIXTEENTH, Status.TOXIC: 3 * _SIXTEENTH}
_RESTORING_ITEMS: Final = ("leftovers", "blacksludge")
_DISGUISED: Final = ("mimikyu", "eiscue")


@final
class Fighter:
    """Made from a Pokémon in play with no stages. A new item, status, forme or weather makes a new one."""

    def __init__(self, pokemon: Pokemon, index: i64, key: i64) -> None:
        rules = pokemon.battle.rules
        ability, item = pokemon.ability, pokemon.item
        self.index = index
        self.key = key
        self.slot = pokemon.slot
        self.species = pokemon.species
        self.moves = pokemon.moves
        self.profiles = vec[MoveProfile](
            [profile_of(pokemon.move(slot), pokemon) for slot in range(pokemon.move_count())]
        )
        self.plain_speed = rules.speed(pokemon)
        self.speed_stat = pokemon.stat(Stat.SPE)
        self.recovers = False
        self.sets_up = False
        self.removes_hazards = False
        for slot in range(len(self.profiles)):
            if pokemon.pp_in(slot):
                profile = self.profiles[slot]
                self.recovers = self.recovers or profile.recovers
                self.sets_up = self.sets_up or profile.role == Role.SETUP
                self.removes_hazards = self.removes_hazards or profile.removes_hazards
        self.regenerates = ability.id == "regenerator"
        self.unaware = ability.traits & Ability.UNAWARE != 0
        self.sturdy = (ability.id == "sturdy" and ability.hooks & Hook.DAMAGE != 0) or item.id == "focussash"
        self.disguised = pokemon.species.id in _DISGUISED
        self.imposter = ability.id == "imposter" and not pokemon.transformed
        guarded = ability.traits & Ability.MAGIC_GUARD != 0
        # The HP that it loses each turn, or gains if negative.
        self.bleeding: i64 = i64(0) if guarded else _bleeding(pokemon)
        if item.id in _RESTORING_ITEMS:
            self.bleeding -= _SIXTEENTH
        exposed = rules.mechanics.has_hazards and not guarded and not item.traits & Item.BOOTS
        self.rock_damage: i64 = (
            UNIT << plain_effectiveness(Type.ROCK, pokemon) + 3 >> 6 if exposed else i64(0)
        )
        self.treads = exposed and grounded(pokemon)
        self.poisonable = not (
            pokemon.status or pokemon.has_type(Type.POISON) or pokemon.has_type(Type.STEEL)
        )
        # Side 0's fighters keep their match-ups, by the foe's index.
        self.matchups = vec[Matchup]()
        # Another fighter that was made from the same Pokémon.
        self.earlier: Fighter | None = None
        # Its row in a network's roster, once it has one.
        self.row: i64 = 0

        # How it stands in the state last read. On the bench, `hp` and `speed` allow for hazards.
        self.hp: i64 = 0
        self.speed: i64 = 0
        # Turns that it will lose, and hits that it will shrug off.
        self.delay: i64 = 0
        self.shield: i64 = 0
        self.boosts: i64 = 0
        self.screens: i64 = 0
        # All of the above as one number, or -1 if it has stages or screens.
        self.stamp: i64 = -1


def _bleeding(pokemon: Pokemon) -> i64:
    if pokemon.ability.id == "poisonheal" and pokemon.status >= Status.POISON:
        return -2 * _SIXTEENTH
    if pokemon.status == Status.BURN and pokemon.battle.rules.mechanics.rule_set != "gen1":
        return UNIT // pokemon.battle.rules.mechanics.burn_divisor
    return _BLEEDING.get(pokemon.status, 0)


@final
class Blows:
    """What one fighter's moves do to another, by the engine's own rules, as shares of its maximum HP."""

    def __init__(self) -> None:
        self.by_slot: i64 = 0
        # The same, up to a whole HP bar.
        self.capped_by_slot: i64 = 0
        # A bit for each slot whose move has priority.
        self.quick_slots: i64 = 0
        # The most that it can do turn after turn, and the most with priority.
        self.steady: i64 = 0
        self.quick: i64 = 0

    def measure(self, fighter: Fighter, user: Pokemon) -> None:
        rules = user.battle.rules
        one: i64 = 1
        for slot in range(len(fighter.profiles)):
            profile = fighter.profiles[slot]
            if profile.role >= Role.HEAL or not user.pp_in(slot):
                continue
            move = user.move(slot)
            damage = (rules.mean_damage(user, move) << UNIT_BITS) // user.side.foe.active.max_hp
            damage = min(max(damage, i64(0)), _MOST_DAMAGE)
            self.by_slot |= damage << 16 * slot
            self.capped_by_slot |= min(damage, UNIT) << 16 * slot
            damage = damage * profile.pace >> UNIT_BITS
            self.steady = max(self.steady, damage)
            if rules.priority(user, move) > 0:
                self.quick_slots |= one << slot
                self.quick = max(self.quick, damage)

    def in_slot(self, slot: i64, user: Fighter, target: Fighter) -> i64:
        """With stages and screens."""
        damage = self.by_slot >> 16 * slot & LANE
        if not damage or not user.boosts | target.boosts | target.screens:
            return damage
        profile = user.profiles[slot]
        if profile.attack >= 0 and not target.unaware:
            damage = _staged(damage, stage_of(user.boosts, profile.attack))
        if profile.defense >= 0:
            if not user.unaware:
                damage = _staged(damage, -stage_of(target.boosts, profile.defense))
            if target.screens & (
                Timer.AURORA_VEIL | (Timer.REFLECT if profile.physical else Timer.LIGHT_SCREEN)
            ):
                damage >>= 1
        return damage


def _staged(damage: i64, stage: i64) -> i64:
    return damage * (2 + stage) >> 1 if stage >= 0 else 2 * damage // (2 - stage)


@final
class Matchup:
    def __init__(self) -> None:
        # Side 0's blows, and side 1's.
        self.first = Blows()
        self.second = Blows()
        self._stamps: i64 = -1
        self._margin: i64 = 0

    def margin(self, first: Fighter, second: Fighter) -> i64:
        """The HP that the winner of a fight to the end has left; negative if that is side 1's fighter."""
        if first.stamp < 0 or second.stamp < 0:
            return self.margin_using(first, 15, second, 15)
        stamps = first.stamp << 31 | second.stamp
        if stamps != self._stamps:
            ours, theirs = self.first, self.second
            self._stamps = stamps
            self._margin = _fight(first, ours.steady, ours.quick, second, theirs.steady, theirs.quick)
        return self._margin

    def margin_using(self, first: Fighter, first_slots: i64, second: Fighter, second_slots: i64) -> i64:
        ours, theirs = self.first, self.second
        return _fight(
            first,
            best_blow(ours, first_slots, first, second),
            best_blow(ours, first_slots & ours.quick_slots, first, second) if ours.quick else i64(0),
            second,
            best_blow(theirs, second_slots, second, first),
            best_blow(theirs, second_slots & theirs.quick_slots, second, first) if theirs.quick else i64(0),
        )


def best_blow(blows: Blows, slots: i64, user: Fighter, target: Fighter) -> i64:
    if slots == 15 and not user.boosts | target.boosts | target.screens:
        return blows.steady
    best: i64 = 0
    for slot in range(len(user.profiles)):
        if slots >> slot & 1 and blows.by_slot >> 16 * slot & LANE:
            damage = blows.in_slot(slot, user, target) * user.profiles[slot].pace >> UNIT_BITS
            if damage > best:
                best = damage
    return best


def _fight(first: Fighter, dealt: i64, quick: i64, second: Fighter, taken: i64, foe_quick: i64) -> i64:
    dealt, taken = _net_damage(dealt, second), _net_damage(taken, first)
    hits, foe_hits = _hits_to_fell(second, dealt), _hits_to_fell(first, taken)
    # A last hit with priority settles the order of the last turn.
    lead = first.speed - second.speed
    if quick and second.hp - (hits - 1) * dealt <= quick:
        lead += 1 << 16
    if foe_quick and first.hp - (foe_hits - 1) * taken <= foe_quick:
        lead -= 1 << 16
    turns, foe_turns = hits + first.delay + second.shield, foe_hits + second.delay + first.shield
    if turns < foe_turns or (turns == foe_turns and lead > 0):
        return _hp_after(first, turns - second.delay - (1 if lead > 0 else 0), taken)
    if turns > foe_turns or lead < 0:
        return -_hp_after(second, foe_turns - first.delay - (1 if lead < 0 else 0), dealt)
    return 0


def _net_damage(damage: i64, target: Fighter) -> i64:
    if target.recovers and damage < _OUTHEALED and target.hp > damage:
        damage = damage * damage // _OUTHEALED
    damage += target.bleeding if damage < target.hp else i64(0)
    return damage if damage > _LEAST_DAMAGE else _LEAST_DAMAGE


def _hits_to_fell(target: Fighter, damage: i64) -> i64:
    if damage >= target.hp:
        return 2 if target.sturdy and target.hp == UNIT else 1
    return (target.hp + damage - 1) // damage


def _hp_after(fighter: Fighter, hits: i64, damage: i64) -> i64:
    left = fighter.hp - (hits - fighter.shield) * damage if hits > fighter.shield else fighter.hp
    return left if left > 0 else i64(1)
