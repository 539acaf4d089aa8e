"""Using a move: whose it is, the PP that it costs, and the consequences that no line announces."""

from collections.abc import Container
from functools import lru_cache
from typing import Final

from bot.play.tracker import gen1
from bot.play.tracker.items_abilities import shows_item, shows_named, spend_unnamed_item
from bot.play.tracker.line import Line, parse_name
from bot.play.tracker.lookup import ActiveHandlers, Handlers, active_named, sure_ability
from bot.play.tracker.state import Active, BattleState, Effect, MoveUse, Repeats, Reveal
from engine.dex import Dex, MoveData, to_id
from engine.probe.unannounced import (
    comes_in_loafing,
    count_after_repeat,
    counts_attempts,
    fury_cutter_after,
    gained_choice_item_locks,
    loafs_by_the_clock,
    rampage_outlasts_failure,
)
from sets_db.ids import ids

_NOT_AT_THE_FOE: Final = frozenset({"self", "allySide", "allyTeam", "allies", "adjacentAlly", "foeSide"})
_NO_ONES_MOVE: Final = frozenset({"struggle", "recharge", "fight"})
_UNTIL_THE_NEXT_MOVE: Final = ("destinybond", "grudge", "glaiverush")
_UNANNOUNCED: Final = frozenset({"defensecurl", "minimize"})
_ITEM_TAKERS: Final = ids("covet switcheroo thief trick")
_ABSORBERS: Final = ids(
    "dryskin eartheater flashfire lightningrod motordrive sapsipper stormdrain voltabsorb waterabsorb "
    "wellbakedbody windrider"
)
# By `Mechanics.rule_set`, where moves of several turns differ from `_finish_move`.
_FINISHERS: Final = {"gen1": gen1.finish_move}


def is_max_move(move: MoveData) -> bool:
    return bool(move.raw.get("isMax"))


def is_z_move(move: MoveData) -> bool:
    """A status move keeps its own name when a crystal powers it, so it is none of these."""
    return bool(move.raw.get("isZ"))


def hides_its_move(move: MoveData) -> bool:
    """It does not say which of its user's moves it came from."""
    return is_max_move(move) or is_z_move(move)


@lru_cache(maxsize=256)
def _crystal_for(dex: Dex, move_id: str) -> str:
    move = dex.move(move_id)
    of_its_type = (key for key, item in dex.all_items.items() if item.get("zMoveType") == move.type)
    return str(move.raw.get("isZ") or next(of_its_type, ""))


def mimic_payer(moves: Container[str]) -> str:
    """In gen 1 a copy takes the slot, and spends the PP, of the move that led to Mimic."""
    return next((move for move in ("mimic", "metronome", "mirrormove") if move in moves), "")


def shows_move(state: BattleState, active: Active, move_id: str, spent: int = 0) -> None:
    """The Pokémon in play has this move now, though by Transform or Mimic it may not be its own."""
    mimic = active.volatiles.get("mimic")
    pokemon = active.pokemon
    if move_id in _NO_ONES_MOVE:
        return
    if hides_its_move(state.dex.move(move_id)):
        paid = active.transformed.max_moves if active.transformed else pokemon.max_moves
        if not active.transformed and paid.get(move_id) == active.before.max_moves.get(move_id):
            state.reveals.append(Reveal(active, "max_move", move_id))
        paid[move_id] = paid.get(move_id, 0) + spent
    elif mimic and mimic.name == move_id:
        mimic.count += spent
        if (
            state.mechanics.mimic_shares_pp
            and (payer := mimic_payer(pokemon.moves))
            and not active.transformed
        ):
            pokemon.moves[payer] += spent
            pokemon.mimicked[move_id] = pokemon.mimicked.get(move_id, 0) + spent
    elif active.transformed:
        active.transformed.spent[move_id] = active.transformed.spent.get(move_id, 0) + spent
    else:
        # A name that may be an Illusion's has to show its moves anew in each stay.
        if pokemon.moves.get(move_id) == active.before.moves.get(move_id):
            state.reveals.append(Reveal(active, "move", move_id))
        pokemon.moves[move_id] = pokemon.moves.get(move_id, 0) + spent


def attempt(state: BattleState, active: Active) -> None:
    """Its action for the turn has come."""
    if not active.acted:
        active.acted = True
        active.moves_attempted += counts_attempts(state.format.id)
        awake = active.pokemon.status not in ("slp", "frz")
        if "disable" in active.volatiles and awake and not state.mechanics.locks_count_turns:
            active.volatiles["disable"].count += 1
        for name in _UNTIL_THE_NEXT_MOVE:
            active.volatiles.pop(name, None)
        if state.mechanics.lost_turn_ends_locks:
            active.volatiles.pop("rage", None)


def _pressure(state: BattleState, active: Active, move: MoveData) -> int:
    foe = state.foe_of(active)
    if foe is None or foe.pokemon.fainted or sure_ability(state, foe) != "pressure":
        return 0
    if "gastroacid" in foe.volatiles or active.known_ability == "neutralizinggas":
        return 0
    if move.id == "curse":
        return int("Ghost" in active.current_types)
    return int(move.target not in _NOT_AT_THE_FOE or "mustpressure" in move.flags)


def _move(state: BattleState, active: Active, line: Line) -> None:
    move, cause = state.dex.move(line.arg(1).removeprefix("Z-")), line.cause.id
    z_powered, active.z_powered = active.z_powered, False
    # Pursuit names itself as the cause when it catches a switch.
    pursuing = cause == "pursuit"
    continued = cause in ("lockedmove", move.id) and not pursuing
    chosen = continued or pursuing or z_powered or not cause
    state.using = MoveUse(
        active, move, chosen, continued, failed="notarget" in line.tags, z_powered=z_powered, caller=cause
    )
    state.sides[active.side].last_move = move.id
    if chosen or not state.mechanics.last_move_is_the_caller:
        state.last_move = move.id
    if z_powered:
        _z_power(state, active, move, cause)
    if not chosen:
        _called(state, active, move, cause)
        return
    # Then it counts as no attempt to move, and Pressure takes nothing for it.
    out_of_turn = pursuing and state.mechanics.pursued_switch_goes_ahead and counts_attempts(state.format.id)
    if active.volatiles.pop("instruct", None):
        # An extra move, which leaves it its own action.
        active.moves_attempted += 1
    elif out_of_turn:
        active.acted = True
    else:
        attempt(state, active)
    if active.pokemon.status == "slp" and state.mechanics.sleep_talk_is_refunded:
        active.pokemon.sleep_refund = active.refund_at_stake + 1
    _set_loafing(state, active, True)
    active.same_move_streak = active.same_move_streak + 1 if move.id == active.last_move else 0
    if state.mechanics.two_turn_moves_pay_late and "charge" in move.flags:
        shows_move(state, active, move.id, 1 if continued else 0)
        active.last_move = move.id if continued else active.last_move
        return
    if not continued:
        active.aimed_at = foe.pokemon if (foe := state.foe_of(active)) else None
        shows_move(state, active, move.id, 1 if out_of_turn else 1 + _pressure(state, active, move))
    if not active.first_move and move.id != "struggle" and not is_max_move(move):
        active.first_move = move.id
    if "encore" in active.volatiles and move.id != "struggle" and not (is_max_move(move) or z_powered):
        # It may have been begun on a Max move, which does not say what will be repeated.
        active.volatiles["encore"].name = move.id
    active.last_move = move.id


def _set_loafing(state: BattleState, active: Active, loafing: bool) -> None:
    if state.mechanics.has_abilities and not loafs_by_the_clock(state.format.id):
        active.truant = loafing


def _z_power(state: BattleState, active: Active, move: MoveData, cause: str) -> None:
    # Weather Ball needs the crystal of its listed type, whatever the weather makes of it.
    shows_item(state, active, _crystal_for(state.dex, cause if cause == "weatherball" else move.id))
    if move.raw.get("zMove", {}).get("effect") == "healreplacement":
        state.sides[active.side].conditions["healreplacement"] = Effect()


def _z_move_comes(state: BattleState, active: Active, _: Line) -> None:
    active.z_powered = state.sides[active.side].z_move_spent = True


def _called(state: BattleState, active: Active, move: MoveData, caller: str) -> None:
    if caller == "sleeptalk" and not is_z_move(move):
        shows_move(state, active, move.id)
    if caller == "dancer":
        active.moves_attempted += 1
    elif caller == active.last_move and state.mechanics.pressure_reaches_callers:
        shows_move(state, active, caller, _pressure(state, active, move))


def _cant(state: BattleState, active: Active, line: Line) -> None:
    reason = parse_name(line.arg(1))
    shows_named(state, active, line)
    if reason.kind == "ability" and reason.id != "truant":
        # The subject is the one whose ability stopped the foe's move.
        if state.using:
            state.using.failed = True
        return
    finish(state)
    attempt(state, active)
    if line.arg(2) and reason.id != "nopp":
        shows_move(state, active, to_id(line.arg(2)))
    if reason.id not in ("slp", "frz"):
        _set_loafing(state, active, reason.id not in ("truant", "recharge"))
    if reason.id == "slp" or (reason.id == "frz" and state.mechanics.freeze_count):
        active.pokemon.status_count += 1
        active.refund_at_stake, active.pokemon.sleep_refund = active.pokemon.sleep_refund, 0
    if reason.id == "recharge":
        active.volatiles.pop("mustrecharge", None)
        active.truant &= state.mechanics.has_abilities and comes_in_loafing(state.format.id)
        return
    active.failed_this_turn = True
    if state.mechanics.lost_turn_ends_locks:
        active.end_charge()


def _outcome(state: BattleState, line: Line) -> None:
    use = state.using
    if use is None:
        return
    if line.kind == "-crit":
        use.critical = True
    elif line.kind == "-prepare":
        # Chilly Reception has this line too, before its move has begun.
        use.charging |= "premajor" not in line.tags
    elif line.kind == "-anim":
        use.charging = False
    elif line.arg(1) == "heal":
        use.blocked = True
    elif not (use.hits or use.substitute_hits) and line.arg(1) != "unboost":
        use.failed, use.refused = True, line.kind in ("-fail", "-notarget")
        if use.move.id == "allyswitch" and state.mechanics.ally_switch_can_fail:
            # With no ally it always fails, but it names itself only if it got past its odds.
            _lengthen_odds(state, use.user, "allyswitch", worked=bool(line.arg(1)))


def _lengthen_odds(state: BattleState, user: Active, name: str, worked: bool) -> None:
    """For moves that are less likely to work with each use in a row."""
    before = user.volatiles.pop(name, None)
    if worked:
        user.volatiles[name] = Effect(2, count_after_repeat(state.format.id, name, before and before.count))


def note_absorbed(state: BattleState, line: Line) -> None:
    """A move that feeds the foe's ability, or that the foe's ability blocks, has failed."""
    use = state.using
    if use and not use.hits and active_named(state, line.arg(0)) is not use.user:
        ability = line.cause.id if line.kind == "-heal" else parse_name(line.arg(1)).id
        use.failed |= ability in _ABSORBERS or line.kind == "-block"


def _must_recharge(state: BattleState, active: Active, _: Line) -> None:
    active.volatiles["mustrecharge"] = Effect(turns=2 if state.mechanics.locks_count_turns else 0)


def finish(state: BattleState) -> None:
    """Apply what the move in progress did without a line to say so."""
    use, state.using = state.using, None
    if use is None:
        return
    user, move, foe = use.user, use.move, state.foe_of(use.user)
    if use.chosen:
        user.failed_this_turn = use.failed
    if (
        use.chosen
        and move.id in _ITEM_TAKERS
        and state.mechanics.has_abilities
        and gained_choice_item_locks(state.format.id)
    ):
        user.first_move = user.first_move or move.id
    if not (use.charging or move.raw.get("callsMove")):
        _count_repeats(use)
    if move.id == "echoedvoice":
        _echo(state)
    elif move.id == "naturalgift" and not use.refused:
        spend_unnamed_item(user)
    elif move.id in ("trick", "switcheroo") and use.failed and foe and "substitute" not in foe.volatiles:
        # Both items were taken before the swap was refused, which is enough for Unburden.
        for holder in (user, foe):
            holder.lost_item |= bool(holder.pokemon.item)
    if use.continued and "twoturnmove" in user.volatiles:
        # The lock itself runs out at the end of the turn.
        user.volatiles.pop(move.id if state.mechanics.locks_count_turns else "twoturnmove", None)
        user.volatiles.pop("invulnerability", None)
    _FINISHERS.get(state.mechanics.rule_set, _finish_move)(state, use)
    cleared = (
        foe and foe.pokemon.fainted and not (use.knocked_out or state.mechanics.hits_taken_outlast_switch)
    )
    if foe and use.hits and state.mechanics.counts_hits_taken and not cleared:
        foe.pokemon.times_attacked += use.hits + use.substitute_hits
    if move.raw.get("stallingMove") and use.failed:
        user.volatiles.pop("stall", None)
    if not (use.failed or use.blocked or use.charging):
        _succeed(state, use)


def _finish_move(state: BattleState, use: MoveUse) -> None:
    if use.charging:
        hidden = use.move.id in ("fly", "dig", "dive", "bounce", "phantomforce", "shadowforce", "skydrop")
        use.user.volatiles["twoturnmove"] = Effect(turns=2, name=use.move.id)
        use.user.volatiles[use.move.id] = Effect(turns=2 if hidden else 0)
    _rampage(state, use)


def _rampage(state: BattleState, use: MoveUse) -> None:
    """`count` is the turns of it so far. Fatigue, which has a line, is the usual end."""
    volatiles = use.user.volatiles
    if use.own_volatile != "lockedmove" or (use.caller == "dancer" and "lockedmove" not in volatiles):
        return
    lock = volatiles.get("lockedmove") if use.continued or use.caller else None
    stopped = (use.failed or use.blocked) and not rampage_outlasts_failure(state.format.id)
    stopped &= state.mechanics.rampage_ends_with_move or not use.continued
    if lock and not state.mechanics.rampage_ends_with_move and lock.count >= 2:
        lock.count += 1
    elif stopped or (use.continued and (lock is None or lock.count >= 2)):
        volatiles.pop("lockedmove", None)
    else:
        volatiles["lockedmove"] = Effect(turns=2, count=lock.count + 1 if lock else 1, name=use.move.id)


def _count_repeats(use: MoveUse) -> None:
    user, before = use.user, use.user.repeats
    again, second_turn = before.move == use.move.id, "twoturnmove" in user.volatiles
    unbroken = again and (second_turn or (before.last_worked and not user.last_move_failed))
    times = before.times + 1 if unbroken else int(second_turn)
    user.repeats = Repeats(use.move.id, times, not (use.failed or use.blocked))


def _echo(state: BattleState) -> None:
    """Echoed Voice grows once a turn, whether or not it hits."""
    before = state.field_effects.get("echoedvoice", Effect())
    if before.turns != 2:
        state.field_effects["echoedvoice"] = Effect(turns=2, count=min(5, before.count + 1))


def _build_up(state: BattleState, use: MoveUse) -> None:
    """Moves that grow stronger with each hit in a row."""
    name, volatiles = use.move.id, use.user.volatiles
    so_far = volatiles[name].count if name in volatiles else 0
    if name == "furycutter":
        volatiles[name] = Effect(2, fury_cutter_after(state.format.id, so_far))
    elif name in ("rollout", "iceball") and use.caller != "sleeptalk" and so_far < 5:
        volatiles[name] = Effect(turns=2 if so_far < 4 else 1, count=so_far + 1)


def _succeed(state: BattleState, use: MoveUse) -> None:
    user, move = use.user, use.move
    side = state.sides[user.side]
    if move.raw.get("selfSwitch") and side.active is user and not user.pokemon.fainted:
        side.switch_move = move.id
    if move.id == "wish":
        side.conditions["wish"] = Effect(turns=2, source=user.pokemon)
    elif move.id in ("healingwish", "lunardance"):
        side.conditions[move.id] = Effect(state.mechanics.healing_wish_turns)
    elif move.id in _UNANNOUNCED:
        user.volatiles[move.id] = Effect()
    _build_up(state, use)
    if move.raw.get("stallingMove") or move.id in ("wideguard", "quickguard"):
        _lengthen_odds(state, user, "stall", worked=True)
    pokemon = user.pokemon
    spends_stellar = pokemon.tera_type == "Stellar" and pokemon.species != "Terapagos-Stellar"
    if spends_stellar and (use.hits or use.substitute_hits):
        spent = "Stellar" if move.id == "terablast" else move.type
        pokemon.stellar_spent = tuple(sorted({*pokemon.stellar_spent, spent}))


HANDLERS: Final[Handlers] = dict.fromkeys(
    ("-crit", "-prepare", "-anim", "-miss", "-fail", "-immune", "-notarget"), _outcome
)
ACTIVE_HANDLERS: Final[ActiveHandlers] = {
    "move": _move,
    "cant": _cant,
    "-mustrecharge": _must_recharge,
    "-zpower": _z_move_comes,
}
