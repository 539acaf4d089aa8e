"""A prior under display names, for people."""

from typing import Any, Final

from engine.dex import load_dex, to_id
from sets_db.format_facts import lacking_traits
from sets_db.hidden_power import as_listed
from sets_db.marginals import KINDS, likeliest, marginals_of
from sets_db.megas import before_mega
from sets_db.names import Kind, display_names, held_species, require_id
from sets_db.priors import Prior
from sets_db.spreads import Spread, parse_spread
from sets_db.table import WeightedSet

_NAME_KINDS: Final[dict[str, Kind]] = {
    "moves": "move",
    "abilities": "ability",
    "items": "item",
    "tera_types": "type",
}


def summarise(prior: Prior, name: str, top: int) -> dict[str, Any]:
    mod = prior.format.mod
    key = held_species(mod, name) or require_id(mod, "species", name)
    sets = [WeightedSet(as_listed(entry.set), entry.weight) for entry in prior.sets_for(key)]
    sets.sort(key=lambda entry: -entry.weight)

    def label(kind: str, trait: str) -> str:
        if kind == "spreads":
            return _spread_label(parse_spread(trait))
        return display_names(mod, _NAME_KINDS[kind]).get(to_id(trait), trait or "No item")

    unused = lacking_traits(prior.format)
    shares = marginals_of(sets)
    species = display_names(mod, "species")
    return {
        "species": species[key],
        "format": prior.format.id,
        "source": prior.source if prior.knows(key) else "improvised from its learnset, as no data covers it",
        "usage": prior.usage_with_megas(key),
        "set_count": len(sets),
        **{
            kind: {label(kind, trait): round(share, 4) for trait, share in shares[kind].items()}
            if kind not in unused
            else {}
            for kind in KINDS
        },
        "teammates": {species.get(mate, mate): n for mate, n in likeliest(prior.teammates(key)).items()},
        "sets": [
            {
                "weight": round(entry.weight, 5),
                "level": entry.set.level,
                "moves": [label("moves", move) for move in entry.set.moves],
                "item": label("items", entry.set.item) if "items" not in unused else "",
                "ability": label("abilities", entry.set.ability) if "abilities" not in unused else "",
                "tera_type": entry.set.tera_type,
                "nature": entry.set.nature.capitalize(),
                "evs": entry.set.evs,
                "ivs": entry.set.ivs,
                "gigantamax": entry.set.gigantamax,
            }
            for entry in sets[:top]
        ],
    }


def top_threats(prior: Prior, top: int) -> dict[str, Any]:
    """The commonest species, each with its likeliest moves and item."""
    known = display_names(prior.format.mod, "species")
    threats = []
    dex = load_dex(prior.format.mod)
    held = dict.fromkeys(
        before_mega(dex, key).id if key in dex.all_species else key for key in prior.table.species
    )
    for key in sorted(filter(known.__contains__, held), key=prior.usage_with_megas, reverse=True)[:top]:
        summary = summarise(prior, key, 0)
        moves, item = list(summary["moves"])[:4], next(iter(summary["items"]), "")
        threats.append(
            {"species": summary["species"], "usage": summary["usage"], "moves": moves, "item": item}
        )
    return {"format": prior.format.id, "source": prior.source, "threats": threats}


def _spread_label(spread: Spread) -> str:
    return f"{spread.nature.capitalize()} {'/'.join(map(str, spread.evs))}".strip()
