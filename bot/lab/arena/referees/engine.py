"""Games on our own engine. It narrates only when an agent watches the battle or a replay is wanted."""

import random
from collections.abc import Callable, Sequence
from typing import Self

from bot.lab.arena.contestants import BLIND_POLICIES
from bot.lab.arena.dealing import deal_teams
from bot.lab.arena.games import Game, Outcome, PlayerReport, Result, Usage
from bot.lab.arena.seats import Update, play_seated
from engine.build import new_battle, with_picks
from engine.chance import Chance
from engine.choices import PASS
from engine.protocol.battle import NarratedBattle
from engine.sets import PokemonSet
from engine.state import Battle
from engine.terms import Winner

_WAITING = 1 << PASS
_Teams = Sequence[Sequence[PokemonSet]]


class EngineReferee:
    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        pass

    async def play(self, game: Game) -> Result:
        teams = deal_teams(game)
        if game.blind and not game.conditions.keep_logs:
            battle = new_battle(game.conditions.format_id, teams[0], teams[1], Chance(game.luck_seed))
            if picks := _blind_picks(game, teams):
                battle = with_picks(battle, *picks)
            reports = _play_blind(game, battle, battle.step)
            return _outcome(battle, teams, []).result(game, *reports)
        first, second = (game.players[seat].username(seat) for seat in game.seats)
        luck = Chance(game.luck_seed), Chance(game.luck_seed + 1)
        narrated = NarratedBattle(game.conditions.format, (first, second), teams, *luck)
        if game.blind:
            if picks := _blind_picks(game, teams):
                narrated.pick(*picks)
            reports = _play_blind(game, narrated.battle, narrated.step)
            return _outcome(narrated.battle, teams, narrated.log).result(game, *reports)
        return await _play_watched(game, narrated, teams)


def _blind_picks(game: Game, teams: _Teams) -> list[list[int]]:
    """Each side's, at random. Empty where the format picks none."""
    size = game.conditions.format.picked_size
    rngs = [random.Random(game.agent_seed(seat)) for seat in game.seats]
    return [rng.sample(range(len(team)), size) for rng, team in zip(rngs, teams, strict=True) if size]


def _play_blind(game: Game, battle: Battle, step: Callable[[int, int], None]) -> list[PlayerReport]:
    seats = game.seats
    players = [(BLIND_POLICIES[game.players[seat].name], Chance(game.agent_seed(seat))) for seat in seats]
    decisions = [0, 0]

    def choose(side: int) -> int:
        legal, (policy, chance) = battle.legal(side), players[side]
        if legal == _WAITING:
            return PASS
        decisions[side] += 1
        return policy(legal, chance)

    while battle.winner == Winner.UNDECIDED:
        step(choose(0), choose(1))
    return [PlayerReport(Usage(decisions[side])) for side in seats]


async def _play_watched(game: Game, narrated: NarratedBattle, teams: _Teams) -> Result:
    def referee(commands: list[str]) -> Update:
        for side, command in enumerate(commands):
            if command:
                narrated.choose(side, command)
        over = narrated.battle.winner != Winner.UNDECIDED
        outcome = _outcome(narrated.battle, teams, narrated.log) if over else None
        return Update([narrated.take_lines(0), narrated.take_lines(1)], outcome)

    return await play_seated(game, referee([]), referee)


def _outcome(battle: Battle, teams: _Teams, log: list[str]) -> Outcome:
    left = [int(battle.side(side).standing).bit_count() for side in (0, 1)]
    winner = None if battle.winner == Winner.TIE else battle.winner
    return Outcome(winner, "normal", battle.turn, left, log, teams)
