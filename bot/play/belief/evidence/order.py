"""Who acted first, against the speeds and priorities that the engine gives for each set."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Final, NamedTuple

from bot.play.belief.clues import UNKNOWN
from bot.play.belief.evidence.snapshot import OURS, THEIRS, Snapshot, StatClue
from bot.play.belief.evidence.watcher import Perspective, Watcher
from bot.play.tracker.line import Line, parse_name
from bot.play.tracker.lookup import active_named
from bot.play.tracker.request import Request
from bot.play.tracker.state import Active
from engine.dex import to_id
from engine.mechanics import Mechanics
from engine.probe.passives import may_go_last
from engine.sets import PokemonSet
from sets_db.ids import ids
from sets_db.spreads import SPE

# Stands for the action of switching out, which has no priority of its own.
_SWITCH: Final = "switch"
# A line that names one of these means that speed did not decide the order.
_REORDERERS: Final = ids("quickclaw quickdraw custapberry encore ejectpack instruct pursuit")
_NEAR_MISS: Final = 0.1


class _Speeds(NamedTuple):
    our_speed: int
    its_speed: int
    our_priorities: list[int]
    its_priorities: dict[str, int]


@dataclass
class OrderClue(StatClue):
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
        snapshot = self.snapshot
        ours = self._options(snapshot.ours, snapshot.own_set)
        options = [self._options(snapshot.foe, guess) for guess in sets]
        theirs = {move for moves in options for move in moves}

        def speeds(guess: PokemonSet) -> _Speeds:
            probe = snapshot.probe(guess)
            return _Speeds(
                probe.speed(OURS),
                probe.speed(THEIRS),
                [0 if move == _SWITCH else probe.priority(OURS, move) for move in ours],
                {move: 0 if move == _SWITCH else probe.priority(THEIRS, move) for move in theirs},
            )

        beyond_reach: dict[tuple[str, str], bool] = {}

        def by_speed(guess: PokemonSet, found: _Speeds) -> float:
            lead, key = self._lead(found), (guess.item, guess.ability)
            if lead >= 0:
                return 1.0 if lead else 0.5
            if key not in beyond_reach:
                beyond_reach[key] = snapshot.no_spread_fits(guess, SPE, lambda it: self._lead(speeds(it)) < 0)
            if beyond_reach[key]:
                return 0.0
            return _NEAR_MISS if -lead <= self.margin * found.our_speed else snapshot.far_miss

        return [
            self._chance(found, moves, by_speed(it, found), self._hurry_odds(it))
            if found and not may_go_last(snapshot.state.format.id, it.item, it.ability)
            else UNKNOWN
            for it, found, moves in zip(sets, snapshot.ask(sets, (SPE,), speeds), options, strict=True)
        ]

    def _hurry_odds(self, guess: PokemonSet) -> float:
        mechanics, changed = self.snapshot.state.mechanics, self.snapshot.foe.pokemon.changed_item()
        wins, total = mechanics.shared_quick_claw_odds
        return (
            wins / total
            if _may_hurry_silently(mechanics, guess.item if changed is None else changed)
            else 0.0
        )

    def _lead(self, speeds: _Speeds) -> int:
        """By how much the one that moved first was ahead."""
        reverse = "trickroom" in self.snapshot.state.field_effects
        return (speeds.its_speed - speeds.our_speed) * (1 if self.foe_first != reverse else -1)

    def _chance(self, speeds: _Speeds, moves: Sequence[str], by_speed: float, hurry_odds: float) -> float:
        by_speed += hurry_odds * (self.foe_first - by_speed)
        total = 0.0
        for move in moves:
            theirs = speeds.its_priorities[move]
            for ours in speeds.our_priorities:
                total += by_speed if theirs == ours else (theirs > ours) == self.foe_first
        # Rounded, so that a sum of far misses is still one.
        return round(total / (len(moves) * len(speeds.our_priorities)), 12)


class OrderWatcher(Watcher):
    def __init__(self, view: Perspective) -> None:
        super().__init__(view)
        self._clue: OrderClue | None = None
        self._movers: tuple[Active, ...] = ()
        self._reordered = False
        self._before_megas: Snapshot | None = None

    def before(self, line: Line) -> None:
        kind = line.kind
        name = (
            parse_name(line.arg(1)).id if kind in ("-activate", "-start", "-enditem", "-singleturn") else ""
        )
        self._reordered |= name in _REORDERERS or (kind == "move" and line.cause.id == "pursuit")
        if kind == "detailschange" and self._before_megas is None and self.dex.mechanics.order_is_fixed:
            self._before_megas = Snapshot.of(self.view, self.ours, self.foe)
        actor = (
            active_named(self.state, line.arg(0)) if kind in ("move", "cant", "switch", "-activate") else None
        )
        if kind == "switch" and actor:
            self._switching(actor)
        elif actor and _is_action(line, name):
            self._begin(actor)
            if self._clue and actor in self._movers and kind == "move":
                # A Z-Move does not say what priority it was given.
                self._reordered |= actor.z_powered
                self._clue.moves.setdefault(actor.side, to_id(line.arg(1).removeprefix("Z-")))
        if kind in ("upkeep", "turn") or (kind in ("switch", "drag") and self.about_foe(line)):
            self._finish(keep_switch=kind == "switch")
        if kind == "turn":
            self._reordered, self._before_megas = False, None

    def _begin(self, first: Active) -> None:
        ours, foe = self.ours, self.foe
        if not (ours and foe) or ours.acted or foe.acted or not self.state.mid_turn:
            return
        if "skydrop" in ours.volatiles or "skydrop" in foe.volatiles:
            # The one that is carried loses its move without a line.
            return
        holdings = ((self.own_item(), self.own_ability()), (foe.pokemon.item or "", foe.known_ability or ""))
        if any(may_go_last(self.format_id, *it) for it in holdings):
            return
        if _may_hurry_silently(self.dex.mechanics, self.own_item()) and first is ours:
            return
        if snapshot := self._when_settled(ours, foe):
            text = f"moved {'before' if first is foe else 'after'} {ours.pokemon.species}"
            self._clue = OrderClue(foe, text, snapshot, self.view.context.tolerance.stat_margin, first is foe)
            self._movers = (ours, foe)

    def _when_settled(self, ours: Active, foe: Active) -> Snapshot | None:
        """The moment at which the order was settled, which may be before a Mega Evolution."""
        earlier, state = self._before_megas, self.state
        if earlier and not state.mechanics.mega_changes_order:
            return earlier
        # Only the Pokémon that Mega Evolves has its speed taken again.
        if earlier and (earlier.state.weather, earlier.state.terrain) != (state.weather, state.terrain):
            return None
        return Snapshot.of(self.view, ours, foe)

    def _switching(self, actor: Active) -> None:
        """When both players switch, the faster Pokémon leaves first."""
        if actor.acted or actor.pokemon.fainted:
            return
        clue = self._clue
        if clue is None:
            self._begin(actor)
            if self._clue:
                self._clue.moves[actor.side] = _SWITCH
        elif _SWITCH in clue.moves.values() and actor in self._movers:
            clue.moves[actor.side] = _SWITCH
        else:
            # Only a Pursuit comes before a switch, even if its user then lost the turn.
            self._reordered = True

    def _finish(self, keep_switch: bool = False) -> None:
        clue = self._clue
        if clue is None:
            return
        switches = list(clue.moves.values()).count(_SWITCH)
        if switches == 1 and keep_switch and clue.foe_first:
            return
        self._clue = None
        known = len(clue.moves) == 2
        if switches:
            # A foe that left first has been judged for Illusion already.
            usable = switches == 2 and (clue.stay.proven or not clue.foe_first)
        else:
            # Gen 1's sleepers keep the priority of an old move, and a copy's moves are not its set's.
            copying = any(it.transformed or "mimic" in it.volatiles for it in self._movers)
            usable = known or not (
                self.dex.mechanics.lost_turn_keeps_priority or copying or self._unable(clue)
            )
        if usable and not self._reordered:
            self.view.add(clue)

    def _unable(self, clue: OrderClue) -> bool:
        """Whether one whose move was not shown may have been recharging or struggling instead."""
        snapshot = clue.snapshot
        return any(
            "mustrecharge" in it.volatiles
            for it in (snapshot.ours, snapshot.foe)
            if it.side not in clue.moves
        )

    def settle(self, request: Request | None) -> None:
        self._finish()


def _may_hurry_silently(mechanics: Mechanics, item: str) -> bool:
    return item == "quickclaw" and bool(mechanics.shared_quick_claw_odds[0])


def _is_action(line: Line, name: str) -> bool:
    if line.kind == "move":
        return line.cause.id in ("", "lockedmove", to_id(line.arg(1)))
    if line.kind == "cant":
        return not line.arg(1).startswith("ability:") or line.arg(1).endswith("Truant")
    return name == "confusion"
