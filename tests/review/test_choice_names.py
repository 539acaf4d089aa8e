"""A choice has one name, and belongs to the Pokémon that really made it."""

from dataclasses import replace

import pytest

from bot.app.review.analysis import review_game
from bot.app.review.choice_names import ChoiceNames
from bot.app.review.illusion import unmask
from bot.app.review.replay import parse_replay
from bot.play.agents.base import Agent, Candidate, Decision
from engine.dex import load_dex
from engine.formats import FORMATS
from engine.sets import PokemonSet
from tests.review.helpers import battle_log


class WeighsAll(Agent):
    async def decide(self, observation, choices, budget):
        return Decision(choices[0], 0.5, tuple(Candidate(each.label, 0.1, 0.5) for each in choices))


async def turns_of(log, team=()):
    replay = replace(parse_replay(log.encode()), teams=(team, ()))
    return (await review_game(replay, 0, WeighsAll(), 0.01)).turns


@pytest.mark.parametrize(
    ("played", "weighed", "name"),
    [
        ("Max Starfall", ["Wish", "Flamethrower", "Moonblast"], "Moonblast"),
        ("Max Guard + Dynamax", ["Wish", "Moonblast + Dynamax", "Wish + Dynamax"], "Wish + Dynamax"),
        ("Max Starfall", ["Psyshock", "Hyper Voice"], "Hyper Voice"),
        ("Max Flare", ["Surf"], "Max Flare"),
        ("Surf + Tera Water", ["Surf", "Surf + Tera"], "Surf + Tera"),
        ("Surf", ["Surf + Tera"], "Surf"),
        ("Inferno Overdrive + Z-Move", ["Ember", "Surf + Z-Move", "Ember + Z-Move"], "Ember + Z-Move"),
        ("Catastropika + Z-Move", ["Spark + Z-Move", "Volt Tackle + Z-Move"], "Volt Tackle + Z-Move"),
        ("Z-Splash + Z-Move", ["Splash", "Splash + Z-Move"], "Splash + Z-Move"),
        (
            "Return + Mega Evolution",
            ["Return 102", "Return 102 + Mega Evolution"],
            "Return 102 + Mega Evolution",
        ),
        ("Surf + Z-Move", ["Surf + Tera"], "Surf + Z-Move"),
        ("Hidden Power", ["Surf", "Hidden Power Fire 70"], "Hidden Power Fire 70"),
        ("Behemoth Bash", ["Iron Head"], "Iron Head"),
        ("lead Mew with Abra and Onix", ["lead Mew with Onix and Abra"], "lead Mew with Onix and Abra"),
        ("lead Mew with Abra and Onix", ["lead Abra", "lead Mew"], "lead Mew"),
        ("lead Mew", ["lead Mew with Onix and Abra"], "lead Mew"),
    ],
)
def test_a_played_choice_takes_the_name_that_it_was_weighed_under(played, weighed, name):
    assert ChoiceNames(load_dex(8), [], 0).played(played, weighed) == name


async def test_a_hidden_forme_a_cosmetic_one_and_a_max_move_are_among_the_choices():
    events = """\
|switch|p1a: Zamazenta|Zamazenta-Crowned|100/100
|switch|p2a: Mew|Mew|100/100
|turn|1
|switch|p1a: Gastrodon|Gastrodon-East|100/100
|turn|2
|-start|p1a: Gastrodon|Dynamax|
|move|p1a: Gastrodon|Max Geyser|p2a: Mew
|upkeep
|turn|3
|move|p1a: Gastrodon|Max Geyser|p2a: Mew
|win|Ann"""
    turns = await turns_of(battle_log("gen8anythinggoes", ["Zamazenta-*", "Gastrodon-East"], ["Mew"], events))
    assert [turn.played for turn in turns[:2]] == ["lead Zamazenta-Crowned", "switch to Gastrodon-East"]
    assert turns[2].played == f"{turns[3].played} + Dynamax"
    assert all(turn.played in [each.label for each in turn.candidates] for turn in turns)


async def test_the_picks_at_a_preview_are_among_the_choices():
    events = """\
|teamsize|p1|3
|teamsize|p2|3
|switch|p1a: Kingambit|Kingambit, L50|100/100
|switch|p2a: Garchomp|Garchomp, L50|100/100
|turn|1
|switch|p1a: Dragonite|Dragonite, L50|100/100
|turn|2
|switch|p1a: Garchomp|Garchomp, L50|100/100
|turn|3
|win|Ann"""
    team = [f"{name}, L50" for name in ("Garchomp", "Gholdengo", "Dragonite", "Kingambit")]
    preview, *_ = await turns_of(battle_log("gen9bssregi", team, team, events))
    assert preview.played.startswith("lead Kingambit with ")
    assert preview.played in [each.label for each in preview.candidates]


UNBROKEN = """\
|switch|p1a: Blissey|Blissey, F|{hp}
|switch|p2a: Gengar|Gengar, M|100/100
|turn|1
|move|p1a: Blissey|{move}|p2a: Gengar
|turn|2
|win|Ann"""
REAL_TEAM = (
    PokemonSet("zoroark", ("darkpulse", "flamethrower"), ability="illusion"),
    PokemonSet("blissey", ("flamethrower",), ability="naturalcure"),
)


@pytest.mark.parametrize(
    ("hp", "move", "team", "species"),
    [
        ("100/100", "Dark Pulse", (), "Zoroark"),
        ("100/100", "Flamethrower", (), "Blissey"),
        ("261/261", "Flamethrower", REAL_TEAM, "Zoroark"),
        ("651/651", "Flamethrower", REAL_TEAM, "Blissey"),
    ],
)
async def test_an_unbroken_illusion_is_told_by_its_hp_or_its_moves(hp, move, team, species):
    log = battle_log("gen9ou", ["Zoroark", "Blissey"], ["Gengar"], UNBROKEN.format(hp=hp, move=move))
    preview, first, _ = await turns_of(log, team)
    assert (preview.played, first.active.species) == (f"lead {species}", species)
    assert move in [each.label for each in first.candidates]
    assert unmask(FORMATS["gen9ou"], log.split("\n"), 1) == log.split("\n")
