"""Self-play shares its jobs out through the arena's cluster."""

import asyncio
import json
import os

from bot.lab.training.job_pool import open_job_pool

RUN = "train", "forewarn", "--format", "gen1randombattle", "--games", 2, "--test-games", 2, "--iterations", 4


def test_training_on_a_cluster_gives_the_local_run_from_processes_of_its_own(cli, tmp_path, start_cluster):
    address, (worker,) = start_cluster(workers=1, threads=2)
    rounds = []
    for name, flags in ("cluster", ("--scheduler", address)), ("local", ("--jobs", 1)):
        ran = cli(*RUN, *flags, "--resume", tmp_path / name, "--json")
        assert ran.status == 0, ran.err
        rounds.append(json.loads(ran.out)["rounds"])
    assert [it["games"] for it in rounds[0]] == [2]
    assert rounds[0] == rounds[1]

    async def parents():
        answers = {}
        async with open_job_pool(None, address) as pool:
            await pool.run([("job", os.getppid)], answers.__setitem__)
        return answers

    # The worker's threads would share one core.
    assert asyncio.run(parents()) == {"job": worker.pid}
