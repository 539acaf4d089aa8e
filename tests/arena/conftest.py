import contextlib
import json
import os
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

ROOT = Path(__file__).parents[2]
LOOPBACK = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"


@pytest.fixture
def start_module(tmp_path):
    """Runs `python -m ...` until the end of the test."""
    with contextlib.ExitStack() as stack:

        def start(*args, **options):
            env = os.environ | {"PYTHONPATH": str(ROOT), "DASK_TEMPORARY_DIRECTORY": str(tmp_path)}
            command = [sys.executable, "-m", *map(str, args)]
            process = stack.enter_context(subprocess.Popen(command, cwd=tmp_path, env=env, **options))
            stack.callback(process.kill)
            return process

        yield start


@pytest.fixture
def start_cluster(start_module, tmp_path, eventually):
    """A real Dask scheduler on loopback. Gives its address and its workers' processes."""

    def start(workers, threads):
        contact = tmp_path / "scheduler.json"
        start_module("distributed.cli.dask_scheduler", *LOOPBACK, "--port", 0, "--scheduler-file", contact)
        flags = *LOOPBACK, "--scheduler-file", contact, "--nthreads", threads, "--no-nanny"
        started = [start_module("distributed.cli.dask_worker", *flags) for _ in range(workers)]
        eventually(lambda: contact.exists() and contact.read_text().rstrip().endswith("}"))
        return json.loads(contact.read_text())["address"], [psutil.Process(it.pid) for it in started]

    return start
