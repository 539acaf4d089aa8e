"""The formats that the engine plays: the rows of data/formats.json, exported from the pinned Showdown."""

import json
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property
from importlib import resources
from typing import Any, Final

from engine.mechanics import Mechanics, mechanics_of


class UnsupportedFormatError(ValueError):
    """A format that the engine has no rules for."""


@dataclass(frozen=True)
class Format:
    id: str
    # Showdown's title, such as `[Gen 9] Random Battle`.
    name: str
    gen: int
    # Whose data and rules it plays by: a generation, such as "gen4", or "champions".
    mod: str
    # "player", or the generator that deals the teams: "random", "randomBaby" or "randomFactory".
    team_source: str
    # The most and the fewest Pokémon that a player brings.
    team_size: int
    least_team_size: int
    # How many of them are picked at team preview; 0 where all of them play.
    picked_size: int
    # The level of a set that gives none. Where it is forced, every Pokémon plays at it.
    level: int
    level_is_forced: bool
    # The foe's HP is shown exactly, and not in percent.
    exact_hp: bool
    # Numbers that are too large wrap around, as they do in the games.
    overflows: bool
    # It lets in what the generation's own games left out, as National Dex does.
    allows_past: bool
    # By Showdown's ids: the clauses and mods that act in battle, and those that only restrict teams.
    battle_rules: frozenset[str]
    team_rules: frozenset[str]
    banned_abilities: frozenset[str]

    @cached_property
    def mechanics(self) -> Mechanics:
        return mechanics_of(self.mod)

    @cached_property
    def random_teams(self) -> bool:
        """The server deals the teams, so a player brings none."""
        return self.team_source != "player"

    @cached_property
    def team_preview(self) -> bool:
        return "teampreview" in self.battle_rules

    @cached_property
    def tera(self) -> bool:
        return self.mechanics.has_tera and "terastalclause" not in self.battle_rules

    @cached_property
    def dynamax(self) -> bool:
        return self.mechanics.has_dynamax and "dynamaxclause" not in self.battle_rules

    @cached_property
    def mega_by_move(self) -> bool:
        """Rayquaza can Mega Evolve, which takes a move and no stone."""
        allowed = self.mechanics.has_megas or self.allows_past
        return allowed and "megarayquazaclause" not in self.battle_rules


def _format(format_id: str, row: dict[str, Any]) -> Format:
    fields: dict[str, Any] = {key: frozenset(it) if isinstance(it, list) else it for key, it in row.items()}
    return Format(format_id, **fields)


_TABLES: Final = json.loads(resources.files("engine").joinpath("data", "formats.json").read_bytes())
FORMATS: Final[dict[str, Format]] = {key: _format(key, row) for key, row in _TABLES["formats"].items()}
# Showdown's rules, by id: its `name`, whether it `acts_in_battle`, and the rules that it `includes`.
SHOWDOWN_RULES: Final[dict[str, dict[str, Any]]] = _TABLES["rules"]


def get_format(name: str) -> Format:
    """Look a format up by id or by title, such as `[Gen 9] Random Battle`."""
    key = "".join(letter for letter in name.lower() if letter.isalnum())
    if key not in FORMATS:
        nearest = get_close_matches(key, FORMATS, n=1, cutoff=0.8)
        example = nearest[0] if nearest else next(iter(FORMATS))
        raise UnsupportedFormatError(
            f"unsupported format {name!r}; choose one that `forewarn formats` lists, such as {example}"
        )
    return FORMATS[key]
