"""How favourable two teams are: the board rating of Schubert's thesis, section 5.1.1."""

import bisect
import itertools
import math
from collections.abc import Iterable, Sequence

from engine.build import build_battle
from engine.chance import Chance
from engine.position import PokemonState, Position, SideState
from engine.sets import PokemonSet

BAND_NAMES = ("-15 or less", "-14 to -5", "-4 to 4", "5 to 14", "15 or more")
# The lowest rating of each band but the first.
_BAND_STARTS = (-14, -4, 5, 15)


def by_band(games: Iterable[tuple[int, float]]) -> list[dict[str, float]] | None:
    """From one player's board rating and score in each game. None without any."""
    scores: list[list[float]] = [[] for _ in BAND_NAMES]
    for rating, score in games:
        scores[bisect.bisect(_BAND_STARTS, rating)].append(score)
    return [{"games": len(band), "points": sum(band)} for band in scores] if any(scores) else None


def board_rating(format_id: str, team: Sequence[PokemonSet], foes: Sequence[PokemonSet]) -> int:
    """Of all the one-on-one duels between the teams, those won less those lost."""
    return sum(_duel(format_id, one, other) for one, other in itertools.product(team, foes))


def _duel(format_id: str, *sets: PokemonSet) -> int:
    """Both use their hardest hit from full health. Fewer hits win, and then Speed."""
    battle = build_battle(Position(format_id, [SideState([PokemonState(each)]) for each in sets]), Chance(0))
    rules, standings = battle.rules, []
    for side, pokemon in enumerate(sets):
        # Asking may disturb a battle, so each question gets a copy.
        damage = max(
            rules.mean_damage(battle.clone().side(side).active, rules.move(key)) for key in pokemon.moves
        )
        hits = -(-battle.side(1 - side).active.hp // damage) if damage > 0 else math.inf
        standings.append((-hits, rules.speed(battle.side(side).active) if damage > 0 else 0))
    return (standings[0] > standings[1]) - (standings[0] < standings[1])
