"""Telling of a move, its hits, and the stages and status that it and other things give."""

from engine.lines import Line
from engine.move import Target, Use
from engine.narration import Event
from engine.pokemon import Pokemon
from engine.protocol.names import move_data, nickname
from engine.protocol.script import Script, Tellers
from engine.protocol.wording import PUT_TO_SLEEP_BY_ABILITY
from engine.rules.names import Cause, Recent, Vol
from engine.rules.standing import pinned
from engine.rules.traits import Ability, Flag, Item, Mark
from engine.terms import BOOST_NAMES, Category, Status, Type, stage_of

# Moves that do nothing, with what is said of them all the same.
IDLE_MOVES = {"splash": "-nothing", "celebrate": Line.MOVE_ACTS}
_STATUS_ORIGINS = {
    Cause.FOE_ABILITY: "|[from] ability: {foe_ability}|[of] {foe}",
    Cause.ITEM: "|[from] item: {item}",
}
_STAGE_ORIGINS = {
    Cause.ITEM: "|[from] item: {last_item}",
    Cause.COPY: "|[from] item: {last_item}",
    Cause.BERRY: "|[from] item: {berry}",
    Cause.Z_POWER: "|[zeffect]",
}
# As One raises a stat in the name of one of its halves.
_BOOSTS_AS = {"asoneglastrier": "Chilling Neigh", "asonespectrier": "Grim Neigh"}
# Whether a stage that is at its limit gets a line: these are the exceptions among abilities and among moves.
_ABILITIES_SHOWING_LIMIT = ("competitive", "defiant", "guarddog")
_ATTACKS_SHOWING_LIMIT = ("electroshot", "fellstinger", "meteorbeam", "skullbash", "spectralthief")
_STATUS_MOVES_HIDING_LIMIT = ("curse", "gearup", "magneticflux", "strengthsap", "tidyup")


def _origin(use: Use, payer: int) -> str:
    if use.marks & Mark.BOUNCED:
        return "Magic Coat" if use.user.volatiles & Vol.MAGIC_COAT else "ability: Magic Bounce"
    if use.marks & (Mark.SNATCHED | Mark.PURSUING):
        return "Snatch" if use.marks & Mark.SNATCHED else "move: Pursuit"
    if use.marks & Mark.DANCED:
        return "ability: Dancer"
    if use.marks & Mark.CALLED:
        return "move: {that_move}" if payer else "lockedmove"
    if use.marks & Mark.Z_POWERED and use.base.id == "weatherball" and use.type != Type.NORMAL:
        return "move: Weather Ball"
    return "move: Round" if use.user.recent & Recent.JOINS_ROUND else ""


def _move(script: Script, user: Pokemon, payer: int, *_: int) -> None:
    use = user.battle.use
    target, origin = "null" if use.aim == Target.PARTNER else "{target}", _origin(use, payer)
    if user.battle.rules.mechanics.callers_are_bare:
        origin = origin.removeprefix("move: ")
    chosen_z = use.marks & Mark.Z_POWERED and not use.marks & Mark.CALLED
    name = "Z-{move}" if chosen_z and use.move is use.base else "{move}"
    script.say(user, f"move|{{it}}|{name}|{target}{origin and '|[from] '}{origin}", payer)
    if chosen_z and use.category != Category.STATUS:
        script.say(user, "[zeffect]")
    if not chosen_z:
        script.say(user, IDLE_MOVES.get(use.move.id, Line.NONE))


def _after_z_power(script: Script, user: Pokemon, *_: int) -> None:
    script.say(user, IDLE_MOVES.get(user.battle.use.move.id, Line.NONE))


def _preparation(script: Script, user: Pokemon, move_index: int, *_: int) -> None:
    if user.battle.rules.moves[move_index].id in ("beakblast", "focuspunch", "shelltrap"):
        script.say(user, "-singleturn|{it}|move: {that_move}", move_index)


def _immunity(script: Script, target: Pokemon, *_: int) -> None:
    use, traits = target.battle.use, target.effective_ability.traits
    powdered = use.flags & Flag.POWDER and not target.has_type(Type.GRASS)
    quaked = use.type == Type.GROUND and not use.flags & Flag.IGNORE_IMMUNITY and not pinned(target)
    flies = target.has_type(Type.FLYING) and not target.live_item.traits & Item.RING_TARGET
    if (powdered and traits & Ability.POWDER_PROOF) or (quaked and not flies and traits & Ability.LEVITATE):
        script.say(target, Line.IMMUNE_BY_ABILITY)
    elif powdered and target.live_item.traits & Item.GOGGLES:
        script.say(target, "-activate|{it}|item: {item}|{move}")
    else:
        script.say(target, Line.IMMUNE)


def say_effectiveness(script: Script, target: Pokemon, doublings: int) -> None:
    if doublings:
        size = f"|{min(abs(doublings), 2)}" if target.battle.rules.mechanics.effectiveness_is_numbered else ""
        script.say(target, ("-supereffective|{it}" if doublings > 0 else "-resisted|{it}") + size)


def _hit(script: Script, target: Pokemon, *_: int) -> None:
    use = target.battle.use
    crit = "-crit|{it}" if use.marks & Mark.CRIT else Line.NONE
    is_first = target.battle.rules.mechanics.crits_are_told_first
    script.say(target, crit if is_first else Line.NONE)
    say_effectiveness(script, target, use.effectiveness)
    script.say(target, Line.NONE if is_first else crit)


def _status(script: Script, pokemon: Pokemon, cause: int, *_: int) -> None:
    if cause == Cause.MOVE and pokemon.status == Status.SLEEP and pokemon.battle.use.move.id != "direclaw":
        script.say(pokemon, Line.PUT_TO_SLEEP)
    elif cause == Cause.FOE_ABILITY and pokemon.status == Status.SLEEP:
        script.say(pokemon, PUT_TO_SLEEP_BY_ABILITY)
    else:
        script.say(pokemon, Line.AFFLICTED + _STATUS_ORIGINS.get(cause, ""))


def _stat_order(pokemon: Pokemon, asked: int, cause: int) -> list[int]:
    """Showdown goes through the stats in the order in which its data lists them."""
    stats = [stat for stat in range(len(BOOST_NAMES)) if stage_of(asked, stat)]
    if len(stats) > 1 and cause == Cause.ABILITY and pokemon.ability.id != "weakarmor":
        return sorted(stats, key=lambda stat: stage_of(asked, stat) < 0)
    if len(stats) > 1 and cause == Cause.MOVE:
        move = move_data(pokemon.battle.rules, pokemon.battle.use.move.index)
        listed = list(move.raw.get("boosts") or move.raw.get("self", {}).get("boosts", ()))
        listed = ["spe", "atk", "def"] if move.id == "curse" else listed
        return sorted(stats, key=lambda stat: [*listed, BOOST_NAMES[stat]].index(BOOST_NAMES[stat]))
    return stats


def _shows_limit(pokemon: Pokemon, cause: int) -> bool:
    use = pokemon.battle.use
    if cause == Cause.ABILITY:
        return pokemon.ability.id in _ABILITIES_SHOWING_LIMIT
    if cause != Cause.MOVE or pokemon.battle.rules.mechanics.stage_limits_are_shown:
        return True
    if use.category == Category.STATUS:
        return use.move.id not in _STATUS_MOVES_HIDING_LIMIT
    return use.move.id in _ATTACKS_SHOWING_LIMIT


def _stages(script: Script, pokemon: Pokemon, asked: int, applied: int, cause: int) -> None:
    ability = pokemon.ability.id
    if cause == Cause.COPY and ability == "opportunist":
        cause = Cause.ABILITY
    if applied and cause == Cause.ABILITY and ability == "angerpoint":
        script.say(pokemon, "-setboost|{it}|atk|{number}|[from] ability: {ability}", pokemon.stage(0))
        return
    if applied and cause == Cause.MOVE and pokemon.battle.use.move.id == "bellydrum":
        script.say(pokemon, "-setboost|{it}|atk|{number}|[from] move: {move}", pokemon.stage(0))
        return
    if applied and cause == Cause.ABILITY:
        script.say(pokemon, f"-ability|{{it}}|{_BOOSTS_AS.get(ability, '{ability}')}|boost")
    if (
        applied
        and cause == Cause.OTHER
        and pokemon.battle.moving
        and pokemon.battle.use.move.id == "bellydrum"
    ):
        script.say(pokemon, "-boost|{it}|atk|{number}|[silent]", stage_of(applied, 0))
        return
    for stat in _stat_order(pokemon, asked, cause):
        change, wanted = stage_of(applied, stat), stage_of(asked, stat)
        at_limit = pokemon.stage(stat) == (6 if wanted > 0 else -6)
        if change or (at_limit and _shows_limit(pokemon, cause)):
            kind, origin = (
                "-boost" if wanted > 0 else "-unboost",
                _STAGE_ORIGINS.get(cause, "") * bool(change),
            )
            script.say(pokemon, f"{kind}|{{it}}|{BOOST_NAMES[stat]}|{abs(change)}{origin}")


def _berry(script: Script, _pokemon: Pokemon, berry: int, *_: int) -> None:
    script.memory.berry = berry


def _wish(script: Script, pokemon: Pokemon, *_: int) -> None:
    script.memory.wishers[pokemon.side.index] = nickname(pokemon)


def _z_blessing(script: Script, user: Pokemon, *_: int) -> None:
    script.memory.z_blessings[user.side.index] = move_data(user.battle.rules, user.battle.use.move.index).name
    script.say(user, "-activate|{it}|healreplacement")


TELLERS: Tellers = {
    Event.Z_BLESSING: _z_blessing,
    Event.MOVE: _move,
    Event.Z_POWER_SPENT: _after_z_power,
    Event.PREPARATION: _preparation,
    Event.IMMUNITY: _immunity,
    Event.HIT: _hit,
    Event.STATUS: _status,
    Event.STAGES: _stages,
    Event.BERRY: _berry,
    Event.WISH: _wish,
}
