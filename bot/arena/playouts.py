"""Games on our own engine, for agents that need nothing but their legal choices.

The engine does not write the protocol, so an agent that watches the battle cannot learn from it what a player
would. Those agents play on Showdown's simulator.
"""

import random
from functools import lru_cache
from itertools import accumulate
from typing import Self

from bot.arena.contestants import BLIND_POLICIES
from bot.arena.games import Game, Outcome, Result, Usage
from engine.build import new_battle
from engine.chance import Chance
from engine.choices import PASS
from engine.sets import PokemonSet
from engine.terms import Winner
from sets_db.priors import Prior, builtin_prior

_TEAM_SIZE = 6
_WAITING = 1 << PASS


@lru_cache(maxsize=4096)
def _sets(prior: Prior, species: str, lead: bool) -> tuple[list[PokemonSet], list[float]]:
    entries = prior.sets_for(species, lead)
    return [entry.set for entry in entries], list(accumulate(entry.weight for entry in entries))


@lru_cache(maxsize=2)
def _random_team(format_id: str, seed: int) -> tuple[PokemonSet, ...]:
    """From the sets counted in Showdown's generator, which itself takes longer than several games do."""
    prior, rng, team = builtin_prior(format_id), random.Random(seed), []
    for place, species in enumerate(prior.sample_teammates((), _TEAM_SIZE, rng)):
        sets, weights = _sets(prior, species, place == 0)
        team += rng.choices(sets, cum_weights=weights)
    return tuple(team)


class EngineTable:
    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        pass

    async def play(self, game: Game) -> Result:
        format_id, seats, dealt = game.conditions.format_id, game.seats, game.teams
        teams = [
            dealt[seat].sets if dealt else _random_team(format_id, game.team_seed(side))
            for side, seat in enumerate(seats)
        ]
        battle = new_battle(format_id, teams[0], teams[1], Chance(game.luck_seed))
        players = [(BLIND_POLICIES[game.players[seat].name], Chance(game.agent_seed(seat))) for seat in seats]
        decisions = [0, 0]

        def choose(side: int) -> int:
            legal, (policy, chance) = battle.legal(side), players[side]
            if legal == _WAITING:
                return PASS
            decisions[side] += 1
            return policy(legal, chance)

        while battle.winner == Winner.UNDECIDED:
            battle.step(choose(0), choose(1))
        left = [int(battle.side(side).standing).bit_count() for side in (0, 1)]
        winner = None if battle.winner == Winner.TIE else battle.winner
        outcome = Outcome(winner, "normal", battle.turn, left, [], teams)
        return outcome.result(game, (Usage(decisions[seats[0]]), Usage(decisions[seats[1]])))
