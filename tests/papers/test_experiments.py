import json

import pytest

from bot.errors import ForewarnError
from bot.lab.papers.experiments.matches import EXPERIMENTS
from bot.lab.papers.experiments.saved_results import SavedResults
from bot.play.agents.registry import AGENTS, parse_spec

TINY = ("--games", 1, "--playouts", 2, "--training-games", 20, "--think-ms", 1, "--jobs", 1)


def test_forewarn_meets_every_agent_and_every_spec_is_valid():
    pairings = [it for group in EXPERIMENTS.values() for experiment in group for it in experiment.pairings]
    for pairing in pairings:
        parse_spec(pairing.player), parse_spec(pairing.foe)
    ours = {name for name, entry in AGENTS.items() if entry.options.startswith("bot.lab.papers.agents.")}
    assert {it.foe for it in pairings if it.player == "forewarn"} == ours | {"random"}


def test_norstroms_tables_come_out_the_same_when_resumed(cli, tmp_path):
    first = cli("papers", "Norström", *TINY, "--resume", tmp_path, "--json")
    kept = (tmp_path / "norstrom.jsonl").read_text()
    assert [len(table["rows"]) for table in json.loads(first.out)] == [3, 7, 12]
    assert cli("papers", "norstrom", *TINY, "--resume", tmp_path, "--json").out == first.out
    assert (tmp_path / "norstrom.jsonl").read_text() == kept


def test_a_papers_matches_are_played_once_and_printed_beside_its_figures(cli, tmp_path):
    first = cli("papers", "kutz", *TINY, "--resume", tmp_path)
    assert "| `talon` | `random` | 99% |" in first.out
    assert "Fallbacks" not in first.out
    assert cli("papers", "kutz", *TINY, "--resume", tmp_path).out == first.out


def test_an_unknown_experiment_is_refused(cli, tmp_path):
    ran = cli("papers", "kutz", "shubert", "--resume", tmp_path / "new")
    assert ran.status == 1
    assert "choose from norstrom" in ran.err
    assert not (tmp_path / "new").exists()


def test_an_interrupted_row_carries_on_with_the_same_games(tmp_path):
    played = []

    def game(rng):
        played.append(rng.randrange(1000))
        return played[-1]

    def interrupt(done):
        if done == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), SavedResults(tmp_path / "cut", int) as saved:
        saved.results("row", 5, game, interrupt)
    with (tmp_path / "cut").open("a") as file:
        file.write('\n{"row": "row", "from": 3, "resu')
    with SavedResults(tmp_path / "cut", int) as saved:
        assert saved.results("row", 5, game, lambda done: None) == played
    with SavedResults(tmp_path / "whole", int) as saved:
        assert saved.results("row", 5, game, lambda done: None) == played[:5]


def test_a_file_that_ends_without_a_line_break_is_carried_on(tmp_path):
    (tmp_path / "kept").write_text('{"forewarn_papers": 1}\n{"row": "row", "from": 0, "results": [7]}')
    for new in (8, 9):
        with SavedResults(tmp_path / "kept", int) as saved:
            assert saved.results("row", 2, lambda rng, new=new: new, lambda done: None) == [7, 8]


def test_another_file_is_left_alone(tmp_path):
    (tmp_path / "notes").write_text("mine")
    with pytest.raises(ForewarnError, match="not a file of results"), SavedResults(tmp_path / "notes", int):
        pass
    assert (tmp_path / "notes").read_text() == "mine"
