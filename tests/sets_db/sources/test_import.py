import contextlib
import gzip
import json
import random
import re

import pytest

from engine.formats import get_format
from sets_db.cache_check import read_checked
from sets_db.errors import SetsError
from sets_db.marginals import marginals_of
from sets_db.priors import Prior, builtin_prior, load_prior
from sets_db.sources import reading
from sets_db.sources.merging import install, merged_prior
from sets_db.sources.reading import read_source, read_source_file
from tests.mutations import mutate_json, mutate_text, saved


@pytest.fixture
def take(cli, tmp_path):
    def run_import(text, format_id, name="data.txt"):
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return cli("sets", "import", tmp_path / name, "--format", format_id)

    return run_import


def shares(format_id, species):
    return marginals_of(load_prior(format_id).sets_for(species))


def test_a_report_becomes_whole_sets_with_its_shares(take, report):
    assert take(report, "gen8ou").status == 0
    found = shares("gen8ou", "Garchomp")
    assert found["moves"]["aquatail"] == pytest.approx(0.6, abs=0.03)
    assert found["moves"]["swordsdance"] == pytest.approx(0.5, abs=0.03)
    assert found["items"]["choicescarf"] == pytest.approx(0.4, abs=0.03)
    assert found["spreads"]["impish:252/0/216/0/0/40"] == pytest.approx(0.28, abs=0.03)
    sets = load_prior("gen8ou").sets_for("Garchomp")
    # Independent shares would put a fifth of the weight here.
    assert sum(e.weight for e in sets if e.set.item == "choicescarf" and "swordsdance" in e.set.moves) < 0.05
    assert {entry.set.moves for entry in load_prior("gen8ou").sets_for("Ditto")} == {("transform",)}


def test_statistics_of_a_few_games_count_for_less(take, report):
    take(report.replace("Raw count: 30000", "Raw count: 40"), "gen8ou")
    assert shares("gen8ou", "Garchomp")["moves"]["aquatail"] == pytest.approx(0.3, abs=0.05)


def test_chaos_statistics_steer_the_unseen_teammates(take, chaos):
    assert take(chaos, "gen1ou").status == 0
    assert shares("gen1ou", "Tauros")["moves"]["stomp"] == pytest.approx(0.6, abs=0.03)
    prior, rng = load_prior("gen1ou"), random.Random(1)

    def kangaskhans(seen):
        return sum(prior.sample_teammates([seen], 1, rng) == ["kangaskhan"] for _ in range(1000))

    assert kangaskhans("Tauros") > 3 * kangaskhans("Zapdos")


def test_teammates_given_as_differences_from_usage(report):
    text = report.replace("Ditto 50.000%", "Ditto -25.000%")
    rows = read_source(text.encode(), get_format("gen8ou"), "old").rows
    assert rows["garchomp"]["teammates"] == {"ditto": rows["ditto"]["usage"] - 0.25}


def test_each_kind_of_data_keeps_the_other_and_reset_drops_both(cli, take, chaos, analyses):
    take(chaos, "gen1ou", "june.json")
    take(analyses, "gen1ou", "written.json")
    assert shares("gen1ou", "Raticate")["moves"]["mimic"] > 0.5
    assert shares("gen1ou", "Tauros")["moves"]["stomp"] > 0.5
    shown = cli("sets", "show", "Tauros", "--format", "gen1ou").out
    assert "usage statistics from june.json" in shown
    assert "analysis sets from written.json" in shown
    assert cli("sets", "reset", "--format", "gen1ou").status == 0
    assert load_prior("gen1ou") is builtin_prior("gen1ou")


def test_counted_sets_lead_and_the_built_in_ones_stay_possible(take, counts):
    assert take(counts, "gen1randombattle").status == 0
    first, second, *rest = load_prior("gen1randombattle").sets_for("Abra")
    assert (first.set.level, first.set.moves) == (80, ("bide", "psychic", "rest", "toxic"))
    assert first.weight == pytest.approx(3 * second.weight, rel=0.01)
    assert {e.set for e in rest} == {e.set for e in builtin_prior("gen1randombattle").sets_for("Abra")}


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: text.encode("cp1252"),
        lambda text: gzip.compress(text.encode()),
        lambda text: f"# June\n```\n{text}\n```\n".encode(),
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(report, chaos, save):
    for text, format in ((report, get_format("gen8ou")), (chaos, get_format("gen1ou"))):
        assert read_source(save(text), format, "").rows == read_source(text.encode(), format, "").rows


def test_evs_may_be_written_with_a_point():
    text = '{"Mew": {"A": {"moves": ["Psychic"], "evs": {"spe": 252}}}}'
    plain, pointed = (
        read_source(it.encode(), get_format("gen9ou"), "").rows for it in (text, text.replace("252", "252.0"))
    )
    assert pointed == plain


def test_unknown_names_are_reported(take, chaos):
    ran = take(chaos.replace("stomp", "futuremove").replace("Jynx", "Futuremon"), "gen1ou")
    assert ran.status == 0
    assert "'Futuremon', 'futuremove'" in ran.out


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the file is empty"),
        ("<html>Not found</html>", "not a Smogon moveset report"),
        ("{}", "not a Smogon moveset report"),
        ('{"Tauros": {"Moves": ', "broken JSON at line 1"),
        ('{"a":' * 100_000, "nesting too deep"),
        ('{"Tauros": {"Moves": {"stomp": "many"}}}', "must be a number below 1e+15, not 'many'"),
        ('{"Tauros": {"Moves": {"stomp": NaN}}}', "must be a number"),
        ('{"Tauros": {"Moves": {}}}', "holds no sets"),
        ('{"Garchomp": {"Moves": {"earthquake": 4}}}', "not in gen 1; check --format"),
        ('{"Tauros": {"A": {"moves": ["Stomp"], "item": "Life Orb"}}}', "it has items"),
        ('{"info": {"metagame": "gen9ou"}, "data": {}}', "are for 'gen9ou', not gen1ou"),
        ('{"abra": {"80,,noability,psychic": 1}}', "for a random-battle format"),
        ('{"info": {"metagame": "gen1nu"}, "data": {}}', "are for 'gen1nu', not gen1ou"),
        ('{"Tauros": {"Moves": {"stomp": 9, "rage": -1}}}', "must be 0 or more, not -1"),
        ('{"Tauros": {"Raw count": -5, "Moves": {"stomp": 9}}}', "Raw count must be 0 or more"),
        ('{"Tauros": {"usage": -0.5, "Moves": {"stomp": 9}}}', "usage must be 0 or more"),
        ('{"Tauros": {"Moves": {"stomp": ' + "9" * 5000 + "}}}", "longer than the limit of 4300 digits"),
        ('{"Tauros": {"Moves": {"stomp": ' + "9" * 4000 + "}}}", "must be a number below 1e+15"),
        ("| Tauros |\n+--+\n| Raw count: -5 |", "line 3: the weighted count must be 0 or more"),
        ("| Tauros |\n| Raw count: 5 |\n+--+\n| Moves |\n| Stomp -5% |", "line 5: the percentage must be 0"),
        ("| Tauros |\n| Raw count: " + "9" * 5000, "longer than the limit of 400 characters"),
        (
            gzip.compress(b'{"a":[' + b"[]," * 2_000_000 + b"0]}", mtime=0),
            "limit of 1,000,000 lists and objects",
        ),
        (gzip.compress(b'{"a":[' + b"0," * 6_000_000 + b"0]}", mtime=0), "limit of 5,000,000 values"),
        (b"\x1f\x8b broken", "broken gzip"),
        (bytes(range(256)), "not a text file"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_bad_file_gets_one_line_and_changes_nothing(take, cache, analyses, text, message):
    take(analyses, "gen1ou")
    before = (cache / "gen1ou.json.gz").read_bytes()
    ran = take(text, "gen1ou")
    assert (ran.status, len(ran.err.splitlines())) == (1, 1)
    assert message in ran.err
    assert [file.read_bytes() for file in cache.iterdir()] == [before]


def test_a_file_named_for_another_tier_is_refused(take, report):
    assert "it is for gen8nu, not gen8ou" in take(report, "gen8ou", "gen8nu-1500.txt").err
    assert take(report, "gen8customgame", "gen8nu-1500.txt").status == 0


@pytest.mark.parametrize("format_id", ["gen9nu", "gen9uu", "gen9ubers"])
def test_a_tiers_statistics_are_refused_for_ou_even_with_no_header(take, cache, shared_data, format_id):
    whole = (shared_data / "usage" / f"chaos-{format_id}.json").read_text(encoding="utf-8")
    for text in (whole, json.dumps(json.loads(whole)["data"])):
        assert re.search(f"{format_id}'?, not gen9ou", take(text, "gen9ou").err)
    assert not cache.exists()


def test_a_tiers_statistics_change_that_tier_alone(take, shared_data):
    whole = json.loads((shared_data / "usage" / "chaos-gen9nu.json").read_bytes())
    commonest = dict(list(whole["data"].items())[:30])
    assert take(json.dumps({**whole, "data": commonest}), "gen9nu").status == 0
    assert load_prior("gen9nu").usage("Duraludon") == pytest.approx(0.265, abs=0.03)
    assert shares("gen9nu", "Duraludon")["items"]["eviolite"] > 0.9
    assert load_prior("gen9ou") is builtin_prior("gen9ou")


def test_formats_with_one_generator_share_what_is_imported(cli, take):
    counts = json.dumps({"pikachu": {"77,lightball,static,surf,thunderbolt,Water": 5}})
    assert take(counts, "gen9randombattleblitz", "gen9randombattle.json").status == 0
    for format_id in ("gen9randombattle", "gen9monotyperandombattle"):
        prior = load_prior(format_id)
        assert (prior.format.id, prior.sets_for("Pikachu")[0].set.level) == (format_id, 77)
    assert "takes no counted sets" in take(counts, "gen9battlefactory").err
    cli("sets", "reset", "--format", "gen9unratedrandombattle")
    assert load_prior("gen9randombattle") is builtin_prior("gen9randombattle")


def test_sources_can_be_used_without_a_cache(cache, analyses):
    format = get_format("gen1uu")
    prior = merged_prior(format, [read_source(analyses.encode(), format, "")])
    assert ("mimic" in prior.sets_for("Raticate")[0].set.moves, cache.exists()) == (True, False)


def test_a_small_archive_cannot_unpack_past_the_limit(take, monkeypatch):
    monkeypatch.setattr(reading, "SIZE_LIMIT", 1 << 20)
    assert "larger than the limit of 1 MB" in take(gzip.compress(b" " * (2 << 20)), "gen1ou").err


def test_a_damaged_cache_gives_way_to_the_built_in_sets(take, cache, analyses, caplog):
    cache.mkdir()
    (cache / "gen1ou.json.gz").write_bytes(b"torn")
    assert load_prior("gen1ou") is builtin_prior("gen1ou")
    assert "using the built-in sets" in caplog.text
    assert take(analyses, "gen1ou").status == 0
    assert "analysis sets" in load_prior("gen1ou").source


def test_a_version_1_cache_opens(cache):
    row = "1||100|leftovers|roughskin|earthquake,spikes|Steel|impish|252,0,252,0,4,0|31,31,31,31,31,31|"
    entry = {"usage": 0.2, "sets": [row], "teammates": {}, "never_with": [], "draw": 1.0}
    table = {"version": 1, "format": "gen9ou", "source": "mine", "species": {"garchomp": entry}}
    cache.mkdir()
    inputs = {"analyses": {"origin": "old.json", "rows": {"garchomp": [row]}}}
    (cache / "gen9ou.json.gz").write_bytes(gzip.compress(json.dumps({**table, "inputs": inputs}).encode()))
    (only,) = load_prior("gen9ou").sets_for("Garchomp")
    assert (only.set.item, only.set.tera_type, only.set.evs) == ("leftovers", "Steel", (252, 0, 252, 0, 4, 0))
    assert "old.json" in install(get_format("gen9ou"), []).source


def test_an_edited_cache_is_used_or_gives_way_to_the_built_in_sets(cache, analyses, chaos):
    format, rng, used = get_format("gen1ou"), random.Random(1), 0
    table = install(format, [read_source(text.encode(), format, "") for text in (analyses, chaos)])
    kept = {key: vars(table.species[key]) for key in ("tauros", "kangaskhan", "raticate")}
    text = json.dumps({"version": 1, **vars(table), "species": kept})
    for attempt in range(100):
        path = cache / f"{attempt}.json.gz"
        path.write_bytes(gzip.compress(mutate_json(text, rng).encode()))
        with contextlib.suppress(SetsError):
            prior = Prior(read_checked(path, format))
            for species in kept:
                assert sum(entry.weight for entry in prior.sets_for(species)) == pytest.approx(1)
            used += 1
    assert 5 < used < 95
    (cache / "gen1ou.json.gz").write_bytes(gzip.compress(text.replace("||100|", "||high|").encode()))
    assert load_prior("gen1ou") is builtin_prior("gen1ou")


def test_damaged_files_give_a_source_or_a_clear_error(report, chaos, analyses, counts):
    rng, read = random.Random(1), 0
    samples = {report: "gen8ou", chaos: "gen1ou", analyses: "gen1ou", counts: "gen1randombattle"}
    for text, format_id in samples.items():
        for _ in range(150):
            mutate = mutate_text if text == report else rng.choice((mutate_text, mutate_json))
            with contextlib.suppress(SetsError):
                rows = read_source(saved(mutate(text, rng), rng), get_format(format_id), "").rows
                read += bool(json.dumps(rows, allow_nan=False))
    assert 50 < read < 550


def test_counts_that_multiply_beyond_any_number_are_refused(take, report):
    ran = take(report.replace("Avg. weight: 0.5", "\n| Raw count: 999999999999" * 40), "gen8ou")
    assert (ran.status, "must be a number" in ran.err) == (1, True)


@pytest.mark.parametrize(
    ("name", "format_id", "species"),
    [
        ("usage/gen9ou-1500.txt", "gen9ou", 406),
        ("usage/gen8ou-1760.txt", "gen8ou", 192),
        ("usage/chaos-gen4ou-0.data-only.json", "gen4ou", 254),
        ("usage/chaos-gen5ou-0.json", "gen5ou", 376),
        ("usage/chaos-gen6ou.json", "gen6ou", 241),
        ("usage/chaos-gen7ou.json", "gen7ou", 302),
        ("usage/sets-gen9ou.json", "gen9ou", 113),
        ("usage/sets-gen8ou.json", "gen8ou", 100),
        ("usage/sets-gen1ou.json", "gen1ou", 41),
        ("randbats/gen9randombattle.json", "gen9randombattle", 509),
        ("randbats/gen8randombattle.json", "gen8randombattle", 442),
        ("usage/chaos-gen9ou.json", "gen9ou", 315),
        ("randbats/gen9babyrandombattle.json", "gen9babyrandombattle", 245),
        ("randbats/gen7randombattle.json", "gen7randombattle", 573),
        ("randbats/gen2randombattle.json", "gen2randombattle", 141),
        ("randbats/gen9championsrandombattle.json", "gen9championsrandombattle", 311),
        ("randbats/gen1randombattle.json", "gen1randombattle", 146),
    ],
)
def test_published_files_are_read(shared_data, name, format_id, species):
    assert len(read_source_file(shared_data / name, get_format(format_id)).rows) == species
