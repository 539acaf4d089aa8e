import json
import random
import re
import subprocess
import sys
from pathlib import Path

import pytest

from bot.app.analysis.staging import stage
from bot.app.analysis.written import read_position
from engine.formats import FORMATS
from forewarn import ForewarnError, analyse
from sets_db.teams import load_teams
from tests.formats import ODD_FORMATS
from tests.review.conftest import LOG

MANUAL = (Path(__file__).parents[2] / "docs/analysis.md").read_text(encoding="utf-8")
POSITION, SCRIPT = (re.search(f"```{kind}\n(.*?)```", MANUAL, re.DOTALL)[1] for kind in ("toml", "python"))
QUICK = {"think_ms": 5, "workers": 0, "seed": 1}
TEAM = "Zapdos\n- Thunderbolt\n- Agility\n\nChansey\n- Sing"


@pytest.fixture
def write(tmp_path):
    def written(text, name="position.toml", encoding="utf-8"):
        (tmp_path / name).write_text(text, encoding=encoding)
        return tmp_path / name

    return written


def duel(format_id, own, foe, size=1):
    sides = {"you": own, "foe": foe}
    return f'format = "{format_id}"\n' + "".join(
        f"[{name}]\nsize = {size}\npokemon = [{{ {fields} }}]\n" for name, fields in sides.items()
    )


def test_every_world_holds_what_was_written(write):
    view = stage(read_position(write(POSITION.replace("\n", "\r\n"), encoding="utf-16")), ())
    worlds = view.sample_worlds(10, random.Random(1))
    for world in worlds:
        own, foe = world.sides
        assert (world.weather, list(world.field_effects)) == ("raindance", ["trickroom"])
        assert (own.conditions["spikes"].count, own.team[0].status, own.total_fainted) == (2, "tox", 1)
        assert {"knockoff", "protect"} <= set(own.team[0].set.moves)
        gambit, tusk = foe.team[:2]
        assert (gambit.set.species, tusk.set.species) == ("kingambit", "greattusk")
        assert (gambit.set.item, gambit.set.tera_type, gambit.terastallized) == ("leftovers", "Flying", True)
        assert (foe.active.boosts, foe.gimmick_spent, tusk.item) == ({"atk": 2}, True, "")
        assert len(own.team) == len(foe.team) == 6
    assert len({world.sides[1].team[5].set.species for world in worlds}) > 1


async def test_the_only_winning_move_is_found_and_another_can_be_tried(write):
    own, foe = 'species = "Zapdos", hp = 1', 'species = "Slowbro", hp = 5, moves = ["Surf"]'
    file, team = write(duel("gen1ou", own, foe)), "Zapdos\n- Agility\n- Thunderbolt"
    best = await analyse(file, team=team, **QUICK)
    assert (best.choices[0].label, best.guesses) == ("Thunderbolt", ())
    assert [(it.choice, it.foe_active.hp, it.win_chance) for it in best.line] == [("Thunderbolt", 0, 1)]
    other = await analyse(file, team=team, tries=["agility"], **QUICK)
    assert (other.line[0].choice, other.line[-1].win_chance) == ("Agility", 0)


async def test_a_choice_item_locks_the_last_move(write):
    own = 'species = "Dragapult", last_move = "Shadow Ball"'
    team = "Dragapult @ Choice Specs\nTera Type: Ghost\n- Draco Meteor\n- Shadow Ball"
    found = await analyse(write(duel("gen9ou", own, 'species = "Garchomp"')), team=team, **QUICK)
    assert {it.label for it in found.choices} == {"Shadow Ball", "Shadow Ball + Tera Ghost"}


async def test_a_mega_evolution_is_written_as_its_forme_and_a_z_move_can_be_spent(write):
    own, foe = 'species = "Mew"', 'species = "Charizard-Mega-X"'
    text, team = duel("gen7ou", own, foe), "Mew @ Psychium Z\n- Psychic"
    (world,) = stage(read_position(write(text)), ()).sample_worlds(1, random.Random(1))
    charizard = world.sides[1].team[0]
    assert (charizard.species, charizard.set.item) == ("charizardmegax", "charizarditex")
    assert world.sides[1].mega_spent
    found = await analyse(write(text), team=team, **QUICK)
    assert {it.label for it in found.choices} == {"Psychic", "Psychic + Z-Move"}
    spent = await analyse(write(text.replace("[you]", "[you]\nz_move_spent = true")), team=team, **QUICK)
    assert spent.line[0].choices == ("Psychic",)
    with pytest.raises(ForewarnError, match="needs Charizardite X"):
        await analyse(write(duel("gen7ou", foe, own)), team="Charizard\n- Ember", **QUICK)


@pytest.mark.parametrize("format_id", ODD_FORMATS)
async def test_a_position_can_be_written_in_each_kind_of_format(write, format_id):
    teams = load_teams(None, format_id)
    names = [team.sets[0].species for team in teams[:2]] or ["Pikachu", "Eevee"]
    size = FORMATS[format_id].picked_size or 6
    text = duel(format_id, *(f'species = "{name}", hp = 50' for name in names), size)
    found = await analyse(write(text), **QUICK)
    assert (found.active.hp, found.foe_active.hp) == (0.5, 0.5)
    assert found.guesses
    assert found.line[0].choice.partition(" + ")[0] == found.choices[0].label.partition(" + ")[0]


async def test_a_seed_repeats_a_games_turn_and_keeps_the_start_of_its_line(write):
    game = write(LOG, "game.log")
    first, again = [await analyse(game, turn=1, team=TEAM, tries=["Agility"], **QUICK) for _ in "12"]
    assert first == again
    longer = await analyse(game, turn=1, team=TEAM, tries=["Agility", "Chansey"], **QUICK)
    assert (longer.line[0], longer.line[1].choice) == (first.line[0], "switch to Chansey")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("Gliscor", "Glisccor", "did you mean Gliscor"),
        ("hp = 64", "hp = 164", "you.pokemon.1.hp: input should be less"),
        ("hp = 64", "hp = 0", "needs some HP"),
        ("status", "state", "state: no such key"),
        ('"Rain"', '"Fog"', "unknown weather"),
        ('"Spikes", "Spikes"', '"Stealth Rock"', "more than the 1 times"),
        ("gen9ou", "gen8ou", "Terastallized|does not exist in gen 8"),
        ("gen9ou", "gen9doublesou", "unsupported format"),
        ("[foe]", "[foe", "not valid TOML"),
        ("hp = 35", "boosts = { atk = 1 }", "only the first"),
    ],
)
async def test_a_faulty_position_names_its_cause(write, old, new, cause):
    with pytest.raises(ForewarnError, match=cause):
        await analyse(write(POSITION.replace(old, new)), **QUICK)


@pytest.mark.parametrize(
    ("log", "options", "cause"),
    [
        (LOG.replace("|win|Ánn", ""), {"turn": 1}, "may still be in progress"),
        (LOG, {"turn": 9}, "choose from 1 to 3"),
        (LOG, {}, "say which turn"),
        (
            LOG,
            {"turn": 1, "team": TEAM, "tries": ["Surf"]},
            "choose from Thunderbolt, Agility, switch to Chansey",
        ),
    ],
    ids=["unfinished", "late", "no turn", "no such move"],
)
async def test_a_question_that_a_game_cannot_answer(write, log, options, cause):
    with pytest.raises(ForewarnError, match=cause):
        await analyse(write(log, "game.log"), **options, **QUICK)


def test_the_command_prints_words_or_json(cli, write):
    words = ("analyse", write(LOG, "game.log"), "--turn", 2, "--side", "bob", "--think-ms", 5, "--seed", 1)
    text, found = cli(*words, "--workers", 1).out, json.loads(cli(*words, "--workers", 1, "--json").out)
    assert text.startswith(f"Turn 2  Tauros 10% v Zapdos 71%  win chance {found['win_chance']:.0%}")
    assert "(a guess)" in text
    assert "Body Slam" not in found["guesses"]


def test_the_manuals_script_runs(write):
    script = write(SCRIPT, "script.py")
    write(POSITION)
    done = subprocess.run([sys.executable, script], cwd=script.parent, capture_output=True, text=True)
    assert re.search(r"Knock Off: \d+%.*Then the foe plays \w", done.stdout, re.DOTALL), done.stderr
