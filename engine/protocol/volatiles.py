"""Telling of volatiles as they start and end, after gen 1. One that is not listed here has no line."""

from engine.lines import Line
from engine.narration import Event
from engine.pokemon import Pokemon
from engine.protocol.names import move_data
from engine.protocol.script import Script, Tellers
from engine.rules.names import Cause, Rare, Vol

_STARTS = {
    Vol.CONFUSION: "-start|{it}|confusion",
    Vol.TRAPPED: "-activate|{it}|trapped",
    Vol.BOUND: Line.MOVE_ACTS_ON_FOE,
    Vol.RECHARGE: "-mustrecharge|{it}",
    Vol.ENDURE: "-singleturn|{it}|move: Endure",
    Vol.AQUA_RING: "-start|{it}|Aqua Ring",
    Vol.ATTRACT: "-start|{it}|Attract",
    Vol.CHARGE: "-start|{it}|Charge",
    Vol.CURSE: "-start|{it}|Curse|[of] {foe}",
    Vol.DESTINY_BOND: "-singlemove|{it}|Destiny Bond",
    Vol.DISABLE: "-start|{it}|Disable|{last_move}",
    Vol.ELECTRIFY: "-singleturn|{it}|move: Electrify",
    Vol.ENCORE: "-start|{it}|Encore",
    Vol.FOCUS_ENERGY: "-start|{it}|move: Focus Energy",
    Vol.GLAIVE_RUSH: "-singlemove|{it}|Glaive Rush|[silent]",
    Vol.CHI_STRIKE: "-start|{it}|move: G-Max Chi Strike",
    Vol.GRUDGE: "-singlemove|{it}|Grudge",
    Vol.HEAL_BLOCK: "-start|{it}|move: Heal Block",
    Vol.IMPRISON: "-start|{it}|move: Imprison",
    Vol.INGRAIN: "-start|{it}|move: Ingrain",
    Vol.LASER_FOCUS: "-start|{it}|move: Laser Focus",
    Vol.LEECH_SEED: "-start|{it}|move: Leech Seed",
    Vol.MAGIC_COAT: "-singleturn|{it}|move: Magic Coat",
    Vol.MAGNET_RISE: "-start|{it}|Magnet Rise",
    Vol.NO_RETREAT: "-start|{it}|move: No Retreat",
    Vol.OCTOLOCK: "-start|{it}|move: Octolock|[of] {foe}",
    Vol.POWER_TRICK: "-start|{it}|Power Trick",
    Vol.ROOST: "-singleturn|{it}|move: Roost",
    Vol.SALT_CURE: "-start|{it}|Salt Cure",
    Vol.SMACK_DOWN: Line.SMACKED_DOWN,
    Vol.SYRUP_BOMB: "-start|{it}|Syrup Bomb",
    Vol.TAR_SHOT: "-start|{it}|Tar Shot",
    Vol.TAUNT: "-start|{it}|move: Taunt",
    Vol.THROAT_CHOP: "-start|{it}|Throat Chop|[silent]",
    Vol.TORMENT: "-start|{it}|Torment",
    Vol.UPROAR: "-start|{it}|Uproar",
    Vol.YAWN: "-start|{it}|move: Yawn|[of] {foe}",
    Vol.BIDE: "-start|{it}|move: Bide",
    Rare.EMBARGO: "-start|{it}|Embargo",
    Rare.FOLLOW_ME: "-singleturn|{it}|move: Follow Me",
    Rare.MIST: "-start|{it}|Mist",
    Rare.MUD_SPORT: "-start|{it}|Mud Sport",
    Rare.WATER_SPORT: "-start|{it}|move: Water Sport",
    Rare.FORESIGHT: "-start|{it}|Foresight",
    Rare.MIRACLE_EYE: "-start|{it}|Miracle Eye",
    Rare.NIGHTMARE: "-start|{it}|Nightmare",
    Rare.POWDER: "-singleturn|{it}|Powder",
    Rare.POWER_SHIFT: "-start|{it}|Power Shift",
    Rare.RAGE: "-singlemove|{it}|Rage",
    Rare.SNATCH: "-singleturn|{it}|Snatch",
    Rare.TELEKINESIS: "-start|{it}|Telekinesis",
}
_SAID_AGAIN = (Vol.CHARGE, Vol.CHI_STRIKE, Vol.LASER_FOCUS)
_ORIGINS = {
    Cause.ABILITY: "|{move}|[from] ability: {ability}",
    Cause.FOE_ABILITY: "|[from] ability: {foe_ability}|[of] {foe}",
    Cause.FOE_ITEM: "|[from] item: {foe_item}|[of] {foe}",
    Cause.FATIGUE: "|[fatigue]",
    Cause.Z_POWER: "|[zeffect]",
}
_GUARD_LABELS = {
    **dict.fromkeys(("banefulbunker", "burningbulwark", "spikyshield"), "move: Protect"),
    "maxguard": "Max Guard",
}
# In the order in which Mental Herb ends them.
_ENDS = {
    Vol.ATTRACT: "Attract|[silent]",
    Vol.TAUNT: "move: Taunt",
    Vol.ENCORE: "Encore",
    Vol.TORMENT: "Torment",
    Vol.DISABLE: "Disable",
    Vol.HEAL_BLOCK: "move: Heal Block",
    Vol.BOUND: "{binding_move}|[partiallytrapped]",
    Vol.CHARGE: "Charge|[silent]",
    Vol.CONFUSION: "confusion",
    Vol.DYNAMAX: "Dynamax",
    Vol.LASER_FOCUS: "move: Laser Focus|[silent]",
    Vol.MAGNET_RISE: "Magnet Rise",
    Vol.POWER_TRICK: "Power Trick",
    Vol.SUBSTITUTE: "Substitute",
    Vol.SYRUP_BOMB: "Syrup Bomb|[silent]",
    Vol.THROAT_CHOP: "Throat Chop|[silent]",
    Vol.UPROAR: "Uproar",
    Vol.YAWN: "move: Yawn|[silent]",
    Vol.BIDE: "move: Bide|[silent]",
}
_RARE_ENDS = {Rare.EMBARGO: "Embargo", Rare.POWER_SHIFT: "Power Shift", Rare.TELEKINESIS: "Telekinesis"}


def _start(script: Script, pokemon: Pokemon, volatile: int, cause: int, _: int) -> None:
    move = pokemon.battle.use.move
    if volatile == Vol.PROTECT:
        script.say(pokemon, f"-singleturn|{{it}}|{_GUARD_LABELS.get(move.id, 'Protect')}")
    elif volatile == Vol.BOUND:
        script.memory.binding_moves[pokemon.side.index] = move_data(pokemon.battle.rules, move.index).name
    elif volatile == Vol.ATTRACT:
        script.memory.in_love.add(pokemon)
    if volatile in _STARTS:
        script.say(pokemon, _STARTS[volatile] + _ORIGINS.get(cause, ""))


def _restart(script: Script, pokemon: Pokemon, volatile: int, cause: int, _: int) -> None:
    if volatile in _SAID_AGAIN:
        _start(script, pokemon, volatile, cause, 0)


def _refused(script: Script, pokemon: Pokemon, volatile: int, cause: int, _: int) -> None:
    if cause != Cause.MOVE or volatile == Vol.FLINCH:
        return
    if volatile != Vol.CONFUSION:
        script.say(pokemon, pokemon.effective_ability.refusal)
    elif pokemon.battle.use.volatile == volatile:
        script.say(pokemon, "-immune|{it}|confusion|[from] ability: {ability}")


def _end(script: Script, pokemon: Pokemon, volatiles: int, *_: int) -> None:
    if volatiles < 0:
        if volatiles in _RARE_ENDS:
            script.say(pokemon, f"-end|{{it}}|{_RARE_ENDS[volatiles]}")
        return
    for volatile, label in _ENDS.items():
        if volatiles & volatile:
            script.say(pokemon, f"-end|{{it}}|{label}")
    if volatiles & Vol.ATTRACT:
        script.memory.in_love.discard(pokemon)


TELLERS: Tellers = {
    Event.VOLATILE_START: _start,
    Event.VOLATILE_RESTART: _restart,
    Event.VOLATILE_REFUSED: _refused,
    Event.VOLATILES_END: _end,
}
