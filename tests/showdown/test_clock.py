import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.client.showdown.clock import DEFAULT_THINK_MS, TICK, Clock


def test_reads_our_clock_and_only_ours():
    clock = Clock()
    assert clock.read("Time left: 150 sec this turn | 140 sec total | 60 sec grace", "me") == 150
    assert (clock.bank, clock.grace) == (140, 60)
    assert clock.read("Foe has 20 seconds left.", "me") is None
    assert clock.bank == 140
    assert clock.read("Me reconnected and has 95 seconds left.", "me") == 95
    assert (clock.bank, clock.grace) == (95, 0)


@pytest.mark.parametrize("queue_delay", [0.0, 0.61, 3.05])
def test_by_default_a_decision_is_free(queue_delay):
    budget = Clock(running=True, bank=150).budget(DEFAULT_THINK_MS / 1000, 1, True, queue_delay)
    assert 0 < budget.target <= budget.limit < TICK - queue_delay


def test_long_thought_is_allowed_only_from_a_known_full_bank():
    assert Clock(running=True, bank=150).budget(12, 5, True, 0).target == 12
    assert Clock(running=True, bank=60).budget(12, 5, True, 0).limit < TICK
    assert Clock(running=True).budget(12, 5, True, 0).limit < TICK


@settings(max_examples=40, derandomize=True, deadline=None)
@given(think=st.floats(0.001, 600), queue_delay=st.floats(0, 3.05))
def test_thinking_to_the_limit_on_every_turn_leaves_a_minute_to_reconnect(think, queue_delay):
    clock, bank = Clock(), 150
    clock.read("Time left: 150 sec this turn | 150 sec total", "me")
    for turn in range(1, 400):
        # The request comes before its clock line, so the budget is set without it.
        spent = clock.budget(think, turn, True, queue_delay).limit + queue_delay
        clock.read(f"Time left: {bank} sec this turn | {bank} sec total", "me")
        clock.charge(spent)
        bank -= int(spent // TICK * TICK)
        assert bank >= 60
        bank = min(150, bank + (10 if turn < 100 else 5 if turn < 200 or turn % 2 else 0))


# The bank, the grace, the increment, and the most for the first turn and for a later one.
TIMERS = {"Blitz": (15, 30, 5, 40, 15), "VGC": (420, 90, 0, 90, 55), "custom": (300, 0, 0, 10, 10)}


@pytest.mark.parametrize("timer", TIMERS)
@settings(max_examples=20, derandomize=True, deadline=None)
@given(think=st.floats(0.001, 600), queue_delay=st.floats(0, 3.05))
def test_thinking_to_the_limit_never_runs_a_special_timer_out(timer, think, queue_delay):
    start, grace, increment, first_most, most = TIMERS[timer]
    clock, bank = Clock(), start + grace
    for turn in range(1, 300):
        allowed, extra = min(bank, first_most if turn == 1 else most), max(0, bank - start)
        line = f"Time left: {allowed} sec this turn | {bank - extra} sec total | {extra} sec grace"
        left = clock.read(line, "me")
        spent = clock.budget(think, turn, True, queue_delay, left).limit + queue_delay
        assert spent < allowed
        clock.charge(spent)
        bank = min(start, bank - int(spent // TICK * TICK) + increment)
    assert bank >= min(start, 60)


def test_a_clock_may_have_decimals():
    assert Clock().read("Time left: 149.5 sec this turn | 150.0 sec total | 0.0 sec grace", "me") == 149.5
