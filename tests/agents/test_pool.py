"""Real worker processes. Limits are generous: a test fails on a hang, never on a slow machine."""

import asyncio
import subprocess
import sys
import time
from contextlib import asynccontextmanager
from pathlib import Path

import psutil
import pytest

from bot.errors import ForewarnError
from bot.play.agents.base import Budget
from bot.play.agents.forewarn import ForewarnAgent, ForewarnOptions
from bot.play.agents.pool import WorkerPool
from bot.play.agents.process import WORKER_COMMAND
from bot.play.agents.schedule import Job

ROOT = Path(__file__).parents[2]
PATIENT = Budget(0.05, 120)


def faulty(fault, marker="-"):
    return [sys.executable, str(Path(__file__).with_name("faulty_worker.py")), fault, str(marker)]


@asynccontextmanager
async def running(size=1, command=WORKER_COMMAND, patience=60, **options):
    agent = ForewarnAgent(WorkerPool(size, command, patience), ForewarnOptions(**options), seed=1)
    try:
        await agent.start()
        yield agent
    finally:
        await agent.close()


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


async def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        await asyncio.sleep(0.02)


async def test_games_share_long_lived_workers_that_end_with_the_agent(opening):
    async with running(2, iterations=200) as agent:
        await agent.start()
        pids = agent.worker_pids
        assert psutil.Process(pids[0]).environ()["OPENBLAS_NUM_THREADS"] == "1"
        decisions = await asyncio.gather(*(agent.decide(*opening, PATIENT) for _ in range(4)))
        assert [(it.iterations, it.fallback) for it in decisions] == [(200, "")] * 4
        assert len(pids) == 2
        assert agent.worker_pids == pids
    assert all(map(is_gone, pids))
    with pytest.raises(ForewarnError, match="closed"):
        await agent.decide(*opening, PATIENT)


async def test_a_settled_choice_does_not_wait_for_the_target(opening, monkeypatch):
    # As if four fifths of its time had gone already, so that the test needs no stopwatch.
    monkeypatch.setattr(
        "bot.play.agents.pool.Job", lambda tasks, start, *ends: Job(tasks, start - 4000, *ends)
    )
    observation, choices = opening
    # Growl is hopeless beside a knock-out.
    choices = [choice for choice in choices if choice.label in ("Growl", "Thunderbolt")]
    async with running() as agent:
        decision = await asyncio.wait_for(agent.decide(observation, choices, Budget(1000, 2000)), 60)
        assert decision.choice.label == "Thunderbolt"


async def test_a_cancelled_decision_frees_the_worker(opening):
    async with running(iterations=10**9) as agent:
        worker = psutil.Process(agent.worker_pids[0])
        used = worker.cpu_times().user
        endless = asyncio.create_task(agent.decide(*opening, Budget(1000, 1000)))
        await eventually(lambda: worker.cpu_times().user > used + 0.1)
        endless.cancel()
        await asyncio.wait([endless])
        for _ in range(600):
            before, used = used, worker.cpu_times().user
            if before == used and worker.status() == psutil.STATUS_SLEEPING:
                return
            await asyncio.sleep(0.1)
        pytest.fail("the worker is still searching")


@pytest.mark.parametrize(("fault", "patience"), [("exit", 60), ("hang", 2)])
async def test_a_lost_worker_is_replaced_within_the_turn(fault, patience, opening, tmp_path):
    async with running(command=faulty(fault, tmp_path / "marker"), patience=patience) as agent:
        # For the replacement, which must not be taken for hung on a busy machine.
        agent._pool._patience = 60
        (first,) = agent.worker_pids
        decision = await agent.decide(*opening, PATIENT)
        assert decision.iterations
        assert not decision.fallback
        assert is_gone(first)


async def test_one_hung_worker_does_not_hold_up_the_others(opening, tmp_path):
    async with running(2, faulty("hang", tmp_path / "marker"), patience=1000) as agent:
        assert (await asyncio.wait_for(agent.decide(*opening, Budget(0.2, 1000)), 60)).iterations


async def test_a_worker_that_dies_idle_is_replaced(opening):
    async with running() as agent:
        (first,) = agent.worker_pids
        psutil.Process(first).kill()
        await eventually(lambda: agent.worker_pids not in ([], [first]))
        assert not (await agent.decide(*opening, PATIENT)).fallback


async def test_the_hard_limit_brings_a_sensible_fallback(opening):
    async with running(command=faulty("hang"), patience=1000) as agent:
        decision = await asyncio.wait_for(agent.decide(*opening, Budget(0.05, 0.3)), 30)
        assert (decision.choice.label, decision.fallback) == ("Thunderbolt", "no worker answered in time")


async def test_a_task_that_kills_every_worker_is_given_up(opening):
    async with running(command=faulty("exit")) as agent:
        assert (await asyncio.wait_for(agent.decide(*opening, Budget(0.05, 1000)), 120)).fallback


async def test_a_stray_print_does_not_spoil_the_replies(opening):
    async with running(command=faulty("chatter")) as agent:
        pids = agent.worker_pids
        assert not (await agent.decide(*opening, PATIENT)).fallback
        assert agent.worker_pids == pids


async def test_workers_that_cannot_start_are_an_error():
    with pytest.raises(ForewarnError, match="cannot start: it ended with status 7"):
        async with running(command=[sys.executable, "-c", "import os; os._exit(7)"]):
            pass


@pytest.mark.skipif(sys.platform == "win32", reason="a terminated process cannot refuse")
async def test_a_worker_outlasts_the_signal_that_lets_games_finish(opening):
    async with running() as agent:
        pids = agent.worker_pids
        psutil.Process(pids[0]).terminate()
        assert not (await agent.decide(*opening, PATIENT)).fallback
        assert agent.worker_pids == pids


PARENT = """
import asyncio, sys
from bot.play.agents.pool import WorkerPool
from bot.play.agents.task import Task

async def main():
    pool = WorkerPool(2, sys.argv[1:], patience=1000)
    await pool.start()
    print(*pool.pids, flush=True)
    await pool.search([Task([], 1, 0)], 0, float("inf"))

asyncio.run(main())
"""


async def test_no_worker_outlives_a_killed_parent(tmp_path):
    """One worker is idle, and the other hangs with the GIL held."""
    marker = tmp_path / "marker"
    command = [sys.executable, "-c", PARENT, *faulty("hang", marker)]
    parent = await asyncio.create_subprocess_exec(*command, cwd=ROOT, stdout=subprocess.PIPE)
    try:
        pids = [int(word) for word in (await parent.stdout.readline()).split()]
        await eventually(marker.exists)
    finally:
        parent.kill()
        await parent.wait()
    assert len(pids) == 2
    await eventually(lambda: all(map(is_gone, pids)))


def test_time_for_which_the_whole_program_was_stopped_is_not_held_against_a_worker(tmp_path, eventually):
    """The worker is in the middle of a slice throughout, and its patience is shorter than the stop."""
    marker = tmp_path / "marker"
    script = PARENT.replace("WorkerPool(2", "WorkerPool(1").replace("patience=1000", "patience=3")
    command = [sys.executable, "-c", script, *faulty("hang", marker)]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE) as process:
        try:
            parent, worker = psutil.Process(process.pid), int(process.stdout.readline())
            eventually(marker.exists)
            parent.suspend()
            time.sleep(3.5)
            parent.resume()
            time.sleep(0.3)
            assert not is_gone(worker)
            eventually(lambda: is_gone(worker))
        finally:
            process.kill()
