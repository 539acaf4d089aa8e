"""What each generation does in its own way, played on Showdown and on the engine.

A case is a format, each side's team and choices, then a part of Showdown's log that proves the effect.
"""

import pytest

from bot.lab.verify.scenarios import Scenario
from engine.formats import FORMATS

WALL = "blissey: splash"
BENCH = "snorlax: splash"
NATIONAL, CHAMPIONS = "gen9nationaldex", "gen9championsou"


def case(format_id, team1, script1, team2, script2, proof):
    lead = "switch 1, " if FORMATS[format_id].team_preview else ""
    return Scenario(format_id, team1, lead + script1, team2, lead + script2), proof


MECHANICS = {
    "a Mega's ability starts": case(
        NATIONAL, "charizard @charizarditey: ember", "ember mega", WALL, "", "ability: Drought"
    ),
    "in gen 6 a Mega moves at its old speed": case(
        "gen6ou", "beedrill @beedrillite: twineedle", "twineedle mega", "mew: tackle", "", "|-mega|"
    ),
    "Pursuit Mega Evolves first": case(
        "gen7ou",
        "tyranitar @tyranitarite: pursuit",
        "pursuit mega",
        f"{WALL} / {BENCH}",
        "switch 2",
        "|-mega|",
    ),
    "Ultra Burst, then its Z-Move": case(
        "gen7ubers",
        "necrozmaduskmane @ultranecroziumz: photongeyser",
        "photongeyser mega, photongeyser z",
        "skarmory: splash",
        "",
        "Light That Burns the Sky",
    ),
    "a Z-Move through Protect": case(
        "gen7ou", "mew @normaliumz: tackle", "tackle z", "blissey: protect", "", "|-zbroken|"
    ),
    "Z-Splash": case("gen7ou", "mew @normaliumz: splash", "splash z", WALL, "", "|atk|3|[zeffect]"),
    "Z-Bide finds no target": case("gen7ou", "mew @normaliumz: bide", "bide z", WALL, "", "[notarget]"),
    "Z-Memento heals the next": case(
        "gen7ou",
        f"mew @darkiniumz: memento / {BENCH}",
        "switch 2, switch 1, memento z, switch 2",
        "chansey: seismictoss",
        "",
        "[zeffect]",
    ),
    "Protean's Toxic can miss in gen 7": case(
        "gen7ou", "kecleon protean: toxic", "toxic", WALL, "", "|-miss|"
    ),
    "an ability's weather lasts in gen 5": case(
        "gen5ou", "politoed drizzle: splash", "splash, " * 7, WALL, "", "[upkeep]"
    ),
    "a sport stays with its user": case(
        "gen5ou", "mew: mudsport", "mudsport, mudsport", "raichu: thundershock", "", "|-start|"
    ),
    "equal abilities are not swapped": case("gen5ou", "chansey: skillswap", "skillswap", WALL, "", "|-fail|"),
    "Conversion 2 in gen 4": case(
        "gen4ou", "porygon: conversion2", "conversion2", "raichu: thundershock", "", "typechange"
    ),
    "Future Sight is reckoned at once": case(
        "gen4ou", "mew: futuresight calmmind", "futuresight, calmmind, calmmind", WALL, "", "|-end|"
    ),
    "Frisk names no holder": case(
        "gen4ou", "banette frisk: splash", "splash", "blissey @leftovers: splash", "", "|-item||"
    ),
    "Metronome does not count charging": case(
        "gen4ou", "mew @metronome: skullbash", "skullbash, " * 4, WALL, "", "|-prepare|"
    ),
    "a category goes by type": case(
        "gen3ou", "gengar: shadowball firepunch", "shadowball, firepunch", "slowbro: splash", "", "|-damage|"
    ),
    "a faint is made good in mid-turn": case(
        "gen3ou",
        "tyranitar: crunch",
        "crunch, crunch",
        f"abra L5: splash / {BENCH}",
        "splash, switch 2, splash",
        "|faint|",
    ),
    "Effect Spore's sleep has no origin": case(
        "gen4ou", "snorlax: tackle", "tackle", "shroomish effectspore: splash", "", "|slp"
    ),
    "Pressure is private": case("gen3ou", "zapdos pressure: splash", "splash", WALL, "", "Pressure"),
    "Fury Cutter in gen 3": case(
        "gen3ou", "mew: furycutter", "furycutter, " * 5, "slowbro: splash", "", "|-damage|"
    ),
    "love outlasts a faint": case(
        "gen3ou",
        "machamp M: crosschop",
        "crosschop, crosschop",
        f"cleffa F cutecharm L5: splash / {BENCH}",
        "splash, switch 2, splash",
        "Cute Charm",
    ),
    "Sleep Talk calls Rest": case(
        "gen2ou", "snorlax: rest sleeptalk", "rest, sleeptalk, sleeptalk", "mew: tackle", "", "Sleep Talk"
    ),
    "Bide allows a switch": case(
        "gen2ou", f"mew: bide / {BENCH}", "bide, switch 2", "blissey: pound", "", "Bide"
    ),
    "Belly Drum boosts as it fails": case(
        "gen2ou",
        "snorlax: bellydrum substitute",
        "substitute, " + "bellydrum, " * 2,
        "mew: seismictoss",
        "",
        "|-fail|",
    ),
    "Bide can miss its own user": case(
        "gen2ou",
        "mew: bide splash",
        "splash, splash, splash, bide",
        "pidgey: sandattack",
        "",
        "Bide|p1a: Mew|[miss]",
    ),
    "Unaware minds its own stages": case(
        "gen4ou", "bidoof unaware: splash", "splash, splash", "mew: swagger", "", "[from] confusion"
    ),
    "Klutz flings in gen 4": case(
        "gen4ou", "buneary klutz @ironball: fling", "fling", WALL, "", "|-enditem|"
    ),
    "poison follows the move": case(
        "gen2ou", "mew: poisonpowder", "poisonpowder, " * 2, "blissey: pound", "", "[from] psn|[of]"
    ),
    "Mega Sol": case(
        CHAMPIONS,
        "meganium @meganiumite L50: solarbeam",
        "solarbeam mega",
        "snorlax L50: rest",
        "",
        "Mega Sol",
    ),
}


@pytest.mark.parametrize("name", MECHANICS)
def test_mechanic(plays_as_showdown, name):
    plays_as_showdown(*MECHANICS[name])
