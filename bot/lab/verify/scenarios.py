"""Small written-out battles, for tests that ask real Showdown what should happen."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from bot.lab.verify.traces import Showdown, Trace
from engine.dex import STAT_NAMES, Dex, load_dex
from engine.formats import get_format


def _read_set(dex: Dex, text: str) -> dict[str, Any]:
    head, _, moves = text.partition(":")
    species, *details = head.split()
    if species not in dex.all_species:
        raise ValueError(f"{species!r} is not a species id")
    result: dict[str, Any] = {
        "species": dex.all_species[species].name,
        "ability": next(iter(dex.all_species[species].abilities), ""),
        "moves": moves.split(),
        "evs": dict.fromkeys(STAT_NAMES, 252 if dex.mechanics.has_dvs else 0),
    }
    if unknown := [move for move in result["moves"] if move not in dex.all_moves]:
        raise ValueError(f"{unknown[0]!r} is not a move id")
    return result | dict(_read_detail(dex, word) for word in details)


def _read_detail(dex: Dex, word: str) -> tuple[str, Any]:
    if word.startswith("@") and word[1:] in dex.all_items:
        return "item", word[1:]
    if word.startswith("L") and word[1:].isdigit():
        return "level", int(word[1:])
    if word == "gmax":
        return "gigantamax", True
    named = {
        "ability": dex.all_abilities,
        "nature": dex.all_natures,
        "teraType": dex.type_chart,
        "gender": ("M", "F"),
    }
    for key, names in named.items():
        if word in names:
            return key, word
    raise ValueError(f"{word!r} is no item, level, ability, nature, Tera type or gender")


@dataclass(frozen=True)
class Scenario:
    """Two teams and their choices. Sets need not be legal.

    A team is sets joined by "/". A set is `species details: moves`, in ids, where a detail is an ability, a
    nature, `@item`, `L50`, a Tera type such as `Fire`, `M`, `F` or `gmax`. A script is choices joined by ",":
    `tackle`, `tackle gimmick` (Tera or Dynamax), `tackle mega`, `tackle z`, or `switch 2` (the place in the
    team as written, also for a lead). A side that waits uses up no choice. One whose script has run out
    chooses at random, and a choice that the battle does not allow gives way to the first move, or else to a
    random one.
    """

    format: str
    team1: str
    script1: str
    team2: str
    script2: str
    # Steps after the start. By default, as many as the longer script has choices.
    steps: int = 0

    def trace(self, showdown: Showdown, luck: int, *, real_luck: bool = False, views: bool = False) -> Trace:
        dex = load_dex(get_format(self.format).mod)
        teams = [[_read_set(dex, text) for text in team.split("/")] for team in (self.team1, self.team2)]
        scripts = [
            [it.strip() for it in text.split(",") if it.strip()] for text in (self.script1, self.script2)
        ]
        steps = self.steps or max(map(len, scripts))
        return showdown.scripted(self.format, luck, teams, scripts, steps, real_luck=real_luck, views=views)

    def traces(
        self, showdown: Showdown, count: int, *, real_luck: bool = False, views: bool = False
    ) -> Iterator[Trace]:
        """The scenario under `count` different runs of luck."""
        return (self.trace(showdown, luck, real_luck=real_luck, views=views) for luck in range(count))
