"""Reinforcement learning with no server. Both classes are public, and docs/research.md describes them."""

import asyncio
import random
from typing import Any, ClassVar

import gymnasium
import numpy as np
from gymnasium import spaces
from pettingzoo import ParallelEnv

from bot.errors import ForewarnError
from bot.lab.arena.contestants import BLIND_POLICIES
from bot.lab.research.agent_side import AgentSide
from bot.lab.research.battle import Battle, dealt_battle
from bot.lab.research.encoding import SIZE, Vector
from bot.lab.research.episode import Episode, Mask
from bot.lab.research.teams import TeamSource, teams_from
from bot.play.agents.registry import make_agent
from engine.chance import Chance
from engine.choices import CHOICE_COUNT, PASS, SWITCH
from engine.formats import get_format

_WAITING = 1 << PASS
_Observations = dict[str, dict[str, Any]]


def _vector_space() -> spaces.Box:
    return spaces.Box(-1.0, 1.0, (SIZE,), np.float32)


class _Dealer:
    def __init__(self, format: str, teams: tuple[TeamSource, TeamSource]) -> None:
        self._format = get_format(format)
        self._teams = [teams_from(source, self._format) for source in teams]

    def deal(self, seed: int) -> Battle:
        return dealt_battle(self._format, self._teams, random.Random(seed))


class ParallelBattleEnv(ParallelEnv):  # type: ignore[misc]
    """PettingZoo's parallel interface. The agents are "p1" and "p2"."""

    metadata: ClassVar[dict[str, Any]] = {"name": "forewarn_battle_v0", "render_modes": []}

    def __init__(
        self, format: str = "gen9randombattle", teams: tuple[TeamSource, TeamSource] = (None, None)
    ) -> None:
        self.possible_agents = ["p1", "p2"]
        self.agents: list[str] = []
        self.observation_spaces = {
            agent: spaces.Dict(observation=_vector_space(), action_mask=spaces.MultiBinary(CHOICE_COUNT))
            for agent in self.possible_agents
        }
        self.action_spaces: dict[str, spaces.Space[Any]] = {
            agent: spaces.Discrete(CHOICE_COUNT) for agent in self.possible_agents
        }
        self._dealer = _Dealer(format, teams)
        self._rng = random.Random()

    def observation_space(self, agent: str) -> spaces.Dict:
        return self.observation_spaces[agent]

    def action_space(self, agent: str) -> spaces.Space[Any]:
        return self.action_spaces[agent]

    def reset(self, seed: int | None = None, options: object = None) -> tuple[_Observations, _Observations]:
        if seed is not None:
            self._rng.seed(seed)
        self._episode = Episode(self._dealer.deal(self._rng.getrandbits(60)))
        self.agents = self.possible_agents.copy()
        return self._observe(), {"p1": {}, "p2": {}}

    def step(
        self, actions: dict[str, int]
    ) -> tuple[_Observations, dict[str, float], dict[str, bool], dict[str, bool], _Observations]:
        if not self.agents:
            raise ForewarnError("there is no battle under way; call reset")
        episode = self._episode
        episode.step(int(actions.get("p1", PASS)), int(actions.get("p2", PASS)))
        over = episode.battle.over
        rewards = {"p1": 0.0, "p2": 0.0}
        if over:
            self.agents = []
            rewards = {"p1": episode.reward(0), "p2": episode.reward(1)}
        return (
            self._observe(),
            rewards,
            {"p1": over, "p2": over},
            {"p1": False, "p2": False},
            {"p1": {}, "p2": {}},
        )

    def _observe(self) -> _Observations:
        episode = self._episode
        return {
            "p1": {"observation": episode.vector(0), "action_mask": episode.mask(0)},
            "p2": {"observation": episode.vector(1), "action_mask": episode.mask(1)},
        }


class BattleEnv(gymnasium.Env[Vector, int]):
    """Gymnasium's interface, against any agent. A step lasts until the learner has a choice to make again."""

    def __init__(
        self,
        format: str = "gen9randombattle",
        teams: tuple[TeamSource, TeamSource] = (None, None),
        foe: str = "random",
        think_ms: float = 100,
    ) -> None:
        self.observation_space = _vector_space()
        self.action_space: spaces.Space[Any] = spaces.Discrete(CHOICE_COUNT)
        self._dealer = _Dealer(format, teams)
        self._foe_spec, self._think_ms = foe, think_ms
        self._blind_policy = BLIND_POLICIES.get(foe)
        self._foe = make_agent(foe, workers=0)
        self._loop = asyncio.Runner()
        self._episode: Episode | None = None

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Vector, dict[str, Any]]:
        super().reset(seed=seed)
        battle_seed, foe_seed = map(int, self.np_random.integers(1 << 60, size=2))
        episode = self._episode = Episode(self._dealer.deal(battle_seed))
        self._foe_luck = Chance(foe_seed)
        self._foe_picks: list[int] = []
        if not self._blind_policy:
            if seed is not None:
                self._loop.run(self._foe.close())
                self._foe = make_agent(self._foe_spec, workers=0, seed=foe_seed)
            self._foe_side = AgentSide(self._foe, episode.battle, 1, self._think_ms)
        return episode.vector(0), {"action_mask": episode.mask(0)}

    def step(self, action: int) -> tuple[Vector, float, bool, bool, dict[str, Any]]:
        """An action outside the mask is replaced by the first legal one, and `info["illegal"]` says so."""
        episode = self._episode
        if episode is None or episode.battle.over:
            raise ForewarnError("there is no battle under way; call reset")
        legal, action = episode.legal(0), int(action)
        illegal = not (0 <= action < CHOICE_COUNT and legal >> action & 1)
        episode.step((legal & -legal).bit_length() - 1 if illegal else action, self._foe_action(episode))
        vector = episode.vector(0)
        while not episode.battle.over and episode.legal(0) == _WAITING:
            episode.step(PASS, self._foe_action(episode))
            vector = episode.vector(0)
        info = {"action_mask": episode.mask(0), "illegal": illegal}
        return vector, episode.reward(0), episode.battle.over, False, info

    def action_masks(self) -> Mask:
        """As Stable-Baselines3's maskable algorithms ask for it."""
        if self._episode is None:
            raise ForewarnError("there is no battle under way; call reset")
        return self._episode.mask(0)

    def close(self) -> None:
        if self._episode and not self._blind_policy:
            self._loop.run(self._foe.close())
        self._loop.close()
        self._episode = None

    def _foe_action(self, episode: Episode) -> int:
        legal = episode.legal(1)
        if legal == _WAITING:
            return PASS
        if self._blind_policy:
            return self._blind_policy(legal, self._foe_luck)
        if not self._foe_picks:
            answer = self._loop.run(self._foe_side.answer())
            assert answer
            if not answer.decision.choice.picks:
                return answer.decision.choice.code
            self._foe_picks = list(answer.decision.choice.picks)
        return SWITCH + self._foe_picks.pop(0)
