"""Games between two players, and the match that `forewarn papers tcg` reports."""

import hashlib
import random
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Final, NamedTuple

from bot.errors import ForewarnError
from bot.lab.papers.experiments.saved_results import SavedResults
from bot.lab.papers.experiments.tables import ResultRow, ResultTable, RunSettings
from bot.lab.papers.tcg.cards import Deck
from bot.lab.papers.tcg.files import BUILT_IN_DECKS, Cards, load_deck
from bot.lab.papers.tcg.game import END_TURN, TIE, Game
from bot.lab.papers.tcg.players import GreedyPlayer, Player, RandomPlayer
from bot.lab.papers.tcg.search import METHODS, MoveBudget, UctPlayer
from bot.lab.papers.tcg.state import ATTACK, Action
from bot.lab.papers.tcg.view import View
from sets_db.progress import Progress

_SIMPLE_PLAYERS: Final[dict[str, Callable[[random.Random], Player]]] = {
    "greedy": lambda rng: GreedyPlayer(),
    "random": RandomPlayer,
}
PLAYERS: Final = (*METHODS, *_SIMPLE_PLAYERS)


@dataclass(frozen=True)
class Setup:
    """Who plays with what. Each pair is the player's and then the foe's."""

    players: tuple[str, str]
    # A game is played with one of these pairs, drawn at random.
    decks: Sequence[tuple[Deck, Deck]]
    limit: MoveBudget

    def __post_init__(self) -> None:
        for name in self.players:
            if name not in PLAYERS:
                raise ForewarnError(f"the card game has no agent {name!r}; choose from {', '.join(PLAYERS)}")

    def player(self, index: int, rng: random.Random) -> Player:
        name, own_rng = self.players[index], random.Random(rng.getrandbits(64))
        if name in METHODS:
            return UctPlayer(METHODS[name], self.limit, own_rng)
        return _SIMPLE_PLAYERS[name](own_rng)

    def deal(self, rng: random.Random, log: list[str] | None = None) -> tuple[Game, int]:
        """A new game, and the seat that a coin gives the player."""
        decks, seat = rng.choice(self.decks), rng.randrange(2)
        return Game.deal((decks[seat], decks[1 - seat]), random.Random(rng.getrandbits(64)).random, log), seat


def deck_pairs(names: Sequence[str], cards: Cards) -> list[tuple[Deck, Deck]]:
    """One deck serves both sides. With none, each built-in deck meets itself."""
    if len(names) > 2:
        raise ForewarnError("give --deck once for both sides, or twice for the player and then the foe")
    decks = [load_deck(name, cards) for name in names or BUILT_IN_DECKS]
    return [(decks[0], decks[-1])] if names else [(deck, deck) for deck in decks]


class Move(NamedTuple):
    view: View
    action: Action
    cpu_seconds: float


def moves(game: Game, players: Sequence[Player]) -> Iterator[Move]:
    """Plays the game to its end, and yields each move after it is made."""
    while game.winner is None:
        view, began = View(game), time.process_time()
        action = players[view.player].choose(view)
        spent = time.process_time() - began
        game.step(action)
        if view.table.turn:
            for player, seen in zip(players, game.seen, strict=True):
                player.observe(action, tuple(seen))
        yield Move(view, action, spent)


class _Record(NamedTuple):
    """A game as it is saved. A move counts if there was more than one legal action."""

    score: float
    iterations: float
    moves: float
    cpu_seconds: float
    foe_moves: float
    foe_cpu_seconds: float
    # The player's turns that ended with an attack, and those that it ended when it could have attacked.
    attacks: float
    missed_attacks: float


def _play(setup: Setup, rng: random.Random) -> _Record:
    game, seat = setup.deal(rng)
    player, foe = setup.player(0, rng), setup.player(1, rng)
    played = [it for it in moves(game, (foe, player) if seat else (player, foe)) if len(it.view.legal) > 1]
    own = [it for it in played if it.view.player == seat]
    other = [it for it in played if it.view.player != seat]
    return _Record(
        0.5 if game.winner == TIE else float(game.winner == seat),
        player.iterations,
        len(own),
        sum(it.cpu_seconds for it in own),
        len(other),
        sum(it.cpu_seconds for it in other),
        sum(it.action[0] == ATTACK for it in own),
        sum(it.action == END_TURN and any(action[0] == ATTACK for action in it.view.legal) for it in own),
    )


def run_match(setup: Setup, run: RunSettings, progress: Progress) -> ResultTable:
    label = "Card game: {} v {}".format(*setup.players)
    # Games with other cards must not be taken for these.
    decks = hashlib.sha256(repr(setup.decks).encode()).hexdigest()[:12]
    with SavedResults(run.file("tcg.jsonl"), lambda saved: _Record(*map(float, saved))) as saved:
        records = saved.results(
            f"{label}, {setup.limit}, decks {decks}, seed {run.seed}",
            run.games,
            lambda rng: _play(setup, rng),
            lambda done: progress(label, done, run.games),
        )
    total = _Record(*map(sum, zip(*records, strict=True)))
    times = (total.cpu_seconds, total.moves), (total.foe_cpu_seconds, total.foe_moves)
    own_ms, foe_ms = (round(1000 * seconds / max(count, 1), 2) for seconds, count in times)
    speed = round(total.iterations / total.cpu_seconds) if total.iterations and total.cpu_seconds else None
    row = ResultRow(*setup.players, None, total.score, len(records), (own_ms, foe_ms), 0, speed)
    chances = total.attacks + total.missed_attacks
    method = (
        f"The player's score, with a tie as half. A search has {setup.limit} a move, and the paper's ran at "
        f"3,000 iterations a second. The player passed up {total.missed_attacks:,.0f} of its {chances:,.0f} "
        "chances to end a turn with an attack."
    )
    return ResultTable("Uhlenkamp and Chenhall, section 3.1: the card game", method, [row])
