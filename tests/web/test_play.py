"""Play's routes, over the real simulator and the real store."""

import psutil
import pytest

from bot.app.web.display.move_effects import move_effects
from bot.app.web.play import game as game_module
from engine.dex import load_dex
from engine.formats import FORMATS
from tests.web.helpers import answer, api
from tests.web.playing import choose, forfeit, reviewed, save_game, start, watch

GEN1_TEAM = "Tauros\n- Body Slam\n- Slash\n- Seismic Toss\n- Thrash\n\nChansey\n- Sing"
GEN1_FOE = "Snorlax\n- Harden"


def names(team):
    return {member["species"]: [move["name"] for move in member["moves"]] for member in team}


@pytest.mark.parametrize("format_id", ["gen9randombattle", "gen9battlefactory", "gen11v1"])
async def test_the_bot_is_hidden_until_the_end_and_a_review_then_has_both_real_teams(store, format_id):
    format = FORMATS[format_id]
    async with api(store) as session:
        path = await start(session, format=format_id, experience="expert", name="Ann")
        view = await watch(session, path)
        persons, foes = names(view["board"]["own"]["team"]), view["board"]["foe"]["team"]
        assert len(foes) == (len(persons) if format.team_preview else 1)
        assert not any(foe["moves"] or foe["tera_type"] or foe["exact_hp"] or "stats" in foe for foe in foes)

        move = {"rqid": view["rqid"], "command": view["choices"][0]["command"]}
        await answer(session.post(f"{path}/choose", json=move | {"command": "move 1\n/forfeit"}), 400)
        # After this the bot has made a decision that could leak.
        await choose(session, path, view)
        await answer(session.post(f"{path}/choose", json=move), 409)
        assert (await answer(session.get("/api/live")))["games"] == []
        assert (await answer(session.get("/api/games")))["total"] == 0
        (listed,) = (await answer(session.get("/api/play")))["unfinished"]
        assert sorted(listed) == ["agent", "format", "id", "name", "started_at", "think_ms", "turn"]

        view = await forfeit(session, path)
        assert (view["result"], view["log"][-2]["text"]) == ("loss", "Ann forfeited.")
        assert (await answer(session.get("/api/play")))["unfinished"] == []
        first = (await answer(session.get(f"/api/games/{view['game']}")))["frames"][0]
        assert first["decision"]["choice"]
        (row,) = (await answer(session.get("/api/trials")))["trials"]
        assert (row["format"], row["experience"], row["wins"], row["forfeits"]) == (format_id, "expert", 1, 1)

        for side, team in (("p2", names(first["board"]["own"]["team"])), ("p1", persons)):
            review = await reviewed(session, f"game={view['game']}&think_ms=1&side={side}")
            assert review["players"] == ["Ann", "Forewarn"]
            assert list(map(sorted, names(review["frames"][0]["board"]["own"]["team"]).values())) == list(
                map(sorted, team.values())
            )


async def test_a_review_knows_who_was_picked_although_they_never_appeared(store):
    async with api(store) as session:
        path = await start(session, format="gen8battlestadiumsingles")
        view = await choose(session, path, await watch(session, path), "team 645")
        review = await reviewed(session, f"game={(await forfeit(session, path))['game']}&think_ms=1&side=p1")
    assert sorted(names(review["frames"][1]["board"]["own"]["team"])) == sorted(
        names(view["board"]["own"]["team"])
    )


async def test_a_game_outlives_its_simulator_and_then_forewarn(store):
    path = f"/api/play/{save_game(store, 'gen1customgame', GEN1_TEAM, GEN1_FOE)}"
    async with api(store) as session:
        view = await choose(session, path, await watch(session, path))
        (node,) = [it for it in psutil.Process().children() if "simulator.js" in " ".join(it.cmdline())]
        node.kill()
        before = await choose(session, path, view)
        assert before["board"]["turn"] == 3
    async with api(store) as session:
        after = await watch(session, path)
        assert after["version"] > before["version"]
        assert after | {"version": 0} == before | {"version": 0}

        view = await choose(session, path, after, "move 3")
        lost = after["board"]["foe"]["team"][0]["hp"] - view["board"]["foe"]["team"][0]["hp"]
        assert after["moves"][2]["damage"] == pytest.approx([lost, lost], abs=0.002)
        view = await choose(session, path, view, "move 4")
        assert [move["barred"] for move in view["moves"]] == ["Locked into Thrash"] * 3 + [""]
        review = await answer(session.get(f"/api/games/{(await forfeit(session, path))['game']}"))
    assert [frame["decision"]["choice"] for frame in review["frames"][:4]] == ["Harden"] * 4


async def test_a_person_who_walks_away_forfeits(store, monkeypatch):
    monkeypatch.setattr(game_module, "IDLE_SECONDS", 0.2)
    async with api(store) as session:
        path = f"/api/play/{save_game(store, 'gen1customgame', GEN1_TEAM, GEN1_FOE)}"
        await watch(session, path, lambda view: view["state"] == "over")
        (game,) = (await answer(session.get("/api/games")))["games"]
    assert (game["opponent"], game["result"], game["ending"]) == ("Ash", "win", "forfeit")


async def test_a_barred_move_says_why_and_a_hit_falls_in_its_range(store):
    team = """\
Garchomp @ Wide Lens
Ability: Rough Skin
- Swords Dance
- Stone Edge
- Protect
- Earthquake"""
    foe = "Grimmsnarl\nAbility: Prankster\nEVs: 252 HP / 252 Def\n- Taunt"
    path = f"/api/play/{save_game(store, 'gen9customgame', team, foe)}"
    async with api(store) as session:
        view = await choose(session, path, await watch(session, path))
        assert view["moves"][1]["accuracy"] == 88
        view = await choose(session, path, view, "move 4")
        least, most = view["moves"][3]["damage"]
        assert least <= 1 - view["board"]["foe"]["team"][0]["hp"] <= most < 1
        assert [move["barred"] for move in view["moves"]] == ["Barred by Taunt", "", "Barred by Taunt", ""]
        assert [choice["command"] for choice in view["choices"] if choice["kind"] == "move"] == [
            "move 2",
            "move 4",
        ]


async def test_a_move_without_pp_is_barred(store):
    team = "Pawmot\nAbility: Iron Fist\n- Revival Blessing\n- Splash"
    path = f"/api/play/{save_game(store, 'gen9customgame', team)}"
    async with api(store) as session:
        view = await choose(session, path, await choose(session, path, await watch(session, path)), "move 1")
    assert [(move["barred"], move["command"]) for move in view["moves"]] == [
        ("No PP left", None),
        ("", "move 2"),
    ]


async def test_the_configured_agent_is_picked_by_a_word_and_never_by_its_spec(store):
    spec = "forewarn:iterations=5"
    async with api(store, agent=spec, workers=0) as session:
        for agent in (spec, "custom", "custom:mine.py:Mine"):
            assert (
                "unknown agent"
                in (await answer(session.post("/api/play", json={"agent": agent}), 400))["error"]
            )
        await forfeit(session, await start(session, agent="configured", format="gen1randombattle"))
        assert (await answer(session.get("/api/games")))["games"][0]["agent"] == spec


async def test_every_format_and_level_is_on_offer(store):
    async with api(store) as session:
        offer = await answer(session.get("/api/play"))
    assert {row["id"]: not row["teams"] for row in offer["formats"]} == {
        name: format.random_teams for name, format in FORMATS.items()
    }
    assert offer["levels"][0]["agent"] == "level:beginner"


@pytest.mark.parametrize("mod", sorted({format.mod for format in FORMATS.values()}))
def test_every_status_move_and_max_move_is_described(mod):
    dex = load_dex(mod)
    moves = [it for it in dex.all_moves.values() if it.raw.get("isNonstandard") in (None, "Past")]
    wanted = [it for it in moves if it.category == "Status" or it.id.startswith("max")]
    assert wanted
    assert [move.id for move in wanted if not move_effects(dex, move)] == []
