"""The order in which to send out our Pokémon, from a tree of one-on-one fights.

Schubert, "Design, Implementation and evaluation of different strategies for playing Pokémon battles", 2022,
section 4.4, "Defeat Phase".
"""

from collections.abc import Sequence

from bot.lab.papers.agents.matchups import Matchups
from bot.lab.papers.agents.worlds import codes

# A survivor's HP is kept to so many steps, so that the same fights come up again.
_HP_STEPS = 20


class MatchPlan:
    """A won game is worth 1 and a lost one -1, and every other node is worth the sum of its children."""

    def __init__(self, matchups: Matchups, ours: Sequence[int], theirs: Sequence[int]) -> None:
        self._matchups = matchups
        self._benches = sum(1 << place for place in ours), sum(1 << place for place in theirs)
        self._known: dict[tuple[int, int, float, float, int, int], int] = {}

    def value(self, ours: int, theirs: int) -> int:
        """Of starting with these two."""
        return self._fight(ours, theirs, 0.0, 0.0, *self._benches)

    def _fight(self, ours: int, theirs: int, our_hp: float, their_hp: float, bench: int, foes: int) -> int:
        """An HP of 0 stands for a Pokémon that has not fought yet."""
        bench, foes = bench & ~(1 << ours), foes & ~(1 << theirs)
        key = (ours, theirs, our_hp, their_hp, bench, foes)
        if key not in self._known:
            matchup = self._matchups[ours, theirs]
            survived = matchup.fight(our_hp or matchup.our_hp, their_hp or matchup.their_hp)
            left = max(round(max(survived) * _HP_STEPS), 1) / _HP_STEPS
            if survived[0]:
                values = [self._fight(ours, foe, left, 0.0, bench, foes) for foe in codes(foes)] or [1]
            else:
                values = [self._fight(own, theirs, 0.0, left, bench, foes) for own in codes(bench)] or [-1]
            self._known[key] = sum(values)
        return self._known[key]
