import json

import pytest

from bot.tracker.request import legal_choices, parse_request
from bot.verify.traces import Showdown
from engine.choices import SWITCH, choices_in
from engine.formats import FORMATS


@pytest.fixture(scope="module")
def showdown():
    with Showdown() as simulator:
        yield simulator


@pytest.mark.parametrize("format_id", ["gen9randombattle", "gen8randombattle", "gen1randombattle"])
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


@pytest.mark.parametrize("text", ["|request|null", "|request|", ""])
def test_an_empty_request_asks_nothing(text):
    assert parse_request(text) is None


@pytest.mark.parametrize("text", ["{", "[1]", json.dumps({"side": {"id": "p3", "pokemon": []}})])
def test_a_malformed_request_is_a_value_error(text):
    with pytest.raises(ValueError, match=r"malformed|Expecting"):
        parse_request(text)
