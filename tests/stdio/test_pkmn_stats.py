"""data.pkmn.cc's `stats` say what the chaos file that they were made from says."""

import json

import pytest

from engine.formats import get_format
from sets_db.errors import SetsError
from sets_db.sources.reading import read_source

FORMAT = get_format("gen9ou")
TUSK = {
    "usage": {"raw": 0.3, "real": 0.3, "weighted": 0.4},
    "count": 2000,
    "weight": 0.2,
    "abilities": {"Protosynthesis": 1},
    "items": {"Booster Energy": 0.75, "Nothing": 0.25},
    "spreads": {"Jolly:0/252/0/0/4/252": 1},
    "moves": {"Headlong Rush": 1, "Rapid Spin": 0.9, "A Move To Come": 0.5},
    "teraTypes": {"Ice": 0.6, "Steel": 0.4},
    "teammates": {"Kingambit": 0.3},
    "counters": {"Kingambit": [1, 0.1, 0.2]},
}


def read(tusk):
    gambit = TUSK | {"usage": {"weighted": 0.1}, "weight": None, "teammates": {}}
    pokemon = {"Great Tusk": tusk, "Kingambit": gambit, "Newcomer": gambit}
    return read_source(json.dumps({"battles": 3000, "pokemon": pokemon}).encode(), FORMAT, "gen9ou.json")


def test_shares_counts_and_unknown_names():
    source = read(TUSK)
    tusk = source.rows["greattusk"]
    assert (tusk["count"], source.rows["kingambit"]["count"]) == (400, 100)
    assert tusk["shares"]["moves"] == {"headlongrush": 1, "rapidspin": 0.9}
    assert tusk["shares"]["items"] == {"boosterenergy": 0.75, "": 0.25}
    assert tusk["shares"]["tera_types"] == {"Ice": 0.6, "Steel": 0.4}
    assert tusk["teammates"] == {"kingambit": 0.3}
    assert (source.skipped_species, source.skipped_names) == ({"Newcomer"}, {"A Move To Come"})


@pytest.mark.parametrize(
    "change",
    [{"usage": None}, {"usage": {"weighted": -1}}, {"count": "many"}, {"moves": [1]}, {"items": {"x": None}}],
)
def test_a_wrong_row_is_refused_by_name(change):
    with pytest.raises(SetsError, match="Great Tusk"):
        read(TUSK | change)
