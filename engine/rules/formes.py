"""Changes of forme and of ability, and Transform."""

from mypy_extensions import i64

from engine.lines import Line
from engine.narration import Event, report, say
from engine.passive import Passive
from engine.pokemon import ALL_SLOTS, Past, Pokemon
from engine.rules.names import Vol
from engine.rules.standing import refresh, refresh_types
from engine.rules.traits import Ability, Item
from engine.rules.volatiles import copy_crit_volatiles
from engine.species import Species
from engine.terms import Outcome, Power, Stat, Type


def _become(pokemon: Pokemon, species: Species) -> None:
    pokemon.species = species
    pokemon.types = species.types
    pokemon.added_type = 0
    pokemon.weight = species.weight
    pokemon.stats = pokemon.build.stats(species)
    pokemon.speed = pokemon.stat(Stat.SPE)
    refresh_types(pokemon)


def change_forme(pokemon: Pokemon, key: str, line: str) -> None:
    """Until it leaves."""
    _become(pokemon, pokemon.battle.rules.species(key))
    say(pokemon, line)


def keep_forme(pokemon: Pokemon, line: str) -> None:
    """Make its present forme last."""
    pokemon.own_species = pokemon.species
    say(pokemon, line)
    pokemon.own_stats = pokemon.build.stats(pokemon.species)
    base_max_hp = pokemon.build.max_hp(pokemon.species)
    if base_max_hp != pokemon.base_max_hp:
        max_hp = 2 * base_max_hp if pokemon.volatiles & Vol.DYNAMAX else base_max_hp
        if pokemon.hp:
            pokemon.hp = max(1, pokemon.hp + max_hp - pokemon.max_hp)
        pokemon.base_max_hp = base_max_hp
        pokemon.max_hp = max_hp
        if pokemon.hp:
            say(pokemon, Line.HEALED_SILENTLY)


def change_details(pokemon: Pokemon, key: str) -> None:
    """A lasting change of forme that leaves its ability alone."""
    change_forme(pokemon, key, Line.NONE)
    keep_forme(pokemon, Line.NEW_DETAILS)


def change_forme_for_good(pokemon: Pokemon, key: str, line: str = Line.NONE) -> None:
    change_details(pokemon, key)
    say(pokemon, line)
    pokemon.own_ability = pokemon.battle.rules.ability(pokemon.species.first_ability)
    if pokemon.hp:
        _replace_ability(pokemon, pokemon.own_ability)
        start_ability(pokemon)


def mega_evolve(pokemon: Pokemon) -> None:
    """Or Ultra Burst."""
    build = pokemon.build
    pokemon.side.powers_spent |= build.mega_power
    line = Line.MEGA_EVOLVES if build.mega_power == Power.MEGA else Line.ULTRA_BURSTS
    change_forme_for_good(pokemon, build.mega, line)
    pokemon.move_outcome = Outcome.DONE
    if pokemon.battle.rules.mechanics.fainting_reverts_megas:
        pokemon.past |= Past.FORME_REVERTS


def pose_as_mega(pokemon: Pokemon) -> None:
    """For measuring: the forme and the ability, with nothing set off."""
    _become(pokemon, pokemon.battle.rules.species(pokemon.build.mega))
    pokemon.ability = pokemon.battle.rules.ability(pokemon.species.first_ability)
    refresh(pokemon.battle)


def revert_forme(pokemon: Pokemon) -> None:
    pokemon.past &= ~Past.FORME_REVERTS
    pokemon.species = pokemon.build.species
    pokemon.own_ability = pokemon.build.ability
    keep_forme(pokemon, Line.NONE)


def break_illusion(pokemon: Pokemon) -> None:
    if pokemon.illusion >= 0:
        pokemon.illusion = -1
        say(pokemon, Line.UNMASKED)


def start_ability(pokemon: Pokemon) -> None:
    """One that it has just gained, or got back."""
    if not pokemon.battle.rules.mechanics.gained_abilities_start:
        return
    report(pokemon, Event.ABILITY_GAINED)
    pokemon.live_ability.on_start(pokemon)


def _replace_ability(pokemon: Pokemon, ability: Passive) -> None:
    pokemon.ability.on_end(pokemon)
    pokemon.ability = ability
    pokemon.ability_state = 0
    refresh(pokemon.battle)


def set_ability(pokemon: Pokemon, ability: Passive, line: str) -> bool:
    if not pokemon.hp or (pokemon.ability.traits | ability.traits) & Ability.CANNOT_SUPPRESS:
        return False
    if pokemon.live_item.traits & Item.FIXES_ABILITY:
        return False
    if pokemon.live_item.traits & Item.ABILITY_SHIELD:
        say(pokemon, Line.SHIELDED)
        return False
    old = pokemon.ability
    _replace_ability(pokemon, ability)
    say(pokemon, line, old.index)
    start_ability(pokemon)
    return True


def swap_abilities(source: Pokemon, target: Pokemon) -> bool:
    given, taken = source.ability, target.ability
    if not source.in_play or not target.in_play or (source.volatiles | target.volatiles) & Vol.DYNAMAX:
        return False
    if (given.traits | taken.traits) & Ability.NO_SKILL_SWAP:
        return False
    if given is taken and not source.battle.rules.mechanics.swaps_equal_abilities:
        return False
    if (source.live_item.traits | target.live_item.traits) & Item.FIXES_ABILITY:
        return False
    if (source.live_item.traits | target.live_item.traits) & Item.ABILITY_SHIELD:
        say(target if target.live_item.traits & Item.ABILITY_SHIELD else source, Line.SHIELDED)
        return False
    say(source, Line.SWAPS_ABILITIES)
    given.on_end(source)
    taken.on_end(target)
    source.ability = taken
    target.ability = given
    source.ability_state = 0
    target.ability_state = 0
    source.past &= ~Past.STALE_IN_PLAY
    target.past |= Past.STALE_IN_PLAY
    refresh(source.battle)
    start_ability(target)
    start_ability(source)
    return True


def has_tera_forme(species: Species) -> bool:
    return species.family == "ogerpon" or species.family == "terapagos"


def transform(pokemon: Pokemon, model: Pokemon, line: str) -> bool:
    lenient = pokemon.battle.rules.mechanics.transform_is_lenient
    if not lenient and (model.volatiles & Vol.SUBSTITUTE or pokemon.transformed):
        return False
    if not model.in_play or model.transformed or pokemon.tera == Type.STELLAR:
        return False
    if pokemon.illusion >= 0 or model.illusion >= 0:
        return False
    if (pokemon.tera or model.tera) and has_tera_forme(model.species):
        return False
    _become(pokemon, model.species)
    pokemon.transformed = True
    pokemon.weight = model.weight
    pokemon.types = model.types
    pokemon.added_type = model.added_type
    refresh_types(pokemon)
    pokemon.stats = model.stats
    pokemon.times_attacked = model.times_attacked
    pokemon.boosts = model.boosts
    pokemon.covered_pp = pokemon.own_pp()
    pokemon.borrowed = ALL_SLOTS
    pokemon.moves = model.moves
    pokemon.pp = 0
    pokemon.used_slots = 0
    for slot in range(model.move_count()):
        pokemon.set_pp(slot, min(pokemon.move(slot).base_pp, 5))
    if lenient:
        pokemon.hidden_power = model.hidden_power
    copy_crit_volatiles(pokemon, model)
    say(pokemon, line)
    report(pokemon, Event.TYPES_COPIED, model.tera or model.types)
    is_new = pokemon.ability is not model.ability
    _replace_ability(pokemon, model.ability)
    if is_new or lenient:
        start_ability(pokemon)
    return True


def full_pp(pokemon: Pokemon, slot: i64) -> i64:
    move = pokemon.move(slot)
    if pokemon.battle.rules.mechanics.transform_is_lenient:
        # A copied move has the PP Ups of the move that it covers, if there is one.
        return move.max_pp if slot < len(pokemon.build.set.moves) else move.base_pp
    if pokemon.transformed:
        return move.base_pp if move.base_pp < 5 else i64(5)
    return move.base_pp if pokemon.borrowed >> 8 * slot & 1 else move.max_pp


def terastallize(pokemon: Pokemon) -> None:
    if pokemon.illusion >= 0 and has_tera_forme(pokemon.side.team[pokemon.illusion].species):
        break_illusion(pokemon)
    say(pokemon, Line.TERASTALLIZES)
    pokemon.tera = pokemon.build.tera_type
    pokemon.side.gimmick_spent = True
    pokemon.added_type = 0
    refresh_types(pokemon)
    species = pokemon.species
    if species.family == "ogerpon":
        base = species.battle_only or species.id
        change_forme_for_good(pokemon, "ogerpontealtera" if base == "ogerpon" else base + "tera")
    elif species.id == "terapagosterastal":
        change_forme_for_good(pokemon, "terapagosstellar")
    elif species.id == "morpekohangry" and not pokemon.transformed:
        keep_forme(pokemon, Line.NONE)
    if pokemon.species is not species or species.id == "morpekohangry":
        pokemon.past |= Past.FORME_REVERTS
    pokemon.effective_ability.on_tera(pokemon)
