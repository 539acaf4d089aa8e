"""`sets update` against a stand-in for the three sites, on loopback."""

import socket
import threading
from datetime import date
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from sets_db.priors import load_prior
from sets_db.sources import download
from sets_db.sources.download import months_before

ANALYSES = "/sets/gen1ou.json"


class Site(BaseHTTPRequestHandler):
    """A page is its text, a status, "silent" or "cut"."""

    def do_GET(self):
        self.server.asked.append(self.path)
        page = self.server.pages.get(self.path, 404)
        if page == "silent":
            self.server.closing.wait()
        elif isinstance(page, int):
            self.send_error(page)
        else:
            self.send_response(200)
            self.send_header("Content-Length", str(len(page) + 100 * (page == "cut")))
            self.end_headers()
            self.wfile.write(page.encode())

    def log_message(self, *_):
        pass


@pytest.fixture
def site(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Site) as server:
        server.pages, server.asked, server.closing = {}, [], threading.Event()
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.closing.set()
        server.shutdown()


@pytest.fixture
def update(cli, site):
    mirror = f"http://127.0.0.1:{site.server_port}/"
    return lambda format_id, *more: cli("sets", "update", "--format", format_id, "--mirror", mirror, *more)


def statistics(months_back):
    return f"/stats/{months_before(date.today(), 4)[months_back]}/chaos/gen1ou-1500.json"


def test_months_step_back_over_the_new_year():
    assert months_before(date(2027, 3, 31), 4) == ["2027-02", "2027-01", "2026-12", "2026-11"]


def test_it_steps_back_to_the_latest_month_that_exists(site, update, chaos, analyses):
    site.pages = {statistics(1): chaos, statistics(2): chaos, ANALYSES: analyses}
    assert update("gen1ou").status == 0
    assert site.asked == [statistics(0), statistics(1), ANALYSES]
    assert statistics(1) in load_prior("gen1ou").source
    assert "stomp" in load_prior("gen1ou").sets_for("Tauros")[0].set.moves


def test_it_downloads_random_battle_sets(site, update, counts):
    site.pages = {"/randbats/data/full/gen1randombattle.json": counts}
    assert update("gen1randombattle").status == 0
    assert load_prior("gen1randombattle").sets_for("Abra")[0].set.level == 80


@pytest.mark.parametrize(
    ("faulty", "page", "message"),
    [
        (statistics(0), 404, "has no gen1ou statistics with cutoff 1500"),
        (statistics(0), 503, "status 503"),
        (statistics(0), "silent", "timed out"),
        (statistics(0), "cut", "broke off"),
        (statistics(0), "<html>Please log in</html>", "not a Smogon moveset report"),
        (statistics(0), " " * 6000, "larger than the limit"),
        (ANALYSES, 404, "status 404"),
        (ANALYSES, '{"Raticate": {"Fang"', "broken JSON"),
    ],
    ids=lambda value: str(value)[-24:].strip(),
)
def test_any_failure_keeps_the_old_data(
    site, update, cache, monkeypatch, chaos, analyses, faulty, page, message
):
    monkeypatch.setattr(download, "SIZE_LIMIT", 5000)
    site.pages = {statistics(0): chaos, ANALYSES: analyses}
    assert update("gen1ou").status == 0
    before = (cache / "gen1ou.json.gz").read_bytes()
    site.pages = {statistics(0): chaos.replace("stomp", "rage"), ANALYSES: analyses, faulty: page}
    ran = update("gen1ou", "--timeout", 0.2 if page == "silent" else 60)
    assert (ran.status, len(ran.err.splitlines())) == (1, 1)
    assert message in ran.err
    assert [file.read_bytes() for file in cache.iterdir()] == [before]


def test_an_unreachable_site_gets_one_line(cli, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with socket.socket() as not_listening:
        not_listening.bind(("127.0.0.1", 0))
        mirror = f"http://127.0.0.1:{not_listening.getsockname()[1]}"
        ran = cli("sets", "update", "--format", "gen1ou", "--mirror", mirror)
    assert (ran.status, len(ran.err.splitlines())) == (1, 1)
    assert "Cannot connect" in ran.err
