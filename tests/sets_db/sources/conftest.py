"""Small made-up files in each shape."""

import json

import pytest

_RULE = " +----------------------------------------+ "


def _report(*boxes):
    lines = [line for box in boxes for line in (_RULE, *(f" | {text:<39}| " for text in box))]
    return "\n".join([*lines, _RULE, ""])


@pytest.fixture
def report():
    return _report(
        ["Garchomp"],
        ["Raw count: 30000", "Avg. weight: 0.5", "Viability Ceiling: 80"],
        ["Abilities", "Rough Skin 100.000%"],
        ["Items", "Choice Scarf 40.000%", "Leftovers 58.000%", "Other  2.000%"],
        ["Spreads", "Jolly:0/252/0/0/4/252 70.000%", "Impish:252/0/216/0/0/40 28.000%", "Other  2.000%"],
        [
            *("Moves", "Earthquake 99.000%", "Outrage 70.000%", "Swords Dance 50.000%", "Aqua Tail 60.000%"),
            *("Fire Fang 60.000%", "Stone Edge 55.000%", "Other  6.000%"),
        ],
        ["Teammates", "Ditto 50.000%"],
        ["Checks and Counters", "Ditto 70.000 (80.00±2.50)", "\t (5.0% KOed / 75.0% switched out)"],
    ) + _report(
        ["Ditto"],
        ["Raw count: 10000", "Avg. weight: 0.75"],
        ["Abilities", "Imposter 100.000%"],
        ["Items", "Choice Scarf 100.000%"],
        ["Moves", "Nothing 300.000%", "Transform 100.000%"],
    )


@pytest.fixture
def chaos():
    def tauros(count, mate):
        moves = {"bodyslam": count, "hyperbeam": count, "blizzard": count, "stomp": 0.6 * count}
        moves["fireblast"] = 0.4 * count
        return {
            "Abilities": {"noability": count},
            "Items": {"nothing": count},
            "Moves": moves,
            "Teammates": mate,
        }

    def common(count):
        return {"Abilities": {"noability": count}, "Moves": {"rest": count}}

    data = {
        "Tauros": tauros(10000, {"Kangaskhan": 9500, "Snorlax": 500}),
        "Kangaskhan": tauros(10000, {"Tauros": 9500}),
        **{name: common(50000) for name in ("Snorlax", "Chansey", "Starmie", "Exeggutor", "Zapdos", "Jynx")},
    }
    return json.dumps({"info": {"metagame": "gen1ou", "cutoff": 1500}, "data": data}, indent=1)


@pytest.fixture
def analyses():
    return json.dumps({"Raticate": {"Fang": {"moves": ["Super Fang", "Mimic", "Toxic", ["Dig", "Bide"]]}}})


@pytest.fixture
def counts():
    sets = {"80,,noability,bide,psychic,rest,toxic": 30, "80,,noability,psychic,rest,submission,toxic": 10}
    return json.dumps({"abra": sets})
