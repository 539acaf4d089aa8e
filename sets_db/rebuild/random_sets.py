"""Counting the sets that Showdown's random-battle generator makes."""

from collections import defaultdict
from typing import Any, Final

from engine.sets import PokemonSet, set_from_showdown
from sets_db.progress import Progress
from sets_db.rebuild.showdown import Call, ask
from sets_db.table import Entry, Table, encode_set

_TEAMS_A_CALL: Final = 250


def sample_generator(format_id: str, call: Call, teams: int, seed: int, progress: Progress) -> Table:
    """Draw whole teams, then more sets of each species for as long as new ones keep turning up."""
    pool = ask(call, "start", format=format_id, seed=seed)
    for done in range(0, teams, _TEAMS_A_CALL):
        progress(f"{format_id}: teams", done, teams)
        ask(call, "teams", count=min(_TEAMS_A_CALL, teams - done))
    for done, species in enumerate(pool):
        progress(f"{format_id}: species", done, len(pool))
        ask(
            call,
            "deepen",
            species=species,
            least=max(20, teams // 8),
            most=max(20, teams * 2),
            missing=1 / teams,
        )

    by_species: dict[str, list[dict[str, Any]]] = defaultdict(list)
    for row in ask(call, "result"):
        by_species[row["id"]].append(row)
    drawn = sum(count for rows in by_species.values() for row in rows for _, count, _ in row["sets"])
    source = f"built in: {drawn:,} sets from the generator of Showdown {ask(call, 'version')} (seed {seed})"
    return Table(format_id, source, {key: _entry(key, rows, teams) for key, rows in by_species.items()})


def _entry(species: str, rows: list[dict[str, Any]], teams: int) -> Entry:
    """Merge the generator's species that look alike in battle, such as a Gigantamax forme and its base."""
    weights: dict[PokemonSet, float] = defaultdict(float)
    leading: dict[PokemonSet, float] = defaultdict(float)
    for row in rows:
        scale = row["draw"] / sum(count for _, count, _ in row["sets"])
        for raw, count, as_lead in row["sets"]:
            pokemon = set_from_showdown({**raw, "species": species})
            weights[pokemon] += count * scale
            leading[pokemon] += as_lead * scale
    draw = sum(row["draw"] for row in rows)
    # Gen 1 makes a lead like any other set.
    knows_leads = any(leading.values())
    return Entry(
        usage=round(max(1, sum(row["teams"] for row in rows)) / teams, 5),
        sets=[
            encode_set(pokemon, weight / draw, leading[pokemon] / weight if knows_leads else None)
            for pokemon, weight in sorted(weights.items(), key=lambda pair: -pair[1])
        ],
        never_with=sorted({other for row in rows for other in row["neverWith"]} - {species}),
        draw=round(draw, 4),
    )
