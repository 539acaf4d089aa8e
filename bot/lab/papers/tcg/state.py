"""One player's half of the table, and the actions that a player can take."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Final

from bot.lab.papers.tcg.cards import Card, readiness

# A verb, the card that it takes, and a place on the board or the index of an attack.
Action = tuple[str, Card | None, int]
ACTIVE: Final = "active"
BENCH: Final = "bench"
EVOLVE: Final = "evolve"
ATTACH: Final = "attach"
PLAY: Final = "play"
RETREAT: Final = "retreat"
ATTACK: Final = "attack"
END: Final = "end"
CHOOSE: Final = "choose"
TAKE: Final = "take"

ASLEEP: Final = "asleep"
BURNED: Final = "burned"
CONFUSED: Final = "confused"
PARALYZED: Final = "paralyzed"
POISONED: Final = "poisoned"
CONDITIONS: Final = (ASLEEP, BURNED, CONFUSED, PARALYZED, POISONED)
# Each of these replaces the others.
_EXCLUSIVE: Final = frozenset((ASLEEP, CONFUSED, PARALYZED))
HEALTHY: Final = frozenset[str]()

# A source of numbers from 0 up to 1.
Luck = Callable[[], float]


def pop_random(cards: list[Card], luck: Luck) -> Card:
    return cards.pop(int(luck() * len(cards)))


@dataclass(slots=True, eq=False)
class Pokemon:
    card: Card
    # The turn on which it came into play or last evolved.
    since: int
    # The cards that it evolved from, Basic first.
    beneath: tuple[Card, ...] = ()
    energy: tuple[Card, ...] = ()
    damage: int = 0

    @property
    def hp(self) -> int:
        return self.card.hp - self.damage

    @property
    def cards(self) -> tuple[Card, ...]:
        return (*self.beneath, self.card, *self.energy)


@dataclass(slots=True, eq=False)
class Side:
    # It has no order. A draw takes a card at random, so the deck never needs shuffling.
    deck: list[Card]
    hand: list[Card] = field(default_factory=list)
    prizes: list[Card] = field(default_factory=list)
    discard: list[Card] = field(default_factory=list)
    # The active Pokémon and then the bench, or the bench alone while there is no active Pokémon.
    board: list[Pokemon] = field(default_factory=list)
    has_active: bool = False
    # Those of the active Pokémon.
    conditions: frozenset[str] = HEALTHY

    def copy(self) -> "Side":
        board = [Pokemon(it.card, it.since, it.beneath, it.energy, it.damage) for it in self.board]
        return Side(
            self.deck[:],
            self.hand[:],
            self.prizes[:],
            self.discard[:],
            board,
            self.has_active,
            self.conditions,
        )

    def make_active(self, place: int) -> None:
        board = self.board
        board[0], board[place] = board[place], board[0]
        self.has_active, self.conditions = True, HEALTHY

    def afflict(self, condition: str) -> None:
        kept = self.conditions - _EXCLUSIVE if condition in _EXCLUSIVE else self.conditions
        self.conditions = kept | {condition}

    def discard_energy(self, count: int) -> None:
        """From the active Pokémon, beginning with the Energy that its attacks need least."""
        active = self.board[0]
        named = {kind for attack in active.card.attacks for kind in attack.cost}

        def without(index: int) -> tuple[Card, ...]:
            return active.energy[:index] + active.energy[index + 1 :]

        def spareness(index: int) -> tuple[float, int, bool]:
            left = readiness(active.card, without(index))
            return left.damage, left.useful_energy, active.energy[index].type not in named

        for _ in range(min(count, len(active.energy))):
            index = max(range(len(active.energy)), key=spareness)
            self.discard.append(active.energy[index])
            active.energy = without(index)
