"""Joining the exported data to the classes that give moves, abilities and items their behaviour."""

from typing import Any, Final

from mypy_extensions import i64

from engine.dex import Dex, MoveData
from engine.move import Move, Secondary
from engine.passive import Passive
from engine.rules.abilities.defense import defense_abilities
from engine.rules.abilities.entry import entry_abilities
from engine.rules.abilities.offense import offense_abilities
from engine.rules.abilities.resilience import resilience_abilities
from engine.rules.abilities.retaliation import retaliation_abilities
from engine.rules.abilities.shapes import shape_abilities
from engine.rules.abilities.tempo import tempo_abilities
from engine.rules.abilities.upkeep import upkeep_abilities
from engine.rules.conditions import VOLATILE_BITS, volatiles
from engine.rules.items.berries import berries
from engine.rules.items.consumables import consumables
from engine.rules.items.gear import TypeBooster, gear
from engine.rules.moves.adaptive import adaptive_moves
from engine.rules.moves.calling import calling_moves
from engine.rules.moves.dynamax import max_moves
from engine.rules.moves.field_effects import field_moves
from engine.rules.moves.healing import healing_moves
from engine.rules.moves.hindrance import hindrance_moves
from engine.rules.moves.identity import identity_moves
from engine.rules.moves.power import power_moves
from engine.rules.moves.protection import protection_moves
from engine.rules.moves.stages import stage_moves
from engine.rules.moves.theft import theft_moves
from engine.rules.moves.timing import timing_moves
from engine.rules.names import Z_EFFECT_NAMES
from engine.rules.past.abilities import past_abilities
from engine.rules.past.attacks import past_attacks
from engine.rules.past.items import past_items
from engine.rules.past.status_moves import past_status_moves
from engine.rules.traits import Ability, Flag, Hook, Item, MoveTrait
from engine.terms import STATUS_NAMES, pack_boosts, type_number

# By Showdown's names: the flags of a move, and the fields that it has or lacks.
_MOVE_FLAGS: Final = {
    "bite": Flag.BITE, "bullet": Flag.BULLET, "bypasssub": Flag.BYPASS_SUBSTITUTE, "charge": Flag.CHARGE,
    "contact": Flag.CONTACT, "dance": Flag.DANCE, "defrost": Flag.DEFROST, "futuremove": Flag.FUTURE,
    "gravity": Flag.GRAVITY, "heal": Flag.HEAL, "minimize": Flag.MINIMIZE, "mustpressure": Flag.MUST_PRESSURE,
    "pledgecombo": Flag.PLEDGE, "powder": Flag.POWDER, "protect": Flag.PROTECT, "pulse": Flag.PULSE,
    "punch": Flag.PUNCH, "recharge": Flag.RECHARGE, "reflectable": Flag.REFLECTABLE, "slicing": Flag.SLICING,
    "sound": Flag.SOUND, "wind": Flag.WIND,
}  # fmt: skip
_MOVE_TRAITS: Final = {
    "failmefirst": MoveTrait.FAIL_ME_FIRST, "mirror": MoveTrait.MIRRORED, "noassist": MoveTrait.NO_ASSIST,
    "noparentalbond": MoveTrait.NO_PARENTAL_BOND, "snatch": MoveTrait.SNATCHED,
    "cantusetwice": MoveTrait.NOT_TWICE, "failcopycat": MoveTrait.FAIL_COPYCAT,
    "failencore": MoveTrait.FAIL_ENCORE, "failinstruct": MoveTrait.FAIL_INSTRUCT,
    "failmimic": MoveTrait.FAIL_MIMIC, "nosketch": MoveTrait.NO_SKETCH,
    "nosleeptalk": MoveTrait.NO_SLEEP_TALK,
}  # fmt: skip
_MOVE_FIELDS: Final = {
    "breaksProtect": Flag.BREAKS_PROTECT, "callsMove": Flag.CALLS_MOVE, "chloroblastRecoil": Flag.COSTS_HALF,
    "forceSwitch": Flag.FORCE_SWITCH, "hasCrashDamage": Flag.CRASHES,
    "hasSheerForceBoost": Flag.SHEER_FORCE_BOOST, "ignoreAbility": Flag.IGNORE_ABILITY,
    "ignoreDefensive": Flag.IGNORE_DEFENSE, "ignoreEvasion": Flag.IGNORE_EVASION,
    "ignoreImmunity": Flag.IGNORE_IMMUNITY, "isMax": Flag.MAX, "mindBlownRecoil": Flag.COSTS_HALF,
    "multiaccuracy": Flag.MULTI_ACCURACY, "multihit": Flag.MULTI_HIT, "ohko": Flag.OHKO,
    "overrideDefensiveStat": Flag.HITS_DEFENSE, "overrideOffensivePokemon": Flag.USES_TARGET_ATTACK,
    "overrideOffensiveStat": Flag.USES_DEFENSE, "self": Flag.HAS_SELF, "selfSwitch": Flag.SELF_SWITCH,
    "sleepUsable": Flag.SLEEP_USABLE, "thawsTarget": Flag.THAWS_TARGET, "willCrit": Flag.ALWAYS_CRIT,
    "neverCrits": Flag.NEVER_CRIT, "noDamageVariance": Flag.NO_ROLL,
}  # fmt: skip
_SELF_DESTRUCTION: Final = {"always": Flag.EXPLODES, "ifHit": Flag.FAINTS_ON_HIT}
_SPARING_MOVES: Final = ("falseswipe", "holdback")
_ABILITY_FLAGS: Final = {
    "breakable": Ability.BREAKABLE, "cantsuppress": Ability.CANNOT_SUPPRESS,
    "failroleplay": Ability.NO_ROLE_PLAY, "failskillswap": Ability.NO_SKILL_SWAP,
    "noentrain": Ability.NO_ENTRAIN, "notrace": Ability.NO_TRACE, "notransform": Ability.NO_TRANSFORM,
}  # fmt: skip
_ITEM_FIELDS: Final = {
    "ignoreKlutz": Item.IGNORES_KLUTZ,
    "isBerry": Item.BERRY,
    "isChoice": Item.CHOICE,
    "isGem": Item.GEM,
}
_TYPED_ITEMS: Final = {"onPlate": "arceus", "onMemory": "silvally", "onDrive": "genesect"}
_HOOK_METHODS: Final = {
    Hook.ENTRY: "on_start on_entry",
    Hook.UPDATE: "on_update",
    Hook.LULL: "on_lull",
    Hook.RESIDUAL: "on_residual",
    Hook.SPEED: "speed_factor",
    Hook.ORDER: "priority_bonus precedence",
    Hook.TRAPS: "traps",
    Hook.MODIFY: "modify_move modify_type",
    Hook.FORBIDS: "forbids",
    Hook.BEFORE_HIT: "before_hit",
    Hook.ABSORBS: "absorbs",
    Hook.ACCURACY: "accuracy_factor evasion_factor",
    Hook.OFFENSE: "crit_bonus power_factor attack_factor damage_factor",
    Hook.DEFENSE: "foe_power_factor foe_attack_factor defense_factor shields taken_factor",
    Hook.DAMAGE: "on_damage",
    Hook.STRUCK: "on_hit on_damaging_hit on_substitute_hit after_struck",
    Hook.DEALT: "after_dealing after_success",
    Hook.BOOSTS: "change_boosts on_drop after_boosts after_foe_boosts",
    Hook.ATTEMPT: "on_attempt",
    Hook.AFTER_MOVE: "after_move",
}


class Catalog:
    """Each entry is handed out once, to the `Rules` that owns the catalog. An older generation revises it."""

    def __init__(self, dex: Dex) -> None:
        mechanics = dex.mechanics
        self.dex = dex
        self.moves = {
            **power_moves(), **adaptive_moves(), **timing_moves(), **protection_moves(), **field_moves(),
            **healing_moves(), **stage_moves(), **hindrance_moves(), **identity_moves(), **theft_moves(),
            **calling_moves(dex), **max_moves(), **past_attacks(), **past_status_moves(),
        }  # fmt: skip
        self.abilities = {
            **offense_abilities(mechanics), **defense_abilities(), **retaliation_abilities(),
            **resilience_abilities(mechanics), **entry_abilities(mechanics),
            **tempo_abilities(), **upkeep_abilities(),
            **shape_abilities(), **past_abilities(),
        }  # fmt: skip
        self.items = {**gear(mechanics), **consumables(), **berries(), **past_items(dex)}
        self.volatiles = volatiles()
        self.plates_are_bound = True

    def move(self, data: MoveData) -> Move:
        move = self.moves.get(data.id) or Move()
        raw = data.raw
        move.flags |= _bits(_MOVE_FLAGS, data.flags) | _bits(_MOVE_FIELDS, raw)
        move.traits |= _bits(_MOVE_TRAITS, data.flags) | (MoveTrait.Z if "isZ" in raw else 0)
        move.traits |= MoveTrait.STRUGGLE_RECOIL if "struggleRecoil" in raw else 0
        move.traits |= MoveTrait.SPARES_ICE if raw.get("ohko") == "Ice" else 0
        move.flags |= _SELF_DESTRUCTION.get(raw.get("selfdestruct", ""), 0)
        if data.id in _SPARING_MOVES:
            move.flags |= Flag.SPARES
        move.boosts = pack_boosts(raw.get("boosts", {}))
        move.status = STATUS_NAMES.index(raw.get("status", ""))
        move.volatile = VOLATILE_BITS.get(raw.get("volatileStatus", ""), 0)
        move.closing_boosts = pack_boosts(raw.get("selfBoost", {}).get("boosts", {}))
        move.max_power = raw.get("maxMove", {}).get("basePower", 0)
        as_z_move = raw.get("zMove", {})
        move.z_power = as_z_move.get("basePower", 0)
        move.z_boosts = pack_boosts(as_z_move.get("boost", {}))
        move.z_effect = Z_EFFECT_NAMES.index(as_z_move.get("effect", ""))
        move.secondaries = [_secondary(entry) for entry in raw.get("secondaries", [])]
        own = raw.get("self", {})
        if "chance" in own:
            move.secondaries = [_secondary({"chance": own["chance"], "self": own})]
        else:
            move.self_boosts = pack_boosts(own.get("boosts", {}))
            move.self_volatile = VOLATILE_BITS.get(own.get("volatileStatus", ""), 0)
        if move.secondaries:
            move.flags |= Flag.HAS_SECONDARY
        return move

    def ability(self, key: str) -> Passive:
        raw = self._data("ability", self.dex.all_abilities, key)
        ability = self.abilities.get(key) or Passive()
        ability.traits |= _bits(_ABILITY_FLAGS, raw.get("flags", []))
        ability.hooks = _hooks_of(ability) | (Hook.OFFENSE if ability.traits & Ability.HUSTLE else 0)
        return ability

    def item(self, key: str) -> Passive:
        raw = self._data("item", self.dex.all_items, key)
        item = self.items.get(key) or Passive()
        for field, family in _TYPED_ITEMS.items():
            if field in raw and "zMove" not in raw:
                if family == "arceus":
                    item = TypeBooster(1 << int(type_number(raw[field])))
                item.type = type_number(raw[field])
                item.type_for = family
                item.bound_to = family if self.plates_are_bound else ""
        item.traits |= _bits(_ITEM_FIELDS, raw)
        if item.traits & Item.GEM:
            item.type = type_number(raw["name"].split()[0])
        gift = raw.get("naturalGift", {})
        item.gift_power = gift.get("basePower", 0)
        item.gift_type = type_number(gift.get("type", ""))
        fling = raw.get("fling", {})
        item.fling_power = fling.get("basePower", 0)
        item.fling_status = STATUS_NAMES.index(fling.get("status", ""))
        item.fling_volatile = VOLATILE_BITS.get(fling.get("volatileStatus", ""), 0)
        item.hooks = _hooks_of(item)
        return item

    def _data(self, kind: str, table: dict[str, dict[str, Any]], key: str) -> dict[str, Any]:
        if key not in table:
            self.dex.warn_unknown(kind, key)
        return table.get(key, {})


def _bits(table: dict[str, int], present: Any) -> i64:
    bits = 0
    for name, bit in table.items():
        if name in present:
            bits |= bit
    return bits


def _secondary(raw: dict[str, Any]) -> Secondary:
    return Secondary(
        raw.get("chance", 100),
        STATUS_NAMES.index(raw.get("status", "")),
        VOLATILE_BITS.get(raw.get("volatileStatus", ""), 0),
        pack_boosts(raw.get("boosts", {})),
        pack_boosts(raw.get("self", {}).get("boosts", {})),
    )


def _hooks_of(passive: Passive) -> i64:
    hooks = 0
    for hook, names in _HOOK_METHODS.items():
        for name in names.split():
            if getattr(type(passive), name) is not getattr(Passive, name):
                hooks |= hook
    return hooks
