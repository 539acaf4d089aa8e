"""Each kind of evidence, on Showdown's simulator.

A case gives the foe one of two details, which the prior holds equally likely. Whichever is true must come out
at 99% or more, although at most one of the two is ever announced.
"""

from dataclasses import replace
from typing import NamedTuple

import pytest

from bot.play.belief.observer import Observer
from bot.play.tracker.request import parse_request
from engine.formats import get_format


class Case(NamedTuple):
    details: tuple[str, str]
    theirs: str
    their_script: str
    ours: str = "blissey: splash"
    our_script: str = "splash"
    format: str = "gen9randombattle"


SIX_TURNS = ", ".join(["splash"] * 5)
CASES = {
    "damage dealt": Case(
        ("@choiceband", "@choicescarf"), "gabite {}: dragonclaw", "dragonclaw", "snorlax: splash"
    ),
    "damage dealt by an ability": Case(("hugepower", "thickfat"), "azumarill {}: aquajet", "aquajet"),
    "damage dealt by a nature": Case(
        ("adamant", "modest"), "gabite {}: dragonclaw", "dragonclaw", "snorlax: splash"
    ),
    "damage taken, in percent": Case(
        ("@assaultvest", "@shedshell"), "garchomp {}: tackle", "tackle", "latios: psychic", "psychic"
    ),
    "damage of a Max move": Case(
        ("hugepower", "thickfat"),
        "azumarill {}: aquajet liquidation",
        "liquidation gimmick",
        "snorlax: splash",
        format="gen8randombattle",
    ),
    "an immunity": Case(
        ("levitate", "heatproof"), "bronzong {}: splash", "splash", "mew: earthquake", "earthquake"
    ),
    "Choice Scarf": Case(("@choicescarf", "@shedshell"), "heracross {}: splash", "splash", "mew: splash"),
    "Choice Scarf under Trick Room": Case(
        ("@choicescarf", "@shedshell"),
        "heracross {}: splash",
        "splash, splash",
        "mew: trickroom splash",
        "trickroom, splash",
    ),
    "Choice Scarf by who leaves first": Case(
        ("@choicescarf", "@shedshell"),
        "heracross {}: splash / ditto: splash",
        "splash, switch 2",
        "mew: feint / ditto: splash",
        "feint, switch 2",
    ),
    "priority from an ability": Case(("prankster", "keeneye"), "sableye {}: splash", "splash", "mew: splash"),
    "no Leftovers": Case(
        ("@leftovers", "@shedshell"), "snorlax {}: splash", "splash", "mew: tackle", "tackle"
    ),
    "no Life Orb recoil": Case(("@lifeorb", "@shedshell"), "mew {}: seismictoss", "seismictoss"),
    "no hazard damage": Case(
        ("@heavydutyboots", "@shedshell"),
        "ditto: splash / mew {}: splash",
        "splash, switch 2",
        "blissey: spikes splash",
        "spikes, splash",
    ),
    "no entry announcement": Case(("intimidate", "moxie"), "gyarados {}: splash", "splash"),
    "no Air Balloon": Case(("@airballoon", "@shedshell"), "heatran {}: splash", "splash"),
    "no Booster Energy": Case(("@boosterenergy", "@shedshell"), "greattusk {}: splash", "splash"),
    "no Flame Orb": Case(("@flameorb", "@shedshell"), "ursaring {}: splash", "splash"),
    "no Sticky Barb": Case(("@stickybarb", "@shedshell"), "mew {}: splash", "splash"),
    "no Supersweet Syrup": Case(("supersweetsyrup", "stickyhold"), "hydrapple {}: splash", "splash"),
    "no Toxic Debris": Case(
        ("toxicdebris", "corrosion"), "glimmora {}: splash", "splash", "mew: tackle", "tackle"
    ),
    "no Salac Berry": Case(
        ("@salacberry", "@shedshell"), "pichu L5 {}: splash", "splash", "mew: falseswipe", "falseswipe"
    ),
    "a status that Overcoat would have kept off": Case(
        ("overcoat", "bigpecks"), "mandibuzz {}: splash", "splash", "mew: spore", "spore"
    ),
    "no sand damage": Case(
        ("overcoat", "bigpecks"), "mandibuzz {}: splash", "splash", "hippowdon sandstream: splash"
    ),
    "no Rocky Helmet": Case(
        ("@rockyhelmet", "@shedshell"), "mew {}: splash", "splash", "mew: tackle", "tackle"
    ),
    "no Focus Sash": Case(
        ("@focussash", "@shedshell"),
        "pichu L5 {}: splash / mew: splash",
        "splash, switch 2",
        "mew: tackle splash",
        "tackle, splash",
    ),
    "Regenerator": Case(
        ("regenerator", "oblivious"),
        "slowbro {}: splash / mew: splash",
        "splash, switch 2, switch 1",
        "blissey: seismictoss splash",
        "seismictoss, splash, splash",
    ),
    "how long rain lasts": Case(
        ("@damprock", "@shedshell"), "pelipper drizzle {}: splash", SIX_TURNS, our_script=SIX_TURNS
    ),
    "how long a screen lasts": Case(
        ("@lightclay", "@shedshell"), "mew {}: reflect splash", f"reflect, {SIX_TURNS}", our_script=SIX_TURNS
    ),
    "an item taken by Trick": Case(
        ("@shedshell", "@ringtarget"), "mew {}: splash", "splash", "mew @stickybarb: trick", "trick"
    ),
    "an item knocked off": Case(
        ("@shedshell", "@ringtarget"), "snorlax {}: splash", "splash", "mew: knockoff", "knockoff"
    ),
    "an ability that we trace": Case(
        ("thickfat", "immunity"), "snorlax {}: splash", "splash", "gardevoir trace: splash"
    ),
    "an ability that we copy": Case(
        ("thickfat", "immunity"), "snorlax {}: splash", "splash", "ditto imposter: transform"
    ),
}


def chance_of(observation, truth):
    [foe] = [
        it for it in observation.state.sides[1].team if it.species.lower().replace(" ", "") == truth.species
    ]
    fields = ("item", "ability", "nature", "tera_type")
    return sum(
        it.weight
        for it in observation.foes.overall(foe).candidates
        if sorted(it.set.moves) == sorted(truth.moves)
        and all(getattr(it.set, key) == getattr(truth, key) for key in fields)
    )


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_the_true_detail_is_found(case, play, prior_of, last_observation):
    traces = [
        play(case.ours, case.our_script, case.theirs.format(detail), case.their_script, case.format)
        for detail in case.details
    ]
    prior = prior_of(case.format, [pokemon for trace in traces for pokemon in trace.teams[1]])
    place = case.theirs[: case.theirs.index("{}")].count("/")
    for trace in traces:
        assert chance_of(last_observation(trace, prior=prior), trace.teams[1][place]) > 0.99


@pytest.fixture
def belief_after(play, prior_of, last_observation):
    """Beliefs about the foe's lead, when the prior holds `others` and, if `known`, the truth."""

    def run(ours, our_script, theirs, their_script, others=(), known=True):
        trace = play(ours, our_script, theirs, their_script)
        sets = [play(ours, "splash", other, "splash").teams[1][0] for other in others]
        prior = prior_of(trace.format, [*sets, *trace.teams[1][0 if known else 1 :]])
        return last_observation(trace, prior=prior).beliefs.pokemon[0]

    return run


def test_a_special_max_move_says_nothing_of_weak_armor(play, prior_of, last_observation):
    traces = [
        play("mew: swift", "swift gimmick", f"magcargo {ability}: splash", "splash", "gen8randombattle")
        for ability in ("weakarmor", "magmaarmor")
    ]
    prior = prior_of("gen8randombattle", [trace.teams[1][0] for trace in traces])
    belief = last_observation(traces[0], prior=prior).beliefs.pokemon[0]
    assert belief.abilities["Weak Armor"] == pytest.approx(0.5)


def test_a_second_move_rules_out_choice_items_and_a_status_move_assault_vest(belief_after):
    others = [f"mew @{item}: splash growl" for item in ("choicescarf", "assaultvest")]
    belief = belief_after("blissey: splash", "", "mew @shedshell: splash growl", "splash, growl", others)
    assert belief.items["Shed Shell"] > 0.99


def test_repeating_a_move_favours_a_choice_item_without_proving_it(belief_after):
    others = ["mew @choiceband: splash growl"]
    belief = belief_after("blissey: splash", "", "mew @shedshell: splash growl", "splash, splash", others)
    assert 0.6 < belief.items["Choice Band"] < 0.8


def test_one_revealed_move_shifts_the_rest_of_the_set(belief_after):
    others = ["drapion @choiceband: knockoff earthquake aquatail poisonjab"]
    theirs = "drapion @blacksludge: swordsdance knockoff earthquake poisonjab"
    belief = belief_after("blissey: splash", "", theirs, "swordsdance", others)
    assert belief.revealed_moves == ["Swords Dance"]
    assert belief.items["Black Sludge"] > 0.99
    assert belief.moves.get("Aqua Tail", 0) < 0.01


def test_tera_type_selects_among_sets(belief_after):
    belief = belief_after(
        "blissey: splash", "", "mew Fire: splash ember", "splash gimmick", ["mew Water: splash surf"]
    )
    assert belief.tera_types == {"Fire": 1.0}
    assert belief.moves["Ember"] > 0.99


def test_evidence_is_put_in_words(belief_after):
    belief = belief_after(
        "mew: splash", "", "heracross @choicescarf: splash", "splash", ["heracross: splash"]
    )
    assert belief.evidence == ["moved before Mew: Choice Scarf 100%"]


def test_a_move_outside_the_prior_is_taken_in_and_keeps_what_was_seen(belief_after):
    others = ["mew @shedshell: psychic surf ember growl"]
    theirs = "mew @ringtarget: psychic splash tackle harden"
    belief = belief_after("blissey: knockoff", "", theirs, "psychic, splash, tackle", others, known=False)
    assert [belief.moves[move] for move in ("Psychic", "Splash", "Tackle")] == [1.0, 1.0, 1.0]
    assert sum(belief.moves.values()) == pytest.approx(4, abs=0.01)
    assert belief.items == {"Ring Target": 1.0}


def test_an_item_outside_the_prior_is_inferred(belief_after):
    others = ["heracross @shedshell: splash"]
    belief = belief_after(
        "mew: splash", "", "heracross @choicescarf: splash", "splash, splash", others, known=False
    )
    assert belief.items["Choice Scarf"] > 0.99


@pytest.mark.parametrize(
    ("theirs", "script", "own_moves"),
    [
        ("mew: copycat", "copycat", ["Copycat"]),
        ("mew: metronome", "metronome", ["Metronome"]),
        ("hatterene magicbounce: splash", "splash", ["Splash"]),
        ("oricorio dancer: splash", "splash", ["Splash"]),
        ("ditto imposter: transform", "swordsdance, swordsdance", []),
        ("mew: mimic", "mimic, growl", ["Mimic"]),
        ("komala comatose: sleeptalk tackle", "sleeptalk", ["Sleep Talk", "Tackle"]),
    ],
)
def test_called_and_copied_moves_are_not_the_users_own(belief_after, theirs, script, own_moves):
    ours = "swordsdance" if "dancer" in theirs else "growl"
    belief = belief_after("deoxysspeed: growl swordsdance", f"{ours}, {ours}", theirs, script)
    assert belief.revealed_moves == own_moves
    assert "Growl" not in belief.moves
    assert "Swords Dance" not in belief.moves


def test_a_traced_ability_is_not_the_tracers_own(belief_after):
    belief = belief_after(
        "gyarados intimidate: splash", "", "gardevoir trace: splash", "splash", ["gardevoir: splash"]
    )
    assert belief.abilities == {"Trace": 1.0}


def test_trace_is_not_doubted_for_its_silence_before_gulp_missile(play, prior_of, last_observation):
    trace = play("cramorant gulpmissile: splash", "", "gardevoir trace: splash", "splash")
    true = trace.teams[1][0]
    prior = prior_of(trace.format, [true, replace(true, ability="telepathy")])
    [belief] = last_observation(trace, prior=prior).beliefs.pokemon
    assert belief.abilities == {"Trace": 0.5, "Telepathy": 0.5}


@pytest.mark.parametrize(("last_hp", "chance"), [("1/{max} psn", 0.5), ("0 fnt", 0)])
def test_only_a_knock_out_by_the_move_itself_tests_moxie(last_hp, chance, play, prior_of):
    trace = play("mew: splash / blissey: splash", "", "heracross guts: tackle", "tackle")
    true, opening = trace.teams[1][0], trace.steps[0].views[0]
    prior = prior_of(trace.format, [true, replace(true, ability="moxie")])
    observer, request = (
        Observer(get_format(trace.format), "test", prior=prior),
        parse_request(opening.request),
    )
    mew, heracross = f"p1a: {request.team[0].nickname}", "p2a: Heracross"
    most = request.team[0].max_hp
    turn = [
        f"|-damage|{mew}|9/{most} psn|[from] psn",
        f"|move|{heracross}|Tackle|{mew}",
        f"|-damage|{mew}|{last_hp.format(max=most)}",
        f"|-damage|{mew}|0 fnt|[from] psn",
        f"|faint|{mew}",
        "|upkeep",
    ]
    for line in (*opening.lines, *turn):
        observer.feed(line)
    [belief] = observer.observe(request).beliefs.pokemon
    assert belief.abilities.get("Moxie", 0) == pytest.approx(chance, abs=0.01)


@pytest.fixture
def items_believed_in_ou(play, prior_of, last_observation):
    """When the prior holds only the true set, but with a Shed Shell and these EVs in every stat."""

    def run(ours, theirs, prior_evs):
        trace = play(f"{ours}: splash", "switch 1, splash", f"{theirs}: pound", "switch 1, pound", "gen9ou")
        listed = replace(trace.teams[1][0], item="shedshell", evs=(prior_evs,) * 6)
        return last_observation(trace, prior=prior_of("gen9ou", [listed])).beliefs.pokemon[0].items

    return run


def test_narrowly_outrunning_the_fastest_spread_proves_a_scarf(items_believed_in_ou):
    # Kadabra reaches 339 at most, and Ninjask has 356.
    assert items_believed_in_ou("ninjask", "kadabra timid @choicescarf", 252)["Choice Scarf"] > 0.9


def test_a_near_miss_that_a_faster_spread_explains_proves_nothing(items_believed_in_ou):
    # The prior's Kadabra has 325, and Electrode has 336.
    assert "Choice Scarf" not in items_believed_in_ou("electrode", "kadabra timid @choicescarf", 200)


def test_damage_beyond_the_strongest_spread_proves_a_band(items_believed_in_ou):
    assert items_believed_in_ou("blissey", "rampardos adamant @choiceband", 252)["Choice Band"] > 0.9
