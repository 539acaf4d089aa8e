"""Who is on each team and in play: switches, faints, formes, Tera, Transform and Illusion."""

from dataclasses import fields
from typing import Final

from bot.play.tracker.health import copy_crit_ratio, show_condition
from bot.play.tracker.identity import Sighting, add_member, identify
from bot.play.tracker.line import Line, parse_condition, parse_details, parse_nickname
from bot.play.tracker.lookup import (
    ActiveHandlers,
    Handlers,
    abilities_off,
    active_named,
    family,
    forme_ability,
    pokemon_named,
    side_index,
)
from bot.play.tracker.state import Active, BattleState, Pokemon, Reveal, Transformed
from engine.probe.unannounced import comes_in_loafing, entry_clears_substitute_trace, is_passed_on
from sets_db.ids import ids

# Baton Pass leaves these behind, besides those that the engine is asked about.
_NOT_PASSED: Final = ids("flashfire mimic protosynthesis quarkdrive slowstart")
# Each ends when the Pokémon that caused it leaves.
_HELD_BY_FOE: Final = ("trapped", "trapper")
# What the protocol shows truly even of a Pokémon that is posing as another.
_SHOWN_TRULY: Final = ("hp", "max_hp", "hp_colour", "status", "tera_type", "withdrawn")
_CHANGED_IN_A_STAY: Final = (
    "status_count",
    "slept_by_choice",
    "sleep_refund",
    "sleep_regained",
    "item",
    "last_item",
    "ate_berry",
    "stellar_spent",
)


def _preview(state: BattleState, line: Line) -> None:
    index = side_index(line.arg(0))
    add_member(state, index, parse_details(line.arg(1)))
    state.sides[index].team_size = len(state.sides[index].team)


def _switch(state: BattleState, line: Line) -> None:
    index, details = side_index(line.arg(0)), parse_details(line.arg(1))
    side = state.sides[index]
    pokemon = identify(
        state, Sighting(index, details, parse_nickname(line.arg(0)), parse_condition(line.arg(2)))
    )
    pokemon.picked = True
    # Older logs give the team's size only before the picks.
    side.team_size = min(side.team_size, state.format.picked_size or side.team_size)
    leaving = side.active
    if leaving:
        _leave(state, leaving)
    active = Active(pokemon, pokemon.snapshot(), details.species, state.dex.species(details.species).types)
    # An Illusion can faint unbroken. If the name then comes back, this is its true owner.
    active.proven = pokemon.fainted
    show_condition(pokemon, line.arg(2))
    pokemon.species, pokemon.level, pokemon.tera_type = details.species, details.level, details.tera_type
    pokemon.appeared = True
    pokemon.led |= leaving is None
    if pokemon.status == "tox":
        pokemon.status_count = 0
    active.ability = forme_ability(state.dex, pokemon)
    _restart_sleep(state, pokemon)
    active.truant = bool(state.turn) and state.mechanics.has_abilities and comes_in_loafing(state.format.id)
    foe = state.foe_of(active)
    if foe and "substitutebroken" in foe.volatiles and entry_clears_substitute_trace(state.format.id):
        del foe.volatiles["substitutebroken"]
    if leaving and state.mechanics.spent_item_stays_in_play:
        pokemon.last_item, leaving.pokemon.last_item = leaving.pokemon.last_item, ""
        pokemon.last_item_of, leaving.pokemon.last_item_of = leaving.pokemon.last_item_of, None
    if leaving and not leaving.pokemon.fainted and line.kind == "switch":
        _pass_on(state, leaving, active, side.switch_move)
    side.active, side.switch_move = active, ""


def _restart_sleep(state: BattleState, pokemon: Pokemon) -> None:
    if pokemon.status == "slp" and state.mechanics.sleep_restarts_on_entry:
        pokemon.status_count = 0
    pokemon.sleep_regained += pokemon.sleep_refund
    pokemon.sleep_refund = 0


def _leave(state: BattleState, leaving: Active) -> None:
    pokemon = leaving.pokemon
    pokemon.withdrawn = not (pokemon.fainted or leaving.healed_on_leaving)
    if not (state.mechanics.hits_taken_outlast_switch or pokemon.fainted):
        pokemon.times_attacked = 0
    pokemon.parting_ability = leaving.ability if leaving.ability_owner is pokemon else leaving.known_ability
    if abilities_off(state, leaving):
        pokemon.parting_ability = ""
    if not (state.mechanics.baton_passes_traps and state.sides[leaving.side].switch_move == "batonpass"):
        _release_foe(state, leaving)


def _is_passed(state: BattleState, name: str) -> bool:
    if name in _HELD_BY_FOE:
        return state.mechanics.baton_passes_traps
    return name not in _NOT_PASSED and is_passed_on(state.format.id, name)


def _release_foe(state: BattleState, leaving: Active) -> None:
    foe = state.foe_of(leaving)
    if foe:
        for name in _HELD_BY_FOE:
            if name in foe.volatiles and foe.volatiles[name].source is not foe.pokemon:
                del foe.volatiles[name]


def _pass_on(state: BattleState, leaving: Active, active: Active, move: str) -> None:
    if move and state.mechanics.last_move_is_handed_on:
        active.last_move = leaving.last_move
    if move == "batonpass":
        active.boosts = dict(leaving.boosts)
        active.volatiles = {name: it for name, it in leaving.volatiles.items() if _is_passed(state, name)}
    elif move == "shedtail" and "substitute" in leaving.volatiles:
        active.volatiles["substitute"] = leaving.volatiles["substitute"]


def _faint(state: BattleState, active: Active, _: Line) -> None:
    pokemon, side = active.pokemon, state.sides[active.side]
    pokemon.hp, pokemon.tera_type = 0, ""
    pokemon.set_status("")
    if not state.mechanics.hits_taken_outlast_switch:
        # The hit that knocks it out is counted after its fainting has cleared the count.
        pokemon.times_attacked = int(active.foreseen)
    if state.mechanics.faint_ends_moves and (foe := state.foe_of(active)):
        foe.acted = True
    side.total_fainted += 1
    side.switch_move = ""
    _release_foe(state, active)


def credit_stay(stay: Active, real: Pokemon) -> None:
    """Give a Pokémon what happened during a stay that went under another's name."""
    shown, before = stay.pokemon, stay.before
    for name in _SHOWN_TRULY:
        setattr(real, name, getattr(shown, name))
    for name in _CHANGED_IN_A_STAY:
        if getattr(shown, name) != getattr(before, name):
            setattr(real, name, getattr(shown, name))
    if real.first_item is None and before.first_item is None:
        real.first_item = shown.first_item
    for spent, now, earlier in (
        (real.moves, shown.moves, before.moves),
        (real.max_moves, shown.max_moves, before.max_moves),
    ):
        for move, used in now.items():
            if used != earlier.get(move):
                spent[move] = spent.get(move, 0) + used - earlier.get(move, 0)
    real.times_attacked += shown.times_attacked - before.times_attacked
    real.appeared, real.picked, real.ability = True, True, real.ability or "illusion"
    real.led |= shown.led and not before.led


def reassign(state: BattleState, stay: Active, real: Pokemon) -> None:
    """Hand a stay to the Pokémon that was really there, and undo it for the one shown."""
    shown, before = stay.pokemon, stay.before
    if real is shown:
        return
    earlier = real.snapshot()
    credit_stay(stay, real)
    stay.before = earlier
    for member in fields(Pokemon):
        setattr(shown, member.name, getattr(before, member.name))
    stay.pokemon, stay.disguise, stay.species = real, shown, real.species
    if stay.ability == forme_ability(state.dex, shown):
        stay.ability = forme_ability(state.dex, real)
    if not stay.retyped:
        stay.types = state.dex.species(real.species).types
    for side in state.sides:
        for effect in (*side.conditions.values(), *stay.volatiles.values()):
            if effect.source is shown and effect.age <= stay.turns_active:
                effect.source = real


def disown(stay: Active, earlier: Pokemon, real: Pokemon) -> None:
    """The last stay under this name, which began from `earlier`, was another Pokémon's."""
    shown, left = stay.pokemon, stay.before
    real.hp, real.max_hp, real.status, real.tera_type = left.hp, left.max_hp, left.status, left.tera_type
    real.appeared, real.picked, real.ability = True, True, real.ability or "illusion"
    for move, used in left.moves.items():
        if borrowed := used - earlier.moves.get(move, 0):
            real.moves[move] = real.moves.get(move, 0) + borrowed
            shown.moves[move] -= borrowed
            if not shown.moves[move] and move not in earlier.moves:
                del shown.moves[move]
    if shown.item == left.item != earlier.item:
        real.item, real.first_item, real.last_item = left.item, left.first_item, left.last_item
        shown.item, shown.first_item, shown.last_item = earlier.item, earlier.first_item, earlier.last_item


def _replace(state: BattleState, active: Active, line: Line) -> None:
    details = parse_details(line.arg(1))
    real = identify(state, Sighting(active.side, details, parse_nickname(line.arg(0))))
    # A suspicion may have named the wrong forme.
    real.species = real.first_species = details.species
    reassign(state, active, real)
    real.level = details.level
    active.disguise, active.proven = None, True


def _change_details(state: BattleState, line: Line) -> None:
    pokemon = pokemon_named(state, line.arg(0))
    species = parse_details(line.arg(1)).species
    if pokemon is None or family(state.dex, species) != family(state.dex, pokemon.species):
        return
    pokemon.species = species
    active = state.sides[pokemon.side].active
    if active and active.pokemon is pokemon:
        _take_forme(state, active, species)
        if ability := forme_ability(state.dex, pokemon):
            active.ability, active.type_changed = ability, False


def _take_forme(state: BattleState, active: Active, species: str) -> None:
    active.species, active.types = species, state.dex.species(species).types
    active.retyped, active.added_type, active.restatted = False, "", {}


def _change_forme(state: BattleState, active: Active, line: Line) -> None:
    # Older logs show Gigantamax as a forme.
    if not line.arg(1).endswith("-Gmax"):
        _take_forme(state, active, line.arg(1))


def _terastallize(state: BattleState, active: Active, line: Line) -> None:
    active.pokemon.tera_type, active.added_type = line.arg(1), ""
    state.sides[active.side].gimmick_spent = True
    state.reveals.append(Reveal(active, "tera_type", line.arg(1)))
    if active.species == "Morpeko-Hangry" and not active.transformed:
        active.pokemon.species = active.species


def _transform(state: BattleState, active: Active, line: Line) -> None:
    target = active_named(state, line.arg(1))
    if target is None:
        return
    original = target.transformed.target if target.transformed else target.pokemon
    active.transformed = Transformed(original)
    active.ability, active.ability_of, active.species = target.ability, target.ability_of, target.species
    active.types, active.added_type, active.retyped = target.types, target.added_type, True
    active.boosts, active.stat_changes = dict(target.boosts), target.stat_changes
    active.pokemon.times_attacked = target.pokemon.times_attacked
    active.volatiles.pop("mimic", None)
    active.restatted = dict(target.restatted)
    active.first_move = ""
    # Transform fails against an Illusion.
    active.proven = target.proven = True
    copy_crit_ratio(state, active, target)


HANDLERS: Final[Handlers] = {
    "poke": _preview,
    "switch": _switch,
    "drag": _switch,
    "detailschange": _change_details,
}
ACTIVE_HANDLERS: Final[ActiveHandlers] = {
    "faint": _faint,
    "replace": _replace,
    "-formechange": _change_forme,
    "-terastallize": _terastallize,
    "-transform": _transform,
}
