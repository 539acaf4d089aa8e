"""What differs between generations, as named facts. No other code compares generation numbers.

The defaults are the newest generation's, and each older one lists only what differs from the next.
"""

from dataclasses import dataclass, replace
from typing import Final


@dataclass(frozen=True)
class Mechanics:
    # The folder of engine/ whose rules it plays by: "rules" or "gen1".
    rule_set: str = "rules"

    # What a set is made of.
    has_items: bool = True
    has_abilities: bool = True
    has_natures: bool = True
    has_genders: bool = True
    # An IV is twice a DV, and EVs stand for stat experience, which may be full in every stat.
    has_dvs: bool = False
    # Special Attack and Special Defense are one stat.
    has_one_special: bool = False
    has_tera: bool = True
    has_dynamax: bool = False
    most_pp: int = 64

    # The field.
    has_hazards: bool = True
    snow_warning_weather: str = "snowscape"
    # Sticky Web lowers Speed in the name of the Pokémon that spun it, and not of the foe in play.
    web_remembers_its_spinner: bool = False

    # Moves.
    # A move with a high ratio nearly always hits critically.
    high_ratio_always_crits: bool = False
    charge_lasts_until_used: bool = True
    ally_switch_can_fail: bool = True
    # Counter doubles the last damage that anyone dealt, and goes by the last move that a side announced.
    counter_uses_last_damage: bool = False
    # A move copied by Mimic spends the PP of the slot that it stands in.
    mimic_shares_pp: bool = False
    # A two-turn move is paid for, and becomes the last move, on its second turn.
    two_turn_moves_pay_late: bool = False
    # Wrap and its like repeat their first hit each turn, and their victim cannot move.
    binding_stops_moves: bool = False
    # The later hits of one move repeat the damage of the first.
    later_hits_repeat_damage: bool = False
    transform_copies_crit_ratio: bool = True

    # The course of a turn.
    # Recharging, rampages and Disable run down at the end of a turn, and not with each attempt to move.
    locks_count_turns: bool = True
    # Any lost turn breaks off a move of several turns. Otherwise sleep and its like only put it off.
    lost_turn_ends_locks: bool = True
    # A Pokémon that cannot move keeps the priority of the last move selected for it.
    lost_turn_keeps_priority: bool = False
    # A Pokémon remembers its attempts to move, its last failure and the hits that it has taken.
    keeps_action_history: bool = True

    # Stats and status.
    # Stages, burn and paralysis change a stored stat, so that their order matters.
    stats_change_in_place: bool = False
    # Bad poison's counter is a volatile that burn and Leech Seed share, and no part of the status.
    toxic_counter_is_volatile: bool = False

    # Abilities, items and formes.
    entry_boosts_fire_once: bool = True
    protean_fires_once: bool = True
    battle_bond_changes_forme: bool = False
    # Heatproof halves the attacker's stat, and not the move's power.
    heatproof_halves_attack: bool = True
    illuminate_keeps_accuracy: bool = True
    # Out of 4096.
    transistor_factor: int = 5325
    griseous_orb_is_bound: bool = False
    # Fainting undoes every lasting forme, such as a broken Disguise, and not only one taken by Tera.
    fainting_reverts_formes: bool = False

    # The protocol.
    request_has_current_ability: bool = True


_GEN9: Final = Mechanics()
_GEN8: Final = replace(
    _GEN9,
    has_tera=False,
    has_dynamax=True,
    snow_warning_weather="hail",
    web_remembers_its_spinner=True,
    charge_lasts_until_used=False,
    ally_switch_can_fail=False,
    entry_boosts_fire_once=False,
    protean_fires_once=False,
    battle_bond_changes_forme=True,
    heatproof_halves_attack=False,
    illuminate_keeps_accuracy=False,
    transistor_factor=6144,
    griseous_orb_is_bound=True,
    fainting_reverts_formes=True,
)
_GEN1: Final = replace(
    _GEN8,
    rule_set="gen1",
    has_items=False,
    has_abilities=False,
    has_natures=False,
    has_genders=False,
    has_dvs=True,
    has_one_special=True,
    has_dynamax=False,
    most_pp=61,
    has_hazards=False,
    high_ratio_always_crits=True,
    counter_uses_last_damage=True,
    mimic_shares_pp=True,
    two_turn_moves_pay_late=True,
    binding_stops_moves=True,
    later_hits_repeat_damage=True,
    transform_copies_crit_ratio=False,
    locks_count_turns=False,
    lost_turn_ends_locks=False,
    lost_turn_keeps_priority=True,
    keeps_action_history=False,
    stats_change_in_place=True,
    toxic_counter_is_volatile=True,
    request_has_current_ability=False,
)
_BY_GENERATION: Final = {9: _GEN9, 8: _GEN8, 1: _GEN1}


def mechanics_of(gen: int) -> Mechanics:
    return _BY_GENERATION[gen]
