"""Showing a player's own Zoroark as itself. The log shows its disguise even to its owner."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from bot.play.tracker.line import parse_condition, parse_details, parse_side
from bot.play.tracker.lookup import family
from bot.play.tracker.tracker import read_line
from engine.dex import Dex, load_dex, to_id
from engine.formats import Format
from engine.sets import PokemonSet, compute_stats
from sets_db.priors import load_prior

_PERCENT = 100


@dataclass
class _Stay:
    """The lines from one Pokémon's coming in to the next one's."""

    first_line: int
    ident: str
    details: str
    max_hp: int
    moves: set[str] = field(default_factory=set)
    # The ident and the details that came out when its Illusion broke.
    revealed: tuple[str, str] | None = None

    @property
    def species(self) -> str:
        return parse_details(self.details).species


def unmask(format: Format, lines: Sequence[str], side: int, team: Sequence[PokemonSet] = ()) -> list[str]:
    """`team` is the side's real sets, if they are known. An unmasked switch gains a `[disguise]` tag."""
    dex, stays = load_dex(format.mod), list(_stays(lines, side))
    unmasked = list(lines)
    if (user := _illusion_user(dex, lines, side, stays, team)) is None:
        return unmasked
    ident, details = user
    species = parse_details(details).species
    sets = {family(dex, it.species): it for it in team}

    def max_hps(name: str, known_stays: Iterable[_Stay]) -> set[int]:
        real = sets.get(family(dex, name))
        return {compute_stats(dex, real)[0]} if real else {it.max_hp for it in known_stays}

    # HP in percent says nothing.
    own_hps = max_hps(species, (it for it in stays if it.revealed)) - {_PERCENT}
    own_set = sets.get(family(dex, species))
    own_moves = set(own_set.moves) if own_set else _usual_moves(format, species)
    for stay, end in zip(stays, [*(it.first_line for it in stays[1:]), len(lines)], strict=True):
        if family(dex, stay.species) == family(dex, species):
            continue
        shown_hps = max_hps(stay.species, (it for it in stays if it.ident == stay.ident))
        shown_set = sets.get(family(dex, stay.species))
        shown_moves = set(shown_set.moves) if shown_set else load_prior(format).learnable(stay.species)
        has_its_hp = stay.max_hp in own_hps and shown_hps != {stay.max_hp}
        has_its_move = bool(shown_moves and stay.moves & (own_moves - shown_moves))
        if stay.revealed or has_its_hp or has_its_move:
            _rename(unmasked, stay, end, ident, details)
    return unmasked


def _stays(lines: Sequence[str], side: int) -> Iterator[_Stay]:
    """Each is complete only once all have been given."""
    stay = None
    for number, line in enumerate(map(read_line, lines)):
        if line is None or parse_side(line.arg(0)) != side:
            continue
        if line.kind in ("switch", "drag") and line.arg(1):
            yield (stay := _Stay(number, line.arg(0), line.arg(1), _max_hp(line.arg(2))))
        elif stay and line.kind == "replace":
            stay.revealed = line.arg(0), line.arg(1)
        elif stay and line.kind == "-transform":
            stay = None
        elif stay and line.kind == "move" and "from" not in line.tags:
            stay.moves.add(to_id(line.arg(1)))


def _max_hp(condition: str) -> int:
    try:
        return parse_condition(condition).max_hp
    except ValueError:
        return _PERCENT


def _illusion_user(
    dex: Dex, lines: Sequence[str], side: int, stays: list[_Stay], team: Sequence[PokemonSet]
) -> tuple[str, str] | None:
    """Its ident and details: from a broken Illusion, or else from the team or the preview."""
    if revealed := next((stay.revealed for stay in stays if stay.revealed), None):
        return revealed
    previewed = [line.split("|")[3] for line in lines if line.startswith(f"|poke|p{side + 1}|")]
    told = [f"{dex.species(it.species).name}, L{it.level}" for it in team if it.ability == "illusion"]
    for details in told if team else previewed:
        species = dex.all_species.get(to_id(parse_details(details).species))
        if species and "illusion" in species.abilities:
            as_itself = ((it.ident, it.details) for it in stays if it.species == species.name)
            return next(as_itself, (f"p{side + 1}a: {species.raw['baseSpecies']}", details))
    return None


def _usual_moves(format: Format, species: str) -> set[str]:
    return {move for entry in load_prior(format).sets_for(species) for move in entry.set.moves}


def _rename(lines: list[str], stay: _Stay, end: int, ident: str, details: str) -> None:
    for number in range(stay.first_line, end):
        fields = lines[number].split("|")
        lines[number] = "|".join(
            it.replace(stay.ident, ident) if it.endswith(stay.ident) else it for it in fields
        )
    fields = lines[stay.first_line].split("|")
    tera = [part for part in stay.details.split(", ") if part.startswith("tera:")]
    fields[3] = ", ".join([part for part in details.split(", ") if not part.startswith("tera:")] + tera)
    lines[stay.first_line] = "|".join([*fields, f"[disguise] {stay.species}"])
