import json
import math

import pytest

from bot.app.review import views
from bot.app.review.scoring import FLOOR, score_beliefs
from bot.play.belief.summary import Beliefs, PokemonBelief
from engine.dex import load_dex


def beliefs(species, revealed, **moves):
    table = dict.fromkeys(revealed, 1.0) | moves
    return Beliefs([PokemonBelief(species, True, 1.0, "", {}, {}, table, {}, list(revealed), [])], 5)


def test_a_move_is_scored_against_the_free_slots_just_before_it():
    history = [
        beliefs("Aegislash", "", A=1.0, B=1.0, C=0.9, D=0.6, E=0.5),
        beliefs("Aegislash", "AB", C=0.9, D=0.6, E=0.5),
        beliefs("Aegislash-Blade", "ABD", C=0.7, E=0.3),
        beliefs("Aegislash", "ABDE"),
        beliefs("Zoroark", "F"),
    ]
    score = score_beliefs(history, load_dex(8))
    assert (score.reveals, score.recalled) == (5, 3)
    assert score.log_loss == pytest.approx(-math.log(1 / 4 * 1 / 4 * 0.6 / 2 * 0.3 * FLOOR) / 5)


@pytest.mark.parametrize(
    ("side", "reveals", "recall"), [(("--side", "p1"), 2, 1 / 2), (("--side", "p2"), 1, 1), ((), 3, 2 / 3)]
)
def test_the_staples_are_foreseen_and_leer_is_not(cli, log_file, side, reveals, recall):
    ran = cli("review", log_file, "--beliefs-only", "--json", *side)
    result = json.loads(ran.out)
    assert (ran.status, result["files"], result["failed"]) == (0, 1, 0)
    assert (result["reveals"], result["move_recall"]) == (reveals, pytest.approx(recall))


def test_a_bad_file_is_named_and_the_others_go_on(cli, log_file, tmp_path):
    (tmp_path / "a.json").write_text("{}")
    ran = cli("review", tmp_path, tmp_path / "absent.log", "--beliefs-only", "--json")
    result = json.loads(ran.out)
    assert (ran.status, result["files"], result["failed"], result["reveals"]) == (1, 3, 2, 3)
    assert ran.err.splitlines() == [
        f"forewarn: {tmp_path / 'a.json'}: not a Showdown replay: the JSON has no log",
        f"forewarn: {tmp_path / 'absent.log'}: no such file",
    ]


def test_a_game_that_defeats_the_tracker_counts_as_failed(cli, log_file, monkeypatch):
    monkeypatch.setattr(views, "spectate", lambda *_, **__: {}["lost"])
    ran = cli("review", log_file, "--beliefs-only", "--json")
    assert (ran.status, json.loads(ran.out)["failed"], json.loads(ran.out)["move_recall"]) == (1, 1, None)
    assert "cannot be followed" in ran.err


def test_published_games_are_read_to_the_end(cli, shared_data, caplog):
    files = sorted(shared_data.glob("replays/*/*.log"))[::38]
    result = json.loads(cli("review", *files, "--beliefs-only", "--json").out)
    assert (result["files"], result["failed"], len(result["formats"])) == (11, 0, 3)
    assert result["move_recall"] > 0.4
    assert "cannot be read" not in caplog.text
