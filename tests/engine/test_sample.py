"""A seeded sample of each kind of format, from first turn to last."""

import pytest

from bot.lab.verify.replay import replay
from tests.formats import MAIN_FORMATS, ODD_FORMATS, OTHER_GENERATIONS

SEED = 1
BATTLES = 12
# Copying is checked at every step, which takes far longer than playing.
BATTLES_WITH_COPIES = 3


@pytest.mark.parametrize("format_id", MAIN_FORMATS | ODD_FORMATS | OTHER_GENERATIONS)
def test_battles_are_exact(showdown, format_id):
    for index in range(BATTLES if format_id in MAIN_FORMATS else BATTLES_WITH_COPIES):
        mismatch = replay(showdown.battle(format_id, SEED, index), copies=index < BATTLES_WITH_COPIES)
        assert mismatch is None, f"battle {index}, {mismatch}"
