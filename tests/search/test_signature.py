"""Proof that a change leaves play alone: seeded battles through the tracker, the beliefs and the search."""

import hashlib

import pytest

from bot.play.agents.base import Budget
from bot.play.agents.forewarn import ForewarnOptions

# A change here is a change in play: measure it in the arena, then take the new value.
SIGNATURES = {
    "gen9randombattle": "71c6df341dd2",
    "gen9ou": "844f63521002",
    "gen8randombattle": "2f21887595ea",
    "gen8ou": "6277d4047afd",
    "gen1randombattle": "4d5aa7468c33",
    "gen1ou": "652fffed5c8e",
}


@pytest.mark.parametrize("format_id", SIGNATURES)
async def test_play_has_not_changed(format_id, showdown, decisions):
    # NumPy's last digits differ between processors, so the network is left out.
    agent = ForewarnOptions(iterations=100, worlds=4, network="off").build(0, 1)
    seen = []
    for observation, choices in decisions(showdown.battle(format_id, 1, 0, views=True)):
        decision = await agent.decide(observation, choices, Budget(600, 600))
        assert not decision.fallback
        seen.append((decision.choice.command, [round(100 * it.share) for it in decision.candidates]))
    assert hashlib.sha256(repr(seen).encode()).hexdigest()[:12] == SIGNATURES[format_id]
