"""A team, and a member of one while its lines are being read."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Final

from engine.dex import load_dex
from engine.formats import Format
from engine.sets import HIDDEN_POWER, PokemonSet
from sets_db.errors import SetsError
from sets_db.hidden_power import TYPES, best_ivs, can_hyper_train
from sets_db.names import Kind, display_names, require_id
from sets_db.spreads import FULL_EVS, without_overflow
from sets_db.teams.formes import as_held
from sets_db.text import quoted

# These would end a field of the packed form, or the chat command that carries it.
_NOT_IN_NICKNAMES: Final = re.compile(r"[|\[\],\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")
_NOTHING: Final = ("", "none", "noitem", "nothing", "noability", "undefined", "selectability")
_FULL_HAPPINESS: Final = 255
_MOST_STAT_POINTS: Final = 32


@dataclass(frozen=True)
class Team:
    name: str
    sets: tuple[PokemonSet, ...]
    # As `/utm` and the simulator take it.
    packed: str


def whole_number(text: str, what: str, least: int, most: int) -> int:
    if not re.fullmatch(r"[0-9]{1,4}", text.strip()) or not least <= int(text.strip()) <= most:
        raise SetsError(f"{what} must be a whole number from {least} to {most}, not {quoted(text.strip())}")
    return int(text.strip())


@dataclass
class Member:
    """The setters take names as typed, and raise `SetsError` for one that does not exist."""

    format: Format
    species: str = ""
    nickname: str = ""
    gender: str = ""
    item: str = ""
    ability: str = ""
    nature: str = ""
    tera_type: str = ""
    moves: list[str] = field(default_factory=list)
    evs: tuple[int, ...] | None = None
    ivs: tuple[int, ...] = (31,) * 6
    level: int = 100
    shiny: bool = False
    gigantamax: bool = False
    happiness: int | None = None
    hidden_power_type: str = ""

    def fill(self, steps: Iterable[Callable[[], None]], place: int, report: Callable[[str], None]) -> None:
        """Take every step, so that one mistake does not hide the next."""
        for step in steps:
            try:
                step()
            except SetsError as error:
                report(f"Pokémon {place}: {error}")

    def set_species(self, name: str) -> None:
        key = require_id(self.format.mod, "species", name)
        self.species = key.removesuffix("gmax")
        self.gigantamax |= key.endswith("gmax")

    def set_item(self, name: str) -> None:
        self.item = self._optional("item", name, self.format.mechanics.has_items)

    def set_ability(self, name: str) -> None:
        self.ability = self._optional("ability", name, self.format.mechanics.has_abilities)

    def set_nature(self, name: str) -> None:
        self.nature = self._optional("nature", name, self.format.mechanics.has_natures)

    def set_tera_type(self, name: str) -> None:
        self.tera_type = self._optional("type", name, self.format.tera).capitalize()

    def set_hidden_power_type(self, name: str) -> None:
        exists = HIDDEN_POWER in load_dex(self.format.mod).all_moves
        kind = self._optional("type", name, exists).capitalize()
        if kind and kind not in TYPES:
            raise SetsError(f"Hidden Power cannot be of the {kind} type")
        self.hidden_power_type = kind

    def set_happiness(self, text: str) -> None:
        self.happiness = whole_number(text, "happiness", 0, _FULL_HAPPINESS)

    def set_level(self, text: str) -> None:
        self.level = whole_number(text, "the level", 1, 100)

    def add_move(self, name: str) -> None:
        if not name.strip():
            return
        if len(self.moves) == 4:
            raise SetsError(f"{quoted(name)} is a fifth move")
        move = require_id(self.format.mod, "move", name)
        if move.startswith(HIDDEN_POWER):
            self.hidden_power_type = self.hidden_power_type or move.removeprefix(HIDDEN_POWER).capitalize()
            move = HIDDEN_POWER
        self.moves.append(move)

    def _optional(self, kind: Kind, name: str, in_format: bool) -> str:
        is_nothing = "".join(filter(str.isalnum, name.lower())) in _NOTHING
        # The server drops whatever a file says of a thing that the format lacks.
        return require_id(self.format.mod, kind, name) if in_format and not is_nothing else ""

    def _effort(self) -> tuple[int, ...]:
        # Where EVs have no limit, the teambuilder leaves full ones out.
        unlimited = self.format.mechanics.has_dvs or "evlimit" not in self.format.team_rules
        return self.evs or (FULL_EVS if unlimited else (0,) * 6)

    def _completed_ivs(self, level: int) -> tuple[int, ...]:
        mechanics = self.format.mechanics
        # The server lowers perfect IVs to suit Hidden Power, unless Hyper Training can explain them.
        is_checked = "obtainablemisc" in self.format.team_rules and not can_hyper_train(mechanics, level)
        if self.hidden_power_type and is_checked and min(self.ivs) == 31:
            return best_ivs(mechanics, self.hidden_power_type)
        return tuple(iv & 30 for iv in self.ivs) if mechanics.has_dvs else self.ivs

    def as_set(self) -> PokemonSet:
        """The set as the server will complete it."""
        format, mechanics = self.format, self.format.mechanics
        species = load_dex(format.mod).species(self.species)
        gender = species.raw.get("gender") or self.gender
        tera_type = species.raw.get("requiredTeraType") or self.tera_type or species.types[0]
        # Showdown takes level 100 to mean that none was given.
        level = format.level if format.level_is_forced or self.level == 100 else self.level
        pokemon = PokemonSet(
            species.id,
            tuple(self.moves),
            level,
            self.ability or species.abilities[0] if mechanics.has_abilities else "noability",
            self.item,
            tera_type if format.tera else "",
            self.nature,
            self._effort(),
            self._completed_ivs(level),
            gender if gender in ("M", "F") and mechanics.has_genders else "",
            self.gigantamax,
            _FULL_HAPPINESS if self.happiness is None else self.happiness,
            self.hidden_power_type,
        )
        if "obtainableformes" in format.team_rules:
            pokemon = as_held(load_dex(format.mod), pokemon)
        return without_overflow(pokemon) if mechanics.has_dvs else pokemon

    def set_evs(self, evs: tuple[int, ...] | None) -> None:
        if evs and self.format.mechanics.has_stat_points and max(evs) > _MOST_STAT_POINTS:
            raise SetsError(
                f"{self.format.id} has stat points in place of EVs, at most {_MOST_STAT_POINTS} in a stat, "
                f"not {max(evs)}"
            )
        self.evs = evs

    def packed(self) -> str:
        nickname = " ".join(_NOT_IN_NICKNAMES.sub(" ", self.nickname).split())
        pokemon = self.as_set()
        # A cosmetic forme keeps its name, though it plays as its base.
        is_as_named = load_dex(self.format.mod).species(self.species).id == pokemon.species
        species = self.species if is_as_named else pokemon.species
        happiness = "" if pokemon.happiness == _FULL_HAPPINESS else str(pokemon.happiness)
        extras = (
            happiness,
            self.hidden_power_type,
            "",
            "G" if self.gigantamax else "",
            "",
            pokemon.tera_type,
        )
        return "|".join(
            (
                nickname or display_names(self.format.mod, "species")[species],
                species if nickname else "",
                self.item,
                pokemon.ability,
                ",".join(pokemon.moves),
                self.nature.capitalize(),
                ",".join(str(ev or "") for ev in pokemon.evs),
                pokemon.gender,
                ",".join("" if iv == 31 else str(iv) for iv in pokemon.ivs),
                "S" if self.shiny else "",
                "" if pokemon.level == 100 else str(pokemon.level),
                ",".join(extras) if any(extras) else "",
            )
        )
