import random

import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env
from pettingzoo.test import parallel_api_test, parallel_seed_test

from bot.lab.research.agent_side import AgentSide
from bot.lab.research.episode import Episode
from bot.play.agents.registry import make_agent
from forewarn import Battle, BattleEnv, ForewarnError, ParallelBattleEnv, observation_vector

FORMATS = ["gen9randombattle", "gen9bssregi", "gen1ou"]
OURS = "Chansey\nAbility: Natural Cure\n- Splash"


def any_action(mask, rng):
    return rng.choice(np.flatnonzero(mask).tolist())


@pytest.mark.parametrize("format_id", FORMATS)
def test_pettingzoo_accepts_the_parallel_environment(format_id):
    parallel_api_test(ParallelBattleEnv(format_id), num_cycles=300)


def test_pettingzoo_finds_it_seeded():
    class Masked(ParallelBattleEnv):
        """Its seed test samples actions without a mask."""

        def step(self, actions):
            masks = {agent: it["action_mask"] for agent, it in self._observe().items()}
            return super().step(
                {it: any_action(masks[it], random.Random(int(actions[it]))) for it in actions}
            )

    parallel_seed_test(Masked, num_cycles=50)


@pytest.mark.parametrize("foe", ["random", "forewarn:iterations=8,worlds=1"])
def test_gymnasium_accepts_the_single_environment(foe):
    with BattleEnv(foe=foe) as env:
        check_env(env, skip_render_check=True)


@pytest.mark.parametrize("format_id", FORMATS)
def test_a_searching_foe_beats_random_actions(format_id):
    rng, rewards = random.Random(1), []
    with BattleEnv(format_id, foe="forewarn:iterations=60,worlds=1") as env:
        for seed in range(2):
            env.reset(seed=seed)
            over = False
            while not over:
                vector, reward, over, _, info = env.step(any_action(env.action_masks(), rng))
                assert vector in env.observation_space
                assert not info["illegal"]
            rewards.append(reward)
    assert rewards == [-1, -1]


def test_an_action_outside_the_mask_is_refused_in_parallel():
    env = ParallelBattleEnv()
    env.reset(seed=1)
    with pytest.raises(ForewarnError, match="not in side 1's mask"):
        env.step({"p1": 0, "p2": 22})


def seen_by_first_side(format_id, foes, actions):
    episode, vectors = Episode(Battle(format_id, (OURS, foes), seed=1)), []
    for action in actions:
        vectors.append(episode.vector(0).tolist())
        episode.step(16 if not episode.battle.turn else 0, action)
    return [*vectors, episode.vector(0).tolist()]


def test_what_the_foe_has_not_shown_does_not_change_the_observation():
    one = "Mew @ Leftovers\nAbility: Synchronize\nEVs: 252 HP\n- Splash\n- Surf\n\nGolem\n- Splash"
    other = "Mew @ Choice Band\nAbility: Guts\nTera Type: Fire\n- Splash\n- Fly\n\nAbra\n- Teleport"
    assert seen_by_first_side("gen1customgame", one, [0, 0]) == seen_by_first_side(
        "gen1customgame", other, [0, 0]
    )
    previewed = [it.replace("Abra", "Golem") for it in (one, other)]
    first, second = (seen_by_first_side("gen9customgame", it, [16, 0, 0]) for it in previewed)
    assert first == second
    assert first != seen_by_first_side("gen9customgame", previewed[0], [16, 1, 0])


def test_an_illusion_is_not_seen_through():
    foes = "Zoroark\nAbility: Illusion\n- Splash\n\nGolem\nAbility: Sturdy\n- Splash"
    disguised, real = (seen_by_first_side("gen9customgame", foes, [lead, 0]) for lead in (16, 17))
    assert disguised == real


@pytest.mark.parametrize("format_id", ["gen9randombattle", "gen8ou", "gen7randombattle"])
async def test_an_agent_on_the_protocol_gets_nearly_the_same_vector(format_id):
    """The protocol also tells of what happens inside a step, so a few numbers may differ."""
    episode, rng, same = Episode(Battle(format_id, seed=2)), random.Random(1), []
    side = AgentSide(make_agent("random"), episode.battle, 0, 1)
    while not episode.battle.over:
        vector, answer = episode.vector(0), await side.answer()
        if answer:
            same.append(np.isclose(observation_vector(answer.observation), vector, atol=0.011).mean())
        episode.step(*(any_action(episode.mask(it), rng) for it in (0, 1)))
    assert same[0] == 1
    assert min(same) > 0.95


@pytest.mark.parametrize(
    ("move", "numbers"),
    [
        ("Psychic", [1, 90 / 250, 1, 0, -1, 0, 1]),
        ("Surf", [1, 90 / 250, 1, 0, -1, 0.5, 0]),
        ("Thunderbolt", [1, 90 / 250, 1, 0, -1, -1, 0]),
        ("Hidden Power Grass", [1, 60 / 250, 1, 0, -1, 0.5, 0]),
        ("Quick Attack", [1, 40 / 250, 1, 1 / 8, 1, -0.25, 0]),
    ],
)
def test_a_move_is_described_against_the_foe_in_play(move, numbers):
    episode = Episode(Battle("gen9customgame", (f"Mew\n- {move}", "Golem\n- Splash"), seed=1))
    episode.step(16, 16)
    assert episode.vector(0)[6 * 34 :][:28].tolist() == pytest.approx(numbers + [0] * 21)
