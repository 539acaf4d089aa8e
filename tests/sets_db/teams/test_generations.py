"""Teams of the older generations, National Dex and Champions, as the server starts them in battle."""

from dataclasses import replace

import pytest

from engine.formats import get_format
from engine.sets import hidden_power_type, set_from_showdown
from sets_db.hidden_power import TYPES, as_played
from sets_db.teams import TeamFileError, load_teams, parse_teams
from sets_db.teams.writing import export_text


def in_battle(pokemon, format):
    """Without what makes no difference there. The server tells us each gender when the battle starts."""
    mechanics = format.mechanics
    return replace(
        pokemon,
        gender="",
        nature="" if pokemon.nature == "serious" else pokemon.nature,
        ivs=tuple(iv & 30 for iv in pokemon.ivs) if mechanics.has_dvs else pokemon.ivs,
        hidden_power_type=hidden_power_type(pokemon, mechanics) * ("hiddenpower" in pokemon.moves),
    )


def assert_read_as_by_showdown(showdown, text, format):
    (team,) = parse_teams(text, format)
    ours = [in_battle(pokemon, format) for pokemon in team.sets]
    for written in (text, team.packed, export_text(team.sets, format)):
        started = showdown("started", format=format.id, text=written)
        theirs = [set_from_showdown(raw) for raw in started["sets"]]
        theirs = [replace(as_played(it), happiness=it.happiness) for it in theirs]
        assert [in_battle(pokemon, format) for pokemon in theirs] == ours, written
    return showdown("started", format=format.id, text=team.packed)["problems"]


@pytest.mark.parametrize("format_id", ["gen2ou", "gen3ou", "gen6ou", "gen7ou", "gen7lc", "gen9nationaldex"])
def test_hidden_power_gets_the_ivs_of_its_type(showdown, format_id):
    format = get_format(format_id)
    evs = "" if format.mechanics.has_dvs else "Ability: Sturdy\nEVs: 4 HP\n"
    for kind in TYPES:
        text = f"Magnemite\n{evs}- Hidden Power [{kind}]\n"
        assert assert_read_as_by_showdown(showdown, text, format) == []


@pytest.mark.parametrize(
    ("format_id", "heading", "ability", "move", "held"),
    [
        ("gen7ou", "Charizard-Mega-X @ Charizardite X", "Tough Claws", "Ember", "charizard"),
        ("gen7ou", "Charizard-Mega-Y @ Charizardite Y", "Solar Power", "Ember", "charizard"),
        ("gen6ou", "Zard (Charizard) @ Charizardite Y", "Drought", "Ember", "charizard"),
        ("gen7ou", "Greninja-Ash @ Waterium Z", "Battle Bond", "Surf", "greninjabond"),
        ("gen7ou", "Greninja", "Battle Bond", "Surf", "greninjabond"),
        ("gen7ubers", "Groudon-Primal @ Red Orb", "Desolate Land", "Eruption", "groudon"),
        (
            "gen7ubers",
            "Necrozma-Ultra @ Ultranecrozium Z",
            "Neuroforce",
            "Sunsteel Strike",
            "necrozmaduskmane",
        ),
        ("gen7ubers", "Arceus @ Firium Z", "Multitype", "Judgment", "arceusfire"),
        ("gen7anythinggoes", "Rayquaza-Mega", "Delta Stream", "Dragon Ascent", "rayquaza"),
        ("gen4ubers", "Giratina-Origin @ Griseous Orb", "Levitate", "Frustration", "giratinaorigin"),
        ("gen9ubers", "Zacian-Crowned @ Rusted Sword", "Intrepid Sword", "Behemoth Blade", "zacian"),
        ("gen9nationaldex", "Lopunny-Mega @ Lopunnite", "Scrappy", "Return", "lopunny"),
    ],
)
def test_a_forme_starts_as_the_server_starts_it(showdown, format_id, heading, ability, move, held):
    text, format = f"{heading}\nAbility: {ability}\nEVs: 4 HP\n- {move}\n", get_format(format_id)
    assert parse_teams(text, format)[0].sets[0].species == held
    assert assert_read_as_by_showdown(showdown, text, format) == []


def test_a_mega_evolution_without_its_stone_is_left_for_the_validator_to_refuse(showdown):
    (team,) = parse_teams("Charizard-Mega-X\nEVs: 4 HP\n- Ember", get_format("gen7ou"))
    assert "Charizardite X" in showdown("problems", format="gen7ou", packed=team.packed)[0]


@pytest.mark.parametrize("ivs", ["", "IVs: 26 Atk\n"])
def test_marowaks_attack_is_kept_from_wrapping_round(showdown, ivs):
    text = f"Marowak @ Thick Club\nAbility: Rock Head\n{ivs}- Swords Dance\n"
    assert assert_read_as_by_showdown(showdown, text, get_format("gen2ou")) == []


@pytest.mark.parametrize(
    ("format_id", "line", "message"),
    [
        ("gen9championsou", "EVs: 252 Atk", "stat points in place of EVs, at most 32 in a stat, not 252"),
        ("gen7ou", "Hidden Power: Fairy", "Hidden Power cannot be of the Fairy type"),
        ("gen3ou", "- Roost", "the move 'Roost' does not exist in gen 3"),
    ],
)
def test_what_a_generation_lacks_is_named(format_id, line, message):
    with pytest.raises(TeamFileError, match=message):
        parse_teams(f"Charizard\n{line}\n- Ember\n", get_format(format_id))


@pytest.mark.parametrize(
    "folder", ["gen1ou", "gen2ou", "gen3ou", "gen4ou", "gen8ou", "gen9ou", "gen9ou-illegal"]
)
def test_published_teams_are_read_as_by_showdown(showdown, shared_data, folder):
    format, paths = get_format(folder[:6]), sorted((shared_data / "teams" / folder).iterdir())
    assert len(load_teams(paths[0].parent, format)) == len(paths)
    for path in paths:
        problems = assert_read_as_by_showdown(showdown, path.read_text(encoding="utf-8"), format)
        assert bool(problems) == folder.endswith("illegal"), path
