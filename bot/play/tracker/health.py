"""HP, status and stat stages."""

from copy import copy
from typing import Final

from bot.play.tracker.line import Line, parse_condition, parse_number, parse_status
from bot.play.tracker.lookup import ActiveHandlers, Handlers, active_named, pokemon_named, side_named
from bot.play.tracker.state import Active, BattleState, Pokemon
from engine.terms import BOOST_NAMES

_LAST_TOXIC_STAGE: Final = 15
_CRIT_VOLATILES: Final = ("dragoncheer", "focusenergy", "gmaxchistrike", "laserfocus")


def show_condition(pokemon: Pokemon, text: str) -> None:
    condition = parse_condition(text)
    pokemon.hp, pokemon.hp_colour, pokemon.withdrawn = condition.hp, condition.colour, False
    pokemon.max_hp = condition.max_hp or pokemon.max_hp
    if condition.hp and condition.status != pokemon.status:
        pokemon.set_status(condition.status)


def is_direct_hit(state: BattleState, active: Active, line: Line) -> bool:
    """Whether a line is damage from the move that the foe is using."""
    use = state.using
    return (
        line.kind == "-damage"
        and "from" not in line.tags
        and use is not None
        and use.user is not active
        and use.move.category != "Status"
    )


def _damage(state: BattleState, active: Active, line: Line) -> None:
    pokemon, use = active.pokemon, state.using
    before = pokemon.hp
    show_condition(pokemon, line.arg(1))
    cause = line.cause.id
    if use and is_direct_hit(state, active, line):
        use.hits += 1
        use.critical, use.knocked_out = False, pokemon.fainted
        active.proven = True
    elif active.foreseen and not cause:
        pokemon.times_attacked += 1
        active.proven = True
    if "bide" in active.volatiles and not (cause or state.mechanics.counter_uses_last_damage):
        active.bided += ((pokemon, (before - pokemon.hp) / pokemon.max_hp),)
    if cause == "confusion" or (not cause and use and use.user is not active):
        state.last_damage = (pokemon, (before - pokemon.hp) / pokemon.max_hp)
    if cause == "confusion":
        active.end_charge()
    if cause in ("psn", "brn") and "residualdmg" in active.volatiles:
        active.volatiles["residualdmg"].count += 1


def _heal(state: BattleState, line: Line) -> None:
    pokemon = pokemon_named(state, line.arg(0), lambda it: it.fainted)
    if pokemon is None:
        return
    show_condition(pokemon, line.arg(1))
    cause = line.cause.id
    if "zeffect" in line.tags and cause:
        side_named(state, line.arg(0)).conditions.pop("healreplacement", None)
    elif cause == "regenerator" and (leaving := active_named(state, line.arg(0))):
        leaving.healed_on_leaving = True
    elif cause in ("healingwish", "lunardance"):
        side_named(state, line.arg(0)).conditions.pop(cause, None)
        if state.mechanics.last_move_is_handed_on and (healed := active_named(state, line.arg(0))):
            healed.last_move = state.last_move
    if cause == "lunardance":
        pokemon.moves, pokemon.max_moves = dict.fromkeys(pokemon.moves, 0), {}
    elif cause == "revivalblessing":
        side_named(state, line.arg(0)).switch_move = ""


def _set_hp(state: BattleState, line: Line) -> None:
    # Older logs put both ends of Pain Split on one line.
    for ident, condition in zip(line.args[::2], line.args[1::2], strict=False):
        if pokemon := pokemon_named(state, ident):
            show_condition(pokemon, condition)


def _status(_: BattleState, active: Active, line: Line) -> None:
    active.pokemon.set_status(parse_status(line.arg(1)))
    active.pokemon.slept_by_choice = line.cause.id == "rest"
    if line.cause.id == "toxicorb":
        # It comes after this turn's poison, which the end of the turn is about to count.
        active.pokemon.status_count = -1


def _cure(state: BattleState, line: Line) -> None:
    pokemon = pokemon_named(state, line.arg(0), lambda it: it.status == line.arg(1))
    if pokemon:
        pokemon.set_status("")


def _cure_team(state: BattleState, line: Line) -> None:
    for pokemon in side_named(state, line.arg(0)).team:
        pokemon.set_status("")


def advance_toxic(active: Active) -> None:
    if active.pokemon.status == "tox":
        active.pokemon.status_count = min(_LAST_TOXIC_STAGE, active.pokemon.status_count + 1)


def _set_stage(active: Active, stat: str, stage: int) -> None:
    if stat not in BOOST_NAMES:
        return
    active.boosts.pop(stat, None)
    if stage:
        active.boosts[stat] = max(-6, min(6, stage))


def _boost(_: BattleState, active: Active, line: Line) -> None:
    stat, change = line.arg(1), parse_number(line.arg(2))
    base = 0 if line.kind == "-setboost" else active.boosts.get(stat, 0)
    _set_stage(active, stat, base + (-change if line.kind == "-unboost" else change))


def _clear(_: BattleState, active: Active, line: Line) -> None:
    kept = {"-clearboost": 0, "-clearpositiveboost": -1, "-clearnegativeboost": 1}[line.kind]
    active.boosts = {stat: stage for stat, stage in active.boosts.items() if stage * kept > 0}


def _clear_all(state: BattleState, _: Line) -> None:
    for active in state.in_play():
        active.boosts, active.stat_changes = {}, ()


def _invert(_: BattleState, active: Active, __: Line) -> None:
    active.boosts = {stat: -stage for stat, stage in active.boosts.items()}


def _copy(state: BattleState, active: Active, line: Line) -> None:
    if other := active_named(state, line.arg(1)):
        active.boosts = dict(other.boosts)
        copy_crit_ratio(state, active, other)


def copy_crit_ratio(state: BattleState, active: Active, model: Active) -> None:
    """It goes with the stages, for Psych Up and Transform alike."""
    for name in _CRIT_VOLATILES if state.mechanics.transform_copies_crit_ratio else ():
        active.volatiles.pop(name, None)
        if name in model.volatiles:
            active.volatiles[name] = copy(model.volatiles[name])


def _swap(state: BattleState, active: Active, line: Line) -> None:
    if other := active_named(state, line.arg(1)):
        for stat in line.arg(2).split(", ") if line.arg(2) else BOOST_NAMES:
            mine, theirs = active.boosts.get(stat, 0), other.boosts.get(stat, 0)
            _set_stage(active, stat, theirs)
            _set_stage(other, stat, mine)


HANDLERS: Final[Handlers] = {
    "-heal": _heal,
    "-sethp": _set_hp,
    "-curestatus": _cure,
    "-cureteam": _cure_team,
    "-clearallboost": _clear_all,
}
ACTIVE_HANDLERS: Final[ActiveHandlers] = {
    "-damage": _damage,
    "-status": _status,
    "-boost": _boost,
    "-unboost": _boost,
    "-setboost": _boost,
    "-clearboost": _clear,
    "-clearpositiveboost": _clear,
    "-clearnegativeboost": _clear,
    "-invertboost": _invert,
    "-copyboost": _copy,
    "-swapboost": _swap,
}
