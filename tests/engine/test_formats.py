import json
import shutil
import subprocess
from pathlib import Path

import pytest

import engine
from bot.client.local.node import node_command
from engine.custom_rules import unplayable_rule
from engine.dex import load_dex
from engine.formats import FORMATS, UnsupportedFormatError, get_format

DATA = Path(engine.__file__).with_name("data")
# What a format's `battle_rules` may hold. A new one needs code before its format is listed.
RULES_THAT_THE_ENGINE_KNOWS = {
    *("desyncclausemod", "dynamaxclause", "endlessbattleclause", "freezeclausemod", "hppercentagemod"),
    *("illusionlevelmod", "pickedteamsize", "sleepclausemod", "teampreview", "terastalclause"),
    *("beatupnicknamesmod", "levelclausemod", "megarayquazaclause", "natdexmod"),
}
# It needs no code while no stat reaches its cap, which it applies before the nature.
STAT_CAP_RULE, STAT_CAP = "overflowstatmod", 595


def test_the_data_is_what_the_pinned_showdown_exports(tmp_path, showdown_dir):
    fresh = shutil.copytree(DATA, tmp_path / "data", ignore=shutil.ignore_patterns("*.json"))
    subprocess.run(node_command(fresh / "export.js", showdown_dir), check=True)
    for path in DATA.glob("*.json"):
        assert json.loads(path.read_bytes()) == json.loads((fresh / path.name).read_bytes()), path.name


def test_every_format_plays_by_rules_that_the_engine_knows():
    rules = {rule for it in FORMATS.values() for rule in it.battle_rules}
    assert rules == RULES_THAT_THE_ENGINE_KNOWS | {STAT_CAP_RULE}
    assert {it.mod for it in FORMATS.values()} == {f"gen{gen}" for gen in range(1, 10)} | {"champions"}


def test_no_stat_reaches_the_cap_of_a_format_that_has_one():
    capped = [it for it in FORMATS.values() if STAT_CAP_RULE in it.battle_rules]
    assert capped
    for format in capped:
        assert "obtainable" in format.team_rules
        # Nobody can obtain Eternamax, whose defences are higher still.
        species = [it for it in load_dex(format.gen).all_species.values() if it.id != "eternatuseternamax"]
        base = max(max(it.base_stats[1:]) for it in species)
        assert (2 * base + 31 + 252 // 4) * format.level // 100 + 5 <= STAT_CAP, format.id


def test_a_format_is_found_by_its_title_and_a_slip_names_the_nearest():
    assert all(get_format(it.name) is it for it in FORMATS.values())
    with pytest.raises(UnsupportedFormatError, match=r"such as gen9monotype$"):
        get_format("gen9monotpye")


def test_the_command_lists_every_format(cli):
    listed = {row["id"]: row for row in json.loads(cli("formats", "--json").out)}
    assert list(listed) == list(FORMATS)
    assert (listed["gen9bssregi"]["picked_size"], listed["gen9bssregi"]["level"]) == (3, 50)
    assert "bring 3, pick 1" in cli("formats").out


@pytest.mark.parametrize(
    ("format_id", "rules", "refused"),
    [
        ("gen9ou", "+Koraidon, -Toxapex, *Uber, !Species Clause", None),
        ("gen9ou", "Best of = 3, Blitz, Timer Starting = 60, Same Type Clause, Max Level = 50", None),
        ("gen9ou", "Item Clause = 1, Max Team Size = 3, !Obtainable", None),
        ("gen9ubers", "Sleep Clause Mod", None),
        ("gen9ou", "Sleep Clause Mod", "Sleep Clause Mod"),
        ("gen9ubers", "!Sleep Clause Mod", "!Sleep Clause Mod"),
        ("gen9ou", "-Toxapex, Inverse Mod", "Inverse Mod"),
        ("gen9ou", "!Team Preview", "!Team Preview"),
        ("gen9ou", "!Standard", "!Standard"),
        ("gen9ou", "Picked Team Size = 3", "Picked Team Size = 3"),
        ("gen9ou", "Max Team Size = 12", "Max Team Size = 12"),
        ("gen9ou", f"Max Level = {'9' * 5000}", f"Max Level = {'9' * 5000}"),
        ("gen9ou", "+Past", "+Past"),
        ("gen9ou", "Standard NatDex", "Standard NatDex"),
        ("gen9ou", "A Rule Of Tomorrow", "A Rule Of Tomorrow"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_only_custom_rules_that_act_in_battle_are_refused(format_id, rules, refused):
    assert unplayable_rule(FORMATS[format_id], rules) == refused
