"""What differs between generations, as named facts. No other code compares generation numbers.

The defaults are the newest generation's, and each older one lists only what differs from the next. A move,
an ability or an item that differs needs no fact: the generation's folder in engine/rules/ replaces it.
"""

from dataclasses import dataclass, replace
from typing import Any, Final, final


@final
@dataclass(frozen=True)
class Mechanics:
    # Showdown's name for the data and rules, and the generation that they belong to.
    mod: str = "gen9"
    gen: int = 9
    # The folder of engine/ whose rules it plays by: "rules" or "gen1".
    rule_set: str = "rules"

    # What a set is made of.
    has_items: bool = True
    has_abilities: bool = True
    has_natures: bool = True
    has_genders: bool = True
    # An IV is twice a DV, and EVs stand for stat experience, which may be full in every stat.
    has_dvs: bool = False
    # IVs are all 31, and EVs stand for stat points: up to 32 in a stat and 66 in all.
    has_stat_points: bool = False
    # Special Attack and Special Defense are one stat.
    has_one_special: bool = False
    has_tera: bool = True
    has_dynamax: bool = False
    # In its own games. National Dex and Custom Game bring both into later generations.
    has_megas: bool = False
    has_z_moves: bool = False
    has_hidden_power: bool = True
    hidden_power_varies: bool = False
    most_pp: int = 64
    # A move of 5, 10, 15 or 20 PP has 8, 12, 16 or 20.
    pp_comes_in_fours: bool = False

    # The field.
    has_hazards: bool = True
    most_hazard_layers: int = 3
    snow_warning_weather: str = "snowscape"
    ability_weather_lasts: bool = False
    # Rain Dance and Sunny Day work while their weather is up.
    weather_can_be_renewed: bool = False
    sand_divisor: int = 16
    sand_hardens_rock: bool = True
    # Out of 4096, as are all factors.
    terrain_factor: int = 5325
    misty_terrain_stops_confusion: bool = True
    # Sticky Web lowers Speed in the name of the Pokémon that spun it, and not of the foe in play.
    web_remembers_its_spinner: bool = False
    # The turns for which Healing Wish waits. With 0 it waits for a Pokémon that needs it.
    healing_wish_turns: int = 0
    # The clock of Wish and Future Sight overflows after 256 turns.
    turn_clock_overflows: bool = True

    # Damage.
    # A move's type decides whether it is physical or special.
    category_by_type: bool = False
    # One in this many hits is critical, by stage from 1. Later stages have the last entry.
    crit_odds: tuple[int, ...] = (24, 8, 2, 1)
    crit_factor: int = 6144
    # A move with a high ratio nearly always hits critically.
    high_ratio_always_crits: bool = False
    parental_bond_factor: int = 1024
    gem_factor: int = 5325
    sport_factor: int = 1352
    # Otherwise it raises the damage.
    me_first_raises_power: bool = True
    # Otherwise the item comes before the roll, and adds a tenth for each repeat.
    metronome_is_a_last_factor: bool = True
    facade_ignores_burn: bool = True
    # The least damage is 1 before the last factor and not after it, so that a hit can do nothing.
    damage_can_be_zero: bool = False
    # Recoil and drain are rounded down, and not to the nearest.
    shares_round_down: bool = False
    # Recover and its like are too.
    healing_rounds_down: bool = False
    # The later hits of one move repeat the damage of the first.
    later_hits_repeat_damage: bool = False
    # Of 8 uses of a move of two to five hits, 3, 3, 1 and 1 make each count. Otherwise 7, 7, 3 and 3 of 20.
    hit_counts_in_eighths: bool = False
    sleep_talk_makes_every_hit: bool = True

    # Moves.
    charge_lasts_until_used: bool = True
    ally_switch_can_fail: bool = True
    # Stomping Tantrum counts as failed a Moonlight or the like that had nothing to heal.
    idle_healing_fails: bool = False
    # It counts a move that was guarded against, too.
    guarded_moves_fail: bool = False
    # And the first turn of a two-turn move.
    charging_fails: bool = False
    # Pressure takes PP from Sleep Talk and the like for the move that they call.
    pressure_reaches_callers: bool = True
    # The last move that anyone used is Sleep Talk itself, say, and not the move that it called.
    last_move_is_the_caller: bool = False
    # A broken substitute leaves the volatile `substitutebroken`.
    substitute_leaves_trace: bool = False
    # In gens 6 and 7 the move itself sees to that, before Protean can change its user's type.
    poison_types_never_miss_toxic: bool = True
    swaps_equal_abilities: bool = True
    klutz_can_fling: bool = False
    bide_allows_switching: bool = False
    # The item Metronome counts the turn of charging, and passes over a move that calls another.
    metronome_counts_charging: bool = True
    micle_is_spent_on_oneself: bool = False
    minimize_is_never_missed: bool = True
    feint_resets_protect: bool = True
    wide_guard_stops_status: bool = True
    # Quick Guard goes by a move's priority with what Prankster and the like add.
    quick_guard_sees_bonuses: bool = True
    infiltrator_passes_substitute: bool = True
    # Otherwise it stops only draining, Leech Seed and Wish.
    heal_block_stops_all: bool = True
    ingrain_grounds: bool = True
    # Counter doubles the last damage that anyone dealt, and goes by the last move that a side announced.
    counter_uses_last_damage: bool = False
    # A move copied by Mimic spends the PP of the slot that it stands in.
    mimic_shares_pp: bool = False
    # A two-turn move is paid for, and becomes the last move, on its second turn.
    two_turn_moves_pay_late: bool = False
    # Wrap and its like repeat their first hit each turn, and their victim cannot move.
    binding_stops_moves: bool = False
    transform_copies_crit_ratio: bool = True
    # Transform works on a substitute and a second time, and copies Hidden Power's type and power.
    transform_is_lenient: bool = False
    # Explosion's user faints even with nothing to aim at.
    explodes_without_target: bool = True
    # Knock Off and Thief act before the target's ability or item answers the hit.
    move_acts_before_answers: bool = False
    # They do so even if those answers make the user faint.
    move_acts_after_fainting: bool = False
    # What a Pokémon of no other type is while it roosts.
    roosting_type: str = "Normal"
    # Baton Pass also passes on Mean Look, from either end, and Lock-On.
    baton_passes_traps: bool = False

    # The course of a turn.
    # Who moves first is settled when the moves are chosen, and not anew after each action.
    order_is_fixed: bool = False
    # It is settled again for a Pokémon that Mega Evolves.
    mega_changes_order: bool = True
    # Berries and the like wait until a switch that is owed has been made, and do not act as a Pokémon leaves.
    items_wait_for_switches: bool = False
    items_act_after_weather: bool = True
    # A Pokémon that Pursuit knocks out is replaced by the one that its player chose.
    pursued_switch_goes_ahead: bool = False
    # A faint calls off what is left of the turn's moves, and is made good before the turn ends.
    faint_ends_moves: bool = False
    # It calls off the foe's switch, and the hazards and abilities that await the foe, too.
    faint_ends_switches: bool = False
    # A Pokémon that is dragged in meets hazards at once, and not as an action of its own.
    drags_greet_at_once: bool = True
    # Otherwise the side whose last Pokémon faints later wins.
    double_knockout_ties: bool = False
    # Rough Skin's or Liquid Ooze's victim faints before the Pokémon that it knocked out.
    backlash_faints_first: bool = False
    # Recycle brings back what was last used in that place, by whichever Pokémon.
    spent_item_stays_in_play: bool = False
    # The Pokémon that U-turn or Baton Pass brings in takes over its last move.
    last_move_is_handed_on: bool = False
    # One roll a turn decides for every Quick Claw: its wins and its total.
    shared_quick_claw_odds: tuple[int, int] = (0, 0)
    choice_lock_stops_moves: bool = True
    # Taunt stops a move only after confusion and paralysis have had their chance.
    taunt_is_checked_last: bool = False
    rampage_ends_with_move: bool = True
    # Recharging, rampages and Disable run down at the end of a turn, and not with each attempt to move.
    locks_count_turns: bool = True
    # Any lost turn breaks off a move of several turns. Otherwise sleep and its like only put it off.
    lost_turn_ends_locks: bool = True
    # A Pokémon that cannot move keeps the priority of the last move selected for it.
    lost_turn_keeps_priority: bool = False
    # A Pokémon remembers its attempts to move, its last failure and the hits that it has taken.
    keeps_action_history: bool = True
    counts_hits_taken: bool = True
    hits_taken_outlast_switch: bool = True

    # Stats and status.
    # Stages, burn and paralysis change a stored stat, so that their order matters.
    stats_change_in_place: bool = False
    # Bad poison's counter is a volatile that burn and Leech Seed share, and no part of the status.
    toxic_counter_is_volatile: bool = False
    burn_divisor: int = 16
    paralysis_speed_divisor: int = 2
    # Its wins and its total.
    full_paralysis_odds: tuple[int, int] = (1, 4)
    confusion_hurts_half_the_time: bool = False
    # The counts that sleep starts with, all equally likely. A Pokémon wakes on the attempt that ends it.
    sleep_counts: tuple[int, ...] = (2, 3, 4)
    sleep_restarts_on_entry: bool = False
    # A Pokémon that comes in gets back the turns of sleep that it last spent on Sleep Talk or Snore.
    sleep_talk_is_refunded: bool = False
    # The count that freezing starts with, or 0 where only luck ends it.
    freeze_count: int = 0
    # Flame Wheel and its like thaw their user as they start, and not once they have hit.
    thaws_before_hitting: bool = True
    # So a Hidden Power or a Weather Ball of the Fire type does not thaw its target.
    thawing_goes_by_listed_type: bool = False
    # A stat stops here, and no stage is added to one that has reached it. 0 is no limit.
    stat_limit: int = 0

    # Abilities, items and formes.
    entry_boosts_fire_once: bool = True
    protean_fires_once: bool = True
    battle_bond_changes_forme: bool = False
    # Heatproof halves the attacker's stat, and not the move's power.
    heatproof_halves_attack: bool = True
    illuminate_keeps_accuracy: bool = True
    transistor_factor: int = 5325
    # Ground is neutral against a Flying type that holds it, whatever its other type.
    iron_ball_evens_ground: bool = True
    griseous_orb_is_bound: bool = False
    # Fainting undoes every lasting forme, such as a broken Disguise, and not only one taken by Tera.
    fainting_reverts_formes: bool = False
    fainting_reverts_megas: bool = True
    # Intimidate and its like act when Trace or Skill Swap gives them.
    gained_abilities_start: bool = True

    # The protocol.
    request_has_current_ability: bool = True
    request_tells_of_revival: bool = True
    preview_shows_items: bool = False
    preview_shows_mail: bool = False
    # Team preview hides the forme of Greninja, Gourgeist and their like.
    preview_masks_formes: bool = True
    preview_also_masks: tuple[str, ...] = ()
    # Each turn puts right the types that the players were given to believe in.
    types_are_corrected: bool = True
    # The foe's HP is rounded down, and at 20% and 50% a letter gives the colour of the bar.
    hp_rounds_down: bool = False
    # `-supereffective` and `-resisted` say how much.
    effectiveness_is_numbered: bool = False
    # `-hitcount` follows a Parental Bond whose first hit was enough.
    lone_bond_is_counted: bool = True
    # A move with nothing to aim at is told by `-notarget`, and not by `-fail`.
    says_no_target: bool = False
    # A called move's `[from]` names its caller without `move: `.
    callers_are_bare: bool = False
    # Nothing is said of a move that its user cannot use now, such as Sleep Talk when awake.
    unusable_moves_are_silent: bool = False
    # Only its own player is told of Pressure.
    pressure_is_private: bool = False
    shadow_tag_is_shown: bool = False
    crits_are_told_first: bool = False
    # A move that fails to change the field still names its target.
    field_moves_fail_in_motion: bool = False
    # A stat that a move cannot change further always gets a line.
    stage_limits_are_shown: bool = False
    mimicked_moves_have_targets: bool = True

    def __reduce__(self) -> tuple[Any, ...]:
        # A compiled frozen class cannot be unpickled field by field.
        return (mechanics_of, (self.mod,))


_GEN9: Final = Mechanics()
_CHAMPIONS: Final = replace(
    _GEN9,
    mod="champions",
    has_stat_points=True,
    has_tera=False,
    has_megas=True,
    pp_comes_in_fours=True,
    move_acts_after_fainting=True,
    hits_taken_outlast_switch=False,
    full_paralysis_odds=(1, 8),
    sleep_counts=(2, 3, 3),
    freeze_count=3,
    fainting_reverts_megas=False,
    preview_masks_formes=False,
    hp_rounds_down=True,
    lone_bond_is_counted=False,
    effectiveness_is_numbered=True,
)
_GEN8: Final = replace(
    _GEN9,
    mod="gen8",
    gen=8,
    preview_also_masks=("arceus",),
    has_tera=False,
    has_dynamax=True,
    request_tells_of_revival=False,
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
_GEN7: Final = replace(
    _GEN8,
    mod="gen7",
    gen=7,
    preview_also_masks=("arceus", "genesect"),
    preview_shows_items=True,
    poison_types_never_miss_toxic=False,
    has_dynamax=False,
    has_megas=True,
    has_z_moves=True,
    terrain_factor=6144,
    healing_wish_turns=2,
    turn_clock_overflows=False,
    idle_healing_fails=True,
    order_is_fixed=True,
)
_GEN6: Final = replace(
    _GEN7,
    mod="gen6",
    gen=6,
    has_z_moves=False,
    misty_terrain_stops_confusion=False,
    crit_odds=(16, 8, 2, 1),
    parental_bond_factor=2048,
    wide_guard_stops_status=False,
    mega_changes_order=False,
    items_act_after_weather=False,
    backlash_faints_first=True,
    choice_lock_stops_moves=False,
    burn_divisor=8,
    paralysis_speed_divisor=4,
    confusion_hurts_half_the_time=True,
    request_has_current_ability=False,
    types_are_corrected=False,
)
_GEN5: Final = replace(
    _GEN6,
    mod="gen5",
    gen=5,
    has_megas=False,
    hidden_power_varies=True,
    ability_weather_lasts=True,
    crit_odds=(16, 8, 4, 3, 2),
    crit_factor=8192,
    gem_factor=6144,
    facade_ignores_burn=False,
    damage_can_be_zero=True,
    swaps_equal_abilities=False,
    preview_shows_mail=True,
    minimize_is_never_missed=False,
    feint_resets_protect=False,
    quick_guard_sees_bonuses=False,
    infiltrator_passes_substitute=False,
    transform_copies_crit_ratio=False,
    sleep_restarts_on_entry=True,
)
_GEN4: Final = replace(
    _GEN5,
    mod="gen4",
    gen=4,
    healing_wish_turns=1,
    sport_factor=2048,
    sleep_talk_makes_every_hit=False,
    metronome_is_a_last_factor=False,
    metronome_counts_charging=False,
    micle_is_spent_on_oneself=True,
    klutz_can_fling=True,
    mimicked_moves_have_targets=False,
    me_first_raises_power=False,
    iron_ball_evens_ground=False,
    damage_can_be_zero=False,
    shares_round_down=True,
    healing_rounds_down=True,
    hit_counts_in_eighths=True,
    guarded_moves_fail=True,
    last_move_is_the_caller=True,
    substitute_leaves_trace=True,
    drags_greet_at_once=False,
    heal_block_stops_all=False,
    transform_is_lenient=True,
    explodes_without_target=False,
    move_acts_before_answers=True,
    roosting_type="???",
    baton_passes_traps=True,
    items_wait_for_switches=True,
    pursued_switch_goes_ahead=True,
    double_knockout_ties=True,
    backlash_faints_first=False,
    spent_item_stays_in_play=True,
    last_move_is_handed_on=True,
    rampage_ends_with_move=False,
    sleep_counts=(2, 3, 4, 5),
    sleep_restarts_on_entry=False,
    says_no_target=True,
)
_GEN3: Final = replace(
    _GEN4,
    mod="gen3",
    gen=3,
    sand_hardens_rock=False,
    category_by_type=True,
    unusable_moves_are_silent=True,
    pressure_is_private=True,
    shadow_tag_is_shown=True,
    ingrain_grounds=False,
    explodes_without_target=True,
    sleep_talk_makes_every_hit=True,
    thawing_goes_by_listed_type=True,
    charging_fails=True,
    pressure_reaches_callers=False,
    faint_ends_moves=True,
    faint_ends_switches=True,
    taunt_is_checked_last=True,
    last_move_is_handed_on=False,
    shared_quick_claw_odds=(1, 5),
    counts_hits_taken=False,
    sleep_talk_is_refunded=True,
    gained_abilities_start=False,
    callers_are_bare=True,
)
_GEN2: Final = replace(
    _GEN3,
    mod="gen2",
    gen=2,
    has_abilities=False,
    has_natures=False,
    has_dvs=True,
    most_pp=61,
    weather_can_be_renewed=True,
    sand_divisor=8,
    last_move_is_the_caller=False,
    substitute_leaves_trace=False,
    faint_ends_switches=False,
    thaws_before_hitting=False,
    stat_limit=999,
    bide_allows_switching=True,
    most_hazard_layers=1,
    crits_are_told_first=True,
    field_moves_fail_in_motion=True,
    stage_limits_are_shown=True,
    healing_rounds_down=False,
    shared_quick_claw_odds=(60, 256),
    toxic_counter_is_volatile=True,
    full_paralysis_odds=(63, 256),
    sleep_counts=(2, 3, 4, 5, 6, 7),
    sleep_talk_is_refunded=False,
)
# Gen 1 has rules of its own, so that of the facts above only those that the tracker and the beliefs ask hold.
_GEN1: Final = replace(
    _GEN2,
    mod="gen1",
    gen=1,
    rule_set="gen1",
    has_items=False,
    has_genders=False,
    has_one_special=True,
    has_hidden_power=False,
    has_hazards=False,
    high_ratio_always_crits=True,
    counter_uses_last_damage=True,
    mimic_shares_pp=True,
    two_turn_moves_pay_late=True,
    binding_stops_moves=True,
    later_hits_repeat_damage=True,
    shared_quick_claw_odds=(0, 0),
    locks_count_turns=False,
    lost_turn_ends_locks=False,
    lost_turn_keeps_priority=True,
    keeps_action_history=False,
    stats_change_in_place=True,
    mimicked_moves_have_targets=True,
)
_BY_MOD: Final = {
    it.mod: it for it in (_GEN9, _CHAMPIONS, _GEN8, _GEN7, _GEN6, _GEN5, _GEN4, _GEN3, _GEN2, _GEN1)
}


def mechanics_of(mod: str) -> Mechanics:
    return _BY_MOD[mod]
