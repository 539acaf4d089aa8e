"""Gen 1's own numbers. The classes are only namespaces."""

from typing import Final


class Vol:
    """Bits of `Pokemon.volatiles`, with the numbers that each one keeps."""

    # count: attempts left.
    CONFUSION: Final = 1 << 0
    FLINCH: Final = 1 << 1
    # count: its HP.
    SUBSTITUTE: Final = 1 << 2
    LEECH_SEED: Final = 1 << 3
    # count: what multiplies the damage of poison, a burn and Leech Seed.
    TOXIC_COUNTER: Final = 1 << 4
    REFLECT: Final = 1 << 5
    LIGHT_SCREEN: Final = 1 << 6
    MIST: Final = 1 << 7
    FOCUS_ENERGY: Final = 1 << 8
    # count: attempts left. tag: the move.
    DISABLE: Final = 1 << 9
    RECHARGE: Final = 1 << 10
    # tag: the move.
    CHARGING: Final = 1 << 11
    INVULNERABLE: Final = 1 << 12
    # count: uses left. tag: the move.
    THRASHING: Final = 1 << 13
    # tag: the move.
    RAGE: Final = 1 << 14
    # count: attempts left. tag: the damage stored.
    BIDE: Final = 1 << 15
    # turns. count: the damage that it repeats. tag: the move.
    TRAPPING: Final = 1 << 16
    # turns.
    TRAPPED: Final = 1 << 17
    # These three change nothing in play. The first has turns, and hides that a trap is over.
    TRAP_JUST_ENDED: Final = 1 << 18
    MINIMIZED: Final = 1 << 19
    CURLED: Final = 1 << 20

    # The rest are details of the above, and no volatiles of their own on Showdown.
    # count: the slot.
    DISABLED_SLOT: Final = 1 << 21
    # count: the accuracy of Rage or Thrash, out of 256, which stages scale again on every use.
    DRIFTING_ACCURACY: Final = 1 << 22
    LONGEST_TRAP: Final = 1 << 23

    NO_SWITCH: Final = RECHARGE | CHARGING | THRASHING | RAGE
    MOVE_FIXED: Final = NO_SWITCH | BIDE | TRAPPING


VOLATILES: Final = {
    "confusion": Vol.CONFUSION,
    "flinch": Vol.FLINCH,
    "substitute": Vol.SUBSTITUTE,
    "leechseed": Vol.LEECH_SEED,
    "residualdmg": Vol.TOXIC_COUNTER,
    "reflect": Vol.REFLECT,
    "lightscreen": Vol.LIGHT_SCREEN,
    "mist": Vol.MIST,
    "focusenergy": Vol.FOCUS_ENERGY,
    "disable": Vol.DISABLE,
    "mustrecharge": Vol.RECHARGE,
    "twoturnmove": Vol.CHARGING,
    "invulnerability": Vol.INVULNERABLE,
    "lockedmove": Vol.THRASHING,
    "rage": Vol.RAGE,
    "bide": Vol.BIDE,
    "partialtrappinglock": Vol.TRAPPING,
    "partiallytrapped": Vol.TRAPPED,
    "fakepartiallytrapped": Vol.TRAP_JUST_ENDED,
    "minimize": Vol.MINIMIZED,
    "defensecurl": Vol.CURLED,
}


class Flag:
    """Bits of `Move.flags`."""

    IGNORES_IMMUNITY: Final = 1 << 0
    KEEPS_LAST_DAMAGE: Final = 1 << 1
    BLOCKED_BY_SUBSTITUTE: Final = 1 << 2
    CHARGES: Final = 1 << 3
    VANISHES: Final = 1 << 4
    REACHES_INVULNERABLE: Final = 1 << 5
    EXPLODES: Final = 1 << 6
    # Even when it misses.
    ENRAGES: Final = 1 << 7
    # Its `fixed_damage` stands for the formula.
    FIXED: Final = 1 << 8
    # Its `on_hit` gives the index of the move to use in its place, or 0.
    CALLS: Final = 1 << 9
    THAWS: Final = 1 << 10


class Index:
    """A move's index is its number in the game."""

    # These two are only ever a side's selected move: on a turn that is lost, and before the first selection.
    CANNOT_MOVE: Final = -1
    NONE: Final = 0
    PAY_DAY: Final = 6
    HYPER_BEAM: Final = 63
    COUNTER: Final = 68
    FISSURE: Final = 90
    RAGE: Final = 99
    MIMIC: Final = 102
    BIDE: Final = 117
    METRONOME: Final = 118
    MIRROR_MOVE: Final = 119
    TRANSFORM: Final = 144
    STRUGGLE: Final = 165


# A bit of `Pokemon.past`: its substitute has broken, and nobody has aimed a selected move at it since.
SUBSTITUTE_BROKE: Final = 1 << 32
