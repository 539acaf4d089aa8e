"""Playing on a Dask cluster. The scheduler runs a lost worker's games again, and each result comes once."""

import contextlib
import sys
from collections.abc import AsyncIterator, Callable
from functools import partial
from typing import Any, Self, TypeVar

from bot.errors import ForewarnError
from bot.lab.arena.games import Game, Result
from bot.lab.arena.worker import play_batch

_Answer = TypeVar("_Answer")
_CONNECT_SECONDS = 10


class Cluster:
    """Stands for a `GameWorker`, any number of times over."""

    def __init__(self, client: Any) -> None:
        self._client = client

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        pass

    async def threads(self) -> int:
        if not await self._client.nthreads():
            print("Waiting for a Dask worker to join...", file=sys.stderr, flush=True)
            await self._client.wait_for_workers(1)
        return max(1, sum((await self._client.nthreads()).values()))

    async def play(self, games: list[Game]) -> list[Result]:
        return await self.run(partial(play_batch, games))

    async def run(self, job: Callable[[], _Answer]) -> _Answer:
        try:
            answer: _Answer = await self._client.submit(job, pure=False)
        except ForewarnError:
            raise
        except Exception as error:
            cause = f"{type(error).__name__}: {str(error).strip().partition(chr(10))[0][:200]}"
            advice = "the scheduler and every worker must be running, with this version of Forewarn installed"
            raise ForewarnError(f"the cluster failed ({cause}); {advice}") from error
        return answer


@contextlib.asynccontextmanager
async def connect(address: str) -> AsyncIterator[Cluster]:
    try:
        import distributed
    except ImportError:
        raise ForewarnError(
            "--scheduler needs Dask: install Forewarn with its extra, as 'forewarn[dask]'"
        ) from None
    dask: Any = distributed
    try:
        # A client that fails on a malformed address is left half made.
        dask.comm.registry.get_backend(dask.comm.parse_address(address)[0])
        client = await dask.Client(address, asynchronous=True, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ForewarnError(f"cannot reach a Dask scheduler at {address}: {error}") from error
    async with client:
        yield Cluster(client)
