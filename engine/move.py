"""A move: its data, the hooks that a scripted move overrides, and one use of it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final, final

from mypy_extensions import i64

from engine.dex import MoveData
from engine.terms import Category, Outcome, type_number

if TYPE_CHECKING:
    from engine.pokemon import Pokemon


class Target:
    FOE: Final = 0
    # The foe, by a move that Wide Guard stops.
    SPREAD: Final = 1
    SELF: Final = 2
    # The user, without the exemptions of `SELF`.
    ALLIES: Final = 3
    PARTNER: Final = 4
    # From here on a move has no Pokémon to hit.
    FIELD: Final = 5
    FOE_SIDE: Final = 6
    OWN_SIDE: Final = 7
    OWN_TEAM: Final = 8


_TARGETS: Final = {
    "allAdjacent": Target.SPREAD,
    "allAdjacentFoes": Target.SPREAD,
    "self": Target.SELF,
    "adjacentAllyOrSelf": Target.ALLIES,
    "allies": Target.ALLIES,
    "adjacentAlly": Target.PARTNER,
    "all": Target.FIELD,
    "foeSide": Target.FOE_SIDE,
    "allySide": Target.OWN_SIDE,
    "allyTeam": Target.OWN_TEAM,
}


@final
class Secondary:
    """A chance of something more, on the target or (`self_boosts`) on the user."""

    def __init__(self, chance: i64, status: i64, volatile: i64, boosts: i64, self_boosts: i64) -> None:
        self.chance = chance
        self.status = status
        self.volatile = volatile
        self.boosts = boosts
        self.self_boosts = self_boosts


class Move:
    """Most moves are an instance of this class. The numbers that `load` leaves are each rule set's own."""

    def __init__(self) -> None:
        self.id: str = ""
        # Its place in `Rules.moves`. 0 is no move.
        self.index: i64 = 0
        self.type: i64 = 0
        self.category: i64 = Category.STATUS
        self.power: i64 = 0
        # 0 for a move that cannot miss.
        self.accuracy: i64 = 0
        self.base_pp: i64 = 0
        self.max_pp: i64 = 0
        self.priority: i64 = 0
        self.target: i64 = Target.FOE
        self.min_hits: i64 = 1
        self.max_hits: i64 = 1
        self.crit_stage: i64 = 1
        # Hundredths: of the damage dealt, twice, and of the target's HP.
        self.drain: i64 = 0
        self.recoil: i64 = 0
        self.heal: i64 = 0
        self.flags: i64 = 0
        self.traits: i64 = 0
        self.boosts: i64 = 0
        self.status: i64 = 0
        self.volatile: i64 = 0
        self.self_boosts: i64 = 0
        self.self_volatile: i64 = 0
        # Applied once after all hits, whatever Sheer Force says.
        self.closing_boosts: i64 = 0
        self.max_power: i64 = 0
        # As a Z-Move: an attack's power, and a status move's stages or `ZEffect`.
        self.z_power: i64 = 0
        self.z_boosts: i64 = 0
        self.z_effect: i64 = 0
        self.secondaries: list[Secondary] = []

    def load(self, data: MoveData, index: i64) -> None:
        raw = data.raw
        self.id = data.id
        self.index = index
        self.type = type_number(data.type)
        self.category = ("Physical", "Special", "Status").index(data.category)
        self.power = data.power
        self.accuracy = data.accuracy
        self.base_pp = raw["pp"]
        self.max_pp = data.max_pp
        self.priority = data.priority
        self.target = _TARGETS.get(data.target, Target.FOE)
        hits = raw.get("multihit", 1)
        self.min_hits = hits[0] if isinstance(hits, list) else hits
        self.max_hits = hits[1] if isinstance(hits, list) else hits
        self.crit_stage = raw.get("critRatio", 1)
        self.drain = _hundredths(raw.get("drain"))
        self.recoil = _hundredths(raw.get("recoil"))
        self.heal = _hundredths(raw.get("heal"))

    # The hooks of every generation but the first, in the order that they run.

    def usable_by(self, user: Pokemon) -> bool:
        return True

    def priority_bonus(self, user: Pokemon) -> i64:
        return 0

    def modify(self, use: Use) -> None:
        """Change this use's type, power, accuracy, category or target."""

    def try_move(self, use: Use) -> bool:
        """Runs even with nothing to aim at. False ends the move without counting as a failure."""
        return True

    def try_use(self, use: Use) -> i64:
        """Runs once there is a target. Anything but `Outcome.DONE` ends the move."""
        return Outcome.DONE

    def affects(self, use: Use) -> bool:
        return True

    def try_hit(self, use: Use) -> bool:
        """Runs after the accuracy check, before a substitute takes the hit."""
        return True

    def fixed_damage(self, use: Use) -> i64:
        return 0

    def base_power(self, use: Use) -> i64:
        return use.power

    def power_factor(self, use: Use) -> i64:
        """In 4096ths."""
        return 4096

    def effectiveness(self, use: Use, against: i64, usual: i64) -> i64:
        """Doublings against one of the target's types."""
        return usual

    def on_hit(self, use: Use) -> i64:
        return Outcome.NOTHING

    def on_self(self, use: Use) -> None:
        """What a hit does for its user, through a substitute too."""

    def on_secondary(self, use: Use) -> None:
        """The scripted part of a secondary effect whose chance came up."""

    def after_hit(self, use: Use) -> None:
        """After damage to the target, if the user still stands."""

    def after_substitute_hit(self, use: Use) -> None:
        """After damage to a substitute."""

    def on_fail(self, use: Use) -> None:
        """After a miss, a block or an immunity."""

    def on_success(self, use: Use) -> None:
        """After all hits, unless Sheer Force applies."""

    def after_move(self, use: Use) -> None:
        """Last, whatever happened."""

    def carry_on(self, use: Use) -> None:
        """In place of the whole move, on the later turns of Bide."""

    def before_foe_leaves(self, user: Pokemon) -> None:
        """The foe is about to switch out while the user braces for this move."""

    def answer(self, holder: Pokemon, use: Use, damage: i64) -> None:
        """The foe's move has met a Pokémon that is guarding with this move, or preparing it."""


def _hundredths(fraction: list[int] | None) -> i64:
    return 100 * fraction[0] // fraction[1] if fraction else 0


@final
class Use:
    """A move being used. It starts as a copy of the move's numbers, which hooks may then change."""

    def __init__(self, move: Move, user: Pokemon) -> None:
        self.move = move
        # The move in the slot, which differs for a Max Move or a Z-Move.
        self.base = move
        self.user = user
        self.target = user
        self.aim: i64 = Target.FOE
        self.type: i64 = 0
        self.category: i64 = 0
        self.power: i64 = 0
        self.accuracy: i64 = 0
        self.priority: i64 = 0
        self.flags: i64 = 0
        # What has happened to this use so far.
        self.marks: i64 = 0
        self.boosts: i64 = 0
        self.status: i64 = 0
        self.volatile: i64 = 0
        self.self_boosts: i64 = 0
        self.hits: i64 = 0
        self.hit: i64 = 0
        self.total_damage: i64 = 0
        # A scripted move's own number.
        self.note: i64 = 0
        # The current hit's damage before the roll, and what scales it afterwards.
        self.unrolled: i64 = 0
        self.same_type_factor: i64 = 0
        self.effectiveness: i64 = 0
        self.final_factor: i64 = 0

    def begin(self, move: Move, user: Pokemon) -> None:
        self.move = move
        self.base = move
        self.user = user
        self.aim = move.target
        self.type = move.type
        self.category = move.category
        self.power = move.power
        self.accuracy = move.accuracy
        self.priority = move.priority
        self.flags = move.flags
        self.marks = 0
        self.boosts = move.boosts
        self.status = move.status
        self.volatile = move.volatile
        self.self_boosts = move.self_boosts
        self.hits = move.min_hits if move.min_hits == move.max_hits else i64(0)
        self.hit = 0
        self.total_damage = 0
        self.note = 0
        self.effectiveness = 0
