"""A team, and a member of one while its lines are being read."""

import re
from dataclasses import dataclass, field
from typing import Final

from engine.dex import load_dex, to_id
from engine.formats import Format
from engine.sets import PokemonSet
from sets_db.errors import SetsError
from sets_db.names import Kind, display_names, require_id
from sets_db.spreads import GEN1_EVS
from sets_db.text import quoted

# These would end a field of the packed form, or the chat command that carries it.
_NOT_IN_NICKNAMES: Final = re.compile(r"[|\[\],\x00-\x1f\x7f-\x9f\u2028\u2029]")
_NOTHING: Final = ("", "none", "noitem", "nothing", "noability", "undefined")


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

    def set_species(self, name: str) -> None:
        key = require_id(self.format.gen, "species", name)
        self.species, self.gigantamax = key.removesuffix("gmax"), key.endswith("gmax")

    def set_item(self, name: str) -> None:
        self.item = self._optional("item", name)

    def set_ability(self, name: str) -> None:
        self.ability = self._optional("ability", name)

    def set_nature(self, name: str) -> None:
        self.nature = self._optional("nature", name)

    def set_tera_type(self, name: str) -> None:
        if self.format.tera:
            self.tera_type = self._optional("type", name).capitalize()

    def set_level(self, text: str) -> None:
        self.level = whole_number(text, "the level", 1, 100)

    def add_move(self, name: str) -> None:
        if name.strip():
            if len(self.moves) == 4:
                raise SetsError(f"{quoted(name)} is a fifth move")
            self.moves.append(require_id(self.format.gen, "move", name))

    def _optional(self, kind: Kind, name: str) -> str:
        # Gen 1 has none of these, and the server drops whatever a file says of them.
        return (
            "" if self.format.gen == 1 or to_id(name) in _NOTHING else require_id(self.format.gen, kind, name)
        )

    def _effort(self) -> tuple[int, ...]:
        # The teambuilder leaves out gen 1's full EVs, but the server wants them spelled out.
        return self.evs or (GEN1_EVS if self.format.gen == 1 else (0,) * 6)

    def as_set(self) -> PokemonSet:
        """The set as the server will complete it."""
        species = load_dex(self.format.gen).species(self.species)
        first_gen = self.format.gen == 1
        gender = species.raw.get("gender") or self.gender
        tera_type = species.raw.get("requiredTeraType") or self.tera_type or species.types[0]
        return PokemonSet(
            species.id,
            tuple(self.moves),
            self.level,
            "noability" if first_gen else self.ability or species.abilities[0],
            self.item,
            tera_type if self.format.tera else "",
            self.nature,
            self._effort(),
            tuple(iv & 30 for iv in self.ivs) if first_gen else self.ivs,
            gender if gender in ("M", "F") and not first_gen else "",
            self.gigantamax,
        )

    def packed(self) -> str:
        nickname = " ".join(_NOT_IN_NICKNAMES.sub(" ", self.nickname).split())
        pokemon = self.as_set()
        extras = ("", "", "", "G" if self.gigantamax else "", "", pokemon.tera_type)
        return "|".join(
            (
                nickname or display_names(self.format.gen, "species")[self.species],
                self.species if nickname else "",
                self.item,
                pokemon.ability,
                ",".join(self.moves),
                self.nature.capitalize(),
                ",".join(str(ev or "") for ev in pokemon.evs),
                pokemon.gender,
                ",".join("" if iv == 31 else str(iv) for iv in pokemon.ivs),
                "S" if self.shiny else "",
                "" if self.level == 100 else str(self.level),
                ",".join(extras) if any(extras) else "",
            )
        )
