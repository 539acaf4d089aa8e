import json
import random
from collections import Counter

import pytest

from engine.dex import load_dex
from sets_db.learnsets import load_learnsets
from sets_db.marginals import marginals_of
from sets_db.priors import builtin_prior


@pytest.mark.parametrize("format_id", ["gen9ou", "gen8ou", "gen1ou"])
def test_every_legal_species_has_whole_legal_sets(format_id):
    prior = builtin_prior(format_id)
    dex, rules = load_dex(prior.format.gen), load_learnsets(prior.format.gen)
    for key in rules.ou_tiers:
        sets = prior.sets_of_forme(key)
        allowed = rules.moves_of(key) - rules.banned_moves
        assert sum(entry.weight for entry in sets) == pytest.approx(1)
        for pokemon in (entry.set for entry in sets):
            assert allowed.issuperset(pokemon.moves), pokemon
            assert len(set(pokemon.moves)) == min(4, len(allowed)), pokemon
            assert pokemon.level == 100
            assert bool(pokemon.tera_type) == prior.format.tera
            assert pokemon.item not in rules.banned_items, pokemon
            assert dex.gen == 1 or (pokemon.nature and 400 < sum(pokemon.evs) <= 510), pokemon
            if pokemon.item == "assaultvest":
                assert all(dex.move(move).category != "Status" for move in pokemon.moves), pokemon


def test_sets_hang_together():
    sets = builtin_prior("gen9ou").sets_for("Gholdengo")

    def chance(move, item):
        holders = [entry for entry in sets if entry.set.item == item]
        return sum(e.weight for e in holders if move in e.set.moves) / sum(e.weight for e in holders)

    assert chance("trick", "choicescarf") > 0.5 > 0.05 > chance("trick", "airballoon")
    assert chance("recover", "airballoon") > 0.5 > 0.2 > chance("recover", "choicescarf")


def test_a_forme_keeps_its_item_and_tera_type():
    shares = marginals_of(builtin_prior("gen9ou").sets_for("Ogerpon-Wellspring"))
    assert (list(shares["items"]), list(shares["tera_types"])) == (["wellspringmask"], ["Water"])


def test_a_forme_hidden_at_team_preview_is_probably_the_legal_one():
    sets = builtin_prior("gen8ou").sets_for("Urshifu-*")
    assert 0.99 < sum(entry.weight for entry in sets if entry.set.species == "urshifurapidstrike") < 1


def test_unseen_teammates_are_legal_new_and_mostly_common():
    prior, rng = builtin_prior("gen1ou"), random.Random(1)
    teams = [prior.sample_teammates(["Tauros"], 5, rng) for _ in range(200)]
    counts = Counter(key for team in teams for key in team)
    assert all(len(set(team)) == 5 for team in teams)
    assert not {"tauros", "mewtwo"} & counts.keys()
    assert counts["chansey"] > 10 * counts["raticate"]


def test_show_prints_the_prior_and_its_source(cli):
    ran = cli("sets", "show", "great", "tusk", "--format", "gen9ou")
    assert ran.status == 0
    assert "Source: built in: factory sets" in ran.out
    assert "Headlong Rush" in ran.out
    shown = json.loads(cli("sets", "show", "Landorus-T", "--format", "gen8ou", "--top", 2, "--json").out)
    assert (shown["species"], len(shown["sets"]), shown["tera_types"]) == ("Landorus-Therian", 2, {})
    assert sum(shown["moves"].values()) == pytest.approx(4, abs=0.01)


@pytest.mark.parametrize(
    ("name", "format_id", "message"),
    [
        ("Garchmop", "gen9ou", "did you mean Garchomp?"),
        ("Garchomp", "gen1ou", "does not exist in gen 1"),
        ("Garchomp", "gen4ou", "unsupported format"),
    ],
)
def test_show_names_a_mistake(cli, name, format_id, message):
    ran = cli("sets", "show", name, "--format", format_id)
    assert ran.status == 1
    assert message in ran.err
