"""What the foe's choices allow: Choice items, Assault Vest, and an ability that traps us."""

from typing import Final

from bot.play.belief.evidence.watcher import Watcher
from bot.play.tracker.line import Line
from bot.play.tracker.moves import is_max_move
from bot.play.tracker.request import Request
from sets_db.ids import ids
from sets_db.spreads import CHOICE_ITEMS

# How often a player who is free to change moves repeats one, and for how many repeats that is counted.
_FREE_REPEAT: Final = 0.5
_REPEATS_COUNTED: Final = 2
_TRAPPERS: Final = ids("arenatrap magnetpull shadowtag")
_HOLDS: Final = ("trapped", "partiallytrapped", "noretreat", "octolock", "ingrain")


class ConductWatcher(Watcher):
    def before(self, line: Line) -> None:
        foe = self.foe if line.kind == "move" and "from" not in line.tags and self.about_foe(line) else None
        if foe is None:
            return
        move = self.dex.move(line.arg(1))
        if is_max_move(move) or move.id == "struggle":
            return
        if move.category == "Status":
            self.rule_out(foe, f"used {move.name}", {"assaultvest"})
        if foe.first_move and foe.first_move != move.id:
            self.rule_out(foe, "changed moves without switching", CHOICE_ITEMS, {"gorillatactics"})
        elif foe.first_move and foe.same_move_streak < _REPEATS_COUNTED and "encore" not in foe.volatiles:
            self.infer(
                foe,
                f"repeated {move.name}",
                lambda it: 1.0 if it.item in CHOICE_ITEMS or it.ability == "gorillatactics" else _FREE_REPEAT,
            )

    def settle(self, request: Request | None) -> None:
        foe, ours = self.foe, self.ours
        if not (request and request.trapped and request.moves and foe and ours):
            return
        held = any(name in ours.volatiles for name in _HOLDS) or "fairylock" in self.state.field_effects
        if request.moves[0].pp is not None and not held:
            self.infer(foe, f"trapped {ours.pokemon.species}", lambda it: it.ability in _TRAPPERS)
