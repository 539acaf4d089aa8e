"""People's games, as the page tells them."""

import pytest

from bot.app.review.replay import read_replay
from bot.app.web.display.follower import Follower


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
                assert len(told) == 1, line
                assert not any(mark in told[0]["text"] for mark in ("p1a:", "p2a:", "[from]")), line
            if line.startswith("|turn|"):
                for side in map(follower.board().get, ("own", "foe")):
                    assert sum(member["active"] for member in side["team"]) == 1
                    assert all(0 <= member["hp"] <= 1 for member in side["team"])
