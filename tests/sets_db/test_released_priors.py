"""The first six formats' priors and teams, held to what the first release gave."""

import hashlib
import random
from pathlib import Path

import pytest

from engine.dex import load_dex
from engine.formats import get_format
from sets_db.priors import builtin_prior
from sets_db.rebuild.teams import BUILT_MARK
from sets_db.table import DATA_DIR
from sets_db.teams import load_teams
from sets_db.teams.files import teams_path

FIELDS = ("species", "moves", "level", "ability", "item", "tera_type", "nature", "evs", "ivs", "gigantamax")
DIGESTS = {
    "gen9randombattle": "fc8d5798212a",
    "gen9ou": "b76e054f1f74",
    "gen8randombattle": "aba3267bc0de",
    "gen8ou": "5175855a9151",
    "gen1randombattle": "2c1b816b476a",
    "gen1ou": "9ed6f4fa82cf",
}
# A team that `team build` has improved since, as it was released.
(FIRST_GRASSY,) = load_teams(Path(__file__).parents[1] / "teams/first-grassy-offence.txt", "gen9ou")


def digest(format_id):
    def row(pokemon):
        return [getattr(pokemon, field) for field in FIELDS]

    prior, rng = builtin_prior(format_id), random.Random(1)
    teams = [FIRST_GRASSY if it.name == FIRST_GRASSY.name else it for it in load_teams(None, format_id)]
    found = [(team.packed, list(map(row, team.sets))) for team in teams]
    for key in sorted({*prior.table.species, "caterpie"})[::7]:
        sets = prior.sets_for(load_dex(prior.format.mod).species(key).name, True)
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


def test_the_improved_team_is_the_one_that_was_measured():
    (team,) = (it for it in load_teams(None, "gen9ou") if it.name == FIRST_GRASSY.name)
    members = FIRST_GRASSY.packed.split("]")
    members[4] = (
        "Raging Bolt||lifeorb|protosynthesis|calmmind,dracometeor,thunderbolt,thunderclap|Modest|"
        ",,,252,4,252||,20,,,,|||,,,,,Ghost"
    )
    assert team.packed.split("]") == members


@pytest.mark.parametrize("format_id", ["gen9ou", "gen8ou", "gen1ou"])
def test_a_rebuild_does_not_own_the_ou_teams(format_id):
    assert not teams_path(DATA_DIR, get_format(format_id)).read_bytes().startswith(BUILT_MARK.encode())
