"""The two kinds of game that a build plays, as jobs for another process."""

import asyncio
import random
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Final, NamedTuple

from bot.lab.arena.dealing import deal_team
from bot.lab.arena.games import Game, Result
from bot.lab.arena.referees.engine import EngineReferee
from bot.lab.training.perfect_information import MOST_STEPS, Player, SearchSettings, first_side_score
from engine.build import new_battle, with_picks
from engine.chance import Chance
from engine.terms import Winner
from sets_db.teams import Team

# The hand-written evaluation plays three such games in the time that the network plays one.
_RACE_SEARCH: Final = SearchSettings(None, 32)


class Heat(NamedTuple):
    """Some of one team's race games."""

    team: Team
    # Each game's foe and seed.
    games: Sequence[tuple[Team, str]]


def play_heats(format_id: str, heats: Sequence[Heat]) -> list[list[float]]:
    """Race games: nothing is hidden, and one short search serves both sides. Scores have luck taken off."""
    player = Player(_RACE_SEARCH)
    return [
        [_race_game(format_id, player, (heat.team, foe), random.Random(seed)) for foe, seed in heat.games]
        for heat in heats
    ]


def _race_game(format_id: str, player: Player, teams: tuple[Team, Team], rng: random.Random) -> float:
    ours, theirs = (deal_team(format_id, rng.getrandbits(60), team) for team in teams)
    battle = new_battle(format_id, ours, theirs, Chance(rng.getrandbits(60)))
    if size := battle.rules.format.picked_size:
        battle = with_picks(battle, rng.sample(range(len(ours)), size), rng.sample(range(len(theirs)), size))
    player.start_game(battle)
    luck = 0.0
    for _ in range(MOST_STEPS):
        player.think(battle, rng.getrandbits(60))
        luck += player.step(battle, [player.most_visited(side) for side in (0, 1)], rng)
        if battle.winner != Winner.UNDECIDED:
            break
    return round(first_side_score(battle) - luck, 3)


def play_fair_games(games: Sequence[Game]) -> list[Result]:
    """The arena's games."""

    async def play() -> list[Result]:
        return [await EngineReferee().play(game) for game in games]

    # A job is called from within an event loop, and a thread can run only one.
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(asyncio.run, play()).result()
