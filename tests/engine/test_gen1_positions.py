"""Gen 1 from positions that hold only what a player can see, and the questions that can be asked of them."""

import pytest

from bot.lab.verify.scenarios import Scenario
from bot.lab.verify.states import to_position
from engine.build import build_battle
from engine.chance import Chance
from engine.choices import MOVE, SWITCH, choices_in
from engine.describe import describe
from engine.position import ActiveState, Effect, PokemonState, Position, SideState
from engine.probe import Probe
from engine.sets import PokemonSet


def member(species, *moves, **state):
    return PokemonState(PokemonSet(species, moves or ("splash",), evs=(252,) * 6), **state)


def facing(ours, theirs, active=None, foe_active=None, **field):
    sides = [
        SideState([ours, member("mew")], active or ActiveState()),
        SideState([theirs], foe_active or ActiveState()),
    ]
    return Position("gen1ou", sides, turn=5, **field)


def after_a_turn(position, choice=MOVE):
    battle = build_battle(position, Chance(1))
    battle.step(choice, MOVE)
    return describe(battle)


def test_stages_and_paralysis_give_the_speed():
    slowed = facing(member("tauros", status="par"), member("tauros"), ActiveState(boosts={"spe": 2}))
    assert [Probe(slowed).speed(side) for side in (0, 1)] == [318 * 2 // 4, 318]


def test_counter_answers_the_last_move_seen():
    def foe_hp(last_move):
        asleep = member("snorlax", status="slp", status_count=5)
        position = facing(
            member("chansey", "counter"), asleep, None, ActiveState(last_move=last_move), last_damage=50
        )
        return after_a_turn(position).sides[1].team[0].hp

    assert (foe_hp("bodyslam"), foe_hp("earthquake")) == (523 - 100, 523)


def test_a_charged_move_goes_on_without_the_menu_memory():
    charging = ActiveState(volatiles={"twoturnmove": Effect(name="solarbeam")})
    position = facing(member("venusaur", "splash", "solarbeam"), member("chansey"), charging)
    assert choices_in(build_battle(position, Chance(0)).legal(0)) == [MOVE]
    ours = after_a_turn(position).sides[0]
    assert (ours.active.last_move, ours.team[0].pp) == ("solarbeam", (61, 15))


def test_disable_closes_the_slot_of_its_move():
    disabled = ActiveState(volatiles={"disable": Effect(count=3, name="tackle")})
    battle = build_battle(facing(member("tauros", "tackle", "leer"), member("chansey"), disabled), Chance(0))
    assert choices_in(battle.legal(0)) == [MOVE + 1, SWITCH + 1]


def test_bad_poison_without_its_counter_goes_on_from_the_status():
    poisoned = member("chansey", status="tox", status_count=2)
    assert after_a_turn(facing(poisoned, member("mew"))).sides[0].team[0].hp == 703 - 3 * 43


@pytest.mark.parametrize(
    ("move", "foe", "rolls"),
    [
        ("thunderbolt", "golem", [0]),
        ("wrap", "gengar", [0]),
        ("seismictoss", "gengar", []),
        ("thunderwave", "mew", []),
        ("bide", "mew", []),
    ],
)
def test_what_is_no_plain_roll(move, foe, rolls):
    assert Probe(facing(member("mew", move), member(foe))).damage(0, move) == rolls


def test_showdowns_damage_is_among_the_rolls(showdown):
    scenario = Scenario("gen1ou", "tauros: growl earthquake", "growl, earthquake", "chansey: reflect", "")
    crits = set()
    for trace in scenario.traces(showdown, 12):
        before, after = (to_position(trace, step.state) for step in trace.steps[1:])
        crit = any(line.startswith("|-crit|") for line in trace.steps[2].log)
        crits.add(crit)
        dealt = before.sides[1].team[0].hp - after.sides[1].team[0].hp
        assert dealt in Probe(before).damage(0, "earthquake", crit)
    assert crits == {False, True}


@pytest.mark.parametrize(
    ("move", "crit", "hits"), [("bodyslam", False, 1), ("slash", True, 1), ("furyswipes", False, 3)]
)
def test_mean_damage_is_the_middle_roll_of_a_usual_use(move, crit, hits):
    position = facing(member("persian", move), member("chansey"))
    battle = build_battle(position, Chance(0))
    rolls = Probe(position).damage(0, move, crit)
    assert (
        battle.rules.mean_damage(battle.first.active, battle.rules.move(move))
        == hits * rolls[len(rolls) // 2]
    )
