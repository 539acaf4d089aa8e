import math
import re
import tomllib
from pathlib import Path

import pytest

from bot.app.service.account import make_account, read_password
from bot.app.service.config import KEYS, TEAM_KEYS, load_settings, template
from bot.app.service.settings import Settings
from bot.app.service.teams import formats_with_teams_in
from bot.client.showdown.address import PUBLIC_LOGIN_URL
from bot.errors import ForewarnError
from engine.formats import FORMATS
from sets_db.errors import SetsError

EXAMPLES = {
    "sets.refresh",
    "password_file",
    "throttle",
    "play.workers",
    "store.path",
    "teams.gen9ou",
    "teams.gen1ubers",
}
FIXED_KEYS = KEYS.keys() - TEAM_KEYS


@pytest.fixture
def load(tmp_path):
    def load_text(text, flags=None, encoding="utf-8"):
        file = tmp_path / "bot.toml"
        file.write_bytes(text.encode(encoding))
        return load_settings(file, flags)

    return load_text


def flat(table):
    sections = {name: value for name, value in table.items() if isinstance(value, dict)}
    nested = {f"{name}.{key}": value for name, section in sections.items() for key, value in section.items()}
    return {name: value for name, value in table.items() if name not in sections} | nested


def test_the_template_shows_every_key_with_its_default(load):
    uncommented = re.sub(r"^#(?=\w)", "", template(), flags=re.MULTILINE)
    assert flat(tomllib.loads(uncommented)).keys() == FIXED_KEYS | EXAMPLES
    shown, defaults = flat(load(uncommented).model_dump()), flat(Settings().model_dump())
    assert {key for key in shown if shown[key] != defaults.get(key)} == EXAMPLES
    assert load(template()).model_dump() == Settings().model_dump()


def test_the_manual_lists_every_key():
    manual = (Path(__file__).parents[2] / "docs" / "configuration.md").read_text(encoding="utf-8")
    assert [key for key in FIXED_KEYS if f"`{key}`" not in manual] == []


def test_every_format_with_teams_has_its_key_and_its_variable(load, tmp_path, monkeypatch):
    with_teams = [name for name, each in FORMATS.items() if not each.random_teams]
    teams = load("".join(f"teams.{name} = '{name}.txt'\n" for name in with_teams)).teams
    assert [teams.path_for(name) for name in with_teams] == [tmp_path / f"{name}.txt" for name in with_teams]
    monkeypatch.setenv("FOREWARN_TEAMS__GEN9OU", "ou")
    monkeypatch.setenv("FOREWARN_TEAMS__GEN91V1", "one")
    teams = load("").teams
    assert [teams.path_for(name) for name in ("gen9ou", "gen91v1", "gen8ou")] == [
        Path("ou"),
        Path("one"),
        None,
    ]


def test_a_team_folder_serves_the_formats_that_it_has_teams_for(tmp_path):
    for name in ("gen9ou", "gen1uu"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "team.txt").write_text("Tauros\n- Body Slam\n")
    assert formats_with_teams_in(tmp_path, ["gen9ou", "gen9uu", "gen1uu"]) == ["gen9ou", "gen1uu"]
    with pytest.raises(SetsError, match="holds no gen9uu team"):
        formats_with_teams_in(tmp_path, ["gen9uu", "gen8ou"])


def test_flags_beat_the_environment_which_beats_the_file(load, monkeypatch):
    monkeypatch.setenv("FOREWARN_PLAY__THINK_MS", "20")
    monkeypatch.setenv("FOREWARN_PLAY__WORKERS", "2")
    monkeypatch.setenv("FOREWARN_LADDER__FORMATS", "gen9ou, [Gen 1] OU")
    monkeypatch.setenv("FOREWARN_USERNAME", "")
    settings = load(
        'username = "Filed"\n[play]\nthink_ms = 10\nworkers = 1\nmax_games = 4',
        {"play.workers": 3, "play.max_games": None},
    )
    assert (settings.play.think_ms, settings.play.workers, settings.play.max_games) == (20, 3, 4)
    assert (settings.username, settings.ladder.formats) == ("Filed", ("gen9ou", "gen1ou"))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_it_is_read_however_it_was_saved(load, encoding):
    assert load('[play]\r\ngreeting = "Pokémon"\r\n', encoding=encoding).play.greeting == "Pokémon"


def test_paths_start_from_the_file_and_times_have_units(load, tmp_path):
    settings = load(
        'password_file = "p"\n[store]\npath = "a/b.db"\nkeep_decisions = "30d"\n[ladder]\npause = "1.5 m"'
    )
    assert (settings.password_file, settings.store.path) == (tmp_path / "p", tmp_path / "a" / "b.db")
    assert (settings.store.keep_decisions, settings.store.keep_games) == (30 * 86400, math.inf)
    assert settings.ladder.pause == 90


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[ladder]\ngmes = 3", "ladder.gmes is not a setting; did you mean ladder.games?"),
        ("[challenge]\nformats = []", "did you mean challenges.formats?"),
        ("think-ms = 3", "did you mean play.think_ms?"),
        ("[log]\nusername = 'A'", "did you mean username?"),
        ("ladder = true", "did you mean ladder."),
        ("[play]\nmax_games = 101", "play.max_games = '101': it should be less than or equal to 100"),
        ("community.rooms = ['battle-gen9ou-1']", "names of chat rooms"),
        ("[ladder]\ngames = true", "write a number"),
        ("[ladder]\nformats = ['gen9doubles']", "unsupported format 'gen9doubles'"),
        ("teams.gen9uuu = 'a'", "did you mean teams.gen9uu?"),
        ("teams.gen9battlefactory = 'a'", "deals its own teams"),
        ("teams.gen9uu = 3", "teams.gen9uu = '3': write the path"),
        pytest.param("a." * 20_000 + "a = 1", "more than 2,000 dots", id="dotted keys"),
        pytest.param("[a]\n" + "b = 1\n" * 1001, "more than 1,000 lines", id="many keys"),
        pytest.param("z" * 500_000 + " = 1", "z is not a setting", id="long key"),
        pytest.param("ladder.games = " + "9" * 5000, "more than 500 digits", id="long number"),
        pytest.param("ladder.games = 0x" + "f" * 5000, "more than 500 digits", id="long hex number"),
        pytest.param("play.think_ms = " + "9" * 400, "less than or equal to", id="huge number"),
        ("[store]\nkeep_games = 30", "with its unit"),
        ("[store]\nkeep_games = 0", "at least"),
        ('[store]\npath = "C:\\temp"', "single quotes"),
        ('[store]\npath = "C:\\Users"', "single quotes"),
        ("username = \u201cBot\u201d", "curly"),
        ("username = 'a,0,x'", "no comma"),
        ("[web]\nhost = ' '", "web.host"),
        ("login_url = 'http://example.org/login'", "https://"),
        ("password = 'hunter2'", "keep the password in FOREWARN_PASSWORD"),
        ("server = 'ws://me:hunter2@host'", "takes no name or password"),
        ("login_url = 'https://me:hunter2@host'", "takes no name or password"),
    ],
)
def test_mistakes_are_named(load, text, message):
    with pytest.raises(ForewarnError, match=rf"bot\.toml: .*{re.escape(message)}") as error:
        load(text)
    assert "hunter2" not in str(error.value)


def test_a_mistake_in_the_environment_names_its_variable(monkeypatch):
    monkeypatch.setenv("FOREWARN_LADDER__GAME", "3")
    with pytest.raises(ForewarnError, match=r"FOREWARN_LADDER__GAME is not .* FOREWARN_LADDER__GAMES"):
        load_settings()


def test_a_login_server_stays_with_the_server_that_it_was_set_for(load, monkeypatch):
    monkeypatch.setenv("FOREWARN_PASSWORD", "secret")
    text = 'server = "one.example:8000"\nusername = "Bot"\nlogin_url = "https://one.example/login"'
    assert (
        make_account(load(text, {"server": "ws://one.example:8000"})).login_url == "https://one.example/login"
    )
    assert make_account(load(text, {"server": "two.example:8000"})).login_url == ""
    assert (
        make_account(load(text, {"server": "public", "registered_bot": True})).login_url == PUBLIC_LOGIN_URL
    )
    assert make_account(load("")).login_url == ""


@pytest.mark.parametrize(
    ("word", "host"), [("pkmn.bot", "pkmn.bot"), ("PokéAgent", "battling.pokeagentchallenge.com")]
)
def test_a_bot_ladder_gets_the_password_at_its_own_login_address(load, monkeypatch, word, host):
    settings = load(
        "login_url = 'https://one.example/login'\nserver = 'one.example'", {"server": word, "username": "Bot"}
    )
    with pytest.raises(ForewarnError, match="needs the account's password"):
        make_account(settings)
    monkeypatch.setenv("FOREWARN_PASSWORD", "secret")
    account = make_account(settings)
    assert account.server_url == f"wss://{host}/showdown/websocket"
    assert account.login_url == f"https://{host}/action.php?"


def test_the_public_ladder_needs_a_name_a_registration_and_a_password(load, monkeypatch):
    flags = {"server": "public"}
    for missing, cause in (
        ({"username": "Bot"}, "--username"),
        ({"registered_bot": True}, "registered with its"),
    ):
        with pytest.raises(ForewarnError, match=cause):
            make_account(load("", flags))
        flags |= missing
    with pytest.raises(ForewarnError, match="FOREWARN_PASSWORD"):
        make_account(load("", flags))
    monkeypatch.setenv("FOREWARN_PASSWORD", "secret")
    assert (
        make_account(load("", flags | {"registered_bot": False, "ladder.enabled": False})).password
        == "secret"
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
def test_a_password_file_however_it_was_saved(tmp_path, encoding):
    (tmp_path / "p").write_bytes("pässword #1\r\n\r\n".encode(encoding))
    assert read_password(tmp_path / "p") == "pässword #1"


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"", "one line"), (b"name\nhunter2", "one line"), (b"p\xe4ss", "UTF-8"), (b"p\0a\0s\0s\0", "UTF-8")],
)
def test_a_doubtful_password_file_is_refused(tmp_path, data, cause):
    (tmp_path / "p").write_bytes(data)
    with pytest.raises(ForewarnError, match=cause):
        read_password(tmp_path / "p")
