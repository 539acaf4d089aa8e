import gc
import json
import random
import weakref
from collections import Counter
from dataclasses import asdict, replace

import pytest

from engine.dex import STAT_NAMES, load_dex
from engine.formats import FORMATS, get_format
from engine.sets import compute_stats
from sets_db.format_facts import allows_anything, base_format, pool_of
from sets_db.hidden_power import as_listed
from sets_db.legality import Legality
from sets_db.marginals import marginals_of
from sets_db.priors import Prior, WeightedSet, builtin_prior
from sets_db.sources.reading import read_source_file

# To keep the test quick, most pools are stood for by their OU, and the odd tiers by one of each kind.
ODD_TIERS = ("gen9championsbssregmb", "gen7monotype", "gen5lc", "gen4anythinggoes", "gen21v1")
TIERS = [
    it.id
    for it in FORMATS.values()
    if not it.random_teams
    and (pool_of(it) in ("gen9", "gen8", "gen1") or it == base_format(it) or it.id in ODD_TIERS)
]


@pytest.mark.parametrize(
    "format_id",
    [
        "gen9ou",
        "gen8ou",
        "gen1ou",
        "gen9lc",
        "gen9monotype",
        "gen8battlestadiumsingles",
        "gen11v1",
        "gen9championsou",
        "gen6lc",
        "gen3uu",
        "gen2ou",
    ],
)
def test_every_legal_species_has_whole_legal_sets(format_id):
    prior = builtin_prior(format_id)
    legality = Legality(prior.format)
    dex = legality.dex
    for key in legality.species:
        sets = prior.sets_of_forme(key)
        allowed = legality.learnset(key) - legality.banned_moves
        assert sum(entry.weight for entry in sets) == pytest.approx(1)
        for pokemon in (entry.set for entry in sets):
            assert allowed.issuperset(pokemon.moves), pokemon
            assert len(set(pokemon.moves)) == min(4, len(allowed)), pokemon
            assert pokemon.level == prior.format.level
            assert bool(pokemon.tera_type) == prior.format.tera
            assert pokemon.item not in legality.banned_items, pokemon
            assert pokemon.item in {"", *dex.all_items}, pokemon
            least, most = (66, 66) if dex.mechanics.has_stat_points else (401, 510)
            assert dex.mechanics.has_dvs or (pokemon.nature and least <= sum(pokemon.evs) <= most), pokemon
            if pokemon.item == "assaultvest":
                assert all(dex.move(move).category != "Status" for move in pokemon.moves), pokemon


def as_showdown_has_it(pokemon):
    stats = {kind: dict(zip(STAT_NAMES, getattr(pokemon, kind), strict=True)) for kind in ("evs", "ivs")}
    return {
        **asdict(pokemon),
        **stats,
        "teraType": pokemon.tera_type,
        "hpType": pokemon.hidden_power_type,
        "name": "",
    }


@pytest.mark.parametrize("format_id", TIERS)
def test_sampled_teams_keep_the_team_rules_and_nearly_all_their_sets_are_legal(showdown, format_id):
    prior, rng = builtin_prior(format_id), random.Random(1)
    dex, rules = load_dex(prior.format.mod), prior.format.team_rules
    restricted = Legality(prior.format).restricted
    sets, repeats = [], 0
    for _ in range(200):
        seen = prior.sample_teammates((), 2, rng)
        team = seen + prior.sample_teammates(seen, 4, rng)
        assert len(team) == 6
        repeats += len({dex.species(key).base_species for key in team}) < 6
        assert sum(key in restricted for key in team) <= 2
        if "sametypeclause" in rules:
            assert set.intersection(*(set(dex.species(key).types) for key in team)), team
        if len(sets) < 120:
            for entries in map(prior.sets_of_forme, team):
                sets += rng.choices([it.set for it in entries], [it.weight for it in entries])
    assert bool(repeats) == ("speciesclause" not in rules)
    refused = showdown("setProblems", format=format_id, sets=list(map(as_showdown_has_it, sets)))
    # Moves are checked one by one, so a few sets hold two that no one Pokémon can have had.
    assert len(refused) <= 6, refused
    assert ("spore" in prior.learnable("Tauros")) == allows_anything(prior.format)


def test_little_cup_sets_waste_no_evs_and_mostly_hold_eviolite():
    sets = builtin_prior("gen9lc").sets_for("Mienfoo")
    assert marginals_of(sets)["items"]["eviolite"] > 0.5
    for pokemon in (entry.set for entry in sets):
        stats = compute_stats(load_dex(9), replace(pokemon, nature=""))
        fewer = replace(pokemon, nature="", evs=tuple(max(0, ev - 4) for ev in pokemon.evs))
        for ev, full, less in zip(pokemon.evs, stats, compute_stats(load_dex(9), fewer), strict=True):
            assert not ev or less < full, pokemon


def test_a_rare_species_borrows_the_base_formats_sets():
    prior = builtin_prior("gen9monotype")
    assert (prior.table.species["sunflora"].sets, prior.knows("Sunflora")) == ([], True)
    theirs = builtin_prior("gen9ou").sets_for("Sunflora")
    assert {it.set for it in prior.sets_for("Sunflora")} <= {replace(it.set, tera_type="") for it in theirs}


def test_a_prior_that_is_dropped_is_freed_without_the_collector():
    prior = Prior(builtin_prior("gen1uu").table)
    prior.sets_for(prior.sample_teammates((), 1, random.Random(1))[0])
    left = weakref.ref(prior)
    gc.disable()
    try:
        del prior
        assert left() is None
    finally:
        gc.enable()


@pytest.mark.parametrize(
    ("name", "format_id", "least"),
    [
        ("gen9ou-1500.txt", "gen9ou", (0.77, 0.77, 0.66)),
        ("chaos-gen9ubers.json", "gen9ubers", (0.55, 0.71, 0.66)),
        ("chaos-gen9uu.json", "gen9uu", (0.69, 0.74, 0.63)),
        ("chaos-gen9nu.json", "gen9nu", (0.67, 0.69, 0.52)),
        ("gen8ou-1760.txt", "gen8ou", (0.65, 0.72, 0.62)),
        ("chaos-gen7ou.json", "gen7ou", (0.65, 0.71, 0.61)),
        ("chaos-gen6ou.json", "gen6ou", (0.63, 0.69, 0.60)),
        ("chaos-gen5ou-0.json", "gen5ou", (0.72, 0.58, 0.52)),
        ("chaos-gen4ou-0.data-only.json", "gen4ou", (0.68, 0.60, 0.49)),
    ],
)
def test_agreement_with_published_usage(shared_data, name, format_id, least):
    rows = read_source_file(shared_data / "usage" / name, get_format(format_id)).rows
    prior = builtin_prior(format_id)
    total = sum(row["usage"] for row in rows.values())
    agreement = Counter()
    for key, row in rows.items():
        agreement["species"] += min(row["usage"], prior.usage(key)) / total
        ours = marginals_of(WeightedSet(as_listed(it.set), it.weight) for it in prior.sets_of_forme(key))
        for kind in ("moves", "items"):
            theirs = row["shares"][kind]
            shared = sum(min(share, ours[kind].get(trait, 0)) for trait, share in theirs.items())
            agreement[kind] += row["usage"] / total * shared / sum(theirs.values())
    print(format_id, {kind: f"{share:.0%}" for kind, share in agreement.items()})
    assert all(found >= floor for found, floor in zip(agreement.values(), least, strict=True))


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


def test_show_without_a_species_lists_the_top_threats(cli):
    assert "Koraidon" in cli("sets", "show", "--format", "gen9ubers").out.splitlines()[3]
    threats = json.loads(cli("sets", "show", "--format", "gen1ubers", "--top", 2, "--json").out)["threats"]
    assert {row["species"] for row in threats} == {"Mewtwo", "Mew"}


@pytest.mark.parametrize(
    ("name", "format_id", "message"),
    [
        ("Garchmop", "gen9ou", "did you mean Garchomp?"),
        ("Garchomp", "gen1ou", "does not exist in gen 1"),
        ("Garchomp", "gen4doublesou", "unsupported format"),
    ],
)
def test_show_names_a_mistake(cli, name, format_id, message):
    ran = cli("sets", "show", name, "--format", format_id)
    assert ran.status == 1
    assert message in ran.err
