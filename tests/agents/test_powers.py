"""Mega Evolution, Ultra Burst and Z-Moves, from Showdown's request to every place that names a choice."""

import json
import logging

import pytest
from poke_env.battle import Battle as PokeEnvBattle

from bot.app.analysis.main_line import choice_named
from bot.app.review.choice_names import ChoiceNames
from bot.app.review.played import played_choices
from bot.client.showdown.mirror import poke_env_fields
from bot.client.showdown.orders import choice_for, orders_by_choice
from bot.client.stdio.protocol import policy_keys
from bot.lab.verify.scenarios import Scenario
from bot.play.agents.base import Budget
from bot.play.agents.fallback import fallback_choice
from bot.play.agents.registry import make_agent
from bot.play.belief.spectator import spectate
from bot.play.tracker.request import legal_choices, parse_request
from engine.choices import MEGA, SWITCH, choices_in
from engine.dex import load_dex
from engine.formats import FORMATS

FORMAT = FORMATS["gen7ou"]
TEAM = (
    "charizard @charizarditex: return hiddenpowergrass"
    " / necrozmaduskmane @ultranecroziumz: splash photongeyser"
)
SCRIPT = "switch 1, return mega, switch 2, splash mega, photongeyser z, splash"
FOES = "steelix L100 @leftovers: pursuit splash / blissey: splash"
# By turn.
PLAYED = [
    "lead Charizard",
    "Return 102 + Mega Evolution",
    "switch to Necrozma-Dusk-Mane",
    "Splash + Ultra Burst",
    "Photon Geyser + Z-Move",
]


@pytest.fixture(scope="module")
def trace(showdown):
    scenario = Scenario(FORMAT.id, TEAM, SCRIPT, FOES, "switch 1, splash, pursuit, splash, splash")
    return scenario.trace(showdown, 0, views=True)


def requests(trace):
    """The JSON of each turn's, with its choices."""
    texts = [step.views[0].request.removeprefix("|request|") for step in trace.steps[: len(PLAYED)]]
    return [(text, legal_choices(parse_request(text), FORMAT)) for text in texts]


def log_of(trace):
    return [line for step in trace.steps for line in step.views[0].lines]


def powered(choices):
    return {it.code: it.command for it in choices if MEGA <= it.code < SWITCH}


def test_a_request_offers_what_the_simulator_takes(trace):
    offers = [powered(choices) for _, choices in requests(trace)]
    assert offers == [
        {},
        {8: "move 1 mega", 9: "move 2 mega"},
        {},
        {8: "move 1 ultra", 9: "move 2 ultra"},
        {13: "move 2 zmove"},
    ]
    for step, offer in zip(trace.steps, offers, strict=False):
        assert list(offer) == [it for it in choices_in(step.legal[0]) if MEGA <= it < SWITCH]


def test_the_policy_line_names_the_same_choices(trace):
    for text, choices in requests(trace):
        assert sorted(policy_keys(json.loads(text))) == sorted(it.command for it in choices)


def test_a_review_knows_what_was_played_and_what_was_on_offer(trace):
    lines = log_of(trace)
    played, names = played_choices(lines), ChoiceNames(load_dex(FORMAT.mod), lines, 0)
    watched = spectate(FORMAT, lines, 0, team=trace.teams[0])
    for turn, ((_, choices), view) in enumerate(zip(requests(trace), watched, strict=False)):
        assert names.played(played[turn][0], [it.label for it in choices]) == PLAYED[turn]
        assert powered(legal_choices(view.request, FORMAT)) == powered(choices)
    assert turn == len(PLAYED) - 1


@pytest.mark.parametrize(
    ("turn", "name", "command"),
    [
        (1, "return + mega", "move 1 mega"),
        (1, "Hidden Power", "move 2"),
        (4, "photon geyser + z", "move 2 zmove"),
    ],
)
def test_an_analysis_takes_a_short_name(trace, turn, name, command):
    assert choice_named(name, requests(trace)[turn][1], turn).command == command


def test_poke_envs_orders_stand_for_the_same_choices(trace):
    text, choices = requests(trace)[1]
    view = PokeEnvBattle("battle-gen7ou-1", "Ann", logging.getLogger(), FORMAT.gen)
    view.parse_request(json.loads(text))
    orders = orders_by_choice(view, parse_request(text), choices)
    assert {it.command: order.message for it, order in orders.items()}[
        "move 1 mega"
    ] == "/choose move return mega"
    text, choices = requests(trace)[3]
    assert choice_for("/choose move splash mega", parse_request(text), choices).command == "move 1 ultra"


def test_poke_env_follows_the_battle_without_a_warning(trace, caplog):
    view = PokeEnvBattle("battle-gen7ou-1", "Player 1", logging.getLogger(), FORMAT.gen)
    for line in log_of(trace):
        view.parse_message(poke_env_fields(line))
    assert "pursuit" in view.opponent_active_pokemon.moves
    assert not caplog.text


def test_the_fallback_mega_evolves_knows_hidden_powers_type_and_keeps_its_z_move(trace, decisions):
    labels = [fallback_choice(*it).label for it in decisions(trace)]
    assert (labels[1], labels[4]) == ("Hidden Power Grass + Mega Evolution", "Photon Geyser")


async def test_the_search_weighs_them_all(trace, decisions):
    agent = make_agent("forewarn:iterations=100,worlds=1", workers=0, seed=1)
    for observation, choices in decisions(trace):
        if powered(choices):
            decision = await agent.decide(observation, choices, Budget(60, 60))
            assert not decision.fallback + decision.error
            assert {it.label for it in decision.candidates} & {
                it.label for it in choices if it.code in powered(choices)
            }
