"""Serving the page inside a test."""

import contextlib

import aiohttp

from bot.app.service.settings import WebSettings
from bot.app.store.store import Store
from bot.app.web.app import make_site, serving
from bot.app.web.site import Site
from tests.store.helpers import decision, game

NASTY = "<img src=x onerror=alert(1)>"
LOG = f"""\
|player|p1|Ann|1|
|player|p2|Bob|2|
|t:|1
|teamsize|p1|1
|teamsize|p2|2
|gametype|singles
|gen|1
|tier|[Gen 1] OU
|t:|1
|start
|switch|p1a: Zapdos|Zapdos|100/100
|switch|p2a: {NASTY}|Tauros|100/100
|turn|1
|c|☆Bob|<script>alert(2)</script> | [x] y
|c|☆Bob|/raw <b>bold</b>
|raw|<b>bold</b>
|t:|2
|move|p2a: {NASTY}|Body Slam|p1a: Zapdos
|-damage|p1a: Zapdos|71/100
|-status|p1a: Zapdos|par
|move|p1a: Zapdos|Agility|p1a: Zapdos
|-boost|p1a: Zapdos|spe|2
|upkeep
|turn|2
|t:|3
|move|p1a: Zapdos|Thunderbolt|p2a: {NASTY}
|-crit|p2a: {NASTY}
|-damage|p2a: {NASTY}|0 fnt
|faint|p2a: {NASTY}
|t:|4
|switch|p2a: Magikarp|Magikarp|100/100
|turn|3
|t:|5
|move|p1a: Zapdos|Thunderbolt|p2a: Magikarp
|-supereffective|p2a: Magikarp
|-damage|p2a: Magikarp|0 fnt
|faint|p2a: Magikarp
|win|Ann
"""


def details(species, evidence):
    tables = {"items": {}, "abilities": {}, "tera_types": {}, "moves": {"Body Slam": 0.96, "Leer": 0.001}}
    facts = {"species": species, "active": True, "hp": 1.0, "revealed_moves": [], "evidence": [evidence]}
    return {
        "candidates": [{"label": "Thunderbolt", "share": 0.75, "value": 0.5}],
        "foe_candidates": [{"label": "Body Slam", "share": 1.0, "value": 0.5}],
        "beliefs": {"pokemon": [facts | tables], "unseen": 0},
    }


def store_game(path, **fields):
    """The game of LOG, with a decision on each turn. It turns on the second."""
    record = game(format="gen1ou", turns=3, **{"opponent": NASTY} | fields)
    turns = [(1, 2, 0.4, "Tauros"), (2, 3, 0.42, "Tauros"), (3, 5, 0.98, "Magikarp")]
    with Store(path, create=True) as store:
        store.save_game(record, LOG)
        for turn, step, chance, foe in turns:
            facts = {"turn": turn, "step": step, "win_chance": chance, "choice": "Thunderbolt"}
            store.save_decision(record.key, decision(turn, **facts, details=details(foe, f"clue {turn}")))


def store_games(path, games):
    with Store(path, create=True) as store, store.transaction():
        for each in games:
            store.save_game(each)


def serve(app):
    return serving(app, WebSettings(port=0))


def serve_store(path, **site):
    return serve(make_site(Site(path, **site)))


@contextlib.asynccontextmanager
async def api(path, **site):
    """A client of the page's routes. It listens on loopback, whatever host the site is told that it has."""
    jar = aiohttp.CookieJar(unsafe=True)
    async with serve_store(path, **site) as url, aiohttp.ClientSession(url, cookie_jar=jar) as session:
        session.url = url
        yield session


def button(page, name):
    return page.get_by_role("button", name=name)


def tile(page, name):
    return page.locator(".tiles .card", has_text=name).locator(".value")


async def assert_fits(page):
    """Nothing makes the page scroll sideways."""
    assert await page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]


async def answer(asking, status=200):
    response = await asking
    assert response.status == status, await response.text()
    return await response.json()
