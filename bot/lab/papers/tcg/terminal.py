"""A game between a person and an agent, in plain text."""

import difflib
import random
from collections import Counter
from collections.abc import Iterable
from typing import Final

from bot.errors import ForewarnError
from bot.lab.papers.tcg.cards import Card
from bot.lab.papers.tcg.commands import SYNTAX, command_of, parse_command
from bot.lab.papers.tcg.effects import describe
from bot.lab.papers.tcg.files import Cards, key_of
from bot.lab.papers.tcg.game import TIE
from bot.lab.papers.tcg.match import Setup, moves
from bot.lab.papers.tcg.players import Player
from bot.lab.papers.tcg.state import Action
from bot.lab.papers.tcg.view import View

_YOU: Final = "Player"
_BOT: Final = "Bot"
_HELP: Final = (
    *SYNTAX.values(),
    ("card NAME", "Read a card."),
    ("discards", "Look through both discard piles."),
    ("quit", "Leave the game."),
)


def _listed(names: Iterable[str]) -> str:
    return ", ".join(name if count == 1 else f"{count} {name}" for name, count in Counter(names).items())


def _cards(cards: Iterable[Card]) -> str:
    return _listed(sorted(card.name for card in cards)) or "nothing"


def card_text(card: Card) -> str:
    if card.kind == "energy":
        return f"{card.name}: provides one {card.type} Energy."
    if card.kind != "pokemon":
        return f"{card.name} ({card.kind.title()}): {describe(card.effects)}"
    facts = [
        f"evolves from {card.evolves_from}" if card.evolves_from else "Basic",
        card.type,
        f"{card.hp} HP",
        card.weakness and f"weak to {card.weakness}",
        card.resistance and f"resists {card.resistance}",
        f"retreat cost {card.retreat}",
    ]
    attacks = (f"  {it.name} ({_listed(it.cost) or 'free'}): {describe(it.effects)}" for it in card.attacks)
    return "\n".join([f"{card.name}: {', '.join(filter(None, facts))}", *attacks])


def table_text(view: View) -> str:
    game = view.table
    lines = [f"--- Turn {game.turn} ---" if game.turn else "--- Set-up ---"]
    for player in (1 - view.player, view.player):
        side, is_own = game.sides[player], player == view.player
        lines.append(
            f"{_YOU if is_own else _BOT}: {view.prizes[player]} prizes to take, {view.decks[player]} in the "
            f"deck, {len(side.hand) if is_own else view.foe_hand} in the hand"
        )
        for place, it in enumerate(side.board):
            notes = [f"{it.hp}/{it.card.hp} HP", _listed(card.type for card in it.energy)]
            if side.has_active and not place:
                notes += "active", *sorted(side.conditions)
            lines.append(f"  {place + 1}. {it.card.name}: {', '.join(filter(None, notes))}")
    lines.append(f"Your hand: {_cards(game.sides[view.player].hand)}")
    if game.pending:
        lines.append(describe([game.pending[0]._replace(coin=None)]))
    elif game.turn and not game.sides[view.player].has_active:
        lines.append("Choose your next active Pokémon.")
    lines += (f"  [{number}] {command_of(action)}" for number, action in enumerate(view.legal, 1))
    return "\n".join(lines)


class Person(Player):
    def __init__(self, cards: Cards) -> None:
        self._cards = cards

    def choose(self, view: View) -> Action:
        """Raises EOFError when the person leaves."""
        print(f"\n{table_text(view)}")
        menu = {str(number): action for number, action in enumerate(view.legal, 1)}
        while (line := input("> ").strip().lower()) not in ("quit", "exit"):
            if answer := self._look_up(line, view):
                print(answer)
            elif line in menu:
                return menu[line]
            elif line.isdecimal():
                print(f"The list goes from 1 to {len(menu)}.")
            else:
                try:
                    return parse_command(line, view.legal)
                except ForewarnError as error:
                    print(error)
        raise EOFError

    def _look_up(self, line: str, view: View) -> str:
        """The answer to a line that asks for something and is not a move."""
        word, _, rest = line.partition(" ")
        if not word:
            return table_text(view)
        if word in ("help", "?"):
            return "\n".join(f"{form:<19}{meaning}" for form, meaning in _HELP)
        if word == "discards":
            piles = (view.table.sides[it].discard for it in (view.player, 1 - view.player))
            return "\n".join(
                f"{name}: {_cards(pile)}" for name, pile in zip((_YOU, _BOT), piles, strict=True)
            )
        if word == "card":
            key = key_of(rest)
            found = [it for it in self._cards if key and it.startswith(key)]
            found = found or difflib.get_close_matches(key, self._cards, n=1)
            return "\n".join(card_text(self._cards[it]) for it in found) or "There is no such card."
        return ""


def play_in_terminal(setup: Setup, cards: Cards, rng: random.Random) -> None:
    """The person takes the place of the set-up's first player."""
    log: list[str] = []
    game, seat = setup.deal(rng, log)
    person, bot = Person(cards), setup.player(1, rng)
    game.names = (_BOT, _YOU) if seat else (_YOU, _BOT)
    print(f"You go {'second' if seat else 'first'}. Type a command or its number, or help.", *log, sep="\n")
    log.clear()
    try:
        for view, action, _ in moves(game, (bot, person) if seat else (person, bot)):
            # The bot's first Pokémon are face down.
            if view.table.turn or view.player == seat:
                print(f"{game.names[view.player]}: {command_of(action)}")
            if drawn := [it for it in game.seen[seat] if isinstance(it, Card)]:
                log.append(f"You draw {_cards(drawn)}.")
            print("".join(f"  {line}\n" for line in log), end="")
            log.clear()
    except EOFError:
        print("You left the game.")
        return
    result = "It is a tie" if game.winner == TIE else "You win" if game.winner == seat else "The bot wins"
    print(f"\n{result}: {game.reason}.")
