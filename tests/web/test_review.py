"""Review's routes."""

from bot.app.store.store import Store
from engine.formats import FORMATS
from sets_db.teams import parse_teams
from tests.review.helpers import battle_log
from tests.store.helpers import decision, game
from tests.web.helpers import LOG, answer, api
from tests.web.playing import reviewed, store_long_game


async def test_pages_hold_the_same_frames_as_the_whole(store):
    store_long_game(store)
    async with api(store) as session:
        whole = await answer(session.get("/api/games/1"))
        second, past = [await answer(session.get(f"/api/games/1?page={page}")) for page in (2, 99)]
    assert (sorted(whole), len(whole["frames"])) == (["frames", "game", "turning_points"], 1001)
    assert (second["frames"], second["next_log"]) == (whole["frames"][50:100], whole["frames"][100]["log"])
    assert [row["chance"] for row in second["outline"]] == [frame["chance"] for frame in whole["frames"]]
    assert (second["pages"], past["frames"]) == (21, [])


async def test_a_stored_game_is_searched_with_the_team_that_it_had(store):
    packed = parse_teams("Zapdos\n- Agility\n- Thunderbolt\n- Flash", FORMATS["gen1ou"])[0].packed
    with Store(store, create=True) as opened:
        opened.save_game(game(format="gen1ou", packed_team=packed), LOG)
    async with api(store) as session:
        review = await reviewed(session, "game=1&think_ms=20")
        assert (await answer(session.post("/api/reviews?game=1&think_ms=20"), 202))["id"] == review["id"]
    weighed = {row["label"] for frame in review["frames"][:3] for row in frame["decision"]["candidates"]}
    assert "Thunderbolt" in weighed
    assert weighed <= {"Agility", "Thunderbolt", "Flash"}


async def test_the_owner_of_a_zoroark_is_shown_zoroark(store):
    log = battle_log(
        "gen9ou",
        ["Zoroark-Hisui", "Blissey"],
        ["Gengar"],
        """\
|switch|p1a: Blissey|Blissey, F|100/100
|switch|p2a: Gengar|Gengar, M|100/100
|turn|1
|move|p1a: Blissey|Nasty Plot|p1a: Blissey
|turn|2
|move|p2a: Gengar|Sludge Bomb|p1a: Blissey
|-damage|p1a: Blissey|70/100
|replace|p1a: Fox|Zoroark-Hisui, M
|win|Ann""",
    )
    async with api(store) as session:
        own, foes = [
            (await reviewed(session, f"think_ms=1&side={side}", log))["frames"][1] for side in ("p1", "p2")
        ]
    assert [it["species"] for it in own["board"]["own"]["team"] if it["active"]] == ["Zoroark-Hisui"]
    assert own["log"][0]["text"] == "Ann sent out Fox (Zoroark-Hisui), disguised as Blissey."
    assert [it["species"] for it in foes["board"]["foe"]["team"] if it["active"]] == ["Blissey"]


async def test_what_the_foe_played_has_the_name_that_was_forecast(store):
    log = LOG.replace(
        "|move|p1a: Zapdos|Thunderbolt",
        "|switch|p2a: G|Gastrodon-East|100/100\n|move|p1a: Zapdos|Thunderbolt",
        1,
    )
    details = {"foe_candidates": [{"label": "switch to Gastrodon", "share": 1.0, "value": 0.5}]}
    with Store(store, create=True) as opened:
        opened.save_game(game(), log)
        opened.save_decision(game().key, decision(turn=2, step=3, details=details))
    async with api(store) as session:
        told = (await answer(session.get("/api/games/1")))["frames"][1]["decision"]
    assert told["foe_played"] == told["foe_candidates"][0]["label"] == "switch to Gastrodon-East"
