"""The paper's two heuristics: for the first Pokémon, and for a position. Section 2.2.2."""

import math
from typing import Final

from bot.lab.papers.tcg.cards import Card, readiness
from bot.lab.papers.tcg.game import END_TURN, TIE, Game
from bot.lab.papers.tcg.state import END, Action, Side

_HP_FOR_A_RETREAT_ENERGY: Final = 10
# The paper gives no weights. These are log-odds of winning. They come from a logistic regression on games
# between greedy players who sometimes act at random, and were then rounded and adjusted.
_PRIZE_LEFT: Final = -0.45
_DAMAGE_TAKEN: Final = -0.0055
_EVOLUTION: Final = 0.27
# Energy and attacks are worth more on a Pokémon that will last, so these two are for each HP it has left.
_USEFUL_ENERGY: Final = 0.0027
_READY_DAMAGE: Final = 0.00005
_BEST_DAMAGE: Final = 0.003
_ACTIVE_DAMAGE: Final = 0.002
# It is divided by the number of Pokémon in play.
_THIN_BOARD: Final = -0.5
_CONDITION: Final = -0.4
_CARD_IN_HAND: Final = 0.08
_CARD_IN_DECK: Final = 0.4
# Cards in the hand or the deck beyond this many add nothing.
_ENOUGH_CARDS: Final = 6
_HAVING_THE_TURN: Final = 0.25


def opening_worth(card: Card) -> int:
    return card.hp - _HP_FOR_A_RETREAT_ENERGY * card.retreat


def opening_action(legal: list[Action]) -> Action:
    """The best Basic Pokémon is active, and the others go on the bench, best first."""
    placings = (action for action in legal if action[0] != END)
    return max(placings, key=lambda it: opening_worth(it[1]) if it[1] else 0, default=END_TURN)


def _worth(side: Side) -> float:
    total, damages = 0.0, []
    for it in side.board:
        ready = readiness(it.card, it.energy)
        damages.append(ready.damage)
        total += _DAMAGE_TAKEN * it.damage + _EVOLUTION * len(it.beneath)
        total += it.hp * (_USEFUL_ENERGY * ready.useful_energy + _READY_DAMAGE * ready.damage)
    return (
        total
        + _PRIZE_LEFT * len(side.prizes)
        + _BEST_DAMAGE * max(damages)
        + _ACTIVE_DAMAGE * damages[0]
        + _THIN_BOARD / len(side.board)
        + _CONDITION * len(side.conditions)
        + _CARD_IN_HAND * min(len(side.hand), _ENOUGH_CARDS)
        + _CARD_IN_DECK * min(len(side.deck), _ENOUGH_CARDS)
    )


def evaluate(game: Game, player: int) -> float:
    """The player's expected score. Both sides are measured alike, and the difference counts."""
    if game.winner is not None:
        return 0.5 if game.winner == TIE else float(game.winner == player)
    lead = _worth(game.own) - _worth(game.foe) + _HAVING_THE_TURN
    # The logistic function, in a form that cannot overflow.
    return 0.5 + 0.5 * math.tanh((lead if game.current == player else -lead) / 2)
