"""Past moves, abilities and items, each played on Showdown and on the engine in a Custom Game.

A case is each side's team and choices, then a part of Showdown's log that proves that the effect came up.
"""

import pytest

from bot.lab.verify.scenarios import Scenario

WALL = "blissey: splash"
BENCH = "snorlax: splash"


def past(team1, script1, team2, script2, proof, format_id="gen9customgame"):
    return Scenario(format_id, team1, f"switch 1, {script1}", team2, f"switch 1, {script2}"), proof


def attack(move, proof="|-damage|", foe=WALL):
    return past(f"mew: {move}", f"{move}, {move}", foe, "splash, splash", proof)


MECHANICS = {
    **{
        move: attack(move)
        for move in ("return", "frustration", "psywave", "dragonrage", "sonicboom", "wringout", "punishment")
    },
    "hidden power by its IVs": attack("hiddenpower", "|-supereffective|", "gengar: splash"),
    "hidden power by its name": past(
        "mew: hiddenpowerfire", "", "scizor: splash", "splash", "|-supereffective|"
    ),
    "magnitude": attack("magnitude", "move: Magnitude|7"),
    "razor wind": attack("razorwind", "|-prepare|"),
    "secret power": attack("secretpower", "|par"),
    "synchronoise": attack("synchronoise", "|-immune|"),
    "trump card": past("mew: trumpcard", "trumpcard, " * 5, WALL, "", "|-damage|"),
    "ice ball": past("mew: iceball", "iceball, " * 3, WALL, "", "[from] lockedmove"),
    "natural gift": past("mew @cheriberry: naturalgift", "naturalgift, " * 2, WALL, "", "|-fail|"),
    "wake-up slap": past(
        "mew: spore wakeupslap", "spore, wakeupslap", "slowbro: splash", "", "|-curestatus|"
    ),
    "bide": past("mew: bide", "bide, bide, bide", "blissey: tackle", "", "|-end|p1a: Mew|move: Bide"),
    "rage": past("mew: rage", "rage, rage", "blissey: tackle", "", "|-boost|p1a"),
    "pursuit on a switch": past(
        "mew: pursuit", "pursuit", f"{WALL} / {BENCH}", "switch 2", "[from] move: Pursuit"
    ),
    "pursuit fells a pivot": past(
        "snorlax: pursuit", "pursuit", f"abra L20: quickattack uturn / {BENCH}", "uturn", "|faint|p2a"
    ),
    "pursuit before u-turn": past(
        "snorlax: pursuit", "pursuit", f"jolteon: uturn / {BENCH}", "uturn", "[from] move: Pursuit"
    ),
    "sky drop": past("mew: skydrop", "skydrop, skydrop", f"blissey: tackle / {BENCH}", "tackle", "|Sky Drop"),
    "assist": past("mew: assist / pikachu: thunderbolt", "assist", WALL, "", "[from] move: Assist"),
    "mirror move": past("snorlax: mirrormove", "mirrormove", "mew: tackle", "", "[from] move: Mirror Move"),
    "me first": past("mew: mefirst", "mefirst", "snorlax: tackle", "", "[from] move: Me First"),
    "snatch": past("mew: snatch", "snatch", "snorlax: swordsdance", "", "|-boost|p1a"),
    "bestow": past("mew @leftovers: bestow", "bestow", WALL, "", "move: Bestow"),
    "camouflage": attack("camouflage", "|typechange|Normal"),
    "captivate": past("tauros M: captivate", "captivate", "blissey F: splash", "", "|-unboost|"),
    "embargo": past(
        "mew: tackle embargo", "tackle, " + "embargo, " * 6, "blissey @leftovers: splash", "", "|-end|"
    ),
    "foresight": past("mew: foresight tackle", "foresight, tackle", "gengar: splash", "", "|-damage|"),
    "miracle eye": past("mew: miracleeye psychic", "miracleeye, psychic", "umbreon: splash", "", "|-damage|"),
    "heal block": past(
        "mew: healblock", "healblock, " * 2, "blissey: softboiled splash", "softboiled", "|cant|"
    ),
    "lucky chant": past("mew: luckychant", "luckychant, " * 6, "blissey: frostbreath", "", "|-sideend|"),
    "mud sport": past("mew: mudsport", "mudsport, " * 6, "blissey: thundershock", "", "|-fieldend|"),
    "nightmare": past("mew: spore nightmare", "spore, nightmare, spore", WALL, "", "[from] Nightmare"),
    "powder": past("mew: powder", "powder", "blissey: ember", "", "move: Powder"),
    "power shift": past("shuckle: powershift tackle", "powershift, tackle", WALL, "", "Power Shift"),
    "refresh": past("snorlax thickfat: refresh", "refresh", "mew: toxic", "", "|-curestatus|"),
    "rototiller": past("tangela: rototiller", "rototiller", "zapdos: splash", "", "|-immune|p2a"),
    "telekinesis": past("mew: telekinesis earthquake", "telekinesis, earthquake", WALL, "", "|-immune|"),
    "oblivious does not mind being identified": attack(
        "foresight", "|Foresight", "slowbro oblivious: splash"
    ),
    "no stat rolls over in gen 1": (
        Scenario(
            "gen1customgame",
            "cloyster: reflect withdraw",
            "reflect, " + "withdraw, " * 4,
            "chansey: pound",
            "",
        ),
        "roll over",
    ),
    "color change": attack("surf", "ability: Color Change", "kecleon colorchange: splash"),
    "forecast": attack("raindance", "Castform-Rainy", "castform forecast: splash"),
    "normalize": past("delcatty normalize: surf", "surf", "gengar: splash", "", "|-immune|"),
    "parental bond": past("kangaskhan parentalbond: tackle", "tackle", WALL, "", "|-hitcount|"),
    "red orb": past(
        f"groudon @redorb: splash / {BENCH}", "splash, switch 2", "mew: surf", "", "Desolate Land"
    ),
    "delta stream": attack("icebeam", "Delta Stream", "rayquaza deltastream: splash"),
    "a crystal stays with its holder": attack("knockoff", foe="venusaur @firiumz: splash"),
    "a gem": past("mew @watergem: surf", "surf", WALL, "", "[from] gem"),
    "battle bond in gen 8": past(
        "greninjabond: watershuriken",
        "watershuriken, " * 2,
        f"abra L5: splash / {BENCH}",
        "splash, switch 2, splash",
        "Greninja-Ash",
        "gen8customgame",
    ),
}


@pytest.mark.parametrize("name", MECHANICS)
def test_mechanic(plays_as_showdown, name):
    plays_as_showdown(*MECHANICS[name])
