"""Pokémon and moves as the protocol writes them."""

from functools import cache

from engine.dex import Dex, MoveData, to_id
from engine.pokemon import Pokemon
from engine.rules.past.attacks import happiness_power
from engine.ruleset import Rules
from engine.sets import HIDDEN_POWER
from engine.species import Species
from engine.terms import STATUS_NAMES, TYPE_NAMES

# Showdown keeps these formes from both players.
_SECRET_FORMES = {"greninjabond": "Greninja", "rockruffdusk": "Rockruff"}
# By percent: the colour at it exactly, and just above it.
_COLOURS = {20: "ry", 50: "yg"}
_BY_HAPPINESS = ("return", "frustration")


@cache
def move_data(rules: Rules, index: int) -> MoveData:
    return rules.dex.move(rules.moves[index].id)


@cache
def _forme_name(dex: Dex, key: str) -> str:
    species = dex.species(key)
    cosmetic = [name for name in species.raw.get("cosmeticFormes", ()) if to_id(name) == key]
    return cosmetic[0] if cosmetic else species.name


@cache
def _family_name(dex: Dex, key: str) -> str:
    return str(dex.species(key).raw["baseSpecies"])


def forme_name(pokemon: Pokemon, forme: Species) -> str:
    """Only the set knows of a cosmetic forme."""
    key = pokemon.build.set.species if forme is pokemon.build.species else forme.id
    return _forme_name(pokemon.battle.rules.dex, key)


def family_name(pokemon: Pokemon) -> str:
    return _family_name(pokemon.battle.rules.dex, pokemon.species.id)


def nickname(pokemon: Pokemon) -> str:
    return _family_name(pokemon.battle.rules.dex, pokemon.build.species.id)


def move_detail(pokemon: Pokemon, move_id: str) -> str:
    """What a request adds to the name of a move whose type or power depends on its user."""
    if move_id == HIDDEN_POWER:
        kind = TYPE_NAMES[pokemon.hidden_power & 31]
        return (
            f"{kind} {pokemon.hidden_power >> 5}"
            if pokemon.battle.rules.mechanics.hidden_power_varies
            else kind
        )
    if move_id not in _BY_HAPPINESS:
        return ""
    power = happiness_power(move_id, pokemon.build.set.happiness)
    # No happiness comes to a power of 1 but by the floor under it, which gen 2 lacks.
    return "null" if power == 1 and pokemon.battle.rules.mechanics.has_dvs else str(power)


def side_id(pokemon: Pokemon) -> str:
    return f"p{pokemon.side.index + 1}"


def seen_as(pokemon: Pokemon) -> Pokemon:
    """Itself, or the teammate that its Illusion shows."""
    return pokemon.side.team[pokemon.illusion] if pokemon.illusion >= 0 else pokemon


def ident(pokemon: Pokemon) -> str:
    return f"{side_id(pokemon)}{'a' if pokemon.in_play else ''}: {nickname(seen_as(pokemon))}"


def details(pokemon: Pokemon, level: int = 0) -> str:
    forme, level = pokemon.own_species, level or pokemon.build.level
    name = _SECRET_FORMES.get(forme.id) or forme_name(pokemon, forme)
    return ", ".join(filter(None, (name, "" if level == 100 else f"L{level}", pokemon.build.set.gender)))


def shown_details(pokemon: Pokemon) -> str:
    level = 0 if "illusionlevelmod" in pokemon.battle.rules.format.battle_rules else pokemon.build.level
    tera = f", tera:{tera_type(pokemon)}" if pokemon.tera else ""
    return details(seen_as(pokemon), level) + tera


def public_forme(pokemon: Pokemon) -> Species:
    secret = _SECRET_FORMES.get(pokemon.species.id)
    return pokemon.battle.rules.species(to_id(secret)) if secret else pokemon.species


def percent_shown(pokemon: Pokemon) -> int:
    """Rounded up, but short of 100 when it is hurt. Champions rounds down, but not to 0."""
    hp, most = pokemon.hp, pokemon.max_hp
    if pokemon.battle.rules.mechanics.hp_rounds_down:
        return max(100 * hp // most, 1) if hp else 0
    return 100 if hp == most else min(-(-100 * hp // most), 99)


def tera_type(pokemon: Pokemon) -> str:
    given = pokemon.build.set
    return given.tera_type or pokemon.battle.rules.dex.species(given.species).types[0]


def condition(pokemon: Pokemon, exact: bool) -> str:
    hp, most = pokemon.hp, pokemon.max_hp
    if not hp:
        return "0 fnt"
    shown = f"{hp}/{most}"
    if not exact and not pokemon.battle.rules.format.exact_hp:
        shown = f"{percent_shown(pokemon)}/100{_bar_colour(pokemon)}"
    return f"{shown} {STATUS_NAMES[pokemon.status]}".rstrip()


def _bar_colour(pokemon: Pokemon) -> str:
    """Where a percentage that is rounded down leaves it in doubt."""
    percent = percent_shown(pokemon)
    if not pokemon.battle.rules.mechanics.hp_rounds_down or percent not in _COLOURS:
        return ""
    return _COLOURS[percent][100 * pokemon.hp > percent * pokemon.max_hp]
