"""The damage formula."""

from mypy_extensions import i64

from engine.lines import Line
from engine.move import Use
from engine.narration import Event, report, say
from engine.passive import INERT
from engine.pokemon import Pokemon
from engine.rules.matchup import effectiveness, is_shielded, reaches
from engine.rules.names import Field, Hideout, Rare, Terrain, Timer, Vol, Weather
from engine.rules.standing import faster, grounded, hideout, on_terrain, weather_for
from engine.rules.stats import battle_stat, chain, scaled
from engine.rules.traits import Ability, Flag, Hook, Mark
from engine.terms import Category, Outcome, Stat, Status, Type


def hit_damage(use: Use) -> i64:
    """The damage of the current hit, or `Outcome.FAILED`, or `Outcome.NOTHING` if it is no attack."""
    if use.hit > 1 and not reaches(use):
        return Outcome.FAILED
    if use.flags & Flag.OHKO:
        return use.target.max_hp
    if use.flags & Flag.FIXED_DAMAGE:
        return use.move.fixed_damage(use)
    power = use.move.base_power(use)
    if power <= 0:
        return power if power else i64(Outcome.NOTHING)
    return use.user.battle.rules.roll_damage(use, power)


def say_pierced(use: Use) -> None:
    if use.marks & Mark.DRILLS:
        say(use.user, Line.ABILITY)
    say(use.target, Line.GUARD_PIERCED)


def crit_stage(use: Use) -> i64:
    user = use.user
    stage = use.move.crit_stage
    if user.volatiles & (Vol.FOCUS_ENERGY | Vol.LASER_FOCUS | Vol.CHI_STRIKE):
        stage += 2 if user.volatiles & Vol.FOCUS_ENERGY else 0
        stage += 4 if user.volatiles & Vol.LASER_FOCUS else 0
        stage += user.count(Vol.CHI_STRIKE) if user.volatiles & Vol.CHI_STRIKE else i64(0)
    if user.hooks & Hook.OFFENSE:
        stage += user.effective_ability.crit_bonus(user, use) + user.live_item.crit_bonus(user, use)
    return stage


def crit_odds(use: Use) -> i64:
    """One in this many hits is critical."""
    if use.flags & Flag.ALWAYS_CRIT:
        return 1
    return use.user.battle.rules.crit_odds >> 8 * min(crit_stage(use), 6) & 255


def rolls_crit(use: Use) -> bool:
    odds = crit_odds(use)
    return odds == 1 or use.user.battle.chance.odds(1, odds)


def mark_crit(use: Use, crit: bool) -> None:
    use.marks &= ~Mark.CRIT
    if crit and not _wards_off_crits(use):
        use.marks |= Mark.CRIT


def _wards_off_crits(use: Use) -> bool:
    target = use.target
    ward = target.effective_ability.traits & Ability.NO_CRITS | target.side.timers & Timer.LUCKY_CHANT
    return ward | use.flags & Flag.NEVER_CRIT != 0 or is_shielded(use)


def assess(use: Use, power: i64, crit: bool) -> None:
    """Work out all that does not depend on the roll. A berry that weakens the hit is eaten here."""
    user, target = use.user, use.target
    mechanics = user.battle.rules.mechanics
    mark_crit(use, crit)
    power = modified_power(use, power)
    damage = (2 * user.build.level // 5 + 2) * power * attack_stat(use) // defense_stat(use) // 50 + 2
    if use.marks & Mark.BONDED and use.hit > 1:
        damage = scaled(damage, mechanics.parental_bond_factor)
    if user.battle.live_weather or user.live_ability.traits & Ability.MEGA_SOL:
        damage = scaled(damage, weather_factor(use))
    use.unrolled = damage * mechanics.crit_factor >> 12 if use.marks & Mark.CRIT else damage
    use.same_type_factor = stab_factor(use)
    use.effectiveness = effectiveness(use)
    if target.battle.narrated:
        report(target, Event.HIT)
    use.final_factor = last_factor(use)
    if is_screened(use):
        use.final_factor = chain(use.final_factor, 2048)


def rolled(use: Use, roll: i64) -> i64:
    """Roll 0 is the highest of 16."""
    damage = scaled(use.unrolled * (100 - roll) // 100, use.same_type_factor)
    damage = damage << use.effectiveness if use.effectiveness >= 0 else damage >> -use.effectiveness
    user = use.user
    if user.status == Status.BURN and use.category == Category.PHYSICAL:
        unhindered = use.move.id == "facade" and user.battle.rules.mechanics.facade_ignores_burn
        if not user.live_ability.traits & Ability.GUTS and not unhindered:
            damage = scaled(damage, 2048)
    if damage < 4 and user.battle.rules.mechanics.damage_can_be_zero:
        return scaled(max(damage, 1), use.final_factor)
    damage = scaled(damage, use.final_factor)
    if use.marks & Mark.PIERCED:
        damage = scaled(damage, 1024)
    if damage > 0xFFFF and user.battle.rules.overflows:
        return damage & 0xFFFF
    return damage if damage else i64(1)


def modified_power(use: Use, power: i64) -> i64:
    """The factors are chained in Showdown's order, because each product is rounded."""
    user, target = use.user, use.target
    factor: i64 = 4096
    if user.hooks & Hook.OFFENSE:
        factor = user.effective_ability.power_factor(user, use, power)
    if (user.effective_ability.traits | target.effective_ability.traits) & Ability.AURA:
        factor = chain(factor, aura_factor(use))
    if target.hooks & Hook.DEFENSE:
        factor = chain(factor, target.effective_ability.foe_power_factor(target, use))
    if user.hooks & Hook.OFFENSE:
        factor = chain(factor, user.live_item.power_factor(user, use, power))
    if user.volatiles & Vol.GEM:
        factor = chain(factor, user.battle.rules.mechanics.gem_factor)
    if user.has(Rare.ME_FIRST) and user.battle.rules.mechanics.me_first_raises_power:
        factor = chain(factor, 6144)
    if user.volatiles & Vol.CHARGE and use.type == Type.ELECTRIC:
        factor *= 2
    if user.battle.terrain:
        factor = chain(factor, _terrain_factor(use))
    if target.volatiles & Vol.CHARGING and _is_bouncing(target):
        factor = chain(factor, _ambush_factor(use))
    if (
        user.battle.field & (Field.WATER_SPORT | Field.MUD_SPORT)
        | user.rare_volatiles
        | target.rare_volatiles
    ):
        factor = chain(factor, _sport_factor(use))
    power = scaled(power, chain(factor, use.move.power_factor(use)))
    if power < 60 and user.tera and _tera_raises_power(use):
        return 60
    return power if power else i64(1)


def _sport_factor(use: Use) -> i64:
    """Up to gen 5 a sport belongs to a Pokémon, and each one counts."""
    if use.type != Type.FIRE and use.type != Type.ELECTRIC:
        return 4096
    battle = use.user.battle
    factor: i64 = battle.rules.mechanics.sport_factor
    if battle.field & (Field.WATER_SPORT if use.type == Type.FIRE else Field.MUD_SPORT):
        return factor
    sport: i64 = Rare.WATER_SPORT if use.type == Type.FIRE else Rare.MUD_SPORT
    ours, theirs = use.user.has(sport) and use.user.hp > 0, use.target.has(sport)
    return chain(factor if ours else i64(4096), factor if theirs else i64(4096))


def aura_factor(use: Use) -> i64:
    # A user that has exploded spreads no aura.
    ours, theirs = use.user.effective_ability if use.user.hp else INERT, use.target.effective_ability
    if ours.type != use.type and theirs.type != use.type:
        return 4096
    return 3072 if (ours.traits | theirs.traits) & Ability.AURA_BREAK else 5448


def _terrain_factor(use: Use) -> i64:
    user, target = use.user, use.target
    terrain = user.battle.terrain
    factor: i64 = user.battle.rules.mechanics.terrain_factor
    if terrain == Terrain.GRASSY:
        if use.move.id in ("earthquake", "bulldoze", "magnitude") and on_terrain(target, terrain):
            return 2048
        return factor if use.type == Type.GRASS and grounded(user) else i64(4096)
    if terrain == Terrain.MISTY:
        return 2048 if use.type == Type.DRAGON and on_terrain(target, terrain) else 4096
    favoured: i64 = Type.ELECTRIC if terrain == Terrain.ELECTRIC else Type.PSYCHIC
    return factor if use.type == favoured and on_terrain(user, terrain) else i64(4096)


def _tera_raises_power(use: Use) -> bool:
    user = use.user
    if use.move.priority > 0 or use.move.max_hits > 1 or use.power == 0 or use.power == 150:
        return False
    return not user.stellar_spent >> use.type & 1 if user.tera == Type.STELLAR else user.has_type(use.type)


def attack_stat(use: Use) -> i64:
    user, target = use.user, use.target
    physical = use.category == Category.PHYSICAL
    stat: i64 = Stat.DEF if use.flags & Flag.USES_DEFENSE else Stat.ATK if physical else Stat.SPA
    if stat == Stat.DEF and user.battle.field & Field.WONDER_ROOM:
        stat = Stat.SPD
    owner = target if use.flags & Flag.USES_TARGET_ATTACK else user
    stage = owner.stage(stat) if owner.boosts else i64(0)
    if (stage < 0 and use.marks & Mark.CRIT) or (
        target.effective_ability.traits & Ability.UNAWARE and stat != Stat.SPD and target is not user
    ):
        stage = 0
    attack = battle_stat(owner, stat, stage)
    factor: i64 = 4096
    if target.hooks & Hook.DEFENSE:
        factor = target.effective_ability.foe_attack_factor(target, use)
    if user.hooks & Hook.OFFENSE:
        if physical and user.effective_ability.traits & Ability.HUSTLE:
            attack = scaled(attack, 6144)
        factor = chain(
            chain(factor, user.effective_ability.attack_factor(user, use)),
            user.live_item.attack_factor(user, use),
        )
    # A Ruin ability in play also reaches the Future Sight of a teammate on the bench.
    if (
        (target.effective_ability.traits | user.side.active.effective_ability.traits)
        & ~user.live_ability.traits
        & (Ability.RUINS_ATK if physical else Ability.RUINS_SPA)
    ):
        factor = chain(factor, 3072)
    return scaled(attack, factor)


def defense_stat(use: Use) -> i64:
    user, target = use.user, use.target
    physical = use.category == Category.PHYSICAL or use.flags & Flag.HITS_DEFENSE != 0
    stat: i64 = Stat.DEF if physical else Stat.SPD
    stage = target.stage(stat) if target.boosts else i64(0)
    ignored = use.flags & Flag.IGNORE_DEFENSE != 0 or (
        user.effective_ability.traits & Ability.UNAWARE != 0 and user.hp > 0 and user is not target
    )
    if ignored or (stage > 0 and use.marks & Mark.CRIT):
        stage = 0
    defense = battle_stat(target, stat, stage)
    weather = user.battle.live_weather
    if weather == (Weather.SNOW if physical else Weather.SAND):
        if (
            target.has_type(Type.ICE if physical else Type.ROCK)
            and user.battle.rules.mechanics.sand_hardens_rock
        ):
            defense = scaled(defense, 6144)
    factor: i64 = 4096
    if target.hooks & Hook.DEFENSE:
        factor = chain(
            target.effective_ability.defense_factor(target, stat),
            target.live_item.defense_factor(target, stat),
        )
    if (
        user.side.active.effective_ability.traits
        & ~target.live_ability.traits
        & (Ability.RUINS_DEF if physical else Ability.RUINS_SPD)
    ):
        factor = chain(factor, 3072)
    defense = scaled(defense, factor)
    return defense if defense else i64(1)


def weather_factor(use: Use) -> i64:
    if use.type != Type.FIRE and use.type != Type.WATER:
        return 4096
    if weather_for(use.user) == Weather.SUN and use.move.id == "hydrosteam":
        return 6144
    weather = weather_for(use.target)
    if weather != Weather.SUN and weather != Weather.RAIN:
        return 4096
    return 6144 if (weather == Weather.SUN) == (use.type == Type.FIRE) else 2048


def stab_factor(use: Use) -> i64:
    user, kind = use.user, use.type
    if kind == Type.TYPELESS:
        return 4096
    now = user.has_type(kind)
    before = user.tera != 0 and (user.types & 31 == kind or user.types >> 5 == kind)
    factor: i64 = 6144 if now or before else 4096
    if user.tera == Type.STELLAR:
        if user.stellar_spent >> kind & 1 and not use.marks & Mark.STELLAR:
            return factor
        use.marks |= Mark.STELLAR
        if user.species.id != "terapagosstellar":
            one: i64 = 1
            user.stellar_spent |= one << kind
        return 8192 if now or before else 4915
    if now and before:
        factor = 8192
    if now and user.effective_ability.traits & Ability.ADAPTABILITY:
        return 9216 if factor == 8192 else 8192
    return factor


def last_factor(use: Use) -> i64:
    user, target = use.user, use.target
    factor: i64 = 4096
    attacker_counts = user.hooks & Hook.OFFENSE != 0 or user.volatiles & Vol.METRONOME != 0
    if not target.hooks & Hook.DEFENSE and not target.volatiles:
        if attacker_counts:
            factor = _with_attacker(factor, use)
    elif not attacker_counts:
        factor = _with_defender(factor, use)
    elif faster(user.battle) is user:
        factor = _with_defender(_with_attacker(factor, use), use)
    else:
        factor = _with_attacker(_with_defender(factor, use), use)
    return factor


def is_screened(use: Use) -> bool:
    screens = Timer.AURORA_VEIL | (Timer.REFLECT if use.category == Category.PHYSICAL else Timer.LIGHT_SCREEN)
    return use.target.side.timers & screens != 0 and not use.marks & (Mark.CRIT | Mark.INFILTRATES)


def _with_attacker(factor: i64, use: Use) -> i64:
    user = use.user
    if user.volatiles & Vol.METRONOME and user.battle.rules.mechanics.metronome_is_a_last_factor:
        repeats = user.count(Vol.METRONOME)
        factor = chain(factor, i64(8192) if repeats >= 5 else 4096 + 819 * repeats)
    return chain(
        chain(factor, user.effective_ability.damage_factor(user, use)),
        user.live_item.damage_factor(user, use),
    )


def _with_defender(factor: i64, use: Use) -> i64:
    target = use.target
    volatiles = target.volatiles
    if volatiles & Vol.GLAIVE_RUSH:
        factor *= 2
    if volatiles & Vol.MINIMIZE and use.flags & Flag.MINIMIZE:
        factor *= 2
    if volatiles & Vol.DYNAMAX and use.move.id in ("behemothbash", "behemothblade", "dynamaxcannon"):
        factor *= 2
    if volatiles & Vol.CHARGING and not _is_bouncing(target):
        factor = chain(factor, _ambush_factor(use))
    factor = chain(factor, target.effective_ability.taken_factor(target, use))
    return chain(factor, target.live_item.taken_factor(target, use))


def _is_bouncing(pokemon: Pokemon) -> bool:
    return pokemon.battle.rules.moves[pokemon.tag(Vol.CHARGING)].id == "bounce"


def _ambush_factor(use: Use) -> i64:
    return 8192 if is_ambush(use) else 4096


def is_ambush(use: Use) -> bool:
    """Whether the move finds the target where it hides, for double damage."""
    place, key = hideout(use.target), use.move.id
    if place == Hideout.SKY:
        return key in ("gust", "twister")
    if place == Hideout.WATER:
        return key in ("surf", "whirlpool")
    return place == Hideout.GROUND and key in ("earthquake", "magnitude")


def confusion_damage(pokemon: Pokemon) -> i64:
    attack = battle_stat(pokemon, Stat.ATK, pokemon.stage(Stat.ATK))
    defense = battle_stat(pokemon, Stat.DEF, pokemon.stage(Stat.DEF))
    damage = (2 * pokemon.build.level // 5 + 2) * 40 * attack // max(defense, 1) // 50 + 2
    return damage * (100 - pokemon.battle.chance.below(16)) // 100
