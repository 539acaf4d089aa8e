"""A team while it is being worked on: each member with what may not change in it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Final

from engine.dex import load_dex
from engine.formats import Format
from engine.sets import PokemonSet
from sets_db.teams import Team, parse_teams
from sets_db.teams.packed_form import read_packed
from sets_db.teams.writing import export_set

MOVE_SLOTS: Final = 4
# The parts of a set besides its species and moves: what users call each, and its field.
PARTS: Final = {
    "item": "item",
    "ability": "ability",
    "tera": "tera_type",
    "nature": "nature",
    "evs": "evs",
    "ivs": "ivs",
    "level": "level",
}
# The field of a set that decides a move's type or power.
_BEHIND_MOVE: Final = {"hiddenpower": "hidden_power_type", "return": "happiness", "frustration": "happiness"}


@dataclass(frozen=True)
class Slot:
    set: PokemonSet
    nickname: str = ""
    shiny: bool = False
    # Keys of `PARTS`, "species" and "moves". Any lock holds the species too.
    locked: frozenset[str] = frozenset()
    locked_moves: frozenset[str] = frozenset()

    def locking(self, *parts: str, moves: tuple[str, ...] = ()) -> "Slot":
        return replace(
            self, locked=self.locked | {"species", *parts}, locked_moves=self.locked_moves.union(moves)
        )

    def taking(self, donor: PokemonSet, *parts: str) -> "Slot":
        """With those parts of another set of its species, as far as its locks allow."""
        wanted = set(parts) - self.locked
        fields = {field: getattr(donor, field) for part, field in PARTS.items() if part in wanted}
        if "moves" in wanted:
            kept = [move for move in self.set.moves if move in self.locked_moves]
            moves = tuple(dict.fromkeys([*kept, *donor.moves]))[:MOVE_SLOTS]
            # The same moves in another order are no change.
            fields["moves"] = self.set.moves if set(moves) == set(self.set.moves) else moves
        taken = replace(self, set=replace(self.set, **fields))
        return taken.using(donor, set(donor.moves) - self.locked_moves) if "moves" in wanted else taken

    def using(self, donor: PokemonSet, moves: Iterable[str]) -> "Slot":
        """With what makes those moves what they are in the donor's set."""
        needed = {_BEHIND_MOVE[it] for it in moves if it in _BEHIND_MOVE and it in self.set.moves}
        return replace(self, set=replace(self.set, **{field: getattr(donor, field) for field in needed}))


Lineup = tuple[Slot, ...]
WHOLE_SET: Final = (*PARTS, "moves")


def lineup_of(team: Team, format: Format) -> Lineup:
    members = read_packed(team.packed, format, lambda _: None)
    return tuple(Slot(it.as_set(), it.nickname, it.shiny) for it in members)


def export(lineup: Lineup, format: Format) -> str:
    return "\n".join(export_set(slot.set, format, slot.nickname, slot.shiny) for slot in lineup)


def team_of(lineup: Lineup, format: Format, name: str = "team") -> Team:
    """Read back from its export, so that the team that is validated and played is the one that is printed."""
    return parse_teams(export(lineup, format), format, name)[0]


def species_name(pokemon: PokemonSet, format: Format) -> str:
    return load_dex(format.mod).species(pokemon.species).name
