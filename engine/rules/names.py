"""Names for the numbers in a battle of any generation but the first. The classes are only namespaces."""

from typing import Final

from mypy_extensions import i64


class Vol:
    """Bits of `Pokemon.volatiles`. It is full, since mypyc inlines only constants below 2**62: see `Rare`."""

    CONFUSION: Final = 1 << 0
    FLINCH: Final = 1 << 1
    TRAPPED: Final = 1 << 2
    BOUND: Final = 1 << 3
    RAMPAGE: Final = 1 << 4
    TWO_TURN: Final = 1 << 5
    # The first turn of the two-turn move in its tag; its count is a `Hideout`.
    CHARGING: Final = 1 << 6
    CHOICE_LOCK: Final = 1 << 7
    RECHARGE: Final = 1 << 8
    STALL: Final = 1 << 9
    GEM: Final = 1 << 10
    DYNAMAX: Final = 1 << 11
    # Protect or a move like it, which is in its tag.
    PROTECT: Final = 1 << 12
    ENDURE: Final = 1 << 13
    AQUA_RING: Final = 1 << 14
    ATTRACT: Final = 1 << 15
    # Counter, Focus Punch or another move that starts before its turn, which is in its tag.
    PREPARING: Final = 1 << 16
    CHARGE: Final = 1 << 17
    CURSE: Final = 1 << 18
    DEFENSE_CURL: Final = 1 << 19
    DESTINY_BOND: Final = 1 << 20
    DISABLE: Final = 1 << 21
    ELECTRIFY: Final = 1 << 22
    ENCORE: Final = 1 << 23
    FLING: Final = 1 << 24
    FOCUS_ENERGY: Final = 1 << 25
    FURY_CUTTER: Final = 1 << 26
    GASTRO_ACID: Final = 1 << 27
    GLAIVE_RUSH: Final = 1 << 28
    CHI_STRIKE: Final = 1 << 29
    GRUDGE: Final = 1 << 30
    HEAL_BLOCK: Final = 1 << 31
    IMPRISON: Final = 1 << 32
    INGRAIN: Final = 1 << 33
    LASER_FOCUS: Final = 1 << 34
    LEECH_SEED: Final = 1 << 35
    LOCK_ON: Final = 1 << 36
    MAGIC_COAT: Final = 1 << 37
    MAGNET_RISE: Final = 1 << 38
    MINIMIZE: Final = 1 << 39
    NO_RETREAT: Final = 1 << 40
    OCTOLOCK: Final = 1 << 41
    POWER_TRICK: Final = 1 << 42
    ROLLOUT: Final = 1 << 43
    ROOST: Final = 1 << 44
    SALT_CURE: Final = 1 << 45
    SMACK_DOWN: Final = 1 << 46
    STOCKPILE: Final = 1 << 47
    SUBSTITUTE: Final = 1 << 48
    SYRUP_BOMB: Final = 1 << 49
    TAR_SHOT: Final = 1 << 50
    TAUNT: Final = 1 << 51
    THROAT_CHOP: Final = 1 << 52
    TORMENT: Final = 1 << 53
    UPROAR: Final = 1 << 54
    YAWN: Final = 1 << 55
    PERISH_SONG: Final = 1 << 56
    # The holder's ability is at work: Flash Fire, Protosynthesis, Quark Drive, Unburden or Zen Mode.
    ABILITY_ACTIVE: Final = 1 << 57
    TRUANT: Final = 1 << 58
    METRONOME: Final = 1 << 59
    MICLE: Final = 1 << 60
    BIDE: Final = 1 << 61


class Rare:
    """Bits of `Pokemon.rare_volatiles`, negated to tell them from `Vol`'s. Test one with `Pokemon.has`."""

    ALLY_SWITCH: Final = -(1 << 0)
    EMBARGO: Final = -(1 << 1)
    FORESIGHT: Final = -(1 << 2)
    ME_FIRST: Final = -(1 << 3)
    MIRACLE_EYE: Final = -(1 << 4)
    NIGHTMARE: Final = -(1 << 5)
    POWDER: Final = -(1 << 6)
    POWER_SHIFT: Final = -(1 << 7)
    RAGE: Final = -(1 << 8)
    SNATCH: Final = -(1 << 9)
    TELEKINESIS: Final = -(1 << 10)
    FOLLOW_ME: Final = -(1 << 11)
    # The rest belong to generations before 8. This one marks a Poison type that has used Toxic this turn.
    SURE_TOXIC: Final = -(1 << 12)
    AUTOTOMIZE: Final = -(1 << 13)
    MUD_SPORT: Final = -(1 << 14)
    WATER_SPORT: Final = -(1 << 15)
    # Its tag is the move that broke it.
    SUBSTITUTE_BROKEN: Final = -(1 << 16)
    FOCUS_SASH: Final = -(1 << 17)
    LIFE_ORB: Final = -(1 << 18)
    BEAT_UP: Final = -(1 << 19)
    MIST: Final = -(1 << 20)
    TOXIC_COUNTER: Final = -(1 << 21)


class Hideout:
    SKY: Final = 1
    GROUND: Final = 2
    WATER: Final = 3
    SHADOW: Final = 4
    # Sky Drop: this plus the slot of the foe that it carries.
    CARRYING: Final = 8


class Timer:
    """Four-bit fields of `Side.timers`."""

    REFLECT: Final = 15 << 0
    LIGHT_SCREEN: Final = 15 << 4
    AURORA_VEIL: Final = 15 << 8
    TAILWIND: Final = 15 << 12
    SAFEGUARD: Final = 15 << 16
    MIST: Final = 15 << 20
    WILDFIRE: Final = 15 << 24
    VOLCALITH: Final = 15 << 28
    VINE_LASH: Final = 15 << 32
    CANNONADE: Final = 15 << 36
    QUICK_GUARD: Final = 15 << 40
    WIDE_GUARD: Final = 15 << 44
    CRAFTY_SHIELD: Final = 15 << 48
    MAT_BLOCK: Final = 15 << 52
    LUCKY_CHANT: Final = 15 << 56


class Hazard:
    """Four-bit fields of `Side.hazards`."""

    SPIKES: Final = 15 << 0
    TOXIC_SPIKES: Final = 15 << 4
    STEALTH_ROCK: Final = 15 << 8
    STICKY_WEB: Final = 15 << 12
    STEELSURGE: Final = 15 << 16


class Field:
    """Four-bit fields of `Battle.field`."""

    TRICK_ROOM: Final = 15 << 0
    GRAVITY: Final = 15 << 4
    MAGIC_ROOM: Final = 15 << 8
    WONDER_ROOM: Final = 15 << 12
    FAIRY_LOCK: Final = 15 << 16
    ECHOED_VOICE: Final = 15 << 20
    ION_DELUGE: Final = 15 << 24
    WATER_SPORT: Final = 15 << 28
    MUD_SPORT: Final = 15 << 32


def read_field(packed: i64, field: i64) -> i64:
    return (packed & field) // (field & -field)


def with_field(packed: i64, field: i64, value: i64) -> i64:
    return packed & ~field | value * (field & -field)


class Weather:
    SUN: Final = 1
    RAIN: Final = 2
    SAND: Final = 3
    HAIL: Final = 4
    SNOW: Final = 5


WEATHER_NAMES: Final = ("", "sunnyday", "raindance", "sandstorm", "hail", "snowscape")


class Primal:
    """Weather that lasts while its source stays. The first two are also the `Weather` of the same number."""

    LAND: Final = 1
    SEA: Final = 2
    WINDS: Final = 3


PRIMAL_NAMES: Final = ("", "desolateland", "primordialsea", "deltastream")


class Terrain:
    ELECTRIC: Final = 1
    GRASSY: Final = 2
    MISTY: Final = 3
    PSYCHIC: Final = 4


class Blessing:
    HEALING_WISH: Final = 1 << 0
    LUNAR_DANCE: Final = 1 << 1
    # Z-Memento and Z-Parting Shot.
    Z_HEAL: Final = 1 << 2


class ZEffect:
    """What a status Z-Move does first, if that is not to raise stages."""

    HEAL: Final = 1
    HEAL_REPLACEMENT: Final = 2
    CLEAR_DROPS: Final = 3
    REDIRECT: Final = 4
    FOCUS: Final = 5
    CURSE: Final = 6


Z_EFFECT_NAMES: Final = ("", "heal", "healreplacement", "clearnegativeboost", "redirect", "crit2", "curse")


class Cause:
    """What brought about damage, healing, a status, a volatile or a change of stages."""

    OTHER: Final = 0
    MOVE: Final = 1
    CONFUSION: Final = 2
    RECOIL: Final = 3
    POISON: Final = 4
    BURN: Final = 5
    # Healing that Liquid Ooze spoils and Big Root raises; Big Root raises the next too.
    DRAIN: Final = 6
    ROOTS: Final = 7
    BERRY: Final = 8
    INTIMIDATE: Final = 9
    MIRROR_ARMOR: Final = 10
    # Opportunist or Mirror Herb.
    COPY: Final = 11
    YAWN: Final = 12
    TOXIC_SPIKES: Final = 13
    Z_POWER: Final = 14
    WISH: Final = 15
    # The rules treat the rest as `OTHER`; they change only what is said.
    ABILITY: Final = 16
    FOE_ABILITY: Final = 17
    ITEM: Final = 18
    FOE_ITEM: Final = 19
    SYNCHRONIZE: Final = 20
    FATIGUE: Final = 21


class Recent:
    """Bits of `Pokemon.recent`."""

    ENTERED: Final = 1 << 0
    USED_ITEM: Final = 1 << 1
    RAISED: Final = 1 << 2
    LOWERED: Final = 1 << 3
    DAMAGED_BY_FOE: Final = 1 << 4
    MUST_STRUGGLE: Final = 1 << 5
    JOINS_ROUND: Final = 1 << 6
    DRAGGED_IN: Final = 1 << 7
    # Gen 4: its item has let it move early.
    HURRIED: Final = 1 << 8


class Pending:
    """Bits of `Side.pending`. Lower ones run first."""

    INSTRUCTED: Final = 1 << 0
    REPLACE: Final = 1 << 1
    # Counter and Mirror Coat start listening.
    BRACE: Final = 1 << 2
    REVIVE: Final = 1 << 3
    # Hazards and entry abilities.
    ENTER: Final = 1 << 4
    SWITCH: Final = 1 << 5
    MEGA: Final = 1 << 6
    DYNAMAX: Final = 1 << 7
    TERA: Final = 1 << 8
    PREPARE: Final = 1 << 9
    MOVE: Final = 1 << 10
