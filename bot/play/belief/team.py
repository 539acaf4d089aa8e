"""Beliefs about one side's whole team."""

import gc
import random
from dataclasses import replace
from functools import cached_property, lru_cache, partial
from typing import Final

from bot.play.belief import illusion
from bot.play.belief.clues import Clue, max_hp_clue, max_move_clue
from bot.play.belief.illusion import Suspect, Suspicion
from bot.play.belief.posterior import Candidate, Context, Posterior
from bot.play.belief.teammates import Role, fit_beside, roles_by_name
from bot.play.belief.world.lineup import FoeTeam
from bot.play.tracker.identity import Sighting, identify
from bot.play.tracker.line import Details
from bot.play.tracker.roster import disown, reassign
from bot.play.tracker.sets import as_in_battle
from bot.play.tracker.state import HIGHEST_LEVEL, MOST_POKEMON, Active, BattleState, Pokemon, Reveal
from engine.dex import load_dex
from engine.probe.passives import healing_on_leaving
from engine.sets import PokemonSet
from sets_db.priors import Prior

_UNLEARNABLE_FLOOR: Final = 1e-7
_NEGLIGIBLE_ODDS: Final = 1e-7
_EVIDENCE_KEPT: Final = 24
_REDRAWS: Final = 8
_COMMON_SPECIES: Final = 100


def _prior_sets(prior: Prior, species: str, led: bool) -> Posterior:
    sets = prior.sets_for(species, led)
    return Posterior.of(Candidate(as_in_battle(prior.format, it.set), it.weight) for it in sets)


@lru_cache(maxsize=2048)
def _unseen_sets(prior: Prior, species: str) -> Posterior:
    return _prior_sets(prior, species, False)


@lru_cache(maxsize=1024)
def _with_gender(guess: PokemonSet, gender: str) -> PokemonSet:
    return guess if guess.gender == gender else replace(guess, gender=gender)


@lru_cache(maxsize=8)
def warm_up(prior: Prior) -> None:
    """Unpack the sets that worlds may draw or team preview may show, so that no decision has to."""
    if prior.format.team_preview:
        dex = load_dex(prior.format.mod)
        for tier in prior.tiers.values() or [prior]:
            for species in sorted(tier.table.species, key=tier.usage, reverse=True)[:_COMMON_SPECIES]:
                tier.sets_for(dex.species(species).name, False)
    else:
        for species in prior.table.species:
            _unseen_sets(prior, species)
    # They last as long as the process, and each full collection that walked them would take 100 ms.
    gc.unfreeze()
    gc.collect()
    gc.freeze()


class TeamBelief:
    def __init__(
        self, context: Context, prior: Prior, state: BattleState, side: int, *, infer: bool = True
    ) -> None:
        self._one_to_a_role = infer and context.format.random_teams and context.format.mechanics.has_hazards
        self._context = context
        self._whole_prior = prior
        self._state = state
        self._side = state.sides[side]
        self._index = side
        self._posteriors: dict[Pokemon, Posterior] = {}
        self._waiting: list[Clue | Reveal] = []
        self.suspicion: Suspicion | None = None
        # The last stay under each name, where that was never shown to be genuine.
        self._unsettled: dict[Pokemon, Suspicion] = {}
        self._roles_taken: set[Role] = set()
        self._one_of_each_item = "itemclause" in context.format.team_rules
        self._items_taken: set[str] = set()

    @cached_property
    def _prior(self) -> Prior:
        """First asked for after team preview, which in Battle Factory shows the tier of both teams."""
        return self._whole_prior.for_teams(it.first_species for side in self._state.sides for it in side.team)

    def add(self, evidence: Clue | Reveal) -> None:
        self._waiting.append(evidence)

    def posterior(self, pokemon: Pokemon) -> Posterior:
        """Supposing that the Pokémon in play is what it seems."""
        found = self._posteriors.get(pokemon)
        if found is None:
            found = _prior_sets(self._prior, pokemon.first_species, pokemon.led)
            found = found.at_level(self._context, min(pokemon.level, HIGHEST_LEVEL))
            if self._roles_taken or self._items_taken:
                found = found.tilted(partial(fit_beside, self._roles_taken, self._items_taken))
            # Until it appears, its forme and level may yet be shown.
            if pokemon.appeared or (self._context.format.team_preview and "*" not in pokemon.first_species):
                self._posteriors[pokemon] = found
        return found

    def overall(self, pokemon: Pokemon) -> Posterior:
        """Allowing that the Pokémon in play may be an Illusion."""
        suspicion = self.suspicion
        if suspicion and suspicion.shown is pokemon and suspicion.suspects:
            found = self.posterior(pokemon)
            return found if found is suspicion.before else found.mixed(suspicion.before, suspicion.doubt)
        return self.posterior(pokemon)

    def enter(self, stay: Active) -> None:
        shown = stay.pokemon
        before = self.posterior(shown)
        if self._context.format.exact_hp:
            self.add(max_hp_clue(self._context.dex, stay))
        previous = self._unsettled.pop(shown, None)
        users = illusion.possible_users(self._state, self._prior, shown)
        if not users:
            return
        suspects = [
            Suspect(
                name,
                entry,
                odds,
                self.posterior(entry) if entry else _prior_sets(self._prior, name, shown.led),
            )
            for name, entry, odds in users
        ]
        self.suspicion = Suspicion(stay, shown, before, suspects)
        may_heal = any(healing_on_leaving(self._context.format.id, it) for it in before.holdings[1])
        illusion.weigh_entry(self.suspicion, previous, may_heal)
        if "illusionlevelmod" not in self._context.format.battle_rules:
            illusion.weigh_level(self.suspicion)
        if self.suspicion.contradicts:
            self._posteriors[shown] = self.suspicion.contradicts.before

    def leave(self) -> None:
        """The Pokémon in play is about to be replaced."""
        self.update()
        suspicion, self.suspicion = self.suspicion, None
        if suspicion is None:
            return
        shown = suspicion.shown
        if suspicion.doubt > 0.5:
            suspect = suspicion.prime_suspect
            real = self._entry_of(suspect)
            reassign(self._state, suspicion.stay, real)
            self._posteriors[shown] = self._posteriors[shown].mixed(suspicion.before, suspicion.doubt)
            self._posteriors[real] = suspect.posterior.noted(f"came in disguised as {shown.species}")
            return
        self._confirm(suspicion)
        if suspicion.suspects:
            if self._posteriors[shown] is not suspicion.before:
                self._posteriors[shown] = self._posteriors[shown].mixed(suspicion.before, suspicion.doubt)
            suspicion.evidence, suspicion.contradicts = [], None
            self._unsettled[shown] = suspicion

    def _entry_of(self, suspect: Suspect) -> Pokemon:
        level = suspect.posterior.likeliest.level
        return suspect.entry or identify(
            self._state, Sighting(self._index, Details(suspect.species, level, "", ""))
        )

    def _confirm(self, suspicion: Suspicion) -> None:
        earlier = suspicion.contradicts
        if earlier and earlier.suspects:
            suspect = earlier.prime_suspect
            real = self._entry_of(suspect)
            disown(suspicion.stay, earlier.stay.before, real)
            self._posteriors[real] = suspect.posterior.noted(f"came in disguised as {earlier.shown.species}")

    def update(self) -> None:
        """Take in the waiting evidence."""
        # What was announced goes first, which leaves fewer sets to ask the engine about.
        waiting = sorted(self._waiting, key=lambda it: isinstance(it, Clue))
        self._waiting = []
        suspicion, active = self.suspicion, self._side.active
        if active and active.pokemon in self._posteriors:
            self._correct_forme(active.pokemon)
            self._correct_level(active.pokemon)
        if suspicion and suspicion.stay.pokemon is not suspicion.shown:
            waiting = sorted([*suspicion.evidence, *waiting], key=lambda it: isinstance(it, Clue))
            self._posteriors[suspicion.shown] = suspicion.before
            real = suspicion.stay.pokemon
            self._posteriors[real] = self.posterior(real).noted(f"was disguised as {suspicion.shown.species}")
            suspicion = self.suspicion = None
        elif suspicion and suspicion.stay.proven:
            self._confirm(suspicion)
            suspicion = self.suspicion = None
        for evidence in waiting:
            pokemon = evidence.stay.pokemon
            self._posteriors[pokemon], chance = self._weigh(
                self.posterior(pokemon), evidence, add_variants=True
            )
            if suspicion and evidence.stay is suspicion.stay:
                self._weigh_suspects(suspicion, evidence, chance)
            if isinstance(evidence, Reveal):
                self._deny_teammates(pokemon, evidence)

    def _deny_teammates(self, holder: Pokemon, reveal: Reveal) -> None:
        """Some roles go to one member of a dealt team, and under Item Clause so does each item."""
        value, roles, items = str(reveal.value), set[Role](), set[str]()
        if self._one_to_a_role and (role := roles_by_name(self._context.dex).get(value)):
            roles = {role} - self._roles_taken
        if self._one_of_each_item and reveal.kind == "item" and value:
            items = {value} - self._items_taken
        if roles or items:
            self._roles_taken |= roles
            self._items_taken |= items
            for pokemon, posterior in self._posteriors.items():
                if pokemon is not holder:
                    self._posteriors[pokemon] = posterior.tilted(partial(fit_beside, roles, items))

    def _correct_forme(self, pokemon: Pokemon) -> None:
        """Start again if an Illusion user that was only suspected turns out to be its other forme."""
        dex = self._context.dex
        believed, shown = (
            dex.species(self._posteriors[pokemon].likeliest.species),
            dex.species(pokemon.species),
        )
        if "illusion" in shown.abilities and believed.id != shown.id:
            del self._posteriors[pokemon]
            found = self.posterior(pokemon)
            for move in pokemon.moves:
                found = found.revealed(
                    self._context, "move", move, self._context.tolerance.announcement_floor
                )[0]
            self._posteriors[pokemon] = found

    def _correct_level(self, pokemon: Pokemon) -> None:
        """An Illusion may have hidden it."""
        posterior, level = self._posteriors[pokemon], min(pokemon.level, HIGHEST_LEVEL)
        if posterior.likeliest.level != level:
            self._posteriors[pokemon] = posterior.at_level(self._context, level)

    def _weigh_suspects(self, suspicion: Suspicion, evidence: Clue | Reveal, genuine: float) -> None:
        if isinstance(evidence, Reveal) or len(suspicion.evidence) < _EVIDENCE_KEPT:
            suspicion.evidence.append(evidence)
        for suspect in suspicion.suspects:
            suspect.posterior, chance = self._weigh(suspect.posterior, evidence, add_variants=False)
            suspect.odds = min(suspect.odds * chance / genuine, 1 / _NEGLIGIBLE_ODDS)
        suspicion.suspects = [it for it in suspicion.suspects if it.odds > _NEGLIGIBLE_ODDS]

    def _weigh(
        self, posterior: Posterior, evidence: Clue | Reveal, add_variants: bool
    ) -> tuple[Posterior, float]:
        context = self._context
        if isinstance(evidence, Clue):
            return posterior.updated(context, evidence, add_variants=add_variants)
        if evidence.kind == "max_move":
            return posterior.updated(
                context, max_move_clue(context.dex, evidence.stay, str(evidence.value)), add_variants=False
            )
        floor = context.tolerance.announcement_floor
        learnsets_hold = "obtainablemoves" in context.format.team_rules
        if (
            learnsets_hold
            and evidence.kind == "move"
            and evidence.value not in self._prior.learnable(posterior.likeliest.species)
        ):
            floor = _UNLEARNABLE_FLOOR if evidence.value in context.dex.all_moves else floor
        return posterior.revealed(context, evidence.kind, evidence.value, floor)

    def sample(self, count: int, rng: random.Random) -> list[FoeTeam]:
        """Each Pokémon's draws are spread evenly over its posterior, so that few worlds cover it well."""
        draws = {}
        for pokemon in self._side.team:
            posterior, offset = self.posterior(pokemon), rng.random()
            spread = [posterior.at_quantile((place + offset) / count) for place in range(count)]
            rng.shuffle(spread)
            draws[pokemon] = [_with_gender(guess, pokemon.gender) for guess in spread]
        return [
            self._complete({it: drawn[index] for it, drawn in draws.items()}, rng) for index in range(count)
        ]

    def _complete(self, seen: dict[Pokemon, PokemonSet], rng: random.Random) -> FoeTeam:
        if self._one_of_each_item:
            self._separate_items(seen, rng)
        team = FoeTeam(seen)
        species = [pokemon.first_species for pokemon in seen]
        suspicion = self.suspicion
        if suspicion and suspicion.suspects and rng.random() < suspicion.doubt:
            [suspect] = rng.choices(suspicion.suspects, [it.odds for it in suspicion.suspects])
            seen[suspicion.shown] = _with_gender(suspicion.before.sample(rng), suspicion.shown.gender)
            team.impostor, team.impostor_entry = suspect.posterior.sample(rng), suspect.entry
            species += [] if suspect.entry else [suspect.species]
        if (missing := self._side.team_size - len(species)) > 0:
            names = self._prior.sample_teammates(species, min(missing, MOST_POKEMON), rng)
            team.unseen = [self._draw_unseen(name, rng) for name in names]
        return team

    def _separate_items(self, seen: dict[Pokemon, PokemonSet], rng: random.Random) -> None:
        """Draw again for a Pokémon whose item a teammate holds. Those whose item is known choose first."""
        held: set[str] = set()
        for pokemon in sorted(seen, key=lambda it: (it.first_item is None, rng.random())):
            for _ in range(_REDRAWS):
                if pokemon.first_item is not None or seen[pokemon].item not in held:
                    break
                seen[pokemon] = _with_gender(self.posterior(pokemon).sample(rng), pokemon.gender)
            held |= {seen[pokemon].item} - {""}

    def _draw_unseen(self, species: str, rng: random.Random) -> PokemonSet:
        sets = _unseen_sets(self._prior, species)
        for _ in range(_REDRAWS):
            guess = sets.sample(rng)
            if not self._roles_taken or rng.random() < fit_beside(self._roles_taken, (), guess):
                break
        return guess
