"""Our own side, which each request states exactly."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Final

from bot.play.tracker.identity import Sighting, identify
from bot.play.tracker.items_abilities import shows_ability
from bot.play.tracker.line import Condition, Details
from bot.play.tracker.lookup import family, forme_ability
from bot.play.tracker.moves import shows_move
from bot.play.tracker.request import Request, TeamMember
from bot.play.tracker.roster import reassign
from bot.play.tracker.sets import with_plain_moves
from bot.play.tracker.state import HIGHEST_LEVEL, Active, BattleState, Pokemon, Reveal
from engine.dex import Dex, to_id
from engine.formats import Format
from engine.probe.passives import with_starting_moves
from engine.sets import PokemonSet, compute_stats

_RANDOM_BATTLE_EVS: Final = 85
_FULL_STAT_EXPERIENCE: Final = 255
_BEST_IV: Final = 31
# The EVs and IV that a stat may have, in the order in which they are tried.
_TRAININGS: Final = (
    (_RANDOM_BATTLE_EVS, _BEST_IV),
    *((ev, _BEST_IV) for ev in range(252, -1, -4)),
    # These IVs leave Hidden Power at its strongest, and EVs fill the gaps between them.
    *((ev, iv) for iv in range(30, 0, -4) for ev in (0, 4, 8, 12)),
    (0, 1),
    (0, 0),
)
_RANDOM_BATTLE_POINTS: Final = 11
_POINT_TRAININGS: Final = tuple((points, _BEST_IV) for points in (_RANDOM_BATTLE_POINTS, *range(32, -1, -1)))
# Even a request names these by their base forme.
_HIDDEN_FORMES: Final = {("greninja", "battlebond"): "greninjabond", ("rockruff", "owntempo"): "rockruffdusk"}


def _trainings(dex: Dex) -> Sequence[tuple[int, int]]:
    return _POINT_TRAININGS if dex.mechanics.has_stat_points else _TRAININGS


def _with_stats(dex: Dex, pokemon: PokemonSet, forme: str, stats: Sequence[int]) -> PokemonSet:
    """The set with a nature, EVs and IVs that give these stats, as far as any do."""
    usual = _FULL_STAT_EXPERIENCE if dex.mechanics.has_dvs else _trainings(dex)[0][0]
    pokemon = replace(pokemon, evs=(usual,) * 6)
    if list(compute_stats(dex, pokemon, forme)) == list(stats):
        return pokemon
    best: tuple[int, PokemonSet] | None = None
    for nature in ("", *(dex.all_natures if dex.mechanics.has_natures else ())):
        fit = _nearest_training(dex, replace(pokemon, nature=nature), forme, stats)
        if best is None or fit[0] < best[0]:
            best = fit
        if not best[0]:
            break
    assert best is not None
    return best[1]


def _nearest_training(
    dex: Dex, pokemon: PokemonSet, forme: str, stats: Sequence[int]
) -> tuple[int, PokemonSet]:
    """The set with the EVs and IVs that come nearest to these stats, after its total miss."""
    species, level, nature = forme or pokemon.species, pokemon.level, pokemon.nature
    outcomes = [
        compute_stats(dex, PokemonSet(species, (), level, nature=nature, evs=(ev,) * 6, ivs=(iv,) * 6))
        for ev, iv in _trainings(dex)
    ]
    error, chosen = 0, []
    for wanted, reached in zip(stats, zip(*outcomes, strict=True), strict=True):
        # A fainted Pokémon's maximum HP is given as 0.
        misses = [abs(value - wanted) if wanted else 0 for value in reached]
        error += min(misses)
        chosen.append(_trainings(dex)[misses.index(min(misses))])
    evs, ivs = zip(*chosen, strict=True)
    return error, replace(pokemon, evs=evs, ivs=ivs)


@dataclass
class _OwnSet:
    set: PokemonSet
    # As the first request listed it; None in a replay.
    listed: TeamMember | None = None

    @property
    def nickname(self) -> str:
        return self.listed.nickname if self.listed else ""


class OwnTeam:
    """Our sets: as given, or worked out from the first request."""

    def __init__(self, dex: Dex, given: Sequence[PokemonSet] | None) -> None:
        self._dex = dex
        self._given = [with_plain_moves(dex.mechanics, it) for it in given or ()]
        self._sets: list[_OwnSet] = []
        # The tracked Pokémon in the order of the last request.
        self.order: list[Pokemon] = []

    def assume_given(self, format: Format) -> None:
        """There will be no request to check the given sets against."""
        self._sets = [_OwnSet(with_starting_moves(format.id, it)) for it in self._given]

    def _indexes_of(self, species: str) -> list[int]:
        kin = family(self._dex, species)
        return [index for index, it in enumerate(self._sets) if family(self._dex, it.set.species) == kin]

    def set_of(self, pokemon: Pokemon) -> PokemonSet:
        if pokemon.set_index is not None:
            return self._sets[pokemon.set_index].set
        alike = [self._sets[index] for index in self._indexes_of(pokemon.species)]
        if not alike:
            # Only a damaged line puts a stranger on our side.
            return PokemonSet(to_id(pokemon.species), ("struggle",), min(pokemon.level, HIGHEST_LEVEL))
        return max(alike, key=lambda it: it.nickname == pokemon.nickname).set

    def deal_given(self, state: BattleState, side: int) -> None:
        """In a replay: give each set to one of the tracked team, and add those that it still lacks."""
        team = state.sides[side].team
        for index, own in enumerate(self._sets):
            if all(it.set_index != index for it in team):
                taken = [it for it in team if it.set_index is not None]
                free = [it for it in team if it not in taken and index in self._indexes_of(it.species)]
                found = max(free, key=lambda it: to_id(it.species) == own.set.species, default=None)
                (found or identify(state, Sighting(side, self._details(own.set)), taken)).set_index = index

    def _details(self, own: PokemonSet) -> Details:
        return Details(self._dex.species(own.species).name, own.level, own.gender, "")

    def see_through_illusion(self, state: BattleState, active: Active) -> None:
        """Even we are shown our own Illusion, but with its user's maximum HP."""
        shown = active.pokemon
        if compute_stats(self._dex, self.set_of(shown), shown.species)[0] == shown.max_hp:
            return
        for own in self._sets:
            if own.set.ability == "illusion" and compute_stats(self._dex, own.set)[0] == shown.max_hp != 100:
                reassign(
                    state,
                    active,
                    identify(state, Sighting(active.side, self._details(own.set), own.nickname)),
                )

    def sync(self, state: BattleState, request: Request) -> None:
        side = state.sides[request.side]
        side.team_size = len(request.team)
        indexes = self._match(state, request)
        active = side.active
        if active and request.team[0].active:
            reassign(state, active, self.order[0])
            if active.disguise and family(self._dex, active.disguise.species) == family(
                self._dex, active.species
            ):
                # The line did not say which of two twins came in.
                active.disguise = None
        for pokemon in side.team:
            pokemon.picked = pokemon in self.order and not request.team_preview
        for pokemon, member, index in zip(self.order, request.team, indexes, strict=True):
            if index is None:
                in_play = active if active and active.pokemon is pokemon else None
                self._sets.append(_OwnSet(self._work_out(state, pokemon, member, in_play), member))
            pokemon.set_index = len(self._sets) - 1 if index is None else index
            if not request.team_preview:
                own = self._sets[pokemon.set_index]
                own.set = with_starting_moves(state.format.id, own.set)
            _sync_member(pokemon, member)
            pokemon.ability = pokemon.ability or self.set_of(pokemon).ability
        if active and not active.pokemon.fainted:
            self._sync_active(state, active, request)

    def _match(self, state: BattleState, request: Request) -> list[int | None]:
        """Put the tracked team in the request's order. Returns the index of each one's set, if it has one."""
        side = state.sides[request.side]
        tracked = {it.set_index: it for it in side.team if it.set_index is not None}
        indexes: list[int | None] = []
        self.order = []
        for member in request.team:
            free = [
                it
                for it in self._indexes_of(member.species)
                if it not in indexes and self._sets[it].nickname == member.nickname
            ]
            if len(free) > 1:
                free.sort(
                    key=lambda it: _differences(member, self._sets[it].listed, tracked.get(it), side.active)
                )
            indexes.append(free[0] if free else None)
            if free and free[0] in tracked:
                self.order.append(tracked[free[0]])
                continue
            details = Details(member.species, member.level, member.gender, "")
            condition = Condition(member.hp, member.max_hp, member.status)
            seen = Sighting(
                request.side, details, member.nickname, condition, member.active and side.active is not None
            )
            self.order.append(identify(state, seen, [*self.order, *tracked.values()]))
        return indexes

    def _work_out(
        self, state: BattleState, pokemon: Pokemon, member: TeamMember, active: Active | None
    ) -> PokemonSet:
        dex = state.dex
        kin = family(dex, member.species)
        alike = [it for it in self._given if family(dex, it.species) == kin]
        given = max(alike, key=lambda it: set(it.moves) == set(member.moves), default=None)
        forme = active.species if active and not active.transformed else member.species
        copied = active is not None and active.transformed is not None
        moves = tuple(pokemon.moves or ("transform",)) if copied else member.moves
        if given:
            self._given.remove(given)
            if given.level <= HIGHEST_LEVEL and compute_stats(dex, given, forme)[1:] == member.stats[1:]:
                kind = member.hidden_power_type or given.hidden_power_type
                moves = given.moves if copied else moves
                return replace(given, gender=member.gender, moves=moves, hidden_power_type=kind)
        first = dex.species(pokemon.first_species)
        held = dex.species(first.battle_only or first.id)
        # A lead may have taken its Primal forme, and that forme's ability, before the first request.
        usual = held.abilities[0] if forme_ability(dex, pokemon) else member.base_ability
        found = PokemonSet(
            _HIDDEN_FORMES.get((held.id, member.base_ability), held.id),
            given.moves if given and copied else moves,
            min(member.level, HIGHEST_LEVEL),
            member.base_ability if member.base_ability in held.abilities else pokemon.ability or usual,
            member.item if pokemon.first_item is None else pokemon.first_item,
            member.tera_type,
            gender=member.gender,
            happiness=member.happiness,
            hidden_power_type="" if copied else member.hidden_power_type,
        )
        halved = active is not None and "dynamax" in active.volatiles
        return _with_stats(dex, found, forme, (member.max_hp // (1 + halved), *member.stats[1:]))

    def _sync_active(self, state: BattleState, active: Active, request: Request) -> None:
        member, own = request.team[0], self.set_of(active.pokemon)
        if request.gigantamax and not own.gigantamax and active.pokemon.set_index is not None:
            self._sets[active.pokemon.set_index].set = replace(own, gigantamax=True)
        copied = active.transformed
        if copied:
            if not copied.moves:
                _learn_from_copy(state, active, member)
            copied.moves = member.moves
        if state.mechanics.request_has_current_ability and member.ability != active.known_ability:
            active.ability = member.ability
        if request.moves and request.moves[0].pp is not None:
            # A rampage that ends in confusion which was already there ends without a line.
            active.volatiles.pop("lockedmove", None)
        elif request.moves and "lockedmove" in active.volatiles:
            active.volatiles["lockedmove"].source = active.pokemon
        for place, slot in enumerate(request.moves):
            if slot.pp is None:
                continue
            if copied:
                copied.spent[slot.id] = min(5, state.dex.move(slot.id).max_pp) - slot.pp
                copied.max_moves = {}
            elif state.mechanics.mimic_shares_pp and len(request.moves) == len(own.moves):
                # A copy made by Mimic has another name than the move whose PP it spends.
                active.pokemon.moves[own.moves[place]] = state.dex.move(own.moves[place]).max_pp - slot.pp
                active.pokemon.mimicked = {}
            elif slot.id in own.moves:
                _learn_from_pp(state, active, slot.id, slot.pp)
                active.pokemon.moves[slot.id] = state.dex.move(slot.id).max_pp - slot.pp
                active.pokemon.max_moves = {}


def _differences(
    member: TeamMember, first: TeamMember | None, tracked: Pokemon | None, active: Active | None
) -> tuple[int, int]:
    """From one of our Pokémon of the same name: first in what never changes, then in its state."""
    fixed = ("level", "gender", "moves", "base_ability", "tera_type")
    lasting = (
        sum(getattr(member, it) != getattr(first, it) for it in fixed) + (member.stats[1:] != first.stats[1:])
        if first
        else 0
    )
    if tracked is None:
        return lasting, 0
    in_play = active is not None and active.pokemon is tracked
    passing = sum(getattr(member, it) != getattr(tracked, it) for it in ("hp", "status", "item", "species"))
    return lasting, passing + (member.active != in_play)


def _sync_member(pokemon: Pokemon, member: TeamMember) -> None:
    pokemon.hp, pokemon.max_hp, pokemon.withdrawn = member.hp, member.max_hp or pokemon.max_hp, False
    if pokemon.status != member.status:
        pokemon.set_status(member.status)
    pokemon.species, pokemon.level, pokemon.item = member.species, member.level, member.item
    if pokemon.first_item is None:
        pokemon.first_item = member.item


def _learn_from_pp(state: BattleState, active: Active, move: str, left: int) -> None:
    """Gen 3 announces Pressure only to its owner, but our PP shows it."""
    foe = state.foe_of(active)
    if foe is None or not (
        foe.ability_is_hidden and active.aimed_at is foe.pokemon and move == active.last_move
    ):
        return
    unexplained = state.dex.move(move).max_pp - left - active.pokemon.moves.get(move, 0)
    if unexplained == 1 and "pressure" in state.dex.species(foe.pokemon.species).abilities:
        shows_ability(state, foe, "pressure")


def _learn_from_copy(state: BattleState, active: Active, member: TeamMember) -> None:
    """Our request lists the moves and the ability of the foe that we transformed into."""
    foe = state.foe_of(active)
    if foe is None or active.transformed is None or foe.pokemon is not active.transformed.target:
        return
    for move in member.moves:
        shows_move(state, foe, move)
    if (
        state.mechanics.request_has_current_ability
        and active.ability is None
        and foe.ability is None
        and foe.pokemon.ability is None
    ):
        foe.pokemon.ability = member.ability
        state.reveals.append(Reveal(foe, "ability", member.ability))
