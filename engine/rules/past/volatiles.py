"""The volatiles that only past moves and generations have."""

from typing import Final, final

from mypy_extensions import i64

from engine.lines import Line
from engine.narration import say
from engine.pokemon import Pokemon
from engine.rules.health import hurt_part
from engine.rules.names import Rare, Vol
from engine.rules.standing import refresh
from engine.rules.status import seems_asleep
from engine.rules.volatiles import OfMove
from engine.volatile import Volatile

_TOO_EARTHBOUND: Final = ("diglett", "dugtrio", "palossand", "sandygast")


@final
class Embargo(Volatile):
    def on_start(self, holder: Pokemon, source: Pokemon) -> bool:
        refresh(holder.battle)
        return True

    def on_end(self, holder: Pokemon) -> None:
        holder.clear_volatile(self.bit)
        refresh(holder.battle)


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


def past_volatiles() -> dict[int, Volatile]:
    return {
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
        Rare.FOLLOW_ME: Volatile("followme", 1),
        Rare.SURE_TOXIC: Volatile("toxic", 1),
        Rare.AUTOTOMIZE: Volatile("autotomize"),
        Rare.MUD_SPORT: Volatile("mudsport"),
        Rare.WATER_SPORT: Volatile("watersport"),
        Rare.SUBSTITUTE_BROKEN: OfMove("substitutebroken"),
        Rare.FOCUS_SASH: Volatile("focussash", 1),
        Rare.LIFE_ORB: Volatile("lifeorb", 1),
        Rare.BEAT_UP: Volatile("beatup", 1),
        Rare.MIST: Volatile("mist"),
        Rare.TOXIC_COUNTER: Volatile("residualdmg"),
    }
