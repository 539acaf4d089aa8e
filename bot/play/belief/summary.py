"""Beliefs as plain data, for display and storage."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Final

from bot.play.belief.posterior import Marginals, Posterior, item_label
from bot.play.belief.team import TeamBelief
from bot.play.tracker.state import BattleState, Pokemon
from engine.dex import Dex

_NEGLIGIBLE: Final = 5e-5
_WORTH_A_WARNING: Final = 0.05


@dataclass(frozen=True)
class PokemonBelief:
    """Each table maps a display name to its probability, likeliest first."""

    species: str
    active: bool
    # The share of its HP that is left.
    hp: float
    status: str
    # The item that it began with; "No item" is a name too.
    items: dict[str, float]
    abilities: dict[str, float]
    moves: dict[str, float]
    tera_types: dict[str, float]
    revealed_moves: list[str]
    evidence: list[str]


@dataclass(frozen=True)
class Beliefs:
    # The foe's Pokémon that have been seen, in play or at team preview, but not those known to be left out.
    pokemon: list[PokemonBelief]
    unseen: int


def _table(shares: Mapping[str, float], label: Callable[[str], str]) -> dict[str, float]:
    ranked = sorted(shares.items(), key=lambda pair: (-pair[1], pair[0]))
    return {label(key): min(1.0, round(share, 4)) for key, share in ranked if share >= _NEGLIGIBLE}


@lru_cache(maxsize=64)
def _labelled(dex: Dex, posterior: Posterior) -> Marginals:
    items, abilities, moves, tera_types = posterior.marginals
    return Marginals(
        _table(items, lambda item: item_label(dex, item)) if dex.mechanics.has_items else {},
        _table(abilities, dex.ability_name) if dex.mechanics.has_abilities else {},
        _table(moves, lambda move: dex.move(move).name),
        _table(tera_types, str) if dex.mechanics.has_tera else {},
    )


def _summarise(state: BattleState, team: TeamBelief, pokemon: Pokemon) -> PokemonBelief:
    dex, active = state.dex, state.sides[pokemon.side].active
    posterior = team.overall(pokemon)
    items, abilities, moves, tera_types = _labelled(dex, posterior)
    evidence, shown = list(posterior.notes), pokemon
    suspicion = team.suspicion
    if suspicion and suspicion.shown is pokemon and suspicion.doubt >= _WORTH_A_WARNING:
        evidence.append(f"may be {suspicion.prime_suspect.species} in disguise: {suspicion.doubt:.0%}")
        shown = suspicion.stay.before if suspicion.doubt > 0.5 else pokemon
    return PokemonBelief(
        species=pokemon.species,
        active=active is not None and active.pokemon is pokemon,
        hp=pokemon.hp / pokemon.max_hp,
        status=pokemon.status,
        items=dict(items),
        abilities=dict(abilities),
        moves=dict(moves),
        tera_types=dict(tera_types),
        revealed_moves=[dex.move(move).name for move in shown.moves],
        evidence=evidence,
    )


def summarise(state: BattleState, team: TeamBelief, side: int) -> Beliefs:
    foes = state.sides[side]
    unseen = max(0, foes.team_size - len(foes.team))
    return Beliefs([_summarise(state, team, pokemon) for pokemon in foes.playing], unseen)
