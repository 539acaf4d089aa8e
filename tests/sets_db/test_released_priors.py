"""The first six formats' priors and teams, held to what the first release gave."""

import hashlib
import random

import pytest

from engine.dex import load_dex
from sets_db.priors import builtin_prior
from sets_db.teams import load_teams

FIELDS = ("species", "moves", "level", "ability", "item", "tera_type", "nature", "evs", "ivs", "gigantamax")
DIGESTS = {
    "gen9randombattle": "fc8d5798212a",
    "gen9ou": "b76e054f1f74",
    "gen8randombattle": "aba3267bc0de",
    "gen8ou": "5175855a9151",
    "gen1randombattle": "2c1b816b476a",
    "gen1ou": "9ed6f4fa82cf",
}


def digest(format_id):
    def row(pokemon):
        return [getattr(pokemon, field) for field in FIELDS]

    prior, rng = builtin_prior(format_id), random.Random(1)
    found = [(team.packed, list(map(row, team.sets))) for team in load_teams(None, format_id)]
    for key in sorted({*prior.table.species, "caterpie"})[::7]:
        sets = prior.sets_for(load_dex(prior.format.gen).species(key).name, True)
        found.append(
            (
                prior.usage(key),
                sorted(prior.learnable(key)),
                [(row(it.set), f"{it.weight:.5g}") for it in sets],
            )
        )
    for _ in range(100):
        seen = prior.sample_teammates((), 2, rng)
        found.append(seen + prior.sample_teammates(seen, 4, rng))
    return hashlib.sha256(repr(found).encode()).hexdigest()[:12]


@pytest.mark.parametrize("format_id", DIGESTS)
def test_they_are_unchanged(format_id):
    assert digest(format_id) == DIGESTS[format_id]
