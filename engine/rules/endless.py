"""Endless Battle Clause: past turn 100, OU ends a battle that one side has made unending."""

from typing import Final

from engine.pokemon import Past, Pokemon
from engine.state import Battle, Side
from engine.terms import Winner

RESTORATIVE_BERRIES: Final = {
    *("aguavberry", "enigmaberry", "figyberry", "iapapaberry", "leppaberry"),
    *("magoberry", "oranberry", "sitrusberry", "wikiberry"),
}


def _is_stale(pokemon: Pokemon) -> bool:
    return pokemon.past & (Past.STALE | Past.STALE_BY_FOE | Past.STALE_IN_PLAY) != 0


def _has_way_out(side: Side, trapped: bool) -> bool:
    return not trapped and any(not member.fainted and not _is_stale(member) for member in side.team)


def _can_cycle_berries(side: Side) -> bool:
    sets = [member.build.set for member in side.team]
    cycles = any(it.ability in ("harvest", "pickup") or "recycle" in it.moves for it in sets)
    return cycles and any(it.item in RESTORATIVE_BERRIES for it in sets)


def enforce_clause(battle: Battle, first_trapped: bool, second_trapped: bool) -> None:
    first, second = battle.first, battle.second
    if not _is_stale(first.active) or not _is_stale(second.active):
        return
    if not (first.active.past | second.active.past) & (Past.STALE_BY_FOE | Past.STALE_IN_PLAY):
        return
    if _has_way_out(first, first_trapped) and _has_way_out(second, second_trapped):
        return
    first_at_fault = _can_cycle_berries(first)
    battle.winner = Winner.TIE if first_at_fault == _can_cycle_berries(second) else int(first_at_fault)
