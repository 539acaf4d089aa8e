import pytest

from bot.client.local.bridge import Bridge
from engine.formats import get_format
from sets_db.teams.validation import VALIDATE_SCRIPT, refusals


@pytest.fixture(scope="package")
def validator_of():
    """`validator_of(format)` is Showdown's validator, all from one Node process."""
    with Bridge(VALIDATE_SCRIPT) as bridge:
        yield lambda format: lambda team: refusals(team, format, bridge.call)


@pytest.fixture(scope="package")
def ou():
    return get_format("gen9ou")
