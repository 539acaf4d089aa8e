"""Lines that today's simulator no longer writes, and so only old logs hold."""

import pytest

from bot.play.tracker.line import parse_line
from bot.play.tracker.tracker import Tracker
from engine.formats import get_format

OPENING = """
|switch|p1a: Fluffy|Gardevoir, F|100/100
|switch|p2a: Rex|Tyranitar, M|100/100
|turn|1
"""


def after(text, format="gen8ou"):
    tracker = Tracker(get_format(format))
    for line in (OPENING + text).splitlines():
        tracker.feed(line.strip())
    tracker.settle()
    return tracker.state


def test_a_nickname_in_brackets_is_not_a_tag():
    line = parse_line("|move|p1a: [x] y|Tackle|p2a: Rex|[from] lockedmove")
    assert (line.args, line.tags) == (["p1a: [x] y", "Tackle", "p2a: Rex"], {"from": "lockedmove"})


def test_chat_cannot_pass_for_the_battle():
    state = after("|c|Rex||faint|p1a: Fluffy\n|raw|<b>|turn|9</b>\nplain text")
    assert (state.turn, state.sides[0].active.pokemon.hp) == (1, 100)


def test_old_trace_names_the_copied_ability_only():
    state = after("|-ability|p1a: Fluffy|Unnerve|[from] ability: Trace|[of] p2a: Rex")
    ours, theirs = (side.active for side in state.sides)
    assert (ours.pokemon.ability, ours.ability, theirs.pokemon.ability) == ("trace", "unnerve", "unnerve")


@pytest.mark.parametrize(
    ("caller", "own"), [("Sleep Talk", True), ("Magic Bounce", False), ("Copycat", False)]
)
def test_old_callers_come_without_a_kind(caller, own):
    state = after(f"|move|p1a: Fluffy|Toxic|p2a: Rex|[from]{caller}")
    assert ("toxic" in state.sides[0].active.pokemon.moves) == own


def test_old_pain_split_sets_both_on_one_line():
    state = after("|-sethp|p1a: Fluffy|40/100|p2a: Rex|30/100 brn|[from] move: Pain Split")
    assert [side.active.pokemon.hp for side in state.sides] == [40, 30]


def test_old_snow_and_gigantamax_take_todays_names():
    state = after("|-weather|Snow\n|-formechange|p2a: Rex|Tyranitar-Gmax||[silent]", "gen9ou")
    assert (state.weather, state.sides[1].active.species) == ("snowscape", "Tyranitar")


def test_team_preview_learns_the_forme_that_it_hid():
    tracker = Tracker(get_format("gen8ou"))
    for line in (
        "|poke|p1|Urshifu-*, F|",
        "|poke|p1|Mew|",
        "|switch|p1a: Fist|Urshifu-Rapid-Strike, F|100/100",
    ):
        tracker.feed(line)
    assert [it.species for it in tracker.state.sides[0].team] == ["Urshifu-Rapid-Strike", "Mew"]


@pytest.mark.parametrize(
    "line",
    [
        "|-damage|p1a: Fluffy|101/100",
        "|-damage|p1a: Fluffy|-5/100",
        f"|-damage|p1a: Fluffy|1/{'9' * 100}",
        f"|turn|{'9' * 30}",
    ],
    ids=range(4),
)
def test_a_number_that_no_game_has_is_refused(line):
    with pytest.raises(ValueError, match=r"not HP|not a number"):
        after(line)


def test_an_unknown_status_or_level_is_plain_and_an_endless_name_is_passed_over():
    state = after(f"|switch|p1a: A|Mew, L0|50/100 frb\n|switch|p2a: B|Mew{'-a' * 5000}|100/100")
    ours, theirs = (side.active.pokemon for side in state.sides)
    assert (ours.hp, ours.status, ours.level, theirs.species) == (50, "", 100, "Tyranitar")
