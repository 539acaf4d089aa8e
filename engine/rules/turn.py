"""From both sides' choices to the next request."""

from typing import Final

from mypy_extensions import i64

from engine.choices import GIMMICK, MEGA, PASS, SWITCH, Z_MOVE
from engine.lines import Line
from engine.move import Move
from engine.narration import Event, is_told_first, report, say
from engine.pokemon import Pokemon
from engine.rules.acting import LOCKS, STRUGGLE, locked_move
from engine.rules.endless import enforce_clause
from engine.rules.formes import mega_evolve, terastallize
from engine.rules.health import ask_switch, flee, flee_if_halved
from engine.rules.names import Pending, Recent, Vol
from engine.rules.options import is_reviving, is_trapped, offer_replacements, offer_turn
from engine.rules.reactions import lull, settle_faints, update
from engine.rules.residual import run_residual
from engine.rules.standing import faster, is_carried, plain_hp
from engine.rules.stats import action_speed, update_speeds
from engine.rules.switching import drag_in, switch_in
from engine.rules.traits import Ability, Hook, Mark, MoveTrait
from engine.rules.using import set_breaker
from engine.rules.volatiles import add_volatile, remove_volatile
from engine.rules.z_moves import z_move_for
from engine.state import Battle, Side
from engine.terms import Category, Outcome, Winner

_LAST_TURN: Final = 1000
_LAST_FREE_TURN: Final = 100
_UNPURSUED: Final = ("batonpass", "shedtail")
DYNAMAX_TURNS: Final = 3


def open_battle(battle: Battle) -> None:
    report(battle.first.active, Event.START)
    _send_out(battle.first, battle.first.active.slot, 0)
    _send_out(battle.second, battle.second.active.slot, 0)
    if battle.rules.items_wait_for_switches:
        update(battle)
    _play(battle)


def take_choices(battle: Battle, first: i64, second: i64) -> None:
    # Moves work their speeds out afresh, so two plain moves need none yet.
    order_is_fixed = battle.rules.order_is_fixed
    if first >= GIMMICK or second >= GIMMICK or order_is_fixed or _both_update(battle):
        update_speeds(battle)
    if battle.first.must_switch or battle.second.must_switch:
        _queue_replacement(battle.first, first)
        _queue_replacement(battle.second, second)
    else:
        _queue_choice(battle.first, first)
        _queue_choice(battle.second, second)
        if order_is_fixed:
            _fix_order(battle.first)
            _fix_order(battle.second)
        battle.mid_turn = True
        update(battle)
    _play(battle)


def _both_update(battle: Battle) -> bool:
    return battle.first.active.hooks & battle.second.active.hooks & Hook.UPDATE != 0


def _fix_order(side: Side) -> None:
    if side.pending & Pending.MOVE:
        side.battle.rules.fix_order(side)


def _queue_replacement(side: Side, choice: i64) -> None:
    if choice != PASS:
        side.pending |= Pending.REVIVE if is_reviving(side) else Pending.REPLACE
        side.chosen_slot = choice - SWITCH
        side.must_switch = False


def _queue_choice(side: Side, choice: i64) -> None:
    pokemon = side.active
    if choice >= SWITCH:
        side.pending = Pending.SWITCH
        side.chosen_slot = choice - SWITCH
        return
    rules = side.battle.rules
    index = locked_move(pokemon) if pokemon.volatiles & LOCKS else i64(0)
    if not index:
        index = (
            i64(STRUGGLE)
            if pokemon.recent & Recent.MUST_STRUGGLE
            else pokemon.moves >> 12 * (choice & 3) & 4095
        )
    move = rules.moves[index]
    side.chosen_move = index
    side.pending = Pending.MOVE
    side.chose_z_move = choice >= Z_MOVE
    if MEGA <= choice < Z_MOVE:
        side.pending |= 0 if is_carried(pokemon) else Pending.MEGA
    elif GIMMICK <= choice < MEGA:
        side.pending |= Pending.TERA if rules.has_tera else Pending.DYNAMAX
    if move.traits & (MoveTrait.BRACES | MoveTrait.PREPARES) and not side.chose_z_move:
        if not side.pending & Pending.DYNAMAX and not pokemon.volatiles & Vol.DYNAMAX:
            side.pending |= Pending.BRACE if move.traits & MoveTrait.BRACES else Pending.PREPARE
    side.precedence = 0
    if pokemon.hooks & Hook.ORDER:
        side.precedence = pokemon.effective_ability.precedence(pokemon, move.category, 0)
        side.precedence = pokemon.live_item.precedence(pokemon, move.category, side.precedence)


def _play(battle: Battle) -> None:
    first, second = battle.first, battle.second
    while True:
        pending = first.pending | second.pending
        battle.uses_started = 0
        if pending:
            goes_on = _run_action(battle, pending & -pending)
        elif battle.mid_turn:
            goes_on = _finish_turn(battle)
        else:
            _next_turn(battle)
            return
        if not goes_on:
            return


def move_priority(pokemon: Pokemon, move: Move) -> i64:
    priority: i64
    flags = move.flags
    if pokemon.volatiles & Vol.DYNAMAX and move.index != STRUGGLE:
        priority = 4 if move.category == Category.STATUS else 0
        flags = 0
    else:
        priority = move.priority + move.priority_bonus(pokemon)
    if pokemon.hooks & Hook.ORDER:
        priority += pokemon.effective_ability.priority_bonus(pokemon, move.type, move.category, flags)
    return priority


def chosen_priority(side: Side) -> i64:
    if side.chose_z_move:
        return _z_priority(side)
    return move_priority(side.active, side.battle.rules.moves[side.chosen_move])


def _z_priority(side: Side) -> i64:
    move = side.battle.rules.moves[side.chosen_move]
    return move_priority(side.active, z_move_for(side.active, move, move.type))


def _next_mover(battle: Battle) -> Side:
    first, second = battle.first, battle.second
    order_is_fixed = battle.rules.order_is_fixed
    if not order_is_fixed:
        update_speeds(battle)
        if first.pending:
            first.priority = chosen_priority(first)
        if second.pending:
            second.priority = chosen_priority(second)
    if not first.pending or not second.pending:
        return first if first.pending else second
    lead = 4 * (first.priority - second.priority) + first.precedence - second.precedence
    if not lead:
        lead = (
            first.fixed_speed - second.fixed_speed
            if order_is_fixed
            else first.active.speed - second.active.speed
        )
    return first if lead > 0 or (lead == 0 and battle.chance.tie() == 0) else second


def _run_action(battle: Battle, kind: i64) -> bool:
    """Whether play goes on without a request."""
    if kind == Pending.MOVE:
        side = _next_mover(battle)
    elif battle.first.pending & battle.second.pending & kind:
        side = faster(battle).side
    else:
        side = battle.first if battle.first.pending & kind else battle.second
    side.pending ^= kind
    pokemon = side.active
    if kind == Pending.ENTER:
        return _enter(side)
    if kind == Pending.REPLACE:
        _send_out(side, side.chosen_slot, side.switch_move)
    elif kind == Pending.REVIVE:
        _revive(side.team[side.chosen_slot])
    elif not pokemon.in_play:
        return True
    elif kind == Pending.MOVE:
        _move(pokemon, battle.rules.moves[side.chosen_move], side.priority, side.chose_z_move)
    elif kind == Pending.SWITCH:
        _switch(side)
    else:
        _get_ready(pokemon, kind)
    return _settle(battle) and _ask_for_switches(battle)


def _switch(side: Side) -> None:
    battle, pokemon = side.battle, side.active
    _before_leaving(pokemon)
    if not battle.rules.items_wait_for_switches:
        update(battle)
    if battle.winner != Winner.UNDECIDED:
        return
    if pokemon.hp:
        _send_out(side, side.chosen_slot, 0)
    elif battle.rules.mechanics.pursued_switch_goes_ahead:
        side.pending = Pending.REPLACE
        side.switch_move = 0


def _before_leaving(pokemon: Pokemon) -> None:
    if pokemon.side.foe.active.volatiles & Vol.PREPARING:
        foe = pokemon.side.foe.active
        pokemon.battle.rules.moves[foe.tag(Vol.PREPARING)].before_foe_leaves(foe)
    if pokemon.volatiles & Vol.DYNAMAX:
        remove_volatile(pokemon, Vol.DYNAMAX)


def _get_ready(pokemon: Pokemon, kind: i64) -> None:
    side = pokemon.side
    if kind == Pending.TERA:
        terastallize(pokemon)
        lull(side.battle)
    elif kind == Pending.MEGA:
        mega_evolve(pokemon)
        lull(side.battle)
        if side.battle.rules.order_is_fixed and side.battle.rules.mechanics.mega_changes_order:
            pokemon.speed = action_speed(pokemon)
            _fix_order(side)
    elif kind == Pending.DYNAMAX:
        side.gimmick_spent = True
        add_volatile(pokemon, Vol.DYNAMAX, pokemon)
    elif kind == Pending.INSTRUCTED:
        move = side.battle.rules.moves[pokemon.last_move]
        _move(pokemon, move, move_priority(pokemon, move), False)
    else:
        pokemon.put_volatile(Vol.PREPARING, 1, 0, side.chosen_move)
        report(pokemon, Event.PREPARATION, side.chosen_move)


def _move(pokemon: Pokemon, move: Move, priority: i64, as_z_move: bool) -> None:
    marks: i64 = Mark.Z_POWERED if as_z_move else 0
    if pokemon.volatiles & Vol.DYNAMAX and move.index != STRUGGLE:
        marks = Mark.MAXED
    elif move.category == Category.STATUS and pokemon.effective_ability.traits & Ability.PRANKSTER:
        marks |= Mark.PRANKSTER
    pokemon.battle.rules.act(pokemon, move, marks, priority)


def _send_out(side: Side, slot: i64, move_index: i64) -> None:
    switch_in(side, slot, move_index)
    side.active.speed = action_speed(side.active)
    side.pending |= Pending.ENTER


def _revive(pokemon: Pokemon) -> None:
    one: i64 = 1
    pokemon.side.standing |= one << pokemon.slot
    pokemon.fainted = False
    pokemon.hp = max(pokemon.max_hp >> 1, 1)
    say(pokemon, Line.REVIVED)


def _enter(side: Side) -> bool:
    """When both enter at once, Showdown checks Emergency Exit only for the faster."""
    battle, pokemon = side.battle, side.active
    before = pokemon.hp
    battle.rules.greet(side)
    if not _settle(battle):
        return False
    if pokemon.hp:
        flee_if_halved(pokemon, before)
    return _ask_for_switches(battle)


def _finish_turn(battle: Battle) -> bool:
    battle.mid_turn = False
    first, second = battle.first.active, battle.second.active
    first_before, second_before = plain_hp(first, first.hp), plain_hp(second, second.hp)
    run_residual(battle)
    if battle.narrated and battle.winner == Winner.UNDECIDED:
        say(first, Line.UPKEEP)
    if not _settle(battle):
        return False
    _flee_after_residual(first, first_before)
    _flee_after_residual(second, second_before)
    return _ask_for_switches(battle)


def _flee_after_residual(pokemon: Pokemon, before: i64) -> None:
    if pokemon.effective_ability.traits & Ability.EMERGENCY_EXIT and pokemon.hp:
        if 2 * plain_hp(pokemon, pokemon.hp) <= pokemon.base_max_hp < 2 * before:
            flee(pokemon)


def _settle(battle: Battle) -> bool:
    """What follows every action. False if the battle is over."""
    if battle.first.dragged or battle.second.dragged:
        _drag(battle.first)
        _drag(battle.second)
    if battle.moving:
        battle.moving = False
        battle.last_move = battle.use.move.index
        battle.last_base_move = i64(0) if battle.use.marks & Mark.Z_POWERED else battle.use.base.index
        set_breaker(battle, -1)
    if battle.faints:
        settle_faints(battle)
    if battle.winner != Winner.UNDECIDED:
        return False
    pending = battle.first.pending | battle.second.pending
    if not pending and (battle.first.active.fainted or battle.second.active.fainted):
        _ask_for_replacements(battle)
    if (battle.first.active.hooks | battle.second.active.hooks) & Hook.UPDATE:
        if not pending & Pending.REPLACE and not battle.rules.items_wait_for_switches:
            update(battle)
    return True


def _ask_for_replacements(battle: Battle) -> None:
    if not battle.mid_turn or battle.rules.mechanics.faint_ends_moves:
        if battle.first.active.fainted:
            ask_switch(battle.first.active, 0)
        if battle.second.active.fainted:
            ask_switch(battle.second.active, 0)


def _drag(side: Side) -> None:
    if side.dragged:
        drag_in(side)
        side.dragged = False


def _ask_for_switches(battle: Battle) -> bool:
    """False if someone must now choose."""
    if battle.first.must_switch or battle.second.must_switch:
        return _request_switches(battle) and _update_late(battle)
    return not battle.rules.items_wait_for_switches or _update_late(battle)


def _update_late(battle: Battle) -> bool:
    """Always True, since the turn goes on."""
    if battle.rules.items_wait_for_switches:
        if not (battle.first.pending | battle.second.pending) & Pending.REPLACE:
            update(battle)
    return True


def _request_switches(battle: Battle) -> bool:
    first, second = battle.first, battle.second
    _confirm_switch(first)
    _confirm_switch(second)
    if battle.winner != Winner.UNDECIDED:
        return False
    if not first.must_switch and not second.must_switch:
        return True
    offer_replacements(first)
    offer_replacements(second)
    return False


def _confirm_switch(side: Side) -> None:
    if side.must_switch and not is_reviving(side):
        if not side.bench():
            side.must_switch = False
        elif side.battle.rules.moves[side.switch_move].id in _UNPURSUED:
            remove_volatile(side.active, Vol.DYNAMAX)
        elif side.active.hp:
            _before_leaving(side.active)


def _next_turn(battle: Battle) -> None:
    battle.turn += 1
    battle.last_success = 0
    if (battle.first.active.volatiles | battle.second.active.volatiles) & Vol.DYNAMAX:
        _end_dynamax(battle.first.active, battle.second.active)
    _turn_over(battle.first)
    _turn_over(battle.second)
    offer_turn(battle.first)
    offer_turn(battle.second)
    if battle.rules.shares_quick_claws:
        roll_quick_claws(battle)
    if battle.turn > _LAST_TURN:
        battle.winner = Winner.TIE
    elif battle.turn > _LAST_FREE_TURN and battle.rules.endless_battle_clause:
        enforce_clause(battle, is_trapped(battle.first.active), is_trapped(battle.second.active))
    if battle.narrated:
        report(battle.first.active, Event.TURN)


def roll_quick_claws(battle: Battle) -> None:
    wins, total = battle.rules.mechanics.shared_quick_claw_odds
    battle.quick_claws_work = wins != 0 and battle.chance.odds(wins, total)


def _end_dynamax(first: Pokemon, second: Pokemon) -> None:
    if first.battle.narrated and is_told_first(second, action_speed(second) - action_speed(first)):
        _shrink_if_due(second)
    _shrink_if_due(first)
    _shrink_if_due(second)


def _shrink_if_due(pokemon: Pokemon) -> None:
    if pokemon.volatiles & Vol.DYNAMAX and pokemon.count(Vol.DYNAMAX) <= 0:
        remove_volatile(pokemon, Vol.DYNAMAX)


def _turn_over(side: Side) -> None:
    pokemon = side.active
    pokemon.last_outcome = pokemon.move_outcome
    pokemon.move_outcome = Outcome.NOTHING
    pokemon.damage_taken = -1
    # What happened as the leads came in still counts in the first turn.
    if side.battle.turn == 1:
        pokemon.recent &= ~Recent.ENTERED
    else:
        pokemon.recent = 0
        pokemon.hp_when_hurt = 0
    pokemon.turns_active += 1
    side.recent_faints = side.recent_faints << 1 & 2
