import json

from bot.app.review.analysis import Swing, biggest_swings, review_game
from bot.app.review.replay import parse_replay
from bot.app.review.text import review_lines
from bot.play.agents.base import Agent, Decision


class Scripted(Agent):
    """Takes the first choice, with the given win chances in turn. None is a failed search."""

    def __init__(self, *chances):
        self.chances = iter(chances)

    async def decide(self, observation, choices, budget):
        chance = next(self.chances)
        return Decision(choices[0], chance, fallback="search failed" * (chance is None))


async def test_each_turn_has_its_position_beliefs_and_choices(log):
    review = await review_game(parse_replay(log.encode()), 0, Scripted(0.5, 0.8, 0.82), 0.01)
    assert (review.side, review.result) == ("p1", "won")
    assert [
        (turn.turn, turn.foe_active.species, turn.foe_active.hp, turn.foe_played) for turn in review.turns
    ] == [
        (1, "Tauros", 1.0, "Body Slam"),
        (2, "Tauros", 0.1, "Leer"),
        (3, "Magikarp", 1.0, ""),
    ]
    assert [turn.beliefs.pokemon[0].revealed_moves for turn in review.turns[:2]] == [[], ["Body Slam"]]
    assert review.swings == [Swing(1, 0.5, 0.8), Swing(3, 0.82, 1.0)]


async def test_a_forfeit_is_no_swing_and_a_fallback_is_no_advice(log):
    forfeited = log.partition("|turn|3")[0] + "|turn|3\n|-message|Bob forfeited.\n|win|Ánn\n"
    review = await review_game(parse_replay(forfeited.encode()), 1, Scripted(0.5, None, 0.5), 0.01)
    assert (review.result, review.swings) == ("lost", [])
    assert (review.turns[1].preferred, review.turns[1].win_chance) == ("", None)
    assert "  no advice (search failed); played Leer; foe played Thunderbolt" in review_lines(review)


async def test_names_cannot_drive_the_terminal(log):
    replay = parse_replay(log.replace("Leer", "Le\x1b[2Jer").encode())
    text = "".join(review_lines(await review_game(replay, 0, Scripted(0.5, 0.5, 0.5), 0.01)))
    assert "Le[2Jer" in text
    assert "\x1b" not in text


def test_only_the_five_biggest_swings_are_kept():
    chances = [0.5, 0.6, 0.4, 0.7, 0.3, 0.8, 0.2]
    assert [swing.turn for swing in biggest_swings(list(enumerate(chances, 1)))] == [6, 5, 4, 3, 2]


def test_the_command_searches_every_turn(cli, log_file):
    ran = cli("review", log_file, "--think-ms", 100, "--workers", 1, "--json")
    (game,) = json.loads(ran.out)["games"]
    assert ran.status == 0
    assert [turn["fallback"] for turn in game["turns"]] == [""] * 3
    assert all(turn["preferred"] for turn in game["turns"])
    assert game["turns"][2]["win_chance"] > 0.6


async def test_the_open_turn_of_an_unfinished_game_gets_no_advice(log):
    unfinished = parse_replay((log.partition("|turn|3")[0] + "|turn|3").encode())
    *played, last = (await review_game(unfinished, 0, Scripted(0.5, 0.5), 0.01)).turns
    assert all(turn.preferred for turn in played)
    assert (last.turn, last.preferred, last.candidates, last.win_chance) == (3, "", (), None)
