import random

import pytest

from engine.dex import load_dex
from engine.formats import FORMATS, get_format
from engine.sets import PokemonSet, compute_stats, set_from_showdown
from sets_db.errors import SetsError
from sets_db.teams import Rotation, TeamFileError, load_teams, parse_teams
from tests.mutations import mutate_text, saved

GEN8 = get_format("gen8ou")
TEAM = """\
Léon (Sirfetch’d) (M) @ King's Rock
Ability: Scrappy
EVs: 252 Atk / 4 SpD / 252 Spe
Adamant Nature
IVs: 0 SpA
- Close Combat
- Knock Off

Rotom-Wash @ Leftovers
Ability: Levitate
Level: 99
EVs: 252 HP / 252 Def
Bold Nature
- Will-O-Wisp
"""  # noqa: RUF001
SETS = (
    PokemonSet(
        *("sirfetchd", ("closecombat", "knockoff"), 100, "scrappy", "kingsrock", "", "adamant"),
        *((0, 252, 0, 0, 4, 252), (31, 31, 31, 0, 31, 31), "M"),
    ),
    PokemonSet("rotomwash", ("willowisp",), 99, "levitate", "leftovers", "", "bold", (252, 0, 252, 0, 0, 0)),
)


@pytest.mark.parametrize(
    "data",
    [
        *(TEAM.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp1250")),
        TEAM.replace("\n", "\r\n").encode(),
        TEAM.replace("\n", "\r").encode(),
        TEAM.replace("\n", " \t\n  ").replace(" ", "  ").encode(),
        TEAM.replace("\n", "\n\n").encode(),
        TEAM.replace("\n\n", "\n").encode(),
        TEAM.replace(" ", "\xa0").encode(),
        TEAM.replace("\n- ", "\n\u2013 ").replace("'", "\u2019").encode(),
        f"```txt\n{TEAM}```".encode(),
        TEAM.upper().encode(),
        TEAM.lower().encode(),
    ],
    ids=range(16),
)
def test_a_team_reads_the_same_however_it_was_saved(tmp_path, data):
    (tmp_path / "mine.txt").write_bytes(data)
    (team,) = load_teams(tmp_path / "mine.txt", GEN8)
    assert (team.name, team.sets) == ("mine", SETS)


@pytest.mark.parametrize("format_id", [it.id for it in FORMATS.values() if not it.random_teams])
def test_shipped_teams_are_legal_and_read_as_showdown_reads_them(showdown, format_id):
    format = get_format(format_id)
    teams = load_teams(None, format)
    assert len(teams) >= 3
    for team in teams:
        assert len(team.sets) == min(6, format.team_size)
        assert showdown("problems", format=format_id, packed=team.packed) == []
        theirs = [set_from_showdown(raw) for raw in showdown("sets", packed=team.packed)]
        assert tuple(theirs) == team.sets
        for text in showdown("forms", packed=team.packed).values():
            assert parse_teams(text, format)[0].sets == team.sets


def test_norstroms_team_has_the_stats_of_his_table():
    team = next(team for team in load_teams(None, "gen1ou") if "Norstrom" in team.name)
    stats = {pokemon.species: compute_stats(load_dex(1), pokemon) for pokemon in team.sets}
    assert stats["exeggutor"] == (393, 288, 268, 348, 348, 208)
    assert stats["tauros"] == (353, 298, 288, 238, 238, 318)


def test_a_backup_gives_the_teams_of_the_format():
    text = (
        f"=== [gen8ou] A/One ===\n\n{TEAM}\n=== [gen9vgc] Two ===\nFuturemon\n=== [gen8ou] Three ===\n{TEAM}"
    )
    assert [(team.name, team.sets) for team in parse_teams(text, GEN8)] == [("A/One", SETS), ("Three", SETS)]
    with pytest.raises(TeamFileError, match="no gen1ou team, only gen8ou, gen9vgc"):
        parse_teams(text, get_format("gen1ou"))


def test_packed_teams_come_one_to_a_line():
    packed = parse_teams(TEAM, GEN8)[0].packed
    teams = parse_teams(f"{packed}\n{packed}\n", GEN8)
    assert [(team.sets, team.packed) for team in teams] == [(SETS, packed)] * 2
    assert parse_teams(f"gen8ou]Stored|{packed}", GEN8)[0].name == "Stored"
    spaced = f"{packed}, ,, ,,".replace(",", ", ").replace("|", " | ")
    assert parse_teams(spaced, GEN8)[0].sets == SETS


def test_a_folder_gives_its_team_files_in_order(tmp_path):
    (tmp_path / "gen8ou").mkdir()
    for name in ("b.txt", "a", "notes.md", ".DS_Store"):
        (tmp_path / "gen8ou" / name).write_text(TEAM if name[0] in "ab" else "no team", encoding="utf-8")
    for path in (tmp_path, tmp_path / "gen8ou"):
        assert [team.name for team in load_teams(path, GEN8)] == ["a", "b"]


def test_gen_1_without_an_ev_line_has_full_evs(showdown):
    (team,) = parse_teams("Tauros\n- Body Slam\n", get_format("gen1ou"))
    assert team.sets[0].evs == (252,) * 6
    assert showdown("problems", format="gen1ou", packed=team.packed) == []


def test_a_nickname_cannot_break_the_packed_form(showdown):
    (team,) = parse_teams(TEAM.replace("Léon", "a|b]c, @ (d)"), GEN8)
    assert tuple(set_from_showdown(raw) for raw in showdown("sets", packed=team.packed)) == SETS


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        ("Rotom-Wash", "Rotom-Wsah", "line 9: unknown species 'Rotom-Wsah'; did you mean Rotom-Wash?"),
        ("Leftovers", "Leftover5", "line 9: unknown item 'Leftover5'; did you mean Leftovers?"),
        ("Scrappy", "Scrapy", "line 2: unknown ability 'Scrapy'; did you mean Scrappy?"),
        ("Knock Off", "Nock Off", "line 7: unknown move 'Nock Off'; did you mean Knock Off?"),
        ("Adamant", "Adamnt", "line 4: unknown nature 'Adamnt'; did you mean Adamant?"),
        ("Level:", "Levl:", "line 11: unknown field 'Levl'; did you mean Level?"),
        ("Knock Off", "Tera Blast", "line 7: the move 'Tera Blast' does not exist in gen 8"),
        ("252 Atk", "522 Atk", "line 3: an EV must be a whole number from 0 to 255, not '522'"),
        ("- Knock Off", "Knock Off", "line 7: a move needs a dash before it, as in '- Knock Off'"),
        ("- Will-O-Wisp", "", "line 1: the team 'team' gives Rotom-Wash no moves"),
    ],
)
def test_a_mistake_gets_its_line_and_the_nearest_name(right, wrong, message):
    with pytest.raises(TeamFileError) as caught:
        parse_teams(TEAM.replace(right, wrong), GEN8)
    assert caught.value.problems == [f"team, {message}"]


@pytest.mark.parametrize(("slot", "ability"), [("", "torrent"), ("H", "protean"), ("S", "battlebond")])
def test_an_ability_given_by_its_slot_is_the_one_that_showdown_takes(showdown, slot, ability):
    packed = f"Greninja|||{slot}|surf|||||||"
    (team,) = parse_teams(packed, get_format("gen9ou"))
    assert team.sets[0].ability == set_from_showdown(showdown("sets", packed=packed)[0]).ability == ability


def test_a_member_without_an_ability_line_has_its_first_ability():
    assert parse_teams(TEAM.replace("Ability: Scrappy", ""), GEN8)[0].sets[0].ability == "steadfast"


def test_a_message_lets_no_control_character_through():
    with pytest.raises(TeamFileError) as caught:
        parse_teams(TEAM.replace("- Knock", "\x07Knock").replace("Bold Nature", "\x07Bold x"), GEN8)
    assert [problem.isprintable() for problem in caught.value.problems] == [True, True]


def test_a_damaged_file_gives_a_team_or_a_clear_error(tmp_path):
    rng, messages = random.Random(1), []
    for text in (TEAM, parse_teams(TEAM, GEN8)[0].packed) * 150:
        (tmp_path / "team.txt").write_bytes(saved(mutate_text(text, rng), rng))
        try:
            teams = load_teams(tmp_path / "team.txt", GEN8)
        except SetsError as error:
            messages.append(str(error))
        else:
            assert [parse_teams(it.packed, GEN8)[0].sets for it in teams] == [it.sets for it in teams]
    assert all(map(str.isprintable, messages))
    assert 20 < len(messages) < 280


def test_rotations():
    teams = load_teams(None, GEN8)

    def played(order):
        rotation = Rotation(teams, order, seed=1)
        return [teams.index(rotation.next()) for _ in range(40)]

    assert played("cycle")[:6] == [0, 1, 2, 3, 0, 1]
    assert set(played("fixed")) == {0}
    assert played("random") == played("random") != played("cycle")
    assert set(played("random")) == {0, 1, 2, 3}
    with pytest.raises(SetsError, match="choose one of cycle, random, fixed"):
        Rotation(teams, "shuffle")
