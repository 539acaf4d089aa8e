"""HerrGewitter: it plays safe until it knows the foe's team, and then follows a match plan.

Schubert, "Design, Implementation and evaluation of different strategies for playing Pokémon battles", 2022,
sections 4.3 to 4.7 and 5.2.2.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from bot.lab.papers.agents.base import DecisionPoint, PaperAgent, PerGame, Selection
from bot.lab.papers.agents.donner import Situation
from bot.lab.papers.agents.match_plan import MatchPlan
from bot.lab.papers.agents.matchups import LOOKAHEAD
from bot.lab.papers.agents.worlds import MOVES, any_choice, health
from bot.play.agents.base import Agent
from bot.play.agents.options import Options
from bot.play.tracker.state import Active
from engine.choices import SWITCH
from engine.dex import MoveData, to_id
from engine.probe import Probe

# Healing that the move data leaves to a script.
_HEALING = {"rest": 1.0, "moonlight": 0.5, "morningsun": 0.5, "synthesis": 0.5, "shoreup": 0.5}
_HEALING |= {"recover": 0.5, "softboiled": 0.5, "junglehealing": 0.25}
_LASTING = ("stealthrock", "stickyweb", "toxicspikes", "spikes", "reflect", "lightscreen", "auroraveil")
_SPIKES_LAYERS = 2
_TRIALS = 4
_HOPELESS_TURNS = 2
_SUPPORT_TURNS = 3
_MOST_VALUABLE = 2
_HP_TO_DYNAMAX = 0.7


def _moves(situation: Situation, place: int, slots: Sequence[int]) -> dict[int, MoveData]:
    pokemon, dex = situation.battle.first.team[place], situation.battle.rules.dex
    return {slot: dex.move(pokemon.move(slot).id) for slot in slots if slot < pokemon.move_count()}


def _sure_knockout(situation: Situation) -> int | None:
    probe, matchup = Probe(situation.position), situation.matchups[0, 0]
    survives = matchup.theirs.damage < matchup.our_hp
    for slot, move in _moves(situation, 0, situation.slots).items():
        lands = move.accuracy in (0, 100) and not move.raw.get("selfdestruct") and "charge" not in move.flags
        in_time = survives or move.priority > 0 or (matchup.faster and not move.priority)
        if (
            lands
            and in_time
            and min(probe.damage(0, move.id), default=0) >= situation.battle.second.active.hp
        ):
            return slot
    return None


def _healing(situation: Situation) -> int | None:
    matchup, user = situation.matchups[0, 0], situation.battle.first.active
    for slot in situation.slots:
        share = user.move(slot).heal / 100 or _HEALING.get(user.move(slot).id, 0.0)
        if min(share, 1 - matchup.our_hp) > matchup.theirs.damage:
            return slot
    return None


def _adds_condition(situation: Situation, move: MoveData) -> bool:
    name = to_id(move.raw.get("sideCondition", ""))
    if name not in _LASTING or (
        name == "auroraveil" and situation.position.weather not in ("hail", "snowscape")
    ):
        return False
    present = situation.position.sides[int(move.target == "foeSide")].conditions.get(name)
    return present is None or (name == "spikes" and present.count < _SPIKES_LAYERS)


def _condition(situation: Situation) -> int | None:
    moves = _moves(situation, 0, situation.slots)
    return next((slot for slot, move in moves.items() if _adds_condition(situation, move)), None)


def _affliction(situation: Situation) -> int | None:
    """The engine is asked whether the status would take, as much can prevent one."""
    battle, foe = situation.battle, situation.battle.second.active
    for slot, move in _moves(situation, 0, situation.slots).items():
        if move.raw.get("status") and not foe.status and battle.legal(0) >> slot & 1:
            for _ in range(_TRIALS):
                trial = battle.clone()
                trial.step(
                    slot, any_choice(trial, 1, trial.legal(1) & MOVES or trial.legal(1), situation.point.rng)
                )
                if trial.second.team[0].status:
                    return slot
    return None


def _can_support(situation: Situation, place: int) -> bool:
    matchup, healthy = situation.matchups[place, 0], not situation.battle.second.active.status
    lasts = matchup.turns(matchup.our_hp, matchup.their_hp)[1] >= _SUPPORT_TURNS
    moves = _moves(situation, place, range(4)).values()
    return lasts and any(_adds_condition(situation, it) or (healthy and it.raw.get("status")) for it in moves)


def _most_expendable(situation: Situation, places: Sequence[int]) -> int:
    def value(place: int) -> float:
        """Equation 4.2."""
        matchups = [situation.matchups[place, foe] for foe in situation.foes]
        return sum(min(LOOKAHEAD * it.ours.damage, it.their_hp) for it in matchups)

    ranked = sorted(places, key=value)
    spare = ranked[:-_MOST_VALUABLE] or ranked[:1]
    return next((place for place in spare if _can_support(situation, place)), spare[0])


def _discovering_place(situation: Situation) -> int:
    """Who should be in play, given that the one there now is no counter."""
    if answers := situation.answers():
        return situation.point.rng.choice(answers)
    if not situation.slots:
        return _most_expendable(situation, situation.bench)
    matchup = situation.matchups[0, 0]
    needed, given = matchup.turns(matchup.our_hp, matchup.their_hp)
    return _most_expendable(situation, [0, *situation.bench]) if needed > given + _HOPELESS_TURNS else 0


def _defeating_place(situation: Situation) -> int:
    places = situation.answers() if situation.slots else situation.bench
    if len(places) < 2:
        return places[0] if places else 0
    plan = MatchPlan(
        situation.matchups, [it.slot for it in situation.battle.first.team if it.hp], situation.foes
    )
    return max(places, key=lambda place: plan.value(place, 0))


def _should_dynamax(situation: Situation) -> bool:
    ours = situation.battle.first
    all_known = not situation.point.observation.beliefs.unseen
    if all_known and situation.matchups[0, 0].counters and health(ours.active) > _HP_TO_DYNAMAX:
        return True
    return [it.slot for it in ours.team if it.hp == it.max_hp] == [0]


@dataclass
class _SwitchCounts:
    """How often the foe has left a Pokémon of ours that counters it."""

    countered: int = 0
    switched: int = 0
    # The foe's stay in play, if it was countered at our last decision.
    watched: Active | None = None

    def update(self, stay: Active | None, countered: bool) -> None:
        if self.watched:
            self.countered += 1
            self.switched += stay is not self.watched and not self.watched.pokemon.fainted
        self.watched = stay if countered else None


class GewitterAgent(PaperAgent):
    def __init__(self, seed: int | None) -> None:
        super().__init__(seed)
        self._switch_counts = PerGame(_SwitchCounts)

    def choose(self, point: DecisionPoint) -> Selection:
        situation = Situation(point, thorough=True)
        code = situation.without_matchup()
        return Selection(self._choose(situation) if code is None else code)

    def _choose(self, situation: Situation) -> int:
        observation, maxed = situation.point.observation, situation.request.dynamaxed
        discovering = observation.beliefs.unseen > 0
        counters = bool(situation.slots) and situation.matchups[0, 0].counters
        counts = self._switch_counts.of(observation)
        counts.update(observation.state.sides[1 - observation.side].active, counters)
        rules = (_sure_knockout, _healing, _condition, _affliction)
        for rule in rules[: None if discovering and not maxed else 1] if situation.slots else ():
            if (slot := rule(situation)) is not None:
                return slot
        stays = counters or (maxed and situation.slots)
        if not stays and (
            place := _discovering_place(situation) if discovering else _defeating_place(situation)
        ):
            return SWITCH + place
        attack = situation.matchups[0, self._expected_foe(situation, counts) if counters else 0].ours
        if maxed or (situation.request.can_dynamax and _should_dynamax(situation)):
            return situation.dynamaxed(attack.hardest_slot)
        return attack.first_slot

    @staticmethod
    def _expected_foe(situation: Situation, counts: _SwitchCounts) -> int:
        """With the chance of equation 4.3, a foe that counters us; otherwise the one in play."""
        rng = situation.point.rng
        if rng.random() * counts.countered >= counts.switched:
            return 0
        return rng.choice([foe for foe in situation.foes if not situation.matchups[0, foe].counters] or [0])


class GewitterOptions(Options):
    def build(self, workers: int | None, seed: int | None) -> Agent:
        return GewitterAgent(seed)
