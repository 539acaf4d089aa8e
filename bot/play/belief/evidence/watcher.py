"""What every watcher of the protocol shares."""

from collections.abc import Callable, Container
from dataclasses import dataclass
from typing import Final

from bot.play.belief.clues import Clue, TraitClue
from bot.play.belief.posterior import Context
from bot.play.tracker.line import Line, parse_name, parse_side
from bot.play.tracker.lookup import abilities_off
from bot.play.tracker.own import OwnTeam
from bot.play.tracker.request import Request
from bot.play.tracker.state import Active, BattleState
from engine.probe.passives import ignores_abilities
from engine.probe.scratch import Traits
from sets_db.ids import ids

_NAMING_LINES: Final = ids("-ability -activate -item -enditem -start -end -block cant")


@dataclass(frozen=True)
class Perspective:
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


def present(effects: Container[str], *names: str) -> tuple[str, ...]:
    return tuple(name for name in names if name in effects)


def capped_stages(active: Active) -> tuple[tuple[str, int], ...]:
    """The only stages that keep an ability from acting."""
    return tuple(it for it in active.boosts.items() if abs(it[1]) == 6)


class Watcher:
    """Sees each line before and after the tracker applies it."""

    def __init__(self, view: Perspective) -> None:
        self.view = view
        self.state = view.state
        self.dex = view.context.dex
        self.format_id = view.context.format.id

    def before(self, line: Line) -> None:
        pass

    def after(self, line: Line) -> None:
        pass

    def settle(self, request: Request | None) -> None:
        """No more lines come before the next choice."""

    @property
    def foe(self) -> Active | None:
        """The foe in play, unless it has fainted."""
        active = self.state.sides[1 - self.view.side].active
        return active if active and active.pokemon.hp else None

    @property
    def ours(self) -> Active | None:
        active = self.state.sides[self.view.side].active
        return active if active and active.pokemon.hp else None

    def about_foe(self, line: Line) -> bool:
        return parse_side(line.arg(0)) == 1 - self.view.side

    def own_ability(self) -> str:
        """Of our Pokémon in play, even if it has just fainted."""
        ours = self.state.sides[self.view.side].active
        if ours is None or abilities_off(self.state, ours):
            return ""
        if ours.known_ability is None and self.view.own and not ours.transformed:
            return self.view.own.set_of(ours.pokemon).ability
        return ours.known_ability or ""

    def own_item(self) -> str:
        ours = self.state.sides[self.view.side].active
        if ours is None:
            return ""
        item = ours.pokemon.changed_item()
        if item is None and self.view.own:
            return self.view.own.set_of(ours.pokemon).item
        return item or ours.pokemon.item or ""

    def ignores_abilities(self) -> bool:
        """Whether the move in progress is ours and passes over the foe's ability."""
        use = self.state.using
        if use is None or use.user.side != self.view.side:
            return False
        return ignores_abilities(self.format_id, self.own_ability(), use.move.id)

    def infer(self, foe: Active, text: str, chance: Callable[[Traits], float]) -> None:
        self.view.add(TraitClue(self.state, foe, text, chance))
