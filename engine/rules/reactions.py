"""The moments at which both Pokémon get to react, and dealing with faints."""

from mypy_extensions import i64

from engine.lines import Line
from engine.narration import Event, report, say
from engine.pokemon import Past, Pokemon
from engine.rules.formes import revert_forme
from engine.rules.health import Faint, faint
from engine.rules.holding import spend_item
from engine.rules.names import Pending, Recent, Vol
from engine.rules.standing import faster, foe_of, refresh, refresh_types, silence
from engine.rules.traits import Hook
from engine.rules.volatiles import drop_volatiles
from engine.state import Battle, Side
from engine.terms import Status, Winner


def update(battle: Battle) -> None:
    """Berries, cures and the like take effect."""
    if (battle.first.active.hooks | battle.second.active.hooks) & Hook.UPDATE:
        _update_both(battle)


def _update_both(battle: Battle) -> None:
    if not battle.second.active.hooks & Hook.UPDATE:
        _update(battle.first.active)
    elif not battle.first.active.hooks & Hook.UPDATE:
        _update(battle.second.active)
    else:
        first = faster(battle)
        _update(first)
        _update(foe_of(first))


def _update(pokemon: Pokemon) -> None:
    if pokemon.volatiles & Vol.FLING and pokemon.hp:
        pokemon.volatiles &= ~Vol.FLING
        say(pokemon, Line.FLINGS)
        spend_item(pokemon)
    if pokemon.volatiles & Vol.SYRUP_BOMB:
        foe = foe_of(pokemon)
        if not foe.in_play or foe.slot != pokemon.tag(Vol.SYRUP_BOMB):
            drop_volatiles(pokemon, Vol.SYRUP_BOMB)
    pokemon.effective_ability.on_update(pokemon)
    pokemon.live_item.on_update(pokemon)


def lull(battle: Battle) -> None:
    """White Herb, Eject Pack and the like take effect."""
    if (battle.first.active.hooks | battle.second.active.hooks) & Hook.LULL:
        pokemon = faster(battle)
        for _round in range(i64(2)):
            if pokemon.hp:
                pokemon.effective_ability.on_lull(pokemon)
                pokemon.live_item.on_lull(pokemon)
            pokemon = foe_of(pokemon)


def leave_play(pokemon: Pokemon) -> None:
    battle = pokemon.battle
    # What holds for the foe only while this Pokémon stays.
    foe = pokemon.side.foe.active
    foe.volatiles &= ~Vol.TRAPPED
    # Where a faint ends the turn's moves, love lasts until the replacement is in.
    if pokemon.hp or not battle.rules.mechanics.faint_ends_moves:
        foe.volatiles &= ~Vol.ATTRACT
    foe.recent &= ~Recent.DAMAGED_BY_FOE
    foe.attacked_with = 0
    pokemon.reset()
    if not battle.rules.mechanics.hits_taken_outlast_switch:
        pokemon.times_attacked = 0
    pokemon.in_play = False
    refresh_types(pokemon)
    silence(pokemon)
    if battle.breaker == pokemon.side.index:
        battle.breaker = -1
    if foe.effective_ability is not foe.ability or battle.live_weather != battle.weather:
        refresh(battle)


def settle_faints(battle: Battle, may_end: bool = True) -> bool:
    """Deal with every Pokémon at 0 HP. Whether that ended the battle."""
    if not battle.faints or battle.winner != Winner.UNDECIDED:
        return False
    count: i64 = 2 if battle.faints >> 4 else 1
    entry: i64 = 0
    while battle.faints:
        entry = battle.faints & 15
        _take_out(battle.side(entry >> 1 & 1).active, entry)
        # Destiny Bond has added to the queue.
        may_end = may_end or (count == 1 and battle.faints >> 4 != 0)
        battle.faints >>= 4
    last = battle.side(entry >> 1 & 1)
    mechanics = battle.rules.mechanics
    if mechanics.faint_ends_moves:
        _call_off(battle.first, mechanics.faint_ends_switches)
        _call_off(battle.second, mechanics.faint_ends_switches)
    if may_end and check_win(battle, i64(Winner.TIE) if mechanics.double_knockout_ties else last.index):
        return True
    if entry & Faint.BY_FOE:
        last.foe.active.effective_ability.on_knockout(last.foe.active, count)
    return False


def _call_off(side: Side, everything: bool) -> None:
    side.pending &= Pending.REPLACE if everything or side.active.fainted else ~Pending.MOVE


def faint_first(pokemon: Pokemon) -> None:
    """Deal with its faint now, and before that of the foe that it has just knocked out."""
    battle = pokemon.battle
    if battle.faints >> 4:
        battle.faints = battle.faints >> 4 | (battle.faints & 15) << 4
    settle_faints(battle)


def _take_out(pokemon: Pokemon, entry: i64) -> None:
    side = pokemon.side
    one: i64 = 1
    if side.battle.narrated:
        report(pokemon, Event.FAINT)
    side.standing &= ~(one << pokemon.slot)
    side.total_fainted += 1
    side.recent_faints |= 1
    foe = side.foe.active
    if foe.hp:
        foe.effective_ability.on_any_faint(foe)
    if entry & Faint.BY_FOE and not entry & Faint.DELAYED:
        if pokemon.volatiles & Vol.DESTINY_BOND and not foe.volatiles & Vol.DYNAMAX:
            say(pokemon, Line.TAKES_FOE_ALONG)
            faint(foe)
        if pokemon.volatiles & Vol.GRUDGE and foe.last_move and foe.slot_of(foe.last_base_move) >= 0:
            foe.set_pp(foe.slot_of(foe.last_base_move), 0)
            say(foe, Line.BEGRUDGED)
    pokemon.ability.on_end(pokemon)
    reverts = pokemon.past & Past.FORME_REVERTS != 0 and not pokemon.transformed
    if reverts:
        revert_forme(pokemon)
    pokemon.tera = 0
    pokemon.illusion = -1
    pokemon.status = Status.NONE
    pokemon.fainted = True
    pokemon.max_hp = pokemon.base_max_hp
    leave_play(pokemon)
    if reverts:
        say(pokemon, Line.OLD_DETAILS)


def check_win(battle: Battle, if_none_stand: i64) -> bool:
    if battle.first.standing and battle.second.standing:
        return False
    if battle.winner == Winner.UNDECIDED:
        battle.winner = (
            i64(0) if battle.first.standing else i64(1) if battle.second.standing else if_none_stand
        )
        report(battle.first.active, Event.END)
    return True
