"""The public state and one guess at every set, as a position that the engine can play from."""

import random
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Final

from bot.play.belief import hidden
from bot.play.belief.guesses import changed_item, is_impostor, paying_moves
from bot.play.tracker import state as tracked
from bot.play.tracker.moves import is_max_move, mimic_payer
from bot.play.tracker.state import Active, BattleState, Pokemon
from engine.dex import Dex
from engine.formats import Format
from engine.position import ActiveState, Effect, PokemonState, Position, SideState, Transformation
from engine.sets import PokemonSet
from sets_db.spreads import CHOICE_ITEMS

_COPIED_PP: Final = 5
# The forme that each of these items gives its holder from the start.
_ITEM_FORMES: Final = {
    ("zacian", "rustedsword"): "zaciancrowned",
    ("zamazenta", "rustedshield"): "zamazentacrowned",
}


def untouched(guess: PokemonSet) -> PokemonState:
    return PokemonState(guess, _ITEM_FORMES.get((guess.species, guess.item)))


@lru_cache(maxsize=1024)
def _full_pp(dex: Dex, moves: tuple[str, ...]) -> list[tuple[str, int]]:
    return [(move, dex.move(move).max_pp) for move in moves]


@lru_cache(maxsize=1024)
def _lasting_forme(dex: Dex, species: str, first_species: str) -> str | None:
    forme = dex.species(species)
    return forme.id if forme.battle_only or species != first_species else None


class WorldBuilder:
    """Without `rng`, each hidden number is the middle one of those possible."""

    def __init__(
        self,
        format: Format,
        state: BattleState,
        set_of: Callable[[Pokemon], PokemonSet],
        rng: random.Random | None = None,
    ) -> None:
        self._format = format
        self._state = state
        self._dex = state.dex
        self._mechanics = format.mechanics
        self._set_of = set_of
        self._rng = rng

    def pick(self, options: Sequence[int]) -> int:
        if self._rng is None or len(options) == 1:
            return options[len(options) // 2]
        return self._rng.choice(options)

    def position(self, sides: list[SideState]) -> Position:
        state = self._state
        position = Position(self._format.id, sides, state.turn, last_move=state.last_move)
        if state.weather:
            position.weather = state.weather
            position.weather_turns = self._turns_left(state.weather, state.weather_effect)
        if state.terrain:
            position.terrain = state.terrain
            position.terrain_turns = self._turns_left(state.terrain, state.terrain_effect)
        position.field_effects = {
            name: Effect(it.turns, it.count) for name, it in state.field_effects.items()
        }
        position.last_damage = self._last_damage() if self._mechanics.counter_uses_last_damage else 0
        return position

    def _last_damage(self) -> int:
        victim, share = self._state.last_damage or (None, 0.0)
        return round(share * self._max_hp(victim)) if victim else 0

    def side(self, index: int, members: Sequence[Pokemon]) -> SideState:
        """`members` begins with the Pokémon in play, if there is one."""
        side = self._state.sides[index]
        active = side.active
        team = [self.pokemon(it, None if place else active) for place, it in enumerate(members)]
        built = SideState(team, gimmick_spent=side.gimmick_spent, total_fainted=side.total_fainted)
        if active and not active.pokemon.fainted:
            built.active = self._active(active, team[0])
            if active.disguise in members:
                built.active.illusion = members.index(active.disguise)
        built.conditions = {name: self._condition(name, it) for name, it in side.conditions.items()}
        if self._mechanics.counter_uses_last_damage and side.last_move:
            built.conditions["announcedmove"] = Effect(
                count=int(side.last_move == "counter"), name=side.last_move
            )
        return built

    def pokemon(self, pokemon: Pokemon, active: Active | None = None) -> PokemonState:
        guess, dex = self._set_of(pokemon), self._dex
        if not pokemon.appeared:
            fresh = untouched(guess)
            # Custom Game lets a team hold a forme that otherwise exists only in battle.
            fresh.species = fresh.species or _lasting_forme(dex, pokemon.species, pokemon.species)
            return fresh
        impostor = is_impostor(dex, pokemon, guess)
        forme = None if impostor else _lasting_forme(dex, pokemon.species, pokemon.first_species)
        max_hp = hidden.stats_of(dex, guess, forme or "")[0]
        if active and "dynamax" in active.volatiles and max_hp > 1:
            max_hp *= 2
        hp = self.pick(hidden.exact_hp(pokemon.hp, pokemon.max_hp, max_hp))
        parting = guess.ability if pokemon.parting_ability is None else pokemon.parting_ability
        if pokemon.withdrawn and parting == "regenerator":
            hp = min(max_hp, hp + max_hp // 3)
        count = pokemon.status_count
        if pokemon.status == "slp":
            count = self.pick(hidden.sleep_left(self._mechanics, pokemon, guess.ability))
        return PokemonState(
            guess,
            forme,
            hp,
            pokemon.status,
            count,
            pokemon.slept_by_choice,
            changed_item(pokemon, active.before if active and impostor else None),
            pokemon.last_item,
            pokemon.ate_berry,
            self._pp(pokemon, guess),
            bool(pokemon.tera_type),
            pokemon.stellar_spent,
            pokemon.times_attacked,
            pokemon.ability_spent,
        )

    def _max_hp(self, pokemon: Pokemon) -> int:
        return hidden.stats_of(self._dex, self._set_of(pokemon), "")[0]

    def _with_max_moves(
        self, spent: dict[str, int], max_moves: dict[str, int], guess: PokemonSet
    ) -> dict[str, int]:
        if max_moves:
            spent = dict(spent)
        for max_move, used in max_moves.items():
            if payer := self._payer(guess, max_move):
                spent[payer] = spent.get(payer, 0) + used
        return spent

    def _payer(self, guess: PokemonSet, max_move: str) -> str:
        payers = paying_moves(self._dex, guess, max_move)
        return payers[self.pick(range(len(payers)))] if payers else ""

    def _pp(self, pokemon: Pokemon, guess: PokemonSet) -> tuple[int, ...] | None:
        spent = self._with_max_moves(pokemon.moves, pokemon.max_moves, guess)
        if not spent:
            return None
        for move in (move for move in pokemon.mimicked if move in guess.moves):
            own_uses, payer = self.pick(range(pokemon.mimicked[move] + 1)), mimic_payer(pokemon.moves)
            spent = spent | {payer: spent[payer] - own_uses, move: spent.get(move, 0) + own_uses}
        return tuple([max(0, pp - spent.get(move, 0)) for move, pp in _full_pp(self._dex, guess.moves)])

    def _source_item(self, effect: tracked.Effect) -> str:
        if effect.source_item is None and effect.source:
            return self._set_of(effect.source).item
        return effect.source_item or ""

    def _turns_left(self, name: str, effect: tracked.Effect) -> int:
        return hidden.field_turns_left(name, effect, self._source_item(effect))

    def _condition(self, name: str, effect: tracked.Effect) -> Effect:
        if name == "wish" and effect.source:
            return Effect(effect.turns, self._max_hp(effect.source) // 2)
        return Effect(self._turns_left(name, effect), effect.count, effect.name)

    def _active(self, active: Active, member: PokemonState) -> ActiveState:
        dex, pokemon, guess = self._dex, active.pokemon, member.set
        built = ActiveState(
            dict(active.boosts),
            added_type=active.added_type,
            ability=active.ability,
            type_changed=active.type_changed,
            fallen=active.fallen,
            last_move=active.last_move,
            last_move_failed=active.last_move_failed,
            turns_active=active.turns_active,
            moves_attempted=active.moves_attempted,
        )
        if active.species != pokemon.species:
            built.species = dex.species(active.species).id
        if active.last_move.startswith(("max", "gmax")) and active.last_move != "maxguard":
            # Showdown remembers the Max move of the type that the move had before anything changed it.
            payer = self._payer(guess, active.last_move)
            built.last_move = (
                "maxstrike"
                if payer and dex.move(payer).type == "Normal" != dex.move(active.last_move).type
                else active.last_move
            )
        if active.retyped:
            built.types = active.types
        stats = hidden.stats_of(dex, guess, member.species or "")
        if copied := active.transformed:
            original = self._set_of(copied.target)
            stats = (stats[0], *hidden.stats_of(dex, original, active.species)[1:])
            moves = copied.moves or original.moves
            spent = self._with_max_moves(copied.spent, copied.max_moves, original)
            pp = [min(_COPIED_PP, dex.move(move).max_pp) - spent.get(move, 0) for move in moves]
            built.species = dex.species(active.species).id
            built.transformation = Transformation(stats, moves, tuple(max(0, left) for left in pp))
            built.ability = active.ability or (original.ability if self._mechanics.has_abilities else None)
        if self._mechanics.stats_change_in_place:
            built.modified_stats = hidden.gen1_modified_stats(stats, active.stat_changes)
        built.volatiles = {
            name: self._volatile(active, name, effect, stats[0]) for name, effect in active.volatiles.items()
        }
        if (
            self._mechanics.mimic_shares_pp
            and "mimic" in built.volatiles
            and member.pp
            and (payer := mimic_payer(guess.moves))
        ):
            built.volatiles["mimic"].count = member.pp[guess.moves.index(payer)]
        if "lockedmove" in built.volatiles and not built.volatiles["lockedmove"].count:
            del built.volatiles["lockedmove"]
        item = guess.item if member.item is None else member.item
        _add_implied(built, active, item, built.ability or guess.ability, guess)
        return built

    def _volatile(self, active: Active, name: str, effect: tracked.Effect, max_hp: int) -> Effect:
        mechanics = self._mechanics
        built = Effect(effect.turns, effect.count, effect.name)
        if name == "substitute":
            maker = self._max_hp(effect.source) if effect.source else max_hp
            built.count = self.pick(hidden.substitute_hp(mechanics, effect, maker))
        elif name == "confusion":
            built.count = self.pick(hidden.confusion_left(effect))
        elif name == "lockedmove":
            ability = active.ability or self._set_of(active.pokemon).ability
            calm = ability == "owntempo" or self._state.terrain == "mistyterrain"
            silent_end = (calm or "confusion" in active.volatiles) and effect.source is None
            built.count = self.pick(hidden.rampage_left(mechanics, effect, self._state.mid_turn, silent_end))
        elif name == "encore" and is_max_move(self._dex.move(effect.name or "struggle")):
            built.name = self._payer(self._set_of(active.pokemon), effect.name) or effect.name
        elif name == "mimic":
            # The copy has no PP Ups. In gen 1 it takes its slot's PP instead, once that is known.
            built.count = max(0, self._dex.move(effect.name).raw["pp"] - effect.count)
        elif name == "partiallytrapped" and not mechanics.binding_stops_moves:
            item = self._source_item(effect)
            built = Effect(self.pick(hidden.binding_left(effect, item)), 6 if item == "bindingband" else 8)
        elif not mechanics.locks_count_turns:
            self._fill_gen1(name, effect, built)
        return built

    def _fill_gen1(self, name: str, effect: tracked.Effect, built: Effect) -> None:
        if name == "bide":
            built.count, built.name = (
                self.pick(hidden.bide_left(effect)),
                str(effect.count * self._last_damage()),
            )
        elif name == "disable":
            built.count = self.pick(hidden.gen1_disable_left(effect))
        elif name == "partialtrappinglock":
            built.turns = self.pick(hidden.gen1_trap_left(effect))
            built.count = self._last_damage()


def _add_implied(built: ActiveState, active: Active, item: str, ability: str, guess: PokemonSet) -> None:
    """Volatiles that no line announces, but that follow from the set."""
    volatiles = built.volatiles
    moves = built.transformation.moves if built.transformation else guess.moves
    if active.first_move in moves:
        if item in CHOICE_ITEMS:
            volatiles["choicelock"] = Effect(name=active.first_move)
        if ability == "gorillatactics":
            volatiles[ability] = Effect(name=active.first_move)
    elif item in CHOICE_ITEMS and "dynamax" in volatiles and active.acted and not active.failed_this_turn:
        # The lock on a Max move lasts only until the next turn begins.
        volatiles["choicelock"] = Effect(name=active.last_move)
    if item == "metronome":
        moved = active.first_move and not active.last_move_failed
        volatiles[item] = Effect(
            count=active.same_move_streak if moved else 0, name=active.first_move and active.last_move
        )
    if ability == "zenmode" and active.species.endswith("-Zen"):
        volatiles[ability] = Effect()
    if ability == "unburden" and active.lost_item:
        volatiles[ability] = Effect()
    if ability == "truant" and active.truant:
        volatiles[ability] = Effect()
    if ability == "cudchew" and active.cud and active.cud.age < 2:
        volatiles[ability] = Effect(count=2 - active.cud.age, name=active.cud.name)
