"""The routes of the Teams view, with real games and Showdown's validator."""

import asyncio
import json

import pytest

from engine.formats import get_format
from sets_db.teams import load_teams, parse_teams
from sets_db.teams.writing import export_text
from tests.showdown.helpers import PATIENCE
from tests.web.helpers import answer, api

FORMAT = get_format("gen11v1")
TEAM, RIVAL = (export_text(team.sets, FORMAT) for team in load_teams(None, FORMAT)[:2])
ORDER = {"action": "test", "format": FORMAT.id, "team": TEAM, "against": RIVAL}


async def submit(client, **order):
    return (await answer(client.post("/api/teams", json=ORDER | order), 202))["id"]


async def wait_for(client, job_id, holds=lambda job: job["state"] != "running"):
    async with asyncio.timeout(PATIENCE):
        while not holds(job := await answer(client.get(f"/api/teams/{job_id}"))):  # noqa: ASYNC110
            await asyncio.sleep(0.05)
    return job


async def test_a_test_gives_what_the_command_gives(store, cli, tmp_path):
    field = f"=== sound ===\n{RIVAL}\n=== banned ===\nMewtwo\n- Psychic\n"
    async with api(store, workers=1) as client:
        job = await wait_for(client, await submit(client, games=4, against=field))
        await answer(client.post(f"/api/teams/{job['id']}/cancel"), 409)
    assert (job["state"], job["done"], job["total"]) == ("done", 4, 4)
    assert job["skipped"][0].startswith("banned is not legal in gen11v1")
    for name, text in ("team", TEAM), ("field", field):
        (tmp_path / name).write_text(text)
    flags = "--format", FORMAT.id, "--against", tmp_path / "field", "--games", 4, "--jobs", 1, "--json"
    printed = json.loads((await asyncio.to_thread(cli, "team", "test", tmp_path / "team", *flags)).out)
    for key in "games", "score", "turns", "matchups", "threats", "members", "leads":
        assert job["result"]["report"][key] == printed[key]


async def test_a_build_completes_a_partial_team_on_two_processes(store):
    limits = {"rounds": 1, "candidates": 2, "games": 2}
    async with api(store, workers=2) as client:
        job = await wait_for(client, await submit(client, action="build", team="Tauros", **limits))
    report = job["result"]["report"]
    assert (job["state"], report["completed"], report["rounds"], report["games"]) == ("done", True, 1, 2)
    (built,) = parse_teams(report["export"], FORMAT)
    assert (built.sets[0].species, len(built.sets)) == ("tauros", 3)
    assert job["notes"][0].startswith("Round 1: ")


async def test_jobs_queue_and_a_cancelled_one_keeps_its_games(store):
    async with api(store, workers=1) as client:
        first, second, third = [await submit(client, games=2000) for _ in range(3)]
        await answer(client.post("/api/teams", json=ORDER), 429)
        await answer(client.post(f"/api/teams/{second}/cancel"))
        jobs = (await answer(client.get("/api/teams")))["jobs"]
        assert [(it["state"], it["ahead"]) for it in jobs] == [
            ("running", 1),
            ("cancelled", 0),
            ("running", 0),
        ]
        await answer(client.post(f"/api/teams/{first}/cancel"))
        job = await wait_for(client, third, lambda job: job["done"])
        await answer(client.post(f"/api/teams/{third}/cancel"))
        ended = await wait_for(client, third)
        assert ended["state"] == "cancelled"
        assert job["done"] <= ended["result"]["report"]["games"] < 2000
        assert (await wait_for(client, second))["result"] is None
        await answer(client.get("/api/teams/none"), 404)


@pytest.mark.parametrize(
    ("order", "cause"),
    [
        ({"format": "gen1randombattle"}, "deals its own teams"),
        ({"team": "\nTauros\n- Body Slma"}, "your team, line 3: unknown move"),
        ({"team": "Tauros"}, "gives Tauros no moves"),
        ({"team": "Tauros\n- Spore"}, "can't learn Spore"),
        ({"team": f"=== a ===\n{TEAM}\n=== b ===\n{RIVAL}"}, "that is 2 teams"),
        ({"against": "Mewtwo\n- Psychic"}, "the field holds no legal gen11v1 team"),
        ({"action": "build", "locks": ["Pidgey"]}, "cannot lock 'Pidgey'"),
        ({"agent": "custom:bot.py:Bot"}, "agent: Extra inputs"),
        ({"minutes": 10**6}, "minutes: "),
    ],
)
async def test_a_bad_order_is_refused_with_its_cause(store, order, cause):
    async with api(store) as client:
        assert cause in (await answer(client.post("/api/teams", json=ORDER | order), 400))["error"]
