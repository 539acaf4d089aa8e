"""The end of a turn: what would have healed, hurt or changed the foe, and did not."""

from typing import Final

from bot.play.belief.clues import Traits
from bot.play.belief.evidence.watcher import STATUS_GUARDS, Seat, Watcher, names_in
from bot.play.tracker.line import Line
from bot.play.tracker.state import Active
from sets_db.ids import ids

# Damage that comes before Leftovers has its turn.
_EARLY_DAMAGE: Final = ids("stealthrock spikes lifeorb recoil rockyhelmet roughskin ironbarbs sandstorm hail")
_INDIRECT_DAMAGE: Final = _EARLY_DAMAGE - {"recoil"} | ids("psn brn leechseed saltcure curse")
_ANY_STATUS_GUARDS: Final = ids("comatose purifyingsalt leafguard flowerveil shieldsdown")
_ORB_GUARDS: Final = {
    "flameorb": (STATUS_GUARDS["brn"], {"Fire"}),
    "toxicorb": (STATUS_GUARDS["tox"], {"Poison", "Steel"}),
}
_WEATHER_GUARDS: Final = {
    "sandstorm": (ids("sandveil sandrush sandforce overcoat magicguard"), {"Rock", "Ground", "Steel"}),
    "hail": (ids("snowcloak icebody overcoat magicguard"), {"Ice"}),
}
_WEATHER_HEALERS: Final = {
    "raindance": ids("raindish dryskin"),
    "hail": {"icebody"},
    "snowscape": {"icebody"},
}
_CALMERS: Final = ("airlock", "cloudnine")
_UNNERVING: Final = ids("unnerve asoneglastrier asonespectrier")


class ResidualWatcher(Watcher):
    def __init__(self, seat: Seat) -> None:
        super().__init__(seat)
        self._heard: set[str] = set()
        # It may still have been unhurt when healing came round.
        self._was_whole = False
        self._hurt_in_weather = False
        self._weather = ""

    def before(self, line: Line) -> None:
        foe = self.foe
        if line.kind == "-fieldend" and "Magic Room" in line.arg(0):
            self._heard.add("magicroom")
        elif line.kind == "upkeep" and foe and "magicroom" not in self._heard:
            self._weigh_silence(foe)
        elif line.kind == "turn" and foe and self.own_ability() not in _UNNERVING:
            self._weigh_berries(foe)
        if line.kind in ("turn", "upkeep") or (line.kind in ("switch", "drag") and self.about_foe(line)):
            self._heard, self._was_whole, self._weather = set(), False, ""
        elif line.kind == "-weather" and "upkeep" in line.tags and foe and self.ours:
            calm = self.own_ability() in _CALMERS or foe.known_ability in _CALMERS
            self._weather = "" if calm else self.state.weather
            self._hurt_in_weather = foe.pokemon.hp < foe.pokemon.max_hp
        elif foe and self.about_foe(line):
            self._heard.update(names_in(line))
            if line.kind == "-damage":
                self._damaged(foe, line.cause.id)

    def _damaged(self, foe: Active, cause: str) -> None:
        whole = foe.pokemon.hp == foe.pokemon.max_hp
        self._was_whole |= whole and cause not in _EARLY_DAMAGE and (bool(cause) or self.state.using is None)
        if (
            cause in _INDIRECT_DAMAGE
            and foe.pokemon.ability is None
            and cause not in ("stealthrock", "spikes")
        ):
            guards = {"magicguard", "poisonheal"} if cause == "psn" else {"magicguard"}
            self.rule_out(foe, "took indirect damage", abilities=guards)

    def _weigh_silence(self, foe: Active) -> None:
        pokemon, heard = foe.pokemon, self._heard
        may_heal = "healblock" not in foe.volatiles and "healblock" not in heard
        if pokemon.hp < pokemon.max_hp and may_heal and not self._was_whole:
            self.rule_out(foe, "did not heal at the end of the turn", {"leftovers", "blacksludge"} - heard)
        if not pokemon.status and self.state.terrain != "mistyterrain":
            self.infer(foe, "no orb took effect", _no_orb)
        if foe.turns_active and pokemon.ability is None and foe.boosts.get("spe", 0) < 6:
            self.rule_out(
                foe, "gained no stat at the end of the turn", abilities={"speedboost", "moody"} - heard
            )
        use = self.state.using
        if self._weather and "twoturnmove" not in foe.volatiles and not (use and use.charging):
            self._weigh_weather(foe, may_heal)

    def _weigh_berries(self, foe: Active) -> None:
        pokemon = foe.pokemon
        hungry = pokemon.hp * 2 <= pokemon.max_hp and "healblock" not in foe.volatiles
        berries = {"sitrusberry"} if hungry else set()
        berries |= {"lumberry"} if pokemon.status else set()
        berries |= {"chestoberry"} if pokemon.status == "slp" else set()
        self.rule_out(foe, "ate no berry", berries)

    def _weigh_weather(self, foe: Active, may_heal: bool) -> None:
        weather, heard = self._weather, self._heard
        quiet = set(_WEATHER_HEALERS.get(weather, ())) if self._hurt_in_weather and may_heal else set()
        quiet |= {"dryskin", "solarpower"} if weather == "sunnyday" else set()
        quiet -= heard
        guards, types = _WEATHER_GUARDS.get(weather, (None, set()))
        hurt = weather in heard

        def fits(it: Traits) -> bool:
            if it.ability in quiet and it.item != "utilityumbrella":
                return False
            if guards is None:
                return True
            return hurt != (
                it.ability in guards or it.item == "safetygoggles" or not types.isdisjoint(it.types)
            )

        self.infer(foe, "hurt by the weather" if hurt else "untouched by the weather", fits)


def _no_orb(it: Traits) -> bool:
    if it.item not in _ORB_GUARDS:
        return True
    guards, types = _ORB_GUARDS[it.item]
    return it.ability in guards or it.ability in _ANY_STATUS_GUARDS or not types.isdisjoint(it.types)
