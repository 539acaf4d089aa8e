import asyncio
from functools import partial

from bot.lab.arena.child import Child
from bot.lab.training.job_pool import JobRunner


async def test_a_child_ends_although_nobody_reads_its_long_answer():
    async with asyncio.timeout(300), Child(JobRunner(), "a child") as child:
        playing = asyncio.ensure_future(child.play(partial(bytes, 5_000_000)))
        await asyncio.sleep(0)
        playing.cancel()
        await asyncio.gather(playing, return_exceptions=True)
    assert child._process.returncode is not None
