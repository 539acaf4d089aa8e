import asyncio
import itertools
import time

import pytest

from bot.client.showdown import outbox as outbox_module
from bot.client.showdown.outbox import Outbox, Priority, RateWindow
from tests.showdown.helpers import eventually


def emptied(outbox):
    return [outbox.take() for _ in range(len(outbox))]


def test_choices_go_first_and_a_newer_one_replaces_an_older():
    outbox = Outbox(paced=True)
    outbox.put("sorry", priority=Priority.COURTESY)
    outbox.put("/search x")
    for room, choice in (("battle-1", "old"), ("battle-12", "other"), ("battle-1", "new")):
        outbox.put(choice, room, Priority.CHOICE)
    assert emptied(outbox) == ["battle-12|other", "battle-1|new", "|/search x", "|sorry"]


def test_choices_cannot_keep_the_timer_from_being_started():
    outbox = Outbox(paced=True)
    outbox.put("/timer on")
    for room in range(9):
        outbox.put("choice", str(room), Priority.CHOICE)
    assert emptied(outbox).index("|/timer on") == 4


def test_strangers_cannot_fill_the_queue():
    outbox = Outbox(paced=True)
    for _ in range(1000):
        outbox.put("sorry", priority=Priority.COURTESY)
    assert len(outbox) == 100


@pytest.mark.parametrize(("text", "room"), [("hi\n/forfeit", ""), ("hi\r/forfeit", ""), ("hi", "a\nb")])
def test_a_message_is_one_line(text, room):
    with pytest.raises(ValueError, match="one line"):
        Outbox(paced=False).put(text, room)


async def test_messages_are_spaced(monkeypatch):
    monkeypatch.setattr(outbox_module, "MESSAGE_INTERVAL", 0.05)
    outbox, times = Outbox(paced=True), []

    async def send(message):
        times.append(time.monotonic())

    for _ in range(4):
        outbox.put("hello")
    pump = asyncio.create_task(outbox.pump(send))
    await eventually(lambda: len(times) == 4)
    pump.cancel()
    assert all(later - earlier > 0.03 for earlier, later in itertools.pairwise(times))


def test_rate_window():
    window = RateWindow(2, 10)
    window.note(0)
    assert window.wait(1) == 0
    window.note(4)
    assert (window.wait(5), window.wait(11)) == (5, 0)
