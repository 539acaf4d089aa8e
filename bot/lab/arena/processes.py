"""Timing, slowing and ending a process together with all that it started."""

import contextlib
import os
import signal
import sys
from asyncio.subprocess import Process

import psutil

_LOW_PRIORITY = getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 10)


def family(pid: int) -> list[psutil.Process]:
    try:
        process = psutil.Process(pid)
        return [process, *process.children(recursive=True)]
    except psutil.Error:
        return []


def cpu_seconds(pid: int) -> float:
    """Children that have ended count too, where the system keeps their time (Linux does)."""
    total = 0.0
    for process in family(pid):
        with contextlib.suppress(psutil.Error):
            times = process.cpu_times()
            total += times.user + times.system + times.children_user + times.children_system
    return total


def lower_priority(pid: int) -> None:
    with contextlib.suppress(psutil.Error):
        psutil.Process(pid).nice(_LOW_PRIORITY)


def kill_family(pid: int) -> None:
    for process in family(pid):
        with contextlib.suppress(psutil.Error):
            process.kill()


def end_with_its_group(process: Process) -> None:
    """For one that leads a process group, where what it left behind in a crash still is."""
    if process.returncode is None:
        kill_family(process.pid)
    if sys.platform != "win32":
        with contextlib.suppress(OSError):
            os.killpg(process.pid, signal.SIGKILL)
