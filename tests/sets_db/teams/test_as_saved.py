"""Whatever Showdown's importer reads, we read as it does."""

import contextlib
import json
import random
from dataclasses import replace
from functools import partial

import pytest

from engine.dex import STAT_NAMES, load_dex
from engine.formats import get_format
from engine.sets import set_from_showdown
from sets_db.teams import TeamFileError, load_teams, parse_teams
from sets_db.teams.writing import export_text
from tests.mutations import mutate_json, mutate_text

GEN9 = get_format("gen9ou")
GARCHOMP = "Garchomp @ Leftovers\nAbility: Rough Skin\n- Earthquake\n"
STAT_SPELLINGS = (
    ("HP", "hp", "HitPoints"),
    ("Atk", "Attack"),
    ("Def", "Defense"),
    ("SpA", "SpAtk", "Spc", "Special", "SpAttack"),
    ("SpD", "SPD", "spd", "SpDef", "SpDefense"),
    ("Spe", "Spd", "Speed"),
)
NOTES = ("Friendship: 70", "Ball: Ultra Ball", "Shiny: Square", "Language: English", "Moves:", "my best lead")


def typed_member(rng):
    def stats(values):
        places = rng.choices(range(6), k=rng.randint(1, 4))
        return " / ".join(f"{rng.choice(values)} {rng.choice(STAT_SPELLINGS[place])}" for place in places)

    species = rng.choice(("Garchomp", "Landorus-T", "Rotom-Wash", "mr. mime", "Kommo-o", "Great Tusk"))
    gender = rng.choice(("", " (M)")) if "o-o" in species or "chomp" in species else ""
    heading = (
        rng.choice((species, f"Bob ({species})")) + gender + rng.choice(("", " @ Life Orb", " @ No Item"))
    )
    optional = (
        f"{rng.choice(('Ability', 'Trait'))}: {rng.choice(('Levitate', 'rough skin', 'As One (Spectrier)'))}",
        f"Level: {rng.randint(1, 100)}",
        f"Happiness: {rng.randint(0, 255)}",
        f"Hidden Power: {rng.choice(('Ice', 'Ground'))}",
        f"Tera Type: {rng.choice(('Steel', 'Stellar'))}",
        f"EVs: {stats((4, 100, 252))}",
        f"IVs: {stats((0, 17, 30))}",
        f"{rng.choice(('Jolly', 'bold'))} {rng.choice(('Nature', 'nature'))}",
        *("Gigantamax: Yes", "Shiny: Yes", "Pokeball: Poke Ball", "Dynamax Level: 3", *NOTES),
    )
    moves = ("Earthquake", "u-turn", "Frustration", "Return", "Hidden Power [Fire]", "Will-O-Wisp")
    lines = [line for line in optional if rng.random() < 0.4]
    lines += [rng.choice(("- ", "-", "~ ")) + move for move in rng.sample(moves, rng.randint(1, 4))]
    rng.shuffle(lines)
    return "\n".join([heading, *lines])


def completed(raw, hidden_power_ivs):
    """With what the server fills in before a battle."""
    pokemon = set_from_showdown(raw)
    species = load_dex(9).species(pokemon.species)
    named_type = next(
        (move[11:].capitalize() for move in pokemon.moves if move.startswith("hiddenpower")), ""
    )
    kind = pokemon.hidden_power_type or named_type
    if kind and pokemon.level < 50 and min(pokemon.ivs) == 31:
        pokemon = replace(pokemon, ivs=tuple(hidden_power_ivs[kind].get(stat, 31) for stat in STAT_NAMES))
    return replace(
        pokemon,
        moves=tuple("hiddenpower" if move.startswith("hiddenpower") else move for move in pokemon.moves),
        ability=pokemon.ability or species.abilities[0],
        tera_type=pokemon.tera_type or species.types[0],
        gender=pokemon.gender or species.raw.get("gender", "").strip("N"),
        hidden_power_type=kind,
    )


def test_every_form_of_a_team_reads_as_in_showdown(showdown):
    rng, complete = random.Random(1), partial(completed, hidden_power_ivs=showdown("hiddenPowerIvs"))
    for _ in range(150):
        text = rng.choice(("\n\n", "\n---\n")).join(typed_member(rng) for _ in range(rng.randint(1, 6)))
        imported = showdown("imported", text=text)
        expected = tuple(map(complete, imported["sets"]))
        as_json = json.dumps(imported["sets"], indent=rng.choice((None, 2)))
        for form in (text, as_json, imported["packed"], f"12[gen9ou]One|{imported['packed']}"):
            (team,) = parse_teams(form, GEN9)
            assert team.sets == expected, form
        for written in (team.packed, export_text(team.sets, GEN9)):
            assert tuple(map(complete, showdown("imported", text=written)["sets"])) == expected, written


@pytest.mark.parametrize(
    ("name", "evs", "ability"),
    [
        ("as-json", (0, 252, 0, 0, 0, 252), "roughskin"),
        ("backup-with-draft", (0, 252, 0, 0, 4, 252), "roughskin"),
        ("no-ability-chosen", (0, 252, 0, 0, 4, 252), "sandveil"),
        ("other-tools-fields", (0, 252, 0, 0, 4, 252), "roughskin"),
        ("packed-with-number", (0, 252, 0, 0, 4, 252), "roughskin"),
        ("spd-for-speed", (4, 252, 0, 0, 0, 252), "roughskin"),
    ],
)
def test_files_as_people_saved_them(shared_data, name, evs, ability):
    (team,) = load_teams(shared_data / "teams" / "as-saved" / f"{name}.txt", GEN9)
    first = team.sets[0]
    assert (first.species, first.nature, first.evs, first.ability) == ("garchomp", "jolly", evs, ability)


def test_a_damaged_json_team_gives_a_team_or_a_clear_error():
    raw = {"name": "Bob", "species": "Garchomp", "moves": ["Surf"], "evs": {"spe": 252.0}, "level": 99}
    text, rng, read = json.dumps([raw]), random.Random(1), 0
    assert parse_teams(text, GEN9)[0].sets[0].evs[5] == 252
    assert parse_teams(text.replace("Bob", "B\\ud800ob"), GEN9)[0].packed.startswith("B ob|")
    for mutate in (mutate_json, mutate_text) * 100:
        with contextlib.suppress(TeamFileError):
            (team,) = parse_teams(mutate(text, rng), GEN9)
            assert parse_teams(team.packed, GEN9)[0].sets == team.sets
            read += 1
    assert 10 < read < 190


def test_a_draft_in_a_backup_is_passed_over_with_a_warning(caplog):
    text = f"=== [gen9ou] Draft ===\nGarchomp\n\n=== [gen9ou] Done ===\n{GARCHOMP}\ngen9ou]Empty|"
    assert [team.name for team in parse_teams(text, GEN9)] == ["Done"]
    assert "'Draft' gives Garchomp no moves, so it is passed over" in caplog.text


@pytest.mark.parametrize(
    ("format_id", "level_line"),
    [("gen9lc", ""), ("gen9lc", "Level: 4"), ("gen9bssregi", "Level: 60"), ("gen9customgame", "")],
)
def test_levels_and_evs_are_completed_as_by_the_validator(showdown, format_id, level_line):
    evs = "" if "custom" in format_id else "EVs: 36 Atk"
    members = [f"{name}\n{level_line}\n{evs}\n- Tackle" for name in ("Bulbasaur", "Squirtle", "Chikorita")]
    text = "\n\n".join(member.replace("\n\n", "\n").replace("\n\n", "\n") for member in members)
    (team,) = parse_teams(text, get_format(format_id))
    theirs = showdown("validated", format=format_id, packed=showdown("imported", text=text)["packed"])
    assert [(it.level, it.evs) for it in team.sets] == [
        (raw["level"], tuple(raw["evs"][stat] for stat in STAT_NAMES)) for raw in theirs
    ]


@pytest.mark.parametrize(
    ("text", "causes"),
    [
        (" \n\t ", ["is blank"]),
        ("https://pokepast.es/0123456789abcdef\n", ["is a link"]),
        (" pokepast.es/0123456789abcdef", ["is a link"]),
        ("\n".join([GARCHOMP] * 7), ["has 7 Pokémon, and the most in gen9ou is 6"]),
        ("\n".join([GARCHOMP] * 7) + "- Surff", ["unknown move 'Surff'", "has 7 Pokémon"]),
        ("Garchmop @ Leftover5\n- Surff", ["unknown species", "unknown item", "unknown move"]),
        ("Garchmop||Leftover5||Surff|||||||", ["unknown species", "unknown item", "unknown move"]),
        ('[{"species": "Garchmop", "moves": ["Surff"], "evs": 4}]', ["species", "move", "must be objects"]),
        ('[{"species": "Garchomp", ', ["broken JSON"]),
        ("Garchomp @ たべのこし\n- Surf", ["unknown item"]),
        ("Garchomp\n\nDitto", ["gives Garchomp and Ditto no moves"]),
    ],
    ids=range(11),
)
def test_every_cause_is_named(text, causes):
    with pytest.raises(TeamFileError) as caught:
        parse_teams(text, GEN9)
    assert len(caught.value.problems) == len(causes), caught.value.problems
    assert all(cause in problem for cause, problem in zip(causes, caught.value.problems, strict=True))
