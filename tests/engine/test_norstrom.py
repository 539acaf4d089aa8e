"""The starter battles of Linus Norström's thesis.

"Comparison of Artificial Intelligence Algorithms for Pokémon Battles", Chalmers, 2019.
"""

import pytest

from engine.build import new_battle
from engine.chance import Chance
from engine.choices import MOVE
from engine.dex import load_dex
from engine.sets import PokemonSet, compute_stats

GAMES = 4000
# Standard errors allowed, of the difference between two samples of that size.
SIGMAS = 3
ATTACK, LOWER_A_STAT = MOVE, MOVE + 1


def starter(species, *moves):
    return PokemonSet(species, moves, level=5, ivs=(0,) * 6)


BULBASAUR = starter("bulbasaur", "tackle", "growl")
CHARMANDER = starter("charmander", "scratch", "growl")
SQUIRTLE = starter("squirtle", "tackle", "tailwhip")


def test_the_starters_have_the_papers_stats():
    stats = [compute_stats(load_dex(1), it) for it in (BULBASAUR, CHARMANDER, SQUIRTLE)]
    assert stats == [(19, 9, 9, 11, 11, 9), (18, 10, 9, 10, 10, 11), (19, 9, 11, 10, 10, 9)]


# Each side lowers a stat for as many turns as Table 4.2 found best, then attacks. The rates are Table 4.3's
# and those of 4,000 games on Showdown.
@pytest.mark.parametrize(
    ("first", "second", "openings", "paper", "showdown"),
    [
        (CHARMANDER, SQUIRTLE, (1, 1), 0.671, 0.671),
        (BULBASAUR, CHARMANDER, (5, 0), 0.023, 0.029),
        (SQUIRTLE, BULBASAUR, (1, 4), 0.790, 0.779),
    ],
    ids=lambda value: getattr(value, "species", ""),
)
def test_win_rate(first, second, openings, paper, showdown):
    start = new_battle("gen1ou", [first], [second], Chance(2019))
    battle = start.clone()
    wins = 0
    for _ in range(GAMES):
        battle.copy_from(start)
        turn = 0
        while battle.legal(0):
            battle.step(*(LOWER_A_STAT if turn < opening else ATTACK for opening in openings))
            turn += 1
        wins += battle.winner == 0
    tolerance = SIGMAS * (2 * showdown * (1 - showdown) / GAMES) ** 0.5
    assert wins / GAMES == pytest.approx(showdown, abs=tolerance)
    assert wins / GAMES == pytest.approx(paper, abs=tolerance)
