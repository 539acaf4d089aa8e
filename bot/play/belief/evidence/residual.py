"""The end of a turn: what would have healed, hurt or changed the foe, and did not."""

from typing import Final

from bot.play.belief.evidence.expectations import expectations, silence
from bot.play.belief.evidence.watcher import Perspective, Watcher, capped_stages, names_in, present
from bot.play.tracker.line import Line
from bot.play.tracker.state import Active
from engine.probe.events import BetweenActions, EndOfTurn
from engine.probe.passives import prevents_indirect_damage
from engine.probe.scratch import FULL_HP, Circumstances, Situation, Traits
from sets_db.ids import ids

# Damage that comes before Leftovers has its turn.
_EARLY_DAMAGE: Final = ids("stealthrock spikes lifeorb recoil rockyhelmet roughskin ironbarbs sandstorm hail")
_INDIRECT_DAMAGE: Final = ids(
    "lifeorb rockyhelmet roughskin ironbarbs sandstorm hail psn brn leechseed saltcure curse"
)
# Hurt, but not so badly that a berry would be eaten.
_HURT: Final = 9
_WEATHERPROOF: Final = ("Steel", "Ice")


class ResidualWatcher(Watcher):
    def __init__(self, view: Perspective) -> None:
        super().__init__(view)
        self._heard: set[str] = set()
        # It may still have been unhurt when healing came round.
        self._was_whole = False
        # As things stood when this turn's weather struck.
        self._in_weather: Situation | None = None

    def before(self, line: Line) -> None:
        foe = self.foe
        if line.kind == "-fieldend" and "Magic Room" in line.arg(0):
            self._heard.add("magicroom")
        elif line.kind == "upkeep" and foe and "magicroom" not in self._heard:
            self._weigh_silence(foe)
            self._weigh_weather(foe)
        elif line.kind == "turn" and foe:
            self._weigh_berries(foe)
        if line.kind in ("turn", "upkeep") or (line.kind in ("switch", "drag") and self.about_foe(line)):
            self._heard, self._was_whole, self._in_weather = set(), False, None
        elif line.kind == "-weather" and "upkeep" in line.tags and foe and self.ours:
            subject = Circumstances(_HURT if self._may_heal(foe) else FULL_HP, turns_active=0)
            # Ours is there only for an ability that stills the weather. It must add no lines of its own.
            ours = Circumstances(turns_active=0), Traits("", self.own_ability(), _WEATHERPROOF)
            self._in_weather = Situation(self.format_id, subject, *ours, self.state.weather)
        elif foe and self.about_foe(line):
            self._heard.update(names_in(line))
            if line.kind == "-damage":
                self._damaged(foe, line.cause.id)

    def _may_heal(self, foe: Active) -> bool:
        blocked = "healblock" in foe.volatiles or "healblock" in self._heard
        return foe.pokemon.hp < foe.pokemon.max_hp and not blocked

    def _damaged(self, foe: Active, cause: str) -> None:
        whole = foe.pokemon.hp == foe.pokemon.max_hp
        self._was_whole |= whole and cause not in _EARLY_DAMAGE and (bool(cause) or self.state.using is None)
        if cause in _INDIRECT_DAMAGE and foe.pokemon.ability is None:
            self.infer(
                foe,
                "took indirect damage",
                lambda it: not prevents_indirect_damage(self.format_id, it.ability, cause == "psn"),
            )

    def _weigh_silence(self, foe: Active) -> None:
        hurt = self._may_heal(foe) and not self._was_whole
        subject = Circumstances(
            _HURT if hurt else FULL_HP,
            # Its own status may have come too late to act, but it does keep another off.
            "par" if foe.pokemon.status else "",
            capped_stages(foe),
            turns_active=min(1, foe.turns_active),
        )
        # The weather's own effects are weighed apart. Here it counts only where it prevents something.
        readings = [
            (
                EndOfTurn(),
                Situation(
                    self.format_id,
                    subject,
                    weather=weather,
                    terrain=self.state.terrain,
                    field_effects=present(self.state.field_effects, "gravity"),
                ),
            )
            for weather in ("", self.state.weather)
        ]
        text = "did not heal at the end of the turn" if hurt else "nothing acted at the end of the turn"
        self.infer(foe, text, silence(readings, self._heard, item=True, ability=foe.ability_is_hidden))

    def _weigh_weather(self, foe: Active) -> None:
        situation, use = self._in_weather, self.state.using
        if situation is None or "twoturnmove" in foe.volatiles or (use and use.charging):
            return
        expected, hurt = expectations(EndOfTurn(), situation), situation.weather in self._heard
        quiet = silence([(EndOfTurn(), situation)], self._heard, item=False, ability=foe.ability_is_hidden)

        def chance(it: Traits) -> float:
            return quiet(it) if (situation.weather in expected[it][0]) == hurt else 0.0

        self.infer(foe, "hurt by the weather" if hurt else "untouched by the weather", chance)

    def _weigh_berries(self, foe: Active) -> None:
        pokemon = foe.pokemon
        if pokemon.status or pokemon.hp * 2 <= pokemon.max_hp:
            hp = -(-FULL_HP * pokemon.hp // pokemon.max_hp)
            subject = Circumstances(hp, pokemon.status, volatiles=present(foe.volatiles, "healblock"))
            situation = Situation(self.format_id, subject, opponent_traits=Traits(ability=self.own_ability()))
            self.infer(
                foe, "ate no berry", silence([(BetweenActions(), situation)], (), item=True, ability=False)
            )
