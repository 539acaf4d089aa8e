"""The built-in prior of a format in which players bring teams, from the sets in the Showdown package."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Final

from engine.dex import MoveData, SpeciesData
from engine.sets import PokemonSet
from sets_db.composition.coherence import item_fit, move_fit
from sets_db.composition.compose import compose, draws_for
from sets_db.format_facts import base_format
from sets_db.ids import ids
from sets_db.improvise import improvise, required_item
from sets_db.legality import Legality
from sets_db.marginals import Marginals, added, likeliest, marginals_of, scaled, slots
from sets_db.megas import before_mega, filed_species
from sets_db.progress import Progress
from sets_db.rebuild.showdown import Call, ask
from sets_db.rebuild.usage import estimate_usage, own_tier
from sets_db.rebuild.written_sets import WrittenSets
from sets_db.spreads import main_attacks, uses_own_stat
from sets_db.table import DATA_DIR, Entry, Table, WeightedSet, encode_set, mixture, read_table, table_path

# To keep the files small, a tier leaves the species that are rarer than this to its base format, and draws
# its sets as for a species this many times rarer.
_COMMON_USAGE: Final = 0.008
_COARSER: Final = 3
_LEAST_USAGE: Final = 1e-6
# The share of each kind of trait left to what no source gives the species, and how many such traits it gets.
_ROOM: Final = {"moves": (0.12, 12), "items": (0.15, 6), "tera_types": (0.3, 8), "abilities": (0.05, 3)}
# Of use only with a certain ability, type or stage of growth.
_SPECIALIST_ITEMS: Final = ids("boosterenergy eviolite blacksludge toxicorb flameorb damprock heatrock")
_FOR_TEAMMATES: Final = ids(
    "defog rapidspin wish healbell aromatherapy stealthrock spikes toxicspikes stickyweb"
)


class TierSets:
    def __init__(self, legality: Legality, call: Call, folder: Path) -> None:
        self._legality = legality
        self._format = format = legality.format
        self._is_base = format == base_format(format)
        self._version = ask(call, "version")
        if format.picked_size == 1:
            # Nothing forbids these, but nobody would bring them to a game of one against one.
            legality.banned_moves |= {key for key, it in legality.dex.all_moves.items() if _needs_a_bench(it)}
        tier = own_tier(legality, ask(call, "tierSizes", format=format.id))
        self._written = written = WrittenSets(legality, tier, call, folder)
        self._known = written.sets()
        with_sets = list(self._known) if self._is_base else []
        self.usage = estimate_usage(legality, tier, written.ranks(), written.by_strength(), with_sets)
        if not self._is_base:
            self._keep_own_species(folder)

    def table(self, progress: Progress) -> Table:
        habits = _Habits(self._legality, self._known, self.usage)
        entries = {}
        for done, (key, share) in enumerate(self.usage.items()):
            progress(f"{self._format.id}: species", done, len(self.usage))
            sets: Sequence[WeightedSet] = ()
            if key in self._known:
                draws = draws_for(share if self._is_base else share / _COARSER)
                sets = compose(self._legality.dex, self._known[key], habits.target(key), draws)
            usage = float(f"{max(share, _LEAST_USAGE):.3g}")
            entries[key] = Entry(usage, [encode_set(entry.set, entry.weight) for entry in sets])
        kinds = "factory sets, random-battle sets" if self._written.has_factory else "random-battle sets"
        return Table(self._format.id, f"built in: {kinds} and learnsets of Showdown {self._version}", entries)

    def best_sets(self, species: str) -> Sequence[WeightedSet]:
        return self._written.best_sets(species) or self._known.get(species, ())

    def _keep_own_species(self, folder: Path) -> None:
        """Every common species gets sets of its own, and a rare one only if the base format has none."""
        path = table_path(folder, base_format(self._format).id)
        base = read_table(path if path.exists() else DATA_DIR / path.name).species
        forbidden = self._written.sets(only_allowed=False)
        own = {}
        for key, share in self.usage.items():
            if share >= _COMMON_USAGE:
                own[key] = self._known.get(key) or self._mended(key, forbidden.get(key, ()))
            elif key in self._known and not (key in base and base[key].sets):
                own[key] = self._known[key]
        self._known = own

    def _mended(self, key: str, forbidden: Sequence[WeightedSet]) -> tuple[WeightedSet, ...]:
        """For a species with no allowed set: its other sets, with improvised parts for the forbidden ones."""
        legality, species = self._legality, self._legality.dex.species(key)
        improvised = improvise(legality, species, required_item(species))
        allowed = legality.listed_moves(key) - legality.banned_moves
        spare = [*marginals_of(forbidden)["moves"], *marginals_of(improvised)["moves"]]

        def mend(pokemon: PokemonSet) -> PokemonSet:
            moves = [move for move in pokemon.moves if move in allowed]
            for move in spare:
                suits = all(move != it and move_fit(legality.dex, it, move) > 0.2 for it in moves)
                if len(moves) < 4 and move in allowed and suits:
                    moves.append(move)
            pokemon, stand_in = replace(pokemon, moves=tuple(sorted(moves))), improvised[0].set
            if pokemon.ability in legality.banned_abilities:
                pokemon = replace(pokemon, ability=stand_in.ability)
            if pokemon.item in legality.banned_items or filed_species(legality.dex, key, pokemon.item) != key:
                pokemon = replace(pokemon, item=stand_in.item)
            return pokemon

        mended = [WeightedSet(mend(entry.set), entry.weight) for entry in forbidden]
        whole = [
            it
            for it in mended
            if len(it.set.moves) == 4 and item_fit(legality.dex, it.set.item, it.set.moves)
        ]
        return mixture((1, whole)) or improvised


def _needs_a_bench(move: MoveData) -> bool:
    switches = move.raw.get("selfSwitch") or move.raw.get("forceSwitch")
    return bool(switches or move.raw.get("selfdestruct")) or move.id in _FOR_TEAMMATES


class _Habits:
    """What the format's sets tend to hold, which suggests what else a species might."""

    def __init__(
        self, legality: Legality, known: dict[str, tuple[WeightedSet, ...]], usage: dict[str, float]
    ) -> None:
        self._dex = dex = legality.dex
        self._legality = legality
        self._known = known
        self._own = {key: marginals_of(sets) for key, sets in known.items()}
        weights = {key: usage[key] ** 0.5 for key in known if key in legality.species}
        self._overall = {
            kind: added(*(scaled(self._own[key][kind], weight) for key, weight in weights.items()))
            for kind in _ROOM
        }
        tied = {*_SPECIALIST_ITEMS, *map(required_item, dex.all_species.values())}
        tied |= {key for key, row in dex.all_items.items() if "itemUser" in row}
        self._general_items = {
            item: share for item, share in self._overall["items"].items() if item not in tied
        }
        learners = added(
            *(dict.fromkeys(legality.listed_moves(key), weight) for key, weight in weights.items())
        )
        # A move that few can learn and all of those use is a strong move.
        moves = self._overall["moves"]
        self._uptake = {move: share / (learners.get(move, 0) + 1) for move, share in moves.items()}

    def target(self, key: str) -> Marginals:
        species = self._dex.species(key)
        abilities = [
            name
            for name in before_mega(self._dex, key).abilities
            if name not in self._legality.banned_abilities
        ]
        others = {
            "moves": self._other_moves(species),
            "items": {} if required_item(species) else self._other_items(key),
            "tera_types": {} if species.raw.get("requiredTeraType") else self._overall["tera_types"],
            "abilities": dict.fromkeys(abilities, 1.0) if self._dex.mechanics.has_abilities else {},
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
        for key in self._legality.listed_moves(species.id) & self._uptake.keys():
            move = self._dex.move(key)
            worth[key] = self._uptake[key]
            if uses_own_stat(move):
                worth[key] *= sides[move.category] / max(sides.values())
                worth[key] *= 2.5 if move.type in species.types else 1
        return worth
