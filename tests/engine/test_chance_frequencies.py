"""Under real randomness, outcomes come up as often in the engine as on Showdown.

Forced luck gives every draw of one kind the same value within a step, so it cannot see two draws that should
be apart but are one, or the reverse. These positions are chosen to show just that.
"""

from collections import Counter

import pytest

from bot.lab.verify.scenarios import Scenario
from bot.lab.verify.states import to_state
from engine.build import new_battle
from engine.chance import Chance, ForcedChance
from engine.describe import describe

SHOWDOWN_RUNS = 300
ENGINE_RUNS = 900
# Rare outcomes are pooled with their neighbours until both samples together hold this many.
SMALLEST_BIN = 60
# A true match lies further out about once in 4,000 seeds. The seeds are fixed.
MOST_SIGMAS = 3.5


def hp(state, side=1):
    return state["sides"][side]["team"][0]["hp"]


def status(state, side=1):
    pokemon = state["sides"][side]["team"][0]
    return pokemon["status"], pokemon["status_count"]


def effects(state, side=1):
    active = state["sides"][side]["active"]
    return sorted((name, it["turns"], it["count"]) for name, it in active["volatiles"].items())


def modern(team1, team2, steps=1):
    return Scenario("gen9randombattle", team1, "", team2, "", steps)


def gen1(team1, team2, steps=1):
    return Scenario("gen1ou", team1, "", team2, "", steps)


def both_statuses(state):
    return status(state, 0)[0], status(state, 1)[0]


def both_hps(state):
    return hp(state, 0), hp(state, 1)


# Every Pokémon has one move, which it uses each turn. Each position comes with the outcome to count.
POSITIONS = {
    "each side rolls its own accuracy": (modern("mew: hypnosis", "ditto insomnia: sing"), both_statuses),
    "each side rolls its own secondary": (modern("blissey: sludge", "chansey: sludge"), both_statuses),
    "a speed tie is fair": (modern("mew: spore", "mew: spore"), both_statuses),
    "each hit rolls its own damage": (
        modern("cloyster skilllink: iciclespear", "blissey battlearmor: splash"),
        hp,
    ),
    "each hit rolls its own crit": (
        modern("machamp superluck @scopelens: doublekick", "snorlax: splash"),
        hp,
    ),
    "two to five hits": (modern("pichu L5: furyswipes", "shuckle battlearmor: splash"), hp),
    "each hit rolls its own accuracy": (
        modern("pichu L5: populationbomb", "shuckle battlearmor: splash"),
        hp,
    ),
    "a fang's burn and flinch are apart": (
        modern("jirachi serenegrace: firefang", "snorlax: harden"),
        lambda state: (status(state), state["sides"][1]["active"]["last_move"]),
    ),
    "effect spore picks a status": (
        modern("snorlax: doublehit", "amoonguss effectspore: splash"),
        both_statuses,
    ),
    "sleep and its length": (modern("mew: sleeppowder", "snorlax: splash", 2), status),
    "protect fails in a row": (
        modern("mew: protect", "pichu L10: seismictoss", 4),
        lambda state: hp(state, 0),
    ),
    "gen 1 hits share one damage roll": (gen1("jolteon: pinmissile", "alakazam: splash"), hp),
    "gen 1 sides roll apart": (gen1("chansey: sludge", "lapras: sludge"), both_statuses),
    "gen 1 crits and rolls": (gen1("electrode: strength", "chansey: splash"), hp),
    "gen 1 speed tie and sleep": (gen1("mew: spore", "mew: spore"), lambda state: status(state, 0)),
    "gen 1 wrap's length": (
        gen1("dragonite: wrap", "snorlax: splash"),
        lambda state: tuple(turns for _, turns, _ in effects(state, 0)),
    ),
}


def sigmas(ours, theirs):
    """How far a chi-squared test of two samples lies from "the same", in standard deviations."""
    bins = [[0, 0]]
    for outcome in sorted(ours + theirs):
        if sum(bins[-1]) >= SMALLEST_BIN:
            bins.append([0, 0])
        bins[-1] = [bins[-1][0] + ours[outcome], bins[-1][1] + theirs[outcome]]
    if sum(bins[-1]) < SMALLEST_BIN:
        bins[-2:] = [[a + b for a, b in zip(*bins[-2:], strict=True)]]
    assert len(bins) > 1, "the position has only one outcome"
    ratio = (theirs.total() / ours.total()) ** 0.5
    chi_squared = sum((a * ratio - b / ratio) ** 2 / (a + b) for a, b in bins)
    # Wilson and Hilferty's cube root makes it nearly normal.
    freedom = len(bins) - 1
    spread = 2 / (9 * freedom)
    return ((chi_squared / freedom) ** (1 / 3) - 1 + spread) / spread**0.5


def compare(showdown, name, chances):
    scenario, outcome = POSITIONS[name]
    traces = list(scenario.traces(showdown, SHOWDOWN_RUNS, real_luck=True))
    theirs = Counter(outcome(trace.steps[-1].state) for trace in traces)
    ours = Counter()
    for chance in chances:
        battle = new_battle(scenario.format, *traces[0].teams, chance)
        for _ in range(scenario.steps):
            battle.step(0, 0)
        ours[outcome(to_state(describe(battle), traces[0].teams))] += 1
    return sigmas(ours, theirs), sorted(ours.items()), sorted(theirs.items())


@pytest.mark.parametrize("name", POSITIONS)
def test_outcomes_are_as_frequent_as_on_showdown(showdown, name):
    distance, ours, theirs = compare(showdown, name, [Chance(3)] * ENGINE_RUNS)
    assert distance < MOST_SIGMAS, f"engine {ours}, Showdown {theirs}"


def test_draws_wrongly_shared_are_noticed(showdown):
    distance, _, _ = compare(showdown, "gen 1 sides roll apart", map(ForcedChance, range(ENGINE_RUNS)))
    assert distance > MOST_SIGMAS
