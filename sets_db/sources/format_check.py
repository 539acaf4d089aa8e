"""Noticing that a file is for another format, from its header, its name or the species in it."""

import re
from typing import Final

from engine.formats import FORMATS, Format
from sets_db.errors import SetsError
from sets_db.format_facts import allows_anything, table_format
from sets_db.legality import Legality
from sets_db.priors import builtin_prior
from sets_db.sources.source import Source
from sets_db.text import quoted

_FORMAT_ID: Final = re.compile(r"gen[0-9][a-z0-9]*")
# Fewer species than this say too little about the tier.
_LEAST_SPECIES: Final = 30
# Tiers move every month, so another format must fit this many times better before a file is refused.
_CLEARLY_BETTER: Final = 2.0
# Any better fit is enough if the format bans more than this share of what is used.
_MOST_BANNED: Final = 0.4


def check_metagame(metagame: str, format: Format) -> None:
    """`metagame` is the id in a chaos file. It may be a variant of the format, such as its suspect test."""
    is_variant = metagame.startswith(format.id) and metagame not in FORMATS
    if _FORMAT_ID.fullmatch(metagame) and not is_variant and not _suits(metagame, format):
        raise SetsError(f"its statistics are for {quoted(metagame)}, not {format.id}")


def check_file_name(origin: str, format: Format) -> None:
    named = [key for key in _FORMAT_ID.findall(origin.lower().rpartition("/")[2]) if key in FORMATS]
    if named and not any(_suits(key, format) for key in named):
        raise SetsError(
            f"its name says that it is for {named[0]}, not {format.id}; rename it if that is wrong"
        )


def check_usage(source: Source) -> None:
    format = source.format
    if source.kind != "statistics" or len(source.rows) < _LEAST_SPECIES or allows_anything(format):
        return

    def overlap(other: Format) -> float:
        prior = builtin_prior(other.id)
        return sum(min(float(row["usage"]), prior.usage(key)) for key, row in source.rows.items())

    others = [it for it in FORMATS.values() if it.mod == format.mod and not it.random_teams]
    allowed = Legality(format).species
    banned = sum(row["usage"] for key, row in source.rows.items() if key not in allowed)
    is_much_banned = banned > _MOST_BANNED * sum(row["usage"] for row in source.rows.values())
    likeliest = max(others, key=overlap)
    if overlap(likeliest) > (1 if is_much_banned else _CLEARLY_BETTER) * overlap(format):
        raise SetsError(f"its species are those of {likeliest.id}, not {format.id}; check --format")


def _suits(format_id: str, format: Format) -> bool:
    other = FORMATS.get(format_id)
    if other is None:
        return False
    return table_format(other) == table_format(format) or (
        allows_anything(format) and other.mod == format.mod
    )
