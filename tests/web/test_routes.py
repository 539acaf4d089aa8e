import asyncio
import json
import re
from pathlib import Path

import pytest

from bot.app.store.store import Store
from bot.app.web.app import make_site
from bot.app.web.site import Site
from engine.formats import FORMATS
from tests.showdown.helpers import PATIENCE
from tests.store.helpers import RELEASED, game
from tests.web.helpers import LOG, NASTY, answer, api, store_game, store_games


def test_the_documented_routes_are_the_served_ones(store):
    pages = (Path(__file__).parents[2] / "docs").glob("*.md")
    manual = "\n".join(page.read_text(encoding="utf-8") for page in pages)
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


async def test_every_format_is_named_and_filtered_by(store):
    store_games(store, (game(number, format=name) for number, name in enumerate(FORMATS)))
    async with api(store) as session:
        names = (await answer(session.get("/api/about")))["format_names"]
        assert names == {name: format.name for name, format in FORMATS.items()}
        for name in FORMATS:
            (row,) = (await answer(session.get(f"/api/stats?format={name}")))["by_format"]
            assert (row["format"], row["games"]) == (name, 1)


@pytest.mark.parametrize("query", ["", "result=loss", "source=ladder"])
async def test_the_statistics_neither_scan_nor_sort_the_table(store, query, monkeypatch):
    store_games(store, [game(team="Rain", result="loss", rating_after=1000)])
    asked, opening = [], Store.__init__

    def traced(self, *args, **options):
        opening(self, *args, **options)
        self.database.set_trace_callback(asked.append)

    with Store(store) as opened:
        monkeypatch.setattr(Store, "__init__", traced)
        async with api(store) as session:
            assert (await answer(session.get(f"/api/stats?{query}")))["ratings"]
        plans = [
            row["detail"] for sql in asked for row in opened.database.execute(f"EXPLAIN QUERY PLAN {sql}")
        ]
    reads = [plan for plan in plans if re.match("(SCAN|SEARCH) games", plan)]
    assert len(reads) >= 5
    assert [plan for plan in reads if "INDEX" not in plan] == []
    assert [plan for plan in plans if "TEMP B-TREE" in plan] == []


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


async def test_the_first_releases_reports_show_the_same_facts_in_either_form(store):
    async with api(store) as session:
        data, words = [
            await answer(session.post("/api/arena", data=(RELEASED / name).read_bytes()))
            for name in ("arena.json", "arena.html")
        ]
    assert data["lines"] == words["lines"]
    assert "SPRT: undecided" in data["lines"][-1]
    assert data["tables"][:3] == words["tables"][:3]
    assert any("win chance" in table["title"] for table in data["tables"])


async def test_a_report_that_is_cut_off_anywhere_is_refused_or_whole(arena_reports, store):
    async with api(store) as session:
        for whole in (*arena_reports.values(), (RELEASED / "arena.html").read_bytes()):
            report = await answer(session.post("/api/arena", data=whole))
            for length in range(250, len(whole) - 2, 211):
                response = await session.post("/api/arena", data=whole[:length])
                cut = await response.json()
                assert cut == report or (response.status == 400 and "cut off" in cut["error"]), length


@pytest.mark.parametrize("wrong", [None, "x", -1, 1e308, float("nan"), [], {}], ids=str)
async def test_a_report_with_a_wrong_value_never_fails_the_server(store, wrong):
    summary = json.loads((RELEASED / "arena.json").read_bytes())
    async with api(store) as session:
        for key in summary:
            response = await session.post("/api/arena", data=json.dumps(summary | {key: wrong}))
            assert response.status in (200, 400), key
            assert "NaN" not in await response.text()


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
        ("POST", "/api/arena", "<title>Forewarn arena</title><![odd]></html>", 400, "damaged"),
        ("POST", "/api/arena", "", 400, "empty"),
        ("POST", "/api/play", "[", 400, "JSON"),
        ("POST", "/api/play", '{"format": "gen9doublesou"}', 400, "unsupported format"),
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
