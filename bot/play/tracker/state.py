"""The public state of a battle: what the protocol has said, and what follows from it for certain."""

from copy import copy
from dataclasses import dataclass, field
from typing import Final, Literal, NamedTuple

from engine.dex import Dex, MoveData
from engine.formats import Format
from engine.mechanics import Mechanics

# What the engine has room for. Custom Game allows more of each.
MOST_POKEMON: Final = 6
MOST_MOVES: Final = 4
HIGHEST_LEVEL: Final = 100


@dataclass(eq=False)
class Pokemon:
    """What a Pokémon keeps on the bench. None stands for "not shown yet"."""

    side: int
    # Its index in `Side.team`, which never changes.
    place: int
    # The name of its lasting forme, and of the one that it was first seen in.
    species: str
    first_species: str
    nickname: str = ""
    level: int = 100
    gender: str = ""
    # It has been in play, rather than only shown at team preview or by an Illusion.
    appeared: bool = False
    led: bool = False
    # It is known to take part, which a Pokémon shown at a preview that picks may not.
    picked: bool = False
    # On our side: which of `OwnTeam`'s sets is its own, since two Pokémon may share a name.
    set_index: int | None = None
    # As last shown: out of 100 for a foe, unless the log has exact HP.
    hp: int = 100
    max_hp: int = 100
    # The colour of the bar, where that tells more than the number.
    hp_colour: str = ""
    # It has left play since its HP was last shown, so Regenerator may have healed it.
    withdrawn: bool = False
    # The ability that it left with, if that was not its own.
    parting_ability: str | None = None
    status: str = ""
    # Turns spent asleep or frozen, or the stage of bad poison.
    status_count: int = 0
    # Turns of sleep spent on Sleep Talk or Snore that coming in would give back, and has given back.
    sleep_refund: int = 0
    sleep_regained: int = 0
    slept_by_choice: bool = False
    item: str | None = None
    first_item: str | None = None
    last_item: str = ""
    # In place of `last_item`: the Pokémon whose own item that is, where no line named it.
    last_item_of: "Pokemon | None" = None
    item_knocked_off: bool = False
    ate_berry: bool = False
    ability: str | None = None
    ability_spent: bool = False
    # PP spent on each of its own moves that has been shown.
    moves: dict[str, int] = field(default_factory=dict)
    # PP spent on Max moves and Z-Moves, which do not name the move that pays for them.
    max_moves: dict[str, int] = field(default_factory=dict)
    # Gen 1: uses of each move that Mimic copied. If it knows that move too, either slot may have paid.
    mimicked: dict[str, int] = field(default_factory=dict)
    # Its Tera type while it is Terastallized.
    tera_type: str = ""
    stellar_spent: tuple[str, ...] = ()
    times_attacked: int = 0

    @property
    def fainted(self) -> bool:
        return self.hp == 0

    def set_status(self, status: str) -> None:
        self.status, self.slept_by_choice = status, False
        self.status_count = self.sleep_refund = self.sleep_regained = 0

    def changed_item(self, since: "Pokemon | None" = None) -> str | None:
        """What it holds if that is not what it began with. With `since`, only a change after that counts."""
        unchanged = self.item == self.first_item or (since is not None and since.item == self.item)
        return None if unchanged else self.item

    def snapshot(self) -> "Pokemon":
        twin = copy(self)
        twin.moves, twin.max_moves = dict(self.moves), dict(self.max_moves)
        twin.mimicked = dict(self.mimicked)
        return twin


@dataclass(eq=False)
class Effect:
    """As `engine.position.Effect`, except that where that has a hidden number, `count` says what was seen."""

    turns: int = 0
    count: int = 0
    name: str = ""
    # Ends of turn that it has lasted.
    age: int = 0
    source: Pokemon | None = None
    # What the source held when the effect began, which may lengthen it.
    source_item: str | None = None
    # The least and the most that `turns` can have begun at, where luck decided it.
    span: tuple[int, int] | None = None
    # It does not run out, like an ability's weather up to gen 5.
    endless: bool = False


@dataclass(eq=False)
class Transformed:
    target: Pokemon
    spent: dict[str, int] = field(default_factory=dict)
    max_moves: dict[str, int] = field(default_factory=dict)
    # Known only from our own request.
    moves: tuple[str, ...] = ()


class OwnStat(NamedTuple):
    """A stat as a Pokémon has it in one forme."""

    pokemon: Pokemon
    species: str


class SplitStat(NamedTuple):
    """The mean of two."""

    first: "StatSource"
    second: "StatSource"


StatSource = OwnStat | SplitStat


class Repeats(NamedTuple):
    """Uses of one move in a row, as the item Metronome counts them."""

    move: str = ""
    times: int = 0
    last_worked: bool = False


@dataclass(eq=False)
class Active:
    """One stay in play, from switching in to switching out."""

    pokemon: Pokemon
    # The Pokémon as it was before this stay, to go back to if an Illusion was showing it.
    before: Pokemon
    # Its present forme or the species that it transformed into, and its types before Tera.
    species: str
    types: tuple[str, ...]
    retyped: bool = False
    added_type: str = ""
    boosts: dict[str, int] = field(default_factory=dict)
    volatiles: dict[str, Effect] = field(default_factory=dict)
    # An ability that has replaced its own.
    ability: str | None = None
    # Whose own ability it has, after a Skill Swap that did not name it.
    ability_of: Pokemon | None = None
    transformed: Transformed | None = None
    # The teammate that it is known to be posing as.
    disguise: Pokemon | None = None
    # It has taken a hit, so no Illusion is left.
    proven: bool = False
    type_changed: bool = False
    fallen: int = 0
    last_move: str = ""
    # The foe that it last paid for a move against.
    aimed_at: Pokemon | None = None
    # The first move since it came in or got its item: the one that a Choice item locks.
    first_move: str = ""
    same_move_streak: int = 0
    repeats: Repeats = field(default_factory=Repeats)
    # The damage that its Bide has stored. In gen 1 that is the last damage at each turn.
    bided: tuple[tuple[Pokemon, float], ...] = ()
    lost_item: bool = False
    # Future Sight is about to strike it.
    foreseen: bool = False
    # Its next move is a Z-Move.
    z_powered: bool = False
    # The refund of sleep that it keeps if its lost turn turns out to go to Sleep Talk or Snore.
    refund_at_stake: int = 0
    # A line has shown what it regains on the bench.
    healed_on_leaving: bool = False
    # Autotomize has changed its weight.
    lightened: bool = False
    # The stats that Speed Swap, Power Split or Guard Split has changed, by their place in `STAT_NAMES`.
    restatted: dict[int, StatSource] = field(default_factory=dict)
    # The berry that Cud Chew would eat again.
    cud: Effect | None = None
    # With Truant, it would loaf on its next turn.
    truant: bool = False
    failed_this_turn: bool = False
    last_move_failed: bool = False
    turns_active: int = 0
    moves_attempted: int = 0
    # It has had its action this turn, or came in too late for one.
    acted: bool = True
    # Gen 1 changes stats in place, so their order matters: a stat with its new stage, or a status.
    stat_changes: tuple[tuple[str, int], ...] = ()

    @property
    def side(self) -> int:
        return self.pokemon.side

    @property
    def current_types(self) -> tuple[str, ...]:
        tera = self.pokemon.tera_type
        if tera and tera != "Stellar":
            return (tera,)
        roosting = "roost" in self.volatiles
        types = tuple(name for name in self.types if not (roosting and name == "Flying"))
        return (*types, self.added_type) if self.added_type else types

    @property
    def known_ability(self) -> str | None:
        """The ability that it has now; None while that is unrevealed."""
        return self.ability_owner.ability if self.ability is None else self.ability

    @property
    def ability_owner(self) -> Pokemon:
        """The Pokémon whose set holds its ability, unless `ability` has replaced that."""
        return self.ability_of or (self.transformed.target if self.transformed else self.pokemon)

    @property
    def ability_is_hidden(self) -> bool:
        """It has the ability of its set, which has not been shown."""
        return self.ability is None and self.pokemon.ability is None and self.ability_owner is self.pokemon

    def end_charge(self) -> None:
        if charge := self.volatiles.pop("twoturnmove", None):
            self.volatiles.pop(charge.name, None)

    def snapshot(self) -> "Active":
        twin = copy(self)
        twin.pokemon, twin.boosts = copy(self.pokemon), dict(self.boosts)
        twin.restatted = dict(self.restatted)
        twin.volatiles = {name: copy(effect) for name, effect in self.volatiles.items()}
        return twin


@dataclass(eq=False)
class Side:
    player: str = ""
    # How many take part. At team preview it is all those shown; once they are picked, `team` may hold more.
    team_size: int = 6
    # In the order first seen.
    team: list[Pokemon] = field(default_factory=list)
    # A fainted Pokémon stays here until it is replaced.
    active: Active | None = None
    conditions: dict[str, Effect] = field(default_factory=dict)
    gimmick_spent: bool = False
    mega_spent: bool = False
    burst_spent: bool = False
    z_move_spent: bool = False
    total_fainted: int = 0
    # The move that is taking its Pokémon out of play.
    switch_move: str = ""
    # The last move that any of its Pokémon used, for gen 1's Counter.
    last_move: str = ""

    @property
    def playing(self) -> list[Pokemon]:
        """`team` without those that are known to have been left out at team preview."""
        picked = [member for member in self.team if member.picked]
        return picked if len(picked) >= self.team_size else self.team


@dataclass(eq=False)
class MoveUse:
    """The move that is being carried out. Its silent consequences wait until its lines have all come."""

    user: Active
    move: MoveData
    # The player picked it, this turn or before a lock, rather than another effect calling it.
    chosen: bool
    # A later turn of a move that locks its user in.
    continued: bool = False
    failed: bool = False
    # It failed before it was aimed.
    refused: bool = False
    blocked: bool = False
    charging: bool = False
    z_powered: bool = False
    # What called it, if anything did.
    caller: str = ""
    knocked_out: bool = False
    # Of the hit that comes next.
    critical: bool = False
    hits: int = 0
    substitute_hits: int = 0

    @property
    def own_volatile(self) -> str:
        """The effect that the move puts on its user, such as a rampage's lock."""
        return str(self.move.raw.get("self", {}).get("volatileStatus", ""))


class Reveal(NamedTuple):
    """Part of a set, announced during a stay. An item is the one that the Pokémon began with."""

    stay: Active
    kind: Literal["move", "max_move", "item", "ability", "tera_type", "gigantamax"]
    value: str | bool


@dataclass(eq=False)
class BattleState:
    format: Format
    dex: Dex
    sides: tuple[Side, Side] = field(default_factory=lambda: (Side(), Side()))
    turn: int = 0
    # This turn's end-of-turn effects are still to come.
    mid_turn: bool = False
    weather: str = ""
    weather_effect: Effect = field(default_factory=Effect)
    terrain: str = ""
    terrain_effect: Effect = field(default_factory=Effect)
    field_effects: dict[str, Effect] = field(default_factory=dict)
    using: MoveUse | None = None
    last_move: str = ""
    # For gen 1's Counter: who was hurt last, and by what share of its HP.
    last_damage: tuple[Pokemon, float] | None = None
    ended: bool = False
    winner: str = ""
    # For whoever keeps beliefs to take away.
    reveals: list[Reveal] = field(default_factory=list)

    @property
    def mechanics(self) -> Mechanics:
        return self.format.mechanics

    @property
    def has_begun(self) -> bool:
        """False at team preview."""
        return self.sides[0].active is not None

    def foe_of(self, active: Active) -> Active | None:
        return self.sides[1 - active.side].active

    def in_play(self) -> list[Active]:
        return [side.active for side in self.sides if side.active and not side.active.pokemon.fainted]

    def snapshot(self) -> "BattleState":
        """The field and the two Pokémon in play as they are now, without the benches."""
        twin = copy(self)
        first, second = twin.sides = (copy(self.sides[0]), copy(self.sides[1]))
        for side in (first, second):
            side.active = side.active.snapshot() if side.active else None
            side.team = [side.active.pokemon] if side.active else []
            side.conditions = dict(side.conditions)
        twin.field_effects = dict(self.field_effects)
        return twin
