"""Bits that mark moves, abilities and items for the rules that test them. The classes are only namespaces."""

from typing import Final


class Flag:
    """Bits of `Move.flags` and `Use.flags`."""

    CONTACT: Final = 1 << 0
    PROTECT: Final = 1 << 1
    REFLECTABLE: Final = 1 << 2
    SOUND: Final = 1 << 3
    PUNCH: Final = 1 << 4
    BITE: Final = 1 << 5
    BULLET: Final = 1 << 6
    PULSE: Final = 1 << 7
    SLICING: Final = 1 << 8
    WIND: Final = 1 << 9
    POWDER: Final = 1 << 10
    DANCE: Final = 1 << 11
    HEAL: Final = 1 << 12
    DEFROST: Final = 1 << 13
    GRAVITY: Final = 1 << 14
    MINIMIZE: Final = 1 << 15
    BYPASS_SUBSTITUTE: Final = 1 << 16
    CHARGE: Final = 1 << 17
    RECHARGE: Final = 1 << 18
    FUTURE: Final = 1 << 19
    MUST_PRESSURE: Final = 1 << 20
    PLEDGE: Final = 1 << 21
    ALWAYS_CRIT: Final = 1 << 22
    IGNORE_ABILITY: Final = 1 << 23
    IGNORE_DEFENSE: Final = 1 << 24
    IGNORE_EVASION: Final = 1 << 25
    IGNORE_IMMUNITY: Final = 1 << 26
    MULTI_HIT: Final = 1 << 27
    MULTI_ACCURACY: Final = 1 << 28
    BREAKS_PROTECT: Final = 1 << 29
    THAWS_TARGET: Final = 1 << 30
    SLEEP_USABLE: Final = 1 << 31
    CALLS_MOVE: Final = 1 << 32
    CRASHES: Final = 1 << 33
    SELF_SWITCH: Final = 1 << 34
    FORCE_SWITCH: Final = 1 << 35
    EXPLODES: Final = 1 << 36
    FAINTS_ON_HIT: Final = 1 << 37
    OHKO: Final = 1 << 38
    MAX: Final = 1 << 39
    SHEER_FORCE_BOOST: Final = 1 << 40
    # It does something for its user with each hit.
    HAS_SELF: Final = 1 << 41
    COSTS_HALF: Final = 1 << 42
    FIXED_DAMAGE: Final = 1 << 43
    USES_DEFENSE: Final = 1 << 44
    USES_TARGET_ATTACK: Final = 1 << 45
    HITS_DEFENSE: Final = 1 << 46
    # It leaves 1 HP.
    SPARES: Final = 1 << 47
    # Its damage is no plain roll, or does not follow from a position.
    IRREGULAR: Final = 1 << 48
    HAS_SECONDARY: Final = 1 << 49
    NEVER_CRIT: Final = 1 << 50
    NO_ROLL: Final = 1 << 51


class MoveTrait:
    """Bits of `Move.traits`, which unlike its flags no use of it changes."""

    NOT_TWICE: Final = 1 << 0
    FAIL_COPYCAT: Final = 1 << 1
    FAIL_ENCORE: Final = 1 << 2
    FAIL_INSTRUCT: Final = 1 << 3
    FAIL_MIMIC: Final = 1 << 4
    NO_SKETCH: Final = 1 << 5
    NO_SLEEP_TALK: Final = 1 << 6
    BRACES: Final = 1 << 7
    PREPARES: Final = 1 << 8
    # It overrides `usable_by`.
    CONDITIONAL: Final = 1 << 9
    # A guard that stops only attacks.
    LETS_STATUS_BY: Final = 1 << 10
    FAIL_ME_FIRST: Final = 1 << 11
    MIRRORED: Final = 1 << 12
    NO_ASSIST: Final = 1 << 13
    NO_PARENTAL_BOND: Final = 1 << 14
    SNATCHED: Final = 1 << 15
    Z: Final = 1 << 16
    # A status move that Taunt and Assault Vest allow.
    UNTAUNTED: Final = 1 << 17
    # Sheer Cold since gen 7.
    SPARES_ICE: Final = 1 << 18
    # Its recoil is a quarter of the user's HP.
    STRUGGLE_RECOIL: Final = 1 << 19


class Mark:
    """Bits of `Use.marks`."""

    # Something other than a fresh choice started it.
    CALLED: Final = 1 << 0
    CALLED_ASLEEP: Final = 1 << 1
    BOUNCED: Final = 1 << 2
    DANCED: Final = 1 << 3
    MAXED: Final = 1 << 4
    PRANKSTER: Final = 1 << 5
    INFILTRATES: Final = 1 << 6
    SHEER_FORCE: Final = 1 << 7
    SERENE_GRACE: Final = 1 << 8
    EXTRA_FLINCH: Final = 1 << 9
    SCRAPPY: Final = 1 << 10
    TYPE_CHANGED: Final = 1 << 11
    STELLAR: Final = 1 << 12
    CRIT: Final = 1 << 13
    # A Max Move or a Z-Move went through a guard.
    PIERCED: Final = 1 << 14
    LANDED: Final = 1 << 15
    SELF_DROPPED: Final = 1 << 16
    # Parental Bond gave it a second hit.
    BONDED: Final = 1 << 17
    # With contact, it goes through a guard as a Max Move does.
    DRILLS: Final = 1 << 18
    PURSUING: Final = 1 << 19
    SNATCHED: Final = 1 << 20
    Z_POWERED: Final = 1 << 21
    # Champions: an earlier hit broke a Disguise.
    DISGUISED: Final = 1 << 22
    # Its damage is only being worked out, so nothing is said of it and no berry weakens it.
    RECKONED: Final = 1 << 23


class Ability:
    """Bits of an ability's `Passive.traits`."""

    BREAKABLE: Final = 1 << 0
    CANNOT_SUPPRESS: Final = 1 << 1
    NO_TRANSFORM: Final = 1 << 2
    NO_TRACE: Final = 1 << 3
    NO_ENTRAIN: Final = 1 << 4
    NO_ROLE_PLAY: Final = 1 << 5
    NO_SKILL_SWAP: Final = 1 << 6
    ADAPTABILITY: Final = 1 << 7
    AURA: Final = 1 << 8
    AURA_BREAK: Final = 1 << 9
    CLOUD_NINE: Final = 1 << 10
    COMATOSE: Final = 1 << 11
    CORROSION: Final = 1 << 12
    DAMP: Final = 1 << 13
    DANCER: Final = 1 << 14
    EARLY_BIRD: Final = 1 << 15
    EMERGENCY_EXIT: Final = 1 << 16
    GAS: Final = 1 << 17
    GLUTTONY: Final = 1 << 18
    GORILLA: Final = 1 << 19
    GUARD_DOG: Final = 1 << 20
    GUTS: Final = 1 << 21
    HAIL_PROOF: Final = 1 << 22
    HUSTLE: Final = 1 << 23
    ILLUSION: Final = 1 << 24
    KLUTZ: Final = 1 << 25
    LEVITATE: Final = 1 << 26
    LIQUID_OOZE: Final = 1 << 27
    MAGIC_BOUNCE: Final = 1 << 28
    MAGIC_GUARD: Final = 1 << 29
    NO_CRITS: Final = 1 << 30
    NO_GUARD: Final = 1 << 31
    POWDER_PROOF: Final = 1 << 32
    PRANKSTER: Final = 1 << 33
    PRESSURE: Final = 1 << 34
    PUPPETEER: Final = 1 << 35
    QUICK_FEET: Final = 1 << 36
    RIPEN: Final = 1 << 37
    ROOTED: Final = 1 << 38
    RUINS_ATK: Final = 1 << 39
    RUINS_DEF: Final = 1 << 40
    RUINS_SPA: Final = 1 << 41
    RUINS_SPD: Final = 1 << 42
    SAND_PROOF: Final = 1 << 43
    SHIELD_DUST: Final = 1 << 44
    STEADFAST: Final = 1 << 45
    STICKY_HOLD: Final = 1 << 46
    # Its answer to a hit comes before Rocky Helmet's.
    STRIKES_FIRST: Final = 1 << 47
    TERA_SHELL: Final = 1 << 48
    TRUANT: Final = 1 << 49
    UNAWARE: Final = 1 << 50
    UNBURDEN: Final = 1 << 51
    UNNERVE: Final = 1 << 52
    WONDER_SKIN: Final = 1 << 53
    GULP_MISSILE: Final = 1 << 54
    MEGA_SOL: Final = 1 << 55
    # Gen 4: Simple counts each stage twice, and Magic Guard is never fully paralysed.
    DOUBLES_STAGES: Final = 1 << 56
    NEVER_NUMB: Final = 1 << 57


class Item:
    """Bits of an item's `Passive.traits`."""

    BERRY: Final = 1 << 0
    # A berry that does something.
    EDIBLE: Final = 1 << 1
    CHOICE: Final = 1 << 2
    GEM: Final = 1 << 3
    IGNORES_KLUTZ: Final = 1 << 4
    ABILITY_SHIELD: Final = 1 << 5
    AIR_BALLOON: Final = 1 << 6
    ASSAULT_VEST: Final = 1 << 7
    BIG_ROOT: Final = 1 << 8
    BINDING_BAND: Final = 1 << 9
    BLUNDER_POLICY: Final = 1 << 10
    BOOSTER: Final = 1 << 11
    BOOTS: Final = 1 << 12
    CLEAR_AMULET: Final = 1 << 13
    COVERT_CLOAK: Final = 1 << 14
    DESTINY_KNOT: Final = 1 << 15
    GOGGLES: Final = 1 << 16
    GRIP_CLAW: Final = 1 << 17
    HEALS: Final = 1 << 18
    IRON_BALL: Final = 1 << 19
    LIGHT_CLAY: Final = 1 << 20
    LOADED_DICE: Final = 1 << 21
    # It stays with the family that it is bound to, but that family may still take it from others.
    PERSONAL: Final = 1 << 22
    PADS: Final = 1 << 23
    POWER_HERB: Final = 1 << 24
    RING_TARGET: Final = 1 << 25
    ROCKY_HELMET: Final = 1 << 26
    SHED_SHELL: Final = 1 << 27
    TERRAIN_EXTENDER: Final = 1 << 28
    UMBRELLA: Final = 1 << 29
    EJECT_BUTTON: Final = 1 << 30
    PRIMAL_ORB: Final = 1 << 31
    Z_CRYSTAL: Final = 1 << 32
    # Nothing replaces its holder's ability.
    FIXES_ABILITY: Final = 1 << 33


class Hook:
    """Bits of `Passive.hooks` and `Pokemon.hooks`: which of the frequent hooks are worth calling."""

    ENTRY: Final = 1 << 0
    UPDATE: Final = 1 << 1
    LULL: Final = 1 << 2
    RESIDUAL: Final = 1 << 3
    SPEED: Final = 1 << 4
    ORDER: Final = 1 << 5
    TRAPS: Final = 1 << 6
    MODIFY: Final = 1 << 7
    FORBIDS: Final = 1 << 8
    BEFORE_HIT: Final = 1 << 9
    ABSORBS: Final = 1 << 10
    ACCURACY: Final = 1 << 11
    OFFENSE: Final = 1 << 12
    DEFENSE: Final = 1 << 13
    DAMAGE: Final = 1 << 14
    STRUCK: Final = 1 << 15
    DEALT: Final = 1 << 16
    BOOSTS: Final = 1 << 17
    ATTEMPT: Final = 1 << 18
    AFTER_MOVE: Final = 1 << 19
