"""Positions whose best choice follows from the rules, whatever the evaluation's weights."""

import math

import pytest

from bot.play.agents.sliced_search import SlicedSearch
from bot.play.agents.task import Task
from engine.build import build_battle
from engine.chance import Chance
from engine.choices import GIMMICK, MEGA, MOVE, SWITCH, Z_MOVE
from engine.position import Effect, PokemonState, Position, SideState
from engine.search.hand import HandEvaluator
from engine.search.mcts import ANY_CHOICE, Search
from engine.sets import PokemonSet

GEN9, GEN8, GEN1 = "gen9randombattle", "gen8randombattle", "gen1randombattle"


def pokemon(species, moves, hp=None, **build):
    return PokemonState(PokemonSet(species, tuple(moves.split()), **build), hp=hp)


def side(*team, gimmick=False, **state):
    return SideState(list(team), gimmick_spent=not gimmick, **state)


def searched(*worlds, iterations=600):
    battles = [build_battle(world, Chance(0)) for world in worlds]
    search = Search()
    search.begin(battles, [HandEvaluator(battle) for battle in battles], 1)
    search.run(iterations)
    assert not search.fault
    return search


def best(search, chooser=0, world=0):
    visits = search.visits(chooser, world)
    return visits.index(max(visits))


def win_chance(search):
    return search.wins(0)[best(search)] / search.visits(0)[best(search)]


TACTICS = {
    "priority beats a faster foe": (
        GEN9,
        side(pokemon("scizor", "closecombat swordsdance bulletpunch", hp=1)),
        side(pokemon("weavile", "nightslash", hp=20)),
        MOVE + 2,
    ),
    "the sure knock-out beats the stronger move": (
        GEN9,
        side(pokemon("starmie", "hydropump surf", hp=1)),
        side(pokemon("snorlax", "bodyslam", hp=20)),
        MOVE + 1,
    ),
    "an ability's immunity counts": (
        GEN9,
        side(pokemon("garchomp", "earthquake dragonclaw", hp=1)),
        side(pokemon("weezing", "sludgebomb", hp=20, ability="levitate")),
        MOVE + 1,
    ),
    "Tera turns a fatal hit into nothing": (
        GEN9,
        side(pokemon("snorlax", "bodyslam", hp=1, tera_type="Ghost"), gimmick=True),
        side(pokemon("lucario", "closecombat", hp=10)),
        GIMMICK,
    ),
    "Dynamax outlasts a fatal hit": (
        GEN8,
        side(pokemon("snorlax", "bodyslam", hp=70), gimmick=True),
        side(pokemon("blissey", "seismictoss", hp=10)),
        GIMMICK,
    ),
    "a switch saves the only answer to the last foe": (
        GEN9,
        side(pokemon("raichu", "thunderbolt", hp=1), pokemon("skarmory", "drillpeck", hp=50)),
        side(pokemon("garchomp", "earthquake", hp=30), pokemon("gyarados", "waterfall")),
        SWITCH + 1,
    ),
    "a replacement must outrun the foe": (
        GEN9,
        side(
            pokemon("pikachu", "thunderbolt", hp=0),
            pokemon("snorlax", "bodyslam", hp=1),
            pokemon("jolteon", "thunderbolt", hp=1),
            must_switch=True,
        ),
        side(pokemon("gyarados", "dragondance waterfall", hp=30)),
        SWITCH + 2,
    ),
    "Protect lets poison finish the foe": (
        GEN9,
        side(pokemon("toxapex", "surf protect", hp=1)),
        side(PokemonState(PokemonSet("garchomp", ("earthquake",)), hp=10, status="psn")),
        MOVE + 1,
    ),
    "Trick Room reverses who must hurry": (
        GEN9,
        side(pokemon("jolteon", "thunderbolt quickattack", hp=1)),
        side(pokemon("slowbro", "surf", hp=5)),
        MOVE + 1,
    ),
    "setting up is free against a foe that cannot hurt": (
        GEN9,
        side(pokemon("dragapult", "dragonclaw dragondance", hp=1)),
        side(pokemon("blissey", "seismictoss"), pokemon("regieleki", "thunderbolt")),
        MOVE + 1,
    ),
    "gen 1 takes the move that cannot miss": (
        GEN1,
        side(pokemon("starmie", "thunder swift", hp=1)),
        side(pokemon("snorlax", "bodyslam", hp=5)),
        MOVE + 1,
    ),
}


@pytest.mark.parametrize("name", TACTICS)
@pytest.mark.parametrize("chooser", [0, 1])
def test_tactic(name, chooser):
    format_id, ours, theirs, answer = TACTICS[name]
    position = Position(format_id, [theirs, ours] if chooser else [ours, theirs])
    if name.startswith("Trick Room"):
        position.field_effects["trickroom"] = Effect(turns=3)
    assert best(searched(position), chooser) == answer


def test_a_switch_in_the_middle_of_a_turn_allows_for_the_move_to_come():
    ours = side(
        pokemon("electrode", "uturn", hp=1),
        pokemon("jolteon", "thunderbolt", hp=1),
        pokemon("aerodactyl", "wingattack", hp=1),
        must_switch=True,
        switch_move="uturn",
    )
    theirs = side(pokemon("donphan", "earthquake", hp=5), pending_move="earthquake")
    assert best(searched(Position(GEN9, [ours, theirs], mid_turn=True))) == SWITCH + 2


def test_the_lead_is_chosen_against_the_foe_that_was_shown():
    ours = side(pokemon("charizard", "flamethrower", hp=1), pokemon("jolteon", "thunderbolt", hp=1))
    theirs = side(pokemon("feraligatr", "dragondance waterfall", hp=150))
    search = searched(Position("gen9ou", [ours, theirs], turn=0))
    assert sum(search.visits(0)[SWITCH : SWITCH + 2]) == 600
    assert best(search) == SWITCH + 1


def test_the_win_chance_is_the_chance_of_the_deciding_hit():
    ours, theirs = side(pokemon("alakazam", "focusblast", hp=1)), side(pokemon("snorlax", "bodyslam", hp=5))
    search = searched(*[Position(GEN9, [ours, theirs])] * 8, iterations=2000)
    assert win_chance(search) == pytest.approx(0.7, abs=0.07)


def test_one_choice_must_serve_every_world():
    """Each of the sharp moves wins in one world and loses in the other. The plain one nearly always wins."""
    ours = side(pokemon("alakazam", "thunderbolt surf zenheadbutt", hp=1))
    worlds = [
        Position(GEN9, [ours, side(pokemon("lanturn", "tackle", hp=5, ability=ability))])
        for ability in ("voltabsorb", "waterabsorb")
    ]
    assert [best(searched(world)) for world in worlds] == [MOVE + 1, MOVE]
    assert best(searched(*worlds)) == MOVE + 2


def test_a_world_that_traps_us_does_not_forbid_trying_to_switch():
    ours = side(pokemon("raichu", "thunderbolt", hp=1), pokemon("skarmory", "drillpeck", hp=50))
    worlds = [
        Position(GEN9, [ours, side(pokemon("dugtrio", "earthquake", hp=30, ability=ability), gyarados)])
        for ability in ("arenatrap", "sandveil")
        for gyarados in [pokemon("gyarados", "waterfall")]
    ]
    visits = SlicedSearch(Task(worlds, ANY_CHOICE, 1, iterations=600)).think(math.inf).own.visits
    assert visits.index(max(visits)) == SWITCH + 1


def test_it_mega_evolves_when_only_the_mega_knocks_out():
    ours = side(pokemon("medicham", "brickbreak", hp=1, item="medichamite", ability="telepathy"))
    search = searched(Position("gen7ou", [ours, side(pokemon("snorlax", "tackle", hp=330))]))
    assert best(search) == MEGA
    assert win_chance(search) > 0.9


def test_it_spends_a_z_move_only_when_the_plain_move_falls_short():
    def choice(foe_hp):
        ours = side(pokemon("starmie", "surf", hp=1, item="wateriumz"))
        return best(searched(Position("gen7ou", [ours, side(pokemon("mew", "pound", hp=foe_hp))])))

    assert (choice(150), choice(20)) == (Z_MOVE, MOVE)


def test_it_expects_the_foes_z_move():
    theirs = side(pokemon("starmie", "surf", hp=1, item="wateriumz"))
    search = searched(Position("gen7ou", [side(pokemon("mew", "pound", hp=150)), theirs]))
    assert best(search, chooser=1) == Z_MOVE
    assert win_chance(search) < 0.1
