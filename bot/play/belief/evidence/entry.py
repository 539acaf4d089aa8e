"""Coming in and going out: announcements, hazards, Regenerator and Natural Cure."""

import math
from dataclasses import dataclass, field
from functools import partial
from typing import Final

from bot.play.belief.clues import SetTest, Traits
from bot.play.belief.evidence.watcher import Seat, Watcher, names_in
from bot.play.tracker.line import Line
from bot.play.tracker.request import Request
from bot.play.tracker.state import Active
from sets_db.ids import ids

_ALWAYS_ANNOUNCED: Final = ids(
    "airlock aurabreak beadsofruin cloudnine comatose darkaura fairyaura moldbreaker neutralizinggas "
    "pressure slowstart swordofruin tabletsofruin teravolt turboblaze unnerve vesselofruin"
)
_FIELD_SETTERS: Final = {
    "drizzle": "raindance",
    "drought": "sunnyday",
    "sandstream": "sandstorm",
    "electricsurge": "electricterrain",
    "grassysurge": "grassyterrain",
    "mistysurge": "mistyterrain",
    "psychicsurge": "psychicterrain",
}
_PARADOXES: Final = ("protosynthesis", "quarkdrive")
# Trace fails without a word on an ability with either flag.
_UNTRACEABLE: Final = ids("notrace cantsuppress")
_HAZARDS: Final = ("stealthrock", "spikes", "stickyweb", "gmaxsteelsurge")
_AFTER_ENTRY: Final = frozenset({"move", "cant", "upkeep", "turn", "-terastallize"})


@dataclass
class _Entry:
    stay: Active
    hazards: list[str]
    weather_and_terrain: tuple[str, str]
    # Our Pokémon in play at the time.
    facing: Active | None
    dragged: bool
    heard: set[str] = field(default_factory=set)


class EntryWatcher(Watcher):
    def __init__(self, seat: Seat) -> None:
        super().__init__(seat)
        self._entry: _Entry | None = None
        self._hp_before_rocks = 0

    def before(self, line: Line) -> None:
        if line.kind in _AFTER_ENTRY:
            self.settle(None)
        elif line.kind in ("switch", "drag") and self.about_foe(line):
            self._entry = None
            if (foe := self.foe) and foe.pokemon.status:
                self.rule_out(foe, "left play with its status", abilities={"naturalcure"})
        elif self._entry and self.about_foe(line):
            self._entry.heard.update(names_in(line))
            if line.kind == "-damage" and line.cause.id == "stealthrock":
                self._hp_before_rocks = self._entry.stay.pokemon.hp

    def after(self, line: Line) -> None:
        foe = self.foe if line.kind in ("switch", "drag", "-damage") and self.about_foe(line) else None
        if foe is None:
            return
        if line.kind != "-damage":
            conditions = self.state.sides[foe.side].conditions
            hazards: list[str] = [name for name in _HAZARDS if name in conditions]
            fields = (self.state.weather, self.state.terrain)
            self._entry = _Entry(foe, hazards, fields, self.ours, line.kind == "drag")
            self._returning(foe)
        elif line.cause.id == "stealthrock" and self._entry:
            self._weigh_rocks(foe, (self._hp_before_rocks - foe.pokemon.hp) / foe.pokemon.max_hp)

    def _returning(self, foe: Active) -> None:
        left, now = foe.before, foe.pokemon
        possible = "regenerator" in self.dex.species(now.species).abilities
        if possible and left.parting_ability is None and left.withdrawn and left.hp < left.max_hp:
            healed = now.hp > left.hp
            text = "came back healthier" if healed else "came back no healthier"
            self.seat.add(
                SetTest(
                    foe, text, lambda it: it.ability == "illusion" or (it.ability == "regenerator") == healed
                )
            )

    def _weigh_rocks(self, foe: Active, lost: float) -> None:
        """The share that Stealth Rock takes follows the true types, which gives an Illusion away."""
        chart = self.dex.type_chart["Rock"]

        # The damage is rounded down to whole HP, of which a low level has few.
        margin = max(0.02, 0.01 + 1 / (foe.pokemon.level + 10))

        def fits(it: Traits) -> bool:
            return abs(math.prod(chart.get(name, 1.0) for name in it.types) / 8 - lost) < margin

        if not foe.proven:
            self.infer(foe, f"lost {lost:.0%} to Stealth Rock", fits)

    def settle(self, request: Request | None) -> None:
        entry, self._entry = self._entry, None
        if entry and entry.stay is self.foe:
            # Imposter and Trace act after the hazards have.
            if not entry.stay.transformed and entry.stay.ability is None:
                self._weigh_hazards(entry)
            self._weigh_silence(entry)

    def _weigh_hazards(self, entry: _Entry) -> None:
        always_grounded = "gravity" in self.state.field_effects

        def airborne(it: Traits) -> bool:
            lifted = "Flying" in it.types or it.ability == "levitate" or it.item == "airballoon"
            return lifted or "magnetrise" in entry.stay.volatiles

        def spared(hazard: str, it: Traits) -> bool:
            if it.item == "heavydutyboots" or (it.ability == "magicguard" and hazard != "stickyweb"):
                return True
            return hazard in ("spikes", "stickyweb") and airborne(it) and it.item != "ironball"

        def fits(hazard: str, caught: bool, it: Traits) -> bool:
            return spared(hazard, it) != caught

        for hazard in entry.hazards:
            caught, name = hazard in entry.heard, self.dex.move(hazard).name
            # Gravity grounds everything, and Mold Breaker's drag passes over abilities.
            if not (caught and (always_grounded or entry.dragged)):
                text = f"caught by {name}" if caught else f"unharmed by {name}"
                self.infer(entry.stay, text, partial(fits, hazard, caught))

    def _weigh_silence(self, entry: _Entry) -> None:
        foe, state = entry.stay, self.state
        items = {"airballoon"} if "gravity" not in state.field_effects else set()
        if state.terrain and state.terrain == entry.weather_and_terrain[1]:
            items.add(state.terrain.replace("terrain", "seed"))
        items -= entry.heard
        abilities = (
            self._would_have_spoken(entry) if foe.pokemon.ability is None and foe.ability is None else set()
        )
        unboosted = not any(name in foe.volatiles for name in _PARADOXES) and not foe.transformed

        def fits(it: Traits) -> bool:
            wasted_booster = unboosted and it.item == "boosterenergy" and it.ability in _PARADOXES
            return it.item not in items and it.ability not in abilities and not wasted_booster

        self.infer(foe, "came in without a word", fits)

    def _would_have_spoken(self, entry: _Entry) -> set[str]:
        state, ours = self.state, self.ours
        fields = (*entry.weather_and_terrain, state.weather, state.terrain)
        setters = _FIELD_SETTERS | {"snowwarning": state.mechanics.snow_warning_weather}
        abilities = {*_ALWAYS_ANNOUNCED, *(name for name, effect in setters.items() if effect not in fields)}
        if state.sides[entry.stay.side].total_fainted:
            abilities.add("supremeoverlord")
        if ours and (
            ours is entry.facing or (not ours.turns_active and entry.facing is None and not state.mid_turn)
        ):
            abilities |= {"intimidate", "download"}
            if self.seat.context.trust.own_sets_known:
                flags = self.dex.all_abilities.get(self.own_ability(), {"flags": ["notrace"]})["flags"]
                abilities |= {"frisk"} if self.own_item() and not ours.lost_item else set()
                abilities |= {"trace"} if _UNTRACEABLE.isdisjoint(flags) else set()
        return abilities
