"""What one player knows, and the games that it may be in. Section 3.2 of the paper."""

from operator import attrgetter

from bot.lab.papers.tcg.cards import Card
from bot.lab.papers.tcg.game import Game
from bot.lab.papers.tcg.state import Luck, pop_random


def _no_luck() -> float:
    raise AssertionError("a view is sampled before it is played on")


class View:
    """The mover's view. It knows both deck lists, but not where an unseen card lies."""

    def __init__(self, game: Game) -> None:
        self.player = game.mover
        self.legal = game.legal()
        # A copy in which each side's unseen cards are all in its deck, in order of name.
        self.table = game.copy(_no_luck)
        own, foe = self.table.sides[self.player], self.table.sides[1 - self.player]
        if not game.turn:
            # The first Pokémon are put down face down.
            foe.hand += [it.card for it in foe.board]
            foe.board, foe.has_active = [], False
        self.prizes = len(self.table.sides[0].prizes), len(self.table.sides[1].prizes)
        self.decks = len(self.table.sides[0].deck), len(self.table.sides[1].deck)
        self.foe_hand = len(foe.hand)
        _gather(foe.deck, foe.hand, foe.prizes)
        # A player who is searching its deck sees what is there, and so knows its prizes.
        if game.pending and game.pending[0].name == "search":
            _gather(own.deck)
            _gather(own.prizes)
        else:
            _gather(own.deck, own.prizes)

    def sample(self, luck: Luck) -> Game:
        """A game that looks the same to the player, with the unseen cards dealt at random."""
        game = self.table.copy(luck)
        for side, prizes in zip(game.sides, self.prizes, strict=True):
            side.prizes = side.prizes or [pop_random(side.deck, luck) for _ in range(prizes)]
        foe = game.sides[1 - self.player]
        foe.hand = [pop_random(foe.deck, luck) for _ in range(self.foe_hand)]
        return game


def _gather(pile: list[Card], *others: list[Card]) -> None:
    for other in others:
        pile += other
        other.clear()
    pile.sort(key=attrgetter("name"))
