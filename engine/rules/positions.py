"""Volatiles, conditions and the field: between the engine's numbers and a `Position`."""

from typing import Final

from mypy_extensions import i64

from engine.pokemon import Past, Pokemon
from engine.position import ActiveState, Effect, Position, SideState
from engine.rules.abilities.offense import Protean, SupremeOverlord
from engine.rules.conditions import VOLATILE_BITS, VOLATILE_IDS
from engine.rules.field import hazard_numbered, lay_hazard
from engine.rules.moves.timing import TwoTurnMove
from engine.rules.names import (
    PRIMAL_NAMES,
    WEATHER_NAMES,
    Blessing,
    Field,
    Hazard,
    Pending,
    Primal,
    Rare,
    Recent,
    Timer,
    Vol,
    read_field,
    with_field,
)
from engine.rules.residual import on_turn_clock, turn_count
from engine.rules.standing import foe_of, refresh, refresh_types
from engine.rules.stats import best_stat, update_speeds
from engine.rules.switching import swap_attack_and_defense
from engine.rules.traits import MoveTrait
from engine.rules.volatiles import volatile_for
from engine.state import Battle, Side
from engine.terms import BOOST_NAMES, Boost

_TERRAINS: Final = ("", "electricterrain", "grassyterrain", "mistyterrain", "psychicterrain")
_FIELDS: Final = {
    "trickroom": Field.TRICK_ROOM, "gravity": Field.GRAVITY, "magicroom": Field.MAGIC_ROOM,
    "wonderroom": Field.WONDER_ROOM, "fairylock": Field.FAIRY_LOCK, "echoedvoice": Field.ECHOED_VOICE,
    "iondeluge": Field.ION_DELUGE, "watersport": Field.WATER_SPORT, "mudsport": Field.MUD_SPORT,
}  # fmt: skip
_TIMERS: Final = {
    "reflect": Timer.REFLECT, "lightscreen": Timer.LIGHT_SCREEN, "auroraveil": Timer.AURORA_VEIL,
    "tailwind": Timer.TAILWIND, "safeguard": Timer.SAFEGUARD, "mist": Timer.MIST,
    "gmaxwildfire": Timer.WILDFIRE, "gmaxvolcalith": Timer.VOLCALITH, "gmaxvinelash": Timer.VINE_LASH,
    "gmaxcannonade": Timer.CANNONADE, "quickguard": Timer.QUICK_GUARD, "wideguard": Timer.WIDE_GUARD,
    "craftyshield": Timer.CRAFTY_SHIELD, "matblock": Timer.MAT_BLOCK, "luckychant": Timer.LUCKY_CHANT,
}  # fmt: skip
_HAZARDS: Final = {
    "spikes": Hazard.SPIKES, "toxicspikes": Hazard.TOXIC_SPIKES, "stealthrock": Hazard.STEALTH_ROCK,
    "stickyweb": Hazard.STICKY_WEB, "gmaxsteelsurge": Hazard.STEELSURGE,
}  # fmt: skip
_HAZARD_IDS: Final = {hazard: key for key, hazard in _HAZARDS.items()}
_BLESSINGS: Final = {
    "healingwish": Blessing.HEALING_WISH,
    "lunardance": Blessing.LUNAR_DANCE,
    "healreplacement": Blessing.Z_HEAL,
}
_ACTIVATED_ABILITIES: Final = ("flashfire", "protosynthesis", "quarkdrive", "unburden", "zenmode")
_REVERTING: Final = ("ogerpon", "terapagos", "morpeko", "zygarde", "greninja")
# Volatiles whose `Effect.name` is the move in their tag, and those whose id is.
_NAMING_MOVE: Final[i64] = (
    Vol.RAMPAGE | Vol.TWO_TURN | Vol.CHOICE_LOCK | Vol.DISABLE | Vol.ENCORE | Vol.METRONOME
)
_NAMED_BY_MOVE: Final[i64] = Vol.CHARGING | Vol.PROTECT | Vol.PREPARING
_LEAST_COUNTS: Final = {
    Vol.STALL: 3,
    Rare.ALLY_SWITCH: 3,
    Vol.BOUND: 8,
    Vol.FURY_CUTTER: 1,
    Vol.SUBSTITUTE: 1,
}
_HELD_BY_FOE: Final[i64] = Vol.BOUND | Vol.OCTOLOCK | Vol.LOCK_ON | Vol.SYRUP_BOMB


def save_effects(battle: Battle, position: Position) -> None:
    position.weather = PRIMAL_NAMES[battle.primal] or WEATHER_NAMES[battle.weather]
    position.weather_turns = battle.weather_turns
    position.terrain = _TERRAINS[battle.terrain]
    position.terrain_turns = battle.terrain_turns
    for key, field in _FIELDS.items():
        if battle.field & field:
            echoes = battle.echoes if field == Field.ECHOED_VOICE else i64(0)
            position.field_effects[key] = Effect(read_field(battle.field, field), echoes)
    _save_side(battle.first, position.sides[0])
    _save_side(battle.second, position.sides[1])


def _residuals_done(battle: Battle) -> i64:
    """On the clock of `turn_count`."""
    waiting = battle.first.must_switch or battle.second.must_switch
    return on_turn_clock(battle, turn_count(battle) + (1 if waiting and not battle.mid_turn else 0))


def _save_side(side: Side, state: SideState) -> None:
    battle, conditions = side.battle, state.conditions
    order = side.hazard_order
    while order:
        hazard = hazard_numbered(order & 7)
        layered = hazard == Hazard.SPIKES or hazard == Hazard.TOXIC_SPIKES
        conditions[_HAZARD_IDS[hazard]] = Effect(0, read_field(side.hazards, hazard) if layered else i64(0))
        order >>= 3
    for key, timer in _TIMERS.items():
        if side.timers & timer:
            conditions[key] = Effect(read_field(side.timers, timer))
    for key, blessing in _BLESSINGS.items():
        if side.blessings & blessing:
            turns = 0 if blessing == Blessing.Z_HEAL else battle.rules.mechanics.healing_wish_turns
            conditions[key] = Effect(turns if battle.mid_turn else min(turns, 1))
    if side.wish_turn:
        conditions["wish"] = Effect(max(side.wish_turn - _residuals_done(battle) + 1, 1), side.wish_hp)
    if side.future_turn:
        turns = max(side.future_turn - _residuals_done(battle) + 1, 1)
        move = battle.rules.moves[side.future_move]
        conditions["futuremove"] = Effect(turns, side.foe.position_of(side.future_user), move.id)
        if side.future_damage:
            conditions["futuredamage"] = Effect(0, side.future_damage)
    if side.active.in_play:
        _save_active(side.active, state.active)
        if side.pending & Pending.MOVE:
            state.pending_move = battle.rules.moves[side.chosen_move].id
            state.pending_z_move = side.chose_z_move


def _save_active(pokemon: Pokemon, state: ActiveState) -> None:
    rest = pokemon.volatiles
    while rest:
        bit = rest & -rest
        rest ^= bit
        _save_volatile(pokemon, bit, state.volatiles)
    rest = pokemon.rare_volatiles
    while rest:
        bit = rest & -rest
        rest ^= bit
        breaker = pokemon.tag(-bit) if -bit == Rare.SUBSTITUTE_BROKEN else i64(0)
        effect = Effect(pokemon.turns(-bit), pokemon.count(-bit), pokemon.battle.rules.moves[breaker].id)
        state.volatiles[VOLATILE_IDS[-bit]] = effect
    if foe_of(pokemon).volatiles & Vol.TRAPPED:
        state.volatiles["trapper"] = Effect()
    ability, memory, rules = pokemon.ability, pokemon.ability_state, pokemon.battle.rules
    if not memory:
        return
    state.type_changed = isinstance(ability, Protean)
    state.fallen = memory if isinstance(ability, SupremeOverlord) else i64(0)
    if ability.id == "slowstart":
        state.volatiles[ability.id] = Effect(0, memory)
    elif ability.id == "cudchew":
        state.volatiles[ability.id] = Effect(0, memory & 3, rules.passives[memory >> 2].id)
    elif ability.id == "gorillatactics":
        state.volatiles[ability.id] = Effect(0, 0, rules.moves[memory].id)


def _save_volatile(pokemon: Pokemon, bit: i64, volatiles: dict[str, Effect]) -> None:
    key, effect = VOLATILE_IDS[bit], Effect(pokemon.turns(bit), pokemon.count(bit))
    if bit & _NAMING_MOVE:
        effect.name = pokemon.battle.rules.moves[pokemon.tag(bit)].id
    elif bit & _NAMED_BY_MOVE:
        key = pokemon.battle.rules.moves[pokemon.tag(bit)].id.replace("detect", "protect")
        effect.count = 0
    elif bit == Vol.ROLLOUT:
        key = pokemon.battle.rules.moves[pokemon.tag(bit)].id
    elif bit == Vol.ABILITY_ACTIVE:
        key = pokemon.ability.id
        if key in ("protosynthesis", "quarkdrive"):
            effect.name = BOOST_NAMES[pokemon.tag(bit)]
    volatiles[key] = effect


def load_effects(battle: Battle, position: Position) -> None:
    """Effects that the engine does not know are left out, and one with no turns left has one."""
    if position.weather and position.weather in WEATHER_NAMES:
        battle.weather = WEATHER_NAMES.index(position.weather)
        battle.weather_turns = max(
            position.weather_turns, 0 if battle.rules.mechanics.ability_weather_lasts else 1
        )
    if position.weather and position.weather in PRIMAL_NAMES:
        battle.primal = PRIMAL_NAMES.index(position.weather)
        battle.primal_side = int(battle.first.active.ability.id != position.weather)
        battle.weather = battle.primal % Primal.WINDS
    if position.terrain and position.terrain in _TERRAINS:
        battle.terrain = _TERRAINS.index(position.terrain)
        battle.terrain_turns = max(position.terrain_turns, 1)
    for key, effect in position.field_effects.items():
        if key in _FIELDS:
            battle.field = with_field(battle.field, _FIELDS[key], _turns_of(effect))
            battle.echoes = i64(max(effect.count, 1)) if key == "echoedvoice" else battle.echoes
    _load_side(battle.first, position.sides[0])
    _load_side(battle.second, position.sides[1])
    refresh(battle)
    _recall(battle.first.active, position.sides[0].active)
    _recall(battle.second.active, position.sides[1].active)
    refresh(battle)
    update_speeds(battle)


def _turns_of(effect: Effect) -> i64:
    return min(max(effect.turns, 1), 15)


def _load_side(side: Side, state: SideState) -> None:
    battle = side.battle
    for key, effect in state.conditions.items():
        if key in _HAZARDS:
            for _ in range(max(effect.count, 1)):
                lay_hazard(side, _HAZARDS[key], side.foe.active)
        elif key in _TIMERS:
            side.timers = with_field(side.timers, _TIMERS[key], _turns_of(effect))
        elif key == "wish":
            side.wish_turn = max(_residuals_done(battle) + effect.turns - 1, 1)
            side.wish_hp = effect.count
        elif key == "futuremove":
            side.future_turn = max(_residuals_done(battle) + effect.turns - 1, 1)
            side.future_move = battle.rules.move(effect.name or "futuresight").index
            side.future_user = effect.count if 0 <= effect.count < side.foe.size else 0
        elif key == "futuredamage":
            side.future_damage = effect.count
        side.blessings |= _BLESSINGS.get(key, 0)
    for pokemon in side.team:
        family = pokemon.own_species.family
        reverts = family in _REVERTING or (
            family == "mimikyu" and battle.rules.mechanics.fainting_reverts_formes
        )
        if (
            reverts
            and pokemon.own_species is not pokemon.build.species
            and (pokemon.tera or battle.rules.mechanics.fainting_reverts_formes)
        ):
            pokemon.past |= Past.FORME_REVERTS
        if pokemon.own_species.is_mega and pokemon.own_species is not pokemon.build.species:
            pokemon.past |= Past.FORME_REVERTS if battle.rules.mechanics.fainting_reverts_megas else 0
        if pokemon.in_play:
            for key, effect in state.active.volatiles.items():
                _load_volatile(pokemon, key, effect)
        refresh_types(pokemon)
    if state.pending_move:
        side.pending = Pending.MOVE
        side.chosen_move = battle.rules.move(state.pending_move).index
        side.chose_z_move = state.pending_z_move


def _load_volatile(pokemon: Pokemon, key: str, effect: Effect) -> None:
    rules = pokemon.battle.rules
    bit: i64 = VOLATILE_BITS.get(key, 0)
    if key in _ACTIVATED_ABILITIES:
        stat = BOOST_NAMES.index(effect.name) if effect.name in BOOST_NAMES else int(best_stat(pokemon, True))
        pokemon.put_volatile(Vol.ABILITY_ACTIVE, 0, effect.count, stat)
    elif bit:
        turns = effect.turns or (1 if volatile_for(pokemon, bit).turns else 0)
        tag = _tag_for(pokemon, bit, key, effect) if bit > 0 else rules.move(effect.name).index
        pokemon.put_volatile(bit, turns, effect.count, tag)
        _complete(pokemon, bit)
    elif key in rules.dex.all_moves:
        move = rules.move(key)
        if isinstance(move, TwoTurnMove):
            pokemon.put_volatile(Vol.CHARGING, effect.turns, move.hideout_of(pokemon), move.index)
        elif move.traits & (MoveTrait.BRACES | MoveTrait.PREPARES):
            pokemon.put_volatile(Vol.PREPARING, 1, 0, move.index)


def _tag_for(pokemon: Pokemon, bit: i64, key: str, effect: Effect) -> i64:
    rules, foe = pokemon.battle.rules, foe_of(pokemon)
    if bit & _NAMING_MOVE:
        return rules.move(effect.name).index
    if bit & (Vol.PROTECT | Vol.MAGIC_COAT | Vol.ROLLOUT | Vol.UPROAR | Vol.BIDE):
        return rules.move(key).index
    if bit == Vol.STOCKPILE:
        return effect.count * (Boost.DEF + Boost.SPD)
    # A foe that has only just come in cannot be the one that holds it.
    return foe.slot if bit & _HELD_BY_FOE and foe.moves_attempted | foe.last_move else foe.side.size


def _complete(pokemon: Pokemon, bit: i64) -> None:
    """What follows from a volatile, and the least numbers with which it makes sense."""
    if bit == Rare.AUTOTOMIZE:
        pokemon.weight = max(pokemon.weight - 1000 * pokemon.count(bit), 1)
    if not pokemon.count(bit):
        pokemon.set_count(bit, _LEAST_COUNTS.get(bit, 0))
    if bit > 0 and bit & _NAMING_MOVE and bit != Vol.METRONOME and not pokemon.tag(bit):
        pokemon.volatiles &= ~bit
    elif bit == Vol.DYNAMAX and not pokemon.own_species.fixed_hp:
        pokemon.max_hp *= 2
    elif (bit == Vol.POWER_TRICK or bit == Rare.POWER_SHIFT) and not pokemon.transformed:
        swap_attack_and_defense(pokemon)


def _recall(pokemon: Pokemon, state: ActiveState) -> None:
    if not pokemon.in_play:
        return
    ability, rules = pokemon.ability, pokemon.battle.rules
    pokemon.hp = min(pokemon.hp, pokemon.max_hp)
    if not pokemon.turns_active:
        pokemon.recent |= Recent.ENTERED
    if pokemon.transformed and rules.mechanics.transform_is_lenient:
        # A position does not say whom it copied, which is most likely the foe that it faces.
        pokemon.hidden_power = foe_of(pokemon).hidden_power
    ability.recall(pokemon)
    pokemon.item.recall(pokemon)
    memory = state.volatiles.get(ability.id)
    if isinstance(ability, Protean):
        pokemon.ability_state = int(state.type_changed and rules.mechanics.protean_fires_once)
    elif isinstance(ability, SupremeOverlord):
        pokemon.ability_state = state.fallen
    elif memory is not None and ability.id == "slowstart":
        pokemon.ability_state = memory.count
    elif memory is not None and ability.id == "cudchew":
        pokemon.ability_state = 4 * rules.item(memory.name).index + memory.count
    elif memory is not None and ability.id == "gorillatactics":
        pokemon.ability_state = rules.move(memory.name).index
