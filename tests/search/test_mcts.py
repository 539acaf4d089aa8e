import pytest

from engine.build import new_battle
from engine.chance import Chance
from engine.choices import choices_in
from engine.describe import describe
from engine.search.hand import HandEvaluator
from engine.search.mcts import Search
from engine.search.playout import random_choice
from engine.sets import PokemonSet
from tests.formats import MAIN_FORMATS


def run(search, battles, *slices, seed=1):
    search.begin(battles, [HandEvaluator(battle) for battle in battles], seed)
    for iterations in slices:
        search.run(iterations)
    assert not search.fault
    return search.visits(0), search.wins(0), search.visits(1)


def fixed_battle(format_id):
    """Sets that mean something in every generation."""
    ours = {
        "starmie": "surf thunderbolt recover thunderwave",
        "snorlax": "bodyslam earthquake rest amnesia",
        "gengar": "hypnosis nightshade thunderbolt explosion",
    }
    theirs = {
        "zapdos": "thunder drillpeck agility substitute",
        "exeggutor": "sleeppowder psychic leechseed reflect",
        "rhydon": "earthquake rockslide swordsdance bodyslam",
    }
    teams = [[PokemonSet(name, tuple(moves.split())) for name, moves in it.items()] for it in (ours, theirs)]
    return new_battle(format_id, *teams, Chance(1))


# A change here is a change in play: measure it with benchmarks/paired_match.py, then take the new numbers.
SIGNATURES = {
    "gen9randombattle": [49, 10, 5, 11, 12, 5, 3, 5, 274, 126],
    "gen8randombattle": [33, 7, 5, 10, 24, 6, 10, 11, 52, 342],
    "gen1randombattle": [93, 12, 5, 23, 12, 355],
}


@pytest.mark.parametrize("format_id", SIGNATURES)
def test_play_has_not_changed(format_id):
    visits, _, _ = run(Search(), [fixed_battle(format_id)], 500)
    assert [count for count in visits if count] == SIGNATURES[format_id]


def test_the_result_depends_on_the_seed_and_not_on_the_slices():
    battles = [fixed_battle("gen9randombattle")] * 3
    whole = run(Search(), battles, 300)
    assert whole == run(Search(), battles, 1, 99, 200)
    assert whole != run(Search(), battles, 300, seed=2)


@pytest.mark.parametrize("format_id", MAIN_FORMATS)
def test_a_used_search_is_as_good_as_new(format_id, states):
    """It holds battles of other teams, and with many worlds it must replay most states."""
    used = Search()
    run(used, [fixed_battle(format_id)], 50)
    for step, battle in zip(range(21), states(format_id, 1), strict=False):
        if step % 10 == 0:
            run(used, [next(states(format_id, step + 2))], 50)
            assert run(used, [battle], 150) == run(Search(), [battle], 150)


@pytest.mark.parametrize("format_id", MAIN_FORMATS)
def test_only_legal_choices_are_visited_and_the_world_is_left_alone(format_id, states):
    search = Search()
    for _, battle in zip(range(25), states(format_id, 2), strict=False):
        before = describe(battle)
        own, wins, foe = run(search, [battle], 20)
        assert describe(battle) == before
        for side, visits in enumerate((own, foe)):
            assert sum(visits[choice] for choice in choices_in(battle.legal(side))) == 20
        foe_wins = search.wins(1)
        assert sum(wins) + sum(foe_wins) == pytest.approx(20)
        assert all(-1e-9 <= won <= visits + 1e-9 for won, visits in zip(wins, own, strict=True))


def test_a_full_tree_stops_growing_and_the_search_goes_on():
    search = Search(most_nodes=200)
    visits, _, _ = run(search, [fixed_battle("gen9randombattle")], 1000)
    assert sum(visits) == 1000
    assert 100 < search.tree.nodes <= len(search.tree.parent) == 200


def test_a_world_without_an_allowed_choice_is_refused():
    battle = fixed_battle("gen1randombattle")
    with pytest.raises(ValueError, match="no legal choice"):
        Search().begin([battle], [HandEvaluator(battle)], 1, 1 << 13)


def test_a_random_choice_is_any_legal_one_alike():
    for mask in (1, 1 << 14, 0b11_1110_1111_1111, 0b10_0100_0001_0010):
        chance, twin, legal = Chance(mask), Chance(mask), choices_in(mask)
        for _ in range(200):
            assert random_choice(mask, chance) == legal[twin.below(len(legal))]
