"""Built-in teams: common species with written sets, put together as a player would."""

import math
import random
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Final

from engine.dex import Dex, load_dex
from engine.formats import Format
from engine.sets import PokemonSet, set_from_showdown
from sets_db.errors import SetsError
from sets_db.format_facts import full_team_size, shares_a_type
from sets_db.hidden_power import as_played
from sets_db.ids import ids
from sets_db.legality import Legality
from sets_db.megas import before_mega, filed_species, uses_the_teams_mega
from sets_db.rebuild.screening import showdown_set
from sets_db.rebuild.showdown import Call, ask
from sets_db.spreads import CHOICE_ITEMS, SPE, main_attacks
from sets_db.table import Entry, WeightedSet
from sets_db.teammates import UsageTeammates
from sets_db.teams.writing import export_text

# A rebuild leaves alone any file that begins otherwise.
BUILT_MARK: Final = "# Made by forewarn sets rebuild."
_TEAMS: Final = 4
_TRIES: Final = 1500
_CANDIDATE_SPECIES: Final = 45
_SETS_A_SPECIES: Final = 12
_STALENESS: Final = 1.5
_HAZARDS: Final = ids("stealthrock stoneaxe")
_REMOVAL: Final = ids("defog rapidspin mortalspin tidyup")
# What only works beside a teammate with one of these abilities.
_NEEDS: Final = {
    **dict.fromkeys(ids("swiftswim raindish"), ids("drizzle")),
    **dict.fromkeys(ids("chlorophyll solarpower"), ids("drought orichalcumpulse")),
    **dict.fromkeys(ids("sandrush sandforce"), ids("sandstream")),
    **dict.fromkeys(ids("slushrush auroraveil"), ids("snowwarning")),
    **dict.fromkeys(ids("surgesurfer electricseed risingvoltage"), ids("electricsurge hadronengine")),
    "grassyseed": ids("grassysurge"),
    "psychicseed": ids("psychicsurge"),
}
_WEATHER_SETTERS: Final = ids("drizzle drought orichalcumpulse sandstream snowwarning")
# These want a whole team built round them.
_PLANS: Final = ids("trickroom batonpass raindance sunnyday damprock heatrock terrainextender")
# A team has little use for a second of each.
_ONE_IS_ENOUGH: Final = CHOICE_ITEMS | ids("spikes toxicspikes stickyweb terablast focussash lightclay")

_Team = Sequence[PokemonSet]


def build_teams(
    legality: Legality, usage: dict[str, float], sets_of: Callable[[str], Sequence[WeightedSet]], call: Call
) -> str:
    """The text of a backup file."""
    format = legality.format
    # A team of one type must reach further down the list.
    count = _CANDIDATE_SPECIES * (4 if shares_a_type(format) else 1)
    common = sorted(legality.species, key=lambda key: -usage[key])[:count]
    options = {key: sets for key in common if (sets := _accepted(format, sets_of(key), call))}
    sampler = UsageTeammates(legality, {key: Entry(usage[key], []) for key in options})
    rng = random.Random(format.id)
    drafts = []
    for _ in range(_TRIES):
        species = sampler.sample((), full_team_size(format), rng)
        if len({legality.dex.species(key).base_species for key in species}) == full_team_size(format):
            species.sort(key=lambda key: -usage[key])
            team = _with_sets(format, [options[key] for key in species], rng)
            popularity = sum(math.log(usage[key]) for key in species)
            drafts.append((popularity - _faults(legality.dex, format, team), team))

    teams: list[_Team] = []
    while len(teams) < _TEAMS:
        used = Counter(pokemon.species for team in teams for pokemon in team)
        # The teams should differ, but not in the species that nearly every team has.
        staleness = {key: _STALENESS * n * (1 - usage.get(key, 0)) for key, n in used.items()}
        drafts.sort(key=lambda draft: sum(staleness.get(it.species, 0) for it in draft[1]) - draft[0])
        while drafts and _checked(format, drafts[0][1], call) is None:
            del drafts[0]
        if not drafts:
            raise SetsError(f"Showdown's validator accepts too few of the teams drafted for {format.id}")
        teams.append(drafts.pop(0)[1])
    return f"{BUILT_MARK}\n\n" + "\n".join(_backup_entry(legality, n, it) for n, it in enumerate(teams, 1))


def _accepted(format: Format, sets: Sequence[WeightedSet], call: Call) -> list[WeightedSet]:
    """The likeliest sets that the validator passes, as it hands them to the battle."""
    dex = load_dex(format.mod)
    held = [replace(it.set, species=before_mega(dex, it.set.species).id) for it in sets[:_SETS_A_SPECIES]]
    checked = (
        (_checked(format, [pokemon], call, whole=False), it.weight)
        for pokemon, it in zip(held, sets, strict=False)
    )
    return [WeightedSet(found[0], weight) for found, weight in checked if found]


def _checked(format: Format, team: _Team, call: Call, whole: bool = True) -> _Team | None:
    sets = list(map(showdown_set, team))
    answer = ask(call, "validated", format=format.id, sets=sets, whole=whole)
    if answer is None:
        return None
    return [
        replace(ours, species=theirs.species, moves=theirs.moves, ability=theirs.ability)
        for ours, theirs in zip(team, map(set_from_showdown, answer), strict=True)
    ]


def _with_sets(format: Format, options: Sequence[Sequence[WeightedSet]], rng: random.Random) -> _Team:
    team: list[PokemonSet] = []
    for sets in options:
        taken = {pokemon.item for pokemon in team} if "itemclause" in format.team_rules else set()
        free = [entry for entry in sets if entry.set.item not in taken] or sets
        team.append(rng.choices(free, [entry.weight for entry in free])[0].set)
    return team


def _faults(dex: Dex, format: Format, team: _Team) -> float:
    """What a player would hold against the team, on the scale of the logarithm of usage."""
    have = Counter(trait for it in team for trait in (*it.moves, it.item, it.ability))
    faults = 4.0 * sum(have.keys().isdisjoint(_NEEDS[trait]) for trait in have if trait in _NEEDS)
    faults += 3 * max(0, len(_WEATHER_SETTERS & have.keys()) - 1) + 2 * len(_PLANS & have.keys())
    faults += sum(max(0, have[trait] - 1) for trait in _ONE_IS_ENOUGH)
    megas = sum(uses_the_teams_mega(dex.species(filed_species(dex, it.species, it.item))) for it in team)
    crystals = sum(bool(dex.all_items.get(it.item, {}).get("zMove")) for it in team)
    faults += (
        6 * max(0, megas - 1)
        + 6 * max(0, crystals - 1)
        + 2 * ((format.mechanics.has_megas or format.allows_past) and not megas)
    )
    faults += _type_faults(dex, format, team)
    for side in zip(*(main_attacks(dex, it.moves) for it in team), strict=True):
        faults += 1.5 * max(0, len(team) // 3 - sum(count >= 2 for count in side))
    if format.mechanics.has_hazards and not format.picked_size:
        hazards = _HAZARDS if "stealthrock" in dex.all_moves else {"spikes"}
        faults += 4 * abs(sum(have[move] for move in hazards) - 1)
        faults += 2 * abs(sum(have[move] for move in _REMOVAL) - 1)
    return faults


def _type_faults(dex: Dex, format: Format, team: _Team) -> float:
    types = [dex.species(pokemon.species).types for pokemon in team]
    faults = 0.0
    for row in dex.type_chart.values():
        factors = [math.prod(row[name] for name in own) for own in types]
        faults += 0.7 * max(
            0, sum(factor > 1 for factor in factors) - sum(factor < 1 for factor in factors) - 1
        )
    if not shares_a_type(format):
        faults += sum(max(0, count - 2) for count in Counter(name for own in types for name in own).values())
    return faults


def _backup_entry(legality: Legality, number: int, team: _Team) -> str:
    dex, format = legality.dex, legality.format

    def fitness_to_lead(pokemon: PokemonSet) -> tuple[bool, int]:
        opens = any(move in _HAZARDS or dex.move(move).raw.get("status") == "slp" for move in pokemon.moves)
        return opens, dex.species(pokemon.species).base_stats[SPE]

    first, second = (dex.species(pokemon.species).name for pokemon in team[:2])
    ordered = sorted(team, key=fitness_to_lead, reverse=True)
    text = export_text(map(as_played, ordered), format)
    return f"=== [{format.id}] {number}. {first} and {second} ===\n\n{text}"
