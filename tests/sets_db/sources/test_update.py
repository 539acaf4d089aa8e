"""`sets update` against a stand-in for the three sites, on loopback."""

import gzip
import socket
import threading
from datetime import date, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from engine.formats import get_format
from sets_db.errors import SetsError
from sets_db.priors import load_prior
from sets_db.sources import download
from sets_db.sources.download import months_before
from sets_db.sources.refresh import data_age, refresh_if_stale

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


@pytest.fixture
def refresh(site):
    return lambda format_id: refresh_if_stale(get_format(format_id), f"http://127.0.0.1:{site.server_port}")


def make_old(path, days):
    text = gzip.decompress(path.read_bytes()).decode()
    older = text.replace(f"({date.today()})", f"({date.today() - timedelta(days)})")
    path.write_bytes(gzip.compress(older.encode()))


def test_a_refresh_downloads_only_stale_data_and_keeps_it_when_the_new_is_bad(site, refresh, cache, counts):
    format, page = get_format("gen1randombattle"), "/randbats/data/full/gen1randombattle.json"
    site.pages = {page: counts}
    assert data_age(format) is None
    assert (refresh(format.id), refresh(format.id), site.asked) == (True, False, [page])

    make_old(cache / "gen1randombattle.json.gz", 40)
    site.pages = {page: counts[:30]}
    with pytest.raises(SetsError, match="broken JSON"):
        refresh(format.id)
    assert (data_age(format).days, load_prior(format).sets_for("Abra")[0].set.level) == (40, 80)

    site.pages = {page: counts.replace("80,", "81,")}
    assert refresh(format.id)
    assert (data_age(format).days, load_prior(format).sets_for("Abra")[0].set.level) == (0, 81)


def test_a_refresh_keeps_the_chosen_cutoff_and_needs_no_analyses(site, update, refresh, cache, chaos):
    site.pages = {statistics(0).replace("1500", "1760"): chaos}
    assert update("gen1ou", "--cutoff", 1760).status == 0
    make_old(cache / "gen1ou.json.gz", 40)
    assert refresh("gen1ou")


def test_a_refresh_leaves_imported_files_and_unpublished_formats(
    cli, site, refresh, cache, tmp_path, analyses
):
    (tmp_path / "mine.json").write_text(analyses)
    cli("sets", "import", tmp_path / "mine.json", "--format", "gen1ou")
    make_old(cache / "gen1ou.json.gz", 400)
    assert not any(map(refresh, ("gen1ou", "gen1customgame", "gen9battlefactory")))
    assert (data_age(get_format("gen1ou")).days, site.asked) == (400, [])
