import json

import pytest

TAUROS = "Tauros\n- Body Slam\n- Hyper Beam\n"


@pytest.fixture
def check(cli, tmp_path):
    def run_check(text, *more):
        (tmp_path / "mine.txt").write_text(text)
        return cli("team", "check", tmp_path / "mine.txt", "--format", "gen1ou", *more)

    return run_check


def test_a_legal_team_exits_0(check):
    ran = check(TAUROS)
    assert (ran.status, ran.out) == (0, "mine: legal in gen1ou\n")


def test_an_illegal_team_gets_the_validators_reasons(check):
    ran = check(TAUROS + "- Spore\n", "--json")
    assert ran.status == 1
    assert json.loads(ran.out)["teams"][0]["problems"] == ["Tauros can't learn Spore."]


def test_every_typing_mistake_is_listed(check):
    ran = check(TAUROS.replace("Slam", "Slma").replace("Beam", "Bean"))
    assert ran.status == 1
    assert [line.partition("mine.txt, ")[2] for line in ran.err.splitlines()] == [
        "line 2: unknown move 'Body Slma'; did you mean Body Slam?",
        "line 3: unknown move 'Hyper Bean'; did you mean Hyper Beam?",
    ]


def test_a_missing_file_is_named(cli, tmp_path):
    ran = cli("team", "check", tmp_path / "absent.txt", "--format", "gen1ou")
    assert ran.status == 1
    assert "absent.txt: no such file" in ran.err


@pytest.mark.parametrize(
    ("folder", "count", "legal"),
    [
        ("gen9ou", 9, True),
        ("gen8ou", 2, True),
        ("gen2ou", 9, True),
        ("gen1ou", 14, True),
        ("gen9ou-illegal", 2, False),
    ],
)
def test_published_teams(cli, shared_data, folder, count, legal):
    ran = cli("team", "check", shared_data / "teams" / folder, "--format", folder[:6], "--json")
    assert ran.status == int(not legal)
    assert [not team["problems"] for team in json.loads(ran.out)["teams"]] == [legal] * count
