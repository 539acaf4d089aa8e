import asyncio
from functools import partial

from bot.app.service.service import Service
from bot.app.web.play import table
from bot.app.web.play.person import Person
from tests.formats import MAIN_FORMATS
from tests.showdown.helpers import PATIENCE, eventually
from tests.web.helpers import answer, api


async def watch(session, path, condition):
    view = {"version": -1}
    async with asyncio.timeout(PATIENCE):
        while True:
            view = await answer(session.get(path, params={"after": view["version"]}))
            assert not view["error"]
            if condition(view):
                return view


async def start(session, **terms):
    game = await answer(session.post("/api/play", json={"agent": "random", **terms}), 201)
    return f"/api/play/{game['id']}"


async def test_the_person_is_told_the_end_although_the_bot_hears_it_first(store, monkeypatch):
    receive, run, held = Person.received, Service.run, []

    def received(self, room, lines):
        if any(line.startswith("|win|") for line in lines):
            held.append(partial(receive, self, room, lines))
        else:
            receive(self, room, lines)

    async def run_and_release(self):
        await run(self)
        await eventually(lambda: held)
        # Once a table that did not wait would have closed.
        asyncio.get_running_loop().call_later(1, held[0])

    monkeypatch.setattr(Person, "received", received)
    monkeypatch.setattr(Service, "run", run_and_release)
    async with api(store) as session:
        path = await start(session, format="gen1randombattle")
        await watch(session, path, lambda view: view["choices"])
        await answer(session.post(f"{path}/forfeit"))
        assert (await watch(session, path, lambda view: view["state"] == "over"))["result"] == "loss"


async def test_in_every_format_the_bot_is_hidden_until_the_end(store, monkeypatch):
    async with api(store) as session:
        for number, format in enumerate(MAIN_FORMATS.values()):
            path = await start(session, format=format.id, experience="expert", name="Ann")
            view = await watch(session, path, lambda view: view["choices"])
            assert len(view["board"]["own"]["team"]) == 6
            foes = view["board"]["foe"]["team"]
            assert len(foes) == (6 if format.team_preview else 1)
            assert not any(foe["moves"] or foe["tera_type"] for foe in foes)

            move = {"rqid": view["rqid"], "command": view["choices"][0]["command"]}
            await answer(session.post(f"{path}/choose", json=move | {"command": "move 1\n/forfeit"}), 400)
            await answer(session.post(f"{path}/choose", json=move))
            await answer(session.post(f"{path}/choose", json=move), 409)
            # The turn has been played, so the bot has made a decision that could leak.
            await watch(session, path, lambda view, old=view: view["choices"] and view["rqid"] > old["rqid"])
            assert (await answer(session.get("/api/live")))["games"] == []
            assert (await answer(session.get("/api/games")))["total"] == number
            await answer(session.get(f"/api/games/{number + 1}"), 404)

            await answer(session.post(f"{path}/forfeit"))
            view = await watch(session, path, lambda view: view["state"] == "over")
            assert (view["result"], view["log"][-2]["text"]) == ("loss", "Ann forfeited.")
            review = await answer(session.get(f"/api/games/{view['game']}"))
            assert all(member["moves"] for member in review["frames"][0]["board"]["own"]["team"])
            assert review["frames"][0]["decision"]["choice"]

        monkeypatch.setattr(table, "IDLE_CHECK_SECONDS", 0.05)
        path = await start(session, format="gen1ou")
        await watch(session, path, lambda view: view["choices"])
        monkeypatch.setattr(table, "IDLE_SECONDS", 0)
        await watch(session, path, lambda view: view["state"] == "over")

        trials = (await answer(session.get("/api/trials")))["trials"]
    assert {(row["format"], row["experience"], row["wins"], row["forfeits"]) for row in trials} == {
        ("gen1ou", None, 1, 1),
        *((name, "expert", 1, 1) for name in MAIN_FORMATS),
    }
