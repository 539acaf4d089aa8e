"""Writing a state on a batch: each Pokémon by its fights with every foe, and each side by its conditions."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i16, i32, i64

from engine.gen1 import names as gen1
from engine.pokemon import Pokemon
from engine.rules.names import Field, Hazard, Pending, Timer, Vol, Weather
from engine.search.batch import ABSENT, MEMBER_SIZE, SIDE_SIZE, Batch, PokemonFeature, SideFeature
from engine.search.fighter import Fighter, best_blow
from engine.search.matchups import MatchupTable
from engine.search.roles import UNIT, UNIT_BITS
from engine.state import Battle, Side
from engine.terms import TYPE_NAMES, Status

_MODERN_VOLATILES: Final = {
    SideFeature.SUBSTITUTE: Vol.SUBSTITUTE,
    SideFeature.CONFUSED: Vol.CONFUSION,
    SideFeature.SEEDED: Vol.LEECH_SEED,
    SideFeature.WASTING: Vol.SALT_CURE | Vol.CURSE | Vol.BOUND,
    SideFeature.TAUNTED: Vol.TAUNT,
    SideFeature.ENCORED: Vol.ENCORE,
    SideFeature.HINDERED: Vol.DISABLE | Vol.TORMENT | Vol.HEAL_BLOCK | Vol.GLAIVE_RUSH,
    SideFeature.DROWSY: Vol.YAWN,
    SideFeature.RECHARGING: Vol.RECHARGE | Vol.TRUANT,
    SideFeature.CHOICE_LOCKED: Vol.CHOICE_LOCK,
    SideFeature.COMMITTED: Vol.RAMPAGE | Vol.CHARGING,
    SideFeature.TRAPPED: Vol.TRAPPED | Vol.BOUND | Vol.NO_RETREAT,
    SideFeature.PERISHING: Vol.PERISH_SONG,
    SideFeature.JUST_PROTECTED: Vol.STALL,
    SideFeature.ABILITY_ACTIVE: Vol.ABILITY_ACTIVE,
    SideFeature.BINDING: Vol.DESTINY_BOND,
}
_GEN1_VOLATILES: Final = {
    SideFeature.SUBSTITUTE: gen1.Vol.SUBSTITUTE,
    SideFeature.CONFUSED: gen1.Vol.CONFUSION,
    SideFeature.SEEDED: gen1.Vol.LEECH_SEED,
    SideFeature.WASTING: gen1.Vol.TOXIC_COUNTER,
    SideFeature.HINDERED: gen1.Vol.DISABLE,
    SideFeature.RECHARGING: gen1.Vol.RECHARGE,
    SideFeature.COMMITTED: gen1.Vol.CHARGING | gen1.Vol.THRASHING | gen1.Vol.RAGE | gen1.Vol.BIDE,
    SideFeature.TRAPPED: gen1.Vol.TRAPPED,
    SideFeature.BINDING: gen1.Vol.TRAPPING,
    SideFeature.REFLECT: gen1.Vol.REFLECT,
    SideFeature.LIGHT_SCREEN: gen1.Vol.LIGHT_SCREEN,
}
_ONE: Final[i16] = 1024
_THIRD: Final[i64] = UNIT // 3
_FIFTH: Final[i64] = UNIT // 5
_SIXTH: Final[i64] = UNIT // 6
_EIGHTH: Final[i64] = UNIT // 8
_QUARTER: Final[i64] = UNIT // 4


def _flag(holds: bool) -> i16:
    return _ONE if holds else i16(0)


def _least(one: i64, other: i64) -> i64:
    return one if one < other else other


def traits_of(pokemon: Pokemon, fighter: Fighter) -> list[str]:
    """What the network knows a fighter by, beyond its fights."""
    moves, roles = [""] * 4, [""] * 4
    for slot in range(len(fighter.profiles)):
        if pokemon.pp_in(slot):
            moves[slot] = "move:" + pokemon.move(slot).id
            roles[slot] = f"role:{fighter.profiles[slot].role}"
    types = pokemon.tera or pokemon.types
    tera = TYPE_NAMES[pokemon.build.tera_type] if pokemon.battle.rules.has_tera else ""
    return [
        *moves,
        *roles,
        "species:" + pokemon.species.id,
        "ability:" + pokemon.ability.id,
        "item:" + pokemon.item.id,
        f"status:{pokemon.status}",
        "type:" + TYPE_NAMES[types & 31],
        "type:" + TYPE_NAMES[types >> 5 & 31],
        "terastallized" if pokemon.tera else "tera:" + tera,
    ]


@final
class Encoder:
    """`roster` has the traits of each fighter written so far. Encoders of several worlds may share it."""

    def __init__(self, table: MatchupTable, roster: list[list[str]]) -> None:
        self._table = table
        self._roster = roster
        volatiles = _GEN1_VOLATILES if table.is_gen1 else _MODERN_VOLATILES
        self._volatile_features = vec[i64](list(volatiles))
        self._volatile_masks = vec[i64](list(volatiles.values()))
        # By six times a fighter's index in the table plus the foe's slot: its margin, its best hit as a
        # share of the HP that the foe has, and whether it fells the foe before any reply.
        self._margins = vec[i64]([0] * 72)
        self._dealt = vec[i64]([0] * 72)
        self._fells_first = vec[i64]([0] * 72)
        # By a fighter's index: how many foes beat it, and the reciprocal of its HP.
        self._answers = vec[i64]([0] * 12)
        self._per_hp = vec[i64]([0] * 12)

    def write(self, battle: Battle, batch: Batch) -> None:
        self._table.read(battle)
        first, second, half = battle.first, battle.second, 2 * batch.count
        first_standing, second_standing = self._count(first), self._count(second)
        self._fight(first, second)
        self._write_team(first, second_standing, batch, half)
        self._write_team(second, first_standing, batch, half + 1)
        self._write_camp(first, first_standing, batch.sides, half * SIDE_SIZE)
        self._write_camp(second, second_standing, batch.sides, (half + 1) * SIDE_SIZE)
        batch.count += 1

    def _count(self, side: Side) -> i64:
        standing: i64 = 0
        for slot in range(side.size):
            if side.standing >> slot & 1:
                index = 6 * side.index + slot
                standing += 1
                self._answers[index] = 0
                self._per_hp[index] = (UNIT << UNIT_BITS) // self._table.fighters[index].hp
        return standing

    def _fight(self, first: Side, second: Side) -> None:
        table, margins, dealt, fells_first = self._table, self._margins, self._dealt, self._fells_first
        fighters, answers, per_hp = table.fighters, self._answers, self._per_hp
        for row in range(first.size):
            if not first.standing >> row & 1:
                continue
            ours = fighters[row]
            for column in range(second.size):
                if not second.standing >> column & 1:
                    continue
                theirs = fighters[6 + column]
                matchup = table.matchup(ours, theirs)
                margin = matchup.margin(ours, theirs)
                our_hit = best_blow(matchup.first, 15, ours, theirs)
                their_hit = best_blow(matchup.second, 15, theirs, ours)
                forth, back = 6 * row + column, 36 + 6 * column + row
                margins[forth] = margin
                margins[back] = -margin
                fells, felled = our_hit >= theirs.hp, their_hit >= ours.hp
                dealt[forth] = i64(UNIT) if fells else our_hit * per_hp[6 + column] >> UNIT_BITS
                dealt[back] = i64(UNIT) if felled else their_hit * per_hp[row] >> UNIT_BITS
                fells_first[forth] = i64(1) if fells and margin == ours.hp else i64(0)
                fells_first[back] = i64(1) if felled and -margin == theirs.hp else i64(0)
                if margin:
                    beaten = 6 + column if margin > 0 else row
                    answers[beaten] = answers[beaten] + 1

    def _write_team(self, side: Side, foes: i64, batch: Batch, half: i64) -> None:
        for position in range(i64(6)):
            place, slot = 6 * half + position, side.order >> 3 * position & 7
            if not side.standing >> slot & 1:
                batch.rows[place] = ABSENT
                continue
            pokemon, fighter = side.team[slot], self._table.fighters[6 * side.index + slot]
            if fighter.row == ABSENT:
                fighter.row = len(self._roster)
                self._roster.append(traits_of(pokemon, fighter))
            batch.rows[place] = i32(fighter.row)
            self._write_health(pokemon, fighter, batch.members, place * MEMBER_SIZE)
            self._write_fights(side, fighter, foes, batch.members, place * MEMBER_SIZE)
            self._write_front(side, fighter, batch.members, place * MEMBER_SIZE)

    def _write_health(self, pokemon: Pokemon, fighter: Fighter, cells: vec[i16], at: i64) -> None:
        side = pokemon.side
        least_pp: i64 = 8
        for slot in range(len(fighter.profiles)):
            least_pp = _least(least_pp, pokemon.pp_in(slot))
        hazarded = side.hazards != 0 and not pokemon.in_play
        cells[at + PokemonFeature.HP] = i16(
            (pokemon.hp << UNIT_BITS) // pokemon.max_hp if hazarded else fighter.hp
        )
        cells[at + PokemonFeature.HP_AFTER_HAZARDS] = i16(fighter.hp)
        cells[at + PokemonFeature.UNHURT] = _flag(fighter.hp == UNIT)
        cells[at + PokemonFeature.IN_PLAY] = _flag(pokemon.in_play)
        cells[at + PokemonFeature.DELAY] = i16(_least(fighter.delay, 7) * _QUARTER)
        cells[at + PokemonFeature.LEAST_PP] = i16(least_pp * _EIGHTH)
        cells[at + PokemonFeature.GIMMICK_IN_HAND] = _flag(_has_gimmick(side))

    def _write_fights(self, side: Side, fighter: Fighter, foes: i64, cells: vec[i16], at: i64) -> None:
        fighters, margins, dealt = self._table.fighters, self._margins, self._dealt
        fells_first, foe = self._fells_first, side.foe
        own_index, foe_base = 6 * side.index + fighter.slot, 6 * foe.index
        margin_sum: i64 = 0
        worst: i64 = UNIT
        best: i64 = -UNIT
        dealt_sum: i64 = 0
        taken_sum: i64 = 0
        least_dealt: i64 = UNIT
        beats: i64 = 0
        sole: i64 = 0
        outruns: i64 = 0
        outruns_later: i64 = 0
        fells: i64 = 0
        fells_in_two: i64 = 0
        felled: i64 = 0
        first: i64 = 0
        foe_first: i64 = 0
        walls: i64 = 0
        for slot in range(foe.size):
            if not foe.standing >> slot & 1:
                continue
            forth, back = 6 * own_index + slot, 6 * (foe_base + slot) + fighter.slot
            margin, hit, taken = margins[forth], dealt[forth], dealt[back]
            speed = fighters[foe_base + slot].speed
            margin_sum += margin
            worst = _least(worst, margin)
            best = margin if margin > best else best
            dealt_sum += hit
            taken_sum += taken
            least_dealt = _least(least_dealt, hit)
            if margin > 0:
                beats += 1
                sole += i64(1) if self._answers[foe_base + slot] == 1 else i64(0)
            outruns += i64(1) if fighter.speed > speed else i64(0)
            outruns_later += i64(1) if 3 * fighter.speed > 2 * speed else i64(0)
            fells += hit >> UNIT_BITS
            fells_in_two += i64(1) if 2 * hit >= UNIT else i64(0)
            felled += taken >> UNIT_BITS
            first += fells_first[forth]
            foe_first += fells_first[back]
            walls += i64(1) if taken < _THIRD else i64(0)
        each = UNIT // foes
        cells[at + PokemonFeature.FOES] = i16(foes * _SIXTH)
        cells[at + PokemonFeature.MEAN_MARGIN] = i16(margin_sum * each >> UNIT_BITS)
        cells[at + PokemonFeature.WORST_MARGIN] = i16(worst)
        cells[at + PokemonFeature.BEST_MARGIN] = i16(best)
        cells[at + PokemonFeature.BEATS] = i16(beats * each)
        cells[at + PokemonFeature.OUTRUNS] = i16(outruns * each)
        cells[at + PokemonFeature.OUTRUNS_WITH_A_STAGE] = i16(outruns_later * each)
        cells[at + PokemonFeature.MEAN_DEALT] = i16(dealt_sum * each >> UNIT_BITS)
        cells[at + PokemonFeature.MEAN_TAKEN] = i16(taken_sum * each >> UNIT_BITS)
        cells[at + PokemonFeature.FELLS] = i16(fells * each)
        cells[at + PokemonFeature.FELLS_IN_TWO] = i16(fells_in_two * each)
        cells[at + PokemonFeature.FELLED] = i16(felled * each)
        cells[at + PokemonFeature.FELLS_FIRST] = i16(first * each)
        cells[at + PokemonFeature.FELLED_FIRST] = i16(foe_first * each)
        cells[at + PokemonFeature.WALLS] = i16(walls * each)
        cells[at + PokemonFeature.LEAST_DEALT] = i16(least_dealt)
        cells[at + PokemonFeature.SOLE_ANSWER] = i16(sole * _THIRD)
        cells[at + PokemonFeature.UNANSWERED] = _flag(worst > 0)

    def _write_front(self, side: Side, fighter: Fighter, cells: vec[i16], at: i64) -> None:
        front = side.foe.active
        if not front.in_play or not side.foe.standing >> front.slot & 1:
            for feature in range(PokemonFeature.FRONT_MARGIN, i64(MEMBER_SIZE)):
                cells[at + feature] = 0
            return
        foe_index = 6 * side.foe.index + front.slot
        forth, back = 6 * (6 * side.index + fighter.slot) + front.slot, 6 * foe_index + fighter.slot
        margin, taken = self._margins[forth], self._dealt[back]
        cells[at + PokemonFeature.FRONT_MARGIN] = i16(margin)
        cells[at + PokemonFeature.FRONT_DEALT] = i16(self._dealt[forth])
        cells[at + PokemonFeature.FRONT_TAKEN] = i16(taken)
        cells[at + PokemonFeature.FRONT_OUTRUNS] = _flag(
            fighter.speed > self._table.fighters[foe_index].speed
        )
        cells[at + PokemonFeature.FRONT_FELLS_FIRST] = _flag(self._fells_first[forth] != 0)
        cells[at + PokemonFeature.FRONT_FELLED_FIRST] = _flag(self._fells_first[back] != 0)
        cells[at + PokemonFeature.FRONT_COUNTERS] = _flag(margin > taken * fighter.hp >> UNIT_BITS)

    def _write_camp(self, side: Side, standing: i64, cells: vec[i16], at: i64) -> None:
        for feature in range(i64(SIDE_SIZE)):
            cells[at + feature] = 0
        cells[at + SideFeature.STANDING] = i16(standing * _SIXTH)
        cells[at + SideFeature.LAST_ONE] = _flag(standing == 1)
        cells[at + SideFeature.MUST_SWITCH] = _flag(side.must_switch)
        cells[at + SideFeature.GIMMICK_IN_HAND] = _flag(_has_gimmick(side))
        if _is_fighting(side):
            self._write_active(side.active, cells, at)
            if _is_fighting(side.foe):
                self._write_duel(side, cells, at)
        if not self._table.is_gen1:
            _write_conditions(side, cells, at)
            _write_field(side.battle, cells, at)

    def _write_active(self, pokemon: Pokemon, cells: vec[i16], at: i64) -> None:
        volatiles, is_gen1 = pokemon.volatiles, self._table.is_gen1
        if pokemon.boosts:
            for stat in range(i64(7)):
                cells[at + SideFeature.ATTACK_STAGE + stat] = i16(pokemon.stage(stat) * _THIRD)
        if pokemon.status == Status.TOXIC:
            cells[at + SideFeature.TOXIC_COUNT] = i16(_least(pokemon.status_count, 8) * _QUARTER)
        cells[at + SideFeature.FRESH] = _flag(pokemon.moves_attempted == 0 and not is_gen1)
        if not volatiles:
            return
        for index in range(len(self._volatile_masks)):
            if volatiles & self._volatile_masks[index]:
                cells[at + self._volatile_features[index]] = _ONE
        if volatiles & self._table.substitute:
            left = 4 * UNIT * pokemon.count(self._table.substitute) // pokemon.max_hp
            cells[at + SideFeature.SUBSTITUTE_HP] = i16(_least(left, 2 * UNIT))
        if volatiles & Vol.DYNAMAX and not is_gen1:
            cells[at + SideFeature.DYNAMAX_TURNS] = i16(pokemon.count(Vol.DYNAMAX) * UNIT // 2)

    def _write_duel(self, side: Side, cells: vec[i16], at: i64) -> None:
        table, foe = self._table, side.foe
        ours = table.fighters[6 * side.index + side.active.slot]
        theirs = table.fighters[6 * foe.index + foe.active.slot]
        slots, foe_slots = table.usable_slots(side.active), table.usable_slots(foe.active)
        if slots & foe_slots == 15:
            margin = self._margins[6 * (6 * side.index + ours.slot) + theirs.slot]
        elif side.index:
            margin = -table.matchup(theirs, ours).margin_using(theirs, foe_slots, ours, slots)
        else:
            margin = table.matchup(ours, theirs).margin_using(ours, slots, theirs, foe_slots)
        cells[at + SideFeature.DUEL_MARGIN] = i16(margin)
        if not ours.delay:
            blows = table.blows(side.index, ours, theirs)
            hit = best_blow(blows, slots, ours, theirs)
            quick = best_blow(blows, slots & blows.quick_slots, ours, theirs) if blows.quick else i64(0)
            cells[at + SideFeature.DUEL_DEALT] = i16(_least(hit, 2 * UNIT))
            cells[at + SideFeature.DUEL_FELLS] = _flag(hit >= theirs.hp)
            cells[at + SideFeature.DUEL_FELLS_QUICKLY] = _flag(quick >= theirs.hp)
        if slots != 15:
            resisting: i64 = 0
            for slot in range(foe.size):
                if foe.standing >> slot & 1:
                    target = table.fighters[6 * foe.index + slot]
                    hit = best_blow(table.blows(side.index, ours, target), slots, ours, target)
                    resisting += _THIRD if 3 * hit < target.hp else i64(0)
            cells[at + SideFeature.LOCK_RESISTED] = i16(resisting)


def _is_fighting(side: Side) -> bool:
    return side.active.in_play and side.standing >> side.active.slot & 1 != 0


def _has_gimmick(side: Side) -> bool:
    rules = side.battle.rules
    return not side.gimmick_spent and (rules.has_tera or rules.has_dynamax)


def _write_conditions(side: Side, cells: vec[i16], at: i64) -> None:
    hazards, timers = side.hazards, side.timers
    if hazards:
        cells[at + SideFeature.SPIKES] = i16((hazards & Hazard.SPIKES) * _THIRD)
        cells[at + SideFeature.TOXIC_SPIKES] = i16(((hazards & Hazard.TOXIC_SPIKES) >> 4) * 2 * _THIRD)
        cells[at + SideFeature.STEALTH_ROCK] = _flag(hazards & (Hazard.STEALTH_ROCK | Hazard.STEELSURGE) != 0)
        cells[at + SideFeature.STICKY_WEB] = _flag(hazards & Hazard.STICKY_WEB != 0)
    if timers:
        veil = (timers & Timer.AURORA_VEIL) >> 8
        cells[at + SideFeature.REFLECT] = i16(((timers & Timer.REFLECT) + veil) * _FIFTH)
        cells[at + SideFeature.LIGHT_SCREEN] = i16((((timers & Timer.LIGHT_SCREEN) >> 4) + veil) * _FIFTH)
        cells[at + SideFeature.TAILWIND] = i16(((timers & Timer.TAILWIND) >> 12) * _THIRD)
    cells[at + SideFeature.WISH] = _flag(side.wish_turn | side.blessings != 0)
    cells[at + SideFeature.FUTURE_ATTACK] = _flag(side.future_turn != 0)
    cells[at + SideFeature.YET_TO_MOVE] = _flag(side.battle.mid_turn and side.pending & Pending.MOVE != 0)


def _write_field(battle: Battle, cells: vec[i16], at: i64) -> None:
    cells[at + SideFeature.MID_TURN] = _flag(battle.mid_turn)
    cells[at + SideFeature.TRICK_ROOM] = i16((battle.field & Field.TRICK_ROOM) * _QUARTER)
    if battle.weather:
        kind = _least(battle.weather, Weather.HAIL) - Weather.SUN
        cells[at + SideFeature.SUN + kind] = i16(_least(battle.weather_turns or 8, 8) * _FIFTH)
    if battle.terrain:
        cells[at + SideFeature.ELECTRIC_TERRAIN + battle.terrain - 1] = i16(
            _least(battle.terrain_turns, 8) * _FIFTH
        )
