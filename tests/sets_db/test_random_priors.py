import os
import random
from collections import Counter
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest

from engine.dex import load_dex, to_id
from engine.sets import set_from_showdown
from sets_db.hidden_power import as_listed
from sets_db.megas import filed_species, megas_of
from sets_db.priors import builtin_prior
from sets_db.table import DATA_DIR, read_document, read_table, table_path
from sets_db.teammates import generator_limits

FORMATS = [
    "gen9randombattle",
    "gen8randombattle",
    "gen1randombattle",
    "gen9monotyperandombattle",
    "gen9babyrandombattle",
    "gen9championsrandombattle",
    *(f"gen{gen}randombattle" for gen in range(2, 8)),
]
FRESH_TEAMS = int(os.environ.get("FOREWARN_FRESH_TEAMS", 120))


def seen_as(raw):
    """The name that the battle log gives it."""
    return raw["species"] + "-Crowned" * raw["item"].startswith("Rusted")


def build(pokemon):
    listed = as_listed(pokemon)
    return replace(listed, species="", gender="", moves=tuple(sorted(listed.moves)))


@pytest.fixture(scope="module", params=FORMATS)
def dealt(request, showdown):
    return builtin_prior(request.param), showdown("generate", format=request.param, count=FRESH_TEAMS)


def test_every_set_of_freshly_dealt_teams_is_in_the_prior(dealt):
    prior, teams = dealt
    known = cache(lambda name: {build(entry.set) for entry in prior.sets_for(name)})
    dealt_sets = [raw for team in teams for raw in team]
    assert [raw for raw in dealt_sets if build(set_from_showdown(raw)) not in known(seen_as(raw))] == []


def test_dealt_and_sampled_teams_keep_to_the_same_limits(dealt):
    prior, teams = dealt
    dex = load_dex(prior.format.mod)
    rng = random.Random(1)
    real = [
        [filed_species(dex, to_id(seen_as(raw)), to_id(raw["item"])) for raw in team] for team in teams[:120]
    ]
    sampled = [team[:2] + prior.sample_teammates(team[:2], 4, rng) for team in real]
    # The limits count a Mega Evolution's types, and a sampled name does not say whether it is one.
    may_evolve = {
        held for held, megas in megas_of(dex).items() if prior.table.species.keys() & megas.values()
    }
    for team in real + [team for team in sampled if may_evolve.isdisjoint(team[2:])]:
        assert len({dex.species(name).base_species for name in team}) == 6
        if "sametypeclause" in prior.format.team_rules:
            assert set.intersection(*(set(dex.species(name).types) for name in team)), team
        limits = [
            generator_limits(dex, prior.format, dex.species(name), prior.sets_for(name)[0].set.level)
            for name in team
        ]
        counts = Counter(group for member in limits for group in member)
        assert all(counts[group] <= most for member in limits for group, most in member.items()), team


def test_a_factory_teams_tier_is_told_from_its_species_and_holds_its_sets(showdown):
    prior = builtin_prior("gen9battlefactory")
    games = showdown("factoryGames", format="gen9battlefactory", count=FRESH_TEAMS // 2)
    assert {game["tier"] for game in games} == prior.tiers.keys()
    for game in games:
        tier = prior.for_teams(seen_as(raw) for raw in game["sets"])
        assert tier is prior.tiers[game["tier"]]
        for raw in game["sets"]:
            for knowing in (tier, prior):
                assert build(set_from_showdown(raw)) in {
                    build(it.set) for it in knowing.sets_for(seen_as(raw))
                }
    team = prior.sample_teammates((), 6, random.Random(1))
    assert len(set(team) & prior.for_teams(team).table.species.keys()) == 6


def test_leading_changes_the_weights_and_not_the_sets():
    prior = builtin_prior("gen9randombattle")
    leading, later = prior.sets_for("Galvantula", lead=True), prior.sets_for("Galvantula", lead=False)
    assert [entry.set for entry in leading] == [entry.set for entry in later]
    assert [entry.weight for entry in leading] != [entry.weight for entry in later]
    assert sum(entry.weight for entry in leading) == pytest.approx(1)


@pytest.mark.parametrize(
    ("name", "held"),
    [
        ("Gastrodon-East", "gastrodon"),
        ("Alcremie-Salted", "alcremie"),
        ("Palafin-Hero", "palafin"),
        ("Mimikyu-Busted", "mimikyu"),
        ("Zacian-Crowned", "zacian"),
        ("Terapagos-Stellar", "terapagos"),
    ],
)
def test_a_forme_leads_to_the_sets_that_a_team_holds(name, held):
    prior = builtin_prior("gen9randombattle")
    assert prior.knows(name)
    assert {entry.set.species for entry in prior.sets_for(name)} == {held}


@pytest.mark.parametrize("name", ["Magikarp", "Futuremon"])
def test_a_species_that_the_generator_lacks_still_has_sets(name):
    prior = builtin_prior("gen9randombattle")
    assert not prior.knows(name)
    assert sum(entry.weight for entry in prior.sets_for(name)) == pytest.approx(1)
    assert all(entry.set.moves for entry in prior.sets_for(name))


def test_one_command_rebuilds_the_shipped_files(cli, tmp_path):
    ran = cli("sets", "rebuild", "--format", "gen1ou", "--out", tmp_path)
    assert ran.status == 0
    assert (
        read_table(table_path(tmp_path, "gen1ou")).species.keys()
        == builtin_prior("gen1ou").table.species.keys()
    )
    assert not (tmp_path / "teams").exists(), "this format's teams are fixed"
    for name in ("gen1learnsets", "aliases"):
        assert read_document(table_path(tmp_path, name)) == read_document(table_path(DATA_DIR, name))


def test_one_command_rebuilds_a_tier_with_its_teams(cli, tmp_path):
    assert cli("sets", "rebuild", "--format", "gen11v1", "--out", tmp_path).status == 0
    for name in ("teams/gen11v1.txt", "legality/gen11v1.json.gz"):
        read = read_document if name.endswith(".gz") else Path.read_bytes
        assert read(tmp_path / name) == read(DATA_DIR / name)
    assert (
        read_table(table_path(tmp_path, "gen11v1")).species.keys()
        == builtin_prior("gen11v1").table.species.keys()
    )


def test_a_small_sample_is_seeded_and_finds_only_known_sets(cli, tmp_path):
    for folder in "ab":
        cli("sets", "rebuild", "--format", "gen1randombattle", "--teams", 40, "--out", tmp_path / folder)
    first, second = (read_table(table_path(tmp_path / folder, "gen1randombattle")) for folder in "ab")
    assert first == second
    shipped = builtin_prior("gen1randombattle").table.species
    assert first.species.keys() == shipped.keys()
    for key, entry in first.species.items():
        assert {row.partition("|")[2] for row in entry.sets} <= {
            row.partition("|")[2] for row in shipped[key].sets
        }
