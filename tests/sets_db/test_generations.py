"""What the sets of the older generations, National Dex and Champions carry."""

import json
import random

import pytest

from engine.dex import load_dex
from engine.formats import get_format
from engine.sets import PokemonSet, hidden_power_power, hidden_power_type
from sets_db.hidden_power import can_hyper_train
from sets_db.marginals import marginals_of
from sets_db.priors import builtin_prior
from sets_db.sources.merging import merged_prior
from sets_db.sources.reading import read_source


def imported(format_id, document):
    format = get_format(format_id)
    return merged_prior(format, [read_source(json.dumps(document).encode(), format, "")])


@pytest.mark.parametrize("format_id", ["gen2ou", "gen3randombattle", "gen4ou", "gen6ou", "gen7randombattle"])
def test_hidden_power_has_a_type_and_the_ivs_that_give_it(format_id):
    prior = builtin_prior(format_id)
    mechanics = prior.format.mechanics
    sets = [it.set for name in ("Jolteon", "Magneton", "Raikou") for it in prior.sets_for(name)]
    typed = [pokemon for pokemon in sets if "hiddenpower" in pokemon.moves]
    assert len({pokemon.hidden_power_type for pokemon in typed}) > 1 or prior.format.random_teams
    assert typed
    for pokemon in typed:
        assert not can_hyper_train(mechanics, pokemon.level)
        assert hidden_power_type(PokemonSet("", (), ivs=pokemon.ivs), mechanics) == pokemon.hidden_power_type
        assert hidden_power_power(pokemon, mechanics) == (70 if mechanics.hidden_power_varies else 60)


@pytest.mark.parametrize("format_id", ["gen7ou", "gen6randombattle", "gen9nationaldex", "gen9championsou"])
def test_a_species_has_the_sets_of_its_mega_evolutions(format_id):
    prior = builtin_prior(format_id)
    both, one = (prior.sets_for(name) for name in ("Charizard", "Charizard-Mega-Y"))
    assert {"charizarditex", "charizarditey"} <= marginals_of(both)["items"].keys()
    assert {entry.set for entry in one} < {entry.set for entry in both}
    assert {(entry.set.species, entry.set.item) for entry in one} == {("charizard", "charizarditey")}
    assert marginals_of(both)["abilities"].keys() <= {"blaze", "solarpower"}
    drawn = {key for seed in range(50) for key in prior.sample_teammates((), 6, random.Random(seed))}
    assert not [key for key in drawn if key.endswith(("mega", "megax", "megay")) and key != "yanmega"]


def test_a_banned_stone_is_not_expected():
    assert "gengarite" not in marginals_of(builtin_prior("gen7ou").sets_for("Gengar"))["items"]
    assert marginals_of(builtin_prior("gen7ubers").sets_for("Gengar"))["items"]["gengarite"] > 0.5


def test_a_z_crystal_has_a_move_to_power():
    sets = [entry.set for entry in builtin_prior("gen7ou").sets_for("Tapu Koko")]
    holders = [pokemon for pokemon in sets if pokemon.item == "electriumz"]
    assert holders
    assert all("Electric" in {load_dex(7).move(it).type for it in pokemon.moves} for pokemon in holders)


def test_national_dex_has_what_the_generation_left_out():
    assert "pursuit" in builtin_prior("gen9nationaldex").learnable("Tyranitar")
    assert "pursuit" not in builtin_prior("gen9ou").learnable("Tyranitar")
    assert builtin_prior("gen9nationaldex").knows("Ferrothorn")


def test_statistics_of_a_mega_evolution_go_to_the_species_that_a_team_holds():
    moves = dict.fromkeys(("frustration", "hiddenpowerice", "fakeout", "encore"), 1000)
    row = {"Abilities": {"scrappy": 1000}, "Items": {"lopunnite": 1000}, "Moves": moves}
    sets = imported("gen6ou", {"Lopunny-Mega": row}).sets_for("Lopunny")
    first = sets[0].set
    assert (first.species, first.item, first.happiness) == ("lopunny", "lopunnite", 0)
    assert ("hiddenpower" in first.moves, first.hidden_power_type) == (True, "Ice")
    assert "scrappy" not in marginals_of(sets)["abilities"]


def test_an_analysis_set_with_a_stone_is_one_of_the_mega_evolutions():
    written = {"moves": ["Ember"], "item": ["Charizardite X", "Leftovers"]}
    prior = imported("gen7ou", {"Charizard": {"Odd": written}})
    assert marginals_of(prior.sets_for("Charizard-Mega-X"))["moves"]["ember"] > 0.3
    assert "ember" not in marginals_of(prior.sets_for("Charizard-Mega-Y"))["moves"]


def test_an_analysis_set_of_gen_2_keeps_its_item():
    prior = imported("gen2ou", {"Pikachu": {"Odd": {"moves": ["Hidden Power Ice"], "item": "Berry"}}})
    (first, *_) = [entry.set for entry in prior.sets_for("Pikachu") if entry.set.hidden_power_type == "Ice"]
    assert (first.ability, first.nature, first.ivs) == ("noability", "", (30, 30, 26, 30, 30, 30))
    assert marginals_of(prior.sets_for("Pikachu"))["items"]["berry"] > 0.5


def test_show_counts_a_species_with_its_mega_evolutions_and_names_hidden_powers_type(cli):
    prior = builtin_prior("gen7ou")
    shown = json.loads(cli("sets", "show", "Charizard", "--format", "gen7ou", "--json").out)
    formes = ("charizard", "charizardmegax", "charizardmegay")
    assert shown["usage"] == pytest.approx(sum(map(prior.usage, formes)))
    assert "Hidden Power Fire" in cli("sets", "show", "Magnezone", "--format", "gen7ou").out
