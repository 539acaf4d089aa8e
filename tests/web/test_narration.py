"""People's games, as the page tells them."""

import re

import pytest

from bot.app.review.replay import read_replay
from bot.app.web.display.follower import Follower
from engine.formats import FORMATS


@pytest.mark.parametrize("folder", ["gen1ou", "gen8ou", "gen9randombattle"])
def test_public_replays_are_told_move_for_move(shared_data, folder):
    files = sorted((shared_data / "replays" / folder).iterdir())[:8]
    assert files
    for replay in map(read_replay, files):
        follower = Follower(replay.format, 0, *replay.players)
        for line in replay.lines:
            follower.hear([line])
            told = follower.take_entries()
            if line.startswith(("|move|", "|switch|", "|faint|", "|-damage|")) and "[silent]" not in line:
                assert len(told) == 1 or "Mimikyu" in line, line
            for entry in told:
                assert not re.search(r"p[12]a?:|\[|\b0%|\b[a-z]+[0-9]|  | \.|affected by", entry["text"]), (
                    line
                )
            if line.startswith("|turn|"):
                for side in map(follower.board().get, ("own", "foe")):
                    assert sum(member["active"] for member in side["team"]) == 1
                    assert all(0 <= member["hp"] <= 1 for member in side["team"])


OPENING = """\
|switch|p1a: Sableye|Sableye|100/100
|switch|p2a: Mimikyu|Mimikyu|100/100
|turn|1
"""


def following(lines, format_id="gen9ou"):
    follower = Follower(FORMATS[format_id], 0, "Ann", "Bob")
    follower.hear(OPENING.splitlines())
    follower.take_entries()
    follower.hear(lines.splitlines())
    return follower


@pytest.mark.parametrize(
    ("lines", "sentence"),
    [
        (
            "|cant|p2a: Tsareena|ability: Queenly Majesty|Will-O-Wisp|[of] p1a: Sableye",
            "The foe's Tsareena's Queenly Majesty stopped Sableye from using Will-O-Wisp.",
        ),
        ("|-start|p1a: Sableye|move: Future Sight", "Sableye foresaw an attack with Future Sight."),
        ("|-end|p2a: Mimikyu|move: Future Sight", "Future Sight struck the foe's Mimikyu."),
        ("|-start|p1a: Sableye|stockpile1", "Sableye's stockpile is now 1."),
        ("|move|p1a: Sableye|Wrap|p2a: Mimikyu|[from]Wrap", "Sableye went on with Wrap."),
        ("|-damage|p1a: Sableye|50/100|[from] steelbeam", "Sableye lost 50% to Steel Beam."),
        ("|-mega|p1a: Sableye|Sableye|Sablenite", "Sableye Mega Evolved with its Sablenite."),
        ("|-item||Leftovers|[from] ability: Frisk|[of] p1a: Sableye", "Sableye's Frisk found Leftovers."),
        ("|-damage|p1a: Sableye|100/100", "Sableye lost less than 1%."),
        (
            "|-activate|p2a: Mimikyu|ability: Disguise\n|-damage|p2a: Mimikyu|100/100",
            "The foe's Mimikyu's Disguise took the hit.",
        ),
        (
            "|-item|p1a: Sableye|Leftovers|[from] ability: Frisk|[of] p2a: Mimikyu",
            "The foe's Mimikyu's Frisk found Sableye's Leftovers.",
        ),
    ],
)
def test_a_line_becomes_one_plain_sentence(lines, sentence):
    assert [entry["text"] for entry in following(lines).take_entries()] == [sentence]


def test_turns_left_have_two_values_until_the_item_is_known():
    follower = following("""\
|move|p2a: Mimikyu|Reflect|p2a: Mimikyu
|-sidestart|p2: Bob|Reflect
|move|p1a: Sableye|Psychic Terrain|p1a: Sableye
|-fieldstart|move: Psychic Terrain
|upkeep""")
    board = follower.board()
    assert (board["turns_left"], board["foe"]["turns_left"]) == (
        {"Psychic Terrain": [4, 7]},
        {"Reflect": [4, 7]},
    )
    follower.hear(["|-heal|p2a: Mimikyu|100/100|[from] item: Leftovers", "|upkeep"])
    assert follower.board()["foe"]["turns_left"] == {"Reflect": [3]}
    follower.hear(["|upkeep"] * 3)
    assert follower.board()["turns_left"] == {"Psychic Terrain": [3]}


def test_a_screen_that_lasts_until_its_user_leaves_has_no_turns():
    own = following("|-start|p1a: Sableye|Reflect\n|upkeep", "gen1ou").board()["own"]
    assert (own["effects"], own["turns_left"]) == (["Reflect"], {})
