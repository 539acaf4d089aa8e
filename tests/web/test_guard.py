import aiohttp
import pytest

from bot.app.web.guard import TOKEN_VARIABLE
from tests.web.helpers import answer, api

TOKEN = "sixteen letters or more"


async def socket_status(session, **options):
    try:
        async with session.ws_connect("/api/live", **options):
            return 101
    except aiohttp.WSServerHandshakeError as error:
        return error.status


@pytest.mark.parametrize(
    ("headers", "allowed"),
    [
        ({}, True),
        ({"Host": "localhost:9", "Origin": "http://localhost:9"}, True),
        ({"Host": "[::1]:9"}, True),
        ({"Host": "other.test", "Origin": "http://other.test"}, False),
        ({"Host": "localhost.other.test"}, False),
        ({"Host": "other.test@localhost"}, False),
        ({"Host": "[localhost"}, False),
        ({"Origin": "http://other.test"}, False),
        ({"Origin": "null"}, False),
        ({"Host": "localhost:9", "Origin": "http://localhost:10"}, False),
        ({"Sec-Fetch-Site": "cross-site"}, False),
    ],
)
async def test_host_and_origin_are_checked_on_every_kind_of_request(store, headers, allowed):
    async with api(store) as session:
        read = await session.get("/api/games", headers=headers)
        write = await session.post("/api/reviews", headers=headers)
        statuses = read.status, write.status, await socket_status(session, headers=headers)
    assert statuses == ((200, 400, 101) if allowed else (403, 403, 403))


async def test_another_address_without_a_token_shows_nothing(store):
    async with api(store, host="0.0.0.0") as session:
        assert TOKEN_VARIABLE in (await answer(session.get("/api/games"), 403))["error"]
        await answer(session.post("/api/login", json={"token": ""}), 403)
        assert await socket_status(session) == 403


@pytest.mark.parametrize("host", ["0.0.0.0", "127.0.0.1"])
async def test_a_token_is_taken_as_a_header_or_through_the_login(store, monkeypatch, host):
    monkeypatch.setenv(TOKEN_VARIABLE, TOKEN)
    async with api(store, host=host) as session:
        assert (await session.get("/")).status == 200
        await answer(session.get("/api/games"), 401)
        await answer(session.get("/api/games", headers={"Authorization": "Bearer wröng"}), 401)
        await answer(session.post("/api/login", json={"token": "wrong"}), 401)
        assert await socket_status(session) == 401
        await answer(
            session.get("/api/games", headers={"Authorization": f"Bearer {TOKEN}", "Host": "bot.test"})
        )

        cookie = (await session.post("/api/login", json={"token": TOKEN})).headers["Set-Cookie"]
        assert "HttpOnly" in cookie
        assert "SameSite=Strict" in cookie
        assert TOKEN not in cookie
        assert await socket_status(session) == 101
        assert await socket_status(session, origin="http://other.test") == 403


@pytest.mark.parametrize("token", [TOKEN, ""])
async def test_a_proxy_that_changes_the_host_is_believed_only_with_a_token(store, monkeypatch, token):
    monkeypatch.setenv(TOKEN_VARIABLE, token)
    browser = {"Origin": "https://bot.test:8443", "Authorization": f"Bearer {TOKEN}"}
    async with api(store) as session:
        refusal = await answer(session.get("/api/games", headers=browser), 403)
        assert ("X-Forwarded-Host" in refusal["error"]) == bool(token)
        for name, status in (("bot.test:8443", 200 if token else 403), ("other.test", 403)):
            await answer(session.get("/api/games", headers=browser | {"X-Forwarded-Host": name}), status)


async def test_every_answer_carries_the_policy(store):
    async with api(store) as session:
        for path in ("/", "/static/js/main.js", "/api/games", "/static/../app.py"):
            response = await session.get(path)
            assert response.status == (404 if path.endswith(".py") else 200)
            assert "default-src 'none'; script-src 'self';" in response.headers["Content-Security-Policy"]


async def test_uploads_are_limited_with_or_without_a_length(store):
    async def endless():
        for _ in range(9):
            yield b"|" * 2**20

    async with api(store) as session:
        assert "limit" in (await answer(session.post("/api/reviews", data=endless()), 413))["error"]
        await answer(session.post("/api/play", data=b" " * 70_000), 413)
