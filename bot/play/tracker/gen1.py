"""What gen 1's own rule set does without a line to say so."""

from typing import Final

from bot.play.tracker.line import Line, parse_name, parse_status
from bot.play.tracker.lookup import ActiveHandlers, Handlers
from bot.play.tracker.state import Active, BattleState, Effect, MoveUse
from sets_db.ids import ids

_LONGEST_TRAP: Final = 5
_LOCKS: Final = ("bide", "twoturnmove", "partialtrappinglock", "lockedmove")
_KEEPS_LAST_DAMAGE: Final = ids(
    "confuseray conversion counter focusenergy glare haze leechseed lightscreen mimic mist poisongas "
    "poisonpowder recover reflect rest softboiled splash stunspore substitute supersonic teleport "
    "thunderwave toxic transform"
)
# What a turn lost for each reason puts an end to.
_ENDED_BY: Final = {"par": _LOCKS, "flinch": ("mustrecharge",), "disable": ("twoturnmove",)}


def finish_move(state: BattleState, use: MoveUse) -> None:
    """Charging, rampages and trapping moves."""
    kind, volatiles, foe = use.own_volatile, use.user.volatiles, state.foe_of(use.user)
    if use.charging:
        volatiles["twoturnmove"] = Effect(name=use.move.id)
        if use.move.id in ("fly", "dig"):
            volatiles["invulnerability"] = Effect()
    if use.move.id == "rage" and not (use.failed or use.blocked):
        volatiles["rage"] = Effect(name="rage")
    lock = volatiles.get(kind)
    if kind == "lockedmove" and (lock or not use.continued):
        volatiles[kind] = Effect(count=lock.count + 1 if lock else 1, name=use.move.id)
    elif kind == "partialtrappinglock" and foe:
        foe.volatiles.pop("mustrecharge", None)
        if use.failed or foe.pokemon.fainted:
            volatiles.pop(kind, None)
            return
        so_far = lock.count + 1 if lock and use.continued and lock.source is foe.pokemon else 1
        volatiles[kind] = Effect(turns=2, count=so_far, name=use.move.id, source=foe.pokemon)
        foe.volatiles["partiallytrapped"] = Effect(turns=2)
    if kind != "partialtrappinglock" and "partialtrappinglock" in volatiles:
        # It was free to use another move, so the trap had ended.
        _end_trap(use.user, foe)


def _end_trap(user: Active, foe: Active | None) -> None:
    user.volatiles.pop("partialtrappinglock", None)
    if foe:
        foe.volatiles.pop("partiallytrapped", None)


def _switch(state: BattleState, active: Active, _: Line) -> None:
    active.stat_changes = ((active.pokemon.status, 0),)
    if foe := state.foe_of(active):
        foe.last_move = ""


def _faint(state: BattleState, _: Active, __: Line) -> None:
    state.mid_turn = False


def _move(state: BattleState, active: Active, _: Line) -> None:
    use = state.using
    if use and use.move.id not in _KEEPS_LAST_DAMAGE:
        state.last_damage = None
    if use and not use.chosen:
        active.last_move = use.move.id


def _cant(_: BattleState, active: Active, line: Line) -> None:
    reason = parse_name(line.arg(1)).id
    if reason in ("slp", "frz"):
        active.last_move = ""
    for name in _ENDED_BY.get(reason, ()):
        active.volatiles.pop(name, None)


def _damage(_: BattleState, active: Active, line: Line) -> None:
    if line.cause.id == "leechseed" and "residualdmg" in active.volatiles:
        active.volatiles["residualdmg"].count += 1
    elif line.cause.id == "confusion":
        for name in (*_LOCKS, "invulnerability"):
            active.volatiles.pop(name, None)


def _heal(state: BattleState, _: Active, line: Line) -> None:
    if line.cause.id == "drain" and state.last_damage:
        victim, share = state.last_damage
        state.last_damage = (victim, share / 2)


def _status(_: BattleState, active: Active, line: Line) -> None:
    status = parse_status(line.arg(1))
    active.stat_changes += ((status, 0),)
    if status == "tox":
        active.volatiles["residualdmg"] = Effect()
    elif status == "slp":
        active.volatiles.pop("mustrecharge", None)


def _cure(_: BattleState, active: Active, line: Line) -> None:
    if line.arg(1) == "slp" and "silent" not in line.tags:
        # Waking takes the turn.
        active.acted, active.last_move = True, ""


def _boost(state: BattleState, active: Active, line: Line) -> None:
    stat = line.arg(1)
    active.stat_changes += ((stat, active.boosts.get(stat, 0)),)
    # The mover's foe suffers its paralysis or burn again: once, though Special takes two lines.
    victim = state.foe_of(state.using.user) if state.using else None
    if victim and stat != "spa" and line.cause.id != "rage" and victim.pokemon.status in ("par", "brn"):
        victim.stat_changes += ((victim.pokemon.status, 0),)


def _end_broken_traps(state: BattleState, _: Line) -> None:
    for active in state.in_play():
        foe, lock = state.foe_of(active), active.volatiles.get("partialtrappinglock")
        held = foe is not None and "partiallytrapped" in foe.volatiles
        if lock is None or lock.count >= _LONGEST_TRAP or not held:
            _end_trap(active, foe)


# Each runs after the handler that every generation shares.
HANDLERS: Final[Handlers] = {"turn": _end_broken_traps}
ACTIVE_HANDLERS: Final[ActiveHandlers] = {
    "switch": _switch,
    "drag": _switch,
    "faint": _faint,
    "move": _move,
    "cant": _cant,
    "-damage": _damage,
    "-heal": _heal,
    "-status": _status,
    "-curestatus": _cure,
    **dict.fromkeys(("-boost", "-unboost", "-setboost"), _boost),
}
