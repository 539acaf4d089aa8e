"""Sensible sets for a species that no data covers, from its learnset, types and stats."""

import random
from collections import defaultdict
from dataclasses import replace
from typing import Final

from engine.dex import Dex, MoveData, SpeciesData, to_id
from engine.sets import PokemonSet
from sets_db.format_facts import deals_generated_sets
from sets_db.ids import ids
from sets_db.legality import Legality
from sets_db.megas import before_mega
from sets_db.spreads import (
    ATK,
    SPA,
    generated_build,
    is_recovery,
    likely_spreads,
    raises,
    usual_power,
    with_spread,
)
from sets_db.table import WeightedSet, normalised

_DRAWS: Final = 12
# Their listed power flatters them.
_AWKWARD: Final = ids(
    "explosion selfdestruct mistyexplosion focuspunch dreameater lastresort belch steelroller synchronoise "
    "futuresight burnup steelbeam thrash uproar takedown megakick snore skydrop shelltrap "
    "hiddenpower frustration"
)
_SUPPORT: Final = ids(
    "stealthrock spikes stickyweb toxicspikes willowisp thunderwave toxic spore sleeppowder lovelykiss glare "
    "stunspore leechseed defog rapidspin knockoff uturn voltswitch flipturn partingshot taunt encore"
)


def required_item(species: SpeciesData) -> str:
    return to_id(species.raw.get("requiredItems", [""])[0])


def improvise(
    legality: Legality, species: SpeciesData, item: str = "", highest_level: int = 100
) -> tuple[WeightedSet, ...]:
    """The same answer every time, and never an empty one. `highest_level` is a generator's."""
    dex, format = legality.dex, legality.format
    pool = [dex.move(move) for move in sorted(legality.learnset(species.id) - legality.banned_moves)]
    if not pool:
        pool = [move for move in dex.all_moves.values() if _is_staple(move, species)]
    side = "Physical" if species.base_stats[ATK] >= species.base_stats[SPA] else "Special"
    attacks = _best_of_each_type(pool, species, side)
    stat = "atk" if side == "Physical" else "spa"
    extras = [move.id for move in pool if move.id in _SUPPORT or is_recovery(move) or stat in raises(move)]
    own = before_mega(dex, species.id).abilities
    abilities = [name for name in own if name not in legality.banned_abilities] or [""]

    rng = random.Random(species.id)
    weights: dict[PokemonSet, float] = defaultdict(float)
    for _ in range(_DRAWS):
        moves = _draw_moves(rng, attacks, extras, pool)
        pokemon = PokemonSet(
            species.id,
            moves,
            format.level,
            ability=rng.choice(abilities) if dex.mechanics.has_abilities else "noability",
            item=item or _draw_item(legality, rng, species, moves, side),
            tera_type=_draw_tera(rng, species) if format.tera else "",
        )
        if deals_generated_sets(format):
            weights[_as_generated(dex, pokemon, species, highest_level)] += 1
        else:
            for spread, weight in likely_spreads(dex, pokemon).items():
                weights[with_spread(dex, pokemon, spread)] += weight
    ranked = sorted(weights.items(), key=lambda pair: -pair[1])
    return normalised([WeightedSet(pokemon, weight) for pokemon, weight in ranked])


def _is_staple(move: MoveData, species: SpeciesData) -> bool:
    ordinary = "protect" in move.flags and not move.raw.get("isNonstandard") and not move.raw.get("scripted")
    return ordinary and 80 <= move.power <= 100 and move.type in (*species.types, "Ground", "Ice", "Fire")


def _best_of_each_type(pool: list[MoveData], species: SpeciesData, side: str) -> dict[str, float]:
    best: dict[str, tuple[float, str]] = {}
    for move in pool:
        if usual_power(move) and move.id not in _AWKWARD and not move.flags & {"recharge", "charge"}:
            worth = min(usual_power(move), 110) * ((move.accuracy or 100) / 100) ** 1.5
            worth *= (1 if move.category == side else 0.6) * (2 if move.type in species.types else 1)
            worth *= 0.7 if move.type == "Normal" else 1
            best[move.type] = max(best.get(move.type, (0.0, "")), (worth, move.id))
    return {move: worth**4 for worth, move in best.values()}


def _draw_moves(
    rng: random.Random, attacks: dict[str, float], extras: list[str], pool: list[MoveData]
) -> tuple[str, ...]:
    chosen = rng.sample(extras, min(len(extras), rng.choice((0, 1, 1, 2))))
    by_luck = sorted(attacks, key=lambda move: rng.expovariate(attacks[move]))
    ordered = dict.fromkeys([*chosen, *by_luck, *extras, *(move.id for move in pool)])
    return tuple(sorted(list(ordered)[:4]))


def _draw_item(
    legality: Legality, rng: random.Random, species: SpeciesData, moves: tuple[str, ...], side: str
) -> str:
    dex = legality.dex
    if not dex.mechanics.has_items:
        return ""
    items = ["leftovers", "heavydutyboots", "lifeorb", "focussash"]
    if all(dex.move(move).category != "Status" for move in moves):
        items = [
            "choiceband" if side == "Physical" else "choicespecs",
            "choicescarf",
            "lifeorb",
            "assaultvest",
        ]
    items += ["eviolite"] * 6 * bool(species.raw.get("nfe"))
    allowed = dex.all_items.keys() - legality.banned_items
    return rng.choice([item for item in items if item in allowed] or sorted(allowed & {"leftovers"}) or [""])


def _draw_tera(rng: random.Random, species: SpeciesData) -> str:
    return str(
        species.raw.get("requiredTeraType") or rng.choice([*species.types * 2, "Steel", "Water", "Fairy"])
    )


def _as_generated(dex: Dex, pokemon: PokemonSet, species: SpeciesData, highest_level: int) -> PokemonSet:
    """Flat EVs, and a level that falls as the base stats rise, as the generator's do."""
    level = round((115 if dex.mechanics.has_dvs else 128) - sum(species.base_stats) / 12)
    evs, ivs = generated_build(dex)
    return replace(pokemon, level=min(highest_level, max(60, level)), evs=evs, ivs=ivs)
