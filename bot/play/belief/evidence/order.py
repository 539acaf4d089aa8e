"""Who acted first, against the speeds and priorities that the engine gives for each set."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Final, NamedTuple

from bot.play.belief.clues import UNKNOWN
from bot.play.belief.evidence.scene import OURS, THEIRS, Measurement, Scene
from bot.play.belief.evidence.watcher import Seat, Watcher
from bot.play.tracker.line import Line, parse_name
from bot.play.tracker.lookup import active_named
from bot.play.tracker.request import Request
from bot.play.tracker.state import Active
from engine.dex import to_id
from engine.sets import PokemonSet
from sets_db.ids import ids
from sets_db.spreads import SPE

# Stands for the action of switching out, which has no priority of its own.
_SWITCH: Final = "switch"
# Each changes the order within a priority.
_ALWAYS_LAST: Final = ids("stall myceliummight laggingtail fullincense")
_UPSETS: Final = ids("quickclaw quickdraw custapberry encore ejectpack")
_NEAR_MISS: Final = 0.1


class _Pace(NamedTuple):
    our_speed: int
    its_speed: int
    our_priorities: list[int]
    its_priorities: dict[str, int]


@dataclass
class Race(Measurement):
    """A move that was never shown is taken to be any of its user's."""

    foe_first: bool
    moves: dict[int, str] = field(default_factory=dict)

    def _options(self, active: Active, guess: PokemonSet) -> Sequence[str]:
        if active.side in self.moves:
            return (self.moves[active.side],)
        if "dynamax" in active.volatiles:
            return ("maxstrike", "maxstrike", "maxstrike", "maxguard")
        return guess.moves

    def likelihoods(self, sets: Sequence[PokemonSet]) -> list[float]:
        scene = self.scene
        ours = self._options(scene.ours, scene.own_set)
        options = [self._options(scene.foe, guess) for guess in sets]
        theirs = {move for moves in options for move in moves}

        def pace(guess: PokemonSet) -> _Pace:
            probe = scene.probe(guess)
            return _Pace(
                probe.speed(OURS),
                probe.speed(THEIRS),
                [0 if move == _SWITCH else probe.priority(OURS, move) for move in ours],
                {move: 0 if move == _SWITCH else probe.priority(THEIRS, move) for move in theirs},
            )

        return [
            self._chance(found, moves)
            if found and _ALWAYS_LAST.isdisjoint((it.item, it.ability))
            else UNKNOWN
            for it, found, moves in zip(sets, scene.ask(sets, (SPE,), pace), options, strict=True)
        ]

    def _chance(self, pace: _Pace, moves: Sequence[str]) -> float:
        reverse = "trickroom" in self.scene.state.field_effects
        lead = (pace.its_speed - pace.our_speed) * (1 if self.foe_first != reverse else -1)
        near = -lead <= self.slack * pace.our_speed
        by_speed = 1.0 if lead > 0 else 0.5 if lead == 0 else _NEAR_MISS * near
        total = 0.0
        for move in moves:
            theirs = pace.its_priorities[move]
            for ours in pace.our_priorities:
                total += by_speed if theirs == ours else (theirs > ours) == self.foe_first
        return total / (len(moves) * len(pace.our_priorities))


class OrderWatcher(Watcher):
    def __init__(self, seat: Seat) -> None:
        super().__init__(seat)
        self._race: Race | None = None
        self._runners: tuple[Active, ...] = ()
        self._upset = False

    def before(self, line: Line) -> None:
        kind = line.kind
        name = parse_name(line.arg(1)).id if kind in ("-activate", "-start", "-enditem") else ""
        self._upset |= name in _UPSETS
        actor = (
            active_named(self.state, line.arg(0)) if kind in ("move", "cant", "switch", "-activate") else None
        )
        if kind == "switch" and actor:
            self._switching(actor)
        elif actor and _is_action(line, name):
            self._begin(actor)
            if self._race and actor in self._runners and kind == "move":
                self._race.moves.setdefault(actor.side, to_id(line.arg(1)))
        if kind in ("upkeep", "turn") or (kind in ("switch", "drag") and self.about_foe(line)):
            self._finish(keep_switch=kind == "switch")
        self._upset &= kind != "turn"

    def _begin(self, first: Active) -> None:
        ours, foe = self.ours, self.foe
        if not (ours and foe) or ours.acted or foe.acted or not self.state.mid_turn:
            return
        if not _ALWAYS_LAST.isdisjoint(
            (self.own_item(), self.own_ability(), foe.pokemon.item, foe.known_ability)
        ):
            return
        if scene := Scene.of(self.seat, ours, foe):
            text = f"moved {'before' if first is foe else 'after'} {ours.pokemon.species}"
            self._race = Race(foe, text, scene, self.seat.context.trust.slack, first is foe)
            self._runners = (ours, foe)

    def _switching(self, actor: Active) -> None:
        """When both players switch, the faster Pokémon leaves first."""
        if actor.acted or actor.pokemon.fainted:
            return
        race = self._race
        if race is None:
            self._begin(actor)
            if self._race:
                self._race.moves[actor.side] = _SWITCH
        elif _SWITCH in race.moves.values() and actor in self._runners:
            race.moves[actor.side] = _SWITCH

    def _finish(self, keep_switch: bool = False) -> None:
        race = self._race
        if race is None:
            return
        switches = list(race.moves.values()).count(_SWITCH)
        if switches == 1 and keep_switch and race.foe_first:
            return
        self._race = None
        known = len(race.moves) == 2
        if switches:
            # A foe that left first has been judged for Illusion already.
            usable = switches == 2 and (race.stay.proven or not race.foe_first)
        else:
            # Gen 1's sleepers keep the priority of an old move, and a copy's moves are not its set's.
            copying = any(it.transformed or "mimic" in it.volatiles for it in self._runners)
            usable = known or not (
                self.dex.mechanics.lost_turn_keeps_priority or copying or self._unable(race)
            )
        if usable and not self._upset:
            self.seat.add(race)

    def _unable(self, race: Race) -> bool:
        """Whether one whose move was not shown may have been recharging or struggling instead."""
        scene = race.scene
        return any(
            "mustrecharge" in it.volatiles for it in (scene.ours, scene.foe) if it.side not in race.moves
        )

    def settle(self, request: Request | None) -> None:
        self._finish()


def _is_action(line: Line, name: str) -> bool:
    if line.kind == "move":
        return line.cause.id in ("", "lockedmove", to_id(line.arg(1)))
    if line.kind == "cant":
        return not line.arg(1).startswith("ability:") or line.arg(1).endswith("Truant")
    return name == "confusion"
