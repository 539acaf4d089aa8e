"""HerrDonner: the hardest hit, and a switch to a check or counter.

Schubert, "Design, Implementation and evaluation of different strategies for playing Pokémon battles", 2022,
section 5.2.1. As there, a counter wins a fight from an
even start, and a check also wins it after switching in.
"""

from bot.lab.papers.agents.base import DecisionPoint, PaperAgent, Selection
from bot.lab.papers.agents.matchups import Matchups
from bot.lab.papers.agents.preview import choose_lead
from bot.lab.papers.agents.worlds import MOVES, SWITCHES, codes
from bot.play.agents.base import Agent
from bot.play.agents.options import Options
from engine.build import build_battle
from engine.chance import Chance
from engine.choices import GIMMICK, SWITCH

# The thesis waits until five foes of six are known.
_UNSEEN_TO_DYNAMAX = 1


class Situation:
    """One decision as Schubert's agents see it. A Pokémon goes by its place, and 0 is the one in play."""

    def __init__(self, point: DecisionPoint, thorough: bool) -> None:
        self.point = point
        self.request = point.observation.request
        self.position = point.observation.likeliest_world(point.rng)
        self.battle = build_battle(self.position, Chance(point.rng.getrandbits(62)))
        self.slots = codes(point.allowed & MOVES)
        self.bench = [code - SWITCH for code in codes(point.allowed & SWITCHES)]
        known = len(point.observation.beliefs.pokemon)
        self.foes = [foe.slot for foe in self.battle.second.team if foe.hp and foe.slot < known]
        self.matchups = Matchups(self.position, self.slots, thorough)

    def without_matchup(self) -> int | None:
        """The choice when there is no foe in play to weigh it against."""
        if self.request.team_preview:
            return choose_lead(self.battle, 0, self.point.allowed)
        if self.request.reviving or 0 not in self.foes or not (self.slots or self.bench):
            return self.point.rng.choice(codes(self.point.allowed))
        return None

    def answers(self) -> list[int]:
        """The checks to the foe on our bench, or failing that the counters."""
        checks = [place for place in self.bench if self.matchups[place, 0].checks]
        return checks or [place for place in self.bench if self.matchups[place, 0].counters]

    def dynamaxed(self, slot: int) -> int:
        """The move with Dynamax, if that is on offer."""
        offered = self.request.can_dynamax and self.point.allowed >> GIMMICK + slot & 1
        return GIMMICK + slot if offered else slot


class DonnerAgent(PaperAgent):
    def choose(self, point: DecisionPoint) -> Selection:
        situation = Situation(point, thorough=False)
        if (code := situation.without_matchup()) is not None:
            return Selection(code)
        if not situation.slots:
            return Selection(SWITCH + point.rng.choice(situation.answers() or situation.bench))
        matchup = situation.matchups[0, 0]
        if not (matchup.counters or situation.request.dynamaxed) and (answers := situation.answers()):
            return Selection(SWITCH + point.rng.choice(answers))
        slot = matchup.ours.hardest_slot
        known_enough = point.observation.beliefs.unseen <= _UNSEEN_TO_DYNAMAX
        return Selection(situation.dynamaxed(slot) if known_enough else slot)


class DonnerOptions(Options):
    def build(self, workers: int | None, seed: int | None) -> Agent:
        return DonnerAgent(seed)
