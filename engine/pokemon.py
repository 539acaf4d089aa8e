"""One Pokémon in a battle. Whatever changes is an integer or a shared object, so copying is cheap."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final, final

from librt.vecs import vec
from mypy_extensions import i64

from engine.move import Move
from engine.passive import INERT, Passive
from engine.sets import PokemonSet
from engine.species import Species
from engine.terms import Outcome, Stat, stage_of

if TYPE_CHECKING:
    from engine.state import Battle, Side

# Powers of two all differ modulo 67, so a volatile's bit is also the key to its numbers.
_KEYS_PER_WORD: Final = 67
VOLATILE_KEYS: Final = 2 * _KEYS_PER_WORD
ALL_SLOTS: Final = 0xFFFFFFFF


def volatile_key(volatile: i64) -> i64:
    """A volatile is a bit of `Pokemon.volatiles`, or a negated bit of `Pokemon.rare_volatiles`."""
    return volatile % _KEYS_PER_WORD if volatile >= 0 else _KEYS_PER_WORD + -volatile % _KEYS_PER_WORD


@final
class Build:
    """What a set fixes for the whole battle."""

    def __init__(self, given: PokemonSet, species: Species, ability: Passive) -> None:
        self.set = given
        self.species = species
        self.ability = ability
        self.level: i64 = given.level
        self.gender: i64 = 1 if given.gender == "M" else 2 if given.gender == "F" else 0
        self.tera_type: i64 = 0
        # IV plus a quarter of the EVs: for HP, and packed like `Pokemon.stats`.
        self.hp_training: i64 = 0
        self.training: i64 = 0
        self.raised_stat: i64 = -1
        self.lowered_stat: i64 = -1
        self.gigantamax_move: i64 = 0
        # Hidden Power's power times 32, plus its type.
        self.hidden_power: i64 = 0
        # The id of the forme that it can Mega Evolve or Ultra Burst into, and the `Power` that this spends.
        self.mega = ""
        self.mega_power: i64 = 0
        # It can do that, or holds a Z-Crystal.
        self.has_power = False
        # Some move of it may be unusable for reasons of its own.
        self.has_fussy_move = False
        # It holds a Z-Crystal or its own Mega Stone or orb, and so can neither Terastallize nor Dynamax.
        self.forgoes_gimmick = False

    def max_hp(self, species: Species) -> i64:
        if species.fixed_hp:
            return species.fixed_hp
        return (2 * species.base_hp + self.hp_training) * self.level // 100 + self.level + 10

    def stats(self, species: Species) -> i64:
        packed: i64 = 0
        for stat in range(i64(5)):
            shift = 12 * stat
            points = 2 * (species.base_stats >> shift & 4095) + (self.training >> shift & 4095)
            value = points * self.level // 100 + 5
            if stat == self.raised_stat:
                value = value * 110 // 100
            elif stat == self.lowered_stat:
                value = value * 90 // 100
            packed |= value << shift
        return packed


@final
class Pokemon:
    def __init__(self, battle: Battle, side: Side, slot: i64, build: Build) -> None:
        self.battle = battle
        self.side = side
        # Its place in `Side.team`, which never changes.
        self.slot = slot
        self.build = build

        # What it keeps on the bench.
        self.own_species = build.species
        self.own_ability = build.ability
        self.own_stats: i64 = build.stats(build.species)
        # Indexes into `Rules.moves`, twelve bits a slot.
        self.own_moves: i64 = 0
        self.item = INERT
        self.last_item: i64 = 0
        self.max_hp: i64 = build.max_hp(build.species)
        # `max_hp` without Dynamax.
        self.base_max_hp: i64 = self.max_hp
        self.hp: i64 = self.max_hp
        # Its faint has been dealt with; `hp` reaches 0 earlier.
        self.fainted = False
        self.status: i64 = 0
        self.status_count: i64 = 0
        self.sleep_refund: i64 = 0
        # Eight bits a slot, for the moves in `moves`.
        self.pp: i64 = 0
        # Its Tera type, once Terastallized.
        self.tera: i64 = 0
        self.stellar_spent: i64 = 0
        self.times_attacked: i64 = 0
        # The slot of the Pokémon that Illusion shows, or -1.
        self.illusion: i64 = -1
        # `Past` bits.
        self.past: i64 = 0

        # What it loses on leaving.
        self.in_play = False
        self.species = build.species
        self.ability = build.ability
        self.stats: i64 = self.own_stats
        self.weight: i64 = build.species.weight
        self.types: i64 = build.species.types
        self.added_type: i64 = 0
        self.moves: i64 = 0
        # The bytes of `pp` that belong to copied moves, and the PP of the moves that they cover.
        self.borrowed: i64 = 0
        self.covered_pp: i64 = 0
        self.transformed = False
        self.boosts: i64 = 0
        # One bit each; a rule set numbers its own.
        self.volatiles: i64 = 0
        # A second word, for those that the rules need not test together with others.
        self.rare_volatiles: i64 = 0
        self.ability_state: i64 = 0
        self.item_state: i64 = 0
        self.last_move: i64 = 0
        # The move in the slot, when `last_move` is a Max Move.
        self.last_base_move: i64 = 0
        self.last_move_type: i64 = 0
        self.used_slots: i64 = 0
        self.move_outcome: i64 = Outcome.NOTHING
        self.last_outcome: i64 = Outcome.NOTHING
        self.turns_active: i64 = 0
        self.moves_attempted: i64 = 0
        # What has happened to it this turn, as bits.
        self.recent: i64 = 0
        self.hp_when_hurt: i64 = 0
        self.damage_taken: i64 = -1
        # The last move with which the foe in play reached it.
        self.attacked_with: i64 = 0
        self.hidden_power: i64 = build.hidden_power
        # Gen 1 only: its stats after stages, burn and paralysis, packed like `stats`.
        self.modified_stats: i64 = 0

        # Kept up to date by the rules, from the above.
        self.speed: i64 = self.stats >> 12 * Stat.SPE
        self.live_types: i64 = self.types
        self.type_mask: i64 = _type_mask(self.types)
        # Its ability and item unless suppressed, and its ability unless Mold Breaker ignores it too.
        self.live_ability = INERT
        self.live_item = INERT
        self.effective_ability = INERT
        self.hooks: i64 = 0

        # Three numbers for each volatile: see `turns`, `count` and `tag`.
        self._numbers = vec[i64]([0] * (3 * VOLATILE_KEYS))

    def stat(self, stat: i64) -> i64:
        return self.stats >> 12 * stat & 4095

    def set_stat(self, stat: i64, value: i64) -> None:
        self.stats += (value - self.stat(stat)) << 12 * stat

    def stage(self, stat: i64) -> i64:
        return stage_of(self.boosts, stat)

    def has_type(self, kind: i64) -> bool:
        return self.type_mask >> kind & 1 != 0

    def show_types(self, packed: i64) -> None:
        self.live_types = packed
        self.type_mask = _type_mask(packed)

    def move_count(self) -> i64:
        moves = self.moves
        return 4 if moves >> 36 else 3 if moves >> 24 else 2 if moves >> 12 else 1

    def move(self, slot: i64) -> Move:
        return self.battle.rules.moves[self.moves >> 12 * slot & 4095]

    def slot_of(self, move_index: i64) -> i64:
        """-1 if it does not know the move."""
        moves = self.moves
        slot: i64 = 0
        while moves:
            if moves & 4095 == move_index:
                return slot
            moves >>= 12
            slot += 1
        return -1

    def pp_in(self, slot: i64) -> i64:
        return self.pp >> 8 * slot & 255

    def set_pp(self, slot: i64, value: i64) -> None:
        self.pp += (value - self.pp_in(slot)) << 8 * slot

    def own_pp(self) -> i64:
        return self.pp & ~self.borrowed | self.covered_pp & self.borrowed

    def borrow_move(self, slot: i64, move_index: i64, pp: i64) -> None:
        """Put a copied move in a slot until it leaves."""
        self.covered_pp = self.own_pp()
        byte: i64 = 255
        self.borrowed |= byte << 8 * slot
        self.moves += (move_index - (self.moves >> 12 * slot & 4095)) << 12 * slot
        self.set_pp(slot, pp)

    def has(self, volatile: i64) -> bool:
        return (self.volatiles & volatile if volatile >= 0 else self.rare_volatiles & -volatile) != 0

    def clear_volatile(self, volatile: i64) -> None:
        """With no effects."""
        if volatile >= 0:
            self.volatiles &= ~volatile
        else:
            self.rare_volatiles &= ~-volatile

    def turns(self, volatile: i64) -> i64:
        return self._numbers[3 * volatile_key(volatile)]

    def count(self, volatile: i64) -> i64:
        return self._numbers[3 * volatile_key(volatile) + 1]

    def tag(self, volatile: i64) -> i64:
        """Usually the index of the move, or the slot of the Pokémon, that the volatile is about."""
        return self._numbers[3 * volatile_key(volatile) + 2]

    def set_turns(self, volatile: i64, turns: i64) -> None:
        self._numbers[3 * volatile_key(volatile)] = turns

    def set_count(self, volatile: i64, count: i64) -> None:
        self._numbers[3 * volatile_key(volatile) + 1] = count

    def set_tag(self, volatile: i64, tag: i64) -> None:
        self._numbers[3 * volatile_key(volatile) + 2] = tag

    def put_volatile(self, volatile: i64, turns: i64, count: i64, tag: i64) -> None:
        """Set a volatile and its numbers, with no checks and no effects."""
        if volatile >= 0:
            self.volatiles |= volatile
        else:
            self.rare_volatiles |= -volatile
        key = 3 * volatile_key(volatile)
        self._numbers[key] = turns
        self._numbers[key + 1] = count
        self._numbers[key + 2] = tag

    def copy_volatiles(self, other: Pokemon, which: i64) -> None:
        while which:
            volatile = which & -which
            which ^= volatile
            self.volatiles |= volatile
            key = 3 * volatile_key(volatile)
            self._numbers[key] = other._numbers[key]
            self._numbers[key + 1] = other._numbers[key + 1]
            self._numbers[key + 2] = other._numbers[key + 2]

    def copy_rare_volatiles(self, other: Pokemon, which: i64) -> None:
        while which:
            volatile = -(which & -which)
            which += volatile
            self.put_volatile(volatile, other.turns(volatile), other.count(volatile), other.tag(volatile))

    def reset(self) -> None:
        """Lose all that leaving play takes away."""
        self.species = self.own_species
        self.ability = self.own_ability
        self.stats = self.own_stats
        self.speed = self.own_stats >> 12 * Stat.SPE
        self.weight = self.own_species.weight
        self.types = self.own_species.types
        self.added_type = 0
        self.moves = self.own_moves
        self.pp = self.own_pp()
        self.borrowed = 0
        self.transformed = False
        self.boosts = 0
        self.volatiles = 0
        self.rare_volatiles = 0
        self.last_move = 0
        self.last_base_move = 0
        self.last_move_type = 0
        self.move_outcome = Outcome.NOTHING
        self.last_outcome = Outcome.NOTHING
        self.recent = 0
        self.hp_when_hurt = 0
        self.damage_taken = -1
        self.attacked_with = 0
        self.hidden_power = self.build.hidden_power
        self.past &= ~Past.STALE_IN_PLAY

    def copy_from(self, other: Pokemon, whole: bool) -> None:
        """Unless `whole`, both are on the bench, where the rest follows from their own species and moves."""
        self.hp = other.hp
        self.fainted = other.fainted
        self.status = other.status
        self.status_count = other.status_count
        self.sleep_refund = other.sleep_refund
        self.pp = other.pp
        self.last_item = other.last_item
        self.stellar_spent = other.stellar_spent
        self.times_attacked = other.times_attacked
        self.illusion = other.illusion
        self.past = other.past
        self.max_hp = other.max_hp
        if self.item is not other.item:
            self.item = other.item
        if (
            whole
            or self.own_species is not other.own_species
            or self.own_moves != other.own_moves
            or self.tera != other.tera
        ):
            self._copy_rest(other)

    def _copy_rest(self, other: Pokemon) -> None:
        self.own_species = other.own_species
        self.own_ability = other.own_ability
        self.own_stats = other.own_stats
        self.own_moves = other.own_moves
        self.base_max_hp = other.base_max_hp
        self.tera = other.tera
        self.in_play = other.in_play
        self.species = other.species
        self.ability = other.ability
        self.stats = other.stats
        self.weight = other.weight
        self.types = other.types
        self.added_type = other.added_type
        self.moves = other.moves
        self.borrowed = other.borrowed
        self.covered_pp = other.covered_pp
        self.transformed = other.transformed
        self.boosts = other.boosts
        self.ability_state = other.ability_state
        self.item_state = other.item_state
        self.last_move = other.last_move
        self.last_base_move = other.last_base_move
        self.last_move_type = other.last_move_type
        self.used_slots = other.used_slots
        self.move_outcome = other.move_outcome
        self.last_outcome = other.last_outcome
        self.turns_active = other.turns_active
        self.moves_attempted = other.moves_attempted
        self.recent = other.recent
        self.hp_when_hurt = other.hp_when_hurt
        self.damage_taken = other.damage_taken
        self.attacked_with = other.attacked_with
        self.hidden_power = other.hidden_power
        self.modified_stats = other.modified_stats
        self.speed = other.speed
        self.live_types = other.live_types
        self.type_mask = other.type_mask
        self.live_ability = other.live_ability
        self.live_item = other.live_item
        self.effective_ability = other.effective_ability
        self.hooks = other.hooks
        self.volatiles = 0
        if other.volatiles:
            self.copy_volatiles(other, other.volatiles)
        self.rare_volatiles = 0
        if other.rare_volatiles:
            self.copy_rare_volatiles(other, other.rare_volatiles)


class Past:
    """What a Pokémon remembers for the whole battle."""

    SLEPT_BY_CHOICE: Final = 1
    ATE_BERRY: Final = 2
    ABILITY_SPENT: Final = 4
    # It returns to its set's forme when it faints.
    FORME_REVERTS: Final = 8
    # For Endless Battle Clause: it got its item in the battle, and has eaten such a berry to restore itself;
    # the foe has kept it going, for good or until it leaves.
    RESTOCKED: Final = 16
    STALE: Final = 32
    STALE_BY_FOE: Final = 64
    STALE_IN_PLAY: Final = 128
    KNOCKED_OFF: Final = 256


def _type_mask(packed: i64) -> i64:
    one: i64 = 1
    return (one << (packed & 31) | one << (packed >> 5 & 31) | one << (packed >> 10)) & ~1
