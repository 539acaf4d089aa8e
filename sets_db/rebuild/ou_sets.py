"""The built-in OU prior, from the Showdown package's factory sets, random-battle sets and learnsets."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, Final

from engine.dex import Dex, SpeciesData, load_dex
from engine.formats import Format
from engine.sets import PokemonSet
from sets_db.ids import ids
from sets_db.improvise import required_item
from sets_db.learnsets import Learnsets
from sets_db.marginals import Marginals, added, likeliest, marginals_of, scaled, slots
from sets_db.names import find_id, held_species
from sets_db.ou.coherence import item_fit
from sets_db.ou.compose import compose, draws_for
from sets_db.ou.templates import expand
from sets_db.progress import Progress
from sets_db.rebuild.showdown import Call, ask
from sets_db.spreads import likely_spreads, main_attacks, uses_own_stat, with_spread
from sets_db.table import (
    DATA_DIR,
    Entry,
    Table,
    WeightedSet,
    decode_set,
    encode_set,
    mixture,
    read_table,
    table_path,
)

# How much each source says of a species in OU, where it has sets for it.
_OU_FACTORY: Final = 1.0
_OTHER_FACTORY: Final = 0.4
_BATTLE_STADIUM: Final = 0.1
_RANDOM_BATTLE: Final = 0.25
# Relative usage. The package has no statistics, but a tier is itself a band of usage.
_TIER_USAGE: Final = {
    "OU": 100.0,
    "(OU)": 30.0,
    "UUBL": 20.0,
    "UU": 12.0,
    "RUBL": 6.0,
    "RU": 4.0,
    "NUBL": 3.0,
    "NU": 2.0,
    "NFE": 0.1,
    "LC": 0.05,
}
_LOW_TIER_USAGE: Final = 1.0
_BANNED_USAGE: Final = 0.01
# The share of each kind of trait left to what no source gives the species, and how many such traits it gets.
_ROOM: Final = {"moves": (0.12, 12), "items": (0.15, 6), "tera_types": (0.3, 8), "abilities": (0.05, 3)}
# Of use only with a certain ability, type or stage of growth.
_SPECIALIST_ITEMS: Final = ids("boosterenergy eviolite blacksludge toxicorb flameorb damprock heatrock")

_Sources = dict[str, list[tuple[float, Sequence[WeightedSet]]]]


def build_ou_table(format: Format, call: Call, folder: Path, progress: Progress) -> Table:
    """`folder` holds the learnsets. Its random-battle sets are used, or else the shipped ones."""
    counted = table_path(folder, f"gen{format.gen}randombattle")
    dex = load_dex(format.gen)
    rules = Learnsets(format.gen, folder)
    sources: _Sources = defaultdict(list)
    ranks = _add_factory_sets(sources, format, call) if format.gen > 1 else {}
    _add_random_sets(sources, dex, read_table(counted if counted.exists() else DATA_DIR / counted.name))
    legal = {
        key: mixture(*((share, [e for e in sets if _is_allowed(e.set, rules)]) for share, sets in parts))
        for key, parts in sources.items()
    }
    known = {key: sets for key, sets in legal.items() if sets}
    usage = _usage(rules, ranks, list(known))
    habits = _Habits(dex, rules, known, usage)
    entries = {}
    for done, (key, share) in enumerate(usage.items()):
        progress(f"{format.id}: species", done, len(usage))
        sets = compose(dex, known[key], habits.target(key), draws_for(share)) if key in known else ()
        entries[key] = Entry(float(f"{share:.3g}"), [encode_set(entry.set, entry.weight) for entry in sets])
    kinds = "random-battle sets" if format.gen == 1 else "factory sets, random-battle sets"
    return Table(format.id, f"built in: {kinds} and learnsets of Showdown {ask(call, 'version')}", entries)


def _add_factory_sets(sources: _Sources, format: Format, call: Call) -> dict[str, float]:
    """Returns the factory's own ranking of OU, from 1 to 10, where it has one."""
    tiers = ask(call, "file", name=f"gen{format.gen}/factory-sets.json")
    stadium = ask(call, "file", name=f"gen{format.gen}/bss-factory-sets.json")
    # Little Cup spreads are made for level 5.
    tiers.pop("LC", None)
    find = partial(find_id, format.gen)
    groups = [(_OU_FACTORY if tier == "OU" else _OTHER_FACTORY, rows) for tier, rows in tiers.items()]
    for share, rows in [*groups, (_BATTLE_STADIUM, stadium)]:
        for name, row in rows.items():
            if key := held_species(format.gen, name):
                templates: list[dict[str, Any]] = row["sets"]
                sets = mixture(*((raw.get("weight", 1), expand(format, key, raw, find)) for raw in templates))
                sources[key].append((share, sets))
    return {name: row["weight"] for name, row in tiers["OU"].items() if "weight" in row}


def _add_random_sets(sources: _Sources, dex: Dex, table: Table) -> None:
    for key, entry in table.species.items():
        sets = []
        for row in entry.sets:
            found, _ = decode_set(row, key)
            pokemon = replace(found.set, level=100, gigantamax=False)
            for spread, weight in likely_spreads(dex, pokemon).items():
                sets.append(WeightedSet(with_spread(dex, pokemon, spread), found.weight * weight))
        sources[key].append((_RANDOM_BATTLE, sets))


def _is_allowed(pokemon: PokemonSet, rules: Learnsets) -> bool:
    # A banned species is met only in games played under other rules.
    return pokemon.species not in rules.ou_tiers or (
        rules.moves_of(pokemon.species).difference(rules.banned_moves).issuperset(pokemon.moves)
        and pokemon.item not in rules.banned_items
        and pokemon.ability not in rules.banned_abilities
    )


def _usage(rules: Learnsets, ranks: dict[str, float], with_sets: list[str]) -> dict[str, float]:
    relative = dict.fromkeys(with_sets, _BANNED_USAGE)
    for key, tier in rules.ou_tiers.items():
        by_tier = _TIER_USAGE.get(tier, _LOW_TIER_USAGE)
        relative[key] = (by_tier + 4 * ranks[key] ** 2) / 2 if key in ranks else by_tier
    return scaled(relative, 6)


class _Habits:
    """What the format's sets tend to hold, which suggests what else a species might."""

    def __init__(
        self, dex: Dex, rules: Learnsets, known: dict[str, tuple[WeightedSet, ...]], usage: dict[str, float]
    ) -> None:
        self._dex = dex
        self._rules = rules
        self._known = known
        self._own = {key: marginals_of(sets) for key, sets in known.items()}
        weights = {key: usage[key] ** 0.5 for key in known if key in rules.ou_tiers}
        self._overall = {
            kind: added(*(scaled(self._own[key][kind], weight) for key, weight in weights.items()))
            for kind in _ROOM
        }
        tied = {*_SPECIALIST_ITEMS, *map(required_item, dex.all_species.values())}
        self._general_items = {
            item: share for item, share in self._overall["items"].items() if item not in tied
        }
        learners = added(*(dict.fromkeys(rules.moves_of(key), weight) for key, weight in weights.items()))
        # A move that few can learn and all of those use is a strong move.
        moves = self._overall["moves"]
        self._uptake = {move: share / (learners[move] + 1) for move, share in moves.items()}

    def target(self, key: str) -> Marginals:
        species = self._dex.species(key)
        abilities = [name for name in species.abilities if name not in self._rules.banned_abilities]
        others = {
            "moves": self._other_moves(species),
            "items": {} if required_item(species) else self._other_items(key),
            "tera_types": {} if species.raw.get("requiredTeraType") else self._overall["tera_types"],
            "abilities": dict.fromkeys(abilities, 1.0) if self._dex.gen > 1 else {},
        }
        target = dict(self._own[key])
        for kind, (room, count) in _ROOM.items():
            # The moves that a source already gives it need no more room.
            unused = {
                name: share
                for name, share in others[kind].items()
                if share and target[kind].get(name, 0) < 0.1
            }
            if extra := likeliest(unused, count):
                own = {name: share * (1 - room) for name, share in target[kind].items()}
                target[kind] = added(own, scaled(extra, room * slots(kind)))
        return target

    def _other_items(self, key: str) -> dict[str, float]:
        sets = self._known[key][:20]
        return {
            item: share
            * sum(entry.weight * min(1, item_fit(self._dex, item, entry.set.moves)) for entry in sets)
            for item, share in self._general_items.items()
        }

    def _other_moves(self, species: SpeciesData) -> dict[str, float]:
        sides = {"Physical": 0.05, "Special": 0.05}
        for entry in self._known[species.id]:
            for side, count in zip(list(sides), main_attacks(self._dex, entry.set.moves), strict=True):
                sides[side] += entry.weight * count
        worth = {}
        for key in self._rules.moves_of(species.id) & self._uptake.keys():
            move = self._dex.move(key)
            worth[key] = self._uptake[key]
            if uses_own_stat(move):
                worth[key] *= sides[move.category] / max(sides.values())
                worth[key] *= 2.5 if move.type in species.types else 1
        return worth
