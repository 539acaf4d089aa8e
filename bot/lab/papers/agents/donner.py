"""HerrDonner: the hardest hit, and a switch to a check or counter.

Schubert, "Design, Implementation and evaluation of different strategies for playing Pokémon battles", 2022,
section 5.2.1. As there, a counter wins a fight from an
even start, and a check also wins it after switching in.
"""

from bot.lab.papers.agents.base import PaperAgent, Pick, Turn
from bot.lab.papers.agents.matchups import Matchups
from bot.lab.papers.agents.max_damage import choose_lead
from bot.lab.papers.agents.worlds import MOVES, SWITCHES, codes, likeliest_position
from bot.play.agents.base import Agent
from bot.play.agents.options import Options
from engine.build import build_battle
from engine.chance import Chance
from engine.choices import GIMMICK, SWITCH

_KNOWN_TO_DYNAMAX = 5


class Board:
    """One decision as Schubert's agents see it. A Pokémon goes by its place, and 0 is the one in play."""

    def __init__(self, turn: Turn, thorough: bool) -> None:
        self.turn = turn
        self.request = turn.observation.request
        self.position = likeliest_position(turn)
        self.battle = build_battle(self.position, Chance(turn.rng.getrandbits(62)))
        self.slots = codes(turn.allowed & MOVES)
        self.bench = [code - SWITCH for code in codes(turn.allowed & SWITCHES)]
        self.known = len(turn.observation.beliefs.pokemon)
        self.foes = [foe.slot for foe in self.battle.second.team if foe.hp and foe.slot < self.known]
        self.matchups = Matchups(self.position, self.slots, thorough)

    def without_matchup(self) -> int | None:
        """The choice when there is no foe in play to weigh it against."""
        if self.request.team_preview:
            return choose_lead(self.battle, 0, self.turn.allowed)
        if self.request.reviving or 0 not in self.foes or not (self.slots or self.bench):
            return self.turn.rng.choice(codes(self.turn.allowed))
        return None

    def answers(self) -> list[int]:
        """The checks to the foe on our bench, or failing that the counters."""
        checks = [place for place in self.bench if self.matchups[place, 0].checks]
        return checks or [place for place in self.bench if self.matchups[place, 0].counters]

    def dynamaxed(self, slot: int) -> int:
        """The move with Dynamax, if that is on offer."""
        offered = self.request.can_dynamax and self.turn.allowed >> GIMMICK + slot & 1
        return GIMMICK + slot if offered else slot


class DonnerAgent(PaperAgent):
    def pick(self, turn: Turn) -> Pick:
        board = Board(turn, thorough=False)
        if (code := board.without_matchup()) is not None:
            return Pick(code)
        if not board.slots:
            return Pick(SWITCH + turn.rng.choice(board.answers() or board.bench))
        matchup = board.matchups[0, 0]
        if not (matchup.counters or board.request.dynamaxed) and (answers := board.answers()):
            return Pick(SWITCH + turn.rng.choice(answers))
        slot = matchup.ours.hardest_slot
        return Pick(board.dynamaxed(slot) if board.known >= _KNOWN_TO_DYNAMAX else slot)


class DonnerOptions(Options):
    def build(self, workers: int | None, seed: int | None) -> Agent:
        return DonnerAgent(seed)
