import os
import random
import subprocess
import sys
from dataclasses import replace
from itertools import islice
from pathlib import Path

import pytest

from bot.play.agents.base import Budget
from bot.play.agents.registry import make_agent
from bot.play.belief.observer import Observation
from tests.formats import MAIN_FORMATS

PATIENT = Budget(0.05, 120)


def counted(iterations, seed=1, workers=0):
    return make_agent(f"forewarn:iterations={iterations},worlds=2", workers=workers, seed=seed)


async def test_a_decision_comes_with_its_reasons(opening):
    decision = await counted(400).decide(*opening, PATIENT)
    assert decision.choice.label == "Thunderbolt"
    assert decision.candidates[0].label == decision.choice.label
    assert decision.candidates[0].value == decision.win_chance
    assert sum(it.share for it in decision.candidates) == pytest.approx(1)
    assert decision.foe_candidates
    assert (decision.iterations, decision.fallback) == (400, "")
    assert decision.cpu_seconds > 0


async def test_a_seed_repeats_a_decision_in_a_worker_as_in_this_process(opening):
    pooled = counted(100, workers=1)
    try:
        theirs = await pooled.decide(*opening, PATIENT)
    finally:
        await pooled.close()
    assert theirs.candidates == (await counted(100).decide(*opening, PATIENT)).candidates
    assert theirs.candidates != (await counted(100, seed=2).decide(*opening, PATIENT)).candidates


async def test_only_the_choices_on_offer_are_searched(opening):
    observation, choices = opening
    offered = [choice for choice in choices if choice.label in ("Growl", "Tackle")]
    decision = await counted(50).decide(observation, offered, PATIENT)
    assert {it.label for it in decision.candidates} <= {"Growl", "Tackle"}
    assert not decision.fallback


async def test_a_single_choice_needs_no_worker(opening):
    observation, choices = opening
    agent = make_agent("forewarn")
    assert (await agent.decide(observation, choices[:1], PATIENT)).choice == choices[0]
    assert agent.worker_pids == []


async def test_no_time_at_all_still_gives_a_choice(opening):
    assert (await make_agent("forewarn", workers=0).decide(*opening, Budget(0, 0))).choice in opening[1]


@pytest.mark.parametrize("format_id", MAIN_FORMATS)
async def test_every_request_of_a_battle_is_searched(format_id, battle, decisions, caplog):
    agent = counted(20)
    for observation, choices in islice(decisions(battle(format_id), side=1), 30):
        decision = await agent.decide(observation, choices, PATIENT)
        assert decision.choice in choices
        assert decision.iterations == (20 if len(choices) > 1 else 0)
        if observation.request.team_preview:
            assert all(it.label.startswith("lead ") for it in decision.candidates + decision.foe_candidates)
    assert "met an error" not in caplog.text


async def test_a_broken_world_is_passed_over_and_logged(opening, monkeypatch, caplog):
    sound, other = opening[0].sample_worlds(2, random.Random(1))
    monkeypatch.setattr(Observation, "sample_worlds", lambda *_: [sound, replace(other, format="gen0")])
    assert not (await counted(50).decide(*opening, PATIENT)).fallback
    assert "unsupported format" in caplog.text

    monkeypatch.setattr(Observation, "sample_worlds", lambda *_: [replace(other, format="gen0")])
    decision = await counted(50).decide(*opening, PATIENT)
    assert decision.choice.label == "Thunderbolt"
    assert "unsupported format" in decision.fallback


async def test_beliefs_that_fail_bring_the_fallback(opening):
    observation, choices = opening
    decision = await counted(50).decide(replace(observation, foes=None), choices, PATIENT)
    assert decision.choice.label == "Thunderbolt"
    assert decision.fallback.startswith("no world could be sampled")


def test_an_interpreted_engine_is_mentioned_once_with_its_cause():
    code = (
        "import asyncio; from bot.play.agents.registry import make_agent\n"
        "for _ in range(2): asyncio.run(make_agent('forewarn', workers=0).start())"
    )
    said = subprocess.run(
        [sys.executable, "-c", code],
        cwd=Path(__file__).parents[2],
        env=os.environ | {"FOREWARN_ENGINE": "interpreted"},
        capture_output=True,
        text=True,
        check=True,
    ).stderr
    assert said.count("slow and weak: FOREWARN_ENGINE is set to interpreted") == 1
