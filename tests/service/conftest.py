import pytest_asyncio

from tests.service.helpers import staffed_server


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def server():
    """A real server that a plugin lets us meddle with. Mark the module's tests with the same loop scope."""
    async with staffed_server(admins=["Owner"]) as server:
        yield server
