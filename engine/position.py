"""A whole battle state as plain, picklable data: what the rest of the project hands to the engine.

Effects go by their Showdown ids, and their numbers mean what they mean in Showdown's simulator at the moment
of a request.
"""

from dataclasses import dataclass, field

from engine.sets import PokemonSet


@dataclass
class Effect:
    """A volatile, a side or slot condition, or a field effect."""

    # Showdown's remaining `duration`; 0 for an effect that has none.
    turns: int = 0
    # The effect's own number: hazard and Stockpile `layers`, the `hp` of Substitute and Wish, confusion's
    # `time`, the `counter` of `stall`, `trueDuration` of `lockedmove`, the divisor of `partiallytrapped`,
    # the turns of Dynamax left, the team index of a Future Sight's user.
    count: int = 0
    # The move of `choicelock`, `encore`, `disable`, `lockedmove`, `twoturnmove` and `futuremove`, or the stat
    # of `protosynthesis` and `quarkdrive` (whose count is 1 when Booster Energy set them off).
    name: str = ""


@dataclass
class PokemonState:
    """What a Pokémon keeps on the bench. None stands for the value that it began the battle with."""

    set: PokemonSet
    # A lasting forme, such as Palafin-Hero or Mimikyu-Busted.
    species: str | None = None
    # Out of the raised maximum while Dynamaxed.
    hp: int | None = None
    status: str = ""
    # Showdown's `time` of sleep (it wakes on the attempt that takes this to 0) or `stage` of bad poison.
    # Champions counts freezing as it does sleep.
    status_count: int = 0
    # Sleep from its own Rest, which Sleep Clause does not count.
    slept_by_choice: bool = False
    item: str | None = None
    # The item that it used up, for Harvest and Recycle.
    last_item: str = ""
    ate_berry: bool = False
    pp: tuple[int, ...] | None = None
    terastallized: bool = False
    # The move types whose Stellar boost is spent.
    stellar_spent: tuple[str, ...] = ()
    times_attacked: int = 0
    # Its once-a-battle ability (Intrepid Sword, Dauntless Shield, Battle Bond, Supersweet Syrup) has fired.
    ability_spent: bool = False
    # Turns of sleep that it gets back on coming in: all that have passed in gen 5, and in gen 3 those that it
    # last spent on Sleep Talk or Snore.
    sleep_refund: int = 0
    # Gens 3 and 4: after Knock Off it can neither take an item nor be given one.
    item_knocked_off: bool = False


@dataclass
class Transformation:
    """What Transform or Imposter copied. `stats` follows `STAT_NAMES`; its HP is ignored."""

    stats: tuple[int, ...]
    moves: tuple[str, ...]
    pp: tuple[int, ...]


@dataclass
class ActiveState:
    """What the Pokémon in play loses on switching out. None stands for no change."""

    # By "atk", "def", "spa", "spd", "spe", "accuracy" and "evasion"; a stage of 0 is left out.
    boosts: dict[str, int] = field(default_factory=dict)
    # A passing forme (Morpeko-Hangry, Minior-Meteor) or the species that it transformed into.
    species: str | None = None
    # Its types before Tera and Roost are counted.
    types: tuple[str, ...] | None = None
    added_type: str = ""
    ability: str | None = None
    transformation: Transformation | None = None
    # The team index of the Pokémon that its Illusion shows.
    illusion: int | None = None
    volatiles: dict[str, Effect] = field(default_factory=dict)
    # Protean or Libero has fired since it came in.
    type_changed: bool = False
    # Fallen allies that Supreme Overlord counted when it came in.
    fallen: int = 0
    last_move: str = ""
    last_move_failed: bool = False
    # Showdown's `activeTurns` and `activeMoveActions`.
    turns_active: int = 1
    moves_attempted: int = 0
    # Gen 1 only: Showdown's `modifiedStats`, by `STAT_NAMES`. None derives them from boosts and status.
    modified_stats: tuple[int, ...] | None = None
    # By `STAT_NAMES`, once a move such as Power Split or Speed Swap has changed them.
    stats: tuple[int, ...] | None = None


@dataclass
class SideState:
    # In Showdown's current order, so the Pokémon in play is first.
    team: list[PokemonState]
    active: ActiveState = field(default_factory=ActiveState)
    # Side conditions, and the slot conditions `wish`, `futuremove`, `healingwish`, `lunardance` and
    # `healreplacement`. `wish` and `futuremove` have as `turns` the ends of turn until they land, counting
    # that one. Up to gen 4, `futuredamage` has as `count` the damage to come; left out, it is worked out.
    conditions: dict[str, Effect] = field(default_factory=dict)
    # Tera or Dynamax has been used.
    gimmick_spent: bool = False
    # Faints so far, which Revival Blessing does not take back.
    total_fainted: int = 0
    # It owes a switch now; `switch_move` is the move that asked for it, if any.
    must_switch: bool = False
    switch_move: str = ""
    # In the middle of a turn: the move that it chose and has not yet used.
    pending_move: str = ""
    pending_z_move: bool = False
    # A side has one Mega Evolution, one Ultra Burst and one Z-Move.
    mega_spent: bool = False
    burst_spent: bool = False
    z_move_spent: bool = False


@dataclass
class Position:
    format: str
    sides: list[SideState]
    # 0 is team preview.
    turn: int = 1
    # A switch is owed before this turn's end-of-turn effects have run.
    mid_turn: bool = False
    weather: str = ""
    # 0 for weather that lasts, as an ability's does up to gen 5.
    weather_turns: int = 0
    terrain: str = ""
    terrain_turns: int = 0
    # Trick Room, Gravity and the like.
    field_effects: dict[str, Effect] = field(default_factory=dict)
    # The last move that anyone used, for Copycat.
    last_move: str = ""
    # Gen 1 only: the last damage that anyone dealt, for Counter.
    last_damage: int = 0
