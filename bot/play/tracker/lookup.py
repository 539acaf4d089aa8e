"""Finding the Pokémon that a line speaks of."""

from collections.abc import Callable
from functools import lru_cache

from bot.play.tracker.line import Line, parse_nickname, parse_side
from bot.play.tracker.state import Active, BattleState, Pokemon, Side
from engine.dex import Dex, to_id

# Handlers by kind of line: those whose first field is a Pokémon in play, and the rest.
ActiveHandlers = dict[str, Callable[[BattleState, Active, Line], None]]
Handlers = dict[str, Callable[[BattleState, Line], None]]


def side_index(text: str) -> int:
    index = parse_side(text)
    if index is None:
        raise ValueError(f"no such side: {text!r}")
    return index


def side_named(state: BattleState, text: str) -> Side:
    return state.sides[side_index(text)]


def active_named(state: BattleState, ident: str) -> Active | None:
    index = parse_side(ident)
    return state.sides[index].active if index is not None and ident[2:3] == "a" else None


def pokemon_named(state: BattleState, ident: str, likely: Callable[[Pokemon], bool] = bool) -> Pokemon | None:
    """The Pokémon in play for `p1a: Name`, and any member of the team for `p1: Name`.

    Of two with that name, one that is `likely` is taken.
    """
    active = active_named(state, ident)
    if active:
        return active.pokemon
    nickname = parse_nickname(ident)
    named = [member for member in side_named(state, ident).team if member.nickname == nickname]
    return max(named, key=likely, default=None)


def abilities_off(state: BattleState, active: Active) -> bool:
    foe = state.foe_of(active)
    gassed = foe is not None and not foe.pokemon.fainted and foe.known_ability == "neutralizinggas"
    return gassed or "gastroacid" in active.volatiles


def sure_ability(state: BattleState, active: Active) -> str | None:
    """As `known_ability`, but also the only one that its species can have, which may never be announced."""
    if active.known_ability is None and "obtainableabilities" in state.format.team_rules:
        possible = state.dex.species(active.ability_owner.species).abilities
        return possible[0] if len(possible) == 1 else None
    return active.known_ability


def forme_ability(dex: Dex, pokemon: Pokemon) -> str | None:
    """The ability that its lasting forme has in place of its set's, as a Mega Evolution does."""
    if pokemon.species == pokemon.first_species and not dex.species(pokemon.species).battle_only:
        return None
    forme = dex.species(pokemon.species)
    first = dex.species(forme.battle_only or pokemon.first_species)
    return forme.abilities[0] if forme.abilities and forme.abilities != first.abilities else None


@lru_cache(maxsize=4096)
def family(dex: Dex, species: str) -> str:
    """What all formes of a species share, and Species Clause allows once on a team."""
    key = to_id(species)
    known = dex.all_species.get(dex.cosmetic_formes.get(key, key))
    return known.base_species if known else _unknown_family(dex, species)


def _unknown_family(dex: Dex, species: str) -> str:
    stem, dash, _ = species.rpartition("-")
    return family(dex, stem) if dash else to_id(species)
