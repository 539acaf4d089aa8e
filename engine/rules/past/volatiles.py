"""The volatiles that only past moves give."""

from typing import Final, final

from mypy_extensions import i64

from engine.lines import Line
from engine.narration import say
from engine.pokemon import Pokemon
from engine.rules.health import hurt_part
from engine.rules.names import Rare, Vol
from engine.rules.standing import refresh
from engine.rules.status import seems_asleep
from engine.rules.volatiles import OfMove, Volatile

_TOO_EARTHBOUND: Final = ("diglett", "dugtrio", "palossand", "sandygast")


@final
class Embargo(Volatile):
    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        refresh(holder.battle)
        return True

    def on_end(self, holder: Pokemon) -> None:
        holder.clear_volatile(self.bit)
        refresh(holder.battle)


@final
class Nightmare(Volatile):
    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        return seems_asleep(holder)

    def on_residual(self, holder: Pokemon) -> None:
        hurt_part(holder, 4, Line.HURT_BY_NIGHTMARE)


@final
class Telekinesis(Volatile):
    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        if holder.own_species.family in _TOO_EARTHBOUND or holder.own_species.id == "gengarmega":
            say(holder, Line.IMMUNE)
            return False
        held_down: i64 = Vol.SMACK_DOWN | Vol.INGRAIN
        return not holder.volatiles & held_down


PAST_VOLATILES: Final[dict[int, Volatile]] = {
    # Its count is the damage taken so far.
    Vol.BIDE: OfMove("bide", 3),
    Rare.EMBARGO: Embargo("embargo", 5, 21),
    Rare.FORESIGHT: Volatile("foresight"),
    Rare.ME_FIRST: Volatile("mefirst", 1),
    Rare.MIRACLE_EYE: Volatile("miracleeye"),
    Rare.NIGHTMARE: Nightmare("nightmare", 0, 11),
    Rare.POWDER: Volatile("powder", 1),
    Rare.RAGE: Volatile("rage"),
    Rare.SNATCH: Volatile("snatch", 1),
    Rare.TELEKINESIS: Telekinesis("telekinesis", 3, 19),
}
