"""Who did what in one game, read from a spectator's log."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Final

from bot.play.tracker.line import Line, parse_condition, parse_details, parse_line, parse_name, parse_side


@dataclass
class Work:
    # In whole Pokémon: taking half of one's HP is 0.5.
    damage: float = 0.0
    knockouts: int = 0
    faints: int = 0

    def add(self, other: "Work") -> None:
        self.damage += other.damage
        self.knockouts += other.knockouts
        self.faints += other.faints


@dataclass
class _Stay(Work):
    """One Pokémon's time in play, and the harm that what it left behind does later."""

    species: str = ""
    hp: float = 1.0


_DELAYED_ATTACKS: Final = ("futuresight", "doomdesire")


def box_score(log: Iterable[str]) -> list[dict[str, Work]]:
    """For p1 and p2, the work of each species that took the field. The lead comes first."""
    scorer = _Scorer()
    for line in filter(None, map(parse_line, log)):
        side = parse_side(line.arg(0))
        if side is not None and line.kind in _HANDLERS:
            _HANDLERS[line.kind](scorer, side, line)
    sides: list[dict[str, Work]] = [defaultdict(Work), defaultdict(Work)]
    for totals, stays in zip(sides, scorer.stays, strict=True):
        for stay in stays:
            totals[stay.species].add(stay)
    return sides


def _share(condition: str) -> float:
    health = parse_condition(condition)
    return health.hp / health.max_hp if health.hp else 0.0


class _Scorer:
    def __init__(self) -> None:
        self.stays: list[list[_Stay]] = [[], []]
        # For each side, who earns the damage that it takes with no cause given.
        self._attackers: list[_Stay | None] = [None, None]
        # Who brought on each lasting effect, by the side that suffers, the effect, and a status's bearer.
        self._authors: dict[tuple[int, str, str], _Stay | None] = {}

    def _active(self, side: int) -> _Stay | None:
        return self.stays[side][-1] if self.stays[side] else None

    def switch(self, side: int, line: Line) -> None:
        self.stays[side].append(_Stay(species=parse_details(line.arg(1)).species, hp=_share(line.arg(2))))
        self._attackers[side] = None

    def unmask(self, side: int, line: Line) -> None:
        self.stays[side][-1].species = parse_details(line.arg(1)).species

    def move(self, side: int, _: Line) -> None:
        # What a move costs its user, as Substitute does, is nobody's work.
        self._attackers[side], self._attackers[1 - side] = None, self._active(side)

    def begin_effect(self, side: int, line: Line) -> None:
        effect = parse_name(line.arg(1)).id
        # A delayed attack is announced on its user.
        victim = 1 - side if effect in _DELAYED_ATTACKS else side
        self._authors[victim, effect, ""] = self._active(1 - victim)

    def end_effect(self, side: int, line: Line) -> None:
        if (effect := parse_name(line.arg(1)).id) in _DELAYED_ATTACKS:
            self._attackers[side] = self._authors.get((side, effect, ""))

    def status(self, side: int, line: Line) -> None:
        if line.cause.kind:
            author = self._named_foe(side, line)
        else:
            author = self._attackers[side] or self._authors.get((side, "toxicspikes", ""))
        self._authors[side, "status", line.arg(0)] = author

    def heal(self, side: int, line: Line) -> None:
        # Revival Blessing heals on the bench, whose names have no position.
        if line.arg(0)[2] == "a":
            self.stays[side][-1].hp = _share(line.arg(1))

    def damage(self, side: int, line: Line) -> None:
        victim, left = self.stays[side][-1], _share(line.arg(1))
        if author := self._author(side, line):
            author.damage += max(0.0, victim.hp - left)
            author.knockouts += victim.hp > 0 and not left
        victim.hp = left

    def faint(self, side: int, _: Line) -> None:
        self.stays[side][-1].faints += 1

    def _author(self, side: int, line: Line) -> _Stay | None:
        cause = line.cause.id
        if not cause:
            return self._attackers[side]
        if cause in ("psn", "tox", "brn"):
            return self._authors.get((side, "status", line.arg(0)))
        if cause == "recoil":
            return None
        return self._authors.get((side, cause, "")) or self._named_foe(side, line)

    def _named_foe(self, side: int, line: Line) -> _Stay | None:
        """The holder of a Rocky Helmet or of Flame Body."""
        return self._active(1 - side) if parse_side(line.tags.get("of", "")) == 1 - side else None


_HANDLERS: Final[dict[str, Callable[[_Scorer, int, Line], None]]] = {
    **dict.fromkeys(("switch", "drag"), _Scorer.switch),
    **dict.fromkeys(("-sidestart", "-start", "-activate"), _Scorer.begin_effect),
    **dict.fromkeys(("-heal", "-sethp"), _Scorer.heal),
    "replace": _Scorer.unmask,
    "move": _Scorer.move,
    "-end": _Scorer.end_effect,
    "-status": _Scorer.status,
    "-damage": _Scorer.damage,
    "faint": _Scorer.faint,
}
