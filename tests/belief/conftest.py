from collections import defaultdict

import pytest

from bot.lab.verify.scenarios import Scenario
from bot.lab.verify.traces import Showdown
from bot.play.belief.observer import Observer
from bot.play.tracker.request import parse_request
from engine.formats import get_format
from sets_db.priors import Prior
from sets_db.table import Entry, Table, encode_set


class WithViews(Showdown):
    def scripted(self, *args, **options):
        return super().scripted(*args, **options | {"views": True})


@pytest.fixture(scope="session")
def showdown():
    with WithViews() as simulator:
        yield simulator


@pytest.fixture
def play(showdown):
    """A written-out battle on Showdown's simulator. See `Scenario`."""

    def run(ours, our_script, theirs, their_script, format="gen9randombattle", luck=0, steps=0):
        return Scenario(format, ours, our_script, theirs, their_script, steps).trace(showdown, luck)

    return run


@pytest.fixture
def prior_of():
    """A prior that holds just these sets, equally likely."""

    def make(format, sets):
        rows = defaultdict(list)
        for pokemon in sets:
            rows[pokemon.species].append(encode_set(pokemon, 1.0))
        return Prior(
            Table(format, "a test", {key: Entry(0.01, list(dict.fromkeys(it))) for key, it in rows.items()})
        )

    return make


@pytest.fixture
def observations():
    """Each step of a trace at which a player must choose, with what that player then observes."""

    def follow(trace, side=0, prior=None, own_team=None):
        observer = Observer(get_format(trace.format), "test", own_team, prior)
        for step in trace.steps:
            for line in step.views[side].lines:
                observer.feed(line)
            request = parse_request(step.views[side].request)
            if request and not request.wait and step.winner is None:
                yield step, observer.observe(request)

    return follow


@pytest.fixture
def last_observation(observations):
    return lambda *args, **options: list(observations(*args, **options))[-1][1]
