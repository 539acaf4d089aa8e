"""Sets that the prior lacks, made from its nearest ones when the evidence calls for them."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any, Final

from bot.play.tracker.sets import with_plain_moves
from engine.dex import STAT_NAMES, Dex
from engine.formats import Format
from engine.sets import PokemonSet
from sets_db.spreads import likely_spreads, with_spread

_COMMON_ITEMS: Final = (
    "choicescarf",
    "choiceband",
    "choicespecs",
    "heavydutyboots",
    "assaultvest",
    "lifeorb",
    "leftovers",
    "expertbelt",
    "eviolite",
    "",
)
_NEVER_HIDDEN: Final = ("Normal", "Fairy", "Stellar", "???")
_MOST_EVS: Final = 252
_MOST_POINTS: Final = 32


def with_move(
    dex: Dex, guess: PokemonSet, move_id: str, keep: Collection[str], shares: Mapping[str, float]
) -> PokemonSet:
    """The set with this move in place of the unseen one that it most resembles, or else the rarest."""
    if move_id == "frustration":
        guess = replace(guess, happiness=0)
    if len(guess.moves) < 4:
        return _with_moves(dex, guess, (*guess.moves, move_id))
    new = dex.move(move_id)

    def claim(held: str) -> tuple[bool, float]:
        old = dex.move(held)
        same_kind = (old.category == "Status") == (new.category == "Status")
        same_job = same_kind and old.type == new.type and new.category != "Status"
        return held in keep, shares.get(held, 0.0) - 0.3 * same_kind - 0.6 * same_job

    dropped = min(guess.moves, key=claim)
    return _with_moves(dex, guess, (move_id if held == dropped else held for held in guess.moves))


def _with_moves(dex: Dex, guess: PokemonSet, moves: Iterable[str]) -> PokemonSet:
    return with_plain_moves(dex.mechanics, replace(guess, moves=tuple(sorted(moves))))


def with_field(guess: PokemonSet, name: str, value: Any) -> PokemonSet:
    return replace(guess, **{name: value})


def with_extremes(dex: Dex, guess: PokemonSet, stat: int) -> tuple[PokemonSet, PokemonSet]:
    """The set with the least and with the most of this stat, and of HP, that any spread gives."""

    def nature(change: str) -> str:
        fitting = (key for key, it in dex.all_natures.items() if it.get(change) == STAT_NAMES[stat])
        return next(fitting, guess.nature) if dex.mechanics.has_natures else guess.nature

    most = _MOST_POINTS if dex.mechanics.has_stat_points else _MOST_EVS
    return (
        replace(guess, evs=(0,) * 6, ivs=(0,) * 6, nature=nature("minus")),
        replace(guess, evs=(most,) * 6, ivs=(31,) * 6, nature=nature("plus")),
    )


def with_one_change(
    dex: Dex, format: Format, guess: PokemonSet, fixed: Collection[str]
) -> Iterator[PokemonSet]:
    """The set with one thing changed, leaving alone the fields in `fixed`."""
    if not dex.mechanics.has_items:
        return
    species = dex.species(guess.species)
    if "item" not in fixed and not species.raw.get("requiredItems"):
        for item in _COMMON_ITEMS:
            if (
                item != guess.item
                and (not item or item in dex.all_items)
                and (item != "eviolite" or species.raw.get("nfe"))
            ):
                yield replace(guess, item=item)
    if "ability" not in fixed:
        yield from (replace(guess, ability=other) for other in species.abilities if other != guess.ability)
    if guess.hidden_power_type:
        kinds = (it for it in dex.type_chart if it not in _NEVER_HIDDEN and it != guess.hidden_power_type)
        yield from (replace(guess, hidden_power_type=kind) for kind in kinds)
    if not format.random_teams:
        for item in ("leftovers", "choicescarf"):
            # The usual spreads of a sturdy set, then of a fast one.
            for spread in likely_spreads(dex, replace(guess, item=item)):
                yield with_spread(dex, guess, spread)
