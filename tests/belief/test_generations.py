"""What gens 2 to 7, National Dex and Champions add to the tracker and the beliefs."""

import json
import random

import pytest

from bot.lab.verify.beliefs import check_beliefs
from bot.lab.verify.beliefs_state import state_faults
from bot.lab.verify.scenarios import Scenario
from bot.play.belief.world.counters import possible_hp
from bot.play.tracker.line import parse_condition
from bot.play.tracker.request import parse_request
from bot.play.tracker.state import Pokemon
from engine.dex import load_dex
from engine.mechanics import mechanics_of
from engine.sets import compute_stats, hidden_power_power, hidden_power_type

CHAMPIONS = "gen9championsrandombattle"
DEALT = [f"gen{number}randombattle" for number in range(7, 1, -1)] + [CHAMPIONS]


def gen(number):
    return f"gen{number}randombattle"


@pytest.mark.parametrize("format_id", [*DEALT, "gen3ou", "gen9nationaldex"])
def test_state_and_true_sets_survive_whole_battles(format_id, showdown):
    report = check_beliefs(showdown.battle(format_id, 1, 70 + index, views=True) for index in range(2))
    assert report.decisions > 20
    assert (report.state_exact, report.truth_kept) == (1.0, 1.0), report.as_text()


# A piece of the log that shows that it came up, the format, and each side's team and script.
FOLLOWED = {
    "a Mega keeps its ability on the bench": (
        "|-mega|",
        Scenario(
            gen(7),
            "charizard @charizarditey: splash / mew: splash",
            "splash mega, switch 2, switch 1",
            "blissey: splash",
            "",
        ),
    ),
    "a Primal lead": (
        "|-primal|",
        Scenario(gen(7), "groudon @redorb: splash", "splash, splash", "blissey: splash", ""),
    ),
    "Ultra Burst and its Z-Move": (
        "|-burst|",
        Scenario(
            gen(7),
            "necrozmaduskmane @ultranecroziumz: photongeyser splash",
            "splash mega, photongeyser z, splash",
            "umbreon: splash",
            "",
        ),
    ),
    "a Z-Move that heals the next one in": (
        "[zeffect]",
        Scenario(
            gen(7),
            "mew @darkiniumz: partingshot / snorlax: splash",
            "switch 2, switch 1, partingshot z, switch 2, splash",
            "blissey: seismictoss",
            "",
        ),
    ),
    "Pursuit on a switch": (
        "[from] Pursuit",
        Scenario(gen(4), "lugia: splash / mew: splash", "switch 2, splash", "blissey: pursuit", ""),
    ),
    "weather that lasts": (
        "Sand Stream",
        Scenario(gen(5), "tyranitar: splash", "", "skarmory: splash", "", steps=7),
    ),
    "sleep that starts again": (
        "|cant|",
        Scenario(
            gen(5),
            "snorlax: rest / mew: splash",
            "rest, rest, switch 2, switch 1, rest",
            "mew: tackle",
            "",
        ),
    ),
    "sleep that is given back after Sleep Talk": (
        "Sleep Talk",
        Scenario(
            gen(3),
            "snorlax: rest sleeptalk / mew: splash",
            "rest, sleeptalk, switch 2, switch 1, rest",
            "mew: tackle",
            "",
        ),
    ),
    "a replacement in the middle of a turn": (
        "|faint|",
        Scenario(
            gen(3),
            "electrode: explosion / mew: splash",
            "explosion, switch 2, splash",
            "pichu: splash / snorlax: splash",
            "splash, switch 2, splash",
        ),
    ),
    "an item that stays knocked off": (
        "Knock Off",
        Scenario(gen(3), "mew: knockoff", "knockoff, knockoff", "snorlax @leftovers: splash", ""),
    ),
    "Taunt and Encore of random length": (
        "Encore",
        Scenario(gen(4), "mew: taunt encore", "taunt, encore, taunt, taunt", "snorlax: tackle", "", steps=6),
    ),
    "Protect's odds in gen 2": (
        "|-singleturn|",
        Scenario(gen(2), "mew: protect", "", "snorlax: splash", "", steps=4),
    ),
    "gen 2's unmarked second turn": (
        "|-prepare|",
        Scenario(gen(2), "pichu: skullbash thrash", "skullbash, skullbash, thrash", "steelix: splash", "", 6),
    ),
    "gen 2's toxic counter": (
        "[from] psn",
        Scenario(
            gen(2),
            "mew: toxic",
            "",
            "snorlax: splash / blissey: splash",
            "splash, splash, splash, switch 2, switch 1",
        ),
    ),
    "Truant by the clock": (
        "Truant",
        Scenario(
            gen(3),
            "mew: splash / slaking: tackle",
            "switch 2, tackle, tackle, tackle",
            "steelix: splash",
            "",
        ),
    ),
    "a Skill Swap that names no ability": (
        "Skill Swap",
        Scenario(gen(4), "mew: skillswap splash", "skillswap, splash", "snorlax: splash", ""),
    ),
    "Natural Gift's berry": (
        "Natural Gift",
        Scenario(gen(4), "mew @lumberry: naturalgift", "naturalgift, naturalgift", "snorlax: splash", ""),
    ),
    "Bide": ("|-end|", Scenario(gen(5), "snorlax: bide", "", "blissey: seismictoss", "", steps=3)),
    "a Regenerator that is announced": (
        "Regenerator",
        Scenario(
            CHAMPIONS,
            "slowbro regenerator: amnesia / snorlax: amnesia",
            "amnesia, amnesia, switch 2, amnesia",
            "machamp: seismictoss",
            "",
        ),
    ),
}


@pytest.mark.parametrize(("sign", "scenario"), FOLLOWED.values(), ids=FOLLOWED)
def test_both_players_follow_it(sign, scenario, showdown, observations):
    trace = scenario.trace(showdown, 0)
    assert any(sign in line for step in trace.steps for line in step.log)
    for side in (0, 1):
        for step, observation in observations(trace, side):
            assert not list(state_faults(observation, trace.teams, step.state))


WAITING = ("blissey: splash", "splash")
# The format, two foes of which the prior holds each equally likely, their script, and our team and script.
TOLD_APART = {
    "Hidden Power's effectiveness on a Substitute": (
        gen(7),
        ("pichu: hiddenpowerice", "pichu: hiddenpowerfire"),
        "hiddenpower",
        ("garchomp: substitute", "substitute"),
    ),
    "Hidden Power into an absorbing ability": (
        gen(5),
        ("pichu: hiddenpowerwater", "pichu: hiddenpowerice"),
        "hiddenpower",
        ("vaporeon: splash", "splash"),
    ),
    "Hidden Power's damage, whose type sets its category": (
        gen(3),
        ("mew: hiddenpowerrock", "mew: hiddenpowerice"),
        "hiddenpower",
        WAITING,
    ),
    "the damage of a Z-Move": (
        gen(7),
        ("mew @wateriumz: watergun", "mew @wateriumz: hydropump"),
        ("watergun z", "hydropump z"),
        WAITING,
    ),
    "a status Z-Move's crystal": (
        gen(7),
        ("mew @normaliumz: splash", "mew @lifeorb: splash"),
        ("splash z", ""),
        WAITING,
    ),
    "speed before a Mega Evolution in gen 6": (
        gen(6),
        ("beedrill @beedrillite jolly: splash", "beedrill @beedrillite brave: splash"),
        "splash mega",
        ("gardevoir: splash", "splash"),
    ),
    "speed after a Mega Evolution in gen 7": (
        gen(7),
        ("beedrill @beedrillite jolly: splash", "beedrill @beedrillite brave: splash"),
        "splash mega",
        ("electrode: splash", "splash"),
    ),
    "Return's damage": (gen(4), ("mew @choiceband: return", "mew @shedshell: return"), "return", WAITING),
    "a Frisk that names no Pokémon": (
        gen(5),
        ("mew @shedshell: splash", "mew @ringtarget: splash"),
        "splash",
        ("banette frisk: splash", "splash"),
    ),
    "no Leftovers in gen 2": (
        gen(2),
        ("snorlax @leftovers: splash", "snorlax @metalcoat: splash"),
        "splash",
        ("mew: tackle", "tackle"),
    ),
    "no Regenerator in Champions": (
        CHAMPIONS,
        ("slowbro regenerator: amnesia / snorlax: amnesia", "slowbro oblivious: amnesia / snorlax: amnesia"),
        "amnesia, switch 2",
        ("machamp: seismictoss", "seismictoss, seismictoss"),
    ),
}


@pytest.fixture
def chances(play, prior_of, last_observation):
    """For each of two foes that was played: the chance given to its true lead."""

    def run(format_id, foes, scripts, ours, luck=0):
        scripts = (scripts, scripts) if isinstance(scripts, str) else scripts
        traces = [play(*ours, *foe, format_id, luck) for foe in zip(foes, scripts, strict=True)]
        prior = prior_of(format_id, [pokemon for trace in traces for pokemon in trace.teams[1]])
        found = []
        for trace, script in zip(traces, scripts, strict=True):
            observation, truth = last_observation(trace, prior=prior), trace.teams[1][0]
            kind = hidden_power_type(truth, observation.state.mechanics)
            candidates = observation.foes.overall(observation.state.sides[1].team[0]).candidates
            weights = [
                weight
                for guess, weight, _ in candidates
                if (guess.item, guess.ability, guess.nature) == (truth.item, truth.ability, truth.nature)
                and (
                    guess.hidden_power_type == kind if guess.hidden_power_type else guess.moves == truth.moves
                )
            ]
            found += [sum(weights)] if script else []
        return found

    return run


@pytest.mark.parametrize("case", TOLD_APART.values(), ids=TOLD_APART)
def test_the_true_set_is_found(case, chances):
    assert min(chances(*case)) > 0.99


def test_gen3s_pressure_is_found_from_our_pp(chances):
    foes = ("aerodactyl pressure: splash", "aerodactyl rockhead: splash")
    assert chances(gen(3), foes, ("splash", ""), ("mew: growl", "growl"))[0] > 0.99


@pytest.mark.parametrize("number", [3, 4])
def test_an_ability_that_is_silent_in_its_generation_is_not_ruled_out(number, chances):
    foes = ("golduck cloudnine: splash", "golduck damp: splash")
    assert chances(gen(number), foes, "splash", WAITING) == pytest.approx([0.5, 0.5])


def test_a_quick_claw_that_says_nothing_explains_a_slow_foe_moving_first(play, prior_of, last_observation):
    ours, scripts = "mew: splash", ", ".join(["splash"] * 20)
    traces = [
        play(ours, scripts, f"snorlax @{it}: splash", scripts, gen(3)) for it in ("quickclaw", "charcoal")
    ]
    prior = prior_of(gen(3), [trace.teams[1][0] for trace in traces])
    with_claw, without = (last_observation(it, prior=prior).beliefs.pokemon[0].items for it in traces)
    assert with_claw["Quick Claw"] > 0.95
    assert without["Charcoal"] > 0.95


def test_moving_without_mega_evolving_makes_a_stone_unlikely_but_possible(chances):
    foes = ("charizard @charizarditex: splash", "charizard @shedshell: splash")
    assert chances(gen(7), foes, "splash", WAITING) == pytest.approx([1 / 6, 5 / 6])


def test_a_dealt_team_has_one_mega_stone(play, prior_of, last_observation):
    team = "charizard @charizarditex: splash / gengar @{}: splash"
    traces = [
        play("blissey: splash", "", team.format(item), "splash mega, switch 2", gen(7))
        for item in ("shedshell", "gengarite")
    ]
    prior = prior_of(gen(7), [pokemon for trace in traces for pokemon in trace.teams[1]])
    assert last_observation(traces[0], prior=prior).beliefs.pokemon[1].items["Shed Shell"] > 0.99


def test_a_hidden_power_that_the_prior_lacks_is_inferred(play, prior_of, last_observation):
    true, known = (
        play("scizor: splash", "splash", f"pichu: hiddenpower{kind}", "hiddenpower", gen(7))
        for kind in ("fire", "ice")
    )
    observation = last_observation(true, prior=prior_of(gen(7), known.teams[1]))
    assert observation.foes.overall(observation.state.sides[1].team[0]).likeliest.hidden_power_type == "Fire"


@pytest.mark.parametrize("format_id", DEALT)
def test_our_dealt_sets_are_worked_out_from_the_first_request(format_id, showdown, observations):
    trace = showdown.battle(format_id, 1, 70, views=True)
    _, observation = next(observations(trace))
    dex = observation.state.dex
    for pokemon, truth in zip(observation.own.order, trace.teams[0], strict=True):
        found = observation.own.set_of(pokemon)
        assert compute_stats(dex, found) == compute_stats(dex, truth)
        if "hiddenpower" in found.moves:
            for part in (hidden_power_type, hidden_power_power):
                assert part(found, dex.mechanics) == part(truth, dex.mechanics)


@pytest.mark.parametrize(
    ("listed", "happiness"), [("return102", 255), ("return40", 100), ("frustration102", 0), ("tackle", 255)]
)
def test_a_request_gives_the_happiness_behind_a_power(listed, happiness, play):
    request = json.loads(play(*WAITING, *WAITING, gen(7)).steps[0].views[0].request)
    request["side"]["pokemon"][0]["moves"] = [listed]
    assert parse_request(json.dumps(request)).team[0].happiness == happiness


@pytest.mark.parametrize("max_hp", [7, 99, 101, 150, 207, 362])
def test_champions_hp_bar_is_inverted(max_hp):
    def shown(hp):
        percent = 100 * hp // max_hp or 1
        colours = {20: "y" if hp * 5 > max_hp else "r", 50: "g" if hp * 2 > max_hp else "y"}
        return f"{percent}/100{colours.get(percent, '')}"

    for text in {shown(hp) for hp in range(1, max_hp + 1)}:
        seen = parse_condition(text)
        pokemon = Pokemon(1, 0, "Mew", "Mew", hp=seen.hp, hp_colour=seen.colour)
        expected = [hp for hp in range(1, max_hp + 1) if shown(hp) == text]
        assert list(possible_hp(mechanics_of("champions"), pokemon, max_hp)) == expected


def test_split_and_swapped_stats_reach_the_worlds(play, prior_of, observations):
    trace = play(
        "shuckle: powersplit speedswap guardsplit",
        "powersplit, speedswap, guardsplit",
        "mew: splash",
        "",
        gen(7),
    )
    for step, observation in observations(trace, prior=prior_of(gen(7), trace.teams[1])):
        [world] = observation.sample_worlds(1, random.Random(0))
        for side, truth in zip(world.sides, step.stats, strict=True):
            assert list(side.active.stats or compute_stats(load_dex(7), side.team[0].set))[1:] == truth[1:]
