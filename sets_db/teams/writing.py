"""Writing sets in the teambuilder's export form."""

from collections.abc import Iterable
from typing import Final

from engine.formats import Format
from engine.sets import HIDDEN_POWER, PokemonSet
from sets_db.names import Kind, display_names

_STAT_LABELS: Final = ("HP", "Atk", "Def", "SpA", "SpD", "Spe")


def export_text(sets: Iterable[PokemonSet], format: Format) -> str:
    return "\n".join(export_set(pokemon, format) for pokemon in sets)


def export_set(pokemon: PokemonSet, format: Format, nickname: str = "", shiny: bool = False) -> str:
    def name(kind: Kind, key: str) -> str:
        return display_names(format.mod, kind)[key]

    def move_line(move: str) -> str:
        is_typed = move == HIDDEN_POWER and pokemon.hidden_power_type
        return f"- {name('move', move)}" + (f" [{pokemon.hidden_power_type}]" if is_typed else "")

    # A Pokémon without the move may still have a type, for when it transforms.
    spare_type = "" if HIDDEN_POWER in pokemon.moves else pokemon.hidden_power_type
    species = name("species", pokemon.species)
    gender = f" ({pokemon.gender})" if pokemon.gender else ""
    item = f" @ {name('item', pokemon.item)}" if pokemon.item else ""
    lines = (
        (f"{nickname} ({species})" if nickname else species) + gender + item,
        format.mechanics.has_abilities and f"Ability: {name('ability', pokemon.ability)}",
        pokemon.level != 100 and f"Level: {pokemon.level}",
        shiny and "Shiny: Yes",
        (pokemon.happiness != 255 or "frustration" in pokemon.moves) and f"Happiness: {pokemon.happiness}",
        spare_type and f"Hidden Power: {spare_type}",
        pokemon.gigantamax and "Gigantamax: Yes",
        pokemon.tera_type and f"Tera Type: {pokemon.tera_type}",
        _stat_line("EVs", pokemon.evs, 0),
        pokemon.nature and f"{name('nature', pokemon.nature)} Nature",
        _stat_line("IVs", pokemon.ivs, 30 if format.mechanics.has_dvs else 31),
        *map(move_line, pokemon.moves),
    )
    return "".join(f"{line}\n" for line in lines if line)


def _stat_line(label: str, values: tuple[int, ...], default: int) -> str:
    parts = [f"{value} {stat}" for value, stat in zip(values, _STAT_LABELS, strict=True) if value != default]
    return f"{label}: {' / '.join(parts)}" if parts else ""
