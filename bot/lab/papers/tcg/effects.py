"""The effects that cards are written in: what each takes, says and does."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Final

from bot.lab.papers.tcg.cards import GROUPS, Card, Effect
from bot.lab.papers.tcg.state import CHOOSE, CONDITIONS, HEALTHY, PARALYZED, TAKE, Action, Pokemon, Side

if TYPE_CHECKING:
    from bot.lab.papers.tcg.game import Game

# As the amount to heal, it stands for the damage that the attack has done.
EQUAL: Final = "EQ"
_GROUP_NAMES: Final = {
    "pokemon": "a Pokémon",
    "basic": "a Basic Pokémon",
    "evolution": "an Evolution card",
    "energy": "an Energy card",
}


@dataclass(frozen=True)
class Rule:
    # What the card says, with fields for `amount` and `word`.
    text: str
    # It is given the player's answer, if it has `options`.
    act: Callable[["Game", Effect, Action], None]
    # What may follow the colon: a number, or one of some words.
    takes_number: bool = False
    words: tuple[str, ...] = ()
    attacks_only: bool = False
    # The answers among which the player chooses. Where there are none, the effect is passed over.
    options: Callable[["Game", Effect], list[Action]] | None = None
    # Whether it could change anything, by what the player can see. A Trainer card needs one that could.
    applies: Callable[["Game", Effect], object] = lambda game, effect: True


def _flip_damage(game: "Game", effect: Effect, _: Action) -> None:
    game.hit(effect.amount if game.flip() else 0)


def _bench_damage(game: "Game", effect: Effect, _: Action) -> None:
    for pokemon in game.foe.board[1:]:
        game.hurt(pokemon, effect.amount)


def _heal(game: "Game", effect: Effect, pokemon: Pokemon) -> None:
    amount = min(game.dealt if effect.word == EQUAL else effect.amount, pokemon.damage)
    pokemon.damage -= amount
    if amount and game.log is not None:
        game.log.append(f"{game.title(pokemon)} heals {amount} damage.")


def _afflict(game: "Game", side: Side, condition: str) -> None:
    side.afflict(condition)
    if game.log is not None:
        game.log.append(f"{game.title(side.board[0])} is {condition}.")


def _cure(game: "Game", effect: Effect, _: Action) -> None:
    game.own.conditions = HEALTHY


def _move_hand(game: "Game", pile: list[Card]) -> None:
    pile += game.own.hand
    game.own.hand.clear()


def _takeable(pile: list[Card], effect: Effect) -> list[Action]:
    cards = sorted(filter(GROUPS[effect.word], set(pile)), key=lambda card: card.name)
    return [(TAKE, card, 0) for card in cards]


def _take(game: "Game", pile: list[Card], answer: Action) -> None:
    assert answer[1]
    pile.remove(answer[1])
    game.own.hand.append(answer[1])


def _damaged(game: "Game", effect: Effect) -> list[Action]:
    return [(CHOOSE, None, place) for place, it in enumerate(game.own.board) if it.damage]


def _benched(side: Side) -> list[Action]:
    return [(CHOOSE, None, place) for place in range(1, len(side.board))]


def _gust(game: "Game", effect: Effect, answer: Action) -> None:
    game.foe.make_active(answer[2])
    # Any further damage is a new hit on another Pokémon.
    game.power = 0


def _devolve(game: "Game", effect: Effect, _: Action) -> None:
    foe, target = game.foe, game.foe.board[0]
    if target.beneath:
        foe.hand.append(target.card)
        target.card, target.beneath = target.beneath[-1], target.beneath[:-1]
        foe.conditions, game.power = HEALTHY, 0
        if game.log is not None:
            game.log.append(f"{game.title(target)} has lost its evolution.")


RULES: Final[dict[str, Rule]] = {
    "doDamage": Rule(
        "do {amount} damage", lambda game, it, _: game.hit(it.amount), takes_number=True, attacks_only=True
    ),
    "flipDamage": Rule(
        "flip a coin and do {amount} damage on heads", _flip_damage, takes_number=True, attacks_only=True
    ),
    "energyDamage": Rule(
        "do {amount} damage for each Energy on this Pokémon",
        lambda game, it, _: game.hit(it.amount * len(game.own.board[0].energy)),
        takes_number=True,
        attacks_only=True,
    ),
    "benchDamage": Rule("do {amount} damage to each of the foe's benched Pokémon", _bench_damage, True),
    "selfDamage": Rule(
        "do {amount} damage to your active Pokémon",
        lambda game, it, _: game.hurt(game.own.board[0], it.amount),
        takes_number=True,
    ),
    "healDamage": Rule(
        "heal your active Pokémon by {amount}",
        lambda game, it, _: _heal(game, it, game.own.board[0]),
        takes_number=True,
        words=(EQUAL,),
        applies=lambda game, _: game.own.board[0].damage,
    ),
    "healChosen": Rule(
        "heal one of your Pokémon by {amount}",
        lambda game, it, answer: _heal(game, it, game.own.board[answer[2]]),
        takes_number=True,
        options=_damaged,
        applies=_damaged,
    ),
    "inflict": Rule(
        "the foe's active Pokémon is now {word}",
        lambda game, it, _: _afflict(game, game.foe, it.word),
        words=CONDITIONS,
    ),
    "suffer": Rule(
        "your active Pokémon is now {word}",
        lambda game, it, _: _afflict(game, game.own, it.word),
        # Paralysis ends with its owner's turn, so it would end at once.
        words=tuple(it for it in CONDITIONS if it != PARALYZED),
    ),
    "cure": Rule(
        "end your active Pokémon's special conditions", _cure, applies=lambda game, _: game.own.conditions
    ),
    "discardEnergy": Rule(
        "discard {amount} Energy from your active Pokémon",
        lambda game, it, _: game.own.discard_energy(it.amount),
        takes_number=True,
        applies=lambda game, _: game.own.board[0].energy,
    ),
    "discardFoeEnergy": Rule(
        "the foe discards {amount} Energy from its active Pokémon",
        lambda game, it, _: game.foe.discard_energy(it.amount),
        takes_number=True,
        applies=lambda game, _: game.foe.board[0].energy,
    ),
    "devolve": Rule(
        "the foe's active Pokémon returns its top Evolution card to the hand",
        _devolve,
        applies=lambda game, _: game.foe.board[0].beneath,
    ),
    "draw": Rule(
        "draw {amount}",
        lambda game, it, _: game.draw(game.current, game.own.deck, it.amount),
        takes_number=True,
        applies=lambda game, _: game.own.deck,
    ),
    "discardHand": Rule("discard your hand", lambda game, it, _: _move_hand(game, game.own.discard)),
    "shuffleHand": Rule(
        "shuffle your hand into your deck", lambda game, it, _: _move_hand(game, game.own.deck)
    ),
    "search": Rule(
        "take {word} from your deck",
        lambda game, it, answer: _take(game, game.own.deck, answer),
        words=tuple(GROUPS),
        options=lambda game, it: _takeable(game.own.deck, it),
        applies=lambda game, _: game.own.deck,
    ),
    "recover": Rule(
        "take {word} from your discard pile",
        lambda game, it, answer: _take(game, game.own.discard, answer),
        words=tuple(GROUPS),
        options=lambda game, it: _takeable(game.own.discard, it),
        applies=lambda game, it: any(map(GROUPS[it.word], game.own.discard)),
    ),
    "switch": Rule(
        "make one of your benched Pokémon active",
        lambda game, it, answer: game.own.make_active(answer[2]),
        options=lambda game, _: _benched(game.own),
        applies=lambda game, _: len(game.own.board) > 1,
    ),
    "gust": Rule(
        "make one of the foe's benched Pokémon active",
        _gust,
        options=lambda game, _: _benched(game.foe),
        applies=lambda game, _: len(game.foe.board) > 1,
    ),
}


def mean_damage(effects: Sequence[Effect], energy: int) -> float:
    """To the foe's active Pokémon, from an attacker with so much Energy."""
    factors = {"doDamage": 1.0, "flipDamage": 0.5, "energyDamage": energy}
    return sum(it.amount * factors.get(it.name, 0) * (1 if it.coin is None else 0.5) for it in effects)


def describe(effects: Sequence[Effect]) -> str:
    sentences = []
    for it in effects:
        amount = "the damage done" if it.word == EQUAL else it.amount
        text = RULES[it.name].text.format(amount=amount, word=_GROUP_NAMES.get(it.word, it.word))
        if it.coin is not None:
            text = f"on {'heads' if it.coin else 'tails'}, {text}"
        sentences.append(f"{text[0].upper()}{text[1:]}.")
    return " ".join(sentences)
