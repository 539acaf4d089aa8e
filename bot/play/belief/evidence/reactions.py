"""What a move would have set off, in its user or in its target, and did not."""

from typing import Final

from bot.play.belief.clues import Traits
from bot.play.belief.evidence.watcher import STATUS_GUARDS, Seat, Watcher, names_in
from bot.play.tracker.line import Line
from bot.play.tracker.moves import is_max_move
from bot.play.tracker.request import Request
from bot.play.tracker.state import Active, MoveUse
from bot.play.tracker.tracker import NEW_ACTIONS
from sets_db.ids import ids

_ON_ANY_HIT: Final = ids("stamina cottondown electromorphosis")
_ON_CONTACT: Final = ids("roughskin ironbarbs gooey tanglinghair")
_ON_TYPE: Final = {
    "Dark": ids("justified rattled"),
    "Bug": ids("rattled"),
    "Ghost": ids("rattled"),
    "Fire": ids("steamengine"),
    "Water": ids("steamengine watercompaction"),
}
_ON_KNOCKOUT: Final = ids("moxie beastboost soulheart")
# Each has a 30% chance on contact, against all types but these.
_CONTACT_STATUSES: Final = {
    "static": {"Electric"},
    "flamebody": {"Fire"},
    "poisonpoint": {"Poison", "Steel"},
    "effectspore": {"Grass"},
}
_NOT_SET_OFF: Final = 0.7
_HIT_COUNT_ODDS: Final = {2: 0.35, 3: 0.35, 4: 0.15, 5: 0.15}
_DROP_GUARDS: Final = ids("clearbody whitesmoke fullmetalbody mirrorarmor contrary")
_INTIMIDATE_GUARDS: Final = ids("innerfocus oblivious owntempo scrappy guarddog hypercutter")


class ReactionWatcher(Watcher):
    def __init__(self, seat: Seat) -> None:
        super().__init__(seat)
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
            self.rule_out(foe, "was intimidated", {"clearamulet"}, _DROP_GUARDS | _INTIMIDATE_GUARDS)
        elif use is None or self.ignores_abilities():
            return
        elif line.kind == "-status":
            if use.user is not foe and use.chosen and use.move.raw.get("status") == line.arg(1):
                guards = STATUS_GUARDS.get(line.arg(1), frozenset()) | {"magicbounce", "goodasgold"}
                self.rule_out(foe, f"was hit by {use.move.name}", abilities=guards)
        elif use.user is foe and "-ability" not in self._heard:
            raw = use.move.raw
            own = (
                raw.get("boosts", {}) if use.move.target == "self" else raw.get("self", {}).get("boosts", {})
            )
            if (stages := own.get(line.arg(1))) and line.arg(2) != "0":
                reverse = (stages > 0) != (line.kind == "-boost")
                text = f"its stats moved {'against' if reverse else 'with'} {use.move.name}"
                self.infer(foe, text, lambda it: (it.ability == "contrary") == reverse)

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
        move, heard = use.move, self._heard
        sheer = is_max_move(move) or any(move.raw.get(it) for it in ("secondaries", "hasSheerForceBoost"))
        if not heard & {"lifeorb", "redcard", "pickpocket"}:

            def orbless(it: Traits) -> bool:
                return (
                    it.item != "lifeorb"
                    or it.ability == "magicguard"
                    or (sheer and it.ability == "sheerforce")
                )

            self.infer(foe, "took no Life Orb recoil", orbless)
        if move.raw.get("recoil") and move.id != "struggle" and not heard & {"disguise", "iceface"}:
            hurt = "recoil" in heard
            text = f"took {'' if hurt else 'no '}recoil from {move.name}"
            self.infer(foe, text, lambda it: (it.ability in ("rockhead", "magicguard")) != hurt)
        if move.raw.get("multihit") == [2, 5] and target.pokemon.hp and not target.pokemon.status:
            hits = use.hits + use.substitute_hits
            self.infer(foe, f"hit {hits} times", lambda it: _hit_count_chance(it, hits))
        if foe.pokemon.ability is None:
            quiet = set(_ON_KNOCKOUT) if self._knocked_out and 6 not in foe.boosts.values() else set()
            unchanged = not (foe.retyped or foe.pokemon.tera_type) and foe.types != (move.type,)
            if unchanged and move.id != "struggle" and move.type != "Normal" and use.chosen:
                quiet |= {"protean", "libero"}
            self.rule_out(foe, f"nothing came of its {move.name}", abilities=quiet - heard)

    def _after_our_hit(self, foe: Active, use: MoveUse) -> None:
        move, heard, user = use.move, self._heard, use.user
        ability, item = self.own_ability(), self.own_item()
        known = self.seat.context.trust.own_sets_known
        items = {"weaknesspolicy"} if "-supereffective" in heard else set()
        abilities = {*_ON_ANY_HIT, *_ON_TYPE.get(move.type, ())}
        # A Max move is listed as physical, but has the category of the move that it came from.
        abilities |= {"weakarmor"} if move.category == "Physical" and not is_max_move(move) else set()
        touched = (
            "contact" in move.flags
            and item not in ("protectivepads", "punchingglove")
            and ability != "longreach"
        )
        touched = touched and not user.pokemon.fainted and (known or ability != "")
        if touched and ability != "magicguard":
            items.add("rockyhelmet")
            abilities |= _ON_CONTACT
        if any(abs(stage) == 6 for stage in (*foe.boosts.values(), *user.boosts.values())):
            abilities = set()
        chancy = {"cursedbody"} if "disable" not in user.volatiles and not is_max_move(move) else set()
        if touched and not user.pokemon.status and self.state.terrain != "mistyterrain":
            chancy |= {
                name for name, safe in _CONTACT_STATUSES.items() if safe.isdisjoint(user.current_types)
            }
        items, abilities, chancy = items - heard, abilities - heard, chancy - heard

        def chance(it: Traits) -> float:
            if it.item in items or it.ability in abilities:
                return 0.0
            return _NOT_SET_OFF if it.ability in chancy else 1.0

        self.infer(foe, f"nothing answered {move.name}", chance)


def _hit_count_chance(it: Traits, hits: int) -> float:
    if it.ability == "skilllink":
        return float(hits == 5)
    if it.item == "loadeddice":
        return 0.5 * (hits >= 4)
    return _HIT_COUNT_ODDS.get(hits, 0.0)
