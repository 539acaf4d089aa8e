import json
import random

import pytest

from bot.app.review.played import played_choices
from bot.app.review.replay import SIZE_LIMIT, ReplayError, parse_replay
from bot.app.review.scoring import score_game
from bot.client.replay_page import replay_html
from engine.formats import FORMATS
from tests.mutations import mutate_lines, saved
from tests.review.helpers import downloaded_page


@pytest.mark.parametrize(
    "save",
    [
        lambda log: log.replace("\n", "\r\n").encode("utf-16"),
        lambda log: log.encode("cp1252"),
        lambda log: b"caf\xe9\n" + log.replace("|start", "\x1b[32m|start\x1b[0m").encode(),
        lambda log: (">battle-gen1ou-1\n" + log).encode("utf-8-sig"),
        lambda log: json.dumps({"id": "gen1ou-1", "log": log}).encode(),
        lambda log: json.dumps({"log": log.splitlines()}).encode(),
        lambda log: f"// Saved today\n```json\n{json.dumps({'log': log})}\n```\n".encode(),
        lambda log: downloaded_page(log).encode(),
        lambda log: replay_html("Ánn v Bob", log.splitlines()).encode(),
        lambda log: log.replace(
            "|-damage|p1a", "|split|p1\n|-damage|p1a: Zapdos|271/383\n|-damage|p1a"
        ).encode(),
        lambda log: log.replace("|turn|1", '|turn|1\n|request|{"wait":true}').encode(),
    ],
)
def test_every_form_gives_the_same_game(log, save):
    replay = parse_replay(save(log))
    assert replay.lines == tuple(log.splitlines())
    assert (replay.format.id, replay.players, replay.winner) == ("gen1ou", ("Ánn", "Bob"), 0)


def test_every_format_is_known_by_its_title(log):
    titles = {format.name: format.id for format in FORMATS.values()} | {"[Gen 9] OU (Bo3)": "gen9ou"}
    for title, format_id in titles.items():
        assert parse_replay(log.replace("[Gen 1] OU", title).encode()).format.id == format_id


def with_rules(log, rules):
    box = f'<details class="readmore"><summary><strong>2 custom rules:</strong></summary> {rules}</details>'
    return log.replace("|start", f'|raw|<div class="infobox">{box}</div>\n|start')


def test_a_game_of_a_series_with_playable_rules_is_taken(log):
    series = '|uhtml|bestof|<h2><strong>Game 2</strong> of <a href="/game-bestof3-1">a best-of-3</a></h2>\n'
    replay = parse_replay((series + with_rules(log, "Best of = 3, -Mew")).encode())
    assert (replay.format.id, replay.winner) == ("gen1ou", 0)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda log: "", "the file is empty"),
        (lambda log: "Dear diary", "not a Showdown replay"),
        (lambda log: '{"log": 3}', "the JSON has no log"),
        (lambda log: '{"log": "', "broken JSON"),
        (lambda log: "<script " * 100_000, "holds no battle log"),
        (lambda log: "\x00\x01\x02 not text", "not a text file"),
        (lambda log: log.replace("singles", "doubles"), "only singles"),
        (lambda log: log.replace("] OU", "] Stadium OU"), r"its format is '\[Gen 1\] Stadium OU'"),
        (lambda log: with_rules(log, "-Mew, Inverse Mod"), "the rule 'Inverse Mod'"),
        (lambda log: log + log, "more than one game"),
        (lambda log: log.partition("|turn|")[0], "stops before the first turn"),
        (lambda log: log + "|turn|4\n" * 1000, "longer than a game can be"),
        (lambda log: log + "|-crit|p1a: Zapdos\n" * 501, "a turn has over 500 events"),
        (lambda log: log + "|poke|p1|Mew|\n" * 60, "over 60 Pokémon"),
        (
            lambda log: log + "".join(f"|move|p1a: Zapdos|M{n}\n|turn|4\n" for n in range(800)),
            "over 800 moves",
        ),
        (lambda log: "x" + "\r" * 1_000_000, "not a Showdown replay"),
        (lambda log: log + " " * SIZE_LIMIT, "larger than the limit of 8 MB"),
    ],
)
def test_what_is_not_a_singles_game_is_refused(log, spoil, message):
    with pytest.raises(ReplayError, match=message):
        parse_replay(spoil(log).encode())


def test_a_damaged_replay_is_refused_or_followed_to_its_end(log):
    rng, followed = random.Random(1), 0
    for _ in range(150):
        try:
            replay = parse_replay(saved("\n".join(mutate_lines(log.splitlines(), rng, 0.15)), rng))
        except ReplayError:
            continue
        assert 0 in played_choices(replay.lines)
        assert score_game(replay, rng.randrange(2)).loss >= 0
        followed += 1
    assert 50 < followed < 150


def test_played_choices_leave_out_what_was_forced_or_called():
    lines = """\
|switch|p1a: A|Rotom-Wash|100/100
|switch|p2a: B|Snorlax, M|100/100
|turn|1
|-terastallize|p1a: A|Steel
|move|p1a: A|Volt Switch|p2a: B
|switch|p1a: C|Gengar|100/100|[from] Volt Switch
|move|p2a: B|Sleep Talk|p2a: B
|move|p2a: B|Crunch|p1a: C|[from] move: Sleep Talk
|turn|2
|switch|p2a: D|Hatterene|100/100
|move|p1a: C|Toxic|p2a: D
|move|p2a: D|Toxic|p1a: C|[from] ability: Magic Bounce
|turn|3
|move|p1a: C|Shadow Ball|p2a: D
|faint|p2a: D
|switch|p2a: B|Snorlax, M|100/100"""
    assert played_choices(lines.splitlines()) == {
        0: ["lead Rotom-Wash", "lead Snorlax"],
        1: ["Volt Switch + Tera Steel", "Sleep Talk"],
        2: ["Toxic", "switch to Hatterene"],
        3: ["Shadow Ball", ""],
    }
