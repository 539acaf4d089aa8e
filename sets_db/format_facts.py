"""What follows from a format's row for its sets, and which formats share data."""

from dataclasses import replace
from typing import Final

from engine.formats import FORMATS, Format
from engine.sets import PokemonSet

# The engine holds no more, whatever the format allows.
_LARGEST_TEAM: Final = 6


def full_team_size(format: Format) -> int:
    return min(format.team_size, _LARGEST_TEAM)


def deals_written_sets(format: Format) -> bool:
    """A factory deals sets that people wrote for a tier, where other generators make their own."""
    return format.team_source.endswith("Factory")


def deals_generated_sets(format: Format) -> bool:
    return format.random_teams and not deals_written_sets(format)


def shares_a_type(format: Format) -> bool:
    return "sametypeclause" in format.team_rules


def allows_anything(format: Format) -> bool:
    """Any species may have any move or ability, as in Custom Game."""
    return "obtainable" not in format.team_rules


def has_published_data(format: Format) -> bool:
    return not deals_written_sets(format) and not allows_anything(format)


def lacking_traits(format: Format) -> set[str]:
    """The kinds of trait, as in `marginals`, that its sets do not have."""
    has = {
        "abilities": format.mechanics.has_abilities,
        "items": format.mechanics.has_items,
        "spreads": format.mechanics.has_natures,
        "tera_types": format.tera,
    }
    return {kind for kind, present in has.items() if not present}


def in_format(pokemon: PokemonSet, format: Format) -> PokemonSet:
    """A set from another format of the generation, with this one's level and without a barred Tera type."""
    return replace(pokemon, level=format.level, tera_type=pokemon.tera_type if format.tera else "")


def table_format(format: Format) -> Format:
    """The format under whose name its sets are stored: formats with one generator have one table."""
    return _first_listed(format, format.team_source) if format.random_teams else format


def base_format(format: Format) -> Format:
    """The pool's first format with players' teams. The others borrow its sets for rare species."""
    return _first_listed(format, "player")


def pool_of(format: Format) -> str:
    """A name for the formats that have the same species and learnsets: a mod's, or its National Dex."""
    return f"{format.mod}nationaldex" if format.allows_past else format.mod


def _first_listed(format: Format, team_source: str) -> Format:
    pool = pool_of(format)
    return next(it for it in FORMATS.values() if (pool_of(it), it.team_source) == (pool, team_source))
