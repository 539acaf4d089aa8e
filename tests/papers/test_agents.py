import asyncio
import gc
import itertools
import weakref

import pytest

from bot.errors import ForewarnError
from bot.lab.papers.agents.talon import PastChoice
from bot.play.agents.base import Budget
from bot.play.agents.registry import AGENTS, make_agent
from engine.position import PokemonState, Position, SideState
from engine.sets import PokemonSet
from tests.formats import MAIN_FORMATS, ODD_FORMATS

QUICK = [
    *("random-moves", "sequence", "linear", "max-damage", "max-damage-plan", "donner", "gewitter"),
    *("q-learning", "q-learning:observe=full", "bfs-plan:nodes=20", "hybrid:nodes=20"),
    *(f"{name}:iterations=2,worlds=2" for name in ("monte-carlo", "mcts", "talon", "uct")),
    "expectiminimax:depth=1,samples=1",
]
JOLTEON = "Jolteon 100 voltabsorb growl megakick thunderbolt"
GYARADOS = "Gyarados 80 moxie waterfall"
GOLEM = "Golem 100 rockhead earthquake"
CHANSEY = "Chansey 100 naturalcure splash"


def test_every_paper_agent_is_tried_here():
    ours = {name for name, entry in AGENTS.items() if entry.options.startswith("bot.lab.papers.agents.")}
    assert {spec.partition(":")[0] for spec in QUICK} == ours


@pytest.mark.parametrize("format_id", [*MAIN_FORMATS, *ODD_FORMATS, "gen7randombattle", "gen2randombattle"])
async def test_every_agent_answers_each_request_of_a_battle(format_id, showdown, decisions, decide):
    agents = [make_agent(spec, seed=1) for spec in QUICK]
    answered, most = 0, 25 if format_id in MAIN_FORMATS else 6
    for decision in itertools.islice(decisions(showdown.battle(format_id, 1, 0, views=True)), most):
        for agent in agents:
            assert (await decide(agent, decision)).choice in decision[1]
        answered += 1
    assert answered > most * 0.4


@pytest.mark.parametrize(
    ("format_id", "spec", "command"),
    [
        ("gen9bssregi", "uct", "team 324"),
        ("gen9bssregi", "gewitter", "team 324"),
        ("gen9bssregi", "sequence:choices=s4", "team 412"),
        ("gen91v1", "monte-carlo", "team 3"),
    ],
)
async def test_a_preview_that_picks_brings_the_best_types(format_id, spec, command, scripted, decide):
    ours = [GOLEM, CHANSEY, JOLTEON, "Luxray 100 guts spark"]
    foes = [GYARADOS, "Pelipper 100 drizzle surf", "Cramorant 100 gulpmissile surf"]
    preview = next(scripted(ours, foes, format_id=format_id))
    assert (await decide(spec, preview)).choice.command == command


async def test_a_hybrid_counts_half_of_a_short_team(scripted, decide):
    agent = make_agent("hybrid:nodes=5,switch=damage", seed=1)
    battle = scripted([JOLTEON], ["Magikarp 5 swiftswim splash", CHANSEY], (["thunderbolt", "growl"], []))
    assert [(await decide(agent, it)).iterations for it in battle][:2] == [0, 5]


@pytest.mark.parametrize(
    ("spec", "label"),
    [
        ("max-damage", "Mega Kick"),
        ("max-damage-plan", "Thunderbolt"),
        ("donner", "Thunderbolt"),
        ("gewitter", "Thunderbolt"),
        ("bfs-plan:endings=3,nodes=12", "Thunderbolt"),
        ("expectiminimax", "Thunderbolt"),
        ("monte-carlo:iterations=600", "Thunderbolt"),
        ("mcts:iterations=600", "Thunderbolt"),
        ("talon:iterations=600", "Thunderbolt"),
        ("uct:iterations=600", "Thunderbolt"),
    ],
)
async def test_the_knockout_is_found_by_all_that_know_types(spec, label, scripted, decide):
    frail = "Jolteon 50 none growl megakick thunderbolt"
    opening = next(scripted([frail], ["Gyarados 45 none surf"], format_id="gen1randombattle"))
    assert (await decide(spec, opening)).choice.label == label


async def test_random_moves_takes_every_move_and_never_switches(scripted, decide):
    opening, agent = next(scripted([JOLTEON, GOLEM], [GYARADOS])), make_agent("random-moves", seed=1)
    assert {(await decide(agent, opening)).choice.code for _ in range(60)} == {0, 1, 2}


async def test_a_sequence_is_followed_and_its_last_choice_repeats(scripted, decide):
    battle = scripted([JOLTEON, GOLEM], [CHANSEY], (["growl"] * 4, []))
    chosen = [(await decide("sequence:choices=2-s2-4-3", it)).choice.command for it in battle]
    assert chosen == ["move 2", "switch 2", "move 1", "move 3", "move 3"]


@pytest.mark.parametrize("spec", ["sequence:choices=5", "sequence:choices=1-", "hybrid:switch=never"])
def test_a_bad_parameter_is_named(spec):
    with pytest.raises(ForewarnError, match=spec.partition(":")[2]):
        make_agent(spec)


@pytest.mark.parametrize(
    ("spec", "command"),
    [
        ("max-damage", "move 1"),
        ("max-damage-plan", "switch 3"),
        ("donner", "switch 3"),
        ("gewitter", "switch 3"),
    ],
)
async def test_a_bad_matchup_is_left(spec, command, scripted, decide):
    ours = [GOLEM, "Magcargo 100 flamebody ember", "Zekrom 100 teravolt boltstrike"]
    assert (await decide(spec, next(scripted(ours, [GYARADOS])))).choice.command == command


async def test_the_lead_has_the_best_types(scripted, decide):
    preview = next(
        scripted([GOLEM, JOLTEON, CHANSEY], [GYARADOS, "Pelipper 100 drizzle surf"], format_id="gen8ou")
    )
    assert (await decide("q-learning", preview)).choice.label == "lead Jolteon"


@pytest.mark.parametrize(
    ("moves", "foe", "label"),
    [
        ("tackle toxic stealthrock", CHANSEY, "Stealth Rock"),
        ("tackle toxic", CHANSEY, "Toxic"),
        ("tackle toxic", "Klinklang 100 clearbody splash", "Tackle"),
        ("stealthrock toxic thunderbolt", "Gyarados 30 moxie splash", "Thunderbolt"),
    ],
)
async def test_gewitter_follows_its_rules_while_it_discovers(moves, foe, label, scripted, decide):
    opening = next(scripted([f"Mew 100 synchronize {moves}"], [foe, GOLEM]))
    assert (await decide("gewitter", opening)).choice.label.removesuffix(" + Dynamax") == label


async def test_donner_dynamaxes_once_five_foes_are_known(scripted, decide):
    foes = [f"{name} 50 runaway splash" for name in ("Eevee", "Mew", "Abra", "Onix", "Natu", "Zubat")]
    battle = scripted([JOLTEON], foes, (["growl"] * 4, [f"switch {place}" for place in range(2, 6)]))
    assert ["Dynamax" in (await decide("donner", it)).choice.label for it in battle] == [False] * 4 + [True]


async def test_a_hybrid_starts_to_search_after_ten_turns(scripted, decide):
    agent, battle = make_agent("hybrid:nodes=5", seed=1), scripted([JOLTEON], [CHANSEY], (["growl"] * 11, []))
    assert [(await decide(agent, it)).iterations for it in battle] == [0] * 10 + [5, 5]


async def test_uct_keeps_its_tree_between_turns(scripted, decide):
    teams = ["Snorlax 100 none harden growl"], ["Electrode 100 none thunderwave"]
    playouts = []
    # Whichever move it chooses, one of these battles goes on with it.
    for move in ("harden", "growl"):
        agent = make_agent("uct:iterations=200,worlds=1", seed=1)
        for observation, choices in scripted(*teams, ([move], []), "gen1randombattle"):
            best = (await decide(agent, (observation, choices))).candidates[0]
        playouts.append(round(agent._trees.of(observation).chosen.visits / best.share))
    assert min(playouts) == 200 < max(playouts)


async def test_what_is_kept_about_a_game_goes_with_it(scripted, decide):
    agents = [make_agent(spec, seed=1) for spec in QUICK]
    battle = scripted([JOLTEON, GOLEM], [CHANSEY], (["growl"], []))
    for decision in battle:
        for agent in agents:
            await decide(agent, decision)
    state = weakref.ref(decision[0].state)
    del battle, decision
    # A thread holds its last job until it next runs.
    await asyncio.get_running_loop().shutdown_default_executor()
    await asyncio.sleep(0)
    gc.collect()
    assert state() is None


def test_talon_doubts_a_set_whose_best_move_the_foe_passed_over():
    def world(*moves):
        sets = PokemonSet("gyarados", ("surf",)), PokemonSet("starmie", moves)
        return Position("gen1randombattle", [SideState([PokemonState(it)]) for it in sets])

    without, with_thunderbolt = world("surf", "recover"), world("surf", "thunderbolt")
    past = PastChoice(without, "surf")
    assert past.chance_in(without) > 2 * past.chance_in(with_thunderbolt)


@pytest.mark.parametrize("spec", ["monte-carlo", "mcts", "talon", "uct", "expectiminimax:depth=6"])
async def test_the_event_loop_runs_during_a_search_and_can_stop_it(spec, scripted):
    opening = next(scripted([JOLTEON, GOLEM, CHANSEY], [CHANSEY, GOLEM, GYARADOS]))
    thinking = asyncio.create_task(make_agent(spec, seed=1).decide(*opening, Budget(3600, 3600)))
    for _ in range(10):
        await asyncio.sleep(0.002)
    assert not thinking.done()
    thinking.cancel()
    # This waits for the thread, which would otherwise search for an hour.
    await asyncio.wait_for(asyncio.get_running_loop().shutdown_default_executor(), 60)


@pytest.mark.parametrize("spec", ["monte-carlo", "mcts", "talon", "uct", "expectiminimax", "bfs-plan"])
async def test_a_search_with_no_time_still_answers(spec, scripted):
    observation, choices = next(scripted([JOLTEON, GOLEM], [GYARADOS]))
    assert (await make_agent(spec, seed=1).decide(observation, choices, Budget(0, 0))).choice in choices
