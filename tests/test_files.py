import os

import pytest

from bot.errors import ForewarnError
from bot.files import write_whole


def test_a_file_that_cannot_be_replaced_leaves_no_draft(tmp_path):
    taken = tmp_path / "model"
    taken.mkdir()
    with pytest.raises(ForewarnError, match="cannot write to"):
        write_whole(taken, b"weights")
    assert list(tmp_path.iterdir()) == [taken]


def test_ctrl_c_in_mid_write_keeps_the_old_file_and_leaves_no_draft(tmp_path, monkeypatch):
    def interrupt(descriptor):
        raise KeyboardInterrupt

    model = tmp_path / "model"
    write_whole(model, b"old")
    monkeypatch.setattr(os, "fsync", interrupt)
    with pytest.raises(KeyboardInterrupt):
        write_whole(model, b"new")
    assert list(tmp_path.iterdir()) == [model]
    assert model.read_bytes() == b"old"


def test_the_longest_name_that_a_folder_takes_can_be_written(tmp_path):
    model = tmp_path / ("m" * 255)
    write_whole(model, b"weights")
    assert model.read_bytes() == b"weights"
