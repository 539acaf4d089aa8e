"""Making battles: from two teams, or from a position."""

from collections.abc import Sequence
from typing import Final

from mypy_extensions import i64

from engine.chance import Chance
from engine.choices import SWITCH
from engine.dex import STAT_NAMES, to_id
from engine.formats import get_format
from engine.gen1.rules import Gen1Rules
from engine.narration import Listener
from engine.pokemon import ALL_SLOTS, Build, Past, Pokemon
from engine.position import ActiveState, PokemonState, Position, SideState
from engine.rules.champions.rules import ChampionsRules
from engine.rules.gen2.rules import Gen2Rules
from engine.rules.gen3.rules import Gen3Rules
from engine.rules.gen4.rules import Gen4Rules
from engine.rules.gen5.rules import Gen5Rules
from engine.rules.gen6.rules import Gen6Rules
from engine.rules.gen7.rules import Gen7Rules
from engine.rules.modern import ModernRules
from engine.ruleset import Rules
from engine.sets import PokemonSet, hidden_power_power, hidden_power_type, training_of
from engine.state import Battle, Side
from engine.terms import STATUS_NAMES, Outcome, Power, Winner, pack_boosts, pack_types, type_number

_RULES_BY_MOD: Final[dict[str, type[Rules]]] = {
    "gen9": ModernRules,
    "champions": ChampionsRules,
    "gen8": ModernRules,
    "gen7": Gen7Rules,
    "gen6": Gen6Rules,
    "gen5": Gen5Rules,
    "gen4": Gen4Rules,
    "gen3": Gen3Rules,
    "gen2": Gen2Rules,
    "gen1": Gen1Rules,
}
_RULES: Final[dict[str, Rules]] = {}


def rules_for(format_id: str) -> Rules:
    if format_id not in _RULES:
        format = get_format(format_id)
        if format.id not in _RULES:
            _RULES[format.id] = _RULES_BY_MOD[format.mod](format)
        _RULES[format_id] = _RULES[format.id]
    return _RULES[format_id]


def new_battle(
    format_id: str,
    first: Sequence[PokemonSet],
    second: Sequence[PokemonSet],
    chance: Chance,
    listener: Listener | None = None,
) -> Battle:
    """A battle at its first choice."""
    battle = _assemble(rules_for(format_id), first, second, chance)
    battle.listener = listener
    battle.narrated = listener is not None
    battle.rules.start(battle)
    return battle


def with_picks(preview: Battle, first: Sequence[int], second: Sequence[int]) -> Battle:
    """The battle that follows a team preview at which each side picked these slots, its lead first.

    It is a new battle of the picked Pokémon alone, under the same luck and with the same listener.
    """
    battle = new_battle(
        preview.rules.format.id,
        [preview.first.team[slot].build.set for slot in first],
        [preview.second.team[slot].build.set for slot in second],
        preview.chance,
        preview.listener,
    )
    battle.step(SWITCH, SWITCH)
    return battle


def build_battle(position: Position, chance: Chance) -> Battle:
    first, second = position.sides
    rules = rules_for(position.format)
    battle = _assemble(rules, [it.set for it in first.team], [it.set for it in second.team], chance)
    battle.turn = position.turn
    battle.mid_turn = position.mid_turn
    battle.last_move = battle.last_base_move = rules.move(position.last_move).index
    battle.last_damage = position.last_damage
    started = position.turn > 0 or first.must_switch or second.must_switch
    _load_side(battle.first, first, started)
    _load_side(battle.second, second, started)
    rules.load(battle, position)
    for side, state in ((battle.first, first), (battle.second, second)):
        if state.active.stats is not None and side.active.in_play:
            side.active.stats = pack_stats(state.active.stats)
    if not battle.first.standing or not battle.second.standing:
        battle.winner = 0 if battle.first.standing else 1 if battle.second.standing else Winner.TIE
    return battle


def _assemble(
    rules: Rules, first: Sequence[PokemonSet], second: Sequence[PokemonSet], chance: Chance
) -> Battle:
    if not (1 <= len(first) <= 6 and 1 <= len(second) <= 6):
        raise ValueError("a team has one to six Pokémon")
    battle = Battle(rules, chance, [_build(rules, it) for it in first], [_build(rules, it) for it in second])
    for side in (battle.first, battle.second):
        for pokemon in side.team:
            given = pokemon.build.set
            pokemon.item = rules.item(given.item)
            for slot, key in enumerate(given.moves[:4] or ("struggle",)):
                move = rules.move(key)
                pokemon.own_moves |= move.index << 12 * slot
                pokemon.set_pp(slot, move.max_pp)
            pokemon.moves = pokemon.own_moves
            rules.prepare(pokemon)
    return battle


def _build(rules: Rules, given: PokemonSet) -> Build:
    species = rules.species(given.species)
    build = Build(given, species, rules.ability(given.ability))
    mechanics = rules.mechanics
    build.hp_training = training_of(given, 0, mechanics)
    for stat in range(5):
        build.training |= training_of(given, stat + 1, mechanics) << 12 * stat
    nature = rules.dex.all_natures.get(given.nature)
    if nature and "plus" in nature:
        build.raised_stat = STAT_NAMES.index(nature["plus"]) - 1
        build.lowered_stat = STAT_NAMES.index(nature["minus"]) - 1
    build.tera_type = type_number(given.tera_type) or species.types & 31
    build.hidden_power = 32 * hidden_power_power(given, mechanics) + type_number(
        hidden_power_type(given, mechanics)
    )
    if given.gigantamax:
        build.gigantamax_move = rules.move(to_id(species.gigantamax_move)).index
    return build


def _load_side(side: Side, state: SideState, started: bool) -> None:
    for slot, member in enumerate(state.team):
        pokemon = side.team[slot]
        if started:
            side.battle.rules.take_battle_forme(pokemon)
        _load_pokemon(pokemon, member)
        if pokemon.fainted:
            side.standing &= ~(1 << slot)
    side.gimmick_spent = state.gimmick_spent
    side.powers_spent |= Power.MEGA if state.mega_spent else 0
    side.powers_spent |= Power.BURST if state.burst_spent else 0
    side.powers_spent |= Power.Z_MOVE if state.z_move_spent else 0
    side.total_fainted = state.total_fainted
    side.must_switch = state.must_switch
    side.switch_move = side.battle.rules.move(state.switch_move).index
    if started and not side.active.fainted:
        _load_active(side.active, state.active)


def _load_pokemon(pokemon: Pokemon, state: PokemonState) -> None:
    rules = pokemon.battle.rules
    if state.species is not None and rules.species(state.species) is not pokemon.own_species:
        forme = pokemon.own_species = rules.species(state.species)
        pokemon.own_ability = rules.ability(forme.first_ability)
        pokemon.own_stats = pokemon.build.stats(forme)
        pokemon.hp = pokemon.max_hp = pokemon.base_max_hp = pokemon.build.max_hp(forme)
        pokemon.reset()
        pokemon.show_types(pokemon.types)
    if state.hp is not None:
        pokemon.hp = max(state.hp, 0)
    pokemon.fainted = pokemon.hp == 0
    pokemon.status = STATUS_NAMES.index(state.status) if pokemon.hp else 0
    pokemon.status_count = state.status_count
    pokemon.sleep_refund = state.sleep_refund
    if state.item is not None:
        pokemon.item = rules.item(state.item)
    pokemon.last_item = rules.item(state.last_item).index
    if state.pp is not None:
        for slot, left in enumerate(state.pp[:4]):
            pokemon.set_pp(slot, left & 255 if left >= 0 else 0)
    if state.terastallized:
        pokemon.tera = pokemon.build.tera_type
    for name in state.stellar_spent:
        pokemon.stellar_spent |= 1 << type_number(name)
    pokemon.times_attacked = state.times_attacked
    pokemon.past |= Past.SLEPT_BY_CHOICE if state.slept_by_choice else 0
    pokemon.past |= Past.ATE_BERRY if state.ate_berry else 0
    pokemon.past |= Past.ABILITY_SPENT if state.ability_spent else 0
    pokemon.past |= Past.KNOCKED_OFF if state.item_knocked_off else 0


def pack_stats(stats: tuple[int, ...]) -> i64:
    """From the order of `STAT_NAMES`, leaving out HP."""
    return sum([value << 12 * stat for stat, value in enumerate(stats[1:])])


def _load_active(pokemon: Pokemon, state: ActiveState) -> None:
    rules = pokemon.battle.rules
    pokemon.in_play = True
    if state.species is not None:
        forme = pokemon.species = rules.species(state.species)
        pokemon.stats = pokemon.build.stats(forme)
        pokemon.weight = forme.weight
        pokemon.types = forme.types
    if state.types is not None:
        pokemon.types = pack_types(state.types)
    pokemon.added_type = type_number(state.added_type)
    pokemon.show_types(pokemon.types)
    if state.ability is not None:
        pokemon.ability = rules.ability(state.ability)
    copied = state.transformation
    if copied is not None:
        pokemon.transformed = True
        pokemon.stats = pack_stats(copied.stats)
        pokemon.covered_pp = pokemon.pp
        pokemon.borrowed = ALL_SLOTS
        pokemon.moves = pokemon.pp = 0
        for slot, key in enumerate(copied.moves[:4]):
            pokemon.borrow_move(slot, rules.move(key).index, copied.pp[slot])
    mimicked = state.volatiles.get("mimic")
    if mimicked is not None and pokemon.slot_of(rules.move("mimic").index) >= 0:
        place = pokemon.slot_of(rules.move("mimic").index)
        pokemon.borrow_move(place, rules.move(mimicked.name).index, mimicked.count)
    pokemon.boosts = pack_boosts(state.boosts)
    pokemon.illusion = -1 if state.illusion is None else state.illusion
    pokemon.last_move = pokemon.last_base_move = rules.move(state.last_move).index
    pokemon.last_move_type = rules.move(state.last_move).type
    if state.last_move_failed:
        pokemon.last_outcome = Outcome.FAILED
    elif state.last_move:
        pokemon.last_outcome = Outcome.DONE
    pokemon.turns_active = state.turns_active
    pokemon.moves_attempted = state.moves_attempted
    if state.modified_stats is not None:
        pokemon.modified_stats = pack_stats(state.modified_stats)
