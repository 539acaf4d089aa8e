"""One name for one choice. The log, the request and the search each word some choices their own way."""

import re
from collections.abc import Iterable, Sequence
from typing import Final

from bot.play.tracker.line import parse_details, parse_side
from bot.play.tracker.lookup import family
from bot.play.tracker.tracker import read_line
from engine.dex import Dex, MoveData, to_id

_OF_POKEMON: Final = re.compile(r"(switch to|lead|pick|revive) (.+)")
_BETWEEN_POKEMON: Final = re.compile(r"( with | and )")
# What a request or a set calls a move, where the log has another name for it.
_ALIASES: Final = {"behemothblade": "ironhead", "behemothbash": "ironhead"}
_WITH_SUFFIX: Final = re.compile(r"(hiddenpower|return|frustration).*")


class ChoiceNames:
    """For one side of one game."""

    def __init__(self, dex: Dex, lines: Iterable[str], side: int) -> None:
        self._dex = dex
        first_formes: dict[str, str] = {}
        for line in filter(None, map(read_line, lines)):
            if line.kind in ("switch", "drag") and parse_side(line.arg(0)) == side:
                first_formes.setdefault(line.arg(0), parse_details(line.arg(1)).species)
        families = [family(dex, species) for species in first_formes.values()]
        # Without Species Clause a team may hold several formes, and each then keeps its own name.
        self._species = {
            kin: species
            for kin, species in zip(families, first_formes.values(), strict=True)
            if families.count(kin) == 1
        }

    def label(self, label: str) -> str:
        """Each Pokémon is called what it first came into play as."""
        if (about := _OF_POKEMON.fullmatch(label)) is None:
            return label
        parts = [part.removesuffix("-*") for part in _BETWEEN_POKEMON.split(about[2])]
        return f"{about[1]} {''.join(self._species.get(family(self._dex, part), part) for part in parts)}"

    def played(self, played: str, weighed: Sequence[str]) -> str:
        """The first of the `weighed` labels that is the choice which the log shows, or else its own label."""
        played = self.label(played)
        if not played or played in weighed:
            return played
        matches = (
            _same_pokemon(played, weighed)
            if _OF_POKEMON.fullmatch(played)
            else self._same_move(played, weighed)
        )
        return next(iter(matches), played)

    def _same_move(self, played: str, weighed: Sequence[str]) -> list[str]:
        name = played.partition(" + ")[0].removeprefix("Z-")
        moves = {label: _move_id(label) for label in weighed if _gimmick(label) == _gimmick(played)}
        used = self._dex.all_moves.get(to_id(name))
        crystal = self._dex.all_items.get(used.raw.get("isZ", ""), {}) if used else {}
        if used is None or "zMoveFrom" in crystal or not (crystal or used.raw.get("isMax")):
            wanted = _move_id(crystal.get("zMoveFrom", name))
            return [label for label, move in moves.items() if move == wanted]
        known = {
            label: self._dex.all_moves[move] for label, move in moves.items() if move in self._dex.all_moves
        }
        return _behind_powered_move(used, known)


def _move_id(label: str) -> str:
    key = _WITH_SUFFIX.sub(r"\1", to_id(label.partition(" + ")[0]))
    return _ALIASES.get(key, key)


def _gimmick(label: str) -> str:
    """Its first word, since a forecast gives no Tera type."""
    return label.partition(" + ")[2].partition(" ")[0]


def _behind_powered_move(used: MoveData, moves: dict[str, MoveData]) -> list[str]:
    """The moves that a Max Move or a type's Z-Move may have been made from."""
    if used.category == "Status":
        return [label for label, move in moves.items() if move.category == "Status"]
    attacks = {label: move.type for label, move in moves.items() if move.category != "Status"}
    # Failing one of its type, it was a Normal move that an ability or the weather changed.
    return [label for kind in (used.type, "Normal") for label in attacks if attacks[label] == kind]


def _same_pokemon(played: str, weighed: Sequence[str]) -> list[str]:
    """The teammates behind a lead have no order, and a forecast of a lead leaves them out."""

    def key(label: str) -> tuple[str, frozenset[str]] | None:
        about = _OF_POKEMON.fullmatch(label)
        first, *others = _BETWEEN_POKEMON.split(about[2])[::2] if about else [""]
        return (first, frozenset(others)) if about else None

    wanted = key(played)
    return [label for label in weighed if wanted and key(label) in (wanted, (wanted[0], frozenset()))]
