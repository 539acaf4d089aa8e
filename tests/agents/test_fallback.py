from dataclasses import replace

import pytest

from bot.play.agents.fallback import fallback_choice
from tests.formats import MAIN_FORMATS


def test_it_takes_the_hardest_hit_and_keeps_tera(opening_in):
    assert fallback_choice(*opening_in("gen9randombattle")).label == "Thunderbolt"


def test_it_answers_without_a_sound_observation(opening):
    observation, choices = opening
    assert fallback_choice(None, choices) in choices
    assert fallback_choice(replace(observation, state=None), choices) in choices


@pytest.mark.parametrize("format_id", MAIN_FORMATS)
def test_it_weighs_every_request_of_a_battle(format_id, battle, decisions, caplog):
    for observation, choices in decisions(battle(format_id)):
        assert fallback_choice(observation, choices) in choices
    assert "could not weigh" not in caplog.text
