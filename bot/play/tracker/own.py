"""Our own side, which each request states exactly."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Final

from bot.play.tracker.line import Details
from bot.play.tracker.lookup import family
from bot.play.tracker.moves import shows_move
from bot.play.tracker.request import Request, TeamMember
from bot.play.tracker.roster import find_or_add, reassign
from bot.play.tracker.state import Active, BattleState, Pokemon, Reveal
from engine.dex import Dex, to_id
from engine.sets import PokemonSet, compute_stats

_RANDOM_BATTLE_EVS: Final = 85
_FULL_STAT_EXPERIENCE: Final = 255
_BEST_IV: Final = 31
# The EVs and IV that a stat may have, in the order in which they are tried.
_TRAININGS: Final = (
    (_RANDOM_BATTLE_EVS, _BEST_IV),
    *((ev, _BEST_IV) for ev in range(252, -1, -4)),
    *((0, iv) for iv in range(_BEST_IV - 1, -1, -1)),
)
# Even a request names these by their base forme.
_HIDDEN_FORMES: Final = {("greninja", "battlebond"): "greninjabond", ("rockruff", "owntempo"): "rockruffdusk"}


def _with_stats(dex: Dex, pokemon: PokemonSet, forme: str, stats: Sequence[int]) -> PokemonSet:
    """The set with a nature, EVs and IVs that give these stats, as far as any do."""
    pokemon = replace(
        pokemon, evs=(_FULL_STAT_EXPERIENCE if dex.mechanics.has_dvs else _RANDOM_BATTLE_EVS,) * 6
    )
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
        for ev, iv in _TRAININGS
    ]
    error, chosen = 0, []
    for wanted, reached in zip(stats, zip(*outcomes, strict=True), strict=True):
        # A fainted Pokémon's maximum HP is given as 0.
        misses = [abs(value - wanted) if wanted else 0 for value in reached]
        error += min(misses)
        chosen.append(_TRAININGS[misses.index(min(misses))])
    evs, ivs = zip(*chosen, strict=True)
    return error, replace(pokemon, evs=evs, ivs=ivs)


class OwnTeam:
    """Our sets: as given, or worked out from the first request."""

    def __init__(self, dex: Dex, given: Sequence[PokemonSet] | None) -> None:
        self._dex = dex
        self._given = list(given or ())
        # By family, then by nickname.
        self._sets: dict[str, dict[str, PokemonSet]] = {}
        # The tracked Pokémon in the order of the last request.
        self.order: list[Pokemon] = []

    def assume_given(self) -> None:
        """There will be no request to check the given sets against."""
        self._sets = {family(self._dex, it.species): {"": it} for it in self._given}

    def set_of(self, pokemon: Pokemon) -> PokemonSet:
        named = self._sets.get(family(self._dex, pokemon.species))
        if not named:
            # Only a damaged line puts a stranger on our side.
            return PokemonSet(to_id(pokemon.species), ("struggle",), pokemon.level)
        return named.get(pokemon.nickname) or next(iter(named.values()))

    def see_through_illusion(self, state: BattleState, active: Active) -> None:
        """Even we are shown our own Illusion, but with its user's maximum HP."""
        shown = active.pokemon
        if compute_stats(self._dex, self.set_of(shown), shown.species)[0] == shown.max_hp:
            return
        for named in self._sets.values():
            for nickname, own in named.items():
                if own.ability == "illusion" and compute_stats(self._dex, own)[0] == shown.max_hp != 100:
                    details = Details(self._dex.species(own.species).name, own.level, own.gender, "")
                    reassign(state, active, find_or_add(state, active.side, details, nickname))

    def sync(self, state: BattleState, request: Request) -> None:
        side = state.sides[request.side]
        side.team_size = len(request.team)
        self.order = [
            find_or_add(state, request.side, Details(it.species, it.level, it.gender, ""), it.nickname)
            for it in request.team
        ]
        active = side.active
        if active and request.team[0].active:
            reassign(state, active, self.order[0])
        for pokemon, member in zip(self.order, request.team, strict=True):
            named = self._sets.setdefault(family(self._dex, member.species), {})
            if member.nickname not in named:
                in_play = active if active and active.pokemon is pokemon else None
                named[member.nickname] = self._work_out(state, pokemon, member, in_play)
            _sync_member(pokemon, member)
            pokemon.ability = pokemon.ability or named[member.nickname].ability
        if active and not active.pokemon.fainted:
            self._sync_active(state, active, request)

    def _work_out(
        self, state: BattleState, pokemon: Pokemon, member: TeamMember, active: Active | None
    ) -> PokemonSet:
        dex = state.dex
        kin = family(dex, member.species)
        given = next((it for it in self._given if family(dex, it.species) == kin), None)
        forme = active.species if active and not active.transformed else member.species
        copied = active is not None and active.transformed is not None
        moves = tuple(pokemon.moves or ("transform",)) if copied else member.moves
        if given:
            self._given.remove(given)
            if compute_stats(dex, given, forme)[1:] == member.stats[1:]:
                return replace(given, gender=member.gender, moves=given.moves if copied else moves)
        first = dex.species(pokemon.first_species)
        held = dex.species(first.battle_only or first.id)
        found = PokemonSet(
            _HIDDEN_FORMES.get((held.id, member.base_ability), held.id),
            given.moves if given and copied else moves,
            member.level,
            member.base_ability
            if member.base_ability in held.abilities
            else pokemon.ability or member.base_ability,
            member.item if pokemon.first_item is None else pokemon.first_item,
            member.tera_type,
            gender=member.gender,
        )
        halved = active is not None and "dynamax" in active.volatiles
        return _with_stats(dex, found, forme, (member.max_hp // (1 + halved), *member.stats[1:]))

    def _sync_active(self, state: BattleState, active: Active, request: Request) -> None:
        member, own = request.team[0], self.set_of(active.pokemon)
        if request.gigantamax and not own.gigantamax:
            self._sets[family(self._dex, member.species)][member.nickname] = replace(own, gigantamax=True)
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
                active.pokemon.moves[slot.id] = state.dex.move(slot.id).max_pp - slot.pp
                active.pokemon.max_moves = {}


def _sync_member(pokemon: Pokemon, member: TeamMember) -> None:
    pokemon.hp, pokemon.max_hp, pokemon.withdrawn = member.hp, member.max_hp or pokemon.max_hp, False
    if pokemon.status != member.status:
        pokemon.status, pokemon.status_count, pokemon.slept_by_choice = member.status, 0, False
    pokemon.species, pokemon.level, pokemon.item = member.species, member.level, member.item
    if pokemon.first_item is None:
        pokemon.first_item = member.item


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
