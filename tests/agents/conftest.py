from functools import cache

import pytest

from engine.formats import get_format

OURS = [
    {
        "species": "Jolteon",
        "moves": ["growl", "tackle", "thunderbolt"],
        "ability": "Volt Absorb",
        "level": 100,
    },
    {"species": "Golem", "moves": ["tackle"], "ability": "Rock Head", "level": 5},
]
THEIRS = [
    {"species": "Gyarados", "moves": ["surf"], "ability": "Moxie", "level": 70},
    {"species": "Vaporeon", "moves": ["surf"], "ability": "Water Absorb", "level": 70},
]


@pytest.fixture(scope="package")
def battle(showdown):
    """A battle of random choices: between the generator's teams, or in OU between two small ones."""

    @cache
    def play(format_id):
        if get_format(format_id).random_teams:
            return showdown.battle(format_id, 1, 0, views=True)
        return showdown.scripted(format_id, 1, [OURS, THEIRS], [[], []], 10, views=True)

    return play


@pytest.fixture(scope="package")
def opening_in(showdown, decisions):
    """Our Jolteon faces a lone Gyarados, and has one move that knocks it out."""

    def first_decision(format_id):
        return next(decisions(showdown.scripted(format_id, 1, [OURS, THEIRS[:1]], [[], []], 1, views=True)))

    return first_decision


@pytest.fixture(scope="package")
def opening(opening_in):
    return opening_in("gen1randombattle")
