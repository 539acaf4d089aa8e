"""The awkward mechanics of gens 8 and 9, each played on Showdown and on the engine.

The last text of a case is part of Showdown's log, and proves that the mechanic came up.
"""

import pytest

from bot.lab.verify.scenarios import Scenario

WALL = "blissey: splash"


def gen9(team1, script1, team2, script2, proof, steps=0):
    return Scenario("gen9randombattle", team1, script1, team2, script2, steps), proof


def gen8(team1, script1, team2, script2, proof, steps=0):
    return Scenario("gen8randombattle", team1, script1, team2, script2, steps), proof


MECHANICS = {
    "illusion breaks on a hit": gen9(
        "zoroark illusion: nastyplot / mew: splash / pikachu: splash",
        "nastyplot, nastyplot",
        "blissey: psychic tackle",
        "psychic, tackle",
        "|replace|",
    ),
    "illusion skips the fainted": gen9(
        "pichu L5: splash / zoroark illusion: splash / mew: splash",
        "splash, switch 2, splash",
        "blissey: seismictoss",
        "",
        "|replace|",
    ),
    "transform copies boosts, moves and ability": gen9(
        "mew: transform / pichu: splash",
        "transform, dragondance, switch 2, switch 1",
        "gyarados intimidate: dragondance",
        "",
        "|-transform|",
    ),
    "imposter fails on a substitute": gen9(
        "mew: splash / ditto imposter @choicescarf: transform",
        "splash, switch 2, transform, transform",
        "gengar: substitute / dragonite: agility",
        "substitute, substitute, switch 2, agility",
        "|-transform|",
    ),
    "imposter copies on entry": gen9(
        "ditto imposter: transform", "", "zacian intrepidsword: swordsdance", "", "ability: Imposter", 2
    ),
    "trace sets off what it copies": gen9(
        "gardevoir trace: splash", "splash", "gyarados intimidate: tackle", "", "ability: Trace"
    ),
    "trace waits for an ability that it can copy": gen9(
        "gardevoir trace: splash",
        "",
        "mimikyu disguise: splash / pelipper drizzle: splash",
        "splash, switch 2",
        "ability: Trace",
    ),
    "counter and mirror coat answer their own kind": gen9(
        "wobbuffet: counter mirrorcoat",
        "counter, counter, mirrorcoat, mirrorcoat",
        "blissey: tackle ember",
        "tackle, ember, tackle, ember",
        "|-damage|p2a",
    ),
    "counter answers the last hit of several": gen8(
        "wobbuffet: counter", "counter", "cloyster skilllink: iciclespear", "", "|-damage|p2a"
    ),
    "revival blessing brings back a fallen ally": gen9(
        "pichu L5: splash / pawmot: revivalblessing splash",
        "splash, switch 2, revivalblessing, switch 1, switch 1",
        "blissey: seismictoss",
        "",
        "move: Revival Blessing",
    ),
    "future sight lands after its user has left": gen9(
        "slowking @lifeorb: futuresight / mew: splash",
        "futuresight, switch 2, splash, splash",
        WALL,
        "",
        "|-end|p2a: Blissey|move: Future Sight",
    ),
    "wish heals whoever is in the slot": gen9(
        "mew: splash / blissey: wish",
        "splash, switch 2, wish, switch 1, splash",
        "chansey: seismictoss",
        "",
        "move: Wish",
    ),
    "healing wish waits for someone who needs it": gen8(
        "mew: splash / latias: healingwish / ditto: splash",
        "splash, switch 2, healingwish, switch 3, switch 1",
        "chansey: seismictoss splash",
        "seismictoss, splash, splash, splash",
        "[from] move: Healing Wish",
    ),
    "baton pass hands on boosts and a substitute": gen9(
        "espeon: calmmind substitute batonpass / mew: psychic",
        "calmmind, substitute, batonpass, switch 2, psychic",
        "blissey: leechseed tackle",
        "leechseed, tackle, tackle, tackle",
        "[from] Baton Pass",
    ),
    "shed tail hands on only the substitute": gen9(
        "cyclizar regenerator: agility shedtail / mew: splash",
        "agility, shedtail, switch 2, splash",
        "blissey: tackle",
        "",
        "[from] Shed Tail",
    ),
    "eject button cancels a u-turn": gen9(
        "scizor: uturn / mew: splash",
        "uturn, uturn",
        "blissey @ejectbutton: splash / ditto: splash",
        "",
        "Eject Button",
        3,
    ),
    "eject pack answers intimidate": gen8(
        "mew @ejectpack: splash / ditto: splash", "", "gyarados intimidate: splash", "", "Eject Pack", 2
    ),
    "red card drags the attacker out": gen9(
        "scizor @lifeorb: tackle / mew: splash / ditto: splash",
        "tackle, splash",
        "blissey @redcard: splash",
        "",
        "|drag|",
    ),
    "multi-hit counts vary": gen9("breloom: bulletseed", "", "corviknight: roost", "", "|-hitcount|", 6),
    "loaded dice raise the count": gen9(
        "maushold @loadeddice: populationbomb bulletseed",
        "",
        "garganacl @rockyhelmet: recover",
        "",
        "|-hitcount|",
        2,
    ),
    "a multi-hit move goes on through a substitute": gen8(
        "cloyster skilllink: iciclespear", "", "jolteon: substitute", "", "|-end|p2a: Jolteon|Substitute", 2
    ),
    "pressure drains pp until struggle": gen9(
        "pichu: hydropump", "", "suicune pressure: splash", "", "|Struggle|", 6
    ),
    "encore changes a move already chosen": gen9(
        "whimsicott prankster: splash encore",
        "splash, encore, splash, splash, splash, splash",
        "blissey: calmmind tackle",
        "calmmind, tackle",
        "|-end|p2a: Blissey|Encore",
    ),
    "disable on a choice lock leaves struggle": gen9(
        "gengar: splash disable",
        "splash, disable, splash, splash, splash, splash, splash",
        "blissey @choicespecs: ember tackle",
        "ember",
        "|Struggle|",
    ),
    "trick moves a choice lock": gen9(
        "rotom @choicescarf: trick ember",
        "trick, ember, ember",
        "blissey @leftovers: tackle splash",
        "",
        "move: Trick",
    ),
    "disguise takes one hit": gen8("mimikyu disguise: splash", "", "blissey: ember", "", "Mimikyu-Busted", 2),
    "zero to hero changes on the bench": gen9(
        "palafin zerotohero: flipturn tackle / mew: splash",
        "flipturn, switch 2, switch 1, tackle",
        WALL,
        "",
        "Palafin-Hero",
    ),
    "stance change follows the move": gen8(
        "aegislash stancechange: ironhead kingsshield",
        "ironhead, kingsshield, ironhead",
        "snorlax: bite",
        "",
        "Aegislash-Blade",
    ),
    "ice face comes back in snow": gen9(
        "eiscue iceface: splash snowscape", "splash, snowscape, splash", "blissey: tackle", "", "Eiscue-Noice"
    ),
    "shields down opens at half health": gen9(
        "minior shieldsdown: splash", "", "blissey: seismictoss", "", "|-formechange|p1a: Minior|Minior|", 2
    ),
    "hunger switch turns aura wheel": gen9(
        "morpeko hungerswitch: aurawheel", "", "hippowdon: slackoff", "", "Morpeko-Hangry", 3
    ),
    "power construct raises maximum hp": gen8(
        "zygarde powerconstruct: splash", "", "blissey: seismictoss", "", "Zygarde-Complete", 3
    ),
    "gulp missile spits its catch": gen8(
        "cramorant gulpmissile: surf", "", "blissey: tackle", "", "Cramorant-Gulping", 2
    ),
    "terapagos becomes stellar": gen9(
        "terapagos terashift Stellar: terastarstorm",
        "terastarstorm, terastarstorm gimmick",
        "blissey: tackle",
        "",
        "Terapagos-Stellar",
    ),
    "ogerpon embodies its mask": gen9(
        "ogerponhearthflame @hearthflamemask Fire: ivycudgel",
        "ivycudgel gimmick",
        "dondozo: splash",
        "",
        "Embody Aspect",
    ),
    "tera keeps the old stab": gen9(
        "dragonite Normal: tackle twister",
        "tackle gimmick, twister",
        "blissey: icebeam",
        "",
        "|-terastallize|",
    ),
    "dynamax lasts three turns and ignores a choice lock": gen8(
        "gyarados @choiceband: waterfall bounce dragondance",
        "waterfall, bounce gimmick, dragondance, waterfall, bounce",
        "shuckle: recover",
        "",
        "|-end|p1a: Gyarados|Dynamax",
    ),
    "a max move goes through protect": gen8(
        "snorlax: bodyslam", "bodyslam gimmick", "blissey: protect", "", "|-zbroken|"
    ),
    "a g-max move leaves its field effect": gen8(
        "charizard gmax: ember", "ember gimmick", WALL, "", "G-Max Wildfire", 5
    ),
    "dynamax is not phazed or flinched": gen8(
        "snorlax: tackle / mew: splash",
        "tackle gimmick, tackle",
        "shuckle: fakeout roar",
        "fakeout, roar",
        "|-block|",
    ),
    "slow start wears off": gen9("regigigas slowstart: tackle", "", "dondozo: rest", "", "|-end|p1a", 7),
    "cud chew eats its berry twice": gen9(
        "farigiraf cudchew @sitrusberry: splash", "", "blissey: seismictoss", "", "Cud Chew", 4
    ),
    "avalanche is not doubled against a replacement": gen9(
        "avalugg: avalanche",
        "avalanche",
        "scizor: uturn / blissey: splash",
        "uturn, switch 2",
        "|-damage|p2a: Blissey",
    ),
    "revenge is not doubled against whoever a red card drags in": gen8(
        "machamp @redcard: revenge", "revenge", "scizor: tackle / mew: splash", "tackle", "|-damage|p2a: Mew"
    ),
    "syrup bomb slows once more as its source faints": gen9(
        "dipplin L30 @stickybarb: syrupbomb splash / mew: splash",
        "syrupbomb, splash, splash",
        "blissey L40: seismictoss",
        "",
        "|faint|p1a",
    ),
    "a charging turn is no failure for stomping tantrum": gen9(
        "tropius: solarbeam stompingtantrum",
        "solarbeam, stompingtantrum, stompingtantrum",
        WALL,
        "",
        "|Stomping Tantrum|",
    ),
    "each stellar boost is spent once by a multi-hit move": gen9(
        "garchomp Stellar: scaleshot", "scaleshot gimmick, scaleshot", "dondozo: splash", "", "|-hitcount|"
    ),
    "future sight is set on a fallen foe's slot": gen9(
        "slowking: futuresight splash",
        "futuresight, splash, splash",
        "electrode: memento / mew: splash",
        "memento, switch 2",
        "|-end|p2a: Mew|move: Future Sight",
        4,
    ),
    "entrainment fails before a substitute stops it": gen9(
        "mew: entrainment", "", "snorlax: substitute", "", "|-fail|p1a", 2
    ),
    "simple beam fails before a substitute stops it": gen9(
        "mew: simplebeam", "", "snorlax: substitute", "", "|-fail|p1a", 2
    ),
    "a substitute stops quash before it fails": gen9(
        "mew: quash", "", "snorlax: substitute", "", "|Substitute", 2
    ),
    "after you fails through max guard": gen8(
        "mew: afteryou", "", "snorlax: splash", "splash gimmick", "|-fail|p1a"
    ),
    "an instructed counter only braces": gen9(
        "oranguru: splash instruct", "splash, instruct", "wobbuffet: counter", "", "move: Instruct"
    ),
    "instruct works on a foe that is bracing": gen9(
        "oranguru: splash instruct",
        "splash, instruct",
        "wobbuffet: tackle counter",
        "tackle, counter",
        "move: Instruct",
    ),
    "a crown goes on after team preview": (
        Scenario("gen9ubers", "zacian @rustedsword: ironhead", "switch 1, behemothblade", WALL, ""),
        "|Behemoth Blade|",
    ),
    "an exploding user spreads no aura": gen9(
        "xerneas fairyaura: mistyexplosion", "mistyexplosion", WALL, "", "|faint|p1a"
    ),
    "a teammate's ruin reaches future sight": gen9(
        "mew: futuresight / tinglu vesselofruin: splash", "futuresight, switch 2, splash", WALL, "", "|-end|"
    ),
    "team preview picks the lead": (
        Scenario("gen9ou", f"mew: splash / {WALL} / ditto: splash", "switch 3, switch 1", WALL, ""),
        "|switch|p1a: Ditto",
    ),
}


@pytest.mark.parametrize("name", MECHANICS)
def test_mechanic(plays_as_showdown, name):
    plays_as_showdown(*MECHANICS[name])
