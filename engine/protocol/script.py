"""The lines of a step as they are written, and each reader's view of them."""

from collections.abc import Callable
from dataclasses import dataclass

from engine.chance import Chance
from engine.lines import Line
from engine.pokemon import Pokemon
from engine.protocol.blanks import HP, Blanks, Memory
from engine.protocol.names import condition

SPECTATOR = -1
# These come between a move's line and its effect, and do not say what came of it.
_PRELUDES = ("-prepare|{it}|{move}", "-formechange|", "-start|{it}|typechange|")
_TARGET_FIELD = 4


@dataclass(slots=True)
class _Entry:
    text: str
    # For a line with HP in it: the side that sees it exactly, and both ways of writing it.
    owner: int = SPECTATOR
    exact: str = ""
    rough: str = ""
    is_private: bool = False


class Script:
    def __init__(self, players: tuple[str, str], chance: Chance) -> None:
        self.memory = Memory(players)
        # For draws that change only what is said, so that the battle's own luck is left alone.
        self.chance = chance
        self.wording: dict[str, str] = {}
        self._entries: list[_Entry] = []
        self._last_move: _Entry | None = None
        self._explained = False

    def write(self, text: str) -> None:
        """A line with no blanks."""
        self._entries.append(_Entry(f"|{text}"))

    def say(self, pokemon: Pokemon, line: str, number: int = 0) -> None:
        blanks = Blanks(self.memory, pokemon, number)
        if line == Line.HUSH:
            self._explained = True
            return
        for part in self.wording.get(line, line).splitlines():
            if part.startswith("["):
                self._tag_last_move(part)
                continue
            entry = _Entry(f"|{part.format_map(blanks)}")
            if HP in entry.text:
                entry.owner = pokemon.side.index
                entry.exact, entry.rough = condition(pokemon, exact=True), condition(pokemon, exact=False)
            self._entries.append(entry)
            if part.startswith(("move|", "-anim|")):
                self._last_move, self._explained = entry, False
            elif not part.startswith(_PRELUDES):
                self._explained = True

    def whisper(self, pokemon: Pokemon, line: str) -> None:
        """One line, for its own player alone."""
        self.say(pokemon, line)
        self._entries[-1].owner, self._entries[-1].is_private = pokemon.side.index, True

    def explain(self, pokemon: Pokemon, line: str) -> None:
        # A move that its user faints by is never said to fail.
        if pokemon.hp and not self._explained:
            self.say(pokemon, line)

    def _tag_last_move(self, tag: str) -> None:
        entry = self._last_move
        if entry is None:
            return
        fields = entry.text.split("|")
        if tag == "[still]":
            fields[_TARGET_FIELD] = ""
        # An animation that is to stay still is no line at all.
        entry.text = "" if tag == "[still]" and fields[1] == "-anim" else "|".join([*fields, tag])

    def view(self, reader: int) -> list[str]:
        """What a side, or `SPECTATOR`, is told."""
        return [
            entry.text.replace(HP, entry.exact if entry.owner == reader else entry.rough)
            for entry in self._entries
            if entry.text and (entry.owner == reader or not entry.is_private)
        ]

    def clear(self) -> None:
        self._entries, self._last_move = [], None


# Each takes the script, the Pokémon, and the three numbers of its `Event`.
Tellers = dict[int, Callable[[Script, Pokemon, int, int, int], None]]
