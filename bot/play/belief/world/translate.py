"""The tracker's state in the engine's terms, given what a world assumes."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Final

from bot.play.belief.implications import is_impostor, stats_of
from bot.play.belief.world import counters
from bot.play.belief.world.assumptions import Assumptions
from bot.play.belief.world.volatiles import add_volatiles
from bot.play.tracker import state as tracked
from bot.play.tracker.lookup import forme_ability
from bot.play.tracker.moves import mimic_payer
from bot.play.tracker.state import Active, Pokemon
from engine.dex import Dex
from engine.formats import Format
from engine.position import ActiveState, Effect, PokemonState, Position, SideState, Transformation
from engine.probe.counters import stats_after
from engine.probe.passives import healing_on_leaving, starting_forme
from engine.probe.unannounced import wish_keeps_hp
from engine.sets import PokemonSet

_COPIED_PP: Final = 5


def position(assumed: Assumptions, sides: list[SideState]) -> Position:
    state = assumed.state
    built = Position(state.format.id, sides, state.turn, last_move=state.last_move)
    if state.weather:
        built.weather, built.weather_turns = (
            state.weather,
            _turns_left(assumed, state.weather, state.weather_effect),
        )
    if state.terrain:
        built.terrain, built.terrain_turns = (
            state.terrain,
            _turns_left(assumed, state.terrain, state.terrain_effect),
        )
    built.field_effects = {name: Effect(it.turns, it.count) for name, it in state.field_effects.items()}
    built.last_damage = assumed.last_damage() if state.mechanics.counter_uses_last_damage else 0
    return built


def side(assumed: Assumptions, index: int, members: Sequence[Pokemon]) -> SideState:
    """`members` begins with the Pokémon in play, if there is one."""
    seen = assumed.state.sides[index]
    active = seen.active
    team = [_pokemon(assumed, it, None if place else active) for place, it in enumerate(members)]
    built = SideState(team, gimmick_spent=seen.gimmick_spent, total_fainted=seen.total_fainted)
    built.mega_spent, built.burst_spent, built.z_move_spent = (
        seen.mega_spent,
        seen.burst_spent,
        seen.z_move_spent,
    )
    if active and not active.pokemon.fainted:
        built.active = _active(assumed, active, team[0])
        if active.disguise in members:
            built.active.illusion = members.index(active.disguise)
    built.conditions = {name: _condition(assumed, name, it) for name, it in seen.conditions.items()}
    if seen.last_move and assumed.format.mechanics.counter_uses_last_damage:
        built.conditions["announcedmove"] = Effect(
            count=int(seen.last_move == "counter"), name=seen.last_move
        )
    return built


def untouched(format: Format, guess: PokemonSet) -> PokemonState:
    """A Pokémon that has not been in play."""
    return PokemonState(guess, starting_forme(format.id, guess.species, guess.item))


def _turns_left(assumed: Assumptions, name: str, effect: tracked.Effect) -> int:
    return counters.field_turns_left(assumed.format, name, effect, assumed.source_item(effect))


def _condition(assumed: Assumptions, name: str, effect: tracked.Effect) -> Effect:
    if name == "wish" and effect.source:
        return Effect(effect.turns, assumed.max_hp(effect.source) // 2 * wish_keeps_hp(assumed.format.id))
    return Effect(_turns_left(assumed, name, effect), effect.count, effect.name)


@lru_cache(maxsize=1024)
def _lasting_forme(dex: Dex, species: str, first_species: str) -> str | None:
    forme = dex.species(species)
    return forme.id if forme.battle_only or species != first_species else None


def _pokemon(assumed: Assumptions, pokemon: Pokemon, active: Active | None) -> PokemonState:
    guess, dex, format = assumed.set_of(pokemon), assumed.dex, assumed.format
    if not pokemon.appeared:
        fresh = untouched(format, guess) if assumed.state.has_begun else PokemonState(guess)
        # Custom Game lets a team hold a forme that otherwise exists only in battle.
        fresh.species = fresh.species or _lasting_forme(dex, pokemon.species, pokemon.species)
        return fresh
    impostor = is_impostor(dex, pokemon, guess)
    forme = None if impostor else _lasting_forme(dex, pokemon.species, pokemon.first_species)
    max_hp = stats_of(dex, guess, forme or "")[0]
    if active and "dynamax" in active.volatiles and max_hp > 1:
        max_hp *= 2
    hp = assumed.pick(counters.possible_hp(format.mechanics, pokemon, max_hp))
    if pokemon.withdrawn and hp < max_hp:
        ability = guess.ability if pokemon.parting_ability is None else pokemon.parting_ability
        hp = min(max_hp, hp + healing_on_leaving(format.id, ability, max_hp))
    count, refund = pokemon.status_count, pokemon.sleep_refund
    if pokemon.status == "slp":
        ability = (active and active.ability) or forme_ability(dex, pokemon) or guess.ability
        count = assumed.pick(counters.sleep_left(format, pokemon, ability))
        refund = counters.sleep_gone(pokemon, ability) if format.mechanics.sleep_restarts_on_entry else refund
    elif pokemon.status == "frz" and format.mechanics.freeze_count:
        count = max(1, format.mechanics.freeze_count - count)
    return PokemonState(
        guess,
        forme,
        hp,
        pokemon.status,
        count,
        pokemon.slept_by_choice,
        pokemon.changed_item(active.before if active and impostor else None),
        assumed.set_of(pokemon.last_item_of).item if pokemon.last_item_of else pokemon.last_item,
        pokemon.ate_berry,
        _pp(assumed, pokemon, guess),
        bool(pokemon.tera_type),
        pokemon.stellar_spent,
        pokemon.times_attacked,
        pokemon.ability_spent,
        refund,
        pokemon.item_knocked_off,
    )


@lru_cache(maxsize=1024)
def _full_pp(dex: Dex, moves: tuple[str, ...]) -> list[tuple[str, int]]:
    return [(move, dex.move(move).max_pp) for move in moves]


def _with_max_moves(
    assumed: Assumptions, spent: dict[str, int], max_moves: dict[str, int], guess: PokemonSet
) -> dict[str, int]:
    """PP spent, with that of each Max move charged to a move that it can have come from."""
    for max_move, used in max_moves.items():
        if payer := assumed.move_behind(guess, max_move):
            spent = spent | {payer: spent.get(payer, 0) + used}
    return spent


def _pp(assumed: Assumptions, pokemon: Pokemon, guess: PokemonSet) -> tuple[int, ...] | None:
    spent = _with_max_moves(assumed, pokemon.moves, pokemon.max_moves, guess)
    if not spent:
        return None
    for move in (move for move in pokemon.mimicked if move in guess.moves):
        own_uses, payer = assumed.pick(range(pokemon.mimicked[move] + 1)), mimic_payer(pokemon.moves)
        spent = spent | {payer: spent[payer] - own_uses, move: spent.get(move, 0) + own_uses}
    return tuple([max(0, pp - spent.get(move, 0)) for move, pp in _full_pp(assumed.dex, guess.moves)])


def _last_move(assumed: Assumptions, move: str, guess: PokemonSet) -> str:
    """Showdown remembers the Max move of the type that the move had before anything changed it."""
    if move.startswith(("max", "gmax")) and move != "maxguard":
        payer = assumed.move_behind(guess, move)
        if payer and assumed.dex.move(payer).type == "Normal" != assumed.dex.move(move).type:
            return "maxstrike"
    return move


def _restatted(assumed: Assumptions, active: Active, stats: tuple[int, ...]) -> tuple[int, ...]:
    def value(source: tracked.StatSource, stat: int) -> int:
        if isinstance(source, tracked.SplitStat):
            return (value(source.first, stat) + value(source.second, stat)) // 2
        return stats_of(assumed.dex, assumed.set_of(source.pokemon), source.species)[stat]

    changed = active.restatted
    return tuple(value(changed[stat], stat) if stat in changed else it for stat, it in enumerate(stats))


def _active(assumed: Assumptions, active: Active, member: PokemonState) -> ActiveState:
    dex, mechanics = assumed.dex, assumed.format.mechanics
    built = ActiveState(
        dict(active.boosts),
        types=active.types if active.retyped else None,
        added_type=active.added_type,
        ability=active.ability,
        type_changed=active.type_changed,
        fallen=active.fallen,
        last_move=_last_move(assumed, active.last_move, member.set),
        last_move_failed=active.last_move_failed,
        turns_active=active.turns_active,
        moves_attempted=active.moves_attempted,
    )
    if active.transformed or active.species != active.pokemon.species:
        built.species = dex.species(active.species).id
    stats = stats_of(dex, member.set, member.species or "")
    if active.restatted and not active.transformed:
        built.stats = _restatted(assumed, active, stats_of(dex, member.set, active.species))
    if copied := active.transformed:
        original = assumed.set_of(copied.target)
        stats = _restatted(assumed, active, (stats[0], *stats_of(dex, original, active.species)[1:]))
        moves = copied.moves or original.moves
        spent = _with_max_moves(assumed, copied.spent, copied.max_moves, original)
        pp = [min(_COPIED_PP, dex.move(move).max_pp) - spent.get(move, 0) for move in moves]
        built.transformation = Transformation(stats, moves, tuple(max(0, left) for left in pp))
    if mechanics.has_abilities and (copied or active.ability_of):
        built.ability = active.ability or assumed.set_of(active.ability_owner).ability
    if mechanics.stats_change_in_place:
        built.modified_stats = stats_after(assumed.format.id, stats, active.stat_changes)
    add_volatiles(assumed, active, member, built)
    return built
