import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.client.showdown.address import is_loopback, is_public, websocket_url
from bot.client.showdown.popups import Meaning, read_popup
from bot.client.showdown.protocol import battle_key, chat_line, split_frame, user_id
from bot.client.showdown.transcript import Transcript


@pytest.mark.parametrize("name", [" My Bot", "+MY-BOT", "‽mybot", "!My Bot@!", "@My Bot@!busy", "mybot"])
def test_names_compare_without_rank_case_or_status(name):
    assert user_id(name) == "mybot"


def test_a_hidden_room_keeps_its_key():
    assert battle_key("battle-gen9ou-12-x7k2pw") == battle_key("battle-gen9ou-12") == "battle-gen9ou-12"
    assert battle_key("lobby") is None


def test_chat_that_the_server_broke_into_lines_stays_chat():
    frame = ">battle-gen9ou-1\n|j| Foe\n|c| Foe|hi\n|win|Foe\n|request|null"
    assert split_frame(frame) == ("battle-gen9ou-1", ["|j| Foe", "|c| Foe|hi |win|Foe |request|null"])


def test_the_log_of_a_rejoin_goes_on_after_chat_and_breaks_only_at_line_feeds():
    frame = ">battle-gen9ou-1\n|init|battle\n|c| Foe|hi\u2028|win|Foe\r|tie\n|turn|2"
    assert split_frame(frame)[1] == ["|init|battle", "|c| Foe|hi |win|Foe |tie", "|turn|2"]


@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.text("/!>| a\n\r\t\0\x85\u2028\u202e"))
def test_chat_is_one_line_and_never_a_command(text):
    line = chat_line(text)
    assert line.startswith("[bot]")
    assert line.isprintable()


@pytest.mark.parametrize(
    ("server", "url"),
    [
        ("local", "ws://127.0.0.1:8000/showdown/websocket"),
        (" localhost:8100 ", "ws://localhost:8100/showdown/websocket"),
        ("https://example.org/", "wss://example.org/showdown/websocket"),
        ("ws://[::1]:9/other", "ws://[::1]:9/other"),
    ],
)
def test_server_addresses(server, url):
    assert websocket_url(server) == url


@pytest.mark.parametrize("server", ["", "ftp://host", "host:port", "two words", "ws://me:secret@host"])
def test_bad_addresses_are_refused_without_showing_a_password(server):
    with pytest.raises(ValueError, match="HOST:PORT") as refusal:
        websocket_url(server)
    assert "secret" not in str(refusal.value)


def test_look_alike_hosts_are_neither_public_nor_loopback():
    assert is_public(websocket_url("public"))
    assert is_public("wss://SIM3.psim.us./showdown/websocket")
    for url in ("ws://notpsim.us", "ws://psim.us.example.org", "ws://127.0.0.1.example.org"):
        assert not is_public(url)
        assert not is_loopback(url)


@pytest.mark.parametrize(
    ("body", "meaning"),
    [
        ("Your team was rejected for the following reasons:||||- Mew is banned.", Meaning.TEAM_REJECTED),
        ("Error: Your format gen9customgame is not ladderable.", Meaning.REFUSED),
        ("|modal|You are locked due to your IP being a proxy.", Meaning.BARRED),
        ("You are barred from starting any new games until your battle ban expires.", Meaning.BARRED),
        ("The server is under attack. Battles cannot be started at this time.", Meaning.NOT_NOW),
        ("Due to high load, you are limited to 5 games at the same time.", Meaning.NOT_NOW),
        ("Due to high load, you are limited to 12 battles and team validations", Meaning.TOO_FAST),
        ("The user 'You are banned' is not accepting challenges right now.", Meaning.NO_OPPONENT),
        ("Due to persistent spam and abuse, we do not allow Tor connections.", Meaning.BARRED),
        ("You are locked because someone using your IP has spammed/hacked other websites.", Meaning.OTHER),
        ("Something new", Meaning.OTHER),
    ],
)
def test_popups(body, meaning):
    assert read_popup(body).meaning is meaning


def read(*lines):
    transcript = Transcript("ab")
    for line in ("|player|p1|Foe|1|1200", "|player|p2|A&B|1|1000", "|rated|", *lines):
        transcript.read(line)
    return transcript


def test_ratings_are_read_for_an_escaped_name():
    facts = read(
        "|win|A&B",
        "|raw|Foe's rating: 1200 &rarr; <strong>1170</strong><br />(-30 for losing)",
        "|raw|A&amp;B's rating: 1000 &rarr; <strong>1045</strong><br />(+45 for winning)",
    )
    assert (facts.side, facts.result, facts.rating_before, facts.rating_after) == ("p2", "win", 1000, 1045)
    assert (facts.opponent, facts.opponent_rating) == ("Foe", 1200)


def test_the_rating_of_a_ladder_that_is_down_is_no_rating():
    facts = Transcript("me")
    for line in ("|player|p1|Foe|1|1", "|player|p2|Me|1|1"):
        facts.read(line)
    assert (facts.side, facts.rating_before, facts.opponent_rating) == ("p2", None, None)


def test_chat_decides_nothing():
    facts = read("|c| Foe||win|Foe", "|c| Foe|A&amp;B's rating: 1 &rarr; <strong>2</strong>")
    assert (facts.result, facts.rating_after) == ("", None)


@pytest.mark.parametrize(
    ("lines", "result", "ending"),
    [
        (["|bigerror|You will auto-tie if the battle doesn't end in 500 turns.", "|tie"], "tie", "normal"),
        (["|-message|Foe forfeited.", "|win|A&B"], "win", "forfeit"),
        (["|-message|A&B lost due to inactivity.", "|win|Foe"], "loss", "timer"),
        (["|bigerror|The simulator process crashed. We've been notified."], "unknown", "vanished"),
    ],
)
def test_endings(lines, result, ending):
    facts = read(*lines)
    assert (facts.result, facts.ending) == (result, ending)
