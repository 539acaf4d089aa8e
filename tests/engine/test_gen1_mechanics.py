"""Gen 1's quirks, each played on Showdown and on the engine. The last text proves that the quirk came up."""

import pytest

from bot.lab.verify.scenarios import Scenario


def duel(team1, script1, team2, script2, proof, steps=0):
    return Scenario("gen1ou", team1, script1, team2, script2, steps), proof


QUIRKS = {
    "crits follow base speed": duel(
        "electrode: tackle", "tackle", "slowpoke: tackle", "tackle", "|-crit|p2a", 6
    ),
    "slash nearly always crits": duel("persian: slash", "slash", "golem: harden", "harden", "|-crit|", 3),
    "focus energy lowers the crit rate": duel(
        "persian: focusenergy slash", "focusenergy, slash, slash, slash", "golem: harden", "", "Focus Energy"
    ),
    "a sure hit misses once in 256": duel(
        "weedle L2: watergun", "", "chansey: splash", "", "can still miss 1/256", 40
    ),
    "wrap holds the foe for its whole run": duel(
        "dragonite: wrap", "", "chansey: tackle", "", "|cant|p2a: Chansey|partiallytrapped", 8
    ),
    "wrap holds a ghost without hurting it": duel(
        "dragonite: wrap", "", "gastly: lick", "", "|cant|p2a: Gastly|partiallytrapped", 4
    ),
    "wrap starts anew on a foe that switches in": duel(
        "dragonite: wrap",
        "",
        "chansey: tackle / snorlax: tackle",
        "tackle, switch 2, tackle, switch 1",
        "|cant|p2a: Snorlax|partiallytrapped",
    ),
    "the wrapper leaving frees the foe a turn late": duel(
        "dragonite: wrap / mew: splash", "wrap, switch 2, splash", "chansey: tackle", "", "|move|p2a: Chansey"
    ),
    "a missed wrap cancels the recharge": duel(
        "onix: bind", "", "tauros: hyperbeam", "", "negate the recharge turn", 4
    ),
    "hyper beam needs no recharge after a knock-out": duel(
        "tauros: hyperbeam", "", "abra L20: splash / pidgey L20: splash / mew: splash", "", "|faint|", 5
    ),
    "hyper beam needs no recharge after breaking a substitute": duel(
        "snorlax: hyperbeam", "", "alakazam: substitute", "", "|-end|p2a: Alakazam|Substitute", 3
    ),
    "sleep replaces the status of a recharging foe": duel(
        "slowbro: thunderwave hypnosis",
        "thunderwave, hypnosis, hypnosis",
        "electrode: splash hyperbeam",
        "splash, hyperbeam, hyperbeam",
        "sleep will be induced regardless",
    ),
    "a flinch cancels the recharge": duel(
        "golem: headbutt", "", "tauros: hyperbeam", "", "|-mustrecharge|", 6
    ),
    "substitute blocks poison and drops but not sleep": duel(
        "electrode: substitute splash",
        "substitute, splash, splash, splash",
        "parasect: toxic growl leechseed spore",
        "toxic, growl, leechseed, spore",
        "|-status|p1a: Electrode|slp",
    ),
    "substitute at a quarter of its health faints the user": duel(
        "mew L99: substitute / ditto: splash", "", "snorlax: strength", "", "|-start|p1a: Mew|Substitute", 5
    ),
    "confusion hurts the foe's substitute": duel(
        "electrode: confuseray substitute splash",
        "confuseray, substitute, splash, splash",
        "snorlax: substitute splash",
        "substitute, splash, splash, splash",
        "Substitute takes the damage",
    ),
    "explosion spares its user if it breaks a substitute": duel(
        "golem: explosion", "", "alakazam: substitute", "", "will not take damage", 2
    ),
    "explosion on a ghost still faints its user": duel(
        "golem: explosion / mew: splash", "explosion", "gengar: splash", "", "|faint|p1a", 3
    ),
    "two last pokemon that faint together tie": duel(
        "golem: explosion", "explosion", "abra L20: splash", "", "|tie"
    ),
    "a boost re-applies the foe's paralysis": duel(
        "slowbro: thunderwave amnesia", "thunderwave, amnesia, amnesia", "tauros: splash", "", "|-boost|"
    ),
    "agility undoes paralysis": duel(
        "slowbro: thunderwave splash", "thunderwave, splash, splash", "zapdos: agility", "", "|par"
    ),
    "a boost at 999 falls back a stage": duel(
        "slowbro: splash", "", "mewtwo: amnesia", "", "boosting a stat at 999", 4
    ),
    "reflect can roll defence over": duel(
        "cloyster: withdraw reflect",
        "withdraw, withdraw, reflect, reflect",
        "pidgey: tackle",
        "",
        "roll over",
    ),
    "counter returns normal damage": duel(
        "chansey: counter", "", "tauros: strength earthquake", "strength, earthquake", "|-damage|p2a"
    ),
    "counter hits a switch-in with old damage": duel(
        "chansey: counter",
        "",
        "snorlax: tackle / mew: splash",
        "tackle, switch 2",
        "|-damage|p2a: Mew",
    ),
    "waking takes the whole turn": duel(
        "parasect: spore splash", "spore" + ", splash" * 8, "mew: tackle", "", "|-curestatus|"
    ),
    "sleep clause does not count rest": duel(
        "parasect: tackle spore",
        "tackle, spore, spore, spore",
        "slowpoke: rest / mew: splash / ditto: splash",
        "rest, switch 2, switch 3, splash",
        "Sleep Clause Mod activated",
    ),
    "only fire thaws": duel(
        "jynx L30: icepunch ember", "icepunch, " * 8 + "ember, ember", "chansey: splash", "", "|-curestatus|"
    ),
    "haze cures the foe and costs it the turn": duel(
        "electrode: spore haze", "spore, haze, haze", "snorlax: tackle", "", "|-curestatus|"
    ),
    "leech seed shares the toxic counter": duel(
        "venusaur: toxic leechseed splash",
        "toxic, leechseed, splash, splash",
        "chansey: splash",
        "",
        "affected by Toxic's counter",
    ),
    "bad poison eases on switching": duel(
        "venusaur: toxic splash",
        "toxic, splash, splash, splash",
        "chansey: splash / mew: splash",
        "splash, switch 2, switch 1, splash",
        "|psn|[silent]",
    ),
    "bide doubles what it stored": duel("chansey: bide", "", "tauros: tackle", "", "|-damage|p2a", 5),
    "rage builds and never ends": duel("snorlax: rage", "", "pidgey: doublekick disable", "", "|-boost|", 5),
    "thrash ends in confusion": duel("tauros: thrash", "", "golem: harden", "", "confusion|[silent]", 6),
    "paralysis leaves a flier out of reach": duel(
        "pidgeot: fly",
        "",
        "electrode: thunderwave swift tackle",
        "thunderwave",
        "remain semi-invulnerable",
        8,
    ),
    "a crit after transform uses the user's own stats": duel(
        "ditto: transform", "transform", "persian: slash harden", "harden, harden, harden", "|-crit|p2a", 4
    ),
    "mimic keeps its own pp": duel(
        "mew: mimic / ditto: splash",
        "mimic, tackle, tackle, switch 2, switch 1",
        "golem: harden tackle",
        "",
        "|Mimic|",
        6,
    ),
    "mimic through mirror move fills a second slot": duel(
        "chansey: mirrormove mimic",
        "mirrormove, mimic",
        "mew: mimic harden",
        "mimic, harden",
        "[from] Mirror Move",
    ),
    "metronome calls any move": duel("clefable: metronome", "", "chansey: metronome", "", "[from] ", 12),
    "mirror move copies the last move": duel(
        "pidgey: mirrormove", "", "mew: tackle solarbeam agility", "", "[from] Mirror Move", 6
    ),
    "a battle that cannot progress is a tie": duel(
        "ditto: transform", "", "ditto: transform", "", "cannot progress", 1
    ),
}


@pytest.mark.parametrize("name", QUIRKS)
def test_quirk(plays_as_showdown, name):
    plays_as_showdown(*QUIRKS[name])
