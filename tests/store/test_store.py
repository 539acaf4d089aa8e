import contextlib
import math
import sqlite3
import time
from dataclasses import replace
from pathlib import Path

import pytest

from bot.app.store import writer as writer_module
from bot.app.store.schema import MIGRATIONS, migrate
from bot.app.store.store import GameFilter, Store
from bot.app.store.writer import StoreWriter
from bot.errors import ForewarnError
from tests.store.helpers import decision, game


@pytest.fixture
def path(tmp_path):
    return tmp_path / "new folder" / "games.db"


@pytest.fixture
def store(path):
    with Store(path, create=True) as opened:
        yield opened


def test_records_come_back_whole(store):
    saved = game(
        opponent="Robert'); DROP TABLE games;--", rating_after=1045, closed=True, notes={"skill": "new"}
    )
    thought = decision(win_chance=0.6, details={"beliefs": {"pokemon": ["Flabébé"]}})
    store.save_game(saved, "|turn|1")
    store.save_decision(saved.key, thought)
    assert store.games(GameFilter(opponent_id="foe")) == [store.game(1)] == [replace(saved, id=1)]
    assert (store.log(1), store.decisions(1)) == ("|turn|1", [thought])
    assert store.database.execute("PRAGMA journal_mode").fetchone()[0] == "wal"


def test_a_game_told_again_is_one_game_and_unlearns_nothing(store):
    store.save_game(game(turns=20, rating_after=1045, closed=True), "whole log")
    store.save_game(game(result=None, ended_at=None, turns=0))
    for choice in ("Surf", "Scald"):
        store.save_decision(game().key, decision(choice=choice))
    assert store.games() == [game(id=1, turns=20, rating_after=1045, closed=True)]
    assert (store.log(1), store.decisions(1)) == ("whole log", [decision(choice="Scald")])


def test_a_game_that_vanished_may_come_back(store):
    store.save_game(game(result="unknown", ending="vanished", closed=True))
    store.save_game(game(result=None, ended_at=None))
    assert store.games() == [game(id=1, result=None, ended_at=None)]


def test_retention(store):
    for days in (1, 10, 100):
        aged = game(days, started_at=int(time.time()) - days * 86400)
        store.save_game(aged, "log")
        store.save_decision(aged.key, decision())
    store.prune(math.inf, math.inf)
    assert len(store.games()) == 3
    store.prune(keep_games=50 * 86400, keep_decisions=5 * 86400)
    assert [each.id for each in store.games()] == [1, 2]
    kept = [(store.log(number), len(store.decisions(number))) for number in (1, 2, 3)]
    assert kept == [("log", 1), ("log", 0), ("", 0)]


def test_a_store_of_the_first_release_opens_whole(tmp_path):
    """schema-1.sql is never edited: it stands for the files that users have."""
    with contextlib.closing(sqlite3.connect(tmp_path / "old.db")) as database:
        database.executescript(Path(__file__).with_name("schema-1.sql").read_text(encoding="utf-8"))
    with Store(tmp_path / "old.db") as store:
        assert store.games() == [game(id=1, team="Rain", rating_before=1000, rating_after=1045, closed=True)]
        assert store.log(1) == "|turn|1"
        assert store.decisions(1) == [decision(win_chance=0.6, details={"clock": 150})]
        store.save_game(game(2))
        assert len(store.games()) == 2


def test_a_migration_is_all_or_nothing(store):
    store.save_game(game())
    adding = "ALTER TABLE games ADD COLUMN extra TEXT DEFAULT 'x'"
    with pytest.raises(sqlite3.OperationalError):
        migrate(store.database, (*MIGRATIONS, (adding, "NOT SQL")))
    migrate(store.database, (*MIGRATIONS, (adding,)))
    assert tuple(store.database.execute("SELECT opponent, extra FROM games").fetchone()) == ("Foe", "x")
    with pytest.raises(ForewarnError, match="a newer Forewarn wrote it"):
        Store(store.path)


def test_other_files_are_refused_and_left_alone(tmp_path):
    with contextlib.closing(sqlite3.connect(tmp_path / "theirs.db")) as database:
        database.execute("CREATE TABLE games (title)")
    (tmp_path / "notes.txt").write_text("Some notes, long enough to be a header. " * 10)
    for name, cause in (("theirs.db", "another program's"), ("notes.txt", "not a database")):
        before = (tmp_path / name).read_bytes()
        with pytest.raises(ForewarnError, match=cause):
            Store(tmp_path / name, create=True)
        assert (tmp_path / name).read_bytes() == before


def test_reading_a_missing_store_makes_no_file(path):
    with Store(path) as store:
        assert store.games() == []
    assert not path.parent.exists()


def test_the_writer_outlasts_a_locked_store(path, store, monkeypatch):
    monkeypatch.setattr(writer_module, "RETRY_SECONDS", 0.01)
    own = Store(path, create=True)
    own.database.execute("PRAGMA busy_timeout = 0")
    with store.transaction():
        writer = StoreWriter(own, math.inf, math.inf)
        writer.save_game(game(result=None), "log")
        for rqid in range(500):
            writer.save_decision(game().key, decision(rqid))
        writer.save_game(game())
        while writer.errors < 3:
            time.sleep(0.01)
    writer.close()
    assert (store.games(), store.log(1), len(store.decisions(1))) == ([game(id=1)], "log", 500)


def test_a_record_that_the_store_cannot_take_costs_no_other(path, store):
    with store.transaction():
        writer = StoreWriter(Store(path), math.inf, math.inf)
        for each in (game(1), game(2, turns=10**30), game(3)):
            writer.save_game(each)
    writer.close()
    assert ([each.battle[-1] for each in store.games()], writer.errors) == (["3", "1"], 1)


def test_state_is_kept_for_each_account_until_it_is_forgotten(store):
    store.save_state("here", "bot", "paused", True)
    store.save_state("here", "bot", "level:ann", {"name": "easy"})
    store.save_state("here", "other", "paused", False)
    store.save_state("here", "bot", "paused", None)
    assert (store.state("here", "bot"), store.state("there", "bot")) == ({"level:ann": {"name": "easy"}}, {})
    assert store.state("here", "other") == {"paused": False}


@pytest.mark.parametrize(("viewpoint", "told_by"), [("zed", "zed"), ("amy", "amy"), ("", "zed")])
def test_a_game_between_two_of_our_accounts_is_told_once(store, viewpoint, told_by):
    store.save_game(game(1, account="amy", opponent_id="zed", agent="random", result="loss"))
    store.save_game(game(1, account="zed", opponent_id="amy", agent="forewarn"))
    # Only one side of this one was stored.
    store.save_game(game(2, account="amy", opponent_id="zed", agent="random"))
    assert [each.account for each in store.games(GameFilter(viewpoint=viewpoint))] == ["amy", told_by]
    assert store.count() == 3
