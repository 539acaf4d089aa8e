"""What a build may not change: what `--lock` names, and all that a partial team already says."""

from collections.abc import Iterable

from bot.errors import ForewarnError
from bot.lab.teams.lineup import MOVE_SLOTS, PARTS, WHOLE_SET, Lineup, Slot, species_name
from engine.dex import load_dex, to_id
from engine.formats import Format
from engine.sets import HIDDEN_POWER
from sets_db.format_facts import full_team_size
from sets_db.names import find_id
from sets_db.teams.member import Member


def is_partial(lineup: Lineup, format: Format) -> bool:
    return len(lineup) < full_team_size(format) or not all(slot.set.moves for slot in lineup)


def with_locks(lineup: Lineup, locks: Iterable[str], format: Format) -> Lineup:
    """A lock is MEMBER or MEMBER:PART."""
    slots = [_as_written(slot, format) for slot in lineup] if is_partial(lineup, format) else list(lineup)
    for lock in locks:
        # The name of Type: Null has a colon of its own.
        member, _, part = lock.rpartition(":")
        if not member or _places(lineup, lock, format):
            member, part = lock, ""
        places = _places(lineup, member, format)
        if not places:
            names = ", ".join(species_name(slot.set, format) for slot in lineup)
            raise ForewarnError(f"cannot lock {lock!r}: name one of {names}, or its place from 1")
        for place in places:
            slots[place] = _locking(slots[place], part, format)
    return tuple(slots)


def _as_written(slot: Slot, format: Format) -> Slot:
    blank = Member(format, slot.set.species).as_set()
    written = [part for part, field in PARTS.items() if getattr(slot.set, field) != getattr(blank, field)]
    # The reader fills these in, so one that was written cannot be told from one that was left out.
    if len(slot.set.moves) == MOVE_SLOTS:
        written += ["ability", "tera", "ivs"]
    return slot.locking(*written, moves=slot.set.moves)


def _places(lineup: Lineup, name: str, format: Format) -> list[int]:
    dex, wanted = load_dex(format.mod), name.strip().casefold()
    species = find_id(format.mod, "species", name)
    return [
        place
        for place, slot in enumerate(lineup)
        if (wanted and wanted in (str(place + 1), slot.nickname.casefold()))
        or species in (slot.set.species, dex.species(slot.set.species).base_species)
    ]


def _locking(slot: Slot, part: str, format: Format) -> Slot:
    if not part:
        return slot.locking(*WHOLE_SET) if slot.set.moves else slot.locking()
    if to_id(part) in ("species", *WHOLE_SET):
        return slot.locking(to_id(part))
    move = find_id(format.mod, "move", part) or ""
    # A set keeps Hidden Power's type apart from its moves.
    move = HIDDEN_POWER if move.startswith(HIDDEN_POWER) else move
    if move in slot.set.moves:
        return slot.locking(moves=(move,))
    raise ForewarnError(
        f"cannot lock {part.strip()!r} of {species_name(slot.set, format)}: "
        f"name a move that it has, or one of species, {', '.join(WHOLE_SET)}"
    )
