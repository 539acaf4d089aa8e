"""What an item or an ability does wherever it is, found by trying it once."""

from collections import Counter
from dataclasses import replace
from functools import lru_cache
from typing import Final

from engine.build import build_battle, rules_for
from engine.chance import Chance
from engine.lines import Line
from engine.passive import INERT
from engine.pokemon import Pokemon
from engine.position import PokemonState, Position, SideState
from engine.probe.scratch import Circumstances, Situation, Traits, even_seeds, scratch
from engine.rules.health import hurt, strike
from engine.rules.hits import count_hits
from engine.rules.names import Cause, Recent
from engine.rules.traits import Ability, Flag, Hook, Item
from engine.rules.using import adapt, perform, start_use
from engine.sets import PokemonSet
from engine.terms import Boost, Category, Power

# Far more than the pairs of an item and an ability that one format's sets have.
_remembered: Final = lru_cache(maxsize=8192)
_SURE_TO_HIT: Final = Circumstances(boosts=(("accuracy", 6),))


def _holder(format_id: str, item: str = "", ability: str = "") -> Pokemon:
    return scratch(Situation(format_id)).subject(Traits(item, ability))


def _use(user: Pokemon, move: str) -> None:
    perform(start_use(user, user.battle.rules.move(move), 0), 0)


# Coming and going.


@_remembered
def _at_start(
    format_id: str, species: str, item: str, moves: tuple[str, ...]
) -> tuple[str | None, tuple[str, ...]]:
    side = SideState([PokemonState(PokemonSet(species, moves, item=item))])
    holder = build_battle(Position(format_id, [side, side]), Chance(0)).first.active
    if holder.own_species is holder.build.species:
        return None, moves
    return holder.own_species.id, tuple(holder.move(slot).id for slot in range(holder.move_count()))


@_remembered
def starting_forme(format_id: str, species: str, item: str) -> str | None:
    """The forme that an item gives its holder as the battle begins, if it gives one."""
    return _at_start(format_id, species, item, ())[0] if rules_for(format_id).item(item).bound_to else None


def with_starting_moves(format_id: str, given: PokemonSet) -> PokemonSet:
    """The set with the moves that it has in battle, since such a forme replaces one."""
    if not starting_forme(format_id, given.species, given.item):
        return given
    return replace(given, moves=_at_start(format_id, given.species, given.item, given.moves)[1])


@_remembered
def hazard_damage(format_id: str, hazard: str, types: tuple[str, ...]) -> float:
    """The share of its HP that one layer takes from a Pokémon with no item and no ability."""
    situation = Situation(format_id, Circumstances(side_conditions=((hazard, 1),)))
    subject = scratch(situation).subject(Traits(types=types))
    subject.battle.rules.greet(subject.side)
    return 1 - int(subject.hp) / int(subject.max_hp)


@_remembered
def healing_on_leaving(format_id: str, ability: str, max_hp: int = 100) -> int:
    if rules_for(format_id).ability(ability) is INERT:
        return 0
    holder = _holder(format_id, ability=ability)
    holder.hp, holder.max_hp, holder.base_max_hp = 1, max_hp, max_hp
    holder.ability.on_switch_out(holder)
    return holder.hp - 1


@_remembered
def cures_on_leaving(format_id: str, ability: str) -> bool:
    holder = scratch(Situation(format_id, Circumstances(status="par"))).subject(Traits(ability=ability))
    holder.ability.on_switch_out(holder)
    return not holder.status


# Choices and their order.


@_remembered
def can_mega_evolve(format_id: str, species: str, item: str, moves: tuple[str, ...]) -> bool:
    side = SideState([PokemonState(PokemonSet(species, moves, item=item))])
    return (
        build_battle(Position(format_id, [side, side]), Chance(0)).first.active.build.mega_power == Power.MEGA
    )


def locks_into_move(format_id: str, item: str, ability: str) -> bool:
    rules = rules_for(format_id)
    return bool(rules.item(item).traits & Item.CHOICE or rules.ability(ability).traits & Ability.GORILLA)


def bars_status_moves(format_id: str, item: str) -> bool:
    return bool(rules_for(format_id).item(item).traits & Item.ASSAULT_VEST)


def may_trap(format_id: str, ability: str) -> bool:
    return bool(rules_for(format_id).ability(ability).hooks & Hook.TRAPS)


@_remembered
def may_go_last(format_id: str, item: str, ability: str) -> bool:
    """Within its priority, whatever its speed."""
    rules = rules_for(format_id)
    ordering = [it for it in (rules.item(item), rules.ability(ability)) if it.hooks & Hook.ORDER]
    categories = (Category.PHYSICAL, Category.STATUS)
    return any(
        it.precedence(_holder(format_id), category, 0) < 0 for it in ordering for category in categories
    )


# The holder's own move.


@_remembered
def ignores_abilities(format_id: str, ability: str, move: str) -> bool:
    holder = _holder(format_id, ability=ability)
    use = start_use(holder, holder.battle.rules.move(move), 0)
    adapt(use)
    return bool(use.flags & Flag.IGNORE_ABILITY)


@_remembered
def is_hurt_by_own_attack(format_id: str, item: str, ability: str, move: str) -> bool:
    holder = _holder(format_id, item, ability)
    _use(holder, move)
    return holder.hp < holder.max_hp


@_remembered
def hit_count_odds(format_id: str, item: str, ability: str) -> dict[int, float]:
    """For a move that hits two to five times."""
    rules = rules_for(format_id)
    seeds, hits = even_seeds(8 if rules.mechanics.hit_counts_in_eighths else 20, 2), Counter[int]()
    for seed in seeds:
        holder = scratch(Situation(format_id)).subject(Traits(item, ability), seed)
        use = start_use(holder, rules.move("furyswipes"), 0)
        adapt(use)
        hits[int(count_hits(use))] += 1
    return {number: times / len(seeds) for number, times in hits.items()}


@_remembered
def reverses_stages(format_id: str, ability: str) -> bool:
    holder = _holder(format_id, ability=ability)
    return holder.ability.change_boosts(holder, Boost.ATK, Cause.MOVE) < 0


# What is done to the holder.


@_remembered
def survives_any_hit(format_id: str, item: str, ability: str) -> bool:
    """From full HP."""

    def trial(holder: Pokemon) -> bool:
        start_use(holder.side.foe.active, holder.battle.rules.move("tackle"), 0)
        strike(holder, 2 * holder.max_hp, Cause.MOVE)
        return holder.hp > 0

    return all(scratch(Situation(format_id)).outcomes(Traits(item, ability), trial))


@_remembered
def prevents_indirect_damage(format_id: str, ability: str, by_poison: bool) -> bool:
    return not hurt(
        _holder(format_id, ability=ability), 1, Line.HURT, Cause.POISON if by_poison else Cause.OTHER
    )


@_remembered
def blocks_status_move(format_id: str, ability: str, move: str) -> bool:
    holder = scratch(Situation(format_id, opponent=_SURE_TO_HIT)).subject(Traits(ability=ability))
    _use(holder.side.foe.active, move)
    return not holder.status


@_remembered
def blocks_intimidate(format_id: str, item: str, ability: str) -> bool:
    holder = scratch(Situation(format_id, opponent_traits=Traits(ability="intimidate"))).subject(
        Traits(item, ability)
    )
    holder.battle.rules.greet(holder.side.foe)
    return not holder.recent & Recent.LOWERED
