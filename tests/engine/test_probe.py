from dataclasses import replace

import pytest

from bot.lab.verify.scenarios import Scenario
from bot.lab.verify.states import to_position
from bot.lab.verify.traces import Showdown
from engine.dex import load_dex
from engine.position import ActiveState, Effect, PokemonState, Position, SideState
from engine.probe import Probe, counters, passives
from engine.probe.events import Entering, TakingHit, narrate
from engine.probe.scratch import Circumstances, Situation, Traits
from engine.sets import PokemonSet

GARCHOMP = PokemonSet("garchomp", ("earthquake",), ability="roughskin")
BLISSEY = PokemonSet("blissey", ("splash",), ability="naturalcure")


def probe_of(first, second, active=None, **conditions):
    sides = [
        SideState([PokemonState(first)], active or ActiveState(), conditions),
        SideState([PokemonState(second)]),
    ]
    return Probe(Position("gen9ou", sides))


@pytest.mark.parametrize(
    ("format_id", "attacker", "defender"),
    [
        ("gen9ou", "garchomp @lifeorb: earthquake", "snorlax thickfat: splash"),
        ("gen9ou", "sylveon pixilate @choicespecs: hypervoice", "dragonite multiscale @roseliberry: splash"),
        ("gen8ou", "cinderace libero: suckerpunch", "slowbro regenerator: tackle"),
        ("gen1ou", "tauros: bodyslam", "chansey: splash"),
    ],
)
def test_showdowns_damage_is_one_of_the_rolls(format_id, attacker, defender):
    move = attacker.split()[-1]
    lead = "" if format_id == "gen1ou" else "switch 1,"
    scenario = Scenario(format_id, attacker, lead + move, defender, lead + defender.split()[-1])
    checked = 0
    with Showdown() as showdown:
        for trace in scenario.traces(showdown, 12):
            before, after = trace.steps[-2:]
            lost = before.state["sides"][1]["team"][0]["hp"] - after.state["sides"][1]["team"][0]["hp"]
            if lost:
                crit = any(line.startswith("|-crit|p2a") for line in after.log)
                assert lost in Probe(to_position(trace, before.state)).damage(0, move, crit)
                checked += 1
    assert checked >= 10


def test_asking_twice_gives_one_answer_though_a_berry_is_eaten():
    probe = probe_of(GARCHOMP, PokemonSet("heatran", ("splash",), item="shucaberry"))
    assert probe.damage(0, "earthquake") == probe.damage(0, "earthquake")


def test_immunity_and_fixed_damage_are_told_apart():
    probe = probe_of(GARCHOMP, PokemonSet("rotom", ("splash",), ability="levitate"))
    assert probe.damage(0, "earthquake") == [0]
    assert probe.damage(0, "nightshade") == []
    assert probe.damage(0, "swordsdance") == []


def test_replacing_a_set_changes_the_answer():
    probe = probe_of(GARCHOMP, BLISSEY)
    plain = probe.speed(0)
    probe.replace(0, PokemonState(replace(GARCHOMP, item="choicescarf")))
    assert (plain, probe.speed(0)) == (240, 360)


def test_speed_counts_stages_and_tailwind():
    assert probe_of(GARCHOMP, BLISSEY, ActiveState(boosts={"spe": -1}), tailwind=Effect(3)).speed(0) == 320


def test_priority_counts_the_ability():
    probe = probe_of(replace(GARCHOMP, ability="prankster"), BLISSEY)
    assert [probe.priority(0, move) for move in ("earthquake", "swordsdance", "protect")] == [0, 1, 5]


@pytest.mark.parametrize(("format_id", "weather"), [("gen9ou", "Snowscape"), ("gen8ou", "Hail")])
def test_an_entry_is_told_by_the_formats_own_rules(format_id, weather):
    [[line]] = narrate(Entering(), Situation(format_id), Traits(ability="snowwarning"))
    assert line.startswith(f"|-weather|{weather}|[from] ability: Snow Warning")
    assert narrate(
        Entering(), Situation(format_id, weather=weather.lower()), Traits(ability="snowwarning")
    ) == [[]]


def test_the_scratch_pokemon_owns_the_types_that_it_is_given():
    assert narrate(Entering(), Situation("gen8ou"), Traits("", "mimicry", ("Ground", "Steel"))) == [[]]


@pytest.mark.parametrize(("move", "told"), [("tackle", 3), ("swift", 0)])
def test_an_answer_that_takes_luck_comes_in_its_share_of_the_outcomes(move, told):
    situation = Situation("gen9ou", opponent=Circumstances(move=move))
    assert sum(map(bool, narrate(TakingHit(False), situation, Traits(ability="static")))) == told


def test_hit_counts_have_their_exact_odds():
    assert passives.hit_count_odds("gen9ou", "", "") == {2: 0.35, 3: 0.35, 4: 0.15, 5: 0.15}
    assert passives.hit_count_odds("gen9ou", "loadeddice", "") == {4: 0.5, 5: 0.5}


@pytest.mark.parametrize(
    ("format_id", "sleep", "rest", "substitute"), [("gen9ou", (2, 4), 3, 100), ("gen1ou", (1, 7), 2, 101)]
)
def test_counters_begin_as_in_showdown(format_id, sleep, rest, substitute):
    assert counters.sleep_counts(format_id, "spore") == sleep
    assert counters.sleep_counts(format_id, "rest") == (rest, rest)
    assert counters.volatile_counts(format_id, "confuseray", "confusion") == (2, 5)
    assert counters.substitute_hp(format_id, 403) == substitute


def test_an_item_lengthens_only_its_own_effect():
    items = [key for key, it in load_dex(9).all_items.items() if not it.get("isNonstandard")]
    for name, lengthener in (("auroraveil", "lightclay"), ("sandstorm", "smoothrock")):
        turns = {item: counters.field_turns("gen9ou", name, item) for item in items}
        assert turns == dict.fromkeys(items, 5) | {lengthener: 8}
    assert counters.field_turns("gen9ou", "spikes", "") == 0
    assert [counters.binding("gen9ou", it) for it in ("gripclaw", "bindingband")] == [(8, 8, 8), (5, 6, 6)]


def test_gen1_stats_depend_on_the_order_of_their_changes():
    stats = (300, 200, 200, 200, 200, 200)
    assert counters.stats_after("gen1ou", stats, (("par", 0), ("spe", 2)))[5] == 400
    assert counters.stats_after("gen1ou", stats, (("spe", 2), ("par", 0)))[5] == 100
