"""The engine tells each player what Showdown would, and nothing more."""

import json
import random
from pathlib import Path

import pytest

import bot.lab.arena.referees.simulator
from bot.client.local.bridge import Bridge
from bot.lab.arena.contestants import parse_contestant
from bot.lab.arena.dealing import deal_teams
from bot.lab.arena.games import Conditions, Game
from bot.lab.verify.narration import discrepancies
from bot.play.tracker.request import legal_choices, parse_request
from engine.build import new_battle
from engine.chance import Chance
from engine.choices import choices_in
from engine.describe import describe
from engine.formats import FORMATS, get_format
from engine.protocol.battle import NarratedBattle
from engine.terms import Winner
from sets_db.teams import load_teams, parse_teams
from tests.formats import MAIN_FORMATS

RANDOM = parse_contestant("random")
PLAYERS = "One", "Two"
SAMPLE = 6


def narrated(format_id, *packed):
    format = get_format(format_id)
    teams = [parse_teams(text, format)[0].sets for text in packed]
    return NarratedBattle(format, PLAYERS, teams, Chance(1), Chance(2))


def dealt(format_id, number):
    conditions = Conditions(format_id, 10, 1, teams=tuple(load_teams(None, format_id)))
    return deal_teams(Game(conditions, (RANDOM, RANDOM), 2 * number))


@pytest.mark.parametrize(
    ("format_id", "built_in"),
    [(key, False) for key in MAIN_FORMATS]
    + [(key, True) for key in MAIN_FORMATS if not FORMATS[key].random_teams],
)
def test_lines_and_requests_are_showdowns(showdown, format_id, built_in):
    for index in range(SAMPLE // 2 if built_in else SAMPLE):
        trace = showdown.battle(format_id, 1, index, views=True, built_in=built_in)
        assert [f"battle {index}, {it}" for it in discrepancies(trace)] == []


@pytest.mark.parametrize("format_id", MAIN_FORMATS)
def test_narration_does_not_change_the_battle(format_id):
    for number in range(10):
        teams, rng = dealt(format_id, number), random.Random(number)
        # Mirrors bring speed ties, for which a narrator must not draw on the battle's luck.
        teams = [teams[0], teams[number % 2]]
        silent = new_battle(format_id, *teams, Chance(number))
        told = NarratedBattle(get_format(format_id), PLAYERS, teams, Chance(number), Chance(0))
        while silent.winner == Winner.UNDECIDED:
            choices = [rng.choice(choices_in(silent.legal(side))) for side in (0, 1)]
            silent.step(*choices)
            told.step(*choices)
            assert told.battle.chance.state == silent.chance.state
            assert describe(told.battle) == describe(silent)
        assert told.battle.winner == silent.winner


def test_a_copy_of_a_narrated_battle_is_silent():
    told = NarratedBattle(
        get_format("gen9randombattle"), PLAYERS, dealt("gen9randombattle", 0), Chance(1), Chance(2)
    )
    assert told.battle.listener is not None
    assert told.battle.clone().listener is None


@pytest.mark.parametrize("format_id", MAIN_FORMATS)
def test_every_choice_that_a_request_offers_is_taken_or_teaches_something(format_id):
    format = get_format(format_id)
    for number in range(10):
        told = NarratedBattle(format, PLAYERS, dealt(format_id, number), Chance(number), Chance(0))
        rng, answered = random.Random(number), 0
        while told.battle.winner == Winner.UNDECIDED:
            for side, lines in enumerate([told.take_lines(0), told.take_lines(1)]):
                assert not any(line.startswith("|error|[Invalid") for line in lines)
                if lines and (choices := legal_choices(parse_request(lines[-1]), format)):
                    told.choose(side, rng.choice(choices).command)
                    answered += 1
        assert answered > told.battle.turn


def test_a_players_lines_do_not_change_with_the_foes_unrevealed_sets():
    def heard(lead, bench):
        told = narrated("gen9ou", "Snorlax||leftovers|thickfat|amnesia||4,,,,,|M||||", f"{lead}]{bench}")
        for ours, theirs in [("team 1", "team 1"), *[("move 1", "move 1")] * 3, ("move 1", "switch 2")]:
            told.choose(0, ours)
            told.choose(1, theirs)
        return told.take_lines(0), told.log, told.take_lines(1)

    one = heard(
        "Blissey||shedshell|naturalcure|calmmind,seismictoss|Bold|252,,252,,,|F||||,,,,,Fairy",
        "Gengar||choicescarf|cursedbody|hex|Timid|,,,252,,252|F||||,,,,,Ghost",
    )
    other = heard(
        "Blissey||lumberry|serenegrace|calmmind,icebeam|Calm|4,,,,252,|F||||,,,,,Ghost",
        "Gengar||focussash|cursedbody|haze|Modest|252,,,252,,|F||||,,,,,Dark",
    )
    assert "|switch|p2a: Gengar|Gengar, F|100/100" in one[0]
    assert one[:2] == other[:2]
    assert one[2] != other[2]


def test_an_illusion_is_told_as_the_pokemon_that_it_shows():
    zoroark, blissey = (
        "Zoroark|||illusion|nastyplot||4,,,,,|M||||",
        "Blissey|||naturalcure|rest||4,,,,,|F||||",
    )
    told = narrated("gen9ou", "Snorlax|||thickfat|amnesia,tackle||4,,,,,|M||||", f"{zoroark}]{blissey}")
    told.take_lines(0)
    for command in ("team 1", "move 1"):
        told.choose(0, command)
        told.choose(1, command)
    before = told.take_lines(0)
    assert "|move|p2a: Blissey|Nasty Plot|p2a: Blissey" in before
    assert "Zoroark" not in "".join(before)
    told.choose(0, "move 2")
    told.choose(1, "move 1")
    assert "|replace|p2a: Zoroark|Zoroark, M" in told.take_lines(0)


HIDDEN_OBSTACLES = {
    "Magnet Pull": ("Magnezone|||magnetpull|magnetrise||4,,,,,|||||", "switch 2"),
    "Imprison": ("Mew|||synchronize|imprison,rest||4,,,,,|||||", "move 2"),
}


@pytest.mark.parametrize("name", HIDDEN_OBSTACLES)
def test_a_hidden_obstacle_is_refused_as_on_showdown(name):
    foe, command = HIDDEN_OBSTACLES[name]
    ours = "Skarmory|||sturdy|irondefense,rest||4,,,,,|M||||]Blissey|||naturalcure|rest||4,,,,,|F||||"
    # A trap is news only at the first attempt.
    script = [["team 1", "team 1"], ["move 1", "move 1"], [command, ""], [command, ""]]

    def answers(lines):
        return [json.loads(it[9:]) if it.startswith("|request|") else it for it in lines]

    told = narrated("gen9ou", ours, foe)
    plan = {"format": "gen9ou", "seed": "gen5,0000000000000001", "teams": [ours, foe], "names": PLAYERS}
    with Bridge(Path(bot.lab.arena.referees.simulator.__file__).with_name("js") / "simulator.js") as bridge:
        bridge.call({"start": plan})
        theirs = [answers(bridge.call({"choices": commands})["lines"][0]) for commands in script]
    engines = []
    for commands in script:
        for side, each in enumerate(filter(None, commands)):
            told.choose(side, each)
        engines.append(answers(told.take_lines(0)))
    assert engines[2][0].startswith("|error|[Unavailable choice]")
    assert engines[2:] == theirs[2:]


@pytest.mark.parametrize("command", ["move 3", "move 1 dynamax", "switch 1", "switch 2", "team 1", "dance"])
def test_a_command_that_is_not_on_offer_is_invalid_and_changes_nothing(command):
    told = narrated("gen1ou", "Snorlax||||amnesia,rest|||||||", "Chansey||||softboiled|||||||")
    told.take_lines(0)
    told.choose(1, "move 1")
    told.choose(0, command)
    (refusal,) = told.take_lines(0)
    assert refusal.startswith("|error|[Invalid choice]")
    assert told.battle.turn == 1
    told.choose(0, "default")
    assert told.battle.turn == 2
