"""What every watcher of the protocol shares."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Final

from bot.play.belief.clues import Clue, Inference, Traits
from bot.play.belief.guesses import changed_item
from bot.play.belief.posterior import Context
from bot.play.tracker.line import Line, parse_name, parse_side
from bot.play.tracker.lookup import abilities_off
from bot.play.tracker.own import OwnTeam
from bot.play.tracker.request import Request
from bot.play.tracker.state import Active, BattleState
from sets_db.ids import ids

# The abilities that keep each status off.
STATUS_GUARDS: Final = {
    "slp": ids("insomnia vitalspirit sweetveil"),
    "par": ids("limber"),
    "brn": ids("waterveil waterbubble thermalexchange"),
    "psn": ids("immunity pastelveil"),
    "tox": ids("immunity pastelveil"),
}
_BREAKERS: Final = frozenset({"moldbreaker", "teravolt", "turboblaze", "myceliummight"})
_NAMING_LINES: Final = ids("-ability -activate -item -enditem -start -end -block cant")


@dataclass(frozen=True)
class Seat:
    """Whose view it is, and where the clues go."""

    context: Context
    state: BattleState
    side: int
    # None when our own sets are not known at all.
    own: OwnTeam | None
    add: Callable[[Clue], None]


def names_in(line: Line) -> list[str]:
    """The ids of the effects that a line names."""
    names = [line.cause.id] if "from" in line.tags else []
    return [*names, parse_name(line.arg(1)).id] if line.kind in _NAMING_LINES else names


class Watcher:
    """Sees each line before and after the tracker applies it."""

    def __init__(self, seat: Seat) -> None:
        self.seat = seat
        self.state = seat.state
        self.dex = seat.context.dex

    def before(self, line: Line) -> None:
        pass

    def after(self, line: Line) -> None:
        pass

    def settle(self, request: Request | None) -> None:
        """No more lines come before the next choice."""

    @property
    def foe(self) -> Active | None:
        """The foe in play, unless it has fainted."""
        active = self.state.sides[1 - self.seat.side].active
        return active if active and active.pokemon.hp else None

    @property
    def ours(self) -> Active | None:
        active = self.state.sides[self.seat.side].active
        return active if active and active.pokemon.hp else None

    def about_foe(self, line: Line) -> bool:
        return parse_side(line.arg(0)) == 1 - self.seat.side

    def own_ability(self) -> str:
        """Of our Pokémon in play, even if it has just fainted."""
        ours = self.state.sides[self.seat.side].active
        if ours is None or abilities_off(self.state, ours):
            return ""
        if ours.known_ability is None and self.seat.own and not ours.transformed:
            return self.seat.own.set_of(ours.pokemon).ability
        return ours.known_ability or ""

    def own_item(self) -> str:
        ours = self.state.sides[self.seat.side].active
        if ours is None:
            return ""
        item = changed_item(ours.pokemon)
        if item is None and self.seat.own:
            return self.seat.own.set_of(ours.pokemon).item
        return item or ours.pokemon.item or ""

    def ignores_abilities(self) -> bool:
        """Whether the move in progress is ours and passes over the foe's ability."""
        use = self.state.using
        if use is None or use.user.side != self.seat.side:
            return False
        return bool(use.move.raw.get("ignoreAbility")) or self.own_ability() in _BREAKERS

    def infer(self, foe: Active, text: str, chance: Callable[[Traits], float]) -> None:
        self.seat.add(Inference(self.state, foe, text, chance))

    def rule_out(
        self, foe: Active, text: str, items: Collection[str] = (), abilities: Collection[str] = ()
    ) -> None:
        if items or abilities:
            self.infer(foe, text, lambda it: it.item not in items and it.ability not in abilities)
