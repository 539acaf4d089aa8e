import json
import random

import pytest

from bot.play.tracker.request import Choice, legal_choices, parse_request
from engine.choices import SWITCH, choices_in
from engine.formats import FORMATS
from tests.mutations import mutate_json, mutate_text


@pytest.mark.parametrize("format_id", [f"gen{gen}randombattle" for gen in (9, 8, 7, 3, 1)])
def test_a_request_offers_the_simulators_choices(format_id, showdown):
    trace = showdown.battle(format_id, 1, 60, views=True)
    for step in trace.steps[:-1]:
        for side, view in enumerate(step.views):
            request = parse_request(view.request)
            if request.wait or request.maybe_trapped:
                continue
            order = [member["set"] for member in step.state["sides"][side]["team"]]
            codes = [choice.code for choice in legal_choices(request, FORMATS[format_id])]
            by_roster = [code if code < SWITCH else SWITCH + order[code - SWITCH] for code in codes]
            assert sorted(by_roster) == choices_in(step.legal[side])


def _preview(species, picked_size):
    stats = dict.fromkeys(("atk", "def", "spa", "spd", "spe"), 100)
    team = [
        {"ident": f"p1: {name}", "details": name, "condition": "99/99", "stats": stats, "moves": ["tackle"]}
        for name in species.split()
    ]
    raw = {"teamPreview": True, "maxChosenTeamSize": picked_size, "side": {"id": "p1", "pokemon": team}}
    return parse_request(json.dumps(raw))


def test_a_preview_that_picks_offers_every_lead_with_every_set_of_teammates():
    choices = legal_choices(_preview("Mew Muk Eevee Ditto Entei Lugia", 3), FORMATS["gen9bssregi"])
    assert len({(it.picks[0], frozenset(it.picks)) for it in choices}) == len(choices) == 60
    assert choices[10] == Choice(SWITCH + 1, "team 213", "lead Muk with Mew and Eevee", (1, 0, 2))


def test_a_preview_that_picks_one_offers_each_pokemon():
    choices = legal_choices(_preview("Mew Muk", 1), FORMATS["gen91v1"])
    assert choices == [
        Choice(SWITCH, "team 1", "pick Mew", (0,)),
        Choice(SWITCH + 1, "team 2", "pick Muk", (1,)),
    ]


@pytest.mark.parametrize("text", ["|request|null", "|request|", ""])
def test_an_empty_request_asks_nothing(text):
    assert parse_request(text) is None


@pytest.mark.parametrize(
    "text", ["{", "[1]", "[" * 100_000, json.dumps({"side": {"id": "p1", "pokemon": []}})], ids=range(4)
)
def test_a_malformed_request_is_a_value_error(text):
    with pytest.raises(ValueError, match="malformed"):
        parse_request(text)


def test_a_damaged_request_is_refused_or_well_typed(showdown):
    text = showdown.battle("gen9randombattle", 1, 60, views=True).steps[0].views[0].request
    rng, read = random.Random(1), 0
    for _ in range(600):
        damaged = rng.choice((mutate_json, mutate_text))(text.removeprefix("|request|"), rng)
        try:
            request = parse_request(damaged)
        except ValueError:
            continue
        read += 1
        assert all(0 <= stat < 10_000 for member in request.team for stat in member.stats)
        assert all(isinstance(it.label, str) for it in legal_choices(request, FORMATS["gen9randombattle"]))
    assert 100 < read < 500
