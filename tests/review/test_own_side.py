"""A review for the player who played the game: their name, their team and their mistakes."""

import asyncio
import json

import pytest
from aiohttp import web
from aiohttp.test_utils import TestServer

from bot.app.review.address import load_replay
from bot.app.review.analysis import review_game
from bot.app.review.own_side import own_teams, take_side
from bot.app.review.replay import ReplayError, parse_replay
from bot.app.review.text import review_lines
from bot.play.agents.base import Agent, Candidate, Decision

BOBS = "Tauros\n- Body Slam\n- Leer\n- Blizzard\n\nMagikarp\n- Splash"


class Prefers(Agent):
    """Values one choice at the given chances in turn, and every other at 30%."""

    def __init__(self, label, *chances):
        self.label, self.chances = label, iter(chances)

    async def decide(self, observation, choices, budget):
        chance = next(self.chances)
        best = next((it for it in choices if it.label == self.label), choices[0])
        rows = tuple(Candidate(it.label, 0.1, chance if it is best else 0.3) for it in choices)
        return Decision(best, chance, rows)


def test_a_side_goes_by_its_name_or_by_the_team_that_fits(log):
    replay = parse_replay(log.encode())
    assert [take_side(replay, name)[1] for name in (None, "P2", "Ánn", "bob")] == [0, 1, 0, 1]
    known, side = take_side(replay, None, own_teams(BOBS, replay.format))
    assert (side, known.teams[0], known.teams[1][0].moves[2]) == (1, (), "blizzard")
    for name, team, cause in [
        ("Cy", None, "choose p1, p2, Ánn or Bob"),
        ("p1", BOBS, "Ánn had Zapdos, which it lacks"),
        (None, BOBS.replace("Leer", "Rest"), "Bob used Leer, which its Tauros lacks"),
    ]:
        with pytest.raises(ReplayError, match=cause):
            take_side(replay, name, own_teams(team, replay.format))


async def test_mistakes_are_ranked_apart_from_luck(log):
    replay = parse_replay(log.encode())
    replay, side = take_side(replay, "Bob", own_teams(BOBS, replay.format))
    review = await review_game(replay, side, Prefers("Body Slam", 0.9, 0.5, 0.1), 0.01)
    assert [turn.cost for turn in review.turns] == [0, pytest.approx(0.2), None]
    text = "\n".join(review_lines(review))
    mistakes, luck = text.partition("Costliest choices")[2].split("Biggest swings")
    assert "Turn 2: prefers Body Slam; played Leer, which costs 20 points" in mistakes
    assert ("Turn 1: 90% -> 50%" in luck, "Turn 2" in luck, "a guess" in text) == (True, False, False)


async def test_advice_that_was_never_shown_is_a_guess_and_no_mistake(log):
    review = await review_game(
        parse_replay(log.encode()), 1, Prefers("Blizzard", 0.9), 0.01, only=range(1, 2)
    )
    (turn,) = review.turns
    assert ("Leer" in turn.guesses, "switch to Magikarp" in turn.guesses) == (False, False)
    assert (review.mistakes, review.swings) == ([], [])
    assert "prefers Blizzard (a guess)" in "".join(review_lines(review))


def test_the_command_repeats_itself_with_a_seed_and_keeps_to_the_team(cli, log_file):
    team = log_file.with_name("mine.txt")
    team.write_text(BOBS, encoding="utf-16")
    flags = ("--team", team, "--turn", "1-2", "--seed", 3, "--think-ms", 5, "--workers", 1, "--json")
    first, again = (json.loads(cli("review", log_file, *flags).out)["games"][0] for _ in "12")
    assert first == again
    assert (first["side"], [turn["turn"] for turn in first["turns"]]) == ("p2", [1, 2])
    weighed = {row["label"] for row in first["turns"][0]["candidates"]}
    assert weighed == {"Body Slam", "Leer", "Blizzard", "switch to Magikarp"}


async def test_a_replay_is_read_from_its_address(log):
    async def game(_):
        return web.json_response({"log": log})

    app = web.Application()
    app.router.add_get("/gen1ou-1.json", game)
    async with TestServer(app, host="127.0.0.1") as server:
        site = f"http://127.0.0.1:{server.port}"
        assert (await load_replay(f"{site}/gen1ou-1?p2")).players == ("Ánn", "Bob")
        with pytest.raises(ReplayError, match="status 404"):
            await load_replay(f"{site}/gen1ou-2")
    with pytest.raises(ReplayError, match="cannot be downloaded"):
        await asyncio.wait_for(load_replay(f"{site}/gen1ou-1"), 60)
