"""One room, given lines that a real server sends too seldom to wait for, and agents that misbehave."""

import asyncio
import json

import pytest

from bot.client.showdown.battle import Battle, Seat
from bot.client.showdown.outbox import Outbox
from bot.play.agents.base import Agent, Decision
from bot.play.counters import Counters
from bot.play.tracker.request import Choice
from tests.showdown.helpers import FirstChoice, eventually

ROOM = "battle-gen9randombattle-1"
OPENING = [
    "|init|battle",
    "|t:|1700000000",
    "|gametype|singles",
    "|player|p1|Me|1|",
    "|player|p2|Foe|1|",
    "|gen|9",
    "|tier|[Gen 9] Random Battle",
    "|teamsize|p1|2",
    "|teamsize|p2|6",
    "|start",
    "|switch|p1a: Pikachu|Pikachu, L93, M|216/216",
    "|switch|p2a: Dugtrio|Dugtrio, L84, M|100/100",
    "|turn|1",
]
MOVES = ["Surf", "Thunderbolt", "Knock Off", "Play Rough"]


def request(rqid, moves=MOVES, **active):
    ids = [move.lower().replace(" ", "") for move in moves]
    team = [
        {
            "ident": f"p1: {name}",
            "details": f"{name}, L93, M",
            "condition": "216/216",
            "active": name == "Pikachu",
            "stats": dict.fromkeys(("atk", "def", "spa", "spd", "spe"), 150),
            "moves": ids,
            "baseAbility": "static",
            "item": "",
            "teraType": "Water",
        }
        for name in ("Pikachu", "Raichu")
    ]
    slots = [{"move": move, "id": id, "pp": 16, "maxpp": 16} for move, id in zip(moves, ids, strict=True)]
    body = {"active": [{"moves": slots, **active}], "side": {"id": "p1", "pokemon": team}, "rqid": rqid}
    return f"|request|{json.dumps(body)}"


class Table:
    def __init__(self, agent=None):
        self.agent, self.outbox, self.counters, self.answers = (
            agent or FirstChoice(),
            Outbox(False),
            Counters(),
            [],
        )
        seat = Seat("me", self.agent, 60.0, self.outbox, self.counters, lambda: 0.0, self._answered)
        self.battle = Battle(ROOM, ROOM, seat)
        self.battle.receive(OPENING)

    def _answered(self, battle, answer, asked):
        self.answers.append(answer.decision)

    async def reply_to(self, *lines):
        self.battle.receive(list(lines))
        await eventually(lambda: len(self.outbox))
        return self.outbox.take().removeprefix(f"{ROOM}|/choose ")

    async def ignores(self, *lines):
        others = asyncio.all_tasks()
        self.battle.receive(list(lines))
        await asyncio.gather(*(asyncio.all_tasks() - others), return_exceptions=True)
        return not len(self.outbox)


async def test_a_choice_carries_its_rqid_and_unknown_lines_are_passed_over():
    table = Table()
    strange = ["|N| Foe|foe", "|notify|hi", "|-newfangled|p2a: Nobody|x", "|turn|soon", "plain text", "|"]
    assert await table.reply_to(*strange, request(7)) == "move 2|7"
    assert table.counters.fallbacks == 0


async def test_a_single_choice_is_sent_without_asking_the_agent():
    table = Table()
    assert await table.reply_to(request(3, ["Surf"], trapped=True)) == "move 1|3"
    await eventually(lambda: table.answers)
    assert table.agent.asked == []


async def test_requests_that_want_no_answer():
    table = Table()
    assert await table.ignores("|request|null")
    assert await table.ignores(request(3).replace('"rqid"', '"wait": true, "rqid"'))
    assert await table.ignores(request(5), "|sentchoice|move 1")


async def test_a_choice_from_before_a_rejoin_may_still_be_refused():
    table = Table()
    assert await table.ignores(request(5), "|sentchoice|move 2")
    assert await table.reply_to("|error|[Invalid choice] The battle crashed") == "move 3|5"


async def test_refusals_are_retried_a_few_times_and_then_left_to_the_server():
    table, refusal = Table(), "|error|[Invalid choice] Can't move: no."
    sent = [await table.reply_to(line) for line in (request(3), refusal, refusal, refusal)]
    assert len(set(sent)) == 4
    assert sent[-1] == "default|3"
    assert await table.ignores(refusal)
    assert (table.counters.invalid_choices, table.counters.fallbacks) == (4, 1)


@pytest.mark.parametrize(
    "error",
    [
        "[Invalid choice] Sorry, too late to make a different move; the next turn has already started",
        "[Invalid choice] There's nothing to choose",
        "The ladder is having trouble",
    ],
)
async def test_errors_that_ask_for_nothing(error):
    table = Table()
    await table.reply_to(request(3))
    assert await table.ignores(f"|error|{error}")
    assert table.counters.invalid_choices == 0


async def test_a_hidden_trap_waits_for_the_corrected_request():
    class Coward(Agent):
        async def decide(self, observation, choices, budget):
            return Decision(choices[-1])

    table = Table(Coward())
    assert await table.reply_to(request(3, maybeTrapped=True)) == "switch 2|3"
    assert await table.ignores("|error|[Unavailable choice] Can't switch: The active Pokémon is trapped")
    assert await table.reply_to(request(4, trapped=True)) == "move 4|4"
    assert table.counters.invalid_choices == 0


async def test_a_newer_request_withdraws_the_one_being_thought_about():
    table = Table()
    table.agent.going.clear()
    table.battle.receive([request(3)])
    await eventually(lambda: table.agent.asked)
    table.battle.receive([request(5)])
    table.agent.going.set()
    assert await table.reply_to() == "move 2|5"
    assert len(table.answers) == 1


async def test_an_unreadable_request_is_left_to_the_server_by_its_number():
    assert await Table().reply_to('|request|{"side": 1, "rqid": 9}') == "default|9"


class Raises(Agent):
    async def decide(self, observation, choices, budget):
        raise RuntimeError("broken")


class Cheats(Agent):
    async def decide(self, observation, choices, budget):
        return Decision(Choice(99, "move 1\n/forfeit", "oops"))


@pytest.mark.parametrize(("agent", "reason"), [(Raises, "broken"), (Cheats, "not legal")])
async def test_a_faulty_agent_gets_a_legal_fallback(agent, reason):
    table = Table(agent())
    assert await table.reply_to(request(3)) in {"move 1|3", "move 2|3", "move 3|3", "move 4|3", "switch 2|3"}
    assert reason in table.answers[0].fallback
    assert table.counters.fallbacks == 1


async def test_the_clock_line_cuts_a_hung_agent_short():
    table = Table()
    table.agent.going.clear()
    table.battle.receive([request(3)])
    await eventually(lambda: table.agent.asked)
    assert (await table.reply_to("|inactive|Me has 5 seconds left.")).endswith("|3")
    assert table.answers[0].fallback == "the agent was late"
    assert table.counters.late_decisions == 1


class Timed(FirstChoice):
    def __init__(self):
        super().__init__()
        self.limits = []

    async def decide(self, observation, choices, budget):
        self.limits.append(budget.limit)
        return await super().decide(observation, choices, budget)


async def test_a_short_timer_that_starts_during_a_long_thought_gets_a_real_answer_in_time():
    table = Table(Timed())
    table.agent.going.clear()
    table.battle.receive([request(3)])
    await eventually(lambda: table.agent.limits)
    table.battle.receive(["|inactive|Time left: 15 sec this turn | 15 sec total"])
    table.agent.going.set()
    assert (await table.reply_to()).endswith("|3")
    assert table.agent.limits[0] > 60
    assert table.battle.clock.is_short
    assert table.agent.limits[-1] < 5


@pytest.mark.parametrize(("after", "is_hurried"), [([], True), (["|t:|1700000009"], False)])
async def test_a_rejoin_heeds_the_warnings_of_the_last_step_alone(after, is_hurried):
    table = Table()
    table.battle.receive(["|inactive|Me reconnected and has 5 seconds left.", *after])
    assert (table.battle._budget().limit < 1) == is_hurried
    assert table.battle.clock.bank == (5 if is_hurried else None)


async def test_a_choice_that_the_server_still_waits_for_is_sent_again():
    table = Table()
    first = await table.reply_to(request(3))
    assert await table.ignores("|inactive|Foe has 120 seconds left.")
    assert await table.reply_to("|inactive|Me has 120 seconds left.") == first
