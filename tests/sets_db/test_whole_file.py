import os
import signal
import subprocess
import sys

import pytest

from sets_db.whole_file import replace_whole

KILLED_WHILE_WRITING = """
import os, pathlib, sys
from sets_db.whole_file import replace_whole
os.fsync = lambda _: os.kill(os.getpid(), 9)
if sys.argv[2] == "named":
    del os.O_TMPFILE
replace_whole(pathlib.Path(sys.argv[1]), b"new")
"""


def kill_a_writer(path, draft):
    path.write_bytes(b"old")
    ended = subprocess.run([sys.executable, "-c", KILLED_WHILE_WRITING, path, draft], check=False)
    assert (ended.returncode, path.read_bytes()) == (-signal.SIGKILL, b"old")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has files without a name")
def test_a_kill_while_writing_leaves_only_the_old_file(tmp_path):
    try:
        os.close(os.open(tmp_path, os.O_TMPFILE | os.O_WRONLY))
    except OSError:
        pytest.skip("this file system has no files without a name")
    kill_a_writer(tmp_path / "file", "unnamed")
    assert os.listdir(tmp_path) == ["file"]


@pytest.mark.skipif(sys.platform != "linux", reason="it takes Linux's own feature away")
def test_a_later_write_removes_an_abandoned_draft_and_nothing_else(tmp_path):
    kill_a_writer(tmp_path / "file", "named")
    (draft,) = tmp_path.glob("*.part")
    replace_whole(tmp_path / "file", b"newer")
    assert draft.exists(), "it could be another process's, still being written"
    (tmp_path / "film.part").touch()
    for path in tmp_path.iterdir():
        os.utime(path, (0, 0))
    replace_whole(tmp_path / "file", b"newest")
    assert sorted(os.listdir(tmp_path)) == ["file", "film.part"]
    assert (tmp_path / "file").read_bytes() == b"newest"
