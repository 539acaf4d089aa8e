"""The shipped networks, on the batches that the engine writes and inside a search."""

from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

from bot.play.network.network import choose_network
from bot.play.network.predictor import BatchView, evaluators_for
from engine.build import build_battle
from engine.chance import Chance
from engine.choices import PASS, SWITCH, choices_in
from engine.describe import describe
from engine.position import PokemonState, Position, SideState
from engine.search.batch import ACTIONS, MEMBER_FEATURES, MEMBER_SIZE, SIDE_FEATURES, SIDE_SIZE, TRAITS
from engine.search.learned import choice_of
from engine.search.mcts import Search
from engine.search.roles import UNIT
from engine.sets import PokemonSet
from tests.formats import MAIN_FORMATS


def evaluators(*battles):
    return evaluators_for(battles, choose_network("on", battles[0].rules.format.gen))


def win_chance(position):
    battle = build_battle(position, Chance(0))
    return evaluators(battle)[0].win_chance(battle)


def team(*members):
    return SideState([PokemonState(PokemonSet(it[0], tuple(it[1:]))) for it in map(str.split, members)])


def mirror(format_id):
    members = ("tauros bodyslam earthquake", "starmie surf thunderbolt", "zapdos thunderbolt drillpeck")
    return Position(format_id, [team(*members), team(*members)])


def test_every_cell_of_a_sheet_has_a_name():
    assert (len(MEMBER_FEATURES), len(SIDE_FEATURES)) == (MEMBER_SIZE, SIDE_SIZE)


def test_a_sheet_holds_what_the_engine_works_out():
    sides = [team("jolteon thunderbolt", "golem tackle"), team("gyarados surf")]
    sides[1].team[0].hp = 100
    battle = build_battle(Position("gen9randombattle", sides), Chance(0))
    (evaluator,) = evaluators(battle)
    evaluator.write(battle, evaluator.queue.leaves)
    view = BatchView(evaluator.queue.leaves)
    jolteon, golem, gyarados = (
        dict(zip(MEMBER_FEATURES, view.members[0, it] / UNIT, strict=True)) for it in (0, 1, 6)
    )
    assert (jolteon["in_play"], jolteon["fells_first"], jolteon["front_outruns"], jolteon["hp"]) == (
        1,
        1,
        1,
        1,
    )
    assert (golem["in_play"], golem["beats"], golem["front_outruns"]) == (0, 0, 0)
    assert (gyarados["beats"], gyarados["felled_first"]) == (0.5, 0.5)
    assert gyarados["hp"] == pytest.approx(100 / battle.second.active.max_hp, abs=0.002)
    roster = evaluator.queue.roster
    species = [[it for it in roster[row] if it.startswith("species:")] for row in view.rows[0]]
    assert species == [["species:jolteon"], ["species:golem"], *[[]] * 4, ["species:gyarados"], *[[]] * 5]
    assert {len(traits) for traits in roster} == {TRAITS}


@pytest.mark.parametrize("format_id", MAIN_FORMATS)
def test_swapping_the_sides_gives_the_other_chance(format_id, states):
    for battle in islice(states(format_id, 3), 1, 40, 4):
        position = describe(battle)
        swapped = replace(position, sides=position.sides[::-1])
        assert win_chance(position) + win_chance(swapped) == pytest.approx(1, abs=1e-4)


@pytest.mark.parametrize("format_id", MAIN_FORMATS)
def test_losing_hp_and_then_a_pokemon_lowers_the_chance(format_id):
    position, chances = mirror(format_id), []
    for hp in (None, 60, 0):
        position.sides[0].team[1].hp = hp
        chances.append(win_chance(position))
    assert chances[0] == pytest.approx(0.5, abs=1e-4)
    assert chances[0] > chances[1] > chances[2]


def test_names_that_it_never_met_are_judged_by_their_fights():
    position = mirror("gen9randombattle")
    position.sides[0].team[0] = PokemonState(PokemonSet("bidoof", ("tackle",), item="nugget", level=5))
    assert win_chance(position) < 0.4


@pytest.mark.parametrize("format_id", MAIN_FORMATS)
def test_a_batch_gives_what_its_states_give_alone(format_id, states):
    battles = [it.clone() for it in islice(states(format_id, 5), 20)]
    (evaluator,) = evaluators(battles[0])
    alone = [evaluator.win_chance(battle) for battle in battles]
    for battle in battles:
        evaluator.write(battle, evaluator.queue.leaves)
    assert evaluator.queue.take_win_chances() == pytest.approx(alone, abs=1e-4)


@pytest.mark.parametrize("format_id", MAIN_FORMATS)
def test_the_legal_actions_are_the_legal_choices(format_id, states):
    for battle in islice(states(format_id, 6), 30):
        (evaluator,) = evaluators(battle)
        evaluator.write(battle, evaluator.queue.nodes)
        for index, legal in enumerate(BatchView(evaluator.queue.nodes).legal[0]):
            actions = [choice_of(it, battle.side(index).order) for it in choices_in(int(legal))]
            assert sorted(actions) == [it for it in choices_in(battle.legal(index)) if it != PASS]


def test_the_prior_of_a_switch_follows_its_pokemon():
    sides = [team("golem tackle", "rhydon tackle", "jolteon thunderbolt"), team("gyarados surf")]
    battle = build_battle(Position("gen9randombattle", sides), Chance(0))
    battle.first.order = 0o543120
    search = Search()
    search.begin([battle], evaluators(battle), 1)
    tree = search.tree
    priors = {tree.arm_choice[arm]: tree.arm_prior[arm] for arm in range(tree.first_arm[0], tree.end_arm[0])}
    assert sum(priors.values()) == pytest.approx(1)
    assert priors[SWITCH + 2] > 2 * priors[SWITCH + 1]


@pytest.mark.parametrize("format_id", MAIN_FORMATS)
def test_no_guess_is_left_in_a_finished_search(format_id, states):
    """With one value for every state, any other mean must be a guess that was not put right."""

    class Steady:
        calls = 0

        def win_chances(self, batch, roster):
            self.calls += 1
            return [0.9 if self.calls <= 2 else 0.25] * batch.count

        def action_weights(self, batch, roster):
            return [1.0] * (2 * ACTIONS * batch.count)

    battles = [next(states(format_id, 7))] * 2
    search, pair = Search(), evaluators(*battles)
    pair[0].queue.predictor = Steady()
    search.begin(battles, pair, 1)
    search.run(301)
    search.finish()
    assert not search.fault
    for world in (0, 1):
        assert search.tree.wins[world] == pytest.approx(0.9 + 0.25 * (search.tree.visits[world] - 1))
        assert search.wins(1, world) == pytest.approx(0.75 * np.array(search.visits(1, world)))


def test_the_result_does_not_depend_on_the_slices(states):
    def run(*slices):
        battles = [next(states("gen9randombattle", 8))] * 3
        search = Search()
        search.begin(battles, evaluators(*battles), 1)
        for iterations in slices:
            search.run(iterations)
        search.finish()
        return search.visits(0), search.wins(0)

    assert run(900) == run(1, 99, 800)
