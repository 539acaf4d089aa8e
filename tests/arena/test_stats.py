import itertools
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.lab.arena.stats import Sprt, expected_score, fit_elo, wilson_interval


@pytest.mark.parametrize(
    ("points", "games", "interval"),
    [(81, 263, (0.2553, 0.3662)), (0, 20, (0.0, 0.1611)), (50, 100, (0.4038, 0.5962)), (0, 0, (0, 1))],
)
def test_wilson_interval(points, games, interval):
    assert wilson_interval(points, games) == pytest.approx(interval, abs=1e-4)


def verdict(true_elo, rng):
    test = Sprt(0, 60)
    while not test.verdict:
        test.add_pair(sum(rng.random() < expected_score(true_elo) for _ in range(2)) / 2)
    return test.verdict


@pytest.mark.parametrize(("true_elo", "wrong"), [(0, "H1"), (60, "H0")])
def test_the_sequential_test_errs_about_one_time_in_twenty_at_its_bounds(true_elo, wrong):
    rng = random.Random(1)
    errors = sum(verdict(true_elo, rng) == wrong for _ in range(1500))
    assert 0.025 < errors / 1500 < 0.07


def test_a_few_lucky_pairs_decide_nothing_and_a_verdict_stands():
    test = Sprt(0, 30)
    for _ in range(5):
        test.add_pair(1)
    assert not test.verdict
    for score in [1] * 15 + [0] * 100:
        test.add_pair(score)
    assert test.verdict == "H1"


def test_two_players_are_as_far_apart_as_their_score_says():
    one, other = fit_elo(2, {(0, 1): (75_000, 100_000)})
    assert (one.elo, other.elo) == pytest.approx((95.4, -95.4), abs=0.1)


def test_rating_intervals_cover_the_truth_nineteen_times_in_twenty():
    rng, truth, covered = random.Random(2), (200, 30, -80, -150), []
    for _ in range(300):
        scores = {
            (i, j): (sum(rng.random() < expected_score(truth[i] - truth[j]) for _ in range(60)), 60)
            for i, j in itertools.combinations(range(4), 2)
        }
        covered += [
            abs(fit.elo - elo) <= fit.margin for fit, elo in zip(fit_elo(4, scores), truth, strict=True)
        ]
    assert 0.93 < sum(covered) / len(covered) < 0.97


@settings(derandomize=True, deadline=None, database=None)
@given(
    st.lists(st.tuples(st.sampled_from([0, 0.5, 1]), st.sampled_from([0, 1, 50_000])), min_size=6, max_size=6)
)
def test_ratings_stay_finite_and_centred_whatever_the_results(results):
    pairings = itertools.combinations(range(4), 2)
    scores = {
        pairing: (share * games, games) for pairing, (share, games) in zip(pairings, results, strict=True)
    }
    ratings = fit_elo(4, scores)
    assert sum(rating.elo for rating in ratings) == pytest.approx(0, abs=1e-3)
    assert all(abs(rating.elo) < 5000 and 0 < rating.margin < 5000 for rating in ratings)


def test_a_chain_of_pairings_adds_up_from_its_anchor():
    anchor, one, two = fit_elo(3, {(1, 0): (7500, 10_000), (2, 1): (7500, 10_000)}, anchor=0)
    assert (anchor.elo, anchor.margin) == (0, 0)
    assert (one.elo, two.elo) == pytest.approx((190.8, 381.7), abs=0.2)
    assert (one.margin, two.margin) == pytest.approx((7.86, 7.86 * 2**0.5), abs=0.02)
