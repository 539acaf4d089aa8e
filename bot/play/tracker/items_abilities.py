"""Items and abilities: whose they are when a line names one, and how they change hands."""

from typing import Final

from bot.play.tracker.line import Line, parse_name
from bot.play.tracker.lookup import ActiveHandlers, active_named
from bot.play.tracker.state import Active, BattleState, Effect, Pokemon, Repeats, Reveal
from engine.dex import to_id
from engine.probe.unannounced import knock_off_bars_items

_SWAPS: Final = frozenset({"trick", "switcheroo"})
_THEFTS: Final = frozenset({"thief", "covet", "magician", "pickpocket", "bestow"})
# These take an item without its holder using it up.
_REMOVALS: Final = _THEFTS | {"knockoff", "stealeat", "corrosivegas"}
# The new ability is a copy of the foe's.
_COPIES: Final = frozenset({"trace", "roleplay", "entrainment", "doodle"})
_ONCE_A_BATTLE: Final = frozenset({"intrepidsword", "dauntlessshield", "battlebond", "supersweetsyrup"})
# On these lines `[of]` names the other party, not the owner of the cause.
_SUBJECT_OWNS: Final = frozenset({"-heal", "-ability", "-immune"})


def began_with(state: BattleState, active: Active, item: str) -> None:
    """An item can only change by being shown, so the first that is shown is the one that it began with."""
    if active.pokemon.first_item is None and (item or active.pokemon.item is None):
        active.pokemon.first_item = item
        state.reveals.append(Reveal(active, "item", item))


def shows_item(state: BattleState, active: Active, item: str) -> None:
    if active.pokemon.item is None:
        began_with(state, active, item)
        active.pokemon.item = item
    elif active.pokemon.item != item and active.pokemon.item == active.before.item:
        # Two items under one name: one of them is an Illusion's.
        active.pokemon.item = active.pokemon.first_item = item
        state.reveals.append(Reveal(active, "item", item))


def _set_item(active: Active, item: str) -> None:
    active.lost_item = not item
    active.pokemon.item, active.first_move, active.repeats = item, "", Repeats()


def spend_unnamed_item(active: Active) -> None:
    """Natural Gift has no line for its berry."""
    pokemon = active.pokemon
    pokemon.last_item, pokemon.last_item_of = pokemon.item or "", pokemon if pokemon.item is None else None
    _set_item(active, "")


def _may_be_its_own(state: BattleState, owner: Pokemon, ability: str) -> bool:
    """As One also goes by the names of its parts, and a forme's ability is not the set's."""
    dex = state.dex
    first = dex.species(owner.first_species)
    possible = (*first.abilities, *(dex.species(first.battle_only).abilities if first.battle_only else ()))
    if not possible or ability in possible or ability not in dex.all_abilities:
        return True
    if "obtainableabilities" in state.format.team_rules:
        return False
    return ability not in dex.species(owner.species).abilities and not possible[0].startswith("asone")


def shows_ability(state: BattleState, active: Active, ability: str) -> None:
    if ability in _ONCE_A_BATTLE and (state.mechanics.entry_boosts_fire_once or ability == "battlebond"):
        active.pokemon.ability_spent = True
    if active.ability is not None or not state.mechanics.has_abilities or ability == "asone":
        return
    owner = active.ability_owner
    if owner.ability is not None or not _may_be_its_own(state, owner, ability):
        return
    owner.ability = ability
    stay = state.sides[owner.side].active
    if stay and stay.pokemon is owner:
        stay.proven |= ability != "illusion"
        state.reveals.append(Reveal(stay, "ability", ability))


def note_cause(state: BattleState, line: Line) -> None:
    """Credit the item or ability in a line's `[from]` to its owner."""
    cause = line.cause
    if cause.kind not in ("item", "ability") or line.kind == "-enditem":
        return
    subject = active_named(state, line.arg(0))
    by_subject = line.kind in _SUBJECT_OWNS or cause.id in _THEFTS
    owner = subject if by_subject else active_named(state, line.tags.get("of", "")) or subject
    if owner is None:
        return
    if cause.kind == "ability":
        shows_ability(state, owner, cause.id)
        if cause.id == "frisk" and subject is None and (foe := state.foe_of(owner)):
            # Up to gen 5 the line does not say whose item it is.
            shows_item(state, foe, to_id(line.arg(1)))
    elif cause.id == "stickybarb" and owner.pokemon.item == "" and (foe := state.foe_of(owner)):
        # It changes hands without a line.
        began_with(state, foe, cause.id)
        _set_item(foe, "")
        _set_item(owner, cause.id)
    elif cause.id != owner.pokemon.last_item and not cause.id.endswith("berry"):
        # A berry's own line says who ate it, which may not be who gains from it.
        shows_item(state, owner, cause.id)


def _item(state: BattleState, active: Active, line: Line) -> None:
    item, cause, foe = to_id(line.arg(1)), line.cause.id, state.foe_of(active)
    if cause in ("", "frisk"):
        shows_item(state, active, item)
        return
    if foe and (cause in _SWAPS or cause in _THEFTS):
        began_with(state, foe, item)
        if cause in _THEFTS:
            _set_item(foe, "")
    elif foe and cause == "pickup":
        foe.pokemon.last_item = ""
    else:
        if active.pokemon.last_item_of is active.pokemon:
            began_with(state, active, item)
        active.pokemon.last_item, active.pokemon.last_item_of = "", None
    if cause not in _SWAPS:
        began_with(state, active, "")
    lost = active.lost_item or (cause in _SWAPS and active.pokemon.item != "")
    _set_item(active, item)
    active.lost_item = lost


def _end_item(state: BattleState, active: Active, line: Line) -> None:
    item, cause, foe = to_id(line.arg(1)), line.cause.id, state.foe_of(active)
    if "weaken" in line.tags:
        # The second line of a resist berry.
        return
    if item == "micleberry" and _follow_micle(active, foe, line):
        return
    if "eat" in line.tags and active.cud and active.cud.name == item and not active.pokemon.item:
        active.cud = None
        return
    if "eat" in line.tags:
        active.cud = Effect(name=item)
    shows_item(state, active, item)
    _set_item(active, "")
    active.pokemon.item_knocked_off |= cause == "knockoff" and knock_off_bars_items(state.format.id)
    if foe and cause in _SWAPS:
        foe.lost_item &= foe.pokemon.first_item is not None
        began_with(state, foe, "")
    elif foe and cause == "stealeat":
        foe.pokemon.ate_berry = True
    elif cause not in _REMOVALS and cause != "incinerate" and (item != "airballoon" or cause == "fling"):
        active.pokemon.last_item, active.pokemon.last_item_of = item, None
        active.pokemon.ate_berry |= "eat" in line.tags
    if foe and cause == "fling" and item.endswith("berry") and state.using and state.using.hits:
        foe.pokemon.ate_berry = True


def _follow_micle(active: Active, foe: Active | None, line: Line) -> bool:
    """A Micle Berry has a second line, when its effect is used up. Whether this is that one."""
    if not line.tags:
        active.volatiles.pop("micleberry", None)
    elif "eat" in line.tags:
        # It is eaten after this turn's countdown.
        active.volatiles["micleberry"] = Effect(turns=3)
    elif foe and line.cause.id in ("stealeat", "fling"):
        foe.volatiles["micleberry"] = Effect(turns=2)
    return not line.tags


def _shows_stone(state: BattleState, active: Active, line: Line) -> None:
    """Mega Evolution and its like name their item last. Rayquaza needs none."""
    side = state.sides[active.side]
    side.mega_spent |= line.kind == "-mega"
    side.burst_spent |= line.kind == "-burst"
    if item := to_id(line.arg(1 if line.kind == "-primal" else 2)):
        shows_item(state, active, item)


def _ability(state: BattleState, active: Active, line: Line) -> None:
    ability, cause, foe = to_id(line.arg(1)), line.cause.id, state.foe_of(active)
    if not cause:
        shows_ability(state, active, ability)
        return
    if line.arg(2):
        shows_ability(state, active, to_id(line.arg(2)))
    if foe and cause in _COPIES:
        shows_ability(state, foe, ability)
    _replace_ability(active, ability)


def _replace_ability(active: Active, ability: str) -> None:
    active.ability, active.type_changed, active.fallen = ability, False, 0


def _end_ability(state: BattleState, active: Active, line: Line) -> None:
    if line.arg(1):
        shows_ability(state, active, to_id(line.arg(1)))
    if not line.cause.id or line.cause.id == "gastroacid":
        active.volatiles["gastroacid"] = Effect()


def swap_abilities(state: BattleState, active: Active, line: Line) -> None:
    foe = state.foe_of(active)
    if foe and line.arg(3):
        gained, given = to_id(line.arg(2)), to_id(line.arg(3))
        shows_ability(state, active, given)
        shows_ability(state, foe, gained)
        _replace_ability(active, gained)
        _replace_ability(foe, given)
    elif foe:
        # Up to gen 4 the line names neither.
        swapped = [(it.known_ability, it.ability_owner) for it in (foe, active)]
        for holder, (ability, owner) in zip((active, foe), swapped, strict=True):
            holder.ability, holder.ability_of = ability, owner


def spread_ability(state: BattleState, active: Active, line: Line) -> None:
    """Mummy and Lingering Aroma."""
    if foe := state.foe_of(active):
        if old := to_id(line.tags.get("ability", "")):
            shows_ability(state, foe, old)
        _replace_ability(foe, parse_name(line.arg(1)).id)


def shows_named(state: BattleState, active: Active, line: Line) -> None:
    """For a line whose second field may be the subject's `ability: ...` or `item: ...`."""
    name = parse_name(line.arg(1))
    if name.kind == "ability":
        shows_ability(state, active, name.id)
    elif name.kind == "item" and "consumed" not in line.tags and active.pokemon.item is None:
        shows_item(state, active, name.id)


ACTIVE_HANDLERS: Final[ActiveHandlers] = {
    "-item": _item,
    "-enditem": _end_item,
    "-ability": _ability,
    "-endability": _end_ability,
    "-block": shows_named,
    **dict.fromkeys(("-mega", "-primal", "-burst"), _shows_stone),
}
