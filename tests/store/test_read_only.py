"""Stores that cannot be written: backups, and a disk that refuses in the middle of a run."""

import contextlib
import ctypes
import json
import math
import os
import shutil
import sqlite3
import sys

import pytest

from bot.app.store import writer as writer_module
from bot.app.store.store import Store
from bot.app.store.writer import StoreWriter
from bot.errors import ForewarnError
from tests.store.helpers import SERVER, decision, game, released_store

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="these rely on Linux's file permissions")

_CAPABILITIES_V3, _CAP_DAC_OVERRIDE = 0x20080522, 1


@pytest.fixture(autouse=True)
def _permissions_hold():
    """Root may write to anything. This thread, and those that it starts, give that up for the test."""
    libc, header, sets = ctypes.CDLL(None), (ctypes.c_uint32 * 2)(_CAPABILITIES_V3), (ctypes.c_uint32 * 6)()
    assert libc.capget(header, sets) == 0
    effective = sets[0]
    sets[0] &= ~(1 << _CAP_DAC_OVERRIDE)
    assert libc.capset(header, sets) == 0
    yield
    sets[0] = effective
    libc.capset(header, sets)


@pytest.fixture
def path(tmp_path, monkeypatch):
    monkeypatch.setattr(writer_module, "RETRY_SECONDS", 0.01)
    return tmp_path / "games.db"


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


@pytest.mark.parametrize("locked", ["file", "folder", "both"])
@pytest.mark.parametrize("copied", [[""], ["", "-wal"], ["", "-wal", "-shm"]], ids=" ".join)
def test_a_read_only_backup_is_read_whole_and_left_as_it_was(cli, path, tmp_path, copied, locked):
    backup = tmp_path / "a backup?"
    backup.mkdir()
    with Store(path, create=True) as store:
        store.save_game(game(1), "|turn|1")
        store.database.execute("PRAGMA wal_checkpoint(TRUNCATE)")
        # This one is in the -wal file alone.
        store.save_game(game(2), "|turn|1")
        for suffix in copied:
            os.chmod(shutil.copy(f"{path}{suffix}", backup), 0o644 if locked == "folder" else 0o444)
    backup.chmod(0o755 if locked == "file" else 0o555)
    before, games = contents(backup), 2 if "-wal" in copied else 1

    assert json.loads(cli("stats", "--json", "--store", backup / path.name).out)["wins"] == games
    assert cli("export", tmp_path / "out", "--store", backup / path.name).status == 0
    assert len(list((tmp_path / "out" / "replays").iterdir())) == games
    if (locked, len(copied)) != ("folder", 3):
        assert contents(backup) == before


def test_a_read_only_store_of_the_first_release_is_read_without_migrating_it(cli, tmp_path):
    path = released_store(tmp_path)
    path.chmod(0o444)
    before = contents(tmp_path)
    with Store(path) as store:
        assert store.state(SERVER, "bot") == {}
        with pytest.raises(sqlite3.OperationalError, match="readonly"):
            store.save_state(SERVER, "bot", "paused", True)
    assert json.loads(cli("stats", "--json", "--store", path).out)["games"] == 4
    assert contents(tmp_path) == before


@pytest.mark.parametrize("name", ["games.db", "games.db-shm", "games.db-wal", ""])
def test_a_writer_is_told_which_file_is_read_only(path, name):
    Store(path, create=True).close()
    culprit = path.parent / name
    culprit.touch()
    culprit.chmod(0o555)
    with pytest.raises(ForewarnError) as refusal:
        Store(path, create=True)
    assert str(refusal.value).endswith(f"{culprit} is read-only")


def test_results_wait_until_a_read_only_file_is_mended(path, eventually):
    store = Store(path, create=True)
    # How a connection behaves once its files have turned read-only under it.
    store.database.execute("PRAGMA query_only = ON")
    path.chmod(0o444)
    with contextlib.closing(StoreWriter(store, math.inf, math.inf)) as writer:
        writer.save_game(game(), "log")
        writer.save_state(SERVER, "bot", "paused", True)
        eventually(lambda: writer.errors > 3)
        assert (writer.blocked, writer.unsaved) == (f"{path} is read-only", 1)
        path.chmod(0o644)
        eventually(lambda: not writer.blocked)
    with Store(path) as store:
        assert (store.games(), store.state(SERVER, "bot")) == ([game(id=1)], {"paused": True})


@pytest.mark.parametrize("freed", [True, False])
def test_no_result_is_dropped_however_long_the_disk_is_full(path, eventually, caplog, freed):
    store, games = Store(path, create=True), 6000 if freed else 2
    store.database.execute("PRAGMA max_page_count = 1")
    with contextlib.closing(StoreWriter(store, math.inf, math.inf)) as writer:
        for number in range(games):
            writer.save_game(game(number), "" if number else "a long log" * 10_000)
        writer.save_decision(game(0).key, decision())
        eventually(lambda: writer.blocked)
        assert (writer.blocked, writer.unsaved) == ("the disk is full", games)
        if freed:
            store.database.execute("PRAGMA max_page_count = 1000000")
    with Store(path) as store:
        saved = store.count(), len(store.decisions(1))
    assert (saved, writer.unsaved) == (((games, 1), 0) if freed else ((0, 0), games))
    assert caplog.text.count("cannot write to the store") == 1
    assert caplog.text.count("game not saved") == writer.unsaved
