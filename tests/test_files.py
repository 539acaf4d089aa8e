import pytest

from bot.errors import ForewarnError
from bot.files import write_whole


def test_a_file_that_cannot_be_replaced_leaves_no_draft(tmp_path):
    taken = tmp_path / "model"
    taken.mkdir()
    with pytest.raises(ForewarnError, match="cannot write to"):
        write_whole(taken, b"weights")
    assert list(tmp_path.iterdir()) == [taken]
