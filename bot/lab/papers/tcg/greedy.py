"""A rule-based policy that looks no further than the present action. It reads only what its player sees."""

from typing import Final

from bot.lab.papers.tcg.cards import Card, Effect, readiness
from bot.lab.papers.tcg.game import Game, damage_to
from bot.lab.papers.tcg.heuristics import opening_worth
from bot.lab.papers.tcg.state import (
    ATTACH,
    ATTACK,
    BENCH,
    CHOOSE,
    END,
    EVOLVE,
    PLAY,
    RETREAT,
    TAKE,
    Action,
    Pokemon,
    Side,
)

# An action's rank, and then its worth among the actions of that rank. What ranks below END is never done.
_Score = tuple[int, float]
_RANKS: Final = {END: 0, ATTACK: 1, RETREAT: 2, PLAY: 3, ATTACH: 4, EVOLVE: 5, BENCH: 6, CHOOSE: 7, TAKE: 7}
_NEVER: Final[_Score] = (-1, 0.0)
_SMALL_HAND: Final = 4
_DECK_RESERVE: Final = 5
# What a change of the active Pokémon must add to this turn's damage.
_WORTH_A_SWITCH: Final = 30


def greedy_action(game: Game, legal: list[Action]) -> Action:
    """Bench, evolve, attach, play the Trainer cards that help, retreat for a harder hit, and hit hardest."""
    return max(legal, key=lambda action: _score(game, action))


def _score(game: Game, action: Action) -> _Score:
    verb, card, place = action
    own = game.sides[game.mover]
    worth = 0.0
    if verb == CHOOSE:
        worth = _target_worth(game, place)
    elif verb == RETREAT:
        worth = _hit(own.board[place], game.foe) - _hit(own.board[0], game.foe)
        if worth < _WORTH_A_SWITCH:
            return _NEVER
    elif card is None:
        pass
    elif verb == ATTACH:
        it = own.board[place]
        useful = readiness(it.card, (*it.energy, card)).useful_energy
        helps = useful > readiness(it.card, it.energy).useful_energy
        worth = 1000 * helps + 500 * (helps and not place) + 50 * useful + it.hp
    elif verb == ATTACK:
        worth = card.attacks[place].mean_damage
    elif verb == PLAY:
        if not all(_helps(game, effect) for effect in card.effects):
            return _NEVER
        worth = card.kind == "item"
    elif verb == TAKE:
        worth = _card_worth(own, card)
    else:
        worth = -place if verb == EVOLVE else opening_worth(card)
    return _RANKS[verb], worth


def _hit(attacker: Pokemon, foe: Side, place: int = 0) -> float:
    power = readiness(attacker.card, attacker.energy).damage
    return damage_to(foe.board[place].card, attacker.card, power)


def _can_knock_out(game: Game, place: int) -> bool:
    return _hit(game.own.board[0], game.foe, place) >= game.foe.board[place].hp


def _target_worth(game: Game, place: int) -> float:
    asked = game.pending[0].name if game.pending else "switch"
    if asked == "gust":
        target = game.foe.board[place]
        return 1000 * _can_knock_out(game, place) + 50 * len(target.energy) - target.hp
    it = game.sides[game.mover].board[place]
    if asked == "healChosen":
        return min(it.damage, game.pending[0].amount) + (not place)
    return _hit(it, game.sides[1 - game.mover]) + 10 * len(it.energy) + it.hp / 10


def _card_worth(own: Side, card: Card) -> float:
    if card.kind == "energy":
        return sum(readiness(it.card, (*it.energy, card)).useful_energy for it in own.board)
    fits = any(it.card.name == card.evolves_from for it in own.board)
    return 1000 * (fits and card not in own.hand) + 500 * card.is_basic + card.hp


def _helps(game: Game, effect: Effect) -> bool:
    own, name = game.own, effect.name
    if name in ("discardHand", "shuffleHand"):
        return len(own.hand) <= _SMALL_HAND
    if name == "draw":
        return len(own.deck) >= effect.amount + _DECK_RESERVE
    if name == "healChosen":
        return any(it.damage >= effect.amount for it in own.board)
    if name == "switch":
        now = 0.0 if own.conditions else _hit(own.board[0], game.foe)
        return any(_hit(it, game.foe) >= now + _WORTH_A_SWITCH for it in own.board[1:])
    if name == "gust":
        benched = range(1, len(game.foe.board))
        return not _can_knock_out(game, 0) and any(_can_knock_out(game, place) for place in benched)
    return True
