"""Tables 4.1, 4.4 and 4.5. As in the thesis, the players see the whole battle.

Norström, "Comparison of Artificial Intelligence Algorithms for Pokémon Battles", 2019.
"""

import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial

from bot.lab.papers.agents.base import SearchLimit
from bot.lab.papers.agents.baselines import any_move, next_in_sequence
from bot.lab.papers.agents.linear import Action, LinearPolicy, trained_policy
from bot.lab.papers.agents.monte_carlo import MctsOptions, MonteCarloOptions
from bot.lab.papers.agents.worlds import AnyGame, Policy, Worlds, any_choice, finish_battle
from bot.lab.papers.experiments.saved_results import SavedResults
from bot.lab.papers.experiments.scenarios import (
    ATTACK,
    BEST_SEQUENCE,
    PREPARE,
    SimpleGame,
    simple_actions,
    starter_actions,
    starter_battle,
)
from bot.lab.papers.experiments.tables import ResultRow, ResultTable, RunSettings
from bot.lab.papers.training.games import battle_generator, play
from bot.lab.papers.training.learners import paper_team
from bot.lab.papers.training.linear import LAST_TURN, train_averaged
from engine.state import Battle
from engine.terms import Winner
from sets_db.progress import Progress

# A row without a search is cheap, so it plays this many times the games.
_CHEAP_FACTOR = 25
_SEARCHES = {"monte-carlo", "mcts"}
# At the thesis's 0.1, updates that are applied together after a long game diverge.
_SIMPLE_RATE, _STARTER_RATE = 0.05, 0.02
_TABLE_4_1 = {"monte-carlo": 38.3, "mcts": 83.8, "linear": 100.0}
_TABLE_4_4 = (
    ("sequence", "sequence", 67.1),
    ("sequence", "linear", 67.9),
    ("sequence", "mcts", 69.6),
    ("linear", "sequence", 63.2),
    ("linear", "mcts", 60.1),
    ("mcts", "sequence", 65.7),
    ("mcts", "linear", 72.9),
)
# With the wins of each of the two.
_TABLE_4_5 = (
    ("random-moves", "random", 90.7, 5.6),
    ("linear", "random", 98.4, 1.5),
    ("linear", "random-moves", 91.8, 7.8),
    ("monte-carlo", "random", 100.0, 0.0),
    ("monte-carlo", "random-moves", 93.0, 6.0),
    ("monte-carlo", "linear", 62.0, 37.0),
)


def _searching(
    options: MonteCarloOptions | MctsOptions, playouts: int, finish: Callable[[AnyGame], None]
) -> Policy[AnyGame]:
    def policy(game: AnyGame, side: int, allowed: int, rng: random.Random) -> int:
        return options.search(Worlds([game], side, allowed, finish), SearchLimit(playouts), rng).code

    return policy


def _learning(
    run: RunSettings,
    describe: Callable[[AnyGame, int, Sequence[int]], list[Action]],
    deal: Callable[[random.Random], AnyGame],
    rate: float,
) -> Policy[AnyGame]:
    """It trains when it is first asked, so a finished row costs nothing to show again."""

    @cache
    def trained() -> Policy[AnyGame]:
        policy = LinearPolicy(describe, {})
        train_averaged(policy, deal, run.training_games, rate, 0.2, random.Random(run.seed))
        return policy

    return lambda game, side, allowed, rng: trained()(game, side, allowed, rng)


def _lower_a_stat_once(battle: Battle, side: int, allowed: int, rng: random.Random) -> int:
    """The best sequence for both starters, by Table 4.2."""
    return next_in_sequence((PREPARE, ATTACK), battle.turn, allowed)


def _plays_best_sequence(policy: Policy[SimpleGame], rng: random.Random) -> int:
    """It plays itself. The game is left as soon as the first player strays."""
    game = SimpleGame(rng)
    for best in BEST_SEQUENCE:
        if policy(game, 0, game.legal(0), rng) != best:
            return 0
        game.step(best, policy(game, 1, game.legal(1), rng))
    return 1


@dataclass(frozen=True)
class _Scenarios:
    run: RunSettings
    saved: SavedResults[int]
    progress: Progress

    def results(
        self, table: str, players: tuple[str, str], game: Callable[[random.Random], int]
    ) -> list[int]:
        run, searches = self.run, bool(_SEARCHES.intersection(players))
        games = run.games if searches else run.games * _CHEAP_FACTOR
        label = f"Table {table}: {players[0]} v {players[1]}"
        budget = f"playouts {run.playouts * searches}, training {run.training_games * ('linear' in players)}"
        row = f"{label}, {budget}, seed {run.seed}"
        return self.saved.results(row, games, game, lambda done: self.progress(label, done, games))

    def winners(
        self,
        table: str,
        players: tuple[str, str],
        policies: dict[str, Policy[Battle]],
        deal: Callable[[random.Random], Battle],
    ) -> list[int]:
        first, second = policies[players[0]], policies[players[1]]
        return self.results(table, players, lambda rng: play(deal(rng), first, second, rng, LAST_TURN))

    def simple(self) -> ResultTable:
        run = self.run
        policies = {
            "monte-carlo": _searching(MctsOptions(depth=1, epsilon=0), run.playouts, SimpleGame.finish),
            "mcts": _searching(MctsOptions(depth=15, epsilon=0), run.playouts, SimpleGame.finish),
            "linear": _learning(run, simple_actions, SimpleGame, _SIMPLE_RATE),
        }
        method = f"Games played with the best sequence. {self._budget()}"
        result_table = ResultTable("Norström, Table 4.1: the simple game", method)
        for name, theirs in _TABLE_4_1.items():
            results = self.results("4.1", (name, name), partial(_plays_best_sequence, policies[name]))
            result_table.rows.append(ResultRow(name, name, theirs, sum(results), len(results)))
        return result_table

    def starter(self) -> ResultTable:
        policies: dict[str, Policy[Battle]] = {
            "sequence": _lower_a_stat_once,
            "linear": _learning(self.run, starter_actions, starter_battle, _STARTER_RATE),
            "mcts": _searching(MctsOptions(), self.run.playouts, finish_battle),
        }
        method = f"Games won by Charmander, the player, against Squirtle. {self._budget()}"
        result_table = ResultTable("Norström, Table 4.4: the starter battle", method)
        for player, foe, theirs in _TABLE_4_4:
            winners = self.winners("4.4", (player, foe), policies, starter_battle)
            result_table.rows.append(ResultRow(player, foe, theirs, winners.count(0), len(winners)))
        return result_table

    def overused(self) -> ResultTable:
        policies: dict[str, Policy[Battle]] = {
            "random": any_choice,
            "random-moves": any_move,
            "linear": trained_policy(),
            "monte-carlo": _searching(MonteCarloOptions(), self.run.playouts, finish_battle),
        }
        deal = battle_generator("gen1ou", paper_team("gen1ou"))
        method = (
            f"Games won. A tie is a win for both, and nobody wins after {LAST_TURN} turns. "
            f"{self.run.playouts:,} playouts a decision, and the shipped linear model."
        )
        result_table = ResultTable("Norström, Table 4.5: the gen1ou mirror", method)
        for player, foe, *figures in _TABLE_4_5:
            winners = self.winners("4.5", (player, foe), policies, deal)
            for side, (one, other) in enumerate(((player, foe), (foe, player))):
                wins = winners.count(side) + winners.count(Winner.TIE)
                result_table.rows.append(ResultRow(one, other, figures[side], wins, len(winners)))
        return result_table

    def _budget(self) -> str:
        return f"{self.run.playouts:,} playouts a decision, and {self.run.training_games:,} training games."


def rerun(run: RunSettings, progress: Progress) -> Iterator[ResultTable]:
    with SavedResults(run.file("norstrom.jsonl"), int) as saved:
        scenarios = _Scenarios(run, saved, progress)
        yield from (scenarios.simple(), scenarios.starter(), scenarios.overused())
