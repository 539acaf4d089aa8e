"""A few live games, with the bot's reasoning shown as it plays."""

from collections import Counter
from pathlib import Path

from rich.console import Console
from rich.text import Text

from bot.client.showdown.battle import Asked, Battle
from bot.client.showdown.listener import BattleListener
from bot.lab.arena.contestants import parse_contestant
from bot.lab.arena.games import Conditions, Game, Result
from bot.lab.arena.live_players import AgentClient
from bot.lab.arena.referees.live import LivePlayer, LiveReferee, player_process
from bot.lab.arena.reports import write_replay
from bot.play.agents.base import Decision
from bot.play.belief.observer import Observation
from bot.play.belief.summary import PokemonBelief
from bot.play.decider import Answer

_FOE = "poke-env:heuristics"
_BAR_CELLS = 10
_MOVES_SHOWN = 3
_VERDICTS = {0: ("Won", "bold green"), 1: ("Lost", "bold red"), None: ("Tied", "bold")}


def guesses(foe: PokemonBelief) -> str:
    """Its likeliest item and ability, and the likeliest of the moves that it has not shown."""
    hidden_moves = [entry for entry in foe.moves.items() if entry[0] not in foe.revealed_moves]
    likeliest = [
        entry for table in (foe.items, foe.abilities) for entry in list(table.items())[:1] if entry[0]
    ]
    groups = (
        ", ".join(f"{name} {chance:.0%}" for name, chance in group)
        for group in (likeliest, hidden_moves[:_MOVES_SHOWN])
    )
    return "; ".join(filter(None, groups))


class Demo(BattleListener):
    def __init__(self, conditions: Conditions, replays: Path) -> None:
        self._conditions = conditions
        self._replays = replays
        self._console = Console(highlight=False, markup=False, emoji=False, soft_wrap=True)
        self._played: list[tuple[Result, Path]] = []
        self._last_guesses = ""

    async def play(self, games: int, page: BattleListener) -> None:
        def seat(game: Game, place: int, url: str) -> LivePlayer:
            return player_process(game, place, url) if place else AgentClient(game, place, url, [self, page])

        conditions = self._conditions
        players = parse_contestant("forewarn"), parse_contestant(_FOE)
        self._console.print(
            f"Forewarn plays poke-env's SimpleHeuristicsPlayer in {conditions.format_id}, "
            f"at {conditions.think_ms} ms a decision (seed {conditions.seed}).\n"
            "Starting a Showdown server on this machine..."
        )
        async with LiveReferee(seat) as referee:
            for number in range(games):
                self._console.print(f"\nGame {number + 1} of {games}", style="bold")
                self._last_guesses = ""
                # Every other game of the arena's order, so that each has new teams.
                result = await referee.play(Game(conditions, players, 2 * number))
                self._played.append((result, write_replay(self._replays, conditions, result)))
                verdict, style = _VERDICTS[result.winner]
                left = "-".join(map(str, result.pokemon_left))
                default = ", as the opponent crashed or fell silent" if result.void else ""
                self._console.print(f"{verdict} {left} in {result.turns} turns{default}.", style=style)

    def sum_up(self) -> None:
        if not self._played:
            return
        winners = Counter(result.winner for result, _ in self._played if not result.void)
        self._console.print(
            f"\nScore: {winners[0]} won, {winners[1]} lost, {winners[None]} tied.", style="bold"
        )
        self._console.print("Replays (open one in a browser, or give it to `forewarn review`):")
        for _, path in self._played:
            self._console.print(f"  {path}")

    def answered(self, battle: Battle, answer: Answer, asked: Asked) -> None:
        if answer.observation:
            self._show(answer.observation, answer.decision)

    def _show(self, observation: Observation, decision: Decision) -> None:
        foe = next((each for each in observation.beliefs.pokemon if each.active), None)
        own = observation.request.team[0]
        line = Text(f"{observation.turn:>3}  ")
        if (chance := decision.win_chance) is None:
            line.append(" " * (_BAR_CELLS + 11))
        else:
            filled = round(chance * _BAR_CELLS)
            line.append(f"win {chance:>4.0%} ")
            line.append("█" * filled, "green").append("░" * (_BAR_CELLS - filled) + "  ", "dim")
        if foe and not observation.request.team_preview:
            line.append(f"{own.species} {own.hp / max(1, own.max_hp):.0%} v {foe.species} {foe.hp:.0%}: ")
        line.append(decision.choice.label, "bold")
        if decision.fallback:
            line.append(f" (fallback: {decision.fallback})", "yellow")
        self._console.print(line)
        # Said again only when they change.
        if foe and (text := guesses(foe)) and f"{foe.species}: {text}" != self._last_guesses:
            self._last_guesses = f"{foe.species}: {text}"
            self._console.print(f"     believes {self._last_guesses}", style="cyan")
