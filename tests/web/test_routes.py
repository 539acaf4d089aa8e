import asyncio
import re
from pathlib import Path

import pytest

from bot.app.store.store import Store
from bot.app.web.app import make_site
from bot.app.web.site import Site
from tests.showdown.helpers import PATIENCE
from tests.store.helpers import game
from tests.web.helpers import LOG, NASTY, answer, api, store_game, store_games


def test_the_documented_routes_are_the_served_ones(store):
    manual = (Path(__file__).parents[2] / "docs/web.md").read_text(encoding="utf-8")
    routes = make_site(Site(store)).router.routes()
    served = {(route.method, route.resource.canonical) for route in routes if route.method != "HEAD"}
    assert set(re.findall(r"^\| `(GET|POST) (/api/\S+)`", manual, re.MULTILINE)) == {
        route for route in served if route[1].startswith("/api/")
    }


async def test_games_are_filtered_and_paged_and_never_show_their_room(store):
    opponents = [{"opponent": name, "opponent_id": name.lower()} for name in ("Ann", "Bob")]
    store_games(store, (game(n, room="battle-gen9ou-1-secretpw", **opponents[n % 2]) for n in range(1, 8)))
    async with api(store) as session:
        found = await answer(session.get("/api/games?opponent=B%20o%20b&per_page=3&page=2&format="))
        assert (found["total"], found["pages"], [each["id"] for each in found["games"]]) == (4, 2, [1])
        for path in ("/api/games", "/api/games/1", "/api/stats"):
            assert "secret" not in str(await answer(session.get(path)))


async def test_a_long_rating_history_is_thinned_but_keeps_its_ends_and_its_peak(store):
    store_games(store, (game(n, rating_after=2000 if n == 502 else 1000 + n % 90) for n in range(1001)))
    async with api(store) as session:
        (ladder,) = (await answer(session.get("/api/stats")))["ratings"]
    ratings = [rating for _, rating in ladder["points"]]
    assert len(ratings) <= 402
    assert (ratings[0], max(ratings), ratings[-1]) == (1000, 2000, 1010)


async def test_a_stored_game_is_told_with_the_beliefs_of_each_turn(store):
    store_game(store)
    async with api(store) as session:
        review = await answer(session.get("/api/games/1"))
    frames = review["frames"]
    assert [frame["chance"] for frame in frames] == [0.4, 0.42, 0.98, 1.0]
    assert review["turning_points"] == [{"frame": 1, "before": 0.42, "after": 0.98}]
    assert [frame["decision"]["foe_played"] for frame in frames[:3]] == ["Body Slam", "", ""]
    assert frames[0]["decision"]["beliefs"][0]["moves"] == [
        {"name": "Body Slam", "chance": 0.96, "type": "Normal", "seen": False}
    ]
    assert [frame["board"]["foe"]["unseen"] for frame in frames] == [1, 1, 0, 0]
    assert [entry["text"] for entry in frames[1]["log"]] == [
        "Bob: <script>alert(2)</script> | [x] y",
        f"The foe's {NASTY} used Body Slam.",
        "Zapdos lost 29%.",
        "Zapdos was paralysed.",
        "Zapdos used Agility.",
        "Zapdos's Speed rose by 2.",
        "Turn 2",
    ]


async def test_a_game_whose_decisions_were_pruned_can_be_searched_afresh(store):
    with Store(store, create=True) as opened:
        opened.save_game(game(format="gen1ou", side="p2", result="loss"), LOG)
    async with api(store) as session:
        assert [frame["decision"] for frame in (await answer(session.get("/api/games/1")))["frames"]] == [
            None
        ] * 4
        job = await answer(session.post("/api/reviews?game=1&think_ms=1"), 202)
        async with asyncio.timeout(PATIENCE):
            while (review := await answer(session.get(f"/api/reviews/{job['id']}")))["state"] == "running":  # noqa: ASYNC110
                await asyncio.sleep(0.05)
    assert [frame["decision"]["played"] for frame in review["frames"][:1]] == ["Body Slam"]
    assert review["frames"][-1]["chance"] == 0


async def test_a_folder_of_reports_gives_those_that_the_arena_wrote(arena_reports, store, tmp_path):
    (tmp_path / "match.json").write_text(arena_reports["match.json"].decode(), encoding="utf-16")
    (tmp_path / "other.json").write_text("{}")
    async with api(store, reports=(tmp_path,)) as session:
        reports = {each["name"]: each for each in (await answer(session.get("/api/arena")))["reports"]}
    assert sorted(reports) == ["match.html", "match.json"]
    assert reports["match.json"]["matches"][0]["games"] == 4
    assert "4 games" in " ".join(reports["match.html"]["lines"])


@pytest.mark.parametrize(
    ("method", "path", "body", "status", "cause"),
    [
        ("GET", "/api/games?page=0", None, 400, "page"),
        ("GET", "/api/games?fromat=gen9ou", None, 400, "fromat"),
        ("GET", "/api/games/7", None, 404, "no game 7"),
        ("GET", f"/api/games/{10**30}", None, 404, "not found"),
        ("GET", "/api/reviews/gone", None, 404, "upload"),
        ("GET", "/api/play/gone", None, 404, "history"),
        ("POST", "/api/operation/pause", None, 404, "no bot"),
        ("POST", "/api/reviews", "\0\1\2", 400, ""),
        ("POST", "/api/reviews?side=p3", LOG, 400, "side"),
        ("POST", "/api/arena", LOG, 400, "not an arena report"),
        ("POST", "/api/arena", '{"a":' * 50_000, 400, "not an arena report"),
        ("POST", "/api/play", "[", 400, "JSON"),
        ("POST", "/api/play", '{"format": "gen4ou"}', 400, "gen9ou"),
        ("POST", "/api/play", '{"agent": "forewarn:worlds=256"}', 400, "unknown agent"),
        ("POST", "/api/play", '{"think_ms": 1e9}', 400, "think_ms"),
        ("POST", "/api/play", '{"format": "gen1ou", "built_in": "Mine"}', 400, "choose from"),
        ("POST", "/api/play", '{"format": "gen1ou", "team": "Pikachoo\\n- Surf"}', 400, "Pikachoo"),
    ],
    ids=lambda value: str(value)[:24],
)
async def test_a_mistake_is_answered_with_its_cause(store, method, path, body, status, cause):
    async with api(store) as session:
        error = (await answer(session.request(method, path, data=body), status))["error"]
    assert error
    assert cause in error


async def test_a_broken_store_is_named(store):
    store.write_text("not a database, but long enough to be looked at")
    async with api(store) as session:
        assert store.name in (await answer(session.get("/api/stats"), 500))["error"]
