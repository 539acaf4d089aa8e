"""Games of Play, and reviews, for tests."""

import asyncio

from bot.app.store.store import Store
from bot.app.web.play.saved import save_plan
from bot.app.web.play.setup import Plan
from engine.formats import FORMATS
from sets_db.teams import parse_teams
from tests.showdown.helpers import PATIENCE
from tests.store.helpers import decision, game
from tests.web.helpers import LOG, answer

# It never hurts anyone, and never has a choice of move.
IDLE_FOE = "Shuckle\nAbility: Sturdy\nEVs: 252 HP / 252 Def\n- Splash"


def save_game(path, format_id, team, bot_team=IDLE_FOE, game_id="a1"):
    """An unfinished game between two given teams, which resumes when it is asked for."""
    packed = [parse_teams(text, FORMATS[format_id])[0].packed for text in (team, bot_team)]
    seeds = ["gen5,0000000000000001"] * 3
    plan = Plan(format_id, "random-moves", 1, "Ash", None, 1_700_000_000, seeds, ["pasted", "Idle"], packed)
    with Store(path, create=True) as store:
        save_plan(store, game_id, plan)
    return game_id


def store_long_game(path):
    """1,000 turns, each with a decision."""
    turns = (f"|turn|{turn}\n|t:|1\n|move|p1a: Zapdos|Agility|p1a: Zapdos\n" for turn in range(1, 1001))
    record = game(format="gen1ou", turns=1000, result="tie")
    with Store(path, create=True) as store, store.transaction():
        store.save_game(record, LOG.partition("|turn|1")[0] + "".join(turns) + "|tie")
        for turn in range(1, 1001):
            store.save_decision(record.key, decision(turn, turn=turn, step=turn + 1, win_chance=turn / 2000))


async def start(session, **setup):
    started = await answer(session.post("/api/play", json={"agent": "random", **setup}), 201)
    return f"/api/play/{started['id']}"


async def watch(session, path, condition=lambda view: view["choices"]):
    view = {"version": -1}
    async with asyncio.timeout(PATIENCE):
        while True:
            view = await answer(session.get(path, params={"after": view["version"]}))
            assert not view["error"]
            if condition(view):
                return view


async def choose(session, path, view, command=None):
    """Gives the view at the next question, or at the end."""
    move = {"rqid": view["rqid"], "command": command or view["choices"][0]["command"]}
    await answer(session.post(f"{path}/choose", json=move))
    return await watch(session, path, lambda new: new["choices"] or new["state"] == "over")


async def forfeit(session, path):
    await answer(session.post(f"{path}/forfeit"))
    return await watch(session, path, lambda view: view["state"] == "over")


async def reviewed(session, query, data=None):
    job = await answer(session.post(f"/api/reviews?{query}", data=data), 202)
    async with asyncio.timeout(PATIENCE):
        while (review := await answer(session.get(f"/api/reviews/{job['id']}")))["state"] == "running":  # noqa: ASYNC110
            await asyncio.sleep(0.05)
    assert not review["error"]
    return review
