"""What a generation's rules provide, and the tables that every rule set keeps."""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from engine.dex import Dex, MoveData, load_dex
from engine.formats import Format
from engine.move import Move, Use
from engine.passive import INERT, Passive
from engine.pokemon import VOLATILE_KEYS, Pokemon
from engine.position import Position
from engine.sets import HIDDEN_POWER
from engine.species import Species
from engine.state import Battle, Side
from engine.terms import STATUS_NAMES, type_number
from engine.volatile import Volatile

# In `Rules.chart`, in place of a number of doublings.
IMMUNE: Final = -9
_DOUBLINGS: Final = {0.0: IMMUNE, 0.5: -1, 1.0: 0, 2.0: 1}
# A move's index has twelve bits.
_MOST_MOVES: Final = 4095


@final
class ResidualRanks:
    """When each of these acts at the end of a turn, as `Passive.residual_rank`. 0 is never."""

    def __init__(self) -> None:
        self.weather: i64 = 1 * 32
        self.future_move: i64 = 3 * 32 + 3
        self.wish: i64 = 4 * 32 + 3
        self.poison: i64 = 9 * 32
        self.burn: i64 = 10 * 32
        self.freeze: i64 = 0
        self.countdowns: i64 = 26 * 32


class Rules:
    """One for each format, shared by all its battles. Moves, abilities and items are made on first use."""

    def __init__(self, format: Format) -> None:
        self.format = format
        self.mechanics = format.mechanics
        # Copies of what a step asks often, since formats are not compiled.
        self.has_tera: bool = format.tera
        self.has_dynamax: bool = format.dynamax
        self.overflows: bool = format.overflows
        # Copies of the facts that every action asks for.
        self.order_is_fixed: bool = self.mechanics.order_is_fixed
        self.items_wait_for_switches: bool = self.mechanics.items_wait_for_switches
        self.shares_quick_claws: bool = self.mechanics.shared_quick_claw_odds[0] != 0
        self.sleep_clause = "sleepclausemod" in format.battle_rules
        self.freeze_clause = "freezeclausemod" in format.battle_rules
        self.endless_battle_clause = "endlessbattleclause" in format.battle_rules
        self.dex: Dex = load_dex(format.mod)
        self.moves = vec[Move]([Move()])
        self.passives = vec[Passive]([INERT])
        # chart[32 * attacking + defending] is the number of doublings, or `IMMUNE`.
        self.chart = vec[i64]([0] * (32 * 32))
        # In Showdown's order, which differs between generations.
        self.types = vec[i64]([type_number(name) for name in self.dex.type_chart["Normal"]])
        self.volatiles = vec[Volatile]([Volatile("")] * VOLATILE_KEYS)
        # The volatiles of both words that Baton Pass leaves behind.
        self.not_passed: i64 = 0
        self.rare_not_passed: i64 = 0
        self.ranks = ResidualRanks()
        self.roll_count: i64 = 16
        # `Mechanics.crit_odds` for stages 0 to 6, a byte each.
        odds = self.mechanics.crit_odds
        self.crit_odds: i64 = sum(
            [odds[min(max(stage - 1, 0), len(odds) - 1)] << 8 * stage for stage in range(7)]
        )
        # Masks of the types that are immune. `status_proof` goes by `Status`.
        self.status_proof = vec[i64]([self._proof(name.replace("tox", "psn")) for name in STATUS_NAMES])
        self.powder_proof: i64 = self._proof("powder")
        self.prank_proof: i64 = self._proof("prankster")
        self.trap_proof: i64 = self._proof("trapped")
        self._moves: dict[str, Move] = {"": self.moves[0]}
        self._species: dict[str, Species] = {}
        self._abilities: dict[str, Passive] = {"": INERT}
        self._items: dict[str, Passive] = {"": INERT}
        for attacking, row in self.dex.type_chart.items():
            for defending, factor in row.items():
                self.chart[32 * type_number(attacking) + type_number(defending)] = _DOUBLINGS[factor]

    def _proof(self, kind: str) -> i64:
        return sum(
            [1 << int(type_number(name)) for name, kinds in self.dex.type_immunities.items() if kind in kinds]
        )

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

    # The steps of engine/rules/ that some generations take in their own way. Gen 1 has none of them.

    def fix_order(self, side: Side) -> None:
        """Where the order of a turn is fixed: settle the priority and the speed of the move that it chose."""

    def action_speed(self, pokemon: Pokemon) -> i64:
        """The speed that orders actions and effects, from 0 to 8191."""
        raise NotImplementedError

    def greet(self, side: Side) -> None:
        """Hazards and entry effects, for a Pokémon that has been sent out."""

    def act(self, user: Pokemon, move: Move, marks: i64, priority: i64) -> None:
        """A Pokémon's turn to move."""

    def stays_frozen(self, use: Use) -> bool:
        raise NotImplementedError

    def confusion_damage(self, pokemon: Pokemon) -> i64:
        raise NotImplementedError

    def clears_defences(self, use: Use) -> bool:
        """Whether a move gets past hiding, guards, immunities and its accuracy check."""
        raise NotImplementedError

    def lands_on_user(self, use: Use) -> bool:
        """For a move that is aimed at its user and has an accuracy all the same."""
        return True

    def deliver(self, use: Use) -> bool:
        """The hits of a move that has. Whether it did anything."""
        raise NotImplementedError

    def land_future_move(self, use: Use) -> None:
        """Future Sight or Doom Desire comes down."""

    def roll_damage(self, use: Use, power: i64) -> i64:
        """The damage of one hit, with its luck drawn."""
        raise NotImplementedError

    def assess(self, use: Use, power: i64, crit: bool) -> None:
        """Work out all of a hit's damage that does not depend on the roll."""

    def rolled(self, use: Use, roll: i64) -> i64:
        """The damage of an assessed hit. Roll 0 is the highest."""
        raise NotImplementedError

    def within_stat_limit(self, pokemon: Pokemon, boosts: i64) -> i64:
        """What `Mechanics.stat_limit` leaves of some stages."""
        return boosts

    # Questions about a battle. They may disturb it, so ask them of a copy.

    def stage(self, pokemon: Pokemon) -> None:
        """Put a Pokémon in play with no hazards and no entry effects."""
        raise NotImplementedError

    def speed(self, pokemon: Pokemon) -> i64:
        """Its Speed in play, with stages, status, ability, item and Tailwind but not Trick Room."""
        raise NotImplementedError

    def priority(self, pokemon: Pokemon, move: Move) -> i64:
        return move.priority

    def damage_rolls(
        self, user: Pokemon, move: Move, crit: bool, hit: i64, as_z_move: bool = False
    ) -> list[int]:
        """Every roll of one hit on the foe in play: [0] if it is immune, [] if it is no plain roll."""
        raise NotImplementedError

    def mean_damage(self, user: Pokemon, move: Move, as_z_move: bool = False) -> i64:
        """The usual damage of a use that lands, over all its hits and without a lucky critical hit."""
        raise NotImplementedError
