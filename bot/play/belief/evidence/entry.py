"""Coming in and going out: announcements, hazards, and abilities that heal or cure on the bench."""

from dataclasses import dataclass, field
from typing import Final

from bot.play.belief.clues import SetClue
from bot.play.belief.evidence.expectations import expectations, silence
from bot.play.belief.evidence.watcher import Perspective, Watcher, names_in, present
from bot.play.tracker.line import Line
from bot.play.tracker.request import Request
from bot.play.tracker.state import Active
from engine.probe.events import Entering, Leaving
from engine.probe.passives import cures_on_leaving, hazard_damage, healing_on_leaving
from engine.probe.scratch import Circumstances, Situation, Traits

_AFTER_ENTRY: Final = frozenset({"move", "cant", "upkeep", "turn", "-terastallize"})
# Stand-ins for our own, where only their presence matters or they are not known.
_ANY_ITEM: Final = "fastball"
_UNCOPYABLE_ABILITIES: Final = ("illusion", "trace")


@dataclass
class _Entry:
    stay: Active
    side_conditions: list[str]
    weather_and_terrain: tuple[str, str]
    # Our Pokémon in play at the time.
    facing: Active | None
    dragged: bool
    heard: set[str] = field(default_factory=set)


class EntryWatcher(Watcher):
    def __init__(self, view: Perspective) -> None:
        super().__init__(view)
        self._entry: _Entry | None = None
        self._hp_before_rocks = 0

    def before(self, line: Line) -> None:
        if line.kind in _AFTER_ENTRY:
            self.settle(None)
        elif line.kind in ("switch", "drag") and self.about_foe(line):
            self._entry = None
            if (foe := self.foe) and foe.ability_is_hidden and foe.pokemon.hp < foe.pokemon.max_hp:
                hurt = Situation(self.format_id, Circumstances(hp=1))
                self.infer(
                    foe, "left without a word", silence([(Leaving(), hurt)], (), item=False, ability=True)
                )
            if (foe := self.foe) and foe.pokemon.status:
                self.infer(
                    foe,
                    "left play with its status",
                    lambda it: not cures_on_leaving(self.format_id, it.ability),
                )
        elif self._entry and self.about_foe(line):
            self._entry.heard.update(names_in(line))
            if line.kind == "-damage" and line.cause.id == "stealthrock":
                self._hp_before_rocks = self._entry.stay.pokemon.hp

    def after(self, line: Line) -> None:
        foe = self.foe if line.kind in ("switch", "drag", "-damage") and self.about_foe(line) else None
        if foe is None:
            return
        if line.kind != "-damage":
            conditions = sorted(self.state.sides[foe.side].conditions)
            fields = (self.state.weather, self.state.terrain)
            self._entry = _Entry(foe, conditions, fields, self.ours, line.kind == "drag")
            self._returning(foe)
        elif line.cause.id == "stealthrock" and self._entry and not foe.proven:
            self._weigh_rocks(foe, (self._hp_before_rocks - foe.pokemon.hp) / foe.pokemon.max_hp)

    def _returning(self, foe: Active) -> None:
        def heals(ability: str) -> bool:
            return healing_on_leaving(self.format_id, ability) > 0

        left, now = foe.before, foe.pokemon
        left_hurt = left.parting_ability is None and left.withdrawn and left.hp < left.max_hp
        if left_hurt and any(map(heals, self.dex.species(now.species).abilities)):
            healed = now.hp > left.hp
            text = "came back healthier" if healed else "came back no healthier"
            self.view.add(
                SetClue(foe, text, lambda it: it.ability == "illusion" or heals(it.ability) == healed)
            )

    def _weigh_rocks(self, foe: Active, lost: float) -> None:
        """The share that Stealth Rock takes follows the true types, which gives an Illusion away."""
        # The damage is rounded down to whole HP, of which a low level has few.
        margin = max(0.02, 0.01 + 1 / (foe.pokemon.level + 10))

        def fits(it: Traits) -> bool:
            return abs(hazard_damage(self.format_id, "stealthrock", it.types) - lost) < margin

        self.infer(foe, f"lost {lost:.0%} to Stealth Rock", fits)

    def settle(self, request: Request | None) -> None:
        entry, self._entry = self._entry, None
        if entry and entry.stay is self.foe:
            # Imposter and Trace act after the hazards have.
            if not entry.stay.transformed and entry.stay.ability is None:
                for name in entry.side_conditions:
                    self._weigh_hazard(entry, name)
            self._weigh_silence(entry)

    def _weigh_hazard(self, entry: _Entry, hazard: str) -> None:
        footing = present(entry.stay.volatiles, "magnetrise", "ingrain")
        subject = Circumstances(volatiles=footing, side_conditions=((hazard, 1),))
        gravity = present(self.state.field_effects, "gravity")
        expected = expectations(Entering(), Situation(self.format_id, subject, field_effects=gravity))
        caught = hazard in entry.heard
        # A hazard is a condition that a plain Pokémon is told of. Mold Breaker's drag passes over abilities.
        if hazard in expected[Traits()][0] and not (caught and entry.dragged):
            name = self.dex.move(hazard).name
            text = f"caught by {name}" if caught else f"unharmed by {name}"
            self.infer(entry.stay, text, lambda it: (hazard in expected[it][0]) == caught)

    def _weigh_silence(self, entry: _Entry) -> None:
        foe, state = entry.stay, self.state
        subject = Circumstances(
            # An ability that it copied on the way in did not greet it.
            volatiles=("gastroacid",) if foe.transformed else (),
            turns_active=0,
            fallen_allies=min(1, state.sides[foe.side].total_fainted),
        )
        gravity = present(state.field_effects, "gravity")
        lasts = state.weather_effect.endless
        readings = [
            (
                Entering(),
                Situation(self.format_id, subject, *self._opponent(entry), weather, terrain, gravity, lasts),
            )
            for weather, terrain in (entry.weather_and_terrain, (state.weather, state.terrain))
        ]
        chance = silence(readings, entry.heard, item=True, ability=foe.ability_is_hidden)
        self.infer(foe, "came in without a word", chance)

    def _opponent(self, entry: _Entry) -> tuple[Circumstances, Traits]:
        """Our Pokémon, as far as the foe is sure to have met it."""
        ours = self.ours
        together = (
            ours is not None and not ours.turns_active and entry.facing is None and not self.state.mid_turn
        )
        if ours is None or not (ours is entry.facing or together):
            return Circumstances(hp=0), Traits()
        # More than a scratch battle holds can keep Imposter from acting, as a Substitute does.
        state = Circumstances(volatiles=("substitute",))
        uncopyable = next((it for it in _UNCOPYABLE_ABILITIES if it in self.dex.all_abilities), "")
        if not self.view.context.tolerance.own_sets_known:
            return state, Traits(ability=uncopyable)
        item = _ANY_ITEM if self.own_item() and not ours.lost_item else ""
        return state, Traits(item, self.own_ability() or uncopyable)
