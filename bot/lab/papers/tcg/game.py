"""The rules: which actions are legal, and what each does. Section 1.1 of the paper."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import Final

from bot.lab.papers.tcg.cards import Card, Deck, Effect, readiness
from bot.lab.papers.tcg.effects import RULES
from bot.lab.papers.tcg.state import (
    ACTIVE,
    ASLEEP,
    ATTACH,
    ATTACK,
    BENCH,
    BURNED,
    CHOOSE,
    CONFUSED,
    END,
    EVOLVE,
    HEALTHY,
    PARALYZED,
    PLAY,
    POISONED,
    RETREAT,
    TAKE,
    Action,
    Luck,
    Pokemon,
    Side,
    pop_random,
)

HAND_SIZE: Final = 7
PRIZES: Final = 6
BOARD_SIZE: Final = 6
TIE: Final = -1
END_TURN: Final[Action] = (END, None, 0)
# Only cards that refill the deck can make a game this long.
LAST_TURN: Final = 300
_WEAKNESS_FACTOR: Final = 2
_RESISTANCE: Final = 20
_POISON_DAMAGE: Final = 10
_BURN_DAMAGE: Final = 20
_CONFUSION_DAMAGE: Final = 30
_IMMOBILE: Final = frozenset((ASLEEP, PARALYZED))


def damage_to(target: Card, attacker: Card, power: float) -> float:
    if target.weakness == attacker.type:
        power *= _WEAKNESS_FACTOR
    return max(power - _RESISTANCE, 0) if target.resistance == attacker.type else power


@dataclass(slots=True, eq=False)
class Game:
    """Players are 0 and 1, and player 0 has the first turn."""

    sides: tuple[Side, Side]
    luck: Luck
    # Whose turn it is, that player's side, and the other.
    current: int
    own: Side
    foe: Side
    # Who acts next, which is not the current player when the other must replace a Pokémon.
    mover: int = 0
    # It is 0 while the players set up.
    turn: int = 0
    # What may be done once a turn and has been: ATTACH, RETREAT, or PLAY for a Supporter.
    spent: tuple[str, ...] = ()
    # The effects of a card that are still to happen. Between actions, the first waits for an answer.
    pending: tuple[Effect, ...] = ()
    # The card's coin, once one of its effects has needed it.
    coin: bool | None = None
    # Whether the turn is over once the pending effects and any replacements are.
    ending: bool = False
    # The attack's damage so far, before and after weakness and resistance.
    power: int = 0
    dealt: int = 0
    winner: int | None = None
    # Why the winner won.
    reason: str = ""
    # For each player, what chance has shown it since the last action began: coins, and its own draws.
    seen: tuple[list[Hashable], list[Hashable]] = field(default_factory=lambda: ([], []))
    # Sentences about what both players can see, if anyone is reading, with the players' names.
    log: list[str] | None = None
    names: tuple[str, str] = ("Player 1", "Player 2")

    @staticmethod
    def deal(decks: Sequence[Deck], luck: Luck, log: list[str] | None = None) -> "Game":
        """Each deck must hold a Basic Pokémon."""
        sides = Side(list(decks[0])), Side(list(decks[1]))
        game = Game(sides, luck, 0, sides[0], sides[1], log=log)
        redraws = [0, 0]
        for player, side in enumerate(sides):
            game.draw(player, side.deck, HAND_SIZE)
            while not any(card.is_basic for card in side.hand):
                redraws[player] += 1
                side.deck += side.hand
                side.hand.clear()
                game.draw(player, side.deck, HAND_SIZE)
            side.prizes = [pop_random(side.deck, luck) for _ in range(PRIZES)]
        for player, side in enumerate(sides):
            game.draw(player, side.deck, redraws[1 - player] - redraws[player])
        if log is not None and any(redraws):
            log.append(f"Opening hands were redrawn {redraws[0]} and {redraws[1]} times.")
        return game

    def copy(self, luck: Luck) -> "Game":
        """It keeps no log."""
        sides = self.sides[0].copy(), self.sides[1].copy()
        return Game(
            sides,
            luck,
            self.current,
            sides[self.current],
            sides[1 - self.current],
            self.mover,
            self.turn,
            self.spent,
            self.pending,
            self.coin,
            self.ending,
            self.power,
            self.dealt,
            self.winner,
            self.reason,
        )

    def legal(self) -> list[Action]:
        """The mover's actions, which never depend on a card that the mover cannot see."""
        if self.winner is not None:
            return []
        if self.pending:
            options = RULES[self.pending[0].name].options
            assert options
            return options(self, self.pending[0])
        side = self.sides[self.mover]
        if not self.turn:
            basics = [card for card in dict.fromkeys(side.hand) if card.is_basic]
            if not side.has_active:
                return [(ACTIVE, card, 0) for card in basics]
            return [*((BENCH, card, 0) for card in basics if len(side.board) < BOARD_SIZE), END_TURN]
        if not side.has_active:
            return [(CHOOSE, None, place) for place in range(len(side.board))]
        return self._turn_actions()

    def _turn_actions(self) -> list[Action]:
        side, spent, turn = self.own, self.spent, self.turn
        board = side.board
        actions: list[Action] = []
        for card in dict.fromkeys(side.hand):
            kind = card.kind
            if kind == "energy":
                if ATTACH not in spent:
                    for place in range(len(board)):
                        actions.append((ATTACH, card, place))
            elif card.evolves_from:
                for place, it in enumerate(board):
                    # Nothing evolves on either player's first turn.
                    if it.card.name == card.evolves_from and it.since < turn and turn > 2:
                        actions.append((EVOLVE, card, place))
            elif kind == "pokemon":
                if len(board) < BOARD_SIZE:
                    actions.append((BENCH, card, 0))
            elif kind == "item" or PLAY not in spent:
                for effect in card.effects:
                    if RULES[effect.name].applies(self, effect):
                        actions.append((PLAY, card, 0))
                        break
        if side.conditions.isdisjoint(_IMMOBILE):
            active = board[0]
            if len(active.energy) >= active.card.retreat and RETREAT not in spent:
                for place in range(1, len(board)):
                    actions.append((RETREAT, None, place))
            if turn > 1:
                for index in readiness(active.card, active.energy).attacks:
                    actions.append((ATTACK, active.card, index))
        actions.append(END_TURN)
        return actions

    def step(self, action: Action) -> None:
        """The action must be one of `legal()`."""
        self.seen = [], []
        _STEPS[action[0]](self, action)

    def _from_hand(self, action: Action) -> Card:
        card = action[1]
        assert card
        self.own.hand.remove(card)
        return card

    def _put_in_play(self, action: Action) -> None:
        self.own.board.append(Pokemon(self._from_hand(action), self.turn))
        self.own.has_active = True

    def _evolve(self, action: Action) -> None:
        it = self.own.board[action[2]]
        it.beneath, it.card, it.since = (*it.beneath, it.card), self._from_hand(action), self.turn
        if not action[2]:
            self.own.conditions = HEALTHY
        if it.damage >= it.card.hp:
            self._settle()

    def _attach(self, action: Action) -> None:
        self.own.board[action[2]].energy += (self._from_hand(action),)
        self.spent += (ATTACH,)

    def _play(self, action: Action) -> None:
        card = self._from_hand(action)
        self.own.discard.append(card)
        if card.kind == "supporter":
            self.spent += (PLAY,)
        self.coin = None
        self._resolve(card.effects)

    def _retreat(self, action: Action) -> None:
        self.own.discard_energy(self.own.board[0].card.retreat)
        self.own.make_active(action[2])
        self.spent += (RETREAT,)

    def _attack(self, action: Action) -> None:
        attacker = self.own.board[0]
        self.ending, self.coin, self.power, self.dealt = True, None, 0, 0
        if CONFUSED in self.own.conditions and not self.flip("confusion"):
            self.hurt(attacker, _CONFUSION_DAMAGE)
            self._resolve(())
        else:
            self._resolve(attacker.card.attacks[action[2]].effects)

    def _end(self, action: Action) -> None:
        if self.turn or self.current:
            self.ending = True
            self._resolve(())
        else:
            self._pass_over()

    def _answer(self, action: Action) -> None:
        if self.pending:
            RULES[self.pending[0].name].act(self, self.pending[0], action)
            self._resolve(self.pending[1:])
        else:
            self.sides[self.mover].make_active(action[2])
            self._settle()

    def _resolve(self, effects: tuple[Effect, ...]) -> None:
        """Carries out effects until one needs an answer."""
        for index, effect in enumerate(effects):
            if effect.coin is not None:
                if self.coin is None:
                    self.coin = self.flip()
                if self.coin != effect.coin:
                    continue
            rule = RULES[effect.name]
            if not rule.options:
                rule.act(self, effect, END_TURN)
            elif rule.options(self, effect):
                self.pending = effects[index:]
                return
        self.pending = ()
        if self.ending and (self.own.conditions or self.foe.conditions):
            self._knock_out()
            if self.winner is None:
                self._check_conditions(self.own)
                self._check_conditions(self.foe)
        self._settle()

    def _check_conditions(self, side: Side) -> None:
        """Between turns."""
        if POISONED in side.conditions:
            self.hurt(side.board[0], _POISON_DAMAGE, " from poison")
        if BURNED in side.conditions:
            self.hurt(side.board[0], _BURN_DAMAGE, " from its burn")
        for condition, cause in ((BURNED, "the burn"), (ASLEEP, "sleep")):
            if condition in side.conditions and self.flip(cause):
                side.conditions -= {condition}
        if side is self.own:
            side.conditions -= {PARALYZED}

    def _settle(self) -> None:
        """Takes away what is knocked out, and finds who acts next."""
        self._knock_out()
        if self.winner is not None:
            return
        if not self.foe.has_active:
            self.mover = 1 - self.current
        elif not (self.ending and self.own.has_active):
            self.mover = self.current
        else:
            self._begin_turn()

    def _knock_out(self) -> None:
        fallen = [(side, it) for side in self.sides for it in side.board if it.damage >= it.card.hp]
        for side, it in fallen:
            taker = int(side is self.sides[0])
            if self.log is not None:
                self.log.append(f"{self.title(it)} is knocked out, and {self.names[taker]} takes a prize.")
            if it is side.board[0]:
                side.has_active, side.conditions = False, HEALTHY
            side.board.remove(it)
            side.discard += it.cards
            self.draw(taker, self.sides[taker].prizes, 1)
        if fallen:
            self._find_winner()

    def _find_winner(self) -> None:
        """If both have won at once, it is the one who has won in more ways."""
        first, second = self.sides
        ways = (not first.prizes) + (not second.board), (not second.prizes) + (not first.board)
        if ways[0] != ways[1]:
            self.winner = int(ways[1] > ways[0])
            by_prizes = not self.sides[self.winner].prizes
            self.reason = "the last prize is taken" if by_prizes else "the last Pokémon is knocked out"
        elif ways[0]:
            self.winner, self.reason = TIE, "both have won at once"

    def _pass_over(self) -> None:
        self.current = self.mover = 1 - self.current
        self.own, self.foe = self.foe, self.own

    def _begin_turn(self) -> None:
        self._pass_over()
        self.turn += 1
        self.spent, self.ending = (), False
        if not self.own.deck:
            self.winner, self.reason = 1 - self.current, "the deck has run out"
        elif self.turn > LAST_TURN:
            self.winner, self.reason = TIE, f"{LAST_TURN} turns have been played"
        else:
            self.draw(self.current, self.own.deck, 1)

    def draw(self, player: int, pile: list[Card], count: int) -> None:
        """As many as there are, if the pile is short."""
        for _ in range(min(count, len(pile))):
            card = pop_random(pile, self.luck)
            self.sides[player].hand.append(card)
            self.seen[player].append(card)

    def flip(self, cause: str = "the card") -> bool:
        heads = self.luck() < 0.5
        self.seen[0].append(heads)
        self.seen[1].append(heads)
        if self.log is not None:
            self.log.append(f"The coin for {cause} is {'heads' if heads else 'tails'}.")
        return heads

    def hit(self, power: int) -> None:
        """Adds to the attack's damage, to whose sum weakness and resistance apply once."""
        attacker, target = self.own.board[0].card, self.foe.board[0]
        before = damage_to(target.card, attacker, self.power)
        self.power += power
        amount = int(damage_to(target.card, attacker, self.power) - before)
        self.dealt += amount
        self.hurt(target, amount)

    def hurt(self, pokemon: Pokemon, amount: int, cause: str = "") -> None:
        pokemon.damage += amount
        if amount and self.log is not None:
            self.log.append(f"{self.title(pokemon)} takes {amount} damage{cause}.")

    def title(self, pokemon: Pokemon) -> str:
        return f"{self.names[pokemon in self.sides[1].board]}'s {pokemon.card.name}"


_STEPS: Final[dict[str, Callable[[Game, Action], None]]] = {
    ACTIVE: Game._put_in_play,
    BENCH: Game._put_in_play,
    EVOLVE: Game._evolve,
    ATTACH: Game._attach,
    PLAY: Game._play,
    RETREAT: Game._retreat,
    ATTACK: Game._attack,
    END: Game._end,
    CHOOSE: Game._answer,
    TAKE: Game._answer,
}
