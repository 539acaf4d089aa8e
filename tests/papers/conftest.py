import random

import pytest

from bot.lab.papers.tcg.cards import TYPES
from bot.lab.papers.tcg.files import key_of, load_cards
from bot.lab.papers.tcg.game import Game
from bot.lab.papers.tcg.state import Pokemon, Side
from bot.play.agents.base import Budget
from bot.play.agents.registry import make_agent


@pytest.fixture(scope="package")
def scripted(showdown, decisions):
    """The decisions of a battle on Showdown. A Pokémon is written "Species Level Ability move move..."."""

    def member(text):
        species, level, ability, *moves = text.split()
        return {"species": species, "level": int(level), "ability": ability, "moves": moves}

    def play(ours, theirs, scripts=((), ()), format_id="gen8randombattle"):
        teams = [list(map(member, team)) for team in (ours, theirs)]
        return decisions(showdown.scripted(format_id, 1, teams, scripts, len(scripts[0]) or 1, views=True))

    return play


@pytest.fixture(scope="package")
def decide():
    """Asks an agent, or a new one from a spec, with all the time that it wants."""

    async def ask(agent, decision):
        agent = make_agent(agent, workers=0, seed=1) if isinstance(agent, str) else agent
        return await agent.decide(*decision, Budget(600, 600))

    return ask


@pytest.fixture(scope="package")
def cards():
    return load_cards()


@pytest.fixture(scope="package")
def table(cards):
    """A card game on player 0's turn. A Pokémon is written "Name Energy damage", as in "Rhyhorn FFR 30"."""

    def pokemon(text):
        name, *rest = text.split()
        it = Pokemon(cards[key_of(name)], since=0)
        if it.card.evolves_from:
            it.beneath = (cards[key_of(it.card.evolves_from)],)
        for word in rest:
            if word.isdigit():
                it.damage = int(word)
            else:
                it.energy = tuple(cards[key_of(f"{TYPES[letter]} Energy")] for letter in word)
        return it

    def build(ours, theirs, hand="", turn=5, prizes=6):
        filler = [cards["waterenergy"]]
        sides = tuple(
            Side(filler * 20, prizes=filler * prizes, board=list(map(pokemon, it)), has_active=True)
            for it in (ours, theirs)
        )
        sides[0].hand = [cards[key_of(name)] for name in hand.split(",") if name.strip()]
        return Game(sides, random.Random(1).random, 0, *sides, turn=turn)

    return build
