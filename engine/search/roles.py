"""What a move is for, as far as the evaluation needs to know."""

from dataclasses import replace
from typing import Final, final

from mypy_extensions import i64

from engine.dex import MoveData
from engine.mechanics import Mechanics
from engine.move import Move
from engine.pokemon import Pokemon
from engine.rules.gen3.moves import category_of
from engine.rules.names import Hazard
from engine.sets import HIDDEN_POWER
from engine.terms import Category, Stat

# Shares of HP, of a turn and of a whole are all integers out of this.
UNIT: Final = 1024
UNIT_BITS: Final = 10


class Role:
    ATTACK: Final = 0
    PIVOT: Final = 1
    EXPLOSION: Final = 2
    FIRST_TURN: Final = 3
    # From here on a move does no damage.
    HEAL: Final = 4
    SETUP: Final = 5
    HAZARD: Final = 6
    AILMENT: Final = 7
    SLEEP: Final = 8
    PROTECT: Final = 9
    SUBSTITUTE: Final = 10
    SLEEP_TALK: Final = 11
    SUPPORT: Final = 12


_NAMED_ROLES: Final = {
    **dict.fromkeys(("fakeout", "firstimpression"), Role.FIRST_TURN),
    **dict.fromkeys(("recover", "softboiled", "rest"), Role.HEAL),
    **dict.fromkeys(("bellydrum", "curse", "tidyup", "takeheart"), Role.SETUP),
    "yawn": Role.SLEEP,
    "substitute": Role.SUBSTITUTE,
    "sleeptalk": Role.SLEEP_TALK,
}
# The field, and the layers that fill it.
_HAZARDS: Final = {
    "stealthrock": (Hazard.STEALTH_ROCK, 1),
    "spikes": (Hazard.SPIKES, 3),
    "toxicspikes": (Hazard.TOXIC_SPIKES, 2),
    "stickyweb": (Hazard.STICKY_WEB, 1),
}
_REMOVERS: Final = ("rapidspin", "defog", "mortalspin", "tidyup", "courtchange")
# Hundredths of its damage that a move can keep up turn after turn, where its data does not say.
_PACES: Final = {"focuspunch": 40, "dreameater": 0, "lastresort": 50, "suckerpunch": 85, "thunderclap": 85}


@final
class MoveProfile:
    def __init__(self, data: MoveData, mechanics: Mechanics) -> None:
        raw = data.raw
        self.role: i64 = _role(data)
        # Its accuracy, and what charging, recharging or weakening its user takes off.
        self.pace: i64 = UNIT * _pace(data, self.role) * (data.accuracy or 100) // 10_000
        physical = data.category == "Physical"
        # The stats whose stages scale it, or -1.
        self.attack: i64 = Stat.DEF if "overrideOffensiveStat" in raw else Stat.ATK if physical else Stat.SPA
        self.defense: i64 = Stat.DEF if physical or "overrideDefensiveStat" in raw else Stat.SPD
        if "overrideOffensivePokemon" in raw:
            self.attack = -1
        # A critical hit ignores stages.
        if (
            "damage" in raw
            or raw.get("willCrit")
            or (mechanics.high_ratio_always_crits and raw.get("critRatio", 1) > 1)
        ):
            self.attack = self.defense = -1
        self.physical: bool = physical
        self.recovers: bool = self.role == Role.HEAL and data.id != "rest"
        self.removes_hazards: bool = data.id in _REMOVERS
        field, layers = _HAZARDS.get(data.id, (0, 0))
        self.hazard: i64 = field
        self.full_hazard: i64 = min(layers, mechanics.most_hazard_layers) * (field & -field)


def _role(data: MoveData) -> int:
    raw = data.raw
    if data.id in _NAMED_ROLES:
        return _NAMED_ROLES[data.id]
    if data.category != "Status":
        return Role.EXPLOSION if "selfdestruct" in raw else Role.PIVOT if "selfSwitch" in raw else Role.ATTACK
    tests = (
        (Role.HAZARD, data.id in _HAZARDS),
        (Role.HEAL, "heal" in data.flags and "selfdestruct" not in raw),
        (Role.SETUP, "boosts" in raw and data.target == "self"),
        (Role.SLEEP, raw.get("status") == "slp"),
        (Role.AILMENT, "status" in raw),
        (Role.PROTECT, "stallingMove" in raw),
    )
    for role, passed in tests:
        if passed:
            return role
    return Role.SUPPORT


def _pace(data: MoveData, role: i64) -> int:
    if role == Role.EXPLOSION or role == Role.FIRST_TURN:
        return 20
    if data.flags & {"charge", "futuremove", "recharge"}:
        return 60
    own_stages = data.raw.get("self", {}).get("boosts", {})
    if own_stages.get("atk", 0) + own_stages.get("spa", 0) < 0 or "cantusetwice" in data.flags:
        return 85
    return _PACES.get(data.id, 100)


_PROFILES: Final[dict[Move, MoveProfile]] = {}


def profile_of(move: Move, user: Pokemon) -> MoveProfile:
    dex = user.battle.rules.dex
    if dex.mechanics.category_by_type and move.id == HIDDEN_POWER:
        is_physical = category_of(user.hidden_power & 31) == Category.PHYSICAL
        data = replace(dex.move(move.id), category="Physical" if is_physical else "Special")
        return MoveProfile(data, dex.mechanics)
    profile = _PROFILES.get(move)
    if profile is None:
        profile = _PROFILES[move] = MoveProfile(dex.move(move.id), dex.mechanics)
    return profile
