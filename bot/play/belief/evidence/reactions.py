"""What a move would have set off, in its user or in its target, and did not."""

from typing import Final

from bot.play.belief.evidence.expectations import silence
from bot.play.belief.evidence.watcher import Perspective, Watcher, capped_stages, names_in, present
from bot.play.tracker.line import Line
from bot.play.tracker.moves import hides_its_move, is_max_move
from bot.play.tracker.request import Request
from bot.play.tracker.state import Active, MoveUse
from bot.play.tracker.tracker import NEW_ACTIONS
from engine.probe import passives
from engine.probe.events import Attacking, Event, KnockingOut, TakingHit
from engine.probe.scratch import FULL_HP, Circumstances, Situation, Traits
from engine.sets import HIDDEN_POWER

# Stand-ins for a move that may not work on a scratch battle: plain, with a secondary effect, and with recoil.
_PLAIN_ATTACK: Final = "tackle"
_ATTACK_WITH_EFFECT: Final = "headbutt"
_RECOIL_ATTACK: Final = "doubleedge"


class ReactionWatcher(Watcher):
    def __init__(self, view: Perspective) -> None:
        super().__init__(view)
        self._use: MoveUse | None = None
        self._target: Active | None = None
        self._heard: set[str] = set()
        self._intimidating = False
        # By the move itself: poison at the end of the turn sets no Moxie off.
        self._knocked_out = False

    def before(self, line: Line) -> None:
        if line.kind in ("win", "tie"):
            # The last knock-out sets nothing off.
            self._use = None
        # The weather's line opens the end of the turn.
        if line.kind in NEW_ACTIONS or line.kind == "cant" or "upkeep" in line.tags:
            self.settle(None)
        self._heard.update(names_in(line), (line.kind,))
        if line.kind in ("-boost", "-unboost", "-status") and self.about_foe(line) and (foe := self.foe):
            self._changed(foe, line)
        self._intimidating = (
            line.kind == "-ability" and line.arg(1) == "Intimidate" and not self.about_foe(line)
        )

    def after(self, line: Line) -> None:
        if line.kind == "move" and (use := self.state.using):
            self._use, self._target, self._heard = use, self.state.foe_of(use.user), set()
            self._knocked_out = False
        elif line.kind == "-damage" and "from" not in line.tags and self._target:
            self._knocked_out |= self._target.pokemon.fainted and self.state.using is self._use

    def _changed(self, foe: Active, line: Line) -> None:
        use = self._use
        if foe.pokemon.ability is not None or ("from" in line.tags and line.kind != "-status"):
            return
        if line.kind == "-unboost" and self._intimidating and line.arg(2) != "0":
            self.infer(
                foe,
                "was intimidated",
                lambda it: not passives.blocks_intimidate(self.format_id, it.item, it.ability),
            )
        elif use is None or self.ignores_abilities():
            return
        elif line.kind == "-status":
            if use.user is not foe and use.chosen and use.move.raw.get("status") == line.arg(1):
                self.infer(
                    foe,
                    f"was hit by {use.move.name}",
                    lambda it: not passives.blocks_status_move(self.format_id, it.ability, use.move.id),
                )
        elif use.user is foe and "-ability" not in self._heard:
            raw = use.move.raw
            own = (
                raw.get("boosts", {}) if use.move.target == "self" else raw.get("self", {}).get("boosts", {})
            )
            if (stages := own.get(line.arg(1))) and line.arg(2) != "0":
                reverse = (stages > 0) != (line.kind == "-boost")
                text = f"its stats moved {'against' if reverse else 'with'} {use.move.name}"
                self.infer(
                    foe, text, lambda it: passives.reverses_stages(self.format_id, it.ability) == reverse
                )

    def settle(self, request: Request | None) -> None:
        use, target, foe = self._use, self._target, self.foe
        self._use = None
        if use is None or target is None or foe is None or not use.hits:
            return
        if self.ours is None and self.own_ability() == "neutralizinggas":
            # The gas cleared somewhere in the course of the move.
            return
        if use.user is foe:
            self._after_its_hit(foe, use, target)
        elif target is foe:
            self._after_our_hit(foe, use)

    def _after_its_hit(self, foe: Active, use: MoveUse, target: Active) -> None:
        move, heard, format_id = use.move, self._heard, self.format_id
        hurts = passives.is_hurt_by_own_attack
        if not heard & {"lifeorb", "redcard", "pickpocket"}:
            has_effect = is_max_move(move) or any(
                move.raw.get(it) for it in ("secondaries", "hasSheerForceBoost")
            )
            alike = _ATTACK_WITH_EFFECT if has_effect else _PLAIN_ATTACK
            self.infer(
                foe, "took no Life Orb recoil", lambda it: not hurts(format_id, it.item, it.ability, alike)
            )
        # A Shedinja that endures loses nothing to take recoil for.
        unhurt = heard & {"disguise", "iceface"} or target.pokemon.hp == target.pokemon.max_hp
        if move.raw.get("recoil") and move.id != "struggle" and not unhurt:
            hurt = "recoil" in heard
            text = f"took {'' if hurt else 'no '}recoil from {move.name}"
            self.infer(foe, text, lambda it: hurts(format_id, "", it.ability, _RECOIL_ATTACK) == hurt)
        if move.raw.get("multihit") == [2, 5] and target.pokemon.hp and not target.pokemon.status:
            hits = use.hits + use.substitute_hits
            odds = passives.hit_count_odds
            self.infer(foe, f"hit {hits} times", lambda it: odds(format_id, it.item, it.ability).get(hits, 0))
        if foe.ability_is_hidden:
            self._weigh_attacker(foe, use)

    def _weigh_attacker(self, foe: Active, use: MoveUse) -> None:
        move, moments = use.move, list[tuple[Event, Circumstances]]()
        if self._knocked_out and 6 not in foe.boosts.values():
            moments.append((KnockingOut(), Circumstances()))
        # A Normal move may have taken another type from the weather or the like.
        if use.chosen and move.type != "Normal" and not (foe.retyped or foe.pokemon.tera_type):
            moments.append((Attacking(), Circumstances(move=move.id)))
        for event, subject in moments:
            chance = silence(
                [(event, Situation(self.format_id, subject))], self._heard, item=False, ability=True
            )
            self.infer(foe, f"nothing came of its {move.name}", chance)

    def _own_hidden_power(self, use: MoveUse) -> str:
        """The type of our move in lower case, if it is Hidden Power and the type is known."""
        own = self.view.own
        if own is None or use.move.id != HIDDEN_POWER or use.user.transformed:
            return ""
        return own.set_of(use.user.pokemon).hidden_power_type.lower()

    def _after_our_hit(self, foe: Active, use: MoveUse) -> None:
        state, user = self.state, use.user
        if use.move.id == HIDDEN_POWER and not self._own_hidden_power(use):
            return
        ours = Circumstances(
            0 if user.pokemon.fainted else FULL_HP,
            user.pokemon.status,
            capped_stages(user),
            present(user.volatiles, "disable", "perishsong", "substitute"),
            tuple((name, it.count) for name, it in state.sides[user.side].conditions.items()),
            move=use.move.id + self._own_hidden_power(use),
        )
        traits = Traits(self.own_item(), self.own_ability(), user.current_types)
        subject = Circumstances(boosts=capped_stages(foe))
        situation = Situation(self.format_id, subject, ours, traits, state.weather, state.terrain)
        categories = (False, True) if hides_its_move(use.move) else (False,)
        readings = [(TakingHit("-supereffective" in self._heard, it), situation) for it in categories]
        chance = silence(readings, self._heard, item=True, ability=foe.ability_is_hidden)
        self.infer(foe, f"nothing answered {use.move.name}", chance)
