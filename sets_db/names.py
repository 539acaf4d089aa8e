"""From a name as someone typed it to its id, or to an error with the nearest real name."""

import difflib
import unicodedata
from functools import cache
from typing import Final, Literal

from engine.dex import load_dex, to_id
from sets_db.errors import SetsError
from sets_db.table import DATA_DIR, read_document
from sets_db.text import quoted

Kind = Literal["species", "move", "item", "ability", "nature", "type"]

ALIASES_FILE: Final = "aliases.json.gz"
_NEWEST_MOD: Final = "gen9"


@cache
def _aliases() -> dict[str, str]:
    """The other spellings that Showdown takes, such as Landorus-T."""
    aliases: dict[str, str] = read_document(DATA_DIR / ALIASES_FILE)["aliases"]
    return aliases


@cache
def display_names(mod: str, kind: Kind) -> dict[str, str]:
    dex = load_dex(mod)
    if kind == "species":
        cosmetic = [
            name for entry in dex.all_species.values() for name in entry.raw.get("cosmeticFormes", [])
        ]
        return {to_id(name): name for name in cosmetic} | {
            key: row.name for key, row in dex.all_species.items()
        }
    if kind == "move":
        return {key: move.name for key, move in dex.all_moves.items()}
    if kind == "type":
        return {to_id(name): name for name in (*dex.type_chart, "Stellar")}
    table = {"item": dex.all_items, "ability": dex.all_abilities, "nature": dex.all_natures}[kind]
    return {key: row["name"] for key, row in table.items()}


def _spellings(name: str) -> list[str]:
    marked = name.replace("♀", "f").replace("♂", "m")
    return [to_id(unicodedata.normalize("NFKD", marked)), to_id(marked)]


def find_id(mod: str, kind: Kind, name: str) -> str | None:
    known = display_names(mod, kind)
    if name in known:
        return name
    spellings = _spellings(name)
    exact = next((key for key in spellings if key in known), None)
    return exact or next((_aliases()[key] for key in spellings if _aliases().get(key) in known), None)


def require_id(mod: str, kind: Kind, name: str) -> str:
    found = find_id(mod, kind, name)
    if found is not None:
        return found
    if find_id(_NEWEST_MOD, kind, name):
        raise SetsError(f"the {kind} {quoted(name)} does not exist in gen {load_dex(mod).gen}")
    raise SetsError(f"unknown {kind} {quoted(name)}{suggestion(name, display_names(mod, kind))}")


def suggestion(name: str, known: dict[str, str], likeness: float = 0.6) -> str:
    nearest = difflib.get_close_matches(_spellings(name[:60])[0], known, n=1, cutoff=likeness)
    return f"; did you mean {known[nearest[0]]}?" if nearest else ""


def held_species(mod: str, name: str) -> str | None:
    """The id that a table files a species under: no cosmetic or Gigantamax forme, nor one taken in battle."""
    key = find_id(mod, "species", name) or find_id(mod, "species", to_id(name).removesuffix("gmax"))
    if key is None:
        return None
    species = load_dex(mod).species(key.removesuffix("gmax"))
    # Ultra Necrozma needs an item, but comes from either of two formes.
    is_apart = species.raw.get("requiredItems") and isinstance(species.raw.get("battleOnly"), str)
    return species.battle_only if species.battle_only and not is_apart else species.id
