import pytest

from bot.lab.verify.narration import discrepancies
from bot.lab.verify.replay import replay

LUCKS = 3
MOST_LUCKS = 60


@pytest.fixture
def plays_as_showdown(showdown):
    """Check a scenario under several runs of luck, in one of which Showdown's log must hold `proof`."""

    def check(scenario, proof):
        proved = False
        for count, trace in enumerate(scenario.traces(showdown, MOST_LUCKS, views=True), 1):
            mismatch = replay(trace, copies=True)
            assert mismatch is None, f"luck {trace.seed}, {mismatch}"
            assert [f"luck {trace.seed}, {it}" for it in discrepancies(trace)] == []
            proved = proved or proof in "\n".join(line for step in trace.steps for line in step.log)
            if proved and count >= LUCKS:
                return
        pytest.fail(f"the scenario never came to {proof!r}")

    return check
