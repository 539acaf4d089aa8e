import json


def test_words_narrow_the_list_of_formats(cli):
    assert [it["id"] for it in json.loads(cli("formats", "Gen 7", "random", "--json").out)] == [
        "gen7randombattle"
    ]
    assert cli("formats", "gen7ou").out == "gen7ou  [Gen 7] OU  own teams, Mega, Z-Moves\n"
    ran = cli("formats", "doubles")
    assert (ran.status, ran.out) == (1, "")
    assert "no format matches 'doubles'" in ran.err
