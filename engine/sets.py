"""A Pokémon as a team holds it, and the stats that follow from it."""

from dataclasses import dataclass
from typing import Any, Final

from engine.dex import STAT_NAMES, Dex, to_id
from engine.mechanics import Mechanics

HIDDEN_POWER: Final = "hiddenpower"
# Speed comes before the special stats.
_HIDDEN_POWER_STATS: Final = (0, 1, 2, 5, 3, 4)
_HIDDEN_POWER_TYPES: Final = (
    *("Fighting", "Flying", "Poison", "Ground", "Rock", "Bug", "Ghost", "Steel"),
    *("Fire", "Water", "Grass", "Electric", "Psychic", "Ice", "Dragon", "Dark"),
)


@dataclass(frozen=True)
class PokemonSet:
    """Names are ids, except that types keep their capital. EVs and IVs follow `STAT_NAMES`."""

    species: str
    moves: tuple[str, ...]
    level: int = 100
    ability: str = ""
    item: str = ""
    tera_type: str = ""
    nature: str = ""
    evs: tuple[int, ...] = (0, 0, 0, 0, 0, 0)
    ivs: tuple[int, ...] = (31, 31, 31, 31, 31, 31)
    # "M", "F", or "" for none.
    gender: str = ""
    gigantamax: bool = False
    happiness: int = 255
    # Hidden Power's type; "" leaves it to the IVs.
    hidden_power_type: str = ""

    def __reduce__(self) -> tuple[Any, ...]:
        # A compiled frozen class cannot be unpickled field by field.
        build = (self.level, self.ability, self.item, self.tera_type, self.nature, self.evs, self.ivs)
        rest = (self.gender, self.gigantamax, self.happiness, self.hidden_power_type)
        return (PokemonSet, (self.species, self.moves, *build, *rest))


def set_from_showdown(raw: dict[str, Any]) -> PokemonSet:
    """Read a set in the JSON shape that Showdown's simulator and team generator use."""
    evs = raw.get("evs") or {}
    ivs = raw.get("ivs") or {}
    gender = raw.get("gender")
    return PokemonSet(
        species=to_id(raw["species"]),
        moves=tuple(to_id(move) for move in raw["moves"]),
        level=raw.get("level") or 100,
        ability=to_id(raw.get("ability") or ""),
        item=to_id(raw.get("item") or ""),
        tera_type=raw.get("teraType") or "",
        nature=to_id(raw.get("nature") or ""),
        evs=tuple(evs.get(stat, 0) for stat in STAT_NAMES),
        ivs=tuple(ivs.get(stat, 31) for stat in STAT_NAMES),
        gender=gender if gender in ("M", "F") else "",
        gigantamax=bool(raw.get("gigantamax")),
        happiness=raw.get("happiness", 255),
        hidden_power_type=raw.get("hpType") or "",
    )


def hidden_power_type(pokemon: PokemonSet, mechanics: Mechanics) -> str:
    """The set's own, or that of a move such as `hiddenpowerfire`, or else the one that its IVs give."""
    named = [move.removeprefix(HIDDEN_POWER) for move in pokemon.moves if move.startswith(HIDDEN_POWER)]
    if pokemon.hidden_power_type or any(named):
        return pokemon.hidden_power_type or max(named).capitalize()
    if mechanics.has_dvs:
        return _HIDDEN_POWER_TYPES[4 * (pokemon.ivs[1] >> 1 & 3) + (pokemon.ivs[2] >> 1 & 3)]
    odd = sum([(pokemon.ivs[stat] & 1) << place for place, stat in enumerate(_HIDDEN_POWER_STATS)])
    return _HIDDEN_POWER_TYPES[odd * 15 // 63]


def hidden_power_power(pokemon: PokemonSet, mechanics: Mechanics) -> int:
    if not mechanics.hidden_power_varies:
        return 60
    ivs = pokemon.ivs
    if mechanics.has_dvs:
        high_bits = sum([(ivs[stat] >> 4) << place for place, stat in enumerate((3, 5, 2, 1))])
        return (5 * high_bits + (ivs[3] >> 1 & 3)) // 2 + 31
    second_bits = sum([(ivs[stat] >> 1 & 1) << place for place, stat in enumerate(_HIDDEN_POWER_STATS)])
    return second_bits * 40 // 63 + 30


def training_of(pokemon: PokemonSet, stat: int, mechanics: Mechanics) -> int:
    """What IVs and EVs add to twice the base stat. `stat` is a place in `STAT_NAMES`."""
    if mechanics.has_stat_points:
        return 31 + max(2 * pokemon.evs[stat] - 1, 0)
    return (pokemon.ivs[stat] & (30 if mechanics.has_dvs else 31)) + pokemon.evs[stat] // 4


def compute_stats(dex: Dex, pokemon: PokemonSet, forme: str = "") -> tuple[int, ...]:
    """The six stats of a set, in its own forme or another."""
    species = dex.species(forme or pokemon.species)
    nature = dex.all_natures.get(pokemon.nature, {})
    stats: list[int] = []
    for index, name in enumerate(STAT_NAMES):
        points = 2 * species.base_stats[index] + training_of(pokemon, index, dex.mechanics)
        scaled = points * pokemon.level // 100
        if index == 0:
            stats.append(species.raw.get("maxHP") or scaled + pokemon.level + 10)
        else:
            percent = 100 + 10 * (int(nature.get("plus") == name) - int(nature.get("minus") == name))
            stats.append((scaled + 5) * percent // 100)
    return tuple(stats)
