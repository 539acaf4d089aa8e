"""What a generation's rules provide, and the tables that every rule set keeps."""

from typing import Final

from librt.vecs import append, vec
from mypy_extensions import i64

from engine.dex import Dex, MoveData, load_dex
from engine.formats import Format
from engine.move import Move
from engine.passive import INERT, Passive
from engine.pokemon import Pokemon
from engine.position import Position
from engine.sets import HIDDEN_POWER
from engine.species import Species
from engine.state import Battle
from engine.terms import type_number

# In `Rules.chart`, in place of a number of doublings.
IMMUNE: Final = -9
_DOUBLINGS: Final = {0.0: IMMUNE, 0.5: -1, 1.0: 0, 2.0: 1}
# A move's index has twelve bits.
_MOST_MOVES: Final = 4095


class Rules:
    """One for each format, shared by all its battles. Moves, abilities and items are made on first use."""

    def __init__(self, format: Format) -> None:
        self.format = format
        self.mechanics = format.mechanics
        # Copies of what a step asks often, since formats and mechanics are not compiled.
        self.has_tera: bool = format.tera
        self.has_dynamax: bool = format.dynamax
        self.overflows: bool = format.overflows
        self.sleep_clause = "sleepclausemod" in format.battle_rules
        self.freeze_clause = "freezeclausemod" in format.battle_rules
        self.endless_battle_clause = "endlessbattleclause" in format.battle_rules
        self.dex: Dex = load_dex(format.gen)
        self.moves = vec[Move]([Move()])
        self.passives = vec[Passive]([INERT])
        # chart[32 * attacking + defending] is the number of doublings, or `IMMUNE`.
        self.chart = vec[i64]([0] * (32 * 32))
        self._moves: dict[str, Move] = {"": self.moves[0]}
        self._species: dict[str, Species] = {}
        self._abilities: dict[str, Passive] = {"": INERT}
        self._items: dict[str, Passive] = {"": INERT}
        for attacking, row in self.dex.type_chart.items():
            for defending, factor in row.items():
                self.chart[32 * type_number(attacking) + type_number(defending)] = _DOUBLINGS[factor]

    def species(self, key: str) -> Species:
        found = self._species.get(key)
        if found is None:
            data = self.dex.species(key)
            found = self._species.setdefault(data.id, Species(data))
            self._species[key] = found
        return found

    def move(self, key: str) -> Move:
        found = self._moves.get(key)
        if found is None:
            data = self.dex.move(HIDDEN_POWER if key.startswith(HIDDEN_POWER) else key)
            found = self._moves[key] = self._moves.get(data.id) or self.add_move(data)
        return found

    def add_move(self, data: MoveData) -> Move:
        if len(self.moves) > _MOST_MOVES:
            return self.moves[1]
        move = self._moves[data.id] = self.new_move(data)
        move.load(data, len(self.moves))
        self.moves = append(self.moves, move)
        return move

    def ability(self, key: str) -> Passive:
        if key not in self._abilities:
            self._abilities[key] = self._enrol(key, self.new_ability(key))
        return self._abilities[key]

    def item(self, key: str) -> Passive:
        if key not in self._items:
            self._items[key] = self._enrol(key, self.new_item(key))
        return self._items[key]

    def _enrol(self, key: str, passive: Passive) -> Passive:
        if passive is not INERT:
            passive.id = key
            passive.index = len(self.passives)
            self.passives = append(self.passives, passive)
        return passive

    # What a generation overrides.

    def new_move(self, data: MoveData) -> Move:
        """A move with the rule set's own numbers filled in; `Move.load` then adds the common ones."""
        raise NotImplementedError

    def new_ability(self, key: str) -> Passive:
        return INERT

    def new_item(self, key: str) -> Passive:
        return INERT

    def prepare(self, pokemon: Pokemon) -> None:
        """Finish a Pokémon that has just been made from its set."""

    def take_battle_forme(self, pokemon: Pokemon) -> None:
        """As the battle starts, which is after team preview."""

    def start(self, battle: Battle) -> None:
        """Play up to the first choice: team preview, or the first turn."""
        raise NotImplementedError

    def step(self, battle: Battle, first: i64, second: i64) -> None:
        """Play up to the next choice, and set `legal` on both sides or the battle's `winner`."""
        raise NotImplementedError

    def load(self, battle: Battle, position: Position) -> None:
        """Take in what `engine.build` leaves: volatiles, conditions, field and pending moves. Set `legal`."""
        raise NotImplementedError

    def save(self, battle: Battle, position: Position) -> None:
        """The reverse of `load`, for `engine.describe`."""
        raise NotImplementedError

    # Questions about a battle. They may disturb it, so ask them of a copy.

    def stage(self, pokemon: Pokemon) -> None:
        """Put a Pokémon in play with no hazards and no entry effects."""
        raise NotImplementedError

    def speed(self, pokemon: Pokemon) -> i64:
        """Its Speed in play, with stages, status, ability, item and Tailwind but not Trick Room."""
        raise NotImplementedError

    def priority(self, pokemon: Pokemon, move: Move) -> i64:
        return move.priority

    def damage_rolls(self, user: Pokemon, move: Move, crit: bool, hit: i64) -> list[int]:
        """Every roll of one hit on the foe in play: [0] if it is immune, [] if it is no plain roll."""
        raise NotImplementedError

    def mean_damage(self, user: Pokemon, move: Move) -> i64:
        """The usual damage of a use that lands, over all its hits and without a lucky critical hit."""
        raise NotImplementedError
