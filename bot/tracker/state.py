"""The public state of a battle."""

from dataclasses import dataclass, field


@dataclass(eq=False)
class Pokemon:
    nickname: str
    species: str
    level: int = 100
    hp: int = 100
    max_hp: int = 100
    status: str = ""


@dataclass(eq=False)
class Active:
    pokemon: Pokemon
    species: str
    types: tuple[str, ...]
    boosts: dict[str, int] = field(default_factory=dict)


@dataclass(eq=False)
class Side:
    player: str = ""
    team_size: int = 6
    team: list[Pokemon] = field(default_factory=list)
    active: Active | None = None


@dataclass(eq=False)
class BattleState:
    sides: tuple[Side, Side] = field(default_factory=lambda: (Side(), Side()))
    turn: int = 0
    weather: str = ""
    terrain: str = ""
    ended: bool = False
    winner: str = ""
