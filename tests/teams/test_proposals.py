import random

import pytest

from bot.errors import ForewarnError
from bot.lab.teams.field import draw_field, read_field
from bot.lab.teams.jobs import Heat, play_heats
from bot.lab.teams.lineup import export, lineup_of, team_of
from bot.lab.teams.locks import with_locks
from bot.lab.teams.proposals import Proposer, changed
from bot.lab.teams.wording import differences
from engine.formats import get_format
from sets_db.format_facts import full_team_size
from sets_db.priors import builtin_prior
from sets_db.teams import load_teams, parse_teams
from tests.formats import MAIN_FORMATS, ODD_FORMATS, OTHER_GENERATIONS

WITH_TEAMS = [format for format in (MAIN_FORMATS | ODD_FORMATS).values() if not format.random_teams]
WITH_TEAMS += [OTHER_GENERATIONS[it] for it in ("gen9championsou", "gen7ou", "gen3ou")]


@pytest.fixture
def proposer(validator_of):
    return lambda format: Proposer(builtin_prior(format.id), validator_of(format), random.Random(1))


def built_in(format):
    return lineup_of(load_teams(None, format)[0], format)


@pytest.mark.parametrize("format", WITH_TEAMS, ids=lambda format: format.id)
def test_drawn_teams_and_changes_are_legal_and_can_be_raced(format, proposer, validator_of):
    lineup, validator = built_in(format), validator_of(format)
    (foe,) = draw_field(format, validator, 1, "seed")
    candidates = [changed(lineup, change) for change in proposer(format).changes(lineup, 6)]
    assert len({lineup, *candidates}) == 7
    assert all(differences(lineup, it, format) for it in candidates)
    teams = [foe, *(team_of(it, format) for it in candidates)]
    assert all(len(team.sets) == full_team_size(format) and not validator(team) for team in teams)
    heat = Heat(teams[1], [(foe, "a"), (foe, "b")])
    first, again = play_heats(format.id, [heat, heat])
    assert first == again


def test_hidden_powers_type_comes_with_the_move_unless_that_is_locked():
    format = OTHER_GENERATIONS["gen7ou"]
    ice, fire = (
        lineup_of(parse_teams(f"Zapdos\n- Hidden Power {kind}", format)[0], format)
        for kind in ("Ice", "Fire")
    )
    taken = ice[0].taking(fire[0].set, "moves")
    assert differences(ice, (taken,), format) == ["Zapdos: Hidden Power Fire"]
    (locked,) = with_locks(ice, ["Zapdos:Hidden Power Ice"], format)
    assert locked.taking(fire[0].set, "moves").set.hidden_power_type == "Ice"


def test_no_change_breaks_a_lock(ou, proposer):
    locks = [
        "great tusk",
        "2:species",
        "Kingambit:Sucker Punch",
        "Kingambit:item",
        "Dragapult:moves",
        "Ogerpon",
    ]
    lineup = with_locks(built_in(ou), locks, ou)
    candidates = [changed(lineup, change) for change in proposer(ou).changes(lineup, 60)]
    tusk, slowking, kingambit, dragapult, ogerpon, landorus = (
        {it[place].set for it in candidates} for place in range(6)
    )
    assert (tusk, ogerpon) == ({lineup[0].set}, {lineup[4].set})
    assert {it.species for it in slowking} == {"slowkinggalar"}
    assert all(it.item == "leftovers" and "suckerpunch" in it.moves for it in kingambit)
    assert {it.moves for it in dragapult} == {lineup[3].set.moves}
    assert min(map(len, (slowking, kingambit, dragapult, {it.species for it in landorus}))) > 1


def test_a_team_that_is_all_locked_has_no_changes(ou, proposer):
    assert proposer(ou).changes(with_locks(built_in(ou), "123456", ou), 4) == []


@pytest.mark.parametrize(
    ("lock", "cause"),
    [("Mew", "name one of Great Tusk"), ("7", "its place"), ("1:Spore", "a move that it has")],
)
def test_a_lock_on_nothing_is_refused(ou, lock, cause):
    with pytest.raises(ForewarnError, match=cause):
        with_locks(built_in(ou), [lock], ou)


def test_the_lead_changes_only_where_there_is_no_preview(ou, proposer):
    for format in ou, get_format("gen1ou"):
        swaps = [change for change in proposer(format).changes(built_in(format), 40) if len(change) == 2]
        assert bool(swaps) != format.team_preview


def test_a_partial_team_keeps_all_that_it_says(ou, proposer):
    text = "Chompy (Garchomp) (F) @ Lum Berry\nShiny: Yes\n- Crunch\n"
    given = with_locks(lineup_of(parse_teams(text, ou)[0], ou), [], ou)
    lineup = proposer(ou).completed(given)
    for it in [lineup, *(changed(lineup, change) for change in proposer(ou).changes(lineup, 24))]:
        assert export(it, ou).startswith("Chompy (Garchomp) (F) @ Lum Berry\n")
        assert "Shiny: Yes" in export(it[:1], ou)
        assert (len(it), len(it[0].set.moves), it[0].set.moves[0]) == (6, 4, "crunch")


def test_a_partial_team_that_cannot_be_legal_says_why(ou):
    given = with_locks(built_in(ou)[:5], [], ou)
    proposer = Proposer(builtin_prior(ou.id), lambda _: ["Great Tusk is banned."], random.Random(1))
    with pytest.raises(ForewarnError, match="Great Tusk is banned"):
        proposer.completed(given)


def test_real_fields_are_read_and_their_illegal_teams_named(ou, validator_of, shared_data):
    foes, skipped = read_field(shared_data / "teams", ou, validator_of(ou), 1)
    assert (len(foes), skipped) == (9, [])
    with pytest.raises(ForewarnError, match=r"no legal gen9ou team; 01 is not legal.*Tera Blast"):
        read_field(shared_data / "teams" / "gen9ou-illegal", ou, validator_of(ou), 1)


def test_many_unreadable_teams_do_not_hide_those_after_them(ou, tmp_path):
    bad = "=== bad ===\nMew\nLevel: 0\nHappiness: 999\n- Psychic\n"
    (tmp_path / "field.txt").write_text(f"{bad * 101}=== good ===\n{export(built_in(ou), ou)}", "utf-8")
    foes, skipped = read_field(tmp_path, ou, lambda _: [], 1)
    assert ([team.name for team in foes], len(skipped)) == (["good"], 101)
    assert skipped[0].startswith("'bad' cannot be read")
