"""Leaving and entering play, and what greets a Pokémon that enters."""

from typing import Final

from mypy_extensions import i64

from engine.lines import Line
from engine.narration import Event, report, say
from engine.passive import Passive
from engine.pokemon import Pokemon
from engine.rules.agenda import detail_of, holder_of, kind_of, schedule
from engine.rules.boosts import boost
from engine.rules.field import hazard_numbered, remove_hazard
from engine.rules.formes import full_pp, has_tera_forme
from engine.rules.health import hurt, restore
from engine.rules.hits import can_drag
from engine.rules.matchup import plain_effectiveness
from engine.rules.names import Blessing, Cause, Hazard, Pending, Rare, Recent, Vol, read_field
from engine.rules.reactions import leave_play, settle_faints
from engine.rules.standing import faster, foe_of, grounded, refresh_for_entry, refresh_types
from engine.rules.stats import action_speed
from engine.rules.status import cure, inflict
from engine.rules.traits import Ability, Hook, Item
from engine.state import Battle, Side
from engine.terms import Boost, Stat, Status, Type

# Kinds of agenda entry.
_ARRIVAL: Final = 0
_HAZARD: Final = 1
_ABILITY: Final = 2
_ITEM: Final = 3
# Only for a listener: whatever does nothing on entry but announce itself.
_ANNOUNCEMENT: Final = 4


def switch_in(side: Side, slot: i64, move_index: i64) -> None:
    """`move_index` is the move that caused the switch, or 0."""
    old, new = side.active, side.team[slot]
    if old.in_play:
        old.effective_ability.on_switch_out(old)
        # An illusion that is called back is not dispelled.
        illusion = old.illusion
        old.illusion = -1
        old.ability.on_end(old)
        old.illusion = illusion
        side.pending = 0
        kept = _pass_on(old, new, side.battle.rules.moves[move_index].id) if move_index else i64(0)
        leave_play(old)
        side.foe.active.volatiles |= kept
    if (
        old.last_item | new.last_item
        and side.battle.rules.mechanics.spent_item_stays_in_play
        and new is not old
    ):
        new.last_item = old.last_item
        old.last_item = 0
    side.must_switch = False
    place(new)
    if new.effective_ability.traits & Ability.ILLUSION:
        _choose_illusion(new)
    if side.battle.narrated:
        report(new, Event.SWITCH, move_index)
    side.dragged = False


def place(pokemon: Pokemon) -> None:
    pokemon.side.bring_forward(pokemon.slot)
    pokemon.in_play = True
    pokemon.turns_active = 0
    pokemon.moves_attempted = 0
    pokemon.used_slots = 0
    pokemon.ability_state = 0
    pokemon.item_state = 0
    pokemon.recent = Recent.ENTERED
    refresh_for_entry(pokemon)


def _pass_on(old: Pokemon, new: Pokemon, move_id: str) -> i64:
    """Returns the foe's volatiles that outlast the switch, although they depend on the one that leaves."""
    rules = old.battle.rules
    if rules.mechanics.last_move_is_handed_on:
        new.last_move = new.last_base_move = old.last_move
    if move_id == "shedtail":
        new.copy_volatiles(old, old.volatiles & Vol.SUBSTITUTE)
    elif move_id == "batonpass":
        new.boosts = old.boosts
        new.copy_volatiles(old, old.volatiles & ~rules.not_passed)
        new.copy_rare_volatiles(old, old.rare_volatiles & ~rules.rare_not_passed)
        if new.ability.traits & Ability.CANNOT_SUPPRESS:
            new.volatiles &= ~Vol.GASTRO_ACID
        if (new.volatiles & Vol.POWER_TRICK != 0) != new.has(Rare.POWER_SHIFT):
            swap_attack_and_defense(new)
        refresh_types(new)
        if rules.mechanics.baton_passes_traps:
            return foe_of(old).volatiles & Vol.TRAPPED
    return 0


def swap_attack_and_defense(pokemon: Pokemon) -> None:
    attack = pokemon.stat(Stat.ATK)
    pokemon.set_stat(Stat.ATK, pokemon.stat(Stat.DEF))
    pokemon.set_stat(Stat.DEF, attack)


def _choose_illusion(pokemon: Pokemon) -> None:
    pokemon.illusion = -1
    position = pokemon.side.size - 1
    while position and pokemon.side.at(position).fainted:
        position -= 1
    model = pokemon.side.at(position)
    if position and not (pokemon.tera and has_tera_forme(model.species)):
        pokemon.illusion = model.slot


def drag_in(side: Side) -> None:
    count: i64 = 0
    slots: i64 = 0
    for position in range(i64(1), side.size):
        if not side.at(position).fainted:
            slots |= side.at(position).slot << 3 * count
            count += 1
    if count and side.active.hp and can_drag(side.active):
        switch_in(side, slots >> 3 * side.battle.chance.below(count) & 7, 0)
        if side.battle.rules.mechanics.drags_greet_at_once:
            greet(side.battle, side.index == 0, side.index == 1)
        else:
            side.active.speed = action_speed(side.active)
            side.active.recent |= Recent.DRAGGED_IN
            side.pending |= Pending.ENTER


def greet(battle: Battle, first_enters: bool, second_enters: bool) -> None:
    """Hazards and entry effects, by priority and then by speed."""
    if not _has_greeting(battle.first, first_enters) and not _has_greeting(battle.second, second_enters):
        if battle.narrated:
            report(battle.first.active, Event.QUIET_ENTRY, int(first_enters), int(second_enters))
        return
    battle.agenda_size = 0
    pokemon = faster(battle)
    for rank in range(i64(2)):
        enters = second_enters if pokemon.side.index else first_enters
        if enters:
            _schedule_arrival(pokemon, rank)
        wanted: i64 = Hook.ENTRY | Hook.LULL if enters else Hook.LULL
        if pokemon.in_play and pokemon.ability.hooks & wanted:
            _schedule_passive(pokemon, pokemon.ability, rank, _ABILITY)
        if enters and battle.narrated:
            schedule(battle, _key(0, rank), pokemon.side.index, _ANNOUNCEMENT, 0)
        if pokemon.in_play and pokemon.item.hooks & wanted:
            _schedule_passive(pokemon, pokemon.item, rank, _ITEM)
        pokemon = foe_of(pokemon)
    for index in range(battle.agenda_size):
        entry = battle.agenda[index]
        if kind_of(entry) == _ANNOUNCEMENT:
            report(holder_of(battle, entry), Event.ENTRY)
            continue
        _run(battle, entry)
        if battle.faints and settle_faints(battle):
            return


def _has_greeting(side: Side, enters: bool) -> bool:
    hooks = side.active.ability.hooks | side.active.item.hooks
    if not enters:
        return hooks & Hook.LULL != 0
    waiting = hooks & (Hook.ENTRY | Hook.LULL) | side.hazards | side.blessings | side.active.sleep_refund
    return waiting != 0 or side.active.status == Status.TOXIC


def _key(priority: i64, rank: i64) -> i64:
    return (8 - priority) * 2 + rank


def restart_status(pokemon: Pokemon) -> None:
    if pokemon.status == Status.TOXIC:
        pokemon.status_count = 0
    elif pokemon.status == Status.SLEEP:
        pokemon.status_count += pokemon.sleep_refund
    pokemon.sleep_refund = 0


def _schedule_arrival(pokemon: Pokemon, rank: i64) -> None:
    side = pokemon.side
    restart_status(pokemon)
    if side.blessings:
        schedule(side.battle, _key(0, rank), side.index, _ARRIVAL, 0)
    order = side.hazard_order
    while order:
        schedule(side.battle, _key(0, rank), side.index, _HAZARD, order & 7)
        order >>= 3


def _schedule_passive(pokemon: Pokemon, passive: Passive, rank: i64, kind: i64) -> None:
    schedule(pokemon.battle, _key(passive.entry_priority, rank), pokemon.side.index, kind, passive.index)


def _run(battle: Battle, entry: i64) -> None:
    pokemon, kind = holder_of(battle, entry), kind_of(entry)
    if not pokemon.in_play:
        return
    if kind == _ARRIVAL:
        bless(pokemon)
    elif kind == _HAZARD:
        step_on(pokemon, hazard_numbered(detail_of(entry)))
    else:
        passive = pokemon.effective_ability if kind == _ABILITY else pokemon.live_item
        if passive.index != detail_of(entry):
            return
        if passive.hooks & Hook.LULL:
            passive.on_lull(pokemon)
        else:
            passive.on_entry(pokemon)


def bless(pokemon: Pokemon) -> None:
    side = pokemon.side
    if side.blessings & Blessing.Z_HEAL:
        side.blessings &= ~Blessing.Z_HEAL
        restore(pokemon, pokemon.max_hp)
        say(pokemon, Line.HEALED_BY_Z_BLESSING)
    waits = not side.battle.rules.mechanics.healing_wish_turns
    needy = pokemon.hp < pokemon.max_hp or pokemon.status != 0 or not waits
    if side.blessings & Blessing.HEALING_WISH and needy:
        side.blessings &= ~Blessing.HEALING_WISH
        _make_whole(pokemon, Line.HEALED_BY_HEALING_WISH)
        needy = False
    if side.blessings & Blessing.LUNAR_DANCE:
        before = pokemon.pp
        for slot in range(pokemon.move_count()):
            pokemon.set_pp(slot, full_pp(pokemon, slot))
        if needy or pokemon.pp != before:
            side.blessings &= ~Blessing.LUNAR_DANCE
            _make_whole(pokemon, Line.HEALED_BY_LUNAR_DANCE)


def _make_whole(pokemon: Pokemon, line: str) -> None:
    restore(pokemon, pokemon.max_hp)
    cure(pokemon, Line.NONE)
    say(pokemon, line)


def step_on(pokemon: Pokemon, hazard: i64) -> None:
    side = pokemon.side
    layers = read_field(side.hazards, hazard)
    pointed = hazard == Hazard.STEALTH_ROCK or hazard == Hazard.STEELSURGE
    if not layers or not (pointed or grounded(pokemon)):
        return
    if hazard == Hazard.TOXIC_SPIKES and pokemon.has_type(Type.POISON):
        say(pokemon, Line.ABSORBS_SPIKES)
        remove_hazard(side, hazard)
    elif pokemon.live_item.traits & Item.BOOTS:
        return
    elif pointed:
        rocks = hazard == Hazard.STEALTH_ROCK
        doublings = plain_effectiveness(Type.ROCK if rocks else Type.STEEL, pokemon)
        hurt(
            pokemon, pokemon.max_hp << doublings + 3 >> 6, Line.HURT_BY_ROCKS if rocks else Line.HURT_BY_STEEL
        )
    elif hazard == Hazard.SPIKES:
        hurt(pokemon, pokemon.max_hp * (i64(6) if layers == 3 else layers + 2) // 24, Line.HURT_BY_SPIKES)
    elif hazard == Hazard.STICKY_WEB:
        say(pokemon, Line.CAUGHT_IN_WEB)
        boost(pokemon, -Boost.SPE, _web_source(side), Cause.OTHER)
    elif not pokemon.has_type(Type.STEEL):
        inflict(pokemon, Status.TOXIC if layers == 2 else Status.POISON, side.foe.active, Cause.TOXIC_SPIKES)


def _web_source(side: Side) -> Pokemon:
    if side.battle.rules.mechanics.web_remembers_its_spinner:
        return side.battle.side(side.web_source // 6).team[side.web_source % 6]
    return side.foe.active
