"""Reading cards and deck lists from text files."""

import difflib
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Final, get_args

from bot.errors import ForewarnError
from bot.lab.papers.tcg.cards import TYPES, Attack, Card, Deck, Effect, Kind
from bot.lab.papers.tcg.effects import EQUAL, RULES, mean_damage
from sets_db.errors import SetsError
from sets_db.text import MEGABYTE, decode_text, quoted, read_limited

DECK_SIZE: Final = 60
BUILT_IN_DECKS: Final = ("fire", "water")
_DATA: Final = Path(__file__).with_name("data")
_MOST_COPIES: Final = 4
_LARGEST_NUMBER: Final = 9999
_LONGEST_LINE: Final = 1000
_COINS: Final = {"heads": True, "tails": False}
_EFFECT: Final = re.compile(r"(?:(heads|tails)\b[\s:]*)?([^:]*)(?::(.*))?", re.IGNORECASE)
# "4 Mankey", "4x Mankey", "Mankey x4", and either order in two cells of a spreadsheet.
_COUNT_FIRST: Final = re.compile(r"(?P<count>\d+)(?:\s?[x\xd7])?[\s,;]+(?P<name>.+)", re.IGNORECASE)
_COUNT_LAST: Final = re.compile(r"(?P<name>.+?)[\s,;]+(?:[x\xd7]\s?)?(?P<count>\d+)", re.IGNORECASE)
# Deck builders write headings such as "Pokémon: 22", and spreadsheets a row of column names.
_HEADING: Final = re.compile(
    r"(pokemon|trainers?|trainercards|items?|supporters?|energy|total|totalcards)\d*"
    r"|(count|quantity|qty|copies|card|name)+|sep"
)

# By `key_of` the name.
Cards = dict[str, Card]


class _LineError(Exception):
    """A mistake, before the file and line are put in front of it."""


def key_of(name: str) -> str:
    """Names match whatever their case, accents, spaces and punctuation."""
    return "".join(it for it in unicodedata.normalize("NFKD", name).casefold() if it.isalnum() or it in "♀♂")


def _lines(path: Path) -> Iterator[tuple[int, str]]:
    try:
        text = decode_text(read_limited(path, MEGABYTE))
    except SetsError as error:
        raise ForewarnError(f"{path}: {error}") from None
    for number, line in enumerate(text.split("\n"), 1):
        line = " ".join(re.split("#|//|```", line, maxsplit=1)[0].replace('"', "").split()).strip(",; ")
        with _at(path, number):
            if len(line) > _LONGEST_LINE or not line.isprintable():
                raise _LineError("this is too long, or is not text")
        if line:
            yield number, line


@contextmanager
def _at(path: Path, number: int) -> Iterator[None]:
    try:
        yield
    except _LineError as error:
        raise ForewarnError(f"{path}, line {number}: {error}") from None


def _one_of(text: str, known: Iterable[str], what: str) -> str:
    names = {key_of(name): name for name in known}
    if (key := key_of(text)) in names:
        return names[key]
    near = difflib.get_close_matches(key, names, n=1)
    hint = f"did you mean {names[near[0]]}?" if near else f"choose from {', '.join(names.values())}"
    raise _LineError(f"unknown {what} {quoted(text)}; {hint}")


def _number(text: str, what: str, least: int = 1) -> int:
    if not text.isdecimal() or not least <= int(text) <= _LARGEST_NUMBER:
        raise _LineError(f"{what} needs a whole number from {least} to {_LARGEST_NUMBER}, not {quoted(text)}")
    return int(text)


def _type(text: str) -> str:
    return _one_of("Darkness" if key_of(text) == "dark" else text, TYPES.values(), "type")


def _optional_type(text: str) -> str:
    return "" if key_of(text) in ("", "none") else _type(text)


def _effect(text: str) -> Effect:
    match = _EFFECT.fullmatch(text)
    assert match
    coin = _COINS.get((match[1] or "").lower())
    name, argument = _one_of(match[2], RULES, "effect"), (match[3] or "").strip()
    rule = RULES[name]
    if rule.takes_number and key_of(argument) not in map(key_of, rule.words):
        return Effect(name, _number(argument, name), coin=coin)
    if rule.words:
        return Effect(name, word=_one_of(argument, rule.words, f"word for {name}"), coin=coin)
    if argument:
        raise _LineError(f"{name} takes nothing after it, not {quoted(argument)}")
    return Effect(name, coin=coin)


def _parts(text: str) -> list[str]:
    return [part.strip() for part in re.split("[,;]", text) if part.strip()]


def _cost(text: str) -> tuple[str, ...]:
    letters = text.upper().replace(" ", "")
    if not re.fullmatch(f"0|([1-9]?[{''.join(TYPES)}])+", letters):
        legend = ", ".join(f"{letter} {name}" for letter, name in TYPES.items())
        raise _LineError(f"{quoted(text)} is not a cost such as 1R2C, or 0; the letters are {legend}")
    return tuple(TYPES[it] for count, it in re.findall(r"(\d?)(\D)", letters) for _ in range(int(count or 1)))


def _attack(text: str) -> Attack:
    parts = _parts(text)
    if len(parts) < 3 or ":" in parts[1]:
        raise _LineError("an attack needs a cost, a name and an effect, as in 1R1C, Singe, doDamage:20")
    cost, effects = _cost(parts[0]), tuple(map(_effect, parts[2:]))
    return Attack(parts[1], cost, effects, mean_damage(effects, len(cost)))


def _trainer_effects(text: str) -> tuple[Effect, ...]:
    effects = tuple(map(_effect, _parts(text)))
    for it in effects:
        if RULES[it.name].attacks_only or it.word == EQUAL:
            raise _LineError(f"only an attack can have {it.name}:{it.word or it.amount}")
    return effects


_POKEMON_FIELDS: Final[dict[str, Callable[[str], object]]] = {
    "type": _type,
    "hp": lambda text: _number(text, "hp"),
    "evolves from": str,
    "weakness": _optional_type,
    "resistance": _optional_type,
    "retreat": lambda text: _number(text, "retreat", least=0),
    "attack": _attack,
}
# For each kind of card, the readers of its fields and the fields that it must have.
_FIELDS: Final[dict[str, tuple[Mapping[str, Callable[[str], object]], tuple[str, ...]]]] = {
    "pokemon": (_POKEMON_FIELDS, ("type", "hp")),
    "energy": ({"type": _type}, ("type",)),
    "item": ({"effect": _trainer_effects}, ("effect",)),
    "supporter": ({"effect": _trainer_effects}, ("effect",)),
}


@dataclass
class _Entry:
    """A card that is being read."""

    name: str
    kind: Any
    line: int
    values: dict[str, Any] = field(default_factory=dict)
    attacks: list[Attack] = field(default_factory=list)
    # Where each field was given.
    lines: dict[str, int] = field(default_factory=dict)

    def add(self, label: str, text: str, line: int) -> None:
        readers = _FIELDS[self.kind][0]
        name = _one_of(label, [*readers, *_FIELDS], f"field of {self.name}")
        value = readers[name](text)
        if isinstance(value, Attack):
            if key_of(value.name) in (key_of(it.name) for it in self.attacks):
                raise _LineError(f"{self.name} already has an attack called {value.name}")
            self.attacks.append(value)
        elif name in self.values:
            raise _LineError(f"{self.name} already has its {name}, on line {self.lines[name]}")
        else:
            self.values[name], self.lines[name] = value, line

    def card(self) -> Card:
        for name in _FIELDS[self.kind][1]:
            if not self.values.get(name):
                raise _LineError(f"{self.name} has no {name}")
        renamed = {"evolves from": "evolves_from", "effect": "effects"}
        values = {renamed.get(name, name): value for name, value in self.values.items()}
        return Card(self.name, self.kind, attacks=tuple(self.attacks), **values)


def _entries(path: Path) -> dict[str, _Entry]:
    entries: dict[str, _Entry] = {}
    entry = None
    for number, line in _lines(path):
        with _at(path, number):
            label, colon, text = (part.strip() for part in line.partition(":"))
            if not colon:
                raise _LineError(f"{quoted(line)} has no colon; write a line as in hp: 60")
            if key_of(label) in get_args(Kind):
                if not (key := key_of(text)):
                    raise _LineError("this card has no name")
                if key in entries:
                    raise _LineError(f"{text} is already defined on line {entries[key].line}")
                entry = entries[key] = _Entry(text, key_of(label), number)
            elif entry:
                entry.add(label, text, number)
            else:
                raise _LineError("a card begins with Pokemon:, Energy:, Item: or Supporter: and its name")
    if not entries:
        raise ForewarnError(f"{path} holds no cards")
    return entries


def load_cards(extra: Path | None = None) -> Cards:
    """The built-in cards, and those of a user's file, which replace any of the same name."""
    cards: Cards = {}
    sources: dict[str, tuple[Path, _Entry]] = {}
    for path in filter(None, (_DATA / "cards.txt", extra)):
        for key, entry in _entries(path).items():
            with _at(path, entry.line):
                cards[key], sources[key] = entry.card(), (path, entry)
    pokemon = [card.name for card in cards.values() if card.kind == "pokemon"]
    for key, card in cards.items():
        if card.evolves_from:
            path, entry = sources[key]
            with _at(path, entry.lines["evolves from"]):
                if key_of(card.evolves_from) == key:
                    raise _LineError(f"{card.name} cannot evolve from itself")
                earlier = cards.get(key_of(card.evolves_from))
                known = [earlier.name] if earlier and earlier.kind == "pokemon" else pokemon
                cards[key] = replace(card, evolves_from=_one_of(card.evolves_from, known, "Pokémon"))
    return cards


def load_deck(name: str, cards: Cards) -> Deck:
    """A built-in deck by its name, or a file."""
    path = _DATA / f"{name.lower()}.txt" if name.lower() in BUILT_IN_DECKS else Path(name).expanduser()
    if not path.exists():
        raise ForewarnError(f"{name}: no such file; the built-in decks are {' and '.join(BUILT_IN_DECKS)}")
    counts = Counter[Card]()
    for number, line in _lines(path):
        with _at(path, number):
            if listed := _deck_line(line, cards):
                card, count = listed
                counts[card] += count
                if counts[card] > _MOST_COPIES and card.kind != "energy":
                    raise _LineError(f"that makes {counts[card]} of {card.name}; the limit is {_MOST_COPIES}")
    if counts.total() != DECK_SIZE:
        raise ForewarnError(f"{path} has {counts.total()} cards, and a deck needs {DECK_SIZE}")
    if not any(card.is_basic for card in counts):
        raise ForewarnError(f"{path} has no Basic Pokémon to begin a game with")
    return tuple(sorted(counts.elements(), key=lambda card: card.name))


def _deck_line(line: str, cards: Cards) -> tuple[Card, int] | None:
    """A card and its number of copies, or None for a heading."""
    line = line.lstrip("*• ").removeprefix("- ")
    match = _COUNT_FIRST.fullmatch(line) or _COUNT_LAST.fullmatch(line)
    if not match or key_of(match["name"]) not in cards:
        if key_of(line) in cards:
            return cards[key_of(line)], 1
        if _HEADING.fullmatch(key_of(line)):
            return None
    if not match:
        raise _LineError(f"{quoted(line)} is not a count and a card, as in 4 Mankey; a comment begins with #")
    name = _one_of(match["name"], (card.name for card in cards.values()), "card")
    return cards[key_of(name)], _number(match["count"], "the count", least=0)
