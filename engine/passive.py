"""An ability or a held item. Each is a small class that overrides the hooks it needs."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from mypy_extensions import i64

from engine.lines import Line

if TYPE_CHECKING:
    from engine.move import Use
    from engine.pokemon import Pokemon


class Passive:
    """The first argument of every hook is the holder. Factors are in 4096ths."""

    def __init__(self, traits: i64 = 0) -> None:
        self.id: str = ""
        # Its place in `Rules.passives`.
        self.index: i64 = 0
        # Bits that the rules test where they apply: `Ability` or `Item` in engine.rules.traits.
        self.traits = traits
        # Which of the frequent hooks it overrides, so that the others are not called.
        self.hooks: i64 = 0
        self.entry_priority: i64 = 0
        # What is said when it keeps off a status or a volatile.
        self.refusal: str = Line.IMMUNE_BY_ABILITY
        # Showdown's residual order times 32, plus its sub-order.
        self.residual_rank: i64 = 28 * 32 + 2
        # For items: the type that it gives the signature move of a family, the family that cannot part with
        # it, and Fling's data.
        self.type: i64 = 0
        self.type_for: str = ""
        self.bound_to: str = ""
        self.fling_power: i64 = 0
        self.fling_status: i64 = 0
        self.fling_volatile: i64 = 0
        # For berries: what Natural Gift becomes.
        self.gift_power: i64 = 0
        self.gift_type: i64 = 0
        # For Z-Crystals: the type of the moves that it powers, or the one move and what that becomes; and the
        # only species that can use it, if there are any.
        self.z_type: i64 = 0
        self.z_from: str = ""
        self.z_move: str = ""
        self.z_users: tuple[str, ...] = ()

    # Coming and going.

    def on_start(self, holder: Pokemon) -> None:
        """On entry, and when the holder gains it."""

    def on_entry(self, holder: Pokemon) -> None:
        self.on_start(holder)

    def on_switch_out(self, holder: Pokemon) -> None:
        """Before `on_end`, and not on fainting."""

    def on_end(self, holder: Pokemon) -> None:
        """When the holder leaves, faints or loses it."""

    def recall(self, holder: Pokemon) -> None:
        """Work out what a position does not say about its state."""

    # Regular moments.

    def on_update(self, holder: Pokemon) -> None:
        """After every action and every hit."""

    def on_lull(self, holder: Pokemon) -> None:
        """After anyone's entry, move or Terastallization, and at the end of the turn."""

    def on_residual(self, holder: Pokemon) -> None:
        """At the end of the turn, by `residual_rank`."""

    def on_weather(self, holder: Pokemon) -> None:
        """When the weather strikes at the end of the turn."""

    def on_weather_change(self, holder: Pokemon, unmasked: bool) -> None:
        """`unmasked` when only a Cloud Nine came or went."""

    def on_terrain_change(self, holder: Pokemon) -> None:
        """After a terrain starts or ends."""

    def on_room(self, holder: Pokemon) -> None:
        """After a field effect starts."""

    def on_tailwind(self, holder: Pokemon) -> None:
        """After Tailwind starts on its side."""

    def on_tera(self, holder: Pokemon) -> None:
        """After the holder Terastallizes."""

    # Order of play.

    def speed_factor(self, holder: Pokemon) -> i64:
        return 4096

    def priority_bonus(self, holder: Pokemon, move_type: i64, category: i64, flags: i64) -> i64:
        return 0

    def precedence(self, holder: Pokemon, category: i64, so_far: i64) -> i64:
        """1 to go first within a priority bracket, -1 to go last."""
        return so_far

    def traps(self, holder: Pokemon, foe: Pokemon) -> bool:
        return False

    # The holder's own move.

    def on_attempt(self, holder: Pokemon, use: Use) -> None:
        """Before sleep or anything else can stop the move."""

    def loafs(self, holder: Pokemon) -> bool:
        """Truant: whether it loses this turn."""
        return False

    def modify_move(self, holder: Pokemon, use: Use) -> None:
        """After the move's own changes."""

    def modify_type(self, holder: Pokemon, use: Use) -> None:
        """Before `modify_move`; it also decides which Max Move is used."""

    def before_hit(self, holder: Pokemon, use: Use) -> None:
        """Once the move has a target and is going ahead."""

    def accuracy_factor(self, holder: Pokemon, use: Use) -> i64:
        return 4096

    def crit_bonus(self, holder: Pokemon, use: Use) -> i64:
        return 0

    def power_factor(self, holder: Pokemon, use: Use, power: i64) -> i64:
        return 4096

    def attack_factor(self, holder: Pokemon, use: Use) -> i64:
        return 4096

    def damage_factor(self, holder: Pokemon, use: Use) -> i64:
        return 4096

    def after_dealing(self, holder: Pokemon, use: Use) -> None:
        """After each hit that damaged the target."""

    def after_success(self, holder: Pokemon, use: Use) -> None:
        """After all hits, unless Sheer Force applies."""

    def after_move(self, holder: Pokemon) -> None:
        """After a move that it began, whatever came of it."""

    def on_knockout(self, holder: Pokemon, count: i64) -> None:
        """After the holder's move made `count` Pokémon faint."""

    def on_any_faint(self, holder: Pokemon) -> None:
        """When anyone faints."""

    # The foe's move.

    def forbids(self, holder: Pokemon, use: Use) -> bool:
        """Whether the foe's move fails before it starts."""
        return False

    def absorbs(self, holder: Pokemon, use: Use) -> bool:
        """Whether the holder is immune to the move; it may gain something from it."""
        return False

    def evasion_factor(self, holder: Pokemon, use: Use) -> i64:
        return 4096

    def foe_power_factor(self, holder: Pokemon, use: Use) -> i64:
        return 4096

    def foe_attack_factor(self, holder: Pokemon, use: Use) -> i64:
        return 4096

    def defense_factor(self, holder: Pokemon, stat: i64) -> i64:
        return 4096

    def shields(self, holder: Pokemon, use: Use) -> bool:
        """Whether a disguise takes this hit, which is then neutral and never critical."""
        return False

    def taken_factor(self, holder: Pokemon, use: Use) -> i64:
        return 4096

    def on_damage(self, holder: Pokemon, amount: i64, cause: i64) -> i64:
        """The damage to take instead, or `Outcome.FAILED` for none at all."""
        return amount

    def on_hit(self, holder: Pokemon, use: Use) -> None:
        """When any move reaches the holder."""

    def on_damaging_hit(self, holder: Pokemon, use: Use, damage: i64) -> None:
        """After each hit that damaged the holder."""

    def on_substitute_hit(self, holder: Pokemon, use: Use) -> None:
        """After each hit that the holder's substitute took."""

    def after_struck(self, holder: Pokemon, use: Use) -> None:
        """After all hits, unless Sheer Force applies."""

    # Stages, status and items.

    def change_boosts(self, holder: Pokemon, boosts: i64, cause: i64) -> i64:
        return boosts

    def filter_boosts(self, holder: Pokemon, boosts: i64, source: Pokemon, cause: i64) -> i64:
        """What is left of the stages that another Pokémon gives the holder."""
        return boosts

    def on_drop(self, holder: Pokemon) -> None:
        """For each stat that the foe lowers."""

    def after_boosts(self, holder: Pokemon, boosts: i64, offered: i64, cause: i64) -> None:
        """`offered` is what `boosts` was before anything filtered it."""

    def after_foe_boosts(self, holder: Pokemon, boosts: i64) -> None:
        """After the foe's stages change."""

    def blocks_status(self, holder: Pokemon, status: i64, source: Pokemon, cause: i64) -> bool:
        return False

    def after_status(self, holder: Pokemon, source: Pokemon, cause: i64) -> None:
        """After the holder gains a status."""

    def blocks_volatile(self, holder: Pokemon, volatile: i64) -> bool:
        return False

    def clings(self, holder: Pokemon) -> bool:
        """Whether an item cannot change hands now, whoever holds it."""
        return False

    def keeps_item(self, holder: Pokemon, taker: Pokemon) -> bool:
        """Whether an ability stops the holder's item from being taken."""
        return False

    def can_eat(self, holder: Pokemon, berry: Passive) -> bool:
        return True

    def on_eat(self, holder: Pokemon) -> None:
        """A berry's effect on whoever eats it."""

    def on_flung(self, holder: Pokemon) -> None:
        """An item's effect on the target of Fling."""

    def after_eating(self, holder: Pokemon, berry: Passive, stolen: bool) -> None:
        """An ability's answer to a berry."""


# No ability, no item, or one that is suppressed.
INERT: Final = Passive()
