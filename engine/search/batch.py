"""States written out as numbers, in buffers that NumPy reads without a copy."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i16, i32, i64

from engine.choices import MEGA
from engine.search.linear import feature_names
from engine.search.priors import POLICY_FEATURES


class PokemonFeature:
    """One Pokémon. "Fells" is a knock-out in one hit, "first" before any reply, and hits are shares of HP."""

    HP: Final = 0
    HP_AFTER_HAZARDS: Final = 1
    UNHURT: Final = 2
    IN_PLAY: Final = 3
    DELAY: Final = 4
    LEAST_PP: Final = 5
    GIMMICK_IN_HAND: Final = 6
    FOES: Final = 7
    # Against the foes that stand: means, extremes, and shares of them.
    MEAN_MARGIN: Final = 8
    WORST_MARGIN: Final = 9
    BEST_MARGIN: Final = 10
    BEATS: Final = 11
    OUTRUNS: Final = 12
    OUTRUNS_WITH_A_STAGE: Final = 13
    MEAN_DEALT: Final = 14
    MEAN_TAKEN: Final = 15
    FELLS: Final = 16
    FELLS_IN_TWO: Final = 17
    FELLED: Final = 18
    FELLS_FIRST: Final = 19
    FELLED_FIRST: Final = 20
    WALLS: Final = 21
    LEAST_DEALT: Final = 22
    SOLE_ANSWER: Final = 23
    UNANSWERED: Final = 24
    # Against the foe in play.
    FRONT_MARGIN: Final = 25
    FRONT_DEALT: Final = 26
    FRONT_TAKEN: Final = 27
    FRONT_OUTRUNS: Final = 28
    FRONT_FELLS_FIRST: Final = 29
    FRONT_FELLED_FIRST: Final = 30
    FRONT_COUNTERS: Final = 31


class SideFeature:
    """One side, with its Pokémon in play and the field."""

    STANDING: Final = 0
    LAST_ONE: Final = 1
    MUST_SWITCH: Final = 2
    YET_TO_MOVE: Final = 3
    # In the order of `Stat`.
    ATTACK_STAGE: Final = 4
    DEFENSE_STAGE: Final = 5
    SPECIAL_ATTACK_STAGE: Final = 6
    SPECIAL_DEFENSE_STAGE: Final = 7
    SPEED_STAGE: Final = 8
    ACCURACY_STAGE: Final = 9
    EVASION_STAGE: Final = 10
    GIMMICK_IN_HAND: Final = 11
    TOXIC_COUNT: Final = 12
    FRESH: Final = 13
    # With the moves that it is free to use.
    DUEL_MARGIN: Final = 14
    DUEL_DEALT: Final = 15
    DUEL_FELLS: Final = 16
    DUEL_FELLS_QUICKLY: Final = 17
    LOCK_RESISTED: Final = 18
    # Volatiles.
    SUBSTITUTE: Final = 19
    CONFUSED: Final = 20
    SEEDED: Final = 21
    WASTING: Final = 22
    TAUNTED: Final = 23
    ENCORED: Final = 24
    HINDERED: Final = 25
    DROWSY: Final = 26
    RECHARGING: Final = 27
    CHOICE_LOCKED: Final = 28
    COMMITTED: Final = 29
    TRAPPED: Final = 30
    PERISHING: Final = 31
    JUST_PROTECTED: Final = 32
    ABILITY_ACTIVE: Final = 33
    BINDING: Final = 34
    DYNAMAX_TURNS: Final = 35
    # Conditions.
    SPIKES: Final = 36
    TOXIC_SPIKES: Final = 37
    STEALTH_ROCK: Final = 38
    STICKY_WEB: Final = 39
    REFLECT: Final = 40
    LIGHT_SCREEN: Final = 41
    TAILWIND: Final = 42
    WISH: Final = 43
    FUTURE_ATTACK: Final = 44
    # The field, in the order of `Weather` and of `Terrain`.
    TRICK_ROOM: Final = 45
    SUN: Final = 46
    RAIN: Final = 47
    SAND: Final = 48
    SNOW: Final = 49
    ELECTRIC_TERRAIN: Final = 50
    GRASSY_TERRAIN: Final = 51
    MISTY_TERRAIN: Final = 52
    PSYCHIC_TERRAIN: Final = 53
    SUBSTITUTE_HP: Final = 54
    MID_TURN: Final = 55


MEMBER_FEATURES: Final = feature_names(PokemonFeature)
SIDE_FEATURES: Final = feature_names(SideFeature)
MEMBER_SIZE: Final = 32
SIDE_SIZE: Final = 56
# The policy's actions: the moves by their codes, plain and with the gimmick, then the switches by position.
MOVE_ACTIONS: Final[i64] = MEGA
ACTIONS: Final[i64] = MOVE_ACTIONS + 6
# A fighter's traits are this many names, and begin with its four moves. "" is none.
TRAITS: Final = 15
# The row of the roster for a place that holds no standing Pokémon.
ABSENT: Final = 0


@final
class Batch:
    """Each state has two sides of six places in Showdown's order, so the Pokémon in play comes first.

    Amounts are out of `UNIT`. What belongs to an absent Pokémon or an illegal choice is left as it was.
    """

    def __init__(self, room: i64, with_choices: bool) -> None:
        self.room = room
        self.count: i64 = 0
        self.members = vec[i16]([0] * (room * 12 * MEMBER_SIZE))
        self.sides = vec[i16]([0] * (room * 2 * SIDE_SIZE))
        # By place: its fighter's row in the roster.
        self.rows = vec[i32]([0] * (room * 12))
        # By side: the mask of its legal actions, and the features of each.
        self.legal = vec[i16]([0] * (room * 2 if with_choices else i64(0)))
        self.policy_features = vec[i16]([0] * (len(self.legal) * ACTIONS * len(POLICY_FEATURES)))
