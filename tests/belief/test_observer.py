import logging
import random

import pytest

from bot.lab.verify.beliefs import check_beliefs
from bot.lab.verify.beliefs_state import state_faults
from bot.play.belief.observer import Observer
from bot.play.belief.spectator import spectate
from bot.play.tracker.request import legal_choices, parse_request
from engine.build import build_battle
from engine.chance import Chance
from engine.formats import get_format
from tests.formats import MAIN_FORMATS, ODD_FORMATS
from tests.mutations import mutate_lines

RANDOM_FORMATS = [key for key, it in MAIN_FORMATS.items() if it.random_teams]


@pytest.mark.parametrize("format_id", [*MAIN_FORMATS, *ODD_FORMATS])
def test_state_and_true_sets_survive_whole_battles(format_id, showdown):
    battles = 5 if format_id in MAIN_FORMATS or get_format(format_id).picked_size else 2
    report = check_beliefs(showdown.battle(format_id, 1, 70 + index, views=True) for index in range(battles))
    result = report.as_json()
    assert list(result) == ["decisions", "state_exact", "truth_kept", "log_loss", "log_loss_reveals_only"]
    assert report.decisions > 3 * battles
    assert (report.state_exact, report.truth_kept) == (1.0, 1.0), report.as_text()
    # Gen 1's generator gives every set of a species the same stats, which leaves nothing to infer.
    if format_id != "gen1randombattle":
        assert result["log_loss"] < result["log_loss_reveals_only"]


# Our team and script, then the foe's. The first choice of each is the lead.
SILENT_EFFECTS = {
    "Micle Berry": (
        "mew: falseswipe bugbite",
        "falseswipe, falseswipe",
        "pichu L5 @micleberry: tackle",
        "tackle, tackle",
    ),
    "a stolen Micle Berry": ("mew @keeberry: bugbite", "bugbite, bugbite", "shuckle @micleberry: splash", ""),
    "Echoed Voice into an immunity": (
        "mew: echoedvoice",
        "echoedvoice, echoedvoice",
        "gengar: echoedvoice",
        "",
    ),
    "Ally Switch": ("mew: allyswitch", "allyswitch, allyswitch, allyswitch", "snorlax: splash", ""),
    "Instruct": ("mew: growl", "growl, growl", "snorlax: instruct", ""),
    "Psych Up": ("mew: focusenergy", "focusenergy", "snorlax: psychup", ""),
    "Klutz and a Choice item": ("mew: splash", "splash, splash", "buneary klutz @choiceband: growl leer", ""),
    "Metronome and a charge": (
        "blissey: splash protect",
        "splash, splash, splash, protect, splash, splash",
        "pichu @metronome: tackle solarbeam",
        "tackle, tackle, solarbeam, solarbeam, tackle, tackle",
    ),
    "Zacian's sword": (
        "zacian @rustedsword: ironhead",
        "behemothblade",
        "zamazenta @rustedshield: ironhead",
        "",
    ),
}


@pytest.mark.parametrize("case", SILENT_EFFECTS.values(), ids=SILENT_EFFECTS)
def test_effects_that_no_line_announces_are_followed(case, play):
    ours, our_script, theirs, their_script = case
    trace = play(
        ours, f"switch 1, {our_script}", theirs, f"switch 1, {their_script}".strip(), "gen9anythinggoes"
    )
    report = check_beliefs([trace, trace])
    assert (report.state_exact, report.truth_kept) == (1.0, 1.0), report.as_text()


@pytest.mark.parametrize("side", [0, 1])
def test_gen1_pp_is_followed_when_mimic_copies_a_move_already_known(side, play, observations):
    script = "mimic, growl, growl, tackle"
    trace = play("mew: growl mimic tackle", script, "ditto: growl", "growl", "gen1randombattle")
    followed = observations(trace, side, own_team=trace.teams[side])
    assert [list(state_faults(seen, trace.teams, step.state)) for step, seen in followed] == [[]] * 5


def test_the_check_notices_a_line_that_was_missed(showdown):
    trace = showdown.battle("gen9randombattle", 1, 70, views=True)
    for step in trace.steps:
        step.views[0].lines[:] = [line for line in step.views[0].lines if not line.startswith("|-damage|p2a")]
    assert check_beliefs([trace]).as_json()["state_exact"] < 0.7


def test_the_check_notices_evidence_against_a_true_set(play):
    trace = play("mew: tackle", "switch 1, tackle", "snorlax @leftovers: splash", "", "gen9ou")
    trace.steps[-1].views[0].lines[:] = [it for it in trace.steps[-1].views[0].lines if "Leftovers" not in it]
    assert check_beliefs([trace]).truth_kept < 1


@pytest.mark.parametrize("format_id", ["gen9randombattle", "gen8randombattle", "gen1randombattle"])
def test_joining_late_with_the_whole_log_gives_the_same_state(format_id, showdown):
    trace = showdown.battle(format_id, 1, 71, views=True)
    steps = trace.steps[:25]
    while parse_request(steps[-1].views[1].request).wait:
        steps.pop()
    observer = Observer(get_format(format_id), "late")
    for line in (line for step in steps for line in step.views[1].lines):
        observer.feed(line)
    observation = observer.observe(parse_request(steps[-1].views[1].request))
    faults = state_faults(observation, trace.teams, steps[-1].state)
    assert list(faults) == []


def test_mangled_lines_never_stop_a_battle(showdown, caplog):
    caplog.set_level(logging.ERROR)
    rng = random.Random(7)
    decisions = 0
    for format_id in [*RANDOM_FORMATS, "gen9ou"]:
        trace = showdown.battle(format_id, 1, 72, views=True)
        observer = Observer(get_format(format_id), "mangled")
        for step in trace.steps:
            for line in mutate_lines(step.views[0].lines, rng, 0.15):
                observer.feed(line)
            request = parse_request(step.views[0].request)
            if request and not request.wait:
                [world] = observer.observe(request).sample_worlds(1, rng)
                assert len(world.sides[0].team) == 6
                assert 1 <= len(build_battle(world, Chance(0)).second.team) <= 6
                decisions += 1
    assert decisions > 100


def test_names_newer_than_the_data_are_played_as_plain(play):
    trace = play("blissey: splash", "", "mew @leftovers: tackle", "tackle")
    observer = Observer(get_format(trace.format), "new names")
    for line in (line for step in trace.steps for line in step.views[0].lines):
        observer.feed(line.replace("Mew", "Mewthree").replace("Tackle", "Future Tackle"))
    observer.feed("|-item|p2a: Mewthree|Future Orb")
    observer.feed("|-ability|p2a: Mewthree|Future Proof")
    observer.feed("|-futureline|p2a: Mewthree")
    observation = observer.observe(parse_request(trace.steps[-1].views[0].request))
    [world] = observation.sample_worlds(1, random.Random(0))
    foe = world.sides[1].team[0].set
    assert (foe.species, foe.item, foe.ability) == ("mewthree", "futureorb", "futureproof")
    assert "futuretackle" in foe.moves
    assert build_battle(world, Chance(0)).legal(0)


def test_evidence_that_the_engine_fails_on_is_passed_over(play, last_observation, monkeypatch, caplog):
    monkeypatch.setattr("engine.probe.passives.is_hurt_by_own_attack", lambda *_: 1 / 0)
    [belief] = last_observation(play("blissey: splash", "", "mew: tackle", "tackle")).beliefs.pokemon
    assert belief.revealed_moves == ["Tackle"]
    assert "passing over evidence" in caplog.text


def test_a_spectator_sees_only_what_had_happened_by_each_turn(showdown):
    trace = showdown.battle("gen9randombattle", 1, 70, views=True)
    lines = [line for step in trace.steps for line in step.log]
    seen = [(it.turn, it.beliefs) for it in spectate(get_format(trace.format), lines, 0)]
    assert [turn for turn, _ in seen] == list(range(1, trace.steps[-1].state["turn"] + 1))
    first = seen[0][1]
    assert (len(first.pokemon), first.unseen, first.pokemon[0].revealed_moves) == (1, 5, [])


@pytest.mark.parametrize("format_id", ["gen8ou", "gen1ou", "gen9randombattle"])
def test_old_replays_are_read_from_both_sides(format_id, shared_data, caplog):
    format = get_format(format_id)
    for path in sorted((shared_data / "replays" / format_id).iterdir())[:3]:
        lines = path.read_text(encoding="utf-8").splitlines()
        for side in (0, 1):
            for observation in spectate(format, lines, side, final=True):
                if not observation.request.wait:
                    assert legal_choices(observation.request, format)
                    [world] = observation.sample_worlds(1, random.Random(0))
                    assert build_battle(world, Chance(0)).legal(0)
            assert observation.state.ended
    assert [record.message for record in caplog.records if record.name == "forewarn.belief"] == []
