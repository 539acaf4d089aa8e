"""What is printed on a card. All copies of a card are one object, so cards compare by identity."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Final, Literal, NamedTuple

COLORLESS: Final = "Colorless"
# By the letter that stands for the type in an attack's cost.
TYPES: Final = {
    "G": "Grass",
    "R": "Fire",
    "W": "Water",
    "L": "Lightning",
    "P": "Psychic",
    "F": "Fighting",
    "D": "Darkness",
    "M": "Metal",
    "Y": "Fairy",
    "N": "Dragon",
    "C": COLORLESS,
}

Kind = Literal["pokemon", "energy", "item", "supporter"]


class Effect(NamedTuple):
    # A key of `effects.RULES`.
    name: str
    amount: int = 0
    word: str = ""
    # True if it happens only on heads, and False if only on tails.
    coin: bool | None = None


@dataclass(frozen=True, slots=True)
class Attack:
    name: str
    # A type for each Energy that it needs.
    cost: tuple[str, ...]
    effects: tuple[Effect, ...]
    # With every coin at even odds, before weakness and resistance.
    mean_damage: float


@dataclass(frozen=True, slots=True, eq=False)
class Card:
    name: str
    kind: Kind
    # A Pokémon's type, or the type that an Energy card provides.
    type: str = ""
    hp: int = 0
    evolves_from: str = ""
    weakness: str = ""
    resistance: str = ""
    retreat: int = 0
    attacks: tuple[Attack, ...] = ()
    effects: tuple[Effect, ...] = ()

    @property
    def is_basic(self) -> bool:
        return self.kind == "pokemon" and not self.evolves_from


Deck = tuple[Card, ...]

# What a search of the deck or the discard pile may ask for. It cannot ask for a Trainer card, or two of them
# could fetch each other for ever.
GROUPS: Final[dict[str, Callable[[Card], bool]]] = {
    "pokemon": lambda card: card.kind == "pokemon",
    "basic": lambda card: card.is_basic,
    "evolution": lambda card: bool(card.evolves_from),
    "energy": lambda card: card.kind == "energy",
}


class Readiness(NamedTuple):
    """What a Pokémon can do with the Energy that it has."""

    # The indexes of the attacks that it can pay for, and the highest mean damage among them.
    attacks: tuple[int, ...]
    damage: float
    # The most Energy that one of its attacks can use.
    useful_energy: int


@lru_cache(maxsize=8192)
def readiness(card: Card, energy: tuple[Card, ...]) -> Readiness:
    held = Counter(it.type for it in energy)
    paid = []
    for attack in card.attacks:
        typed = Counter(kind for kind in attack.cost if kind != COLORLESS)
        matched = (typed & held).total()
        paid.append(matched + min(len(energy) - matched, attack.cost.count(COLORLESS)))
    usable = tuple(index for index, attack in enumerate(card.attacks) if paid[index] == len(attack.cost))
    damage = max((card.attacks[index].mean_damage for index in usable), default=0.0)
    return Readiness(usable, damage, max(paid, default=0))
