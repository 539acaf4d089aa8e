"""What the foe's choices allow: Choice items, Assault Vest, and an ability that traps us."""

from typing import Final

from bot.play.belief.clues import SetClue
from bot.play.belief.evidence.watcher import Watcher
from bot.play.tracker.line import Line
from bot.play.tracker.moves import is_max_move
from bot.play.tracker.request import Request
from bot.play.tracker.state import Active
from engine.probe.passives import bars_status_moves, can_mega_evolve, locks_into_move, may_trap
from engine.probe.scratch import Traits
from engine.sets import PokemonSet

# How often a player who is free to change moves repeats one, and for how many repeats that is counted.
_FREE_REPEAT: Final = 0.5
_REPEATS_COUNTED: Final = 2
# How often a player who can Mega Evolve moves without doing so.
_HELD_BACK: Final = 0.2
_HOLDS: Final = ("trapped", "partiallytrapped", "noretreat", "octolock", "ingrain")


class ChoiceWatcher(Watcher):
    def before(self, line: Line) -> None:
        foe = self.foe if line.kind == "move" and "from" not in line.tags and self.about_foe(line) else None
        if foe is None:
            return
        move = self.dex.move(line.arg(1).removeprefix("Z-"))
        if is_max_move(move) or move.id == "struggle":
            return
        self._weigh_forme(foe)
        if move.category == "Status":
            self.infer(foe, f"used {move.name}", lambda it: not bars_status_moves(self.format_id, it.item))
        if foe.first_move and foe.first_move != move.id:
            self.infer(foe, "changed moves without switching", lambda it: not self._locks(it))
        elif foe.first_move and foe.same_move_streak < _REPEATS_COUNTED and "encore" not in foe.volatiles:
            self.infer(foe, f"repeated {move.name}", lambda it: 1.0 if self._locks(it) else _FREE_REPEAT)

    def _weigh_forme(self, foe: Active) -> None:
        """Only its first move is counted: a player who held back once has a reason."""
        format = self.view.context.format
        possible = (format.mechanics.has_megas or format.allows_past) and not self.state.sides[
            foe.side
        ].mega_spent
        if possible and not foe.pokemon.moves:
            self.view.add(SetClue(foe, "moved without Mega Evolving", self._holds_back))

    def _holds_back(self, guess: PokemonSet) -> float:
        return _HELD_BACK if can_mega_evolve(self.format_id, guess.species, guess.item, guess.moves) else 1.0

    def _locks(self, it: Traits) -> bool:
        return locks_into_move(self.format_id, it.item, it.ability)

    def settle(self, request: Request | None) -> None:
        foe, ours = self.foe, self.ours
        if not (request and request.trapped and request.moves and foe and ours):
            return
        held = any(name in ours.volatiles for name in _HOLDS) or "fairylock" in self.state.field_effects
        held |= "skydrop" in foe.volatiles
        if request.moves[0].pp is not None and not held:
            self.infer(
                foe, f"trapped {ours.pokemon.species}", lambda it: may_trap(self.format_id, it.ability)
            )
